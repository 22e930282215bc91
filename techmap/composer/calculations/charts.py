"""Technological charts: where their durations come from, and the schedule.

Some charts are timed for each front or each section. Each such timing is a ``Case``.
"""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from math import ceil

from stations.schema.implied import is_same_front
from stations.schema.table import Row
from stations.text import uncapitalised
from techmap.calc import Operation, Schedule, schedule
from techmap.composer import roles
from techmap.composer.calculations import shunting
from techmap.composer.calculations.operation_times import NORM_SOURCES, norm_durations, on_route
from techmap.composer.calculations.shunting import Move
from techmap.composer.calculations.sides import Side
from techmap.composer.calculations.worksheet import Worked, Worksheet, largest, once
from techmap.composer.outline import wording
from techmap.composer.outline.vocabulary import Words
from techmap.composer.places import Place
from techmap.composer.snapshot import Known, Snapshot, Value, exact
from techmap.document.tree import Gap

INTERVAL_PREFIX = "interval-"
PLACING = "placing"
WORK_SOURCES = {
    "half_trip": "полурейсы перестановки или подачи",
    "way_back": "полурейсы возвращения с грузового пункта",
    "placing": "время подачи и уборки",
    "handling": "норма на грузовую операцию",
    "call_out": "время прибытия вызванного работника",
}
_CARGO_WORK = {"loading": "погрузку", "unloading": "выгрузку"}
_DEPARTURES = {"token-departure": "token", "telephone-departure": "telephone"}


@dataclass(frozen=True)
class Timed:
    """A chart with every duration looked up. It has a schedule unless one of them is a gap."""

    key: str
    title: str
    rows: list[Row]
    durations: list[Value]
    schedule: Schedule | None
    performers: list[str | Gap]  # who holds each row's role

    @property
    def gaps(self) -> list[Gap]:
        return list(dict.fromkeys(value for value in self.durations if isinstance(value, Gap)))

    @property
    def norm_min(self) -> int | None:
        """The total as it is signed: in whole minutes, rounded up."""
        return ceil(self.schedule.total_min) if self.schedule else None

    def uses(self, source: str) -> bool:
        return any(row["source"] == source for row in self.rows)

    def critical_durations(self) -> list[Value]:
        if self.schedule is None:
            return list(self.gaps)
        by_code = dict(zip((row["code"] for row in self.rows), self.durations, strict=True))
        return [by_code[code] for code in self.schedule.critical_path]


@dataclass(frozen=True)
class Case:
    """A chart as timed for one front or section, or for the whole station if it has no ``subject``."""

    timed: Timed
    key: str = ""  # permanent
    subject: str = ""
    moves: Mapping[str, Move] = field(default_factory=dict)  # by the source that each stands behind


@dataclass(frozen=True)
class Placing:
    """The time of placing wagons at one front and taking them away."""

    row: Row
    case: Case
    worked: Worked
    typed: Value

    @property
    def has_chart(self) -> bool:
        """A typed time stands alone where no half-trip leads to the front."""
        return bool(self.case.moves or self.case.timed.schedule or isinstance(self.typed, Gap))

    @property
    def minutes(self) -> Value:
        """The chart's time, or the typed one where that is larger or the chart cannot be timed."""
        if isinstance(self.typed, Known) and not self.worked.calculation:
            return self.typed
        return self.worked.value


def cases(sheet: Worksheet, key: str) -> list[Case]:
    """What the map prints for a chart."""
    if key == PLACING:
        return [each.case for each in placings(sheet) if each.has_chart]
    if key in _CARGO_WORK:
        found = [_cargo_case(sheet, key, norm) for norm in norms_of(sheet.snapshot, key)]
    else:
        sides = [side for side in sheet.sides if side.block == _DEPARTURES.get(key)]
        found = [_departure_case(sheet, key, side) for side in sides]
    return found or [_whole_station(sheet, key)]


def station_chart(sheet: Worksheet, key: str) -> Timed:
    """The chart in one timing: of several cases, the longest."""
    timings = [case.timed for case in cases(sheet, key) or [_whole_station(sheet, key)]]
    return max(timings, key=lambda timed: timed.schedule.total_min if timed.schedule else -1)


def norms_of(snapshot: Snapshot, operation: str) -> list[Row]:
    return [norm for norm in snapshot.rows("handling") if norm["operation"] in (operation, "both")]


def norm_name(norm: Row) -> str:
    return ", ".join(filter(None, (norm["point"], uncapitalised(norm["cargo"]))))


def _whole_station(sheet: Worksheet, key: str) -> Case:
    snapshot, move = sheet.snapshot, shunting.group_move(sheet)
    sources = _station_sources(sheet)
    if key in _CARGO_WORK:
        sources["handling"] = Gap(f"норма на {_CARGO_WORK[key]}", snapshot.href("handling"))
    return Case(time_chart(sheet, key, sources), moves=_as_both_ways(move))


def _cargo_case(sheet: Worksheet, key: str, norm: Row) -> Case:
    sources = {**_common_sources(sheet), "handling": _handling_min(sheet.snapshot, norm)}
    sources["placing"] = placing_min(sheet, norm["point"])
    moves = _as_both_ways(shunting.group_move(sheet))
    return Case(time_chart(sheet, key, sources), str(norm["id"]), norm_name(norm), moves)


def _departure_case(sheet: Worksheet, key: str, side: Side) -> Case:
    sources = _station_sources(sheet) | norm_durations(sheet, side)
    seen = Worksheet(on_route(sheet.snapshot, side))
    return Case(time_chart(seen, key, sources, side), side.esr, f"перегон {side.name}")


def _as_both_ways(move: Move | None) -> dict[str, Move]:
    return {"half_trip": move, "way_back": move} if move else {}


@once
def placings(sheet: Worksheet) -> list[Placing]:
    return [_placing(sheet, row) for row in sheet.snapshot.rows("placements")]


def _placing(sheet: Worksheet, row: Row) -> Placing:
    snapshot, point = sheet.snapshot, row["point"]
    way, typed = shunting.ways(sheet).get(row["id"]), snapshot.number("placements", "minutes", row)
    moves = {"half_trip": way.there, "way_back": way.back} if way else {}
    no_way = Gap(f"полурейсы подачи («{point}»)", snapshot.href("half-trips"))
    sources = _common_sources(sheet) | {"half_trip": no_way, "way_back": no_way, "placing": typed}
    sources |= {source: move.worked.value for source, move in moves.items()}
    if norms := _at_front(snapshot, snapshot.rows("handling"), point):
        sources["handling"] = largest(*(_handling_min(snapshot, norm) for norm in norms))
    timed = time_chart(sheet, PLACING, sources)
    worked = sheet.run(
        f"placing-{row['id']}",
        f"Подача и уборка вагонов: {point}",
        "chart.sequence",
        "norm_min",
        row=row,
        operations_min=timed.critical_durations(),
    )
    adopted = {"value": row["minutes"], "reason": "время указано в условиях обслуживания грузового пункта"}
    worked = replace(worked, adopted=adopted if row["minutes"] else None)
    return Placing(row, Case(timed, str(row["id"]), point, moves), worked, typed)


def placing_min(sheet: Worksheet, point: str) -> Value:
    found = _at_front(sheet.snapshot, sheet.snapshot.rows("placements"), point)
    times = (each.minutes for each in placings(sheet) if each.row in found)
    return next(times, Gap(f"время подачи и уборки («{point}»)", sheet.snapshot.href("placements")))


def placing_results(sheet: Worksheet) -> list[Worked]:
    return [each.worked for each in placings(sheet) if each.has_chart]


def _station_sources(sheet: Worksheet) -> dict[str, Value]:
    times = [each.minutes for each in placings(sheet)]
    return _common_sources(sheet) | {"placing": _longest(sheet.snapshot, "placements", times)}


def _at_front(snapshot: Snapshot, rows: list[Row], point: str) -> list[Row]:
    return [row for row in rows if is_same_front(row["point"], point, snapshot.facts.stored)]


def _handling_min(snapshot: Snapshot, norm: Row) -> Value:
    hours = snapshot.number("handling", "handling_h", norm)
    return hours if isinstance(hours, Gap) else replace(hours, value=hours.value * 60)


def _longest(snapshot: Snapshot, table: str, values: list[Value]) -> Value:
    return largest(*values) if values else snapshot.empty(table)


@once
def _common_sources(sheet: Worksheet) -> dict[str, Value]:
    """For a chart that is of no one side or front, the longest of each counts."""
    snapshot, move = sheet.snapshot, shunting.group_move(sheet)
    no_move = Gap("полурейсы перестановки группы вагонов", snapshot.href("half-trips"))
    by_side = [norm_durations(sheet, side) for side in sheet.sides] or [norm_durations(sheet, None)]
    handling = [_handling_min(snapshot, norm) for norm in snapshot.rows("handling")]
    return {
        **{name: largest(*(norms[name] for norms in by_side)) for name in NORM_SOURCES},
        **{worked.key: worked.value for worked in shunting.half_trips(sheet)},
        **dict.fromkeys(("half_trip", "way_back"), move.worked.value if move else no_move),
        "handling": _longest(snapshot, "handling", handling),
        "call_out": snapshot.number("general", "call_out_min"),
    }


def time_chart(sheet: Worksheet, key: str, sources: Mapping[str, Value], side: Side | None = None) -> Timed:
    """With a ``side``, the operations' conditions speak of that side alone."""
    snapshot = sheet.snapshot
    href = snapshot.address(Place("chart", key))
    rows, undecided = _needed(snapshot.operations(key), snapshot.towards(side.esr) if side else snapshot)
    standard = f"типовой график: {snapshot.data.norm_sets['charts'].source}"
    typed = "график станции" if key in snapshot.data.charts else standard
    durations: list[Value] = []
    for row in rows:
        lost = Gap(f"продолжительность операции «{uncapitalised(row['name'])}»", href)
        value = (
            sources.get(row["source"], lost) if row["source"] else Known(exact(row["minutes"]), typed, href)
        )
        durations.append(shunting.labelled(undecided.get(row["code"], value), row["name"]))
    minutes = [value.value for value in durations if isinstance(value, Known)]
    placed = schedule(list(map(operation_of, rows, minutes))) if len(minutes) == len(rows) else None
    performers = [roles.performer(snapshot, row["performer"]) for row in rows]
    return Timed(key, snapshot.outline.charts[key].title, rows, durations, placed, performers)


def _needed(rows: list[Row], snapshot: Snapshot) -> tuple[list[Row], dict[str, Gap]]:
    """The operations whose conditions hold or are open, and the gaps of the open ones by code.

    What followed an operation that is left out follows that one's predecessors instead.
    """
    truths = {row["code"]: wording.decide(row["when"], Words(snapshot)) for row in rows}
    skipped = {row["code"]: _predecessors(row) for row in rows if truths[row["code"]] is False}

    def kept(codes: tuple[str, ...]) -> list[str]:
        return [each for code in codes for each in (kept(skipped[code]) if code in skipped else [code])]

    needed = [
        row | {"after": ", ".join(dict.fromkeys(kept(_predecessors(row))))} if skipped else row
        for row in rows
        if row["code"] not in skipped
    ]
    return needed, {code: truth for code, truth in truths.items() if isinstance(truth, Gap)}


def _predecessors(row: Row) -> tuple[str, ...]:
    return tuple(re.findall(r"[^,;\s]+", row["after"]))


def operation_of(row: Row, minutes: Fraction) -> Operation:
    return Operation(row["code"], minutes, _predecessors(row), bool(row["before_arrival"]))
