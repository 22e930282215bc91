"""Improving a graph: take out a few neighbouring trains, put them back in another order, and keep the result
if it is better or, less and less often, if it is a little worse (simulated annealing)."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from math import remainder
from random import Random
from statistics import fmean

from techmap.timetable.building.layout import Layout
from techmap.timetable.building.line import Course, Path
from techmap.timetable.model import DAY_MIN

#: The costs, in minutes, of leaving a train out. One that is already on the line has to go somewhere.
_UNPLACED = 10**8
_STRANDED = 10**12
#: The temperature falls between these shares of the mean running time on a section.
_HOT, _COLD = 3.5, 0.5
_GROUP_SIZES = (2, 3, 3, 4, 5, 6)
_NEAR_MIN = 20
_JITTER_MIN = 100
#: Each train is laid this many times the square of the crowding, within the limits below. Crowding is the
#: mean delay, in running times of a section; a train left out counts as the last figure.
_TRIES, _LEAST_TRIES, _MOST_TRIES, _UNPLACED_CROWDING = 150, 150, 1200, 8


class Search:
    """Lowers the sum of the arrivals of ``own`` trains, which are of one priority.

    The other placed trains may move but stay placed, and those with a deadline arrive by it.
    """

    def __init__(
        self,
        layout: Layout,
        own: Sequence[Course],
        deadlines: Mapping[Course, int],
        least: Mapping[Course, int],
    ) -> None:
        self.layout, self.own, self.deadlines, self.least = layout, own, deadlines, least
        self.counted = set(own)
        self.movable = list(dict.fromkeys([*own, *layout.placed]))
        self.random = Random(len(own))
        self.cyclic = layout.board.line.problem.cyclic

    def cost(self, course: Course, path: Path | None) -> int:
        if path is None:
            return _STRANDED if course.train.on_line else _UNPLACED
        return path.end - self.least[course] if course in self.counted else 0

    def run(self, effort: float, most_tries: float) -> None:
        layout, placed, board = self.layout, self.layout.placed, self.layout.board
        runs = [min(lanes.durations) for course in self.own for lanes in course.kind.lanes]
        run_min = sum(runs) / len(runs)

        def budget() -> float:
            costs = (self.cost(course, placed.get(course)) for course in self.own)
            crowding = fmean(min(cost / run_min, _UNPLACED_CROWDING) for cost in costs)
            tries = min(max(_TRIES * crowding**2, _LEAST_TRIES), _MOST_TRIES, most_tries)
            return effort * tries * len(runs)

        best = total = sum(self.cost(course, placed.get(course)) for course in self.own)
        kept, first, steps = dict(placed), board.steps, budget()
        while best and board.steps - first < steps:
            temperature = run_min * _HOT * (_COLD / _HOT) ** ((board.steps - first) / steps)
            total += self._relay(self._group(), int(temperature * self.random.expovariate(1)))
            if total < best:
                best, kept, steps = total, dict(placed), budget()
        for course in self.movable:
            if placed.get(course) is not kept.get(course):
                layout.put(course, kept.get(course))

    def _period(self, course: Course) -> tuple[int, int]:
        path = self.layout.placed.get(course)
        return course.leaves, path.end if path else self.least[course]

    def _group(self) -> list[Course]:
        """A train, more likely a delayed one, and some of those that run at the same time."""
        random, placed = self.random, self.layout.placed
        chosen = max(random.choices(self.own, k=2), key=lambda course: self.cost(course, placed.get(course)))
        start, end = self._period(chosen)
        start, end = start - _NEAR_MIN, end + _NEAR_MIN
        moment, near = random.uniform(start, end), {}
        for course in self.movable:
            since, until = self._period(course)
            meets, away = since <= end and until >= start, (since + until) / 2 - moment
            if self.cyclic:
                meets = (until - start) % DAY_MIN <= end - start + until - since
                away = remainder(away, DAY_MIN)
            if meets and course is not chosen:
                near[course] = abs(away) + random.random() * _JITTER_MIN
        group = [chosen, *sorted(near, key=near.__getitem__)[: random.choice(_GROUP_SIZES) - 1]]
        if random.random() < 0.5:
            random.shuffle(group)
        return group

    def _relay(self, group: list[Course], tolerance: int) -> int:
        """Lays the group anew, in its order, and returns the change of cost."""
        layout, random = self.layout, self.random
        before = [layout.placed.get(course) for course in group]
        old = sum(map(self.cost, group, before))
        for course in group:
            layout.put(course, None)
        new = 0
        for course in group:
            spare = old + tolerance - new
            # Many paths arrive at the same minute. A random one is taken, as any may suit the other trains.
            eager = random.getrandbits(len(course.calls))
            with layout.lifted(course) as board:
                if course in self.deadlines:
                    path = board.find(course, self.deadlines[course], eager=eager)
                elif course in self.counted and spare < board.line.patience:
                    path = board.find(course, self.least[course] + spare, eager=eager)
                else:
                    path = board.find_any(course, eager=eager)
            new += self.cost(course, path)
            if new > old + tolerance or (path is None and course not in self.counted):
                for each, former in zip(group, before, strict=True):
                    layout.put(each, former)
                return 0
            layout.put(course, path)
        return new - old
