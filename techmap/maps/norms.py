"""The railway's values of the norms, and the table of a station's own."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from stations.errors import CellError
from stations.schema.columns import Column
from stations.schema.table import Row
from stations.tables.base import Table
from techmap.composer import draft_columns
from techmap.composer.draft_columns import NORM, VALUE
from techmap.composer.norms import NORMS, TEXTBOOK, NormValue
from techmap.maps.models import Norm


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
        if row["source"] == TEXTBOOK and Decimal(str(row["value"])) != Decimal(NORMS[row["key"]].default):
            yield CellError(index, "source", "Значение отличается от учебного: укажите, откуда оно взято.")


class RailwayNorms(Table):
    def records(self, owner: None) -> list[Norm]:
        stored = {norm.key: norm for norm in Norm.objects.all()}
        return [stored[key] for key in NORMS]


RAILWAY_NORMS = RailwayNorms(
    "norms",
    "Нормы дороги",
    Norm,
    (replace(NORM, frozen=True), VALUE, Column("source", "Источник", required=True)),
    hint="Исходные значения – учебные. Заменив значение, укажите документ: он печатается в расчетах.",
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


def install_missing() -> None:
    defaults = [Norm(key=key, value=Decimal(norm.default), source=TEXTBOOK) for key, norm in NORMS.items()]
    Norm.objects.bulk_create(defaults, ignore_conflicts=True)
