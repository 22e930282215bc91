"""Changes to the register. Each checks the permission, works in a transaction and writes the log."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from django.db import transaction

from stations.access import Actor, Right, lock, lock_stations
from stations.consequences import Consequence, Saved, require_confirmed
from stations.errors import Refused
from stations.models import Line, Station
from stations.renaming import REASON, Renaming
from stations.schema.table import Row
from stations.signals import facts_changed, rows_renamed
from stations.stops import changing_stops
from stations.tables.base import Table
from stations.tables.differences import differences
from stations.tables.network import DIVISIONS, LINE_STOPS, SECTIONS

__all__ = [
    "IDENTITY",
    "announce",
    "as_seen_by",
    "declare_absent",
    "log_rows",
    "save_divisions",
    "save_facts",
    "save_line",
    "save_line_stops",
    "save_station",
]

IDENTITY = {"esr": "Код ЕСР", "name": "Название станции", "division": "Отделение"}


def as_seen_by(actor: Actor, table: Table) -> Table:
    """Only the traffic service adds or removes a block section, since that changes another station's map."""
    return replace(table, fixed_rows=True) if table is SECTIONS and not actor.can(Right.MANAGE) else table


def log_rows(
    actor: Actor,
    station: Station | None,
    table: Table,
    before: list[Row],
    after: list[Row],
    *,
    code: str = "",
    reason: str = "",
) -> None:
    """A line for each difference. Without a ``code``, the table is taken for one of a station's facts."""
    for change in differences(table, before, after):
        subject = f"{change.subject}, {change.unit}" if change.unit else change.subject
        actor.log(station, subject, change.before, change.after, reason, code=code or f"facts.{table.key}")


def announce(actor: Actor, stations: Iterable[Station]) -> None:
    facts_changed.send(Station, stations=list(stations), actor=actor)


@transaction.atomic
def save_facts(
    actor: Actor, station: Station, table: Table, rows: Sequence[Row], version: str | None = None
) -> list[Row]:
    """Replace one of a station's tables. With a ``version``, refuse if someone saved in between.

    Cells that name a renamed row follow it, and the rows then come with ``consequences``.
    """
    actor.require(Right.EDIT_FACTS, station)
    if table is SECTIONS:
        return _save_sections(actor, station, rows, version)
    lock(station)
    old_base = station.base_station_id
    before, after = table.save(station, rows, version)
    if before == after:
        return after
    log_rows(actor, station, table, before, after)
    # Whoever deletes the last siding is saying that there are none.
    if _mark_absent(station, table, table.may_be_absent and not after) and not after:
        _log_absence(actor, station, table, True)
    if Renaming.is_in(table, before, after):
        consequences = _follow(actor, Renaming(station, table, before, after))
        after = Saved(table.rows(station), consequences)
    bases = {old_base, station.base_station_id} if old_base != station.base_station_id else set()
    announce(actor, [station, *Station.objects.filter(pk__in=[pk for pk in bases if pk])])
    return after


def _follow(actor: Actor, renaming: Renaming) -> list[Consequence]:
    for table, before, after in renaming.rewrite_facts():
        log_rows(actor, renaming.station, table, before, after, reason=REASON)
    rows_renamed.send(Station, renaming=renaming, actor=actor)
    renaming.remember()
    for each in renaming.consequences:
        if each.serious:
            actor.log(renaming.station, each.text, reason=REASON, code=each.code)
    return renaming.consequences


def _save_sections(actor: Actor, station: Station, rows: Sequence[Row], version: str | None) -> list[Row]:
    # Both ends are locked, always in one order, so that two neighbours saving at once take turns.
    near = [station.pk, *station.ends.values_list("neighbour", flat=True)]
    neighbours = lock_stations(near)
    theirs = {neighbour: SECTIONS.rows(neighbour) for neighbour in neighbours}
    _, after = as_seen_by(actor, SECTIONS).save(station, rows, version)
    for end in station.ends.exclude(neighbour__in=near).select_related("neighbour"):
        theirs[end.neighbour] = [
            row for row in SECTIONS.rows(end.neighbour) if row["neighbour"]["esr"] != station.esr
        ]
    changed = []
    for each, before in theirs.items():
        if before != (now := SECTIONS.rows(each)):
            log_rows(actor, each, SECTIONS, before, now)
            changed.append(each)
    announce(actor, changed)
    return after


@transaction.atomic
def declare_absent(actor: Actor, station: Station, table: Table, absent: bool) -> None:
    """Say that an empty table is empty on purpose, so that the map states it instead of showing a gap."""
    actor.require(Right.EDIT_FACTS, station)
    lock(station)
    if absent and not table.may_be_absent:
        raise Refused(f"Таблица «{table.title}» нужна в карте каждой станции.")
    if absent and table.rows(station):
        raise Refused(f"В таблице «{table.title}» есть строки. Сначала удалите их.")
    if _mark_absent(station, table, absent):
        _log_absence(actor, station, table, absent)
        announce(actor, [station])


def _log_absence(actor: Actor, station: Station, table: Table, absent: bool) -> None:
    states = ("не заполнено", "на станции нет")
    actor.log(station, table.title, states[not absent], states[absent], code=f"facts.{table.key}")


def _mark_absent(station: Station, table: Table, absent: bool) -> bool:
    if absent == (table.key in station.absent):
        return False
    station.absent = sorted(set(station.absent) ^ {table.key})
    station.save(update_fields=["absent"])
    return True


@transaction.atomic
def save_station(actor: Actor, station: Station) -> Station:
    """Add a station to the register, or store its new code, name or division."""
    actor.require(Right.MANAGE)
    stored = Station.objects.select_for_update(no_key=True).filter(pk=station.pk).first()
    if stored is None:
        station.save()
        actor.log(
            station, "Станция внесена в реестр", after=f"{station.esr} {station.name}", code="station.added"
        )
        return station
    for name, label in IDENTITY.items():
        was, now = getattr(stored, name), getattr(station, name)
        if was != now:
            actor.log(stored, label, str(was or ""), str(now or ""), code="station.changed")
            setattr(stored, name, now)
    stored.save()
    announce(actor, Station.objects.named_with([stored]))
    return stored


@transaction.atomic
def save_line(actor: Actor, line: Line) -> Line:
    actor.require(Right.MANAGE)
    stored = Line.objects.filter(pk=line.pk).first()
    line.save()
    actor.log(
        None,
        "Участок",
        f"{stored.code} {stored.name}" if stored else "",
        f"{line.code} {line.name}",
        code="line.saved",
    )
    announce(actor, Station.objects.filter(stops__line=line))
    return line


@transaction.atomic
def save_line_stops(
    actor: Actor,
    line: Line,
    rows: Sequence[Row],
    version: str | None = None,
    *,
    dry_run: bool = False,
    confirmed: str | None = None,
) -> Saved:
    """Replace a line's stops, and bring its block sections into step. The rows come with ``consequences``.

    A caller that asks its user first passes ``confirmed``: empty, or the mark from an ``Unconfirmed``.
    """
    actor.require(Right.MANAGE)
    Line.objects.select_for_update().get(pk=line.pk)
    planned = [values["station"] for values in LINE_STOPS.planned(line, rows, version)]
    with changing_stops(actor, {line: planned}) as outcome:
        before, after = LINE_STOPS.save(line, rows, version)
        log_rows(actor, None, replace(LINE_STOPS, title=f"Участок {line}"), before, after, code="line.stops")
        _log_order(actor, line, before, after)
    require_confirmed(outcome.consequences, confirmed)
    transaction.set_rollback(dry_run)
    return Saved(after, outcome.consequences)


def _log_order(actor: Actor, line: Line, before: list[Row], after: list[Row]) -> None:
    """In other tables the order of rows is no difference, but here it decides the sections."""
    was, now = ([row["station"] for row in rows] for rows in (before, after))
    if [station for station in was if station in now] != [station for station in now if station in was]:
        old, new = (", ".join(station["name"] for station in each) for each in (was, now))
        actor.log(None, f"Участок {line}: порядок раздельных пунктов", old, new, code="line.stops")


@transaction.atomic
def save_divisions(actor: Actor, rows: Sequence[Row], version: str | None = None) -> list[Row]:
    actor.require(Right.MANAGE)
    list(DIVISIONS.model.objects.select_for_update(no_key=True))
    before, after = DIVISIONS.save(None, rows, version)
    log_rows(actor, None, DIVISIONS, before, after, code="divisions.changed")
    announce(actor, Station.objects.filter(division__in=[row["id"] for row in after if row not in before]))
    return after
