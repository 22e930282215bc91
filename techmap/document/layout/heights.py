"""Estimated heights of blocks."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace

from techmap.document.layout.formulas import formula_lines, formula_pt, storeys
from techmap.document.layout.gantt import SCALE_COLUMN, build_gantt
from techmap.document.layout.grid import BLANK_ROW_MM, Grid, GridRow, build_grid
from techmap.document.layout.metrics import count_lines
from techmap.document.layout.paper import CELL_PADDING_MM, INDENT_MM, NOTE_PT, Room, line_mm
from techmap.document.layout.pictures import FIGURE_SPACING_MM, figure_caption_mm, figure_size_mm
from techmap.document.layout.typography import caption_text
from techmap.document.tree import (
    Block,
    Caption,
    Chart,
    Figure,
    Formula,
    Generated,
    ItemList,
    Paragraph,
    Table,
    plain_text,
)

_ROW_PADDING_MM = 1.2
_TABLE_SPACING_MM = 6
_FORMULA_SPACING_MM = 2.8
_SHORT_TABLE = 0.3  # of the page's height


def blocks_mm(blocks: Iterable[Block], room: Room) -> float:
    return sum(height for block in blocks for height in slices_mm(block, room))


def slices_mm(block: Block, room: Room) -> Iterator[float]:
    """The heights of the block's pieces between which a page may end."""
    match block:
        case Paragraph():
            font_pt = min(room.font_pt, NOTE_PT) if block.style == "note" else room.font_pt
            indent_mm = 0 if room.in_cell else INDENT_MM
            lines = count_lines(plain_text(block.content), font_pt, room.width_mm, indent_mm)
            yield from [line_mm(font_pt)] * lines
        case ItemList():
            for inner in (inner for item in block.items for inner in item):
                yield from slices_mm(inner, room)
        case Generated():
            for inner in block.blocks:
                yield from slices_mm(inner, room)
        case Formula():
            for line in formula_lines(block.math, formula_pt(room), room.width_mm):
                yield storeys(line) * line_mm(formula_pt(room)) + _FORMULA_SPACING_MM
        case Figure():
            yield figure_size_mm(block, room)[1] + figure_caption_mm(block, room) + FIGURE_SPACING_MM
        case Table():
            yield from _table_slices_mm(block, room)
        case Chart():
            yield from _chart_slices_mm(block, room)


def row_mm(grid: Grid, row: GridRow, room: Room) -> float:
    heights = (blocks_mm(slot.blocks, grid.room(slot, room)) / slot.rowspan for slot in row.slots)
    return max([line_mm(grid.columns.font_pt), *heights]) + _ROW_PADDING_MM


def paged_rows(grid: Grid, room: Room) -> Iterator[GridRow]:
    """The body's rows, marked with where a page may end.

    A short table stays whole, and a longer one leaves no row alone on a page. Only a long row may itself
    be split: kept whole, Word would cut off what does not fit.
    """
    heights = [row_mm(grid, row, room) for row in grid.rows]
    short_mm, last = room.height_mm * _SHORT_TABLE, len(heights) - 1
    is_short = sum(heights) < short_mm
    for index, row in enumerate(grid.rows):
        at_an_end = index in (0, last - 1) and sum(heights[index : index + 2]) < short_mm
        tied = row.tied or (index < last and (is_short or at_an_end))
        yield replace(row, tied=tied, long=heights[index] > room.height_mm / 2)


def fits_one_page(chart: Chart, room: Room) -> bool:
    """Such a chart is never split. The allowance is for the error of the estimate."""
    return blocks_mm([chart], room) < room.height_mm * 0.9


def _caption_mm(caption: Caption | None, room: Room) -> float:
    lines = count_lines(caption_text("Таблица", caption), room.font_pt, room.width_mm) if caption else 0
    return lines * line_mm(room.font_pt) + _TABLE_SPACING_MM


def _table_slices_mm(table: Table, room: Room) -> Iterator[float]:
    grid = build_grid(table, room)
    head_mm = _caption_mm(table.caption, room) + sum(row_mm(grid, row, room) for row in grid.header)
    for row in paged_rows(grid, room):
        head_mm += max(row_mm(grid, row, room), BLANK_ROW_MM if table.blank else 0)
        if not row.tied:
            yield head_mm
            head_mm = 0


def _chart_slices_mm(chart: Chart, room: Room) -> Iterator[float]:
    gantt = build_gantt(chart, room)
    font_pt = gantt.columns.font_pt
    widths = [width for index, width in enumerate(gantt.columns.widths_mm) if index != SCALE_COLUMN]
    head_mm = _caption_mm(chart.caption, room) + 2 * (line_mm(font_pt) + _ROW_PADDING_MM)
    for line in (*gantt.lines, gantt.total):
        lines = max(
            count_lines(text, font_pt, width - 2 * CELL_PADDING_MM)
            for text, width in zip(line.texts, widths, strict=True)
        )
        yield head_mm + lines * line_mm(font_pt) + _ROW_PADDING_MM
        head_mm = 0
    if gantt.legend:
        yield count_lines(gantt.legend, NOTE_PT, room.width_mm) * line_mm(NOTE_PT)
