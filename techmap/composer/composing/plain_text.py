"""A composed map as plain text and rows, to be compared. An edition stores its own, as it was printed."""

from collections.abc import Iterable, Iterator
from itertools import count

from msgspec import Struct, structs

from stations.schema.table import fingerprint
from techmap.calc.notation import linear
from techmap.composer.composing.map import Entry, Map
from techmap.document.traversal import text_of
from techmap.document.tree import (
    Bar,
    Block,
    Caption,
    Chart,
    Drawing,
    Figure,
    Formula,
    Generated,
    ItemList,
    Paragraph,
    Reference,
    Row,
    Table,
    plain_text,
)
from techmap.formats import Format


class PrintedTable(Struct, frozen=True):
    key: str
    title: str
    header: list[str]
    rows: list[tuple[str, list[str]]]  # each row's permanent key, if it has one, and its cells


class PrintedSection(Struct, frozen=True):
    key: str
    title: str
    heading: str
    number: str = ""
    lines: list[str] = []
    tables: list[PrintedTable] = []
    hidden: list[str] = []  # what the station left out, and why; never printed


class Digest(Struct, frozen=True):
    sections: list[PrintedSection]


DIGEST = Format("текст редакции", Digest)


def digest(composed: Map) -> Digest:
    return Digest([_section(entry) for entry in composed.entries.values()])


def _section(entry: Entry) -> PrintedSection:
    blocks = [*entry.text, *entry.generated, *(block for child in entry.children for block in child.blocks)]
    items, uncaptioned = list(_items(blocks)), count()
    lines = [item for item in items if isinstance(item, str)]
    tables = [
        item if item.key else structs.replace(item, key=f"text-{next(uncaptioned)}")
        for item in items
        if isinstance(item, PrintedTable)
    ]
    hidden = [
        f"Скрыто станцией: {each.title}. Причина: {each.reason}" for each in entry.hideable if each.reason
    ]
    return PrintedSection(entry.key, entry.title, entry.heading, entry.number, lines, tables, hidden)


def _items(blocks: Iterable[Block]) -> Iterator[str | PrintedTable]:
    """Numbers of tables and figures are left out: a table added earlier in the part changes nothing here."""
    for block in blocks:
        match block:
            case Generated():
                yield from _items(block.blocks)
            case ItemList():
                yield from _items(inner for item in block.items for inner in item)
            case Paragraph():
                yield "".join("…" if isinstance(i, Reference) else plain_text([i]) for i in block.content)
            case Formula():
                yield linear(block.math)
            case Figure(image, caption):
                mark = fingerprint(image.svg if isinstance(image, Drawing) else image.src)[:6]
                yield f"Рисунок{f' «{caption.title}»' if caption else ''} (изображение {mark})"
            case Table():
                header = _cells(block.header[0]) if block.header else []
                rows = [(row.key, _cells(row)) for row in (*block.header[1:], *block.rows)]
                yield _table(block.caption, header, rows)
            case Chart():
                header = ["Операция", "Время, мин", "Начало, мин", "Исполнитель"]
                total = ("total", ["Общее время", block.total, "", ""])
                yield _table(block.caption, header, [*map(_bar_row, block.bars), total])


def _cells(row: Row) -> list[str]:
    return [text_of(cell.blocks, " ") for cell in row.cells]


def _bar_row(bar: Bar) -> tuple[str, list[str]]:
    return bar.key, [bar.name, bar.minutes, f"{bar.start_min:.2f}".replace(".", ","), bar.performer]


def _table(caption: Caption | None, header: list[str], rows: list[tuple[str, list[str]]]) -> PrintedTable:
    return PrintedTable(caption.anchor if caption else "", caption.title if caption else "", header, rows)


def touched(before: Digest, after: Digest) -> list[PrintedSection]:
    """The sections that read differently, as they are after; and those that are gone, as they were."""

    def content(section: PrintedSection) -> object:
        # Rows' keys are left out: a row deleted and typed in again has a new key and the same cells.
        tables = [(table.title, table.header, [cells for _, cells in table.rows]) for table in section.tables]
        return section.title, section.lines, tables

    earlier = {section.key: section for section in before.sections}
    changed = [
        section
        for section in after.sections
        if (was := earlier.pop(section.key, None)) is None or content(was) != content(section)
    ]
    return [*changed, *earlier.values()]
