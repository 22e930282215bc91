"""What a train's mass, locomotive and length make of its running times and intervals."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction
from math import ceil

from techmap.calc import calculate
from techmap.calc.numerals import exact, format_number
from techmap.timetable.forecasting.model import Entry, Request
from techmap.timetable.model import Train
from techmap.timetable.reading import MAX_INTERVAL_MIN

#: The headway's formula needs block sections, but they cancel out of the difference between two trains.
_BLOCKS_M = (1000, 1000, 1000)
_SPEEDS_KMH = (1, 200)


def fitted(request: Request, entry: Entry) -> tuple[Train, str | None]:
    """The train with its own times and intervals, and what is missing where it has to keep its category's."""
    train, line, runs, missing = entry.train, request.line, {}, None
    if entry.mass_t is not None or entry.series is not None:
        for section in line.route_sections(train)[max(len(train.past) - 1, 0) :]:
            if section in request.run_tables and section not in train.run_min:
                found = _looked_up(request, entry, section)
                if isinstance(found, int):
                    runs[section] = found
                else:
                    missing = missing or found
    train = replace(train, run_min={**runs, **train.run_min})
    return replace(train, extra_interval_min=train.extra_interval_min or _extra_min(request, train)), missing


def _looked_up(request: Request, entry: Entry, section: int) -> int | str:
    """A mass between two rows takes the heavier one."""
    if entry.mass_t is None:
        return "Не указана масса состава, от которой зависит время хода"
    if entry.series is None:
        return "Не указана серия локомотива, от которой зависит время хода"
    table = f"В таблице времен хода по перегону {request.line.section_name(section)}"
    rows = request.run_tables[section].get(entry.series)
    if rows is None:
        return f"{table} нет серии {entry.series}"
    for mass_t, odd, even in rows:
        if entry.mass_t <= mass_t:
            return odd if entry.train.direction == "odd" else even
    most, own = (format_number(exact(mass), 1) for mass in (rows[-1][0], entry.mass_t))
    return f"{table} наибольшая масса для серии {entry.series} – {most} т, а масса состава – {own} т"


def _extra_min(request: Request, train: Train) -> int:
    """How much longer its headway is than a norm train's, at its speed on its slowest section."""
    line, norm_m = request.line, request.settings.norm_length_m
    if train.length_m <= norm_m:
        return 0
    slowest = min(
        (exact(line.stations[at + 1].km) - exact(line.stations[at].km)) * 60 / line.run_min(train, at)
        for at in line.route_sections(train)
    )
    speed = min(max(slowest, Fraction(_SPEEDS_KMH[0])), Fraction(_SPEEDS_KMH[1]))
    own, norm = (
        calculate("interval.headway", {"blocks_m": list(_BLOCKS_M), "train_m": metres, "speed_kmh": speed})
        for metres in (train.length_m, norm_m)
    )
    return min(ceil(own.results["exact_min"] - norm.results["exact_min"]), MAX_INTERVAL_MIN)
