"""The scales: where a minute and a station lie on the sheet."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from techmap.document.drawings.canvas import Point
from techmap.timetable.model import DAY_MIN


@dataclass(frozen=True)
class Frame:
    start_min: int
    end_min: int
    left: float
    mm_per_min: float
    levels: tuple[float, ...]  # each station's y

    @property
    def right(self) -> float:
        return self.x(self.end_min)

    @property
    def top(self) -> float:
        return self.levels[0]

    @property
    def bottom(self) -> float:
        return self.levels[-1]

    def x(self, minute: float) -> float:
        return self.left + (minute - self.start_min) * self.mm_per_min

    def shifts(self, start: int, end: int, cyclic: bool) -> list[int]:
        """By which whole days to move a stretch of time to see it. A daily graph repeats; others do not."""
        days = range(-((end - self.start_min) // DAY_MIN), (self.end_min - start) // DAY_MIN + 1)
        return [day * DAY_MIN for day in days if cyclic or day == 0]

    def clipped(self, points: Sequence[Point]) -> list[Point]:
        """The part within the sheet of a line that never runs leftwards."""
        return list(dict.fromkeys(self._inside(points)))

    def _inside(self, points: Sequence[Point]) -> Iterator[Point]:
        for (x1, y1), (x2, y2) in pairwise(points):
            if x2 < self.left or x1 > self.right:
                continue
            slope = (y2 - y1) / (x2 - x1) if x2 > x1 else 0
            yield (x1, y1) if x1 >= self.left else (self.left, y2 - slope * (x2 - self.left))
            yield (x2, y2) if x2 <= self.right else (self.right, y1 + slope * (self.right - x1))
