"""Inlines and blocks as WordprocessingML."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from html import escape
from itertools import count

from techmap.document.docx.charts import chart_xml
from techmap.document.docx.drawings import Sized
from techmap.document.docx.equations import equation
from techmap.document.docx.images import picture_run
from techmap.document.docx.markup import (
    FACT_TAG_PREFIX,
    GENERATED_TAG,
    KEEP_NEXT,
    LINE_BREAK,
    numbered,
    para,
    run,
    twips,
)
from techmap.document.docx.numbering import LIST_LEVELS, LIST_STEP_MM, Numbering
from techmap.document.docx.package import Package
from techmap.document.docx.references import References
from techmap.document.docx.tables import (
    ALLOW_HYPHENS,
    MERGE_ON,
    MERGE_START,
    MIDDLE,
    cell_xml,
    row_xml,
    table_xml,
)
from techmap.document.layout.flow import introduces
from techmap.document.layout.formulas import formula_lines, formula_pt
from techmap.document.layout.gantt import build_gantt
from techmap.document.layout.grid import BLANK_ROW_MM, Grid, GridRow, Slot, build_grid
from techmap.document.layout.heights import fits_one_page, paged_rows
from techmap.document.layout.paper import Room
from techmap.document.layout.pictures import figure_description, figure_size_mm, raster
from techmap.document.layout.typography import typeset_inlines
from techmap.document.tree import (
    Block,
    Break,
    Caption,
    Chart,
    Drawing,
    Field,
    Figure,
    Formula,
    Gap,
    Generated,
    Inline,
    InlineMath,
    ItemList,
    Link,
    Paragraph,
    Reference,
    Table,
    Text,
)

TABLE_GAP = para("TableGap")

_PARAGRAPH_STYLES = {"body": "BodyText", "lead": "Lead", "note": "Note"}
_SCRIPTS = {"": "", "sub": '<w:vertAlign w:val="subscript"/>', "sup": '<w:vertAlign w:val="superscript"/>'}
_LONGEST_TAG = 64  # Word's limit


@dataclass(frozen=True, slots=True)
class Setting:
    """Where a block stands: on the page, or in a cell whose paragraphs all take ``cell_style``."""

    room: Room
    cell_style: str = ""
    align: str = "left"
    keep: bool = False
    hyphens: bool = False
    list_depth: int = 0


class BlockWriter:
    def __init__(self, package: Package, numbering: Numbering, references: References) -> None:
        self._package = package
        self._numbering = numbering
        self._references = references
        self._ids: Iterator[int] = count(1)

    def generated(self, content: str) -> str:
        """LibreOffice flattens the first paragraph of a control that has no type, and loses its fields."""
        kind = '<w:docPartObj><w:docPartGallery w:val="AutoText"/></w:docPartObj>'
        return content and self._control(GENERATED_TAG, content, kind)

    def _control(self, tag: str, content: str, kind: str = "") -> str:
        """A content control, by whose tag an import knows the content."""
        return (
            f'<w:sdt><w:sdtPr><w:tag w:val="{escape(tag)}"/><w:id w:val="{next(self._ids)}"/>{kind}'
            f"</w:sdtPr><w:sdtContent>{content}</w:sdtContent></w:sdt>"
        )

    def inlines(self, content: tuple[Inline, ...], *, bold: bool = False) -> str:
        return "".join(self._inline(inline, bold) for inline in typeset_inlines(content))

    def _inline(self, inline: Inline, bold: bool) -> str:
        match inline:
            case Text():
                properties = "<w:b/>" if inline.bold or bold else ""
                properties += "<w:i/>" if inline.italic else ""
                properties += '<w:u w:val="single"/>' if inline.underline else ""
                return run(inline.text, properties + _SCRIPTS[inline.script])
            case Break():
                return LINE_BREAK
            case Gap():
                return run(inline.text, '<w:rStyle w:val="Gap"/>')
            case Field(name, content):
                runs = "".join(self._inline(inner, bold) for inner in content)
                tag = FACT_TAG_PREFIX + name
                return self._control(tag, runs) if len(tag) <= _LONGEST_TAG else runs
            case Reference():
                return self._references.reference(inline)
            case Link(text):
                return run(text)
            case InlineMath(math):
                return equation(math)

    def blocks(self, blocks: Iterable[Block], setting: Setting) -> str:
        return "".join(self.block(block, setting) for block in blocks)

    def block(self, block: Block, setting: Setting) -> str:
        """The result always ends in a paragraph, as a cell must, and as two tables need between them."""
        match block:
            case Paragraph():
                return self._paragraph(block, setting)
            case ItemList():
                return self._list(block, setting)
            case Generated(blocks):
                return self.generated(self.blocks(blocks, setting))
            case Formula(math):
                *lines, last = formula_lines(math, formula_pt(setting.room), setting.room.width_mm)
                style = setting.cell_style or "Formula"
                return "".join(
                    para(style, f"<m:oMathPara>{equation(line)}</m:oMathPara>", keep)
                    for line, keep in (*((line, KEEP_NEXT) for line in lines), (last, ""))
                )
            case Figure():
                return self._figure(block, setting.room)
            case Table():
                return self._table_caption(block.caption) + self._table(block, setting.room) + TABLE_GAP
            case Chart():
                return self._table_caption(block.caption) + self._chart(block, setting.room) + TABLE_GAP

    def _paragraph(self, paragraph: Paragraph, setting: Setting, style: str = "", number: str = "") -> str:
        properties = KEEP_NEXT if setting.keep or (not setting.cell_style and introduces(paragraph)) else ""
        properties += number + (ALLOW_HYPHENS if setting.hyphens else "")
        if setting.list_depth and not number:
            properties += f'<w:ind w:left="{twips(LIST_STEP_MM * (setting.list_depth - 1))}"/>'
            style = "ListContinue" if paragraph.style == "body" else ""
        if setting.align != "left":
            properties += f'<w:jc w:val="{setting.align}"/>'
        style = setting.cell_style or style or _PARAGRAPH_STYLES[paragraph.style]
        bold = paragraph.style == "lead" and style != "Lead"
        return para(style, self.inlines(paragraph.content, bold=bold), properties)

    def _list(self, items: ItemList, setting: Setting) -> str:
        list_id = self._numbering.new_list(ordered=items.ordered, in_cell=setting.room.in_cell)
        number = numbered(list_id, min(setting.list_depth, LIST_LEVELS - 1))
        style = "ListNumber" if items.ordered else "ListBullet"
        inner = replace(setting, list_depth=setting.list_depth + 1)
        parts = []
        for item in items.items:
            first, rest = (
                (item[0], item[1:]) if item and isinstance(item[0], Paragraph) else (Paragraph(()), item)
            )
            parts += [self._paragraph(first, inner, style, number), self.blocks(rest, inner)]
        return "".join(parts)

    def _figure(self, figure: Figure, room: Room) -> str:
        size_mm = figure_size_mm(figure, room)
        source = figure.image
        image = Sized.of(source, size_mm) if isinstance(source, Drawing) else raster(source)
        picture = picture_run(
            self._package.add_image(image), next(self._ids), size_mm, figure_description(figure)
        )
        if not figure.caption:
            return para("Figure", picture, '<w:spacing w:after="160"/>')
        caption = self._references.caption("Рисунок", figure.caption)
        return para("Figure", picture, KEEP_NEXT) + para("FigureCaption", caption)

    def _table_caption(self, caption: Caption | None) -> str:
        return para("Caption", self._references.caption("Таблица", caption)) if caption else ""

    def _chart(self, chart: Chart, room: Room) -> str:
        gantt = build_gantt(chart, room)
        legend = para("ChartLegend", run(gantt.legend)) if gantt.legend else ""
        return chart_xml(gantt, one_page=fits_one_page(chart, room)) + legend

    def _table(self, table: Table, room: Room) -> str:
        grid = build_grid(table, room)
        widths = [twips(width) for width in grid.columns.widths_mm]
        font_pt, tight = grid.columns.font_pt, grid.columns.tight
        head = Setting(room, f"TableHead{font_pt}", hyphens=tight)
        rows = [row_xml(self._cells(grid, row, widths, head, MIDDLE), header=True) for row in grid.header]
        for row in paged_rows(grid, room):
            setting = Setting(room, f"TableText{font_pt}", keep=row.tied, hyphens=tight)
            cells = self._cells(grid, row, widths, setting, MIDDLE if table.blank else "")
            rows.append(row_xml(cells, whole=not row.long, least_mm=BLANK_ROW_MM if table.blank else 0))
        return table_xml(widths, rows)

    def _cells(
        self, grid: Grid, row: GridRow, widths: Sequence[int], setting: Setting, valign: str
    ) -> list[str]:
        def spanned(slot: Slot) -> Sequence[int]:
            return widths[slot.column : slot.column + slot.colspan]

        empty = para(setting.cell_style, "", KEEP_NEXT if setting.keep else "")
        cells = {slot.column: cell_xml(spanned(slot), empty, MERGE_ON) for slot in row.covered}
        for slot in row.slots:
            align = (
                "left" if setting.cell_style.startswith("TableHead") else slot.align
            )  # the style centres it
            inner = Setting(
                grid.room(slot, setting.room), setting.cell_style, align, setting.keep, setting.hyphens
            )
            merge = MERGE_START if slot.rowspan > 1 else ""
            cells[slot.column] = cell_xml(
                spanned(slot), self.blocks(slot.blocks, inner) or empty, merge + valign
            )
        return [cells[column] for column in sorted(cells)]
