"""A sheet of SVG measured in millimetres. Styles are attributes, as page CSS does not reach inside."""

import textwrap
from html import escape
from typing import Literal

from techmap.document.layout.typography import clean
from techmap.document.tree import Drawing

Point = tuple[float, float]
Anchor = Literal["start", "middle", "end"]

TEXT_MM = 3.5
LETTER_WIDTH = 0.52  # of the text's size, on average in Liberation Serif


def wrapped(text: str, width_mm: float, size: float = TEXT_MM, lines: int = 4) -> list[str]:
    letters = max(int(width_mm / (size * LETTER_WIDTH)), 3)
    return textwrap.wrap(text, letters, max_lines=lines, placeholder="…") or [""]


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
        self.line(start, end, width=width)
        back = complex(start[0] - end[0], start[1] - end[1])
        barbs = [complex(*end) + back / abs(back) * complex(2, side) for side in (0.7, -0.7)]
        self.line((barbs[0].real, barbs[0].imag), end, (barbs[1].real, barbs[1].imag), width=width)

    def box(self, x: float, y: float, width: float, height: float, fill: str = "#fff") -> None:
        self._shapes.append(
            f'<rect x="{x:.2f}" y="{y:.2f}" width="{width:.2f}" height="{height:.2f}" '
            f'fill="{fill}" stroke="#000" stroke-width="0.25"/>'
        )

    def text(self, x: float, y: float, *lines: str, size: float = TEXT_MM, anchor: Anchor = "middle") -> None:
        for number, line in enumerate(lines):
            self._shapes.append(
                f'<text x="{x:.2f}" y="{y + number * size * 1.15:.2f}" font-size="{size:.2f}" '
                f'font-family="Liberation Serif, Times New Roman, serif" text-anchor="{anchor}">'
                f"{escape(clean(line))}</text>"
            )

    def drawing(self, width: float, height: float) -> Drawing:
        svg = (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:.1f}mm" height="{height:.1f}mm" '
            f'viewBox="0 0 {width:.1f} {height:.1f}">{"".join(self._shapes)}</svg>'
        )
        return Drawing(svg, width, height)
