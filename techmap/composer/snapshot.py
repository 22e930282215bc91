"""Everything that a map is made from, as plain data, and reading it with a gap for what is missing."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import Any

from django.urls import reverse

from stations.errors import Refused
from stations.schema.table import Row, numbered
from stations.tables.catalogue import FACT_TABLES
from stations.text import fold, uncapitalised
from techmap.composer.outline.structure import Outline
from techmap.document.tree import Gap
from techmap.maps import outline_versions

FORMAT = 1
#: The parts that the station answers for; the outline, norms and neighbours are other people's.
OWN_PARTS = ("station", "facts", "texts", "overrides", "adopted", "charts")


@dataclass(frozen=True)
class Known:
    """A number with where it came from, in words and as an address."""

    value: Fraction
    origin: str
    href: str = ""
    label: str = ""


Value = Known | Gap


def exact(number: float | str) -> Fraction:
    return Fraction(str(number))


@lru_cache(maxsize=4096)
def address(name: str, *arguments: str) -> str:
    return reverse(name, args=arguments)


class Snapshot:
    def __init__(self, data: dict[str, Any], outline: Outline | None = None) -> None:
        if data.get("format") != FORMAT:
            raise Refused("Эта редакция записана более новой версией программы. Обновите программу.")
        self.data = data
        self.outline = outline or outline_versions.load(**data["outline"])
        self.station: Row = data["station"]
        self.esr: str = self.station["esr"]
        self.name: str = self.station["name"]

    def changed(self, **parts: Any) -> Snapshot:
        return Snapshot({**self.data, **parts}, None if "outline" in parts else self.outline)

    def rows(self, table: str) -> list[Row]:
        return self.data["facts"].get(table, [])

    def record(self, table: str) -> Row:
        return next(iter(self.rows(table)), {})

    def named(self, table: str, name: str) -> Row | None:
        """The row that another table refers to by its name."""
        return next(
            (row for row in self.rows(table) if fold(FACT_TABLES[table].row_name(row)) == fold(name)), None
        )

    def has(self, table: str) -> bool | Gap:
        """An empty table means "none" only once the station has said so."""
        if self.rows(table) or table in self.station["absent"]:
            return bool(self.rows(table))
        return self.empty(table)

    def empty(self, table: str) -> Gap:
        return Gap(f"таблица «{FACT_TABLES[table].title}»", self.href(table))

    def href(self, table: str, row: Row | None = None, column: str = "") -> str:
        cell = f"#{column}:{(row or {}).get('id', '')}" if column else ""
        return address("stations:facts", self.esr, table) + cell

    def label(self, table: str, row: Row, column: str) -> str:
        declared = FACT_TABLES[table]
        which = declared.of_row.format(declared.row_name(row))
        return uncapitalised(f"{declared.column(column).label} {which}".strip())

    def gap(self, table: str, row: Row, column: str) -> Gap:
        return Gap(self.label(table, row, column), self.href(table, row, column))

    def plain(self, table: str, column: str, row: Row | None = None) -> Any:
        """A cell's stored value, or its gap. Without a row, of a table of one record."""
        row = self.record(table) if row is None else row
        return self.gap(table, row, column) if row.get(column) in (None, "") else row[column]

    def text(self, table: str, column: str, row: Row | None = None) -> str | Gap:
        plain = self.plain(table, column, row)
        return plain if isinstance(plain, Gap) else FACT_TABLES[table].column(column).show(plain)

    def number(self, table: str, column: str, row: Row | None = None) -> Value:
        plain = self.plain(table, column, row)
        if isinstance(plain, Gap):
            return plain
        return Known(
            exact(plain),
            f"данные станции: {uncapitalised(FACT_TABLES[table].title)}",
            self.href(table, row, column),
        )

    def total(self, table: str, column: str) -> Value:
        if isinstance(has := self.has(table), Gap):
            return has
        total = Fraction(0)
        for row in self.rows(table):
            if isinstance(value := self.number(table, column, row), Gap):
                return value
            total += value.value
        return Known(
            total, f"данные станции: сумма по таблице «{FACT_TABLES[table].title}»", self.href(table)
        )

    def train_tracks(self) -> list[Row]:
        """The tracks that trains are received on."""
        return [row for row in self.rows("tracks") if row["purpose"] in ("main", "receiving")]

    @property
    def graphs(self) -> list[dict[str, Any]]:
        """Those published for the station's lines, each with its ``line`` and ``name``."""
        return self.data.get("graphs", [])

    def operations(self, chart: str) -> list[Row]:
        """The station's own operations for a chart, or else the outline's."""
        return numbered(self.data["charts"].get(chart) or self.outline.charts[chart]["operations"])
