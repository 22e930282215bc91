"""Blocks as HTML. The screen and the printed page differ only in how they draw."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from html import escape

from techmap.document.html.inlines import attribute, inlines_html, text_html
from techmap.document.layout.columns import SMALL_PT, Columns
from techmap.document.layout.flow import introduces
from techmap.document.layout.gantt import HEADINGS, SCALE_COLUMN, SCALE_HEADING, Gantt, Line, build_gantt
from techmap.document.layout.grid import Grid, GridRow, Slot, build_grid
from techmap.document.layout.heights import fits_one_page, paged_rows
from techmap.document.layout.paper import Room
from techmap.document.layout.typography import caption_text, heading_label
from techmap.document.tree import (
    Block,
    Caption,
    Chart,
    Figure,
    Formula,
    Generated,
    Inline,
    ItemList,
    Paragraph,
    Section,
    Table,
    TitlePage,
)


def class_attribute(*names: str | bool) -> str:
    """Names that are false are left out, so ``condition and "name"`` may be passed."""
    chosen = " ".join(name for name in names if name and isinstance(name, str))
    return f' class="{chosen}"' if chosen else ""


def heading_html(section: Section, rank: int, attributes: str = "") -> str:
    label = escape(heading_label(section))
    if label:
        label += " <br>" if section.kind == "appendix" else " "
    tag = f"h{min(rank, 6)}"
    return f'<{tag} class="{section.kind}"{attributes}>{label}{text_html(section.title)}</{tag}>'


class BlockWriter(ABC):
    on_site = False

    @abstractmethod
    def column(self, percent: float) -> str: ...

    @abstractmethod
    def image(self, figure: Figure, room: Room) -> str: ...

    @abstractmethod
    def formula(self, formula: Formula, room: Room) -> str: ...

    @abstractmethod
    def scale(self, gantt: Gantt) -> str:
        """The content of the header cell that holds the minutes."""

    @abstractmethod
    def bar_cell(self, gantt: Gantt, line: Line) -> str: ...

    def room_for(self, block: Table | Chart | Figure, room: Room) -> Room:
        return room

    def framed(self, table: str, caption: Caption | None, room: Room) -> str:
        return table

    def inlines(self, content: tuple[Inline, ...]) -> str:
        return inlines_html(content, on_site=self.on_site)

    def title_page(self, page: TitlePage) -> str:
        def lines(name: str, rows: Iterable[tuple[Inline, ...]]) -> str:
            return (
                f'<div class="{name}">{"".join(f"<p>{self.inlines(r) or chr(160)}</p>" for r in rows)}</div>'
            )

        subtitle = "".join(f'<p class="subtitle">{text_html(line)}</p>' for line in page.subtitle)
        notice = f'<p class="notice">{text_html(page.notice)}</p>' if page.notice else ""
        return (
            f'<div class="title-page">{lines("organisation", page.organisation)}'
            f'{lines("approval", page.approval)}<p class="title">{text_html(page.title)}</p>'
            f'{subtitle}{notice}<p class="year">{text_html(page.year)}</p></div>'
        )

    def blocks(self, blocks: Iterable[Block], room: Room) -> str:
        return "".join(self.block(block, room) for block in blocks)

    def block(self, block: Block, room: Room) -> str:
        match block:
            case Paragraph(content, style):
                names = class_attribute(style != "body" and style, introduces(block) and "keep")
                return f"<p{names}>{self.inlines(content) or '<br>'}</p>"
            case ItemList(items, ordered):
                tag = "ol" if ordered else "ul"
                return f"<{tag}>{''.join(f'<li>{self._bare(item, room)}</li>' for item in items)}</{tag}>"
            case Generated(blocks):
                return self.blocks(blocks, room)
            case Formula():
                return self.formula(block, room)
            case Table():
                return self._table(block, self.room_for(block, room))
            case Chart():
                return self._chart(block, self.room_for(block, room))
            case Figure():
                return self._figure(block, self.room_for(block, room))

    def _bare(self, blocks: Sequence[Block], room: Room) -> str:
        """An item's or cell's first paragraph needs no element of its own, and boxes cost the PDF time."""
        if blocks and isinstance(first := blocks[0], Paragraph) and first.style == "body":
            return self.inlines(first.content) + self.blocks(blocks[1:], room)
        return self.blocks(blocks, room)

    def _figure(self, figure: Figure, room: Room) -> str:
        if not figure.caption:
            return f"<figure>{self.image(figure, room)}</figure>"
        return (
            f'<figure id="{attribute(figure.caption.anchor)}">{self.image(figure, room)}'
            f"<figcaption>{escape(caption_text('Рисунок', figure.caption))}</figcaption></figure>"
        )

    def _opening(self, caption: Caption | None, columns: Columns, kind: str | bool) -> str:
        names = class_attribute(kind, columns.font_pt == SMALL_PT and "small", columns.tight and "tight")
        total = sum(columns.widths_mm)
        cols = "".join(self.column(100 * width / total) for width in columns.widths_mm)
        return f"<table{names}>{self.table_caption(caption)}<colgroup>{cols}</colgroup>"

    def table_caption(self, caption: Caption | None) -> str:
        if not caption:
            return ""
        return (
            f'<caption id="{attribute(caption.anchor)}">{escape(caption_text("Таблица", caption))}</caption>'
        )

    def _table(self, table: Table, room: Room) -> str:
        grid = build_grid(table, room)
        header = "".join(self._row(grid, row, room, header=True) for row in grid.header)
        rows = "".join(self._row(grid, row, room, header=False) for row in paged_rows(grid, room))
        html = self._opening(table.caption, grid.columns, table.blank and "blank")
        html += f"<thead>{header}</thead>" if header else ""
        return self.framed(f"{html}<tbody>{rows}</tbody></table>", table.caption, room)

    def _row(self, grid: Grid, row: GridRow, room: Room, *, header: bool) -> str:
        cells = "".join(self._cell(slot, grid.room(slot, room), header) for slot in row.slots)
        names = class_attribute(row.tied and "keep", row.long and "long")
        return f"<tr{names}>{cells}</tr>"

    def _cell(self, slot: Slot, room: Room, header: bool) -> str:
        spans = f' colspan="{slot.colspan}"' if slot.colspan > 1 else ""
        spans += f' rowspan="{slot.rowspan}"' if slot.rowspan > 1 else ""
        content = self._bare(slot.blocks, room)
        if header:
            return f'<th scope="col"{spans}>{content}</th>'
        return f"<td{class_attribute(slot.align != 'left' and slot.align)}{spans}>{content}</td>"

    def _chart(self, chart: Chart, room: Room) -> str:
        gantt = build_gantt(chart, room)
        headings = [f'<th scope="col" rowspan="2">{heading}</th>' for heading in HEADINGS]
        headings.insert(SCALE_COLUMN, f'<th scope="col">{SCALE_HEADING}</th>')
        rows = "".join(self._chart_row(gantt, line) for line in (*gantt.lines, gantt.total))
        kind = "chart whole" if fits_one_page(chart, room) else "chart"
        table = (
            f"{self._opening(chart.caption, gantt.columns, kind)}<thead><tr>{''.join(headings)}</tr>"
            f'<tr><td class="scale">{self.scale(gantt)}</td></tr></thead><tbody>{rows}</tbody></table>'
        )
        legend = f'<p class="legend">{gantt.legend}</p>' if gantt.legend else ""
        return self.framed(table, chart.caption, room) + legend

    def _chart_row(self, gantt: Gantt, line: Line) -> str:
        number, name, minutes, performer = map(escape, line.texts)
        return (
            f'<tr{class_attribute(line is gantt.total and "total")}><td class="center">{number}</td>'
            f'<td>{name}</td><td class="center">{minutes}</td>{self.bar_cell(gantt, line)}'
            f"<td>{performer}</td></tr>"
        )
