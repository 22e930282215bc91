"""One station's facts as they are meant: with the implied values, and knowing what applies to it."""

from __future__ import annotations

from collections.abc import Callable, Collection

from stations.schema.facts import TABLES
from stations.schema.implied import RULES, implied, section_of
from stations.schema.references import Facts
from stations.schema.table import Row
from stations.text import fold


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

    def implied(self, table: str, stored: Row) -> Row:
        """The values that the empty cells of a stored row stand for."""
        return implied(table, stored, self.stored)

    @property
    def has_goods(self) -> bool:
        return any(table not in self.absent for table in ("clients", "freight-points", "sidings"))

    @property
    def has_staff(self) -> bool:
        return "staff" not in self.absent

    def applies(self, table: str) -> bool:
        """A table that holds rows always does, so that nothing stored is out of sight."""
        return not self.why_not(table)

    def why_not(self, table: str) -> str:
        """Why the station does not need a table, as a clause; empty if it does."""
        if table not in _TABLES or self.rows(table):
            return ""
        rule, cause = _TABLES[table]
        return "" if rule(self) else cause

    def cell_applies(self, table: str, column: str, row: Row) -> bool:
        rule = _CELLS.get((table, column))
        return rule is None or rule(self, row)

    def idle_cells(self, table: str, stored: Row) -> list[str]:
        """The empty cells of a stored row that do not apply in it."""
        row = stored | self.implied(table, stored)
        empty = (column.name for column in TABLES[table].columns if stored[column.name] in (None, ""))
        return [name for name in empty if not self.cell_applies(table, name, row)]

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


def _has_goods(facts: StationFacts, row: Row | None = None) -> bool:
    return facts.has_goods


def _has_staff(facts: StationFacts, row: Row | None = None) -> bool:
    return facts.has_staff


def _serves_passengers(facts: StationFacts) -> bool:
    trains = facts.rows("passenger-trains")
    may_stop = (
        any(row["stop_min"] != 0 for row in trains) if trains else "passenger-trains" not in facts.absent
    )
    return may_stop or "platforms" not in facts.absent


def _has_station_tracks(facts: StationFacts, row: Row | None = None) -> bool:
    return facts.record("general").get("kind") != "post"


def _shunts(facts: StationFacts) -> bool:
    works_trains = facts.rows("serviced-trains") or any(row["work"] for row in facts.rows("passenger-trains"))
    return (
        facts.has_goods or "pickup-trains" not in facts.absent or bool(works_trains or facts.rows("shunters"))
    )


def _is_through(facts: StationFacts, row: Row | None = None) -> bool:
    return len(facts.rows("block-sections")) != 1


def _section_is(column: str, *values: object) -> Callable[[StationFacts, Row], bool]:
    return lambda facts, row: section_of(row, facts.stored).get(column) in (None, "", *values)


def _may_call_out(facts: StationFacts, row: Row) -> bool:
    return row.get("control_mode") != "local" or bool(row.get("base_station"))


def _has_switches(facts: StationFacts, row: Row | None = None) -> bool:
    return facts.record("general").get("switch_control") != "none"


def _may_close(facts: StationFacts, row: Row) -> bool:
    return fold(row.get("hours", "")) not in ("круглосуточно", "круглосуточный")


_GOODS = (
    _has_goods,
    "отмечено, что нет ни клиентов, ни мест общего пользования, ни путей необщего пользования",
)
_SHUNTING = (
    _shunts,
    "нет ни грузовой работы, ни маневровых средств, ни поездов, с которыми выполняются маневры",
)
_PASSENGERS = _serves_passengers, "нет платформ, и поезда с пассажирами здесь не останавливаются"
#: When a table applies, and why it does not otherwise.
_TABLES: dict[str, tuple[Callable[[StationFacts], bool], str]] = {
    "placements": _GOODS,
    "handling": _GOODS,
    "dwell": _GOODS,
    "dangerous-goods": _GOODS,
    "half-trips": _SHUNTING,
    "shunting-areas": _SHUNTING,
    "rooms": _PASSENGERS,
    "ticket-offices": _PASSENGERS,
    "hand-switches": (_has_switches, "в общих сведениях указано, что стрелок нет"),
    "systems": (_has_staff, "отмечено, что штата нет"),
    "section-trains": (_is_through, "перегон один, и для него служит общий расчетный поезд"),
    "serviced-trains": (_has_station_tracks, "на путевом посту поезда не обрабатываются"),
}
#: A rule also gets an empty row, for a row that is yet to be typed.
_CELLS: dict[tuple[str, str], Callable[[StationFacts, Row], bool]] = {
    ("general", "simultaneous"): _is_through,
    ("general", "overtaking"): lambda facts, row: _is_through(facts) and _has_station_tracks(facts),
    ("general", "local_wagons_per_day"): _has_goods,
    ("general", "closed_from"): _may_close,
    ("general", "closed_until"): _may_close,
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
    ("tracks", "from_switch"): _has_switches,
    ("tracks", "to_switch"): _has_switches,
    ("traffic", "neighbour"): _is_through,
    ("shunters", "starts"): lambda facts, row: not row.get("round_the_clock"),
    ("shunters", "ends"): lambda facts, row: not row.get("round_the_clock"),
    ("pickup-trains", "arrival"): lambda facts, row: row.get("work") != "forming",
    ("pickup-trains", "departure"): lambda facts, row: row.get("work") != "breaking_up",
    ("routes", "met_by"): _has_staff,
    ("passenger-trains", "platform"): lambda facts, row: (
        "platforms" not in facts.absent and row.get("stop_min") != 0
    ),
    ("passenger-trains", "work"): lambda facts, row: row.get("stop_min") != 0,
    ("snow-resources", "capacity_m3"): lambda facts, row: not row.get("people"),
    ("snow-resources", "cycle_min"): lambda facts, row: not row.get("people"),
    ("snow-resources", "people"): lambda facts, row: not row.get("capacity_m3"),
    ("half-trips", "point"): lambda facts, row: _has_goods(facts) and row.get("move") != "group",
}
