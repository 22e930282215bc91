"""Matching blocks read from Word to the draft's own, ignoring what printing and saving change in them."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import replace
from itertools import groupby

from techmap.document.layout.typography import DASH, NBSP, clean
from techmap.document.richtext import joined
from techmap.document.traversal import paragraphs
from techmap.document.tree import (
    Block,
    Cell,
    Field,
    Figure,
    Inline,
    ItemList,
    Paragraph,
    Row,
    Table,
    Text,
    plain_text,
    walk_blocks,
)

_CONTEXT = 10  # characters before a value that must be unchanged for it to be taken as the same fact


def shape(blocks: Iterable[Block]) -> tuple[Hashable, ...]:
    """What two texts must share to count as the same: words, emphasis and structure.

    Neighbouring lists count as one, because Word shows them so.
    """
    return tuple(each for block in blocks for each in _shape(block))


def _shape(block: Block) -> Iterator[Hashable]:
    match block:
        case Paragraph(content, style):
            styled = [(_style(each, style == "lead"), _squeezed(plain_text([each]))) for each in content]
            runs = groupby((pair for pair in styled if pair[1]), lambda pair: pair[0])
            if words := _spaced(plain_text(content)):
                yield words, tuple((look, sum(len(text) for _, text in run)) for look, run in runs)
        case ItemList(items, ordered):
            yield from ((ordered, shape(item)) for item in items)
        case Table(header, rows):
            filled = (tuple(map(_cell_shape, row.cells)) for row in (*header, *rows))
            yield tuple(cells for row in filled if (cells := _without_padding(row)))
        case Figure(image, caption):
            yield "figure", getattr(image, "src", ""), _spaced(caption.title) if caption else ""


def _style(inline: Inline, bold: bool) -> Text:
    return replace(inline, text="", bold=inline.bold or bold) if isinstance(inline, Text) else Text("", bold)


def _squeezed(text: str) -> str:
    return re.sub(r"[\s\xad\u200b]", "", clean(text))


def _spaced(text: str) -> str:
    return " ".join(filter(None, map(_squeezed, text.split())))


def _is_dash(cell: Cell) -> bool:
    """Printing puts a dash into every empty cell, so such a cell counts as empty."""
    only = cell.blocks[0] if len(cell.blocks) == 1 else None
    return isinstance(only, Paragraph) and plain_text(only.content) == DASH


def _cell_shape(cell: Cell) -> tuple[Hashable, int, int]:
    return () if _is_dash(cell) else shape(cell.blocks), cell.colspan, cell.rowspan


def _without_padding(cells: tuple[Hashable, ...]) -> tuple[Hashable, ...]:
    while cells and cells[-1] == ((), 1, 1):
        cells = cells[:-1]
    return cells


def contains(text: Iterable[Block], passage: Iterable[Block]) -> bool:
    whole, part = ("".join(f"<{hash(each)}>" for each in shape(blocks)) for blocks in (text, passage))
    return part in whole


class Restorer:
    """Replaces unedited blocks with the draft's stored ones, and puts live facts back into edited ones."""

    def __init__(self, text: tuple[Block, ...]) -> None:
        self._known = {shape([block]): block for block in walk_blocks(text)}
        self._facts: dict[str, tuple[int, Field]] = {}  # by lead-in and value: the lead-in's length, the fact
        for line in paragraphs(text):
            before = "\n"
            for inline in line.content:
                words = plain_text([inline]).replace(NBSP, " ")
                if isinstance(inline, Field) and words:
                    self._facts[before + words] = len(before), inline
                before = (before + words)[-_CONTEXT:]

    def blocks(self, blocks: Iterable[Block]) -> tuple[Block, ...]:
        return tuple(self._known.get(shape([block])) or self._edited(block) for block in blocks)

    def _edited(self, block: Block) -> Block:
        match block:
            case Paragraph():
                return replace(block, content=joined(self._with_facts(block.content)))
            case ItemList():
                return replace(block, items=tuple(map(self.blocks, block.items)))
            case Table():
                return Table(tuple(map(self._row, block.header)), tuple(map(self._row, block.rows)))
        return block

    def _row(self, row: Row) -> Row:
        return Row(tuple(replace(c, blocks=() if _is_dash(c) else self.blocks(c.blocks)) for c in row.cells))

    def _with_facts(self, content: tuple[Inline, ...]) -> Iterator[Inline]:
        """LibreOffice saves a live fact as plain text. We find it by its value and the words before it."""
        is_flat = not any(isinstance(inline, Field) for inline in content)
        for index, inline in enumerate(content):
            if not isinstance(inline, Text):
                yield inline
                continue
            text, done = ("" if index else "\n") + inline.text.replace(NBSP, " "), 0 if index else 1
            places = []
            for words, (lead, fact) in self._facts.items() if is_flat else ():
                start = text.find(words)
                if start >= 0 and not re.match(r"\w|[,.]\d", text[start + len(words) :][:2]):
                    places.append((start + lead, start + len(words), fact))
            for start, end, fact in sorted(places, key=lambda place: place[:2]):
                if start >= done:
                    yield from (replace(inline, text=text[done:start]), fact)
                    done = end
            yield replace(inline, text=text[done:])
