"""Finds room for labels: never over another label, and clear of the trains' lines where it can be."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import ceil, cos, degrees, dist, floor, sin

from techmap.document.drawings import svg
from techmap.document.drawings.canvas import Point, width_of
from techmap.timetable.drawing.frame import Frame

CAP_HEIGHT = 0.68  # of a digit, in font sizes

_CELL_MM = 0.4

_Cell = tuple[int, int]


@dataclass(frozen=True)
class Label:
    """``x`` and ``y`` are its middle; ``angle`` is clockwise, in radians."""

    words: str
    size: float
    x: float
    y: float
    angle: float = 0

    def cells(self) -> set[_Cell]:
        half_width, half_height = width_of(self.words, size=self.size) / 2, self.size * CAP_HEIGHT / 2
        if not self.angle:
            left, top = _cell(self.x - half_width, self.y - half_height)
            right, bottom = _cell(self.x + half_width, self.y + half_height)
            return {(x, y) for x in range(left, right + 1) for y in range(top, bottom + 1)}
        dx, dy = cos(self.angle), sin(self.angle)
        return {
            _cell(self.x + along * dx - across * dy, self.y + along * dy + across * dx)
            for along in _steps(-half_width, half_width)
            for across in _steps(-half_height, half_height)
        }

    def element(self) -> str:
        turn = f"rotate({degrees(self.angle):.1f} {self.x:.2f} {self.y:.2f})" if self.angle else None
        baseline = self.y + self.size * CAP_HEIGHT / 2
        return svg.text(self.x, baseline, self.words, font_size=self.size, transform=turn)


class Space:
    """The sheet as a mesh of small cells, each free, under a line or under a label."""

    def __init__(self, frame: Frame) -> None:
        self._frame = frame
        self._lines: set[_Cell] = set()
        self._labels: set[_Cell] = set()

    def add_line(self, points: Sequence[Point]) -> None:
        for (x1, y1), (x2, y2) in pairwise(points):
            count = ceil(dist((x1, y1), (x2, y2)) / _CELL_MM) or 1
            self._lines.update(
                _cell(x1 + (x2 - x1) * step / count, y1 + (y2 - y1) * step / count)
                for step in range(count + 1)
            )

    def write(self, choices: Iterable[Label]) -> str:
        label = self.place(choices)
        return label.element() if label else ""

    def place(self, choices: Iterable[Label]) -> Label | None:
        """The first choice that no line crosses, or else the least crossed, unless there is no room."""
        best: tuple[int, Label, set[_Cell]] | None = None
        for label in choices:
            if not self._frame.left - 1.5 <= label.x <= self._frame.right + 1.5:
                continue
            cells = label.cells()
            if self._labels.isdisjoint(cells):
                crossed = len(cells & self._lines)
                if best is None or crossed < best[0]:
                    best = crossed, label, cells
                if not crossed:
                    break
        if best is None:
            return None
        self._labels |= best[2]
        return best[1]


def spread(wanted: Sequence[float], gap: float) -> list[float]:
    """Ascending positions moved as little as will keep them a gap apart."""
    runs: list[list[float]] = []  # of labels that touch, each less the gaps before it
    for index, position in enumerate(wanted):
        runs.append([position - index * gap])
        while runs[1:] and _mean(runs[-2]) > _mean(runs[-1]):
            runs[-2:] = [runs[-2] + runs[-1]]
    means = (_mean(run) for run in runs for _ in run)
    return [mean + index * gap for index, mean in enumerate(means)]


def _mean(values: Sequence[float]) -> float:
    return sum(values) / len(values)


def _cell(x: float, y: float) -> _Cell:
    return floor(x / _CELL_MM), floor(y / _CELL_MM)


def _steps(start: float, end: float) -> Iterator[float]:
    count = ceil((end - start) / _CELL_MM * 1.5) or 1
    return (start + (end - start) * step / count for step in range(count + 1))
