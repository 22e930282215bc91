"""Technological charts: where their durations come from, and the schedule."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction

from stations.schema.table import Row
from stations.text import uncapitalised
from techmap.calc import Operation, Schedule, schedule
from techmap.composer.calculations import station_work
from techmap.composer.calculations.sides import Side
from techmap.composer.calculations.worksheet import Worksheet, largest, once
from techmap.composer.places import Place
from techmap.composer.snapshot import Known, Value, exact
from techmap.document.tree import Gap

INTERVAL_PREFIX = "interval-"
NORM_SOURCES = {
    "route": "норма: приготовление маршрута",
    "control": "норма: контроль прибытия",
    "link": "норма: связь между станциями",
    "signal": "норма: открытие светофора",
    "moving_off": "норма: приведение в движение",
}
WORK_SOURCES = {
    "half_trip": "самый долгий полурейс",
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

    @property
    def gaps(self) -> list[Gap]:
        return list(dict.fromkeys(value for value in self.durations if isinstance(value, Gap)))

    def critical_durations(self) -> list[Value]:
        if self.schedule is None:
            return list(self.gaps)
        by_code = dict(zip((row["code"] for row in self.rows), self.durations, strict=True))
        return [by_code[code] for code in self.schedule.critical_path]


def norm_durations(sheet: Worksheet, side: Side | None) -> dict[str, Value]:
    """The norms that depend on how the switches are worked and on the side's block system."""

    def variant(name: str, kind: str | Gap) -> Value:
        return kind if isinstance(kind, Gap) else sheet.norm(f"{name}_{kind}_min")

    block = side.block if side else sheet.snapshot.empty("block-sections")
    return {
        "route": variant("route", sheet.snapshot.plain("general", "switch_control")),
        "control": variant("control", block),
        "link": variant("link", block),
        "signal": sheet.norm("signal_min"),
        "moving_off": sheet.norm("moving_off_min"),
    }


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
        "placing": column("placements", "minutes"),
        "handling": station_work.as_minutes(column("handling", "handling_h")),
    }


def time_chart(sheet: Worksheet, key: str, sources: Mapping[str, Value]) -> Timed:
    snapshot = sheet.snapshot
    rows, href = snapshot.operations(key), snapshot.address(Place("chart", key))
    typed = "график станции" if key in snapshot.data.charts else "типовой график: учебное значение"
    durations: list[Value] = []
    for row in rows:
        lost = Gap(f"продолжительность операции «{uncapitalised(row['name'])}»", href)
        value = (
            sources.get(row["source"], lost) if row["source"] else Known(exact(row["minutes"]), typed, href)
        )
        durations.append(replace(value, label=row["name"]) if isinstance(value, Known) else value)
    minutes = [value.value for value in durations if isinstance(value, Known)]
    placed = schedule(list(map(operation_of, rows, minutes))) if len(minutes) == len(rows) else None
    return Timed(key, snapshot.outline.charts[key].title, rows, durations, placed)


def operation_of(row: Row, minutes: Fraction) -> Operation:
    after = tuple(re.findall(r"[^,;\s]+", row["after"]))
    return Operation(row["code"], minutes, after, bool(row["before_arrival"]))
