"""A contradiction between facts, or between a fact and a result."""

from dataclasses import dataclass

from stations.schema.table import Row, fingerprint
from techmap.composer.places import Place

#: The tables that a map prints together with what is calculated from them.
_INSERTS = {"half-trips": "half-trips", "dwell": "dwell", "handling": "fronts", "fixed-trains": "reserves"}


@dataclass(frozen=True)
class Lapsed:
    """An explanation that was given while the finding had other figures."""

    statement: str
    explanation: str

    @property
    def text(self) -> str:
        return self.statement.partition(": ")[2]


@dataclass(frozen=True)
class Finding:
    code: str  # permanent
    text: str  # names the objects and the figures, and does not depend on the ids or the order of rows
    place: Place  # the cause: a cell, wherever there is one
    insert: str  # the finding is shown in the subsection that prints this insert
    also: tuple[Place, ...] = ()  # other cells that take part in the contradiction
    # ``findings`` fills in the rest.
    href: str = ""  # of the place
    explanation: str = ""  # why the station leaves it so
    lapsed: Lapsed | None = None

    @property
    def statement(self) -> str:
        """This contradiction with these figures. An explanation is stored under it."""
        return f"{self.code}: {self.text}"

    @property
    def key(self) -> str:
        """The statement, short enough for an address."""
        return fingerprint(self.statement)[:16]


def cell_of(table: str, row: Row | None = None, column: str = "") -> Place:
    return Place("facts", table, row.get("id") if row and column else None, column)


def between(code: str, text: str, place: Place, *also: Place) -> Finding:
    """A finding about cells, shown with the table of the first."""
    return Finding(code, text, place, _INSERTS.get(place.key, f"table:{place.key}"), also)
