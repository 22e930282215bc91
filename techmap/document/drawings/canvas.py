"""A sheet of SVG measured in millimetres. Styles are attributes, as page CSS does not reach inside."""

import re
from html import escape
from typing import Literal

from techmap.document.layout.metrics import text_mm
from techmap.document.layout.paper import MM_PER_PT
from techmap.document.layout.typography import clean, typeset
from techmap.document.tree import Drawing

Point = tuple[float, float]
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


class Canvas:
    def __init__(self) -> None:
        self._shapes: list[str] = []

    def line(self, *points: Point, width: float = 0.3, dashed: bool = False) -> None:
        path = " ".join(f"{x:.2f},{y:.2f}" for x, y in points)
        dashes = ' stroke-dasharray="1.2 0.9"' if dashed else ""
        self._shapes.append(
            f'<polyline points="{path}" fill="none" stroke="#000" stroke-width="{width}"{dashes}/>'
        )

    def arrow(self, start: Point, end: Point, width: float = 0.3) -> None:
        back = complex(start[0] - end[0], start[1] - end[1])
        neck, *barbs = (complex(*end) + back / abs(back) * complex(2.2, side) for side in (0, 0.6, -0.6))
        self.line(start, (neck.real, neck.imag), width=width)
        head = " ".join(f"{corner.real:.2f},{corner.imag:.2f}" for corner in (complex(*end), *barbs))
        self._shapes.append(f'<polygon points="{head}" fill="#000"/>')

    def box(self, x: float, y: float, width: float, height: float, fill: str = "#fff") -> None:
        self._shapes.append(
            f'<rect x="{x:.2f}" y="{y:.2f}" width="{width:.2f}" height="{height:.2f}" '
            f'fill="{fill}" stroke="#000" stroke-width="0.25"/>'
        )

    def text(self, x: float, y: float, *lines: str, size: float = TEXT_MM, anchor: Anchor = "middle") -> None:
        for number, line in enumerate(lines):
            self._shapes.append(
                f'<text x="{x:.2f}" y="{y + number * size * LEADING:.2f}" font-size="{size:.2f}" '
                f'font-family="Liberation Serif, Times New Roman, serif" text-anchor="{anchor}">'
                f"{escape(clean(line))}</text>"
            )

    def label(
        self, x: float, y: float, *lines: str, size: float = TEXT_MM, anchor: Anchor = "middle"
    ) -> None:
        """Text whose middle, not its first baseline, is at ``y``."""
        self.text(x, y - height_of(*lines, size=size) / 2 + size * 0.88, *lines, size=size, anchor=anchor)

    def drawing(self, width: float, height: float) -> Drawing:
        svg = (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:.1f}mm" height="{height:.1f}mm" '
            f'viewBox="0 0 {width:.1f} {height:.1f}">{"".join(self._shapes)}</svg>'
        )
        return Drawing(svg, width, height)
