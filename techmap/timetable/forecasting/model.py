"""A request and its forecast. Minutes count from the date's midnight, and may be negative."""

from __future__ import annotations

import datetime as dt
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from techmap.timetable.journeys import Kind
from techmap.timetable.model import Graph, Problem, Times, Train

Scheme = Literal["bind", "free"]
MonthDay = tuple[int, int]
#: For each locomotive series, rows of the greatest mass and the odd and even running times, by rising mass.
RunTable = Mapping[str, tuple[tuple[float, int, int], ...]]


@dataclass(frozen=True)
class Settings:
    date: dt.date
    start: int
    period_min: int = 180
    scheme: Scheme | Literal["auto"] = "auto"
    summer: tuple[MonthDay, MonthDay] = ((6, 1), (8, 31))
    norm_length_m: float = 850  # the line's intervals are for trains up to this long
    removal: Mapping[Kind, float] = field(default_factory=lambda: {"passenger": 1.3, "pickup": 1.8})

    @property
    def end(self) -> int:
        return self.start + self.period_min


@dataclass(frozen=True)
class Calendar:
    """The days on which a fixed train leaves its first station. Every condition given must hold."""

    season: str | None = None
    days: str | None = None  # odd or even days of the month
    weekdays: frozenset[int] = frozenset()  # Monday is 1
    dates: frozenset[dt.date] = frozenset()

    def holds(self, day: dt.date, summer: tuple[MonthDay, MonthDay]) -> bool:
        season = "summer" if summer[0] <= (day.month, day.day) <= summer[1] else "winter"
        return (
            self.season in (None, season)
            and self.days in (None, "odd" if day.day % 2 else "even")
            and (not self.weekdays or day.isoweekday() in self.weekdays)
            and (not self.dates or day in self.dates)
        )


@dataclass(frozen=True)
class Entry:
    """A train as the file gives it. A fixed one may have a ``past`` too."""

    train: Train
    mass_t: float | None = None
    series: str | None = None
    calendar: Calendar = Calendar()
    late_min: int = 0
    service_reserve_min: int = 0
    waiting_reserve_min: int | None = None


@dataclass(frozen=True)
class Request:
    """What a forecast file holds."""

    line: Problem  # with its windows and warnings, and without trains
    settings: Settings
    entries: tuple[Entry, ...]
    paths: tuple[Train, ...]  # the normative paths; a path's class is its ``priority``
    run_tables: Mapping[int, RunTable]  # by section
    corrections: tuple[object, ...] = ()  # as given: ``corrections.replay`` reads them


@dataclass(frozen=True)
class Slot:
    """A normative path on one day, as far as it concerns one train."""

    number: str
    times: Times


@dataclass(frozen=True)
class Recovery:
    """What becomes of a fixed train's delay if every reserve is used."""

    number: str
    delay_min: int
    line_reserve_min: int
    station_reserve_min: int
    absorbed_on_line_min: int
    absorbed_at_station_min: int
    residual_min: int


@dataclass(frozen=True)
class Forecast:
    """In ``graph`` a bound or corrected train has ``times``, so that a longer run counts as its reserve."""

    request: Request
    scheme: Scheme
    paths_offered: int  # normative freight paths that begin in the period
    paths_wanted: int
    graph: Graph
    normative: Graph
    until: int  # the fixed trains are known up to this minute
    scheduled: frozenset[str]  # the trains that run to a fixed timetable
    planned: Mapping[str, Slot]  # the path that each train would have if nothing were in its way
    bound: Mapping[str, Slot]  # the path that it was given
    recoveries: tuple[Recovery, ...]
    notes: tuple[str, ...]  # what was assumed for want of data
    hidden: frozenset[str] = frozenset()
    corrected: frozenset[str] = frozenset()
