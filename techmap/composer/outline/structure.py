"""An outline's JSON content as objects. docs/outline.md describes the format."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Literal

from stations.errors import Refused
from stations.schema.table import Row, numbered

FORMAT = 1


@dataclass(frozen=True)
class Insert:
    """Content made from the facts that follows a subsection's text: a table, a chart, a calculation."""

    show: str
    title: str = ""
    intro: str = ""
    when: str = ""
    columns: tuple[dict[str, str], ...] = ()


@dataclass(frozen=True)
class Subsection:
    key: str
    title: str
    hint: str = ""
    text: str = ""
    applies: str = ""  # a condition; when it is false, ``absent`` is printed in place of the rest
    absent: str = ""
    inserts: tuple[Insert, ...] = ()
    retired: bool = False


@dataclass(frozen=True)
class Part:
    """One of the nine parts, or the group of front sections or of appendices."""

    key: str
    kind: Literal["front", "part", "appendix"]
    title: str
    subsections: tuple[Subsection, ...]


class Outline:
    def __init__(self, content: dict[str, Any], number: int | None = None) -> None:
        if content.get("format") != FORMAT:
            raise Refused("Типовая карта записана более новой версией программы. Обновите программу.")
        self.content = content
        self.number = number
        self.parts = tuple(
            Part(part["key"], part["kind"], part["title"], tuple(map(_subsection, part["subsections"])))
            for part in content["parts"]
        )

    def subsections(self) -> Iterator[Subsection]:
        return (subsection for part in self.parts for subsection in part.subsections)

    def rows(self, name: str) -> list[Row]:
        """One of the lists: ``signatories``, ``documents``, ``abbreviations`` or ``outsiders``."""
        return numbered(self.content[name])

    @property
    def charts(self) -> dict[str, dict[str, Any]]:
        return {chart["key"]: chart for chart in self.content["charts"]}


def _subsection(content: dict[str, Any]) -> Subsection:
    inserts = (
        Insert(**{**item, "columns": tuple(item.get("columns", ()))}) for item in content.get("inserts", ())
    )
    return Subsection(**{**content, "inserts": tuple(inserts)})
