"""Technological charts: where their durations come from, and the schedule."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction

from stations.schema.table import Row
from stations.text import uncapitalised
from techmap.calc import Operation, Schedule, schedule
from techmap.composer import roles
from techmap.composer.calculations import station_work
from techmap.composer.calculations.operation_times import NORM_SOURCES, norm_durations
from techmap.composer.calculations.sides import Side
from techmap.composer.calculations.worksheet import Worksheet, largest, once
from techmap.composer.outline import wording
from techmap.composer.outline.vocabulary import Words
from techmap.composer.places import Place
from techmap.composer.snapshot import Known, Snapshot, Value, exact
from techmap.document.tree import Gap

INTERVAL_PREFIX = "interval-"
WORK_SOURCES = {
    "half_trip": "самый долгий полурейс",
    "way_back": "возвращение с грузового пункта",
    "call_out": "время прибытия вызванного работника",
    "placing": "самая долгая подача и уборка",
    "handling": "самая долгая грузовая операция",
}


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

    def critical_durations(self) -> list[Value]:
        if self.schedule is None:
            return list(self.gaps)
        by_code = dict(zip((row["code"] for row in self.rows), self.durations, strict=True))
        return [by_code[code] for code in self.schedule.critical_path]


def station_chart(sheet: Worksheet, key: str) -> Timed:
    """A chart for the station as a whole: where a duration differs by side or by row, the longest counts."""
    return time_chart(sheet, key, _longest_durations(sheet))


@once
def _longest_durations(sheet: Worksheet) -> dict[str, Value]:
    snapshot = sheet.snapshot

    def longest(table: str, values: list[Value]) -> Value:
        return largest(*values) if values else snapshot.empty(table)

    def column(table: str, name: str) -> Value:
        return longest(table, [snapshot.number(table, name, row) for row in snapshot.rows(table)])

    half_trips = {worked.key: worked.value for worked in station_work.half_trips(sheet)}
    by_side = [norm_durations(sheet, side) for side in sheet.sides] or [norm_durations(sheet, None)]
    return {
        **{name: largest(*(norms[name] for norms in by_side)) for name in NORM_SOURCES},
        **half_trips,
        "half_trip": longest("half-trips", list(half_trips.values())),
        "way_back": longest("half-trips", list(half_trips.values())),
        "call_out": snapshot.number("general", "call_out_min"),
        "placing": column("placements", "minutes"),
        "handling": station_work.as_minutes(column("handling", "handling_h")),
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
        value = undecided.get(row["code"], value)
        durations.append(replace(value, label=row["name"]) if isinstance(value, Known) else value)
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
