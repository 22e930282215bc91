"""Packing a daily graph with pairs of trains, each as early on the limiting section as it can be."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product

from techmap.timetable.building.board import Board
from techmap.timetable.building.line import Course, Path
from techmap.timetable.building.minutes import earliest, span
from techmap.timetable.model import DAY_MIN

#: No more schemes are tried after searching this many sections.
_MAX_STEPS = 60_000
_MAX_PER_DIRECTION = 499  # the numbers of through trains end at 2998
_STARTS = 12
_SPARE_MIN = 120

Laid = list[tuple[Course, Path]]


@dataclass(frozen=True)
class Scheme:
    start: int  # the minute from which the limiting section is filled
    first: int  # which of the pair goes first
    packet: int  # trains in a row in one direction
    period: float = 0  # the least time from one packet to the next in its direction


class Packer:
    """The courses must leave late enough for a train to come from its origin to the limiting section by then."""

    def __init__(self, board: Board, section: int) -> None:
        self.board, self.section = board, section

    def best(self, pair: Sequence[Course], packet: int) -> Laid:
        """The most pairs that any scheme gives, and of those the fastest. The board is left as it was."""
        best: Laid = []
        first_step = self.board.steps
        for scheme in self._schemes(pair[0].leaves, packet, best):
            laid = self.pack(pair, scheme, _MAX_PER_DIRECTION)
            for _, path in laid:
                self.board.remove(path)
            if _merit(laid) > _merit(best):
                best[:] = laid
            if not best or self.board.steps - first_step > _MAX_STEPS:
                break
        return best

    def _schemes(self, midnight: int, packet: int, best: Laid) -> Iterator[Scheme]:
        """As tightly as possible, and evenly spaced for one pair more than the best so far."""
        for turn in range(_STARTS):
            start = midnight + turn * 7 % _STARTS * DAY_MIN // _STARTS
            for size, first in product(range(packet, 0, -1), (turn % 2, 1 - turn % 2)):
                yield Scheme(start, first, size)
                yield Scheme(start, first, size, DAY_MIN * size / (len(best) // 2 + 1))

    def pack(self, pair: Sequence[Course], scheme: Scheme, most: int) -> Laid:
        """Lays pairs on the board until one of the directions has no room left."""
        sides: tuple[Laid, Laid] = ([], [])
        cursor, midnight = scheme.start, pair[0].leaves
        for turn in range(2 * (most + scheme.packet)):
            side = (scheme.first + turn // scheme.packet) % 2
            if len(sides[side]) == most:
                continue
            if turn % (2 * scheme.packet) == 0 and cursor < scheme.start + DAY_MIN:
                cursor = max(cursor, scheme.start + int(turn // (2 * scheme.packet) * scheme.period))
            since = midnight + cursor % DAY_MIN
            path = self._next(pair[side], since)
            if path is None:
                if len(sides[side]) <= len(sides[1 - side]):
                    break
                most = len(sides[side])
                continue
            self.board.add(path)
            sides[side].append((pair[side], path))
            cursor += (path.times[self._step(pair[side])][1] or 0) - since
        pairs = min(map(len, sides))
        for _, path in sides[0][pairs:] + sides[1][pairs:]:
            self.board.remove(path)
        return sides[0][:pairs] + sides[1][:pairs]

    def _step(self, course: Course) -> int:
        return min(course.route.index(self.section), course.route.index(self.section + 1))

    def _next(self, course: Course, since: int) -> Path | None:
        """The path that enters the limiting section at this minute or later, and leaves it first."""
        board, kind, step = self.board, course.kind, self._step(course)
        margin = min(course.least_arrival - course.leaves + _SPARE_MIN, DAY_MIN)
        margin += sum(max(lanes.durations) for lanes in kind.lanes) // 2
        gated = {lane for ways in kind.ways[step] for lane in ways}
        for ahead in (_SPARE_MIN, DAY_MIN):
            start, end = max(since - margin, 0), min(since + ahead + margin, board.line.horizon - 1)
            lanes = board.forbidden(course, start, end)
            for lane in gated:
                lanes[lane] |= ~span(since, since + ahead)
            reached = board.explore(course, lanes, start, end)
            if len(reached) <= len(course.calls) or not reached[-1].stops:
                continue
            # The earliest exit need not lead to the end of the line, so the first that does is searched for.
            low = earliest(reached[step + 1].stops | reached[step + 1].passes)
            found = board.trace(course, lanes, reached)
            while found and low < (high := found.times[step + 1][0] or 0):
                middle, narrowed = (3 * low + high) // 4, lanes.copy()
                for lane in gated:
                    narrowed[lane] |= ~span(0, middle - kind.durations[lane] + 1)
                if sooner := board.trace(course, narrowed, board.explore(course, narrowed, start, end)):
                    found = sooner
                else:
                    low = middle + 1
            return found
        return None


def _merit(laid: Laid) -> tuple[int, int]:
    return len(laid), -sum(path.end - path.start for _, path in laid)
