"""Cells that name a track, a platform, a front or a post follow it when it is renamed.

A name is often changed in several saves, and on its way it may be one that some cell holds by mistake. So for
a while each cell stays tied to the rows that it named before the first of those saves: it gains no row by
accident, and an undone renaming gives back the very text. Forgetting these ties loses no data.
"""

from collections import Counter
from collections.abc import Collection, Hashable
from dataclasses import dataclass, field

from django.core.cache import cache

from stations.consequences import Consequence
from stations.facts import read_facts
from stations.models import Station
from stations.schema.columns import Column, Reference
from stations.schema.references import Facts
from stations.schema.rewording import BoundText
from stations.schema.table import Row
from stations.tables.base import Table
from stations.tables.catalogue import FACT_TABLES
from stations.text import fold, quoted

TIES_KEPT_SECONDS = 3600
REASON = "Вслед за переименованием"


@dataclass
class _Ties:
    names: dict[int, str]  # of the table's rows, as the last renaming left them
    cells: dict[Hashable, tuple[str, BoundText]] = field(default_factory=dict)  # with the text that it left


class Renaming:
    """One save of a table whose rows other cells name."""

    def __init__(self, station: Station, table: Table, before: list[Row], after: list[Row]) -> None:
        self.station, self.table, self.before, self.after = station, table, before, after
        self.consequences: list[Consequence] = []
        was, self._names = ({row["id"]: table.row_name(row) for row in rows} for rows in (before, after))
        self._cache_key = f"renaming:{station.pk}:{table.key}"
        earlier = cache.get(self._cache_key)
        self._earlier = earlier if earlier and earlier.names == was else _Ties(was)
        self._ties = _Ties(self._names)
        self._facts: Facts = read_facts([station])[station.pk] | {table.key: before}

    @staticmethod
    def is_in(table: Table, before: list[Row], after: list[Row]) -> bool:
        was = {row["id"]: table.row_name(row) for row in before}
        renamed = (was[row["id"]] != table.row_name(row) for row in after if row["id"] in was)
        return is_named_elsewhere(table) and any(renamed)

    def follow(
        self, cell: Hashable, where: str, column: Column, text: str, *, spared: Collection[str] = ()
    ) -> str:
        """The text that a cell is to hold. ``cell`` is its key, and ``where`` names its table."""
        if column.refers is None or self.table.key not in column.refers.tables:
            return text
        bound = self._bound(cell, column.refers, text, spared)
        new = bound.under(self._names)
        if len(new) > column.max_length:
            self._leave(where, column, text, f"новое название не помещается в {column.max_length} знаков")
            new = text
        self._ties.cells[cell] = new, bound
        return new

    def rewrite_facts(self) -> list[tuple[Table, list[Row], list[Row]]]:
        """Store the cells that follow. Returns each table that changed, with its rows before and after."""
        changed = []
        for table in FACT_TABLES.values():
            rows = self.after if table.key == self.table.key else self._facts[table.key]
            followed = self._without_repeats(table, rows, [row | self._cells(table, row) for row in rows])
            for old, new in zip(rows, followed, strict=True):
                if cells := {name: text for name, text in new.items() if text != old[name]}:
                    table.model.objects.filter(pk=old["id"]).update(**cells)
            if followed != rows:
                changed.append((table, rows, followed))
                self.report(table.title)
        return changed

    def report(self, where: str) -> None:
        self.consequences.append(Consequence("reference.followed", f"«{where}»: подставлено новое название."))

    def remember(self) -> None:
        cache.set(self._cache_key, self._ties, TIES_KEPT_SECONDS)

    def _bound(self, cell: Hashable, reference: Reference, text: str, spared: Collection[str]) -> BoundText:
        left, bound = self._earlier.cells.get(cell, (None, None))
        if bound and left == text:
            return bound
        return BoundText.read(reference, text, self.table.key, self._facts, spared)

    def _cells(self, table: Table, row: Row) -> Row:
        """What was typed in the same save already speaks of the new names."""
        old = row
        if table.key == self.table.key:
            old = next((each for each in self.before if each["id"] == row["id"]), {})
        return {
            column.name: self.follow((table.key, row["id"], column.name), table.title, column, text)
            for column in table.columns
            if column.refers and (text := row[column.name]) and text == old.get(column.name)
        }

    def _without_repeats(self, table: Table, rows: list[Row], followed: list[Row]) -> list[Row]:
        first = table.columns[0]
        while table.unique and first.refers:
            counts = Counter(fold(row[first.name]) for row in followed)
            repeats = [
                (old, new)
                for old, new in zip(rows, followed, strict=True)
                if new[first.name] != old[first.name] and counts[fold(new[first.name])] > 1
            ]
            if not repeats:
                break
            for old, new in repeats:
                cell, text = (table.key, old["id"], first.name), old[first.name]
                self._leave(table.title, first, text, f"строка {quoted(new[first.name])} там уже есть")
                self._ties.cells[cell] = text, self._ties.cells[cell][1]
                new[first.name] = text
        return followed

    def _leave(self, where: str, column: Column, text: str, cause: str) -> None:
        message = f"«{where}», столбец «{column.label}»: остается {quoted(text)}, так как {cause}."
        self.consequences.append(Consequence("reference.left", message, serious=True))


def is_named_elsewhere(table: Table) -> bool:
    return table.key in _NAMED and table.model is FACT_TABLES[table.key].model


_NAMED = {
    key
    for table in FACT_TABLES.values()
    for column in table.columns
    if column.refers
    for key in column.refers.tables
}
