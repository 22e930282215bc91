"""A table made ready to print: rectangular, with dashes, column numbers and widths."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from techmap.document.layout.columns import MEASURED_PT, Columns, Demand, fit_columns
from techmap.document.layout.metrics import BOLD_FACTOR, longest_word_mm, text_mm
from techmap.document.layout.paper import CELL_PADDING_MM, Room
from techmap.document.layout.typography import DASH, typeset
from techmap.document.tree import (
    Align,
    Block,
    Cell,
    Chart,
    Figure,
    Formula,
    Paragraph,
    Row,
    Table,
    Text,
    paragraph,
    plain_text,
    walk_blocks,
)

BLANK_ROW_MM = 9  # room for handwriting

_DASH = (paragraph(DASH),)
_HANDWRITING_MM = 22
_OBJECT_MM = 45  # what a picture, formula or inner table asks of its column
_MOST_COLUMNS = 63  # Word's limit, which also bounds a span


@dataclass(frozen=True, slots=True)
class Slot:
    """A cell at its place in the grid."""

    blocks: tuple[Block, ...]
    column: int
    colspan: int = 1
    rowspan: int = 1
    align: Align = "center"


@dataclass(frozen=True, slots=True)
class GridRow:
    """``covered`` are cells of rows above that reach into this one.

    A ``tied`` row stays on one page with the next; a ``long`` one may be split between pages.
    """

    slots: tuple[Slot, ...]
    covered: tuple[Slot, ...] = ()
    tied: bool = False
    long: bool = False


@dataclass(frozen=True, slots=True)
class Grid:
    header: tuple[GridRow, ...]
    rows: tuple[GridRow, ...]
    columns: Columns

    def width_mm(self, slot: Slot) -> float:
        return sum(self.columns.widths_mm[slot.column : slot.column + slot.colspan])

    def room(self, slot: Slot, outer: Room) -> Room:
        width_mm = max(self.width_mm(slot) - 2 * CELL_PADDING_MM, 1)
        return Room(width_mm, outer.height_mm * 0.6, self.columns.font_pt, in_cell=True)


def build_grid(table: Table, room: Room) -> Grid:
    header, rows = _place(table.header), _place(table.rows)
    count = max((s.column + s.colspan for row in (*header, *rows) for s in row.slots), default=1)
    header = [_completed(row, count, ()) for row in header]
    if not rows:
        rows = [GridRow(())]
    rows = [_completed(row, count, () if table.blank else _DASH) for row in rows]
    columns = fit_columns(_demands(header, rows, count, table.blank), room.width_mm, small=table.small)
    if table.numbered:
        header.append(GridRow(tuple(Slot((paragraph(str(n + 1)),), n) for n in range(count))))
    return Grid(tuple(header), tuple(rows), columns)


def _place(rows: Sequence[Row]) -> list[GridRow]:
    placed = []
    reaching: list[tuple[Slot, int]] = []  # a merged cell and the last row that it covers
    for index, row in enumerate(rows):
        covered = tuple(slot for slot, last in reaching if last >= index)
        taken = _taken(covered)
        slots, column = [], 0
        for cell in row.cells:
            while column in taken:
                column += 1
            slot = _slot(cell, column, taken, len(rows) - index)
            slots.append(slot)
            column += slot.colspan
        reaching += [(slot, index + slot.rowspan - 1) for slot in slots]
        reaching = [(slot, last) for slot, last in reaching if last > index]
        placed.append(GridRow(tuple(slots), covered, tied=bool(reaching)))
    return placed


def _slot(cell: Cell, column: int, taken: set[int], rows_left: int) -> Slot:
    """The cell with its spans cut to what is free."""
    colspan = 1
    while colspan < cell.colspan and column + colspan < _MOST_COLUMNS and column + colspan not in taken:
        colspan += 1
    return Slot(cell.blocks, column, colspan, max(1, min(cell.rowspan, rows_left)), cell.align)


def _taken(slots: Sequence[Slot]) -> set[int]:
    return {slot.column + offset for slot in slots for offset in range(slot.colspan)}


def _completed(row: GridRow, count: int, filler: tuple[Block, ...]) -> GridRow:
    taken = _taken((*row.slots, *row.covered))
    slots = [replace(s, blocks=filler, align="center") if _is_empty(s.blocks) else s for s in row.slots]
    slots += [Slot(filler, column) for column in range(count) if column not in taken]
    return GridRow(tuple(slots), row.covered, row.tied)


def _is_empty(blocks: Sequence[Block]) -> bool:
    return all(
        isinstance(block, Paragraph)
        and all(isinstance(i, Text) and not i.text.strip() for i in block.content)
        for block in blocks
    )


def _demands(header: Sequence[GridRow], rows: Sequence[GridRow], count: int, blank: bool) -> list[Demand]:
    demands = [Demand() for _ in range(count)]
    for in_header, group in ((True, header), (False, rows)):
        for slot in (slot for row in group for slot in row.slots):
            spanned = demands[slot.column : slot.column + slot.colspan]
            for word_mm, line_mm in _measures(slot.blocks):
                for demand in spanned:
                    demand.add(
                        word_mm / slot.colspan, line_mm / slot.colspan, header=in_header or slot.colspan > 1
                    )
            if blank and not in_header and not slot.blocks:
                # The heading tells how much will be written: «№» needs no room for a signature.
                column = spanned[0]
                column.add(0, max(column.header_mm, min(_HANDWRITING_MM, column.word_mm * 2.5)))
    return demands


def _measures(blocks: Sequence[Block]) -> Iterator[tuple[float, float]]:
    """The longest word and the whole width of each line of a cell."""
    for block in walk_blocks(blocks):
        if isinstance(block, Paragraph):
            bold = block.style == "lead" or any(isinstance(i, Text) and i.bold for i in block.content)
            font_pt = MEASURED_PT * (BOLD_FACTOR if bold else 1)
            for line in map(typeset, plain_text(block.content).split("\n")):
                yield longest_word_mm(line, font_pt), text_mm(line, font_pt)
        elif isinstance(block, Table | Chart | Figure | Formula):
            yield _OBJECT_MM, 2 * _OBJECT_MM
