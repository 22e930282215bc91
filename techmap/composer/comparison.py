"""Two digests side by side: text by word, tables by row."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from difflib import SequenceMatcher
from itertools import zip_longest
from typing import Any, Literal

from msgspec import structs

from techmap.composer.composing.plain_text import Digest, PrintedSection, PrintedTable, touched

Mark = Literal["same", "removed", "added"]
Line = list[tuple[Mark, str]]

_ALIKE = 0.4  # below this share of common words, a paragraph was replaced, not edited
_MAX_WORDS = 3000  # matching words is quadratic at worst
_NO_SECTION = PrintedSection("", "", "")
_NO_TABLE = PrintedTable("", "", [], [])


@dataclass(frozen=True)
class TableChange:
    title: str
    header: list[Line]
    rows: list[list[Line]]


@dataclass(frozen=True)
class SectionChange:
    key: str
    heading: str
    status: Literal["changed", "removed", "added"]
    lines: list[Line]
    tables: list[TableChange]

    def without(self, mark: Mark) -> SectionChange:
        """One side of the comparison: words with this mark go, and so do lines and rows left empty."""

        def kept(lines: list[Line]) -> list[Line]:
            return [[piece for piece in line if piece[0] != mark] for line in lines]

        tables = (
            replace(table, header=kept(table.header), rows=list(filter(any, map(kept, table.rows))))
            for table in self.tables
        )
        return replace(self, lines=list(filter(None, kept(self.lines))), tables=[t for t in tables if t.rows])

    def text(self) -> str:
        rows = [*([line] for line in self.lines), *(row for table in self.tables for row in table.rows)]
        return "\n".join("; ".join("".join(words for _, words in cell) for cell in row) for row in rows)


def compare(before: Digest, after: Digest) -> list[SectionChange]:
    earlier, later = ({section.key: section for section in each.sections} for each in (before, after))
    changes = []
    for section in touched(before, after):
        old, new = earlier.get(section.key, _NO_SECTION), later.get(section.key, _NO_SECTION)
        status: Literal["changed", "removed", "added"] = (
            "added" if old is _NO_SECTION else "removed" if new is _NO_SECTION else "changed"
        )
        titles = [by_word(old.title, new.title)] if status == "changed" and old.title != new.title else []
        pairs = (*_changed_pairs(old.hidden, new.hidden, ""), *_changed_pairs(old.lines, new.lines, ""))
        lines = [_line(a, b) for a, b in pairs]
        changes.append(
            SectionChange(section.key, section.heading, status, titles + lines, list(_tables(old, new)))
        )
    return changes


def for_people(line: str) -> str:
    """A digest's line without the hash that stands for a picture."""
    return re.sub(r" \(изображение [0-9a-f]{6}\)$", "", line)


def _line(before: str, after: str) -> Line:
    was, now = for_people(before), for_people(after)
    return [("same", now), ("added", " изменен")] if was == now and before != after else by_word(was, now)


def by_word(before: str, after: str) -> Line:
    old, new = (re.findall(r"\d+(?:,\d+)?|\w+|\s+|.", text) for text in (before, after))
    matcher = SequenceMatcher(None, old, new, autojunk=False)
    if before != after and (len(old) + len(new) > 2 * _MAX_WORDS or _common_share(old, new) < _ALIKE):
        whole: Line = [("removed", before), ("added", after)]
        return [piece for piece in whole if piece[1]]
    line: Line = []
    for action, a, b, c, d in matcher.get_opcodes():
        was, now = "".join(old[a:b]), "".join(new[c:d])
        line += [("same", now)] if action == "equal" else [("removed", was), ("added", now)]
    return [piece for piece in line if piece[1]]


def _common_share(old: list[str], new: list[str]) -> float:
    was, now = ([word for word in text if word.isalnum()] for text in (old, new))
    return SequenceMatcher(None, was, now, autojunk=False).quick_ratio()


def _changed_pairs(old: Sequence[Any], new: Sequence[Any], blank: Any) -> Iterator[tuple[Any, Any]]:
    for action, a, b, c, d in SequenceMatcher(None, old, new).get_opcodes():
        if action != "equal":
            yield from zip_longest(old[a:b], new[c:d], fillvalue=blank)


def _tables(old: PrintedSection, new: PrintedSection) -> Iterator[TableChange]:
    earlier, later = ({table.key: table for table in each.tables} for each in (old, new))
    for key in later | earlier:
        was, now = earlier.get(key, _NO_TABLE), later.get(key, _NO_TABLE)
        was, now = _with_same_columns(was, now)
        rows = [_cells(a, b) for a, b in _row_pairs(was.rows, now.rows) if a != b]
        if rows or was.header != now.header or was.title != now.title:
            header = _cells(was.header or now.header, now.header or was.header)
            yield TableChange(now.title or was.title or "Таблица в тексте", header, rows)


def _with_same_columns(old: PrintedTable, new: PrintedTable) -> tuple[PrintedTable, PrintedTable]:
    """Each gets an empty column where only the other has one, so that cells meet under their own heading."""
    has_merged_cells = any(len(cells) != len(each.header) for each in (old, new) for _, cells in each.rows)
    if has_merged_cells or not (old.header and new.header):
        return old, new
    places: list[tuple[int | None, int | None]] = []
    for _, a, b, c, d in SequenceMatcher(None, old.header, new.header).get_opcodes():
        if b - a == d - c:  # the same headings, or renamed ones
            places += zip(range(a, b), range(c, d), strict=True)
        else:
            places += [*((place, None) for place in range(a, b)), *((None, place) for place in range(c, d))]

    def spread(table: PrintedTable, order: list[int | None]) -> PrintedTable:
        def padded(cells: list[str]) -> list[str]:
            return ["" if place is None else cells[place] for place in order]

        rows = [(key, padded(cells)) for key, cells in table.rows]
        return structs.replace(table, header=padded(table.header), rows=rows)

    return spread(old, [pair[0] for pair in places]), spread(new, [pair[1] for pair in places])


def _row_pairs(old: list[Any], new: list[Any]) -> Iterator[tuple[Sequence[str], Sequence[str]]]:
    """By permanent key where rows have one; a user's own table has none."""
    if not all(key for key, _ in (*old, *new)):
        yield from _changed_pairs([tuple(cells) for _, cells in old], [tuple(cells) for _, cells in new], ())
        return
    earlier, later = dict(old), dict(new)
    gone = [cells for key, cells in old if key not in later]
    for key, cells in new:
        if key not in earlier and cells in gone:
            gone.remove(cells)
        else:
            yield earlier.get(key, ()), cells
    yield from ((cells, ()) for cells in gone)


def _cells(old: Sequence[str], new: Sequence[str]) -> list[Line]:
    return [by_word(a, b) for a, b in zip_longest(old, new, fillvalue="")]
