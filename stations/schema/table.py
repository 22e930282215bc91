"""A table's declaration, and its rows as plain data."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from stations.errors import CellError
from stations.schema.columns import Column
from stations.text import uncapitalised

__all__ = ["Row"]

#: A row's ``id`` and its plain cells, by column name. The table's columns say what each cell holds.
Row = dict[str, Any]
Check = Callable[[list[Row]], Iterable[CellError]]


def fingerprint(value: Any) -> str:
    """A version made from content, so that it holds across processes and for shared records."""
    return hashlib.sha256(json.dumps(value, sort_keys=True, ensure_ascii=False).encode()).hexdigest()[:32]


def numbered(rows: Iterable[Row]) -> list[Row]:
    return [{**row, "id": number} for number, row in enumerate(rows, 1)]


def completed(rows: Iterable[Row], columns: Iterable[Column]) -> list[Row]:
    """Stored rows with every one of today's columns, however old they are."""
    fillers = {column.name: column.blank if column.default is None else column.default for column in columns}
    return [row if fillers.keys() <= row.keys() else fillers | row for row in rows]


@dataclass(frozen=True, eq=False)
class TableSchema:
    key: str
    title: str
    columns: tuple[Column, ...]
    hint: str = ""
    of_row: str = "(«{}»)"  # follows a column's label in a sentence: «Полезная длина пути 3»
    single: bool = False  # one record, shown as a form
    fixed_rows: bool = False  # rows are neither added nor removed here
    removal_warning: str = ""  # asked before a row goes, where undo cannot bring everything back
    may_be_absent: bool = False  # a station may declare that it has none of these
    unique: bool = False  # the first column does not repeat
    optional: tuple[str, ...] = ()  # columns that are no gap when empty, and are not printed if all empty
    suggestions: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # column: "table.column", …
    checks: tuple[Check, ...] = ()
    may_be_empty: bool = False  # no rows is no gap: the map then says nothing of the subject
    unique_with: tuple[str, ...] = ()  # with ``unique``: the first column may repeat if these differ

    def column(self, name: str) -> Column:
        return next(column for column in self.columns if column.name == name)

    def row_name(self, row: Row) -> str:
        """«3», or «грузовые, перегон к станции Белоозерск» where the first column does not tell."""
        first, qualifiers = self.columns[0], map(self.column, self.unique_with)
        more = (f"{uncapitalised(c.label)} {c.show(row[c.name])}" for c in qualifiers if row.get(c.name))
        return ", ".join((first.show(row.get(first.name)), *more))

    def is_optional(self, column: Column) -> bool:
        return column.supplementary or column.name in self.optional

    def is_needed(self, column: Column) -> bool:
        """Whether an empty cell of this column is a gap in the map, not a dash, where the column applies."""
        return (self.single or column.kind != "text") and not self.is_optional(column)

    def missing(self, rows: list[Row]) -> bool:
        """By this table alone. ``StationFacts.lacks`` also knows what applies and what is implied."""
        needed = [column.name for column in self.columns if self.is_needed(column)]
        return not (rows or self.may_be_empty) or any(row[n] in (None, "") for row in rows for n in needed)
