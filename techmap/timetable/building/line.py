"""A problem compiled for placing trains: each train's course, and the minutes that a path forbids it.

A train can take a section in a few ways, which differ in duration: with or without a start, a stop and a
warning. Each has a *lane*, the set of minutes at which the train must not enter the section that way.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import lru_cache, partial
from itertools import chain
from typing import NamedTuple

from techmap.timetable.building.minutes import ALL_MINUTES, daily_span, has, span, without
from techmap.timetable.model import DAY_MIN, Problem, Times, Train

#: How long a train may be held up, in all.
DAILY_PATIENCE_MIN = DAY_MIN
PATIENCE_MIN = 14 * DAY_MIN
_CACHED_MARKS = _CACHED_SPANS = 50_000
_CACHED_FOOTPRINTS = 32

#: What a path does to one section: its direction (odd or not), its addition to the intervals, its entry and
#: exit, and its arrival at the station before the section.
Mark = tuple[bool, int, int | None, int | None, int | None]


class Lanes(dict[Mark | None, tuple[int, ...]]):
    """For one section and one kind of train: the entries that each mark forbids, worked out on demand."""

    def __init__(self, line: Line, section: int, odd: bool, run: int, extra: int) -> None:
        problem = line.problem
        self.line, self.section, self.odd, self.extra = line, section, odd, extra
        self.single, self.auto = (
            problem.sections[section].tracks == 1,
            problem.sections[section].block == "auto",
        )
        self.interval = (problem.headway_min if self.auto else problem.following_min)(section)
        near, far = (section, section + 1) if odd else (section + 1, section)
        self.crossing_near, self.crossing_far = problem.crossing_min(near), problem.crossing_min(far)
        around = problem.sections[far - 1 : far + 1] if far else ()
        between_single = [each.tracks for each in around] == [1, 1]
        self.arrival = problem.arrival_min(far) if between_single else None

        start, stop = problem.norms.start_min, problem.norms.stop_min
        self.durations: list[int] = []
        self.closed: list[int] = []
        #: For each amount of warnings, the lanes of pass-pass, pass-stop, stop-pass and stop-stop.
        self.ways: list[list[int]] = []
        for warned, entries in line.warned(section).items():
            ways = [run + warned + added for added in (0, stop, start, start + stop)]
            distinct = sorted(set(ways))
            self.ways.append([len(self.durations) + distinct.index(duration) for duration in ways])
            self.durations += distinct
            self.closed += [~entries | self._shut(duration) for duration in distinct]
        self.diverted = [line.in_window(section, odd, duration) for duration in self.durations]

    def _shut(self, duration: int) -> int:
        line, section = self.line, self.section
        longest = max(self.interval, self.crossing_near) + self.extra
        if line.problem.cyclic and (0 if self.auto else duration) + longest > DAY_MIN:
            return ALL_MINUTES  # it would run into itself the next day
        both_tracks = line.in_window(section, True, duration) & line.in_window(section, False, duration)
        return line.in_window(section, None, duration) | both_tracks

    def __missing__(self, mark: Mark | None) -> tuple[int, ...]:
        self.line.count_mark()
        self[mark] = lanes = (0,) * len(self.durations) if mark is None else tuple(self._forbidden(*mark))
        return lanes

    def _forbidden(
        self, odd: bool, extra: int, entry: int | None, leaving: int | None, arrival: int | None
    ) -> list[int]:
        span, durations, own = self.line.lane_span, self.durations, self.extra
        if entry is None or leaving is None:
            lanes = [0] * len(durations)
        elif odd != self.odd:
            first, end = entry - self.crossing_far - own + 1, leaving + self.crossing_near + extra
            lanes = [span(first - duration, end) for duration in durations]
            if not self.single and not has(self.line.in_window(self.section, odd, leaving - entry), entry):
                lanes = [lane & diverted for lane, diverted in zip(lanes, self.diverted, strict=True)]
        elif self.auto:
            before, after = self.interval + own - 1, self.interval + extra
            lanes = [
                span(min(entry, leaving - duration) - before, max(entry, leaving - duration) + after)
                for duration in durations
            ]
        else:
            first, end = entry - self.interval - own + 1, leaving + self.interval + extra
            lanes = [span(first - duration, end) for duration in durations]
        if odd != self.odd and arrival is not None and self.arrival is not None:
            first, end = arrival - self.arrival - extra + 1, arrival + self.arrival + own
            for lane, duration in enumerate(durations):
                lanes[lane] |= span(first - duration, end - duration)
        return lanes


class Kind:
    """Trains that run over the same sections in the same times share their lanes."""

    def __init__(self, lanes: list[Lanes]) -> None:
        self.lanes = lanes
        self.closed = list(chain.from_iterable(each.closed for each in lanes))
        self.durations = list(chain.from_iterable(each.durations for each in lanes))
        self.ways: list[list[tuple[int, ...]]] = []  # as in Lanes, but numbered through all the sections
        offset = 0
        for each in lanes:
            self.ways.append([tuple(offset + lane for lane in ways) for ways in each.ways])
            offset += len(each.durations)


class Call(NamedTuple):
    """The station at the end of a section, as one train sees it."""

    station: int
    planned_min: int
    may_stop: bool


@dataclass(eq=False)
class Course:
    """The part of a train's way that is still to be laid."""

    train: Train
    route: range
    kind: Kind
    calls: list[Call]
    behind: Times  # the times before the station that it starts from
    arrived: int | None  # at that station
    holds_from: int | None  # a track there
    leaves: int  # the earliest departure, or the given one
    has_left: bool
    least_arrival: int  # on an empty line, without warnings

    @property
    def origin(self) -> int:
        return self.route[len(self.behind)]


@dataclass(eq=False, slots=True)
class Path:
    times: Times
    start: int
    end: int
    marks: list[Mark | None]  # by section
    stays: list[tuple[int, int]]  # stations, and the minutes at them
    footprints: dict[Kind, list[int]] = field(default_factory=dict)

    def footprint(self, kind: Kind) -> list[int]:
        """What it forbids in each of a kind's lanes."""
        lanes = self.footprints.get(kind)
        if lanes is None:
            if len(self.footprints) == _CACHED_FOOTPRINTS:
                self.footprints.clear()
            marks = self.marks
            lanes = self.footprints[kind] = []
            for each in kind.lanes:
                lanes += each[marks[each.section]]
        return lanes


class Line:
    def __init__(self, problem: Problem, *, until: int = 0) -> None:
        """A daily graph is unrolled as far as its trains can run, and at least ``until`` this minute."""
        self.problem = problem
        self.patience = DAILY_PATIENCE_MIN if problem.cyclic else PATIENCE_MIN
        self.horizon = max(
            [until, *(self._latest_arrival(train) + self.patience + 1 for train in problem.trains)]
        )
        self.span: Callable[[int, int], int] = span
        self.lane_span = self.span  # a daily graph's footprints are folded into one day, to be short
        if problem.cyclic:
            self.lane_span = lru_cache(_CACHED_SPANS)(partial(daily_span, horizon=DAY_MIN))
            self.span = partial(daily_span, horizon=self.horizon)
        self.tracks = [0, *(station.tracks or 0 for station in problem.stations[1:-1]), 0]  # 0 for no limit
        #: Paths further apart than this do not affect each other.
        self.reach = max((train.extra_interval_min for train in problem.trains), default=0) + max(
            *map(problem.crossing_min, range(len(problem.stations))),
            *map(problem.arrival_min, range(len(problem.stations))),
            *map(problem.following_min, range(len(problem.sections))),
            *map(problem.headway_min, range(len(problem.sections))),
        )
        self._lanes: dict[tuple[int, bool, int, int], Lanes] = {}
        self._kinds: dict[tuple[tuple[int, bool, int, int], ...], Kind] = {}
        self._marks = 0

    def _latest_arrival(self, train: Train) -> int:
        """On an empty line, stopping everywhere."""
        problem = self.problem
        known = [minute for call in train.times or train.past for minute in call if minute is not None]
        added = problem.norms.start_min + problem.norms.stop_min + 1
        runs = sum(problem.run_min(train, section) + added for section in problem.route_sections(train))
        return max([train.ready, train.standing_since or 0, *known]) + runs + sum(train.stops.values())

    def count_mark(self) -> None:
        """Keeps the lanes' memory bounded."""
        self._marks += 1
        if self._marks % _CACHED_MARKS == 0:
            for lanes in self._lanes.values():
                lanes.clear()

    def warned(self, section: int) -> dict[int, int]:
        """The entry minutes, by what warnings add to a run that begins in them."""
        entries = {0: ALL_MINUTES}
        for warning in self.problem.warnings:
            if warning.section == section:
                during = self.span(warning.start, warning.end)
                split: dict[int, int] = {}
                for added, minutes in entries.items():
                    for total, part in (
                        (added, without(minutes, during)),
                        (added + warning.extra_min, minutes & during),
                    ):
                        if part:
                            split[total] = split.get(total, 0) | part
                entries = split
        return entries

    def in_window(self, section: int, odd: bool | None, duration: int) -> int:
        """The entries that meet a window on the odd track, the even one, or (None) the whole section."""
        track, entries = None if odd is None else "odd" if odd else "even", 0
        for window in self.problem.windows:
            if window.section == section and window.track == track:
                entries |= self.span(window.start - duration + 1, window.end)
        return entries

    def course(self, train: Train) -> Course:
        problem, route = self.problem, self.problem.route(train)
        step = max(len(train.past) - 1, 0)
        arrived, left = train.past[-1] if train.past else (None, None)
        sections = problem.route_sections(train)[step:]
        keys = tuple(
            (section, train.direction == "odd", problem.run_min(train, section), train.extra_interval_min)
            for section in sections
        )
        if keys not in self._kinds:
            for key in keys:
                if key not in self._lanes:
                    self._lanes[key] = Lanes(self, *key)
            self._kinds[keys] = Kind([self._lanes[key] for key in keys])
        calls = [self._call(train, index) for index in route[step + 1 :]]

        holds_from = train.standing_since if arrived is None else arrived
        leaves = max(train.ready, holds_from or 0) if left is None else left
        if left is None and arrived is not None:
            leaves = max(leaves, arrived + max(train.stops.get(problem.stations[route[step]].name, 0), 1))
        start, stop = problem.norms.start_min, problem.norms.stop_min
        least = leaves + (leaves != arrived) * start + sum(key[2] for key in keys) + stop
        least += sum(stop + call.planned_min + start for call in calls[:-1] if call.planned_min)
        kind, behind = self._kinds[keys], train.past[:step]
        return Course(train, route, kind, calls, behind, arrived, holds_from, leaves, left is not None, least)

    def _call(self, train: Train, index: int) -> Call:
        planned = train.stops.get(self.problem.stations[index].name, 0)
        return Call(index, planned, self.stop_refusal(train, index) is None)

    def stop_refusal(self, train: Train, index: int) -> str | None:
        """Why a train may not stop at a station."""
        station = self.problem.stations[index]
        if index in (0, len(self.problem.sections)):
            return None
        if station.useful_m is not None and station.useful_m < train.length_m:
            return f"полезная длина путей {station.useful_m:g} м меньше длины поезда {train.length_m:g} м"
        if train.special and not station.special_track:
            return "нет пути для поезда с опасным или негабаритным грузом"
        platform = station.platform_m if train.passenger and train.stops.get(station.name) else None
        if platform is not None and platform < train.length_m:
            return f"длина платформы {platform:g} м меньше длины поезда {train.length_m:g} м"
        return None

    def path(self, train: Train, route: range, times: Times) -> Path:
        """The times may end before the route does."""
        odd, extra, tracks, span = train.direction == "odd", train.extra_interval_min, self.tracks, self.span
        marks: list[Mark | None] = [None] * len(tracks)  # with a spare one, past either end
        stays, first, last = [], 0, 0
        for step, (arrival, departure) in enumerate(times):
            station, leaving = route[step], times[step + 1][0] if step + 1 < len(times) else None
            marks[station if odd else station - 1] = (odd, extra, departure, leaving, arrival)
            last = (arrival if departure is None else departure) or 0
            if arrival is None:
                arrival = first = last if train.standing_since is None else train.standing_since
            if tracks[station]:
                while last - arrival >= DAY_MIN:  # in a daily graph it then holds a second track
                    stays.append((station, span(arrival, arrival + DAY_MIN)))
                    arrival += DAY_MIN
                stays.append((station, span(arrival, last + 1)))
        return Path(times, first, last, marks, stays)

    def beginning(self, course: Course) -> Path | None:
        """What a train on the line takes up whatever becomes of it."""
        if not course.train.on_line:
            return None
        times = (*course.behind, (course.arrived, course.leaves))
        if course.has_left:
            start = (course.leaves != course.arrived) * self.problem.norms.start_min
            times += ((course.leaves + start + min(course.kind.lanes[0].durations), None),)
        return self.path(course.train, course.route, times)
