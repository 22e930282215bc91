"""One station's facts as they are meant: with the implied values, and knowing what applies to it."""

from __future__ import annotations

from collections.abc import Callable, Collection

from stations.schema.facts import TABLES
from stations.schema.implied import RULES, implied, section_of
from stations.schema.references import Facts
from stations.schema.table import Row


class StationFacts:
    """``stored`` has the rows by table; ``absent`` the tables that are empty on purpose.

    Whatever the facts leave open applies, so a new station sees everything.
    """

    def __init__(self, stored: Facts, absent: Collection[str] = ()) -> None:
        self.stored, self.absent = stored, absent
        self._rows: dict[str, list[Row]] = {}

    def rows(self, table: str) -> list[Row]:
        if table not in self._rows:
            rows = self.stored.get(table, [])
            self._rows[table] = (
                [row | implied(table, row, self.stored) for row in rows] if table in RULES else rows
            )
        return self._rows[table]

    def record(self, table: str) -> Row:
        return next(iter(self.rows(table)), {})

    def applies(self, table: str) -> bool:
        """A table that holds rows always does, so that nothing stored is out of sight."""
        return bool(self.rows(table)) or _TABLES.get(table, _always)(self)

    def cell_applies(self, table: str, column: str, row: Row) -> bool:
        rule = _CELLS.get((table, column))
        return rule is None or rule(self, row)

    def column_applies(self, table: str, column: str) -> bool:
        """For any row that the table has or may be given; also if any row holds a value in it."""
        if any(row[column] not in (None, "") for row in self.stored.get(table, ())):
            return True
        rows = self.rows(table) if TABLES[table].fixed_rows or table == "block-sections" else []
        return any(self.cell_applies(table, column, row) for row in rows or [{}])

    def is_gap(self, table: str, column: str, row: Row) -> bool:
        """For a row as ``rows`` gives it."""
        declared = TABLES[table]
        is_needed = declared.is_needed(declared.column(column)) and self.cell_applies(table, column, row)
        return is_needed and row.get(column) in (None, "")

    def lacks(self, table: str) -> bool:
        """Whether the table is yet to be filled, wholly or in part."""
        declared, rows = TABLES[table], self.rows(table)
        if not rows:
            return self.applies(table) and not (declared.may_be_empty or table in self.absent)
        return any(self.is_gap(table, column.name, row) for row in rows for column in declared.columns)


def _always(facts: StationFacts) -> bool:
    return True


def _has_goods(facts: StationFacts) -> bool:
    return any(table not in facts.absent for table in ("clients", "freight-points", "sidings"))


def _shunts(facts: StationFacts) -> bool:
    works_trains = facts.rows("serviced-trains") or any(row["work"] for row in facts.rows("passenger-trains"))
    return _has_goods(facts) or "pickup-trains" not in facts.absent or bool(works_trains)


def _is_through(facts: StationFacts, row: Row | None = None) -> bool:
    return len(facts.rows("block-sections")) != 1


def _section_is(column: str, *values: object) -> Callable[[StationFacts, Row], bool]:
    return lambda facts, row: section_of(row, facts.stored).get(column) in (None, "", *values)


def _may_call_out(facts: StationFacts, row: Row) -> bool:
    return row.get("control_mode") != "local" or bool(row.get("base_station"))


_TABLES: dict[str, Callable[[StationFacts], bool]] = {
    "placements": _has_goods,
    "handling": _has_goods,
    "dwell": _has_goods,
    "dangerous-goods": _has_goods,
    "half-trips": _shunts,
    "shunting-areas": _shunts,
    "section-trains": _is_through,
}
#: A rule also gets an empty row, for a row that is yet to be typed.
_CELLS: dict[tuple[str, str], Callable[[StationFacts, Row], bool]] = {
    ("general", "simultaneous"): _is_through,
    ("general", "overtaking"): _is_through,
    ("general", "local_wagons_per_day"): lambda facts, row: _has_goods(facts),
    ("general", "call_out_min"): _may_call_out,
    ("block-sections", "two_way"): lambda facts, row: (
        row.get("main_tracks") != 1 and row.get("block_system") not in ("token", "telephone")
    ),
    **{("approaches", f"block_{n}_m"): _section_is("block_system", "auto") for n in (1, 2, 3)},
    ("approaches", "neighbour_crossing_min"): _section_is("main_tracks", 1),
    ("approaches", "neighbour_arrival_min"): _section_is("main_tracks", 1),
    ("approaches", "opposing_reception"): _is_through,
    ("approaches", "reception_with_departure"): _is_through,
    ("approaches", "exit_signals"): _section_is("block_system", "token", "telephone"),
    ("traffic", "neighbour"): _is_through,
    ("shunters", "starts"): lambda facts, row: not row.get("round_the_clock"),
    ("shunters", "ends"): lambda facts, row: not row.get("round_the_clock"),
    ("pickup-trains", "arrival"): lambda facts, row: row.get("work") != "forming",
    ("pickup-trains", "departure"): lambda facts, row: row.get("work") != "breaking_up",
    ("half-trips", "point"): lambda facts, row: _has_goods(facts) and row.get("move") != "group",
}
