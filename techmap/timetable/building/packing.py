"""Packing a daily graph with pairs of trains, each as early on the limiting section as it can be."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count
from random import Random

from techmap.timetable.building.board import Board
from techmap.timetable.building.line import Course, Path
from techmap.timetable.building.minutes import earliest, span
from techmap.timetable.model import DAY_MIN

#: No more schemes are tried after searching this many sections.
_MAX_STEPS = 40_000
_MAX_PER_DIRECTION = 499  # the numbers of through trains end at 2998
_SQUEEZE_STEPS = 60_000
_SQUEEZED_MIN = (60, 200)
_STARTS = 12
_SPARE_MIN = 120

Laid = list[tuple[Course, Path]]


@dataclass(frozen=True)
class Scheme:
    start: int  # the minute from which the limiting section is filled
    first: int  # which of the pair goes first
    packet: int  # trains in a row in one direction
    pairs: int = 0  # if given, the first direction is laid beforehand: so many trains, evenly through the day


class Packer:
    """A course's ready time is taken as midnight, late enough to reach the limiting section from minute 0."""

    def __init__(self, board: Board, section: int) -> None:
        self.board, self.section = board, section

    def best(self, pair: Sequence[Course], packet: int) -> Laid:
        """The most pairs that any scheme gives, and of those the fastest. The board is left as it was."""
        best: Laid = []
        first_step, bound = self.board.steps, min(self._bound(pair, packet), _MAX_PER_DIRECTION)
        for scheme in self._schemes(pair, packet, best):
            laid = self.pack(pair, scheme, _MAX_PER_DIRECTION)
            for _, path in laid:
                self.board.remove(path)
            if _merit(laid) > _merit(best):
                best[:] = laid
            if len(best) >= 2 * bound or self.board.steps - first_step > _MAX_STEPS:
                break
        problem = self.board.line.problem
        disturbed = self.board.paths or problem.windows or problem.warnings
        return self._squeeze(pair, best, bound) if best and disturbed else best

    def _squeeze(self, pair: Sequence[Course], laid: Laid, bound: int) -> Laid:
        """Lays a few hours anew at a time, and keeps the change unless trains are lost.

        Fixed trains break up any regular scheme, and this wins back a part of the room around them.
        """
        board, random, best = self.board, Random(0), laid
        for _, path in laid:
            board.add(path)
        first_step = board.steps
        while len(best) < 2 * bound and board.steps - first_step < _SQUEEZE_STEPS:
            start, length = random.randrange(DAY_MIN), random.randint(*_SQUEEZED_MIN)
            out = [each for each in laid if (self._entry(*each) - start) % DAY_MIN < length]
            for _, path in out:
                board.remove(path)
            kept, new, sides = [each for each in laid if each not in out], [], list(pair)
            while sides:
                course = random.choice(sides)
                since = course.leaves + start
                if found := self._next(course, since, length):
                    board.add(found)
                    new.append((course, found))
                if not found or len(_side(course, kept + new)) >= min(len(best) // 2 + 2, bound):
                    sides.remove(course)
            if _balance(pair, kept + new) >= _balance(pair, laid):
                laid = kept + new
                best = max(best, _paired(pair, laid), key=len)
            else:
                for _, path in new:
                    board.remove(path)
                for _, path in out:
                    board.add(path)
        for _, path in laid:
            board.remove(path)
        return best

    def _bound(self, pair: Sequence[Course], packet: int, lost_min: int = 0) -> int:
        """The pairs that the limiting section takes, if each period loses so long on crossings."""
        odd, even = (course.kind.lanes[self._step(course)] for course in pair)
        runs = min(odd.durations), min(even.durations)
        if odd.single:
            crossings = odd.crossing_near + odd.crossing_far + lost_min
            return DAY_MIN * packet // (sum(runs) + crossings + 2 * (packet - 1) * odd.interval)
        return DAY_MIN // max(odd.interval + (0 if odd.auto else max(runs)), 1)

    def _schemes(self, pair: Sequence[Course], packet: int, best: Laid) -> Iterator[Scheme]:
        """Turn about, as tightly as possible; and one direction first, for a few more than the best.

        The first suits a line with one long section. On a line of like sections its trains obstruct each
        other; by the second, one direction runs through and the other makes all the crossings.
        """
        norms = self.board.line.problem.norms
        lost_min = max(norms.arrival_min - norms.crossing_min, 0) + norms.start_min + norms.stop_min
        fitting = packet
        for turn in range(_STARTS):
            start, first = turn * 7 % _STARTS * DAY_MIN // _STARTS, turn % 2
            for size in range(packet, 0, -1) if turn < 2 else (packet,):
                before = len(best)
                yield Scheme(start, first, size)
                if turn < 2:
                    yield Scheme(start, first, size, self._bound(pair, size, lost_min))
                if len(best) > before:
                    fitting = size
            if turn == 1:  # packets need spare tracks at the stations, so a smaller one may have done better
                packet = fitting
            for more in (1, 3):
                yield Scheme(start, first, packet, len(best) // 2 + more)

    def pack(self, pair: Sequence[Course], scheme: Scheme, most: int) -> Laid:
        """Lays pairs on the board until one of the directions has no room left."""
        sides: tuple[Laid, Laid] = ([], [])

        def lay(side: int, cursor: int) -> int | None:
            """Returns the minute at which the train enters the limiting section."""
            course = pair[side]
            since = course.leaves + cursor % DAY_MIN
            if len(sides[side]) == most:
                return None
            path = self._next(course, since, _SPARE_MIN) or self._next(course, since, DAY_MIN)
            if path is None:
                return None
            self.board.add(path)
            sides[side].append((course, path))
            return cursor + self._entry(course, path) - since

        packets = -(-scheme.pairs // scheme.packet)
        for turn in range(scheme.pairs):
            lay(scheme.first, scheme.start + turn // scheme.packet * DAY_MIN // packets)
        cursor = scheme.start
        for turn in count():
            side = (scheme.first + turn // scheme.packet) % 2
            if len(sides[side]) >= len(sides[1 - side]) + scheme.packet:
                continue
            if (entry := lay(side, cursor)) is not None:
                cursor = entry
            elif len(sides[side]) <= len(sides[1 - side]):
                break
        pairs = min(map(len, sides))
        for _, path in sides[0][pairs:] + sides[1][pairs:]:
            self.board.remove(path)
        return sides[0][:pairs] + sides[1][:pairs]

    def _step(self, course: Course) -> int:
        return min(course.route.index(self.section), course.route.index(self.section + 1))

    def _entry(self, course: Course, path: Path) -> int:
        return path.times[self._step(course)][1] or 0

    def _next(self, course: Course, since: int, within: int) -> Path | None:
        """Of the paths that enter the limiting section in this period, the one that leaves it first."""
        board, kind, step = self.board, course.kind, self._step(course)
        margin = min(course.least_arrival - course.leaves + _SPARE_MIN, DAY_MIN)
        margin += sum(max(lanes.durations) for lanes in kind.lanes) // 2
        start, end = max(since - margin, 0), min(since + within + margin, board.line.horizon - 1)
        lanes, gated = (
            board.forbidden(course, start, end),
            {lane for ways in kind.ways[step] for lane in ways},
        )
        for lane in gated:
            lanes[lane] |= ~span(since, since + within)
        reached = board.explore(course, lanes, start, end)
        found = board.trace(course, lanes, reached)
        if found is None:
            return None
        # The earliest exit need not lead to the end of the line, so the first that does is searched for.
        low = earliest(reached[step + 1].stops | reached[step + 1].passes)
        while low < (high := found.times[step + 1][0] or 0):
            middle, narrowed = (3 * low + high) // 4, lanes.copy()
            for lane in gated:
                narrowed[lane] |= ~span(0, middle - kind.durations[lane] + 1)
            if sooner := board.trace(course, narrowed, board.explore(course, narrowed, start, end)):
                found = sooner
            else:
                low = middle + 1
        return found


def _merit(laid: Laid) -> tuple[int, int]:
    return len(laid), -sum(path.end - path.start for _, path in laid)


def _balance(pair: Sequence[Course], laid: Laid) -> tuple[int, int]:
    """The whole pairs, and the trains."""
    return min(len(_side(course, laid)) for course in pair), len(laid)


def _side(course: Course, laid: Laid) -> Laid:
    return [each for each in laid if each[0] is course]


def _paired(pair: Sequence[Course], laid: Laid) -> Laid:
    pairs, _ = _balance(pair, laid)
    return [each for course in pair for each in _side(course, laid)[:pairs]]
