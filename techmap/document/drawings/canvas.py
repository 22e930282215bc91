"""A sheet for black-and-white schemes, measured in millimetres."""

import re
from typing import Literal

from techmap.document.drawings import svg
from techmap.document.drawings.svg import Point
from techmap.document.layout.metrics import text_mm
from techmap.document.layout.paper import MM_PER_PT
from techmap.document.layout.typography import typeset
from techmap.document.tree import Drawing

Anchor = Literal["start", "middle", "end"]

TEXT_MM = 3.5
LEADING = 1.15

_PIECE = re.compile(r" ?(?:[^ -]+-?|-)")  # a line may break before a space or after a hyphen


def width_of(*lines: str, size: float = TEXT_MM) -> float:
    return max((text_mm(line, size / MM_PER_PT) for line in lines), default=0)


def height_of(*lines: str, size: float = TEXT_MM) -> float:
    return len(lines) * size * LEADING


def wrapped(text: str, width_mm: float, size: float = TEXT_MM) -> list[str]:
    """The whole text in lines that fit. Only a word wider than a line is broken."""
    lines = [""]
    for piece in _PIECE.findall(typeset(text).strip()):
        for part in [piece] if width_of(piece.strip(), size=size) <= width_mm else piece:
            if lines[-1] and width_of(lines[-1] + part, size=size) > width_mm:
                lines.append("")
            lines[-1] = (lines[-1] + part).lstrip()
    return lines


def _mm(length: float) -> str:
    return f"{length:.2f}"


def _points(*points: Point) -> str:
    return " ".join(f"{_mm(x)},{_mm(y)}" for x, y in points)


class Canvas:
    def __init__(self) -> None:
        self._shapes: list[str] = []

    def line(self, *points: Point, width: float = 0.3, dashed: bool = False) -> None:
        dashes = "1.2 0.9" if dashed else None
        self._add(
            "polyline",
            points=_points(*points),
            fill="none",
            stroke="#000",
            stroke_width=str(width),
            stroke_dasharray=dashes,
        )

    def arrow(self, start: Point, end: Point, width: float = 0.3) -> None:
        back = complex(start[0] - end[0], start[1] - end[1])
        neck, *barbs = (complex(*end) + back / abs(back) * complex(2.2, side) for side in (0, 0.6, -0.6))
        self.line(start, (neck.real, neck.imag), width=width)
        self._add("polygon", points=_points(end, *((barb.real, barb.imag) for barb in barbs)), fill="#000")

    def box(self, x: float, y: float, width: float, height: float, fill: str = "#fff") -> None:
        place = {"x": _mm(x), "y": _mm(y), "width": _mm(width), "height": _mm(height)}
        self._add("rect", **place, fill=fill, stroke="#000", stroke_width=0.25)

    def text(self, x: float, y: float, *lines: str, size: float = TEXT_MM, anchor: Anchor = "middle") -> None:
        style = {"font_size": _mm(size), "font_family": svg.FONT, "text_anchor": anchor}
        for number, line in enumerate(lines):
            self._shapes.append(svg.text(_mm(x), _mm(y + number * size * LEADING), line, **style))

    def label(
        self, x: float, y: float, *lines: str, size: float = TEXT_MM, anchor: Anchor = "middle"
    ) -> None:
        """Text whose middle, not its first baseline, is at ``y``."""
        self.text(x, y - height_of(*lines, size=size) / 2 + size * 0.88, *lines, size=size, anchor=anchor)

    def drawing(self, width: float, height: float) -> Drawing:
        size = {"width": f"{width:.1f}mm", "height": f"{height:.1f}mm"}
        box = f"0 0 {width:.1f} {height:.1f}"
        root = svg.element("svg", "".join(self._shapes), xmlns=svg.NAMESPACE, **size, viewBox=box)
        return Drawing(root, width, height)

    def _add(self, tag: str, **attributes: object) -> None:
        self._shapes.append(svg.element(tag, **attributes))
