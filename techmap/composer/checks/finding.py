"""A contradiction between facts, or between a fact and a result."""

from dataclasses import dataclass

from stations.schema.table import Row
from techmap.composer.places import Place


@dataclass(frozen=True)
class Finding:
    code: str  # permanent
    text: str
    place: Place  # the cause: a cell, wherever there is one
    insert: str  # the finding is shown in the subsection that prints this insert
    also: tuple[Place, ...] = ()  # other cells that take part in the contradiction
    href: str = ""  # of the place; ``findings`` fills it in


def cell_of(table: str, row: Row | None = None, column: str = "") -> Place:
    return Place("facts", table, row.get("id") if row and column else None, column)
