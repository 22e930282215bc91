"""The numbers that people set by hand: norms, a station's departures from them, and its charts."""

from collections.abc import Collection, Sequence

from django.db import transaction

from stations.access import Actor, Right
from stations.actions import log_rows
from stations.errors import Conflict, NotFound, Stale
from stations.models import Station
from stations.schema.table import Row, numbered
from stations.tables.base import Table
from stations.text import quoted
from techmap.composer.calculations.worksheet import Worksheet
from techmap.composer.norms import NORMS, TEXTBOOK
from techmap.composer.snapshot import Snapshot
from techmap.maps import norms
from techmap.maps.actions.drafts import start_draft
from techmap.maps.models import Draft, Norm
from techmap.maps.norms import OVERRIDES, RAILWAY_NORMS
from techmap.maps.signals import draft_changed, standard_changed
from techmap.maps.snapshots import snapshot_of
from techmap.maps.tables import adoption_table, operations_table

__all__ = [
    "adopt",
    "chart_table",
    "decline_default_norm",
    "save_adopted",
    "save_chart",
    "save_norms",
    "save_overrides",
    "take_default_norm",
]


@transaction.atomic
def save_norms(
    actor: Actor, rows: Sequence[Row], version: str | None = None, *, keys: Collection[str] | None = None
) -> list[Row]:
    """With ``keys``, the rows and their version are of those norms alone.

    A norm that the rows leave out keeps its value, since a caller may be older than that norm.
    """
    actor.require(Right.MANAGE)
    norms.lock()
    named = {str(row.get("id")) for row in rows}
    others = [{"id": norm.pk} for norm in RAILWAY_NORMS.records(keys) if str(norm.pk) not in named]
    before, after = RAILWAY_NORMS.save(keys, [*rows, *others], version)
    if before != after:
        log_rows(actor, None, RAILWAY_NORMS, before, after, code="norms.changed")
        norms.settle()
        standard_changed.send(Norm, actor=actor)
    return after


def _norm_to_decide(actor: Actor, key: str, version: str | None) -> Norm:
    actor.require(Right.MANAGE)
    norms.lock()
    norm = next((each for each in norms.with_new_default() if each.key == key), None)
    if norm is None:
        raise Conflict("По этой норме решение уже принято.")
    if version is not None and version != norm.version:
        raise Stale("Пока вы выбирали, эту норму изменил кто-то другой. Сравните значения еще раз.")
    return norm


@transaction.atomic
def take_default_norm(actor: Actor, key: str, version: str | None = None) -> None:
    """Replace the service's value with the textbook one that a release brought."""
    _norm_to_decide(actor, key, version)
    default = {"value": NORMS[key].default, "source": TEXTBOOK}
    save_norms(actor, [row | default if row["key"] == key else row for row in RAILWAY_NORMS.rows(None)])


@transaction.atomic
def decline_default_norm(actor: Actor, key: str, version: str | None = None) -> None:
    norm = _norm_to_decide(actor, key, version)
    norm.known_default = norms.default_of(key)
    norm.save(update_fields=["known_default"])
    what = f"Норма «{NORMS[key].label}»: оставлено значение службы"
    actor.log(None, what, code="norms.update_declined")


@transaction.atomic
def save_overrides(
    actor: Actor, station: Station, rows: Sequence[Row], version: str | None = None
) -> list[Row]:
    draft = start_draft(actor, station)
    before, draft.overrides = draft.overrides, OVERRIDES.revise(draft.overrides, rows, version)
    return _store(actor, draft, OVERRIDES, before, draft.overrides, code="draft.overrides")


@transaction.atomic
def save_adopted(
    actor: Actor, station: Station, rows: Sequence[Row], version: str | None = None
) -> list[Row]:
    draft = start_draft(actor, station)
    table = adoption_table(Worksheet(snapshot_of(station)))
    before, draft.adopted = draft.adopted, table.revise(draft.adopted, rows, version)
    return _store(actor, draft, table, before, draft.adopted, code="draft.adopted")


@transaction.atomic
def adopt(actor: Actor, station: Station, key: str, value: str, reason: str) -> None:
    """One row of the adopted values; the others stay as they are."""
    stored = start_draft(actor, station).adopted
    rows = {row["key"]: {"id": row["id"]} for row in stored}
    rows[key] = {**rows.get(key, {}), "key": key, "value": value, "reason": reason}
    save_adopted(actor, station, list(rows.values()))


def chart_table(snapshot: Snapshot, key: str) -> Table:
    if key not in snapshot.outline.charts:
        raise NotFound(f"Графика {quoted(key)} нет.")
    title = snapshot.outline.charts[key].title
    return operations_table(key, title, snapshot.rows("half-trips"), snapshot.operations(key))


@transaction.atomic
def save_chart(
    actor: Actor, station: Station, key: str, rows: Sequence[Row], version: str | None = None
) -> list[Row]:
    """With no rows, or with the outline's own, the chart follows the outline again."""
    draft, snapshot = start_draft(actor, station), snapshot_of(station)
    table, before = chart_table(snapshot, key), snapshot.operations(key)
    standard = numbered(snapshot.outline.charts[key].operations)
    after = table.revise(before, rows, version) or standard
    draft.charts.pop(key, None)
    if after != standard:
        draft.charts[key] = after
    return _store(actor, draft, table, before, after, code="draft.chart")


def _store(
    actor: Actor, draft: Draft, table: Table, before: list[Row], after: list[Row], code: str
) -> list[Row]:
    if before != after:
        draft.save()
        log_rows(actor, draft.station, table, before, after, code=code)
        draft_changed.send(Draft, station=draft.station, actor=actor)
    return after
