"""Editable tables whose rows are kept in a record's JSON field. Graphs and forecasts keep their inputs so."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, Protocol

from stations.access import Actor
from stations.actions import log_rows
from stations.errors import NotFound, Refused
from stations.models import Line, Station
from stations.schema.table import Row, completed
from stations.tables.base import Table
from stations.text import quoted


class Keeper(Protocol):
    """A record with rows, by their table's key."""

    tables: Any

    def save(self) -> None: ...


def lock_line(line: Line) -> None:
    """Inside a transaction, wait until no one else is changing this line, its graph or its forecasts."""
    Line.objects.select_for_update(no_key=True).get(pk=line.pk)


def cell_anchor(row: Row | None, column: str) -> str:
    """The end of a table page's address that puts the cursor into this cell."""
    return f"#{column}:{row['id']}" if row else ""


def former_name(codes: str) -> str:
    """Of a station that a line has lost, by its code, or of a section, by two codes and a hyphen."""
    names = dict(Station.objects.filter(esr__in=codes.split("-")).values_list("esr", "name"))
    return " – ".join(names.get(code, code) for code in codes.split("-"))


class TableStore(ABC):
    whose: str  # in the genitive: «У прогноза нет таблицы…»
    tables: dict[str, Table]

    @abstractmethod
    def keeper(self, key: str) -> Keeper:
        """The record that holds this table."""

    @abstractmethod
    def log_subject(self, key: str) -> str:
        """What the log names before the table's title."""

    def with_defaults(self, key: str, stored: list[Row]) -> list[Row]:
        """The rows to show, for a table that has some even before anything is typed."""
        return stored

    def hidden(self, key: str) -> list[Row]:
        """Stored rows that ``with_defaults`` leaves out. A save keeps them."""
        return []

    def table(self, key: str) -> Table:
        if key not in self.tables:
            raise NotFound(f"У {self.whose} нет таблицы {quoted(key)}.")
        return self.tables[key]

    def rows(self, key: str) -> list[Row]:
        """With every one of today's columns, even if they were stored before it was added."""
        columns = self.table(key).columns
        return completed(self.with_defaults(key, self.keeper(key).tables.get(key, [])), columns)

    def save(
        self, actor: Actor, key: str, typed: Sequence[Row], version: str | None, *, code: str
    ) -> list[Row]:
        """The caller checks the right, and calls ``lock_line`` before it makes this store."""
        table, before, keeper = self.table(key), self.rows(key), self.keeper(key)
        after = table.revise(before, typed, version)
        if table.fixed_rows and len(after) != len(before):
            raise Refused("В этой таблице нельзя добавлять и удалять строки.")
        if after != before:
            keeper.tables[key] = after + self.hidden(key)
            keeper.save()
            named = replace(table, title=f"{self.log_subject(key)}. {table.title}")
            log_rows(actor, None, named, before, after, code=code)
        return self.rows(key)
