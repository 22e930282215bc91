"""The paths laid so far, and the earliest path that one more train can take among them."""

from __future__ import annotations

from collections.abc import Container, Iterable
from operator import or_
from typing import NamedTuple

from techmap.timetable.building.line import Course, Kind, Line, Path
from techmap.timetable.building.minutes import departures, earliest, has, latest, span, without
from techmap.timetable.model import DAY_MIN

_LIKELY_DELAYS_MIN = (180, DAY_MIN)


class Reach(NamedTuple):
    """The minutes at which a train can stop at a station, leave it after a stop, and pass it."""

    stops: int
    leaves: int
    passes: int
    free: int  # when the station has a track for it


class Board:
    def __init__(self, line: Line) -> None:
        self.line = line
        self.paths: list[Path] = []
        #: For each station, the minutes with at least one train there, with at least two, and so on.
        self._crowds = [[0] * (tracks + 1) for tracks in line.tracks]
        self.steps = 0  # sections searched, the measure of work

    def add(self, path: Path) -> None:
        self.paths.append(path)
        for station, minutes in path.stays:
            crowd, level = self._crowds[station], 0
            while minutes:
                already_taken = crowd[level] & minutes
                crowd[level] |= minutes
                minutes, level = already_taken, level + 1
                if level == len(crowd):
                    crowd.append(0)

    def remove(self, path: Path) -> None:
        self.paths.remove(path)
        for station, minutes in path.stays:
            crowd, level = self._crowds[station], 0
            while minutes:
                above = minutes & crowd[level + 1]  # in these minutes the train is taken off a higher level
                crowd[level] ^= minutes ^ above  # in the others, off this one
                minutes, level = above, level + 1

    def forbidden(self, course: Course, start: int, end: int) -> list[int]:
        """The course's lanes, valid between these minutes."""
        start, end, kind = start - self.line.reach, end + self.line.reach, course.kind
        if not self.line.problem.cyclic:
            near = [path for path in self.paths if path.end >= start and path.start <= end]
            return _with_footprints(kind.closed, near, kind)
        near = [p for p in self.paths if (p.end - start) % DAY_MIN <= end - start + p.end - p.start]
        lanes, daily = kind.closed, _with_footprints([0] * len(kind.closed), near, kind)
        for midnight in range(max(start, 0) // DAY_MIN * DAY_MIN, end + 1, DAY_MIN):
            lanes = [lane | (day << midnight) for lane, day in zip(lanes, daily, strict=True)]
        return lanes

    def explore(
        self, course: Course, lanes: list[int], start: int, end: int, stops_at: Container[int] | None = None
    ) -> list[Reach]:
        """The forward pass, station by station, as far as the train gets."""
        tracks, crowds, durations = self.line.tracks, self._crowds, course.kind.durations
        period = span(start, end + 1)
        reached = [self._set_out(course, period)]
        _, leaves, passes, _ = reached[0]
        self.steps += len(course.calls)
        for ways, (station, planned, may_stop) in zip(course.kind.ways, course.calls, strict=True):
            stops = through = 0  # the minutes of arrival: a shift adds the run's duration to each entry
            for pass_pass, pass_stop, stop_pass, stop_stop in ways:
                if passes:
                    through |= without(passes, lanes[pass_pass]) << durations[pass_pass]
                    stops |= without(passes, lanes[pass_stop]) << durations[pass_stop]
                if leaves:
                    through |= without(leaves, lanes[stop_pass]) << durations[stop_pass]
                    stops |= without(leaves, lanes[stop_stop]) << durations[stop_stop]
            full = crowds[station][tracks[station] - 1]
            free = without(period, full)
            stops = stops & free if may_stop and (stops_at is None or station in stops_at) else 0
            passes = 0 if planned else through & free
            if not stops | passes:
                break
            leaves = departures(stops, free, planned or 1)
            reached.append(Reach(stops, leaves, passes, free))
        return reached

    def _set_out(self, course: Course, period: int) -> Reach:
        if course.has_left:
            given = span(course.leaves, course.leaves + 1) & period
            return Reach(0, 0, given, 0) if course.arrived == course.leaves else Reach(0, given, 0, 0)
        full = self._crowds[course.origin][self.line.tracks[course.origin] - 1]
        if course.holds_from is None:
            allowed = self.line.stop_refusal(course.train, course.origin) is None
            return Reach(0, without(period, full) if allowed else 0, 0, 0)
        if taken := full >> course.leaves:  # it must be gone before its track is needed
            period &= span(0, course.leaves + earliest(taken))
        return Reach(0, period, 0, 0)

    def trace(self, course: Course, lanes: list[int], reached: list[Reach], eager: int = 0) -> Path | None:
        """The backward pass from the earliest arrival.

        The train runs as late as it can and avoids stops, except at the stations whose bits are set in
        ``eager``: there it comes as early as it can, and waits.
        """
        if len(reached) <= len(course.calls) or not reached[-1].stops:
            return None
        durations, minute, stopping = course.kind.durations, earliest(reached[-1].stops), True
        times: list[tuple[int | None, int | None]] = [(minute, None)]
        for step in range(len(course.calls) - 1, -1, -1):
            stops, leaves, passes, free = reached[step]
            passing = leaving = -1
            for ways in course.kind.ways[step]:
                lane = ways[stopping]
                entry = minute - durations[lane]
                if entry >= 0 and has(passes, entry) and not has(lanes[lane], entry):
                    passing = entry
                lane = ways[2 + stopping]
                entry = minute - durations[lane]
                if entry >= 0 and has(leaves, entry) and not has(lanes[lane], entry):
                    leaving = entry
            hurries = bool(eager >> step & 1)
            stopping = passing < 0 or (hurries and leaving >= 0)
            if not step:
                times.append((course.arrived, leaving if stopping else passing))
            elif stopping:
                last_arrival = leaving - (course.calls[step - 1].planned_min or 1)
                stops &= span(0, last_arrival + 1)
                minute = latest(stops)
                if hurries:
                    free_since = latest(without(span(0, minute), free)) + 1
                    minute = free_since + earliest(stops >> free_since)
                times.append((minute, leaving))
            else:
                minute = passing
                times.append((minute, minute))
        path = self.line.path(course.train, course.route, (*course.behind, *reversed(times)))
        stands_all_day = self.line.problem.cyclic and len(dict(path.stays)) < len(path.stays)
        return None if stands_all_day else path

    def find(self, course: Course, end: int, *, eager: int = 0) -> Path | None:
        """The path that arrives first, by ``end`` at the latest."""
        start, end = course.leaves, min(end, course.least_arrival + self.line.patience)
        lanes = self.forbidden(course, start, end)
        return self.trace(course, lanes, self.explore(course, lanes, start, end), eager)

    def find_any(self, course: Course, *, eager: int = 0) -> Path | None:
        """However late it arrives. A short period is searched faster, so those come first."""
        for delay in sorted({*_LIKELY_DELAYS_MIN, self.line.patience}):
            if path := self.find(course, course.least_arrival + delay, eager=eager):
                return path
        return None


def _with_footprints(lanes: Iterable[int], paths: list[Path], kind: Kind) -> list[int]:
    for path in paths:
        lanes = map(or_, lanes, path.footprint(kind))
    return list(lanes)
