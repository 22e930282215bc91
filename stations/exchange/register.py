"""Import and export of the register of stations."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from decimal import Decimal

from django.core.exceptions import ValidationError
from django.db import transaction
from tqdm import tqdm

from stations.access import Actor, Right
from stations.actions import announce
from stations.consequences import Consequence, require_confirmed
from stations.errors import Refused
from stations.esr import parse_esr
from stations.exchange import tariff_guide
from stations.exchange.grids import HEAD_ROWS, Line, read_grid, text_of
from stations.exchange.headers import Header, problem, refusal
from stations.models import Line as RailwayLine
from stations.models import LineStop, Station
from stations.models.register import StationQuerySet
from stations.schema.columns import Column
from stations.schema.network import DIVISION, ESR, NAME
from stations.schema.table import Row
from stations.stops import changing_stops
from stations.tables.cells import parse_cell, plain_cell
from stations.tables.network import GENERAL, base_problem
from stations.text import quoted

COLUMNS = (ESR, NAME, DIVISION, *GENERAL.columns)
_BY_NAME = {column.name: column for column in COLUMNS}
_BASE = _BY_NAME["base_station"]
_HEADER = Header((*COLUMNS, Column("railway", "Дорога")))
_OUR_RAILWAY = re.compile(r"(?i)13\b|бел|бч|бжд|belarus")
_KIND_MARKS = {
    "loop": r"\(рзд\.?\)",
    "overtaking": r"\(обп\)",
    "post": r"\(пп\)|\bпост\b",
}

Stops = list[tuple[Station, Decimal | None]]


@dataclass
class ImportReport:
    stations: int = 0
    created: int = 0
    updated: int = 0
    halts_skipped: int = 0
    other_railways_skipped: int = 0
    lines: int = 0
    lines_changed: int = 0
    block_sections_changed: int = 0
    changes: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)  # what the file holds that was left out
    consequences: list[Consequence] = field(default_factory=list)  # of the changes to lines

    def summary(self) -> list[str]:
        counts = {
            "Раздельных пунктов в файле": self.stations,
            "Из них новых": self.created,
            "Из них измененных": self.updated,
        }
        others = {
            "Участков в файле": self.lines,
            "Из них новых или измененных": self.lines_changed,
            "Затронуто перегонов": self.block_sections_changed,
            "Пропущено остановочных пунктов": self.halts_skipped,
            "Пропущено пунктов других дорог": self.other_railways_skipped,
        }
        counts |= {label: count for label, count in others.items() if count}
        return [f"{label}: {count}" for label, count in counts.items()]


def import_register(
    actor: Actor, data: bytes, *, dry_run: bool = False, progress: bool = False, confirmed: str | None = None
) -> ImportReport:
    """Create or update stations and lines by code, all or nothing. An empty cell erases nothing.

    ``confirmed`` is as for ``save_line_stops``.
    """
    actor.require(Right.MANAGE)
    rows = read_grid(data, lambda cells: 100 if tariff_guide.is_header(cells) else _HEADER.score(cells))
    report, lines = ImportReport(), []
    if any(tariff_guide.is_header(cells) for _, cells in rows[:HEAD_ROWS]):
        lines = tariff_guide.read_lines(rows)
        found = [(p.line_number, {"esr": p.esr, "name": p.name}) for line in lines for p in line.points]
    else:
        found = _read_list(rows, report)
    # A base station may stand further down the same file, so these cells wait until all are stored.
    bases = [
        (number, values["esr"], values.pop(_BASE.name)) for number, values in found if _BASE.name in values
    ]
    entries = _by_code(found)
    halts = {esr for esr, values in entries.items() if values["name"].startswith("ОП ")}
    report.halts_skipped = len(halts)
    if not entries:
        raise Refused("В файле нет ни одной станции Белорусской железной дороги.")
    with transaction.atomic():
        # Lines are locked before stations, as everywhere else.
        list(RailwayLine.objects.filter(code__in=[line.code for line in lines]).select_for_update())
        stations = {s.esr: s for s in Station.objects.select_for_update(no_key=True).order_by("pk")}
        known = {esr: (station.name, station.base_station_id) for esr, station in stations.items()}
        touched = []
        for esr, values in tqdm(entries.items(), disable=None if progress else True, leave=False, delay=1):
            if esr not in halts:
                report.stations += 1
                station = stations.setdefault(esr, Station(esr=esr))
                touched += [station] if _store_station(actor, station, values, report) else []
        touched += _store_bases(actor, [each for each in bases if each[1] not in halts], stations, report)
        report.updated = len({station.esr for station in touched} & known.keys())
        _store_lines(actor, lines, {esr: s for esr, s in stations.items() if esr not in halts}, report)
        announce(actor, _concerned(touched, known))
        require_confirmed(report.consequences, confirmed)
        transaction.set_rollback(dry_run)
    return report


def _read_list(rows: list[Line], report: ImportReport) -> list[tuple[int, Row]]:
    typed: list[tuple[int, Row]] = []
    ours = True
    for number, cells in _HEADER.rows(rows, remark=report.remarks.append):
        railway = text_of(cells.get("railway"))
        if not any(map(text_of, cells.values())):
            continue
        if (typed or not ours) and "railway" in cells and not railway and not text_of(cells["esr"]):
            # The guide wraps a long name or list of operations onto a row of its own.
            for name, joint in (("name", " "), ("operations", "")):
                if ours and text_of(cells.get(name)):
                    typed[-1][1][name] = text_of(typed[-1][1][name]) + joint + text_of(cells[name])
        elif ours := not railway or bool(_OUR_RAILWAY.match(railway)):
            typed.append((number, cells))
        else:
            report.other_railways_skipped += 1
    parsed, problems = [], []
    for number, cells in typed:
        values: Row = {}
        for column in (column for column in COLUMNS if column.name in cells):
            try:
                value = _parse(column, cells[column.name])
            except ValidationError as error:
                problems.append(problem(number, column, error.messages[0]))
            else:
                values |= {} if value in (None, "") else {column.name: value}
        parsed.append((number, values))
    if problems:
        raise refusal(problems)
    return parsed


def _parse(column: Column, cell: object) -> object:
    if column is _BASE:
        return cell if text_of(cell) else None
    return parse_esr(cell) if column is ESR and text_of(cell) else parse_cell(column, cell)


def _by_code(found: Iterable[tuple[int, Row]]) -> dict[str, Row]:
    """A station may repeat in a file as long as its rows agree."""
    entries: dict[str, Row] = {}
    first_lines: dict[str, int] = {}
    problems = []
    for number, values in found:
        esr = values["esr"]
        entry, first = entries.setdefault(esr, {}), first_lines.setdefault(esr, number)
        for name, value in values.items():
            if entry.setdefault(name, value) != value:
                cause = f"Для кода {esr} здесь {quoted(value)}, а в строке {first} – {quoted(entry[name])}."
                problems.append(problem(number, _BY_NAME[name], cause))
    if problems:
        raise refusal(problems)
    return entries


def _store_station(actor: Actor, station: Station, values: Row, report: ImportReport) -> bool:
    changed = {
        name: (getattr(station, name), new) for name, new in values.items() if getattr(station, name) != new
    }
    if not changed:
        return False
    for name, (_, new) in changed.items():
        setattr(station, name, new)
    if station.pk is None:
        marked = (kind for kind, mark in _KIND_MARKS.items() if re.search(mark, station.name, re.IGNORECASE))
        station.kind = station.kind or next(marked, "")
        station.save()
        actor.log(
            station,
            "Станция внесена в реестр",
            after=f"{station.esr} {station}",
            reason="Импорт",
            code="station.added",
        )
        report.created += 1
        report.changes.append(f"{station.esr} {station}: новая")
        return True
    station.save()
    for name, pair in changed.items():
        column = _BY_NAME[name]
        was, now = (column.show(plain_cell(value)) for value in pair)
        code = "facts.general" if column in GENERAL.columns else "station.changed"
        actor.log(station, column.heading, was, now, reason="Импорт", code=code)
        report.changes.append(f"{station.esr} {station}. {column.heading}: {was or 'не указано'} → {now}")
    return True


def _store_bases(
    actor: Actor, cells: list[tuple[int, str, object]], stations: dict[str, Station], report: ImportReport
) -> list[Station]:
    found, problems = [], []
    for number, esr, cell in cells:
        try:
            if base := parse_cell(_BASE, cell):
                found.append((number, {"esr": esr, _BASE.name: stations[base.esr]}))
        except ValidationError as error:
            problems.append(problem(number, _BASE, error.messages[0]))
    changed, lines = [], {values["esr"]: number for number, values in found}
    for esr, values in _by_code(found).items():
        if cause := base_problem(stations[esr], values[_BASE.name]):
            problems.append(problem(lines[esr], _BASE, cause))
        elif _store_station(actor, stations[esr], values, report):
            changed.append(stations[esr])
    if problems:
        raise refusal(problems)
    return changed


def _concerned(touched: list[Station], known: dict[str, tuple[str, int | None]]) -> set[Station]:
    """With the stations whose maps name a renamed one, and those that gain or lose an attached point."""
    renamed, bases = [], set[int | None]()
    for station in touched:
        name, base = known.get(station.esr, (station.name, None))
        renamed += [station] if name != station.name else []
        bases |= {base, station.base_station_id} if base != station.base_station_id else set()
    return {
        *touched,
        *Station.objects.named_with(renamed),
        *Station.objects.filter(pk__in=[pk for pk in bases if pk]),
    }


def _store_lines(
    actor: Actor, sources: list[tariff_guide.GuideLine], stations: dict[str, Station], report: ImportReport
) -> None:
    report.lines = len(sources)
    changed: dict[RailwayLine, tuple[str, Stops]] = {}
    for source in {source.code: source for source in sources}.values():
        points = {point.esr: point.km for point in source.points if point.esr in stations}
        stops = [(stations[esr], km) for esr, km in points.items()]
        line, created = RailwayLine.objects.get_or_create(code=source.code, defaults={"name": source.name})
        stored = list(line.stops.values_list("station", "km"))
        if created or line.name != source.name or stored != [(station.pk, km) for station, km in stops]:
            changed[line] = source.name, stops
            report.changes.append(f"Участок {line.code} {source.name}: {'новый' if created else 'изменен'}")
    if not changed:
        return
    planned = {line: [station for station, _ in stops] for line, (_, stops) in changed.items()}
    with changing_stops(actor, planned) as outcome:
        for line, (name, stops) in changed.items():
            _store_line(actor, line, name, stops)
    report.lines_changed, report.block_sections_changed = len(changed), outcome.sections_changed
    report.consequences = outcome.consequences


def _store_line(actor: Actor, line: RailwayLine, name: str, stops: Stops) -> None:
    line.name = name
    line.save()
    line.stops.all().delete()
    LineStop.objects.bulk_create(
        LineStop(line=line, station=station, km=km, position=n) for n, (station, km) in enumerate(stops)
    )
    actor.log(None, "Участок", after=f"{line.code} {line.name}", reason="Импорт", code="line.saved")


def register_rows(stations: StationQuerySet) -> list[Row]:
    table = replace(GENERAL, columns=COLUMNS)
    rows = [table.row(station) for station in stations.select_related("division", "base_station")]
    return [{name: value for name, value in row.items() if name != "id"} for row in rows]
