"""What a separation point is called in a map: «разъезда Черлена», not «станции Черлена (рзд)»."""

import re
from dataclasses import dataclass

from stations.schema.table import Row
from techmap.composer.grammar import CASES, Case

#: In the order of ``CASES``. Every kind that is not here is a station.
_NOUNS = {
    "station": ("станция", "станции", "станции", "станцию", "станцией", "станции"),
    "loop": ("разъезд", "разъезда", "разъезду", "разъезд", "разъездом", "разъезде"),
    "overtaking": (
        "обгонный пункт",
        "обгонного пункта",
        "обгонному пункту",
        "обгонный пункт",
        "обгонным пунктом",
        "обгонном пункте",
    ),
    "post": (
        "путевой пост",
        "путевого поста",
        "путевому посту",
        "путевой пост",
        "путевым постом",
        "путевом посту",
    ),
}
#: The tariff guide writes these after a name.
_MARKS = {"рзд": "loop", "обп": "overtaking", "пп": "post"}
_MARKED = re.compile(rf"(.+?) ?\(({'|'.join(_MARKS)})\.?\)", re.IGNORECASE)


@dataclass(frozen=True)
class Point:
    name: str
    kind: str = "station"

    @classmethod
    def named(cls, registered: str, kind: str = "") -> "Point":
        """Where the station has not given its ``kind``, the mark after its name tells it."""
        marked = _MARKED.fullmatch(registered)
        kind = kind or (_MARKS[marked[2].lower()] if marked else "")
        return cls(marked[1] if marked else registered, kind if kind in _NOUNS else "station")

    @classmethod
    def of(cls, cell: Row) -> "Point":
        """The point in a cell, as ``Snapshot.rows`` gives it."""
        return cls(cell["name"], cell["kind"])

    def noun(self, case: Case = "nomn") -> str:
        return _NOUNS[self.kind][CASES.index(case)]

    def titled(self, case: Case = "nomn") -> str:
        """The name itself is never declined."""
        return f"{self.noun(case)} {self.name}"
