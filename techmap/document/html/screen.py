"""Blocks for a browser, without the style attributes that the site's content security policy forbids."""

from __future__ import annotations

from base64 import b64encode

from techmap.document.drawings import svg
from techmap.document.html.blocks import BlockWriter
from techmap.document.html.inlines import attribute, math_html
from techmap.document.html.scale import as_percent, grid_lines, scale_labels
from techmap.document.layout.gantt import Gantt, Line
from techmap.document.layout.paper import LANDSCAPE, Room
from techmap.document.layout.pictures import figure_description, figure_size_mm, raster
from techmap.document.tree import Caption, Chart, Drawing, Figure, Formula, Table

_PX_PER_MM = 96 / 25.4
# Landscape tables are fitted to the least width that the stylesheet gives them, so that no word breaks.
_WIDE = Room(220, LANDSCAPE.text_height_mm)


class ScreenWriter(BlockWriter):
    """``on_site`` writes links and pictures as addresses; otherwise the page is complete in itself."""

    def __init__(self, *, on_site: bool) -> None:
        self.on_site = on_site

    def room_for(self, block: Table | Chart | Figure, room: Room) -> Room:
        if not block.landscape or room.in_cell:
            return room
        return Room.on(LANDSCAPE) if isinstance(block, Figure) else _WIDE

    def framed(self, table: str, caption: Caption | None, room: Room) -> str:
        """A wide table scrolls sideways in a narrow window, and the keyboard must be able to reach it."""
        if room != _WIDE:
            return table
        label = attribute(caption.title if caption and caption.title else "Таблица")
        return f'<div class="wide" role="group" aria-label="{label}" tabindex="0">{table}</div>'

    def column(self, percent: float) -> str:
        return f'<col width="{percent:.2f}%">'

    def formula(self, formula: Formula, room: Room) -> str:
        return f'<p class="formula">{math_html(formula.math)}</p>'

    def image(self, figure: Figure, room: Room) -> str:
        width, height = (max(1, round(side * _PX_PER_MM)) for side in figure_size_mm(figure, room))
        description = figure_description(figure)
        image = figure.image
        if isinstance(image, Drawing):
            # Inline, because the site's policy may forbid data: addresses. The outer element sets the size.
            inner = image.svg[image.svg.find("<svg") :]
            box = f"0 0 {image.width_mm * _PX_PER_MM:.2f} {image.height_mm * _PX_PER_MM:.2f}"
            size = {"width": width, "height": height, "viewBox": box}
            return svg.element("svg", inner, class_="drawing", role="img", aria_label=description, **size)
        if self.on_site and image.src:
            source = attribute(image.src)
        else:
            embedded = raster(image)
            source = f"data:image/{embedded.format};base64,{b64encode(embedded.data).decode()}"
        return f'<img src="{source}" alt="{attribute(description)}" width="{width}" height="{height}">'

    def scale(self, gantt: Gantt) -> str:
        label = f"Шкала от {gantt.labels[0]} до {gantt.labels[-1]} мин"
        return svg.element("svg", scale_labels(gantt), role="img", aria_label=label, width="100%", height=18)

    def bar_cell(self, gantt: Gantt, line: Line) -> str:
        bar = svg.element(
            "rect",
            x=as_percent(100 * line.start),
            y="50%",
            transform="translate(0 -5)",
            width=as_percent(100 * max(line.end - line.start, 0)),
            height=10,
            fill=f"#{line.colour}",
        )
        size = {"width": "100%", "height": "100%"}
        drawn = svg.element("svg", grid_lines(gantt), bar, role="img", aria_label=line.description, **size)
        return f'<td class="bars">{drawn}</td>'
