"""Reading facts into phrases, for the placeholders. The first fact that is missing ends the reading."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, TypeVar

from stations.schema.table import Row
from stations.text import plural, show_number
from techmap.composer.grammar import joined
from techmap.composer.snapshot import Snapshot
from techmap.document.tree import Gap

T = TypeVar("T")
Read = Callable[[Snapshot], str]

NONE = "нет"


class Missing(Exception):
    """Ends the reading of a value at the first fact that is not there."""

    def __init__(self, gap: Gap) -> None:
        self.gap = gap


@dataclass(frozen=True)
class Definition:
    description: str
    read: Read


def known(value: T | Gap) -> T:
    if isinstance(value, Gap):
        raise Missing(value)
    return value


def rows_of(snapshot: Snapshot, table: str) -> list[Row]:
    known(snapshot.has(table))
    return snapshot.rows(table)


def cells_of(snapshot: Snapshot, table: str, column: str, rows: list[Row] | None = None) -> list[Any]:
    chosen = rows_of(snapshot, table) if rows is None else rows
    return [known(snapshot.plain(table, column, row)) for row in chosen]


def where(snapshot: Snapshot, table: str, column: str, values: Iterable[object]) -> list[Row]:
    cells = cells_of(snapshot, table, column)
    return [row for row, cell in zip(snapshot.rows(table), cells, strict=True) if cell in values]


def listed(names: Iterable[str], one: str = "", many: str = "") -> str:
    """«путь 2», «пути 2, 3 и 4»."""
    distinct = list(dict.fromkeys(names))
    return f"{many if distinct[1:] else one} {joined(distinct)}".strip() if any(distinct) else NONE


def cell_text(table: str, column: str, unit: str = "") -> Read:
    return lambda snapshot: f"{known(snapshot.text(table, column))} {unit}".strip()


def row_count(table: str, *forms: str) -> Read:
    return lambda snapshot: plural(len(rows_of(snapshot, table)), *forms)


def names_in(table: str, column: str, one: str = "", many: str = "") -> Read:
    return lambda snapshot: listed(cells_of(snapshot, table, column), one, many)


def total_of(table: str, column: str, *forms: str) -> Read:
    def read(snapshot: Snapshot) -> str:
        total = known(snapshot.total(table, column)).value
        # A fraction takes the genitive singular, «4,5 вагона», unless a fourth form is given for it.
        return (
            plural(int(total), *forms[:3])
            if total.denominator == 1
            else f"{show_number(float(total))} {forms[3] if forms[3:] else forms[1]}"
        )

    return read


def section_names(snapshot: Snapshot, rows: list[Row]) -> list[str]:
    return [f"{snapshot.name} – {row['neighbour']['name']}" for row in rows]


def definitions(*entries: tuple[str, str, Read]) -> dict[str, Definition]:
    return {name: Definition(description, read) for name, description, read in entries}
