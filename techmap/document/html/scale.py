"""A chart's scale and grid as SVG elements, placed in percent of the cell's width."""

from __future__ import annotations

from functools import lru_cache

from techmap.document.drawings import svg
from techmap.document.layout.gantt import GRID_COLOUR, Gantt


def as_percent(value: float) -> str:
    return f"{value:.2f}%"


def grid_lines(gantt: Gantt) -> str:
    return _grid_lines(gantt.divisions, gantt.zero)


@lru_cache(maxsize=128)  # every row of a chart repeats them
def _grid_lines(divisions: int, zero: int) -> str:
    lines = []
    for index in range(1, divisions):
        x, colour = as_percent(100 * index / divisions), "000000" if index == zero else GRID_COLOUR
        lines.append(svg.element("line", x1=x, x2=x, y1=0, y2="100%", stroke=f"#{colour}", stroke_width=0.7))
    return "".join(lines)


def scale_labels(gantt: Gantt) -> str:
    """Each label is centred on its grid line, but for the two at the ends, which stay inside the cell."""
    labels = []
    for index, label in enumerate(gantt.labels):
        x = as_percent(min(max(100 * index / gantt.divisions, 0.6), 99.4))
        anchor = {0: "start", gantt.divisions: "end"}.get(index, "middle")
        labels.append(svg.text(x, 13, label, text_anchor=anchor))
    return "".join(labels)
