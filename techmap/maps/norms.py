"""The railway's values of the norms, and the table of a station's own."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from decimal import Decimal

from stations.access import SYSTEM
from stations.errors import CellError
from stations.schema.columns import Column
from stations.schema.table import Row
from stations.tables.base import Table
from stations.tables.differences import differences
from techmap.composer import draft_columns
from techmap.composer.draft_columns import NORM, VALUE
from techmap.composer.norms import NORMS, TEXTBOOK, NormSet, NormValue
from techmap.maps.models import RELEASE_NOTE, Norm, NormTable
from techmap.maps.signals import standard_changed


def _within_bounds(rows: list[Row]) -> Iterator[CellError]:
    for index, row in enumerate(rows):
        norm = NORMS[row["key"]]
        if not Decimal(norm.least) <= Decimal(str(row["value"])) <= Decimal(norm.most):
            yield CellError(
                index, "value", f"Допустимо от {VALUE.show(norm.least)} до {VALUE.show(norm.most)}."
            )


def _source_named(rows: list[Row]) -> Iterator[CellError]:
    """A changed value needs its source, or every map would print it as a textbook value."""
    for index, row in enumerate(rows):
        if row["source"] == TEXTBOOK and Decimal(str(row["value"])) != default_of(row["key"]):
            yield CellError(index, "source", "Значение отличается от учебного: укажите, откуда оно взято.")


class RailwayNorms(Table):
    def records(self, owner: Collection[str] | None) -> list[Norm]:
        """Norms have no owner, so that argument may name the keys to keep to."""
        stored = {norm.key: norm for norm in Norm.objects.all()}
        return [stored[key] for key in NORMS if owner is None or key in owner]


SOURCE = Column("source", "Источник", required=True)
RAILWAY_NORMS = RailwayNorms(
    "norms",
    "Нормы дороги",
    Norm,
    (replace(NORM, frozen=True), VALUE, SOURCE),
    hint="Заменив значение, укажите документ: он печатается в расчетах.",
    fixed_rows=True,
    unique=True,
    checks=(_within_bounds, _source_named),
)
OVERRIDES = Table(
    "overrides",
    "Нормы станции",
    None,
    draft_columns.OVERRIDES,
    hint="Здесь только те нормы, которые на станции отличаются от общих для дороги.",
    unique=True,
    checks=(_within_bounds,),
)


def current() -> dict[str, NormValue]:
    return {row["key"]: NormValue(row["value"], row["source"]) for row in RAILWAY_NORMS.rows(None)}


def current_sets() -> dict[str, NormSet]:
    return {each.key: NormSet(each.source, each.rows) for each in NormTable.objects.all()}


def lock() -> None:
    list(Norm.objects.order_by("pk").select_for_update())


def default_of(key: str) -> Decimal:
    return Decimal(NORMS[key].default)


def install_missing() -> None:
    defaults = {key: default_of(key) for key in NORMS}
    rows = (
        Norm(key=key, value=value, known_default=value, source=TEXTBOOK) for key, value in defaults.items()
    )
    Norm.objects.bulk_create(rows, ignore_conflicts=True)


def take_new_defaults() -> int:
    """Give this release's values to the norms that still hold textbook ones. Returns how many changed."""
    lock()
    before = RAILWAY_NORMS.rows(None)
    stale = [n for n in RAILWAY_NORMS.records(None) if n.source == TEXTBOOK and n.value != default_of(n.key)]
    for norm in stale:
        Norm.objects.filter(pk=norm.pk).update(value=default_of(norm.key))
    settle()
    if stale:
        for each in differences(RAILWAY_NORMS, before, RAILWAY_NORMS.rows(None)):
            SYSTEM.log(None, each.subject, each.before, each.after, RELEASE_NOTE, code="norms.changed")
        standard_changed.send(Norm, actor=SYSTEM)
    return len(stale)


def with_new_default() -> list[Norm]:
    """Those whose textbook value a release has changed, and that wait for the service's choice."""
    return [n for n in RAILWAY_NORMS.records(None) if default_of(n.key) not in (n.known_default, n.value)]


def settle() -> None:
    """A norm that has the release's value has taken it, whoever set it."""
    for norm in RAILWAY_NORMS.records(None):
        if norm.known_default != norm.value == default_of(norm.key):
            Norm.objects.filter(pk=norm.pk).update(known_default=norm.value)
