"""The half-trip table, and the sources under which the traffic service vouches for the norms."""

from collections.abc import Sequence

from django.db import transaction

from stations.access import Actor, Right
from stations.actions import log_rows
from stations.errors import Conflict, Refused, Stale
from stations.schema.table import Row, numbered
from stations.text import quoted
from techmap.composer.norms import NORM_SETS, NORMS, TEXTBOOK, NormSet
from techmap.maps import norm_tables, norms, outline_versions
from techmap.maps.confirmation import RailwayStandard, Sourced
from techmap.maps.models import Norm, NormTable
from techmap.maps.norm_tables import HALF_TRIPS
from techmap.maps.signals import standard_changed

__all__ = ["confirm_norms", "reset_half_trips", "save_half_trips", "set_table_source", "withdraw_norms"]


@transaction.atomic
def save_half_trips(actor: Actor, rows: Sequence[Row], version: str | None = None) -> list[Row]:
    """Other values than the textbook's are taken only once the table has a source."""
    actor.require(Right.MANAGE)
    norms.lock()
    before = norm_tables.stored("half-trips")
    revised = HALF_TRIPS.revise(numbered(norm_tables.bands(before)), rows, version)
    after = NormSet(before.source, [{c.name: row[c.name] for c in HALF_TRIPS.columns} for row in revised])
    if after.source == TEXTBOOK and not norm_tables.is_textbook(after):
        raise Refused("Таблица отличается от учебной: сначала укажите, откуда взяты ее значения.")
    _store(actor, "half-trips", before, after)
    return revised


@transaction.atomic
def set_table_source(actor: Actor, key: str, source: str) -> None:
    """``key`` is one of ``NORM_SETS``."""
    actor.require(Right.MANAGE)
    norms.lock()
    before = norm_tables.stored(key)
    _store(actor, key, before, _under(key, before, norm_tables.cleaned_source(source)))


@transaction.atomic
def reset_half_trips(actor: Actor) -> None:
    """Back to the textbook's values, marked as such."""
    actor.require(Right.MANAGE)
    norms.lock()
    _store(actor, "half-trips", norm_tables.stored("half-trips"), NormSet())


def _under(key: str, table: NormSet, source: str) -> NormSet:
    """The rows are kept with their source, so that no later release can change what was vouched for."""
    return NormSet(source, norm_tables.bands(table) if key == "half-trips" else [])


def _store(actor: Actor, key: str, before: NormSet, after: NormSet) -> None:
    was, now = (numbered(norm_tables.bands(each)) for each in (before, after))
    if (before.source, was) == (after.source, now):
        return
    norm_tables.store(key, after)
    log_rows(actor, None, HALF_TRIPS, was, now, code="norms.changed")
    if before.source != after.source:
        actor.log(None, f"{NORM_SETS[key]}: источник", before.source, after.source, code="norms.changed")
    standard_changed.send(NormTable, actor=actor)


@transaction.atomic
def confirm_norms(actor: Actor, source: str, version: str) -> Sourced:
    """Give one source to all that is still marked as the textbook's. No value changes.

    ``version`` is that of the ``RailwayStandard`` which the actor has seen.
    """
    actor.require(Right.MANAGE)
    source = norm_tables.cleaned_source(source)
    outline_versions.lock()  # the charts' times are in the outline
    norms.lock()
    standard = RailwayStandard.read()
    if not standard.unconfirmed:
        raise Conflict("Учебных значений не осталось: у всех норм уже есть источник.")
    if version != standard.version:
        raise Stale("Пока вы читали, нормы или типовые графики изменились. Просмотрите их еще раз.")
    return _relabel(actor, standard, standard.unconfirmed, source, "Нормы подтверждены", "norms.confirmed")


@transaction.atomic
def withdraw_norms(actor: Actor, source: str) -> Sourced:
    """Mark as the textbook's again what has this source. A value that the service changed keeps it."""
    actor.require(Right.MANAGE)
    norms.lock()
    standard = RailwayStandard.read()
    if source == TEXTBOOK or not (chosen := standard.withdrawable(source)):
        raise Conflict(f"Источником {quoted(source)} не подтверждено ни одно учебное значение.")
    return _relabel(actor, standard, chosen, TEXTBOOK, "Подтверждение норм отменено", "norms.withdrawn")


def _relabel(
    actor: Actor, standard: RailwayStandard, chosen: Sourced, source: str, event: str, code: str
) -> Sourced:
    Norm.objects.filter(key__in=chosen.norms).update(source=source)
    for key in chosen.tables:
        norm_tables.store(key, _under(key, standard.tables[key], source))
    names = [NORM_SETS[key] for key in chosen.tables]
    names += ["все нормы дороги"] if chosen.norms == list(NORMS) else [NORMS[k].label for k in chosen.norms]
    actor.log(None, event, chosen.source, source, "; ".join(names), code=code)
    standard_changed.send(Norm, actor=actor)
    return Sourced(source, chosen.norms, chosen.tables)
