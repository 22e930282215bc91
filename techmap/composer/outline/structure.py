"""An outline as typed data. docs/changing/outline.md describes the format."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Literal

from msgspec import Struct, structs

from stations.schema.table import Row, completed, fingerprint, numbered
from techmap.composer.draft_columns import OPERATIONS
from techmap.formats import Format, Json

#: The outline's simple lists, by their names in ``Content``.
LISTS = ("signatories", "documents", "abbreviations", "outsiders")


class _Piece(Struct, frozen=True, omit_defaults=True, forbid_unknown_fields=True):
    """A misspelt field in the default outline's files is an error, not a silent omission."""


class ShownColumn(_Piece, frozen=True):
    name: str
    heading: str = ""


class Insert(_Piece, frozen=True):
    """Content made from the facts that follows a subsection's text: a table, a chart, a calculation."""

    show: str
    title: str = ""
    intro: str = ""
    when: str = ""
    columns: tuple[ShownColumn, ...] = ()


class Subsection(_Piece, frozen=True):
    key: str
    title: str
    hint: str = ""
    text: str = ""
    applies: str = ""  # a condition; when it is false, ``absent`` is printed in place of the rest
    absent: str = ""
    inserts: tuple[Insert, ...] = ()
    retired: bool = False


class Part(_Piece, frozen=True):
    """One of the nine parts, or the group of front sections or of appendices."""

    key: str
    kind: Literal["front", "part", "appendix"]
    title: str
    subsections: tuple[Subsection, ...]


class StandardChart(_Piece, frozen=True):
    key: str
    title: str
    operations: list[Row]


class Signatory(_Piece, frozen=True):
    role: Literal["approves", "agrees", "author"]
    post: str
    when: str = ""  # a condition; without one, the post signs every map


class NormativeDocument(_Piece, frozen=True):
    title: str
    act: str = ""  # what brought it in: «постановление Совета Министров Республики Беларусь»
    day: str | None = None  # ISO
    number: str = ""


class Abbreviation(_Piece, frozen=True):
    short: str
    meaning: str


class Outsider(_Piece, frozen=True):
    """A performer in charts who need not be on a station's staff."""

    name: str


class Content(Struct, frozen=True):
    """All that an outline says. Each ``with`` method gives a changed copy."""

    parts: tuple[Part, ...]
    charts: tuple[StandardChart, ...]
    signatories: tuple[Signatory, ...]
    documents: tuple[NormativeDocument, ...]
    abbreviations: tuple[Abbreviation, ...]
    outsiders: tuple[Outsider, ...]

    def subsections(self) -> dict[str, Subsection]:
        return {each.key: each for part in self.parts for each in part.subsections}

    def with_parts(self, change: Callable[[Part], Part]) -> Content:
        return structs.replace(self, parts=tuple(map(change, self.parts)))

    def with_subsection(self, key: str, **fields: object) -> Content:
        def changed(part: Part) -> Part:
            members = (
                structs.replace(each, **fields) if each.key == key else each for each in part.subsections
            )
            return structs.replace(part, subsections=tuple(members))

        return self.with_parts(changed)

    def without(self, key: str) -> Content:
        return self.with_parts(
            lambda part: structs.replace(part, subsections=tuple(s for s in part.subsections if s.key != key))
        )

    def with_placed(self, subsection: Subsection, place: str) -> Content:
        """Put it before the subsection with the key ``place``, or last in the part with that key."""

        def changed(part: Part) -> Part:
            keys, members = [*(each.key for each in part.subsections), part.key], list(part.subsections)
            if place in keys:
                members.insert(keys.index(place), subsection)
            return structs.replace(part, subsections=tuple(members))

        return self.with_parts(changed)

    def with_chart(self, chart: StandardChart) -> Content:
        charts = {each.key: each for each in self.charts} | {chart.key: chart}
        return structs.replace(self, charts=tuple(charts.values()))


OUTLINE = Format("типовую карту", Content)


class Outline:
    """``number`` is that of the published version; a working copy has none."""

    def __init__(self, content: Content, number: int | None = None) -> None:
        self.content = content
        self.number = number
        self.parts = content.parts
        self.charts = {chart.key: chart for chart in content.charts}

    @classmethod
    def load(cls, stored: object, number: int | None = None) -> Outline:
        content = OUTLINE.load(stored)
        charts = (structs.replace(c, operations=completed(c.operations, OPERATIONS)) for c in content.charts)
        return cls(structs.replace(content, charts=tuple(charts)), number)

    def dump(self) -> Json:
        return OUTLINE.dump(self.content)

    def fingerprint(self) -> str:
        return fingerprint(self.dump())

    def subsections(self) -> Iterator[Subsection]:
        return (subsection for part in self.parts for subsection in part.subsections)

    def rows(self, name: str) -> list[Row]:
        """One of ``LISTS``, as the table editor takes it."""
        return numbered(map(structs.asdict, getattr(self.content, name)))
