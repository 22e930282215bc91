"""A chart's scale and grid as SVG elements, placed in percent of the cell's width."""

from __future__ import annotations

from techmap.document.layout.gantt import GRID_COLOUR, Gantt


def grid_lines(gantt: Gantt) -> str:
    lines = []
    for index in range(1, gantt.divisions):
        x = f"{100 * index / gantt.divisions:.2f}%"
        colour = "000000" if index == gantt.zero else GRID_COLOUR
        lines.append(f'<line x1="{x}" x2="{x}" y1="0" y2="100%" stroke="#{colour}" stroke-width="0.7"/>')
    return "".join(lines)


def scale_labels(gantt: Gantt) -> str:
    """Each label is centred on its grid line, but for the two at the ends, which stay inside the cell."""
    labels = []
    for index, label in enumerate(gantt.labels):
        percent = min(max(100 * index / gantt.divisions, 0.6), 99.4)
        anchor = {0: "start", gantt.divisions: "end"}.get(index, "middle")
        labels.append(f'<text x="{percent:.2f}%" y="13" text-anchor="{anchor}">{label}</text>')
    return "".join(labels)
