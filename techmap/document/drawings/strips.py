"""What lies beside the tracks of a station's scheme: boxes on the left, sidings on the right."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import accumulate

from techmap.document.drawings.canvas import Canvas, height_of, width_of, wrapped

SMALL = 3.0
PLATFORM_FILL = "#ddd"
FREIGHT_FILL = "#fff"

_LEFT_X, _RIGHT_X = 80, 178  # clear of both ladders and their switches' numbers
_OUTER_RIGHT_X = 210
_TURNOUT_X = 143  # past the longest label of a track
_SIDING_X = 149
_BOXES_IN_ROW = 2
_MIN_HEIGHT_MM = 2.6
_PADDING_MM = 0.8


@dataclass
class Strip:
    """The space between two tracks, or beyond the ``outer`` one."""

    outer: bool
    boxes: list[tuple[str, str]] = field(default_factory=list)  # label and fill
    sidings: list[str] = field(default_factory=list)
    parent_row: int = 0  # the track that the sidings leave

    @property
    def height(self) -> float:
        boxes = sum(_box_height(row) + _PADDING_MM for row in self._box_rows())
        sidings = sum(map(_siding_height, self._siding_labels()))
        return max(boxes, sidings + 2.5 if sidings else 0, _MIN_HEIGHT_MM)

    def draw(self, canvas: Canvas, top: float, track_ys: Sequence[float]) -> None:
        rows = self._box_rows()
        y = top + (self.height - sum(_box_height(row) + _PADDING_MM for row in rows) + _PADDING_MM) / 2
        for row in rows:
            x, height = float(_LEFT_X), _box_height(row)
            for lines, fill in row:
                width = max(width_of(*lines, size=SMALL) + 3, min(self._box_mm, 58))
                canvas.box(x, y, width, height, fill)
                canvas.label(x + width / 2, y + height / 2, *lines, size=SMALL)
                x += width + 2
            y += height + _PADDING_MM
        parent_y = track_ys[self.parent_row]
        labels = self._siding_labels()
        ys = list(accumulate(map(_siding_height, labels), initial=top))[1:]
        reach = max((abs(y - parent_y) for y in ys), default=1)
        for y, lines in zip(ys, labels, strict=True):
            bend = _TURNOUT_X + (_SIDING_X - _TURNOUT_X) * abs(y - parent_y) / reach
            end = _SIDING_X + max(width_of(*lines, size=SMALL) + 4, 25)
            canvas.line((_TURNOUT_X, parent_y), (bend, y), (end, y), width=0.25)
            buffer_stop(canvas, end, y)
            middle = y - 0.8 - height_of(*lines, size=SMALL) / 2
            canvas.label(_SIDING_X + 2, middle, *lines, size=SMALL, anchor="start")

    @property
    def _in_row(self) -> int:
        return 1 if self.sidings or len(self.boxes) < 2 else _BOXES_IN_ROW

    @property
    def _box_mm(self) -> float:
        right = _TURNOUT_X - 2 if self.sidings else _RIGHT_X
        return (right - _LEFT_X + 2) / self._in_row - 2

    def _box_rows(self) -> list[list[tuple[list[str], str]]]:
        boxes = [(wrapped(label, self._box_mm - 3, SMALL), fill) for label, fill in self.boxes]
        return [boxes[start : start + self._in_row] for start in range(0, len(boxes), self._in_row)]

    def _siding_labels(self) -> list[list[str]]:
        right = _OUTER_RIGHT_X if self.outer else _RIGHT_X + 4
        return [wrapped(label, right - _SIDING_X - 4, SMALL) for label in self.sidings]


def buffer_stop(canvas: Canvas, x: float, y: float) -> None:
    canvas.line((x + 1.2, y - 1.5), (x, y - 1.5), (x, y + 1.5), (x + 1.2, y + 1.5), width=0.35)


def _box_height(row: Sequence[tuple[list[str], str]]) -> float:
    return max(height_of(*lines, size=SMALL) for lines, _ in row) + 1.4


def _siding_height(lines: Sequence[str]) -> float:
    return height_of(*lines, size=SMALL) + 2.5
