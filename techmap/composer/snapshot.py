"""Everything that a map is made from, and reading it with a gap for what is missing."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import asdict, dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any

from msgspec import structs

from stations.errors import NotFound
from stations.schema import references
from stations.schema.facts import TABLES
from stations.schema.station_facts import StationFacts
from stations.schema.table import Row, TableSchema, numbered
from stations.text import uncapitalised
from techmap.composer import snapshot_format
from techmap.composer.outline.defaults import default_outline
from techmap.composer.outline.structure import Outline
from techmap.composer.places import Locate, Place, as_fragment
from techmap.composer.points import Point
from techmap.composer.snapshot_format import (
    SNAPSHOT,
    Identity,
    OutlineReference,
    SnapshotData,
)
from techmap.document.tree import Gap
from techmap.formats import Json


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


def _no_stored_outlines(reference: OutlineReference) -> Outline:
    raise NotFound(f"Карта составлена по версии {reference.number} типовой карты, а этой версии здесь нет.")


def _with_points(table: TableSchema, rows: list[Row]) -> list[Row]:
    def as_printed(cell: Row | None) -> Row | None:
        return cell and cell | asdict(Point.named(cell["name"]))

    names = [column.name for column in table.columns if column.kind == "station"]
    return [row | {name: as_printed(row[name]) for name in names} for row in rows] if names else rows


@dataclass(frozen=True, eq=False)
class Snapshot:
    """Made by ``load`` alone, and varied by ``changed`` and ``under``."""

    data: SnapshotData
    outline: Outline
    locate: Locate

    @classmethod
    def load(
        cls,
        stored: object,
        find_outline: Callable[[OutlineReference], Outline] = _no_stored_outlines,
        locate: Locate = as_fragment,
    ) -> Snapshot:
        data = snapshot_format.read(stored)
        return cls(data, find_outline(data.outline) if data.outline else default_outline(), locate)

    def dump(self) -> Json:
        return SNAPSHOT.dump(self.data)

    def changed(self, **parts: object) -> Snapshot:
        return replace(self, data=structs.replace(self.data, **parts))

    def under(self, outline: Outline) -> Snapshot:
        """The same station as another outline would print it. For looking at, never for storing."""
        return replace(self, outline=outline)

    @property
    def station(self) -> Identity:
        return self.data.station

    @property
    def esr(self) -> str:
        return self.data.station.esr

    @property
    def name(self) -> str:
        """Without the tariff guide's mark of its kind."""
        return self.point.name

    @cached_property
    def point(self) -> Point:
        general = next(iter(self.data.facts["general"]), {})
        return Point.named(self.data.station.name, general.get("kind", ""))

    @cached_property
    def facts(self) -> StationFacts:
        """Other stations are named as a map names them, and their cells also have a ``kind``."""
        named = {key: _with_points(TABLES[key], rows) for key, rows in self.data.facts.items()}
        return StationFacts(named, self.station.absent)

    def towards(self, esr: str) -> Snapshot:
        """As if the station had only this side, so that a condition on its sections speaks of that one."""
        sides = {
            key: [row for row in self.data.facts[key] if row["neighbour"]["esr"] == esr]
            for key in ("block-sections", "approaches")
        }
        return self.changed(facts=self.data.facts | sides)

    def address(self, place: Place) -> str:
        return self.locate(self.esr, place)

    def rows(self, table: str) -> list[Row]:
        """With the implied values. What was typed is in ``data.facts``."""
        return self.facts.rows(table)

    def record(self, table: str) -> Row:
        return next(iter(self.rows(table)), {})

    def named(self, table: str, name: str) -> Row | None:
        """The row that another table refers to by its name."""
        found = references.find(table, name, self.facts.stored)
        return found and self._meant(table, found)

    def mentions(self, table: str, column: str, row: Row) -> list[references.Mention]:
        """What a cell names in other tables. Those rows too come with their implied values."""
        reference = TABLES[table].column(column).refers
        found = references.mentions(reference, row[column], self.facts.stored) if reference else []
        return [replace(each, row=each.row and self._meant(each.table, each.row)) for each in found]

    def referred(self, table: str, column: str, row: Row) -> list[Row]:
        return [each.row for each in self.mentions(table, column, row) if each.row]

    def _meant(self, table: str, stored: Row) -> Row:
        return next(row for row in self.rows(table) if row["id"] == stored["id"])

    def has(self, table: str) -> bool | Gap:
        """An empty table means "none" only once the station has said so, or if it need not be filled."""
        return bool(self.rows(table)) or (self.facts.lacks(table) and self.empty(table))

    def empty(self, table: str) -> Gap:
        return Gap(f"таблица «{TABLES[table].title}»", self.href(table))

    def href(self, table: str, row: Row | None = None, column: str = "") -> str:
        return self.address(Place("facts", table, row.get("id") if row and column else None, column))

    def division_gap(self) -> Gap:
        return Gap("отделение (его указывает служба перевозок)", self.address(Place("station")))

    def label(self, table: str, row: Row, column: str) -> str:
        declared = TABLES[table]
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
        return plain if isinstance(plain, Gap) else TABLES[table].column(column).show(plain)

    def number(self, table: str, column: str, row: Row | None = None) -> Value:
        plain = self.plain(table, column, row)
        if isinstance(plain, Gap):
            return plain
        return Known(
            exact(plain),
            f"данные станции: {uncapitalised(TABLES[table].title)}",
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
        return Known(total, f"данные станции: сумма по таблице «{TABLES[table].title}»", self.href(table))

    def train_tracks(self) -> list[Row]:
        """The tracks that trains are received on."""
        return [row for row in self.rows("tracks") if row["purpose"] in ("main", "receiving")]

    def operations(self, chart: str) -> list[Row]:
        """The station's own operations for a chart, or else the outline's."""
        return numbered(self.data.charts.get(chart) or self.outline.charts[chart].operations)
