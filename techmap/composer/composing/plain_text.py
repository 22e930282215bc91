"""A composed map as plain text and rows, to be compared. An edition stores its own, as it was printed."""

from collections.abc import Iterable, Iterator
from typing import Any

from stations.schema.table import fingerprint
from techmap.calc.notation import linear
from techmap.composer.composing import Entry, Map
from techmap.document.traversal import text_of
from techmap.document.tree import (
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

FORMAT = 1
Digest = dict[str, Any]


def digest(composed: Map) -> Digest:
    return {"format": FORMAT, "sections": [_section(entry) for entry in composed.entries.values()]}


def _section(entry: Entry) -> dict[str, Any]:
    blocks = [*entry.text, *entry.generated, *(block for child in entry.children for block in child.blocks)]
    items = list(_items(blocks))
    tables = [item for item in items if isinstance(item, dict)]
    for number, table in enumerate(table for table in tables if not table["key"]):
        table["key"] = f"text-{number}"
    return {
        "key": entry.key,
        "number": entry.number,
        "title": entry.title,
        "heading": entry.heading,
        "lines": [item for item in items if isinstance(item, str)],
        "tables": tables,
    }


def _items(blocks: Iterable[Block]) -> Iterator[str | dict[str, Any]]:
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
                yield _table(
                    block.caption, header, [[r.key, _cells(r)] for r in (*block.header[1:], *block.rows)]
                )
            case Chart():
                rows = [
                    [
                        bar.key,
                        [bar.name, bar.minutes, f"{bar.start_min:.2f}".replace(".", ","), bar.performer],
                    ]
                    for bar in block.bars
                ]
                header = ["Операция", "Время, мин", "Начало, мин", "Исполнитель"]
                yield _table(block.caption, header, [*rows, ["total", ["Общее время", block.total, "", ""]]])


def _cells(row: Row) -> list[str]:
    return [text_of(cell.blocks, " ") for cell in row.cells]


def _table(caption: Caption | None, header: list[str], rows: list[Any]) -> dict[str, Any]:
    return {
        "key": caption.anchor if caption else "",
        "title": caption.title if caption else "",
        "header": header,
        "rows": rows,
    }


def touched(before: Digest, after: Digest) -> list[dict[str, Any]]:
    """The sections that read differently, as they are after; and those that are gone, as they were."""

    def content(section: dict[str, Any]) -> tuple[Any, ...]:
        # A row deleted and typed in again has a new key and the same cells.
        tables = [(t["title"], t["header"], [cells for _, cells in t["rows"]]) for t in section["tables"]]
        return section["title"], section["lines"], tables

    earlier = {section["key"]: section for section in before["sections"]}
    changed = [
        section
        for section in after["sections"]
        if (was := earlier.pop(section["key"], None)) is None or content(was) != content(section)
    ]
    return [*changed, *earlier.values()]
