"""A column, and short ways to declare one.

A cell has three forms: the model's own value, a plain one for JSON (snapshots, the API), and text.
An unknown number is ``None`` and prints as a gap, never as 0.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from typing import Any, Literal

from stations.text import show_date, show_number

__all__ = ["Column"]

Kind = Literal["text", "whole", "decimal", "choice", "flag", "date", "time", "station", "division"]


@dataclass(frozen=True)
class Reference:
    """A text column that names rows of other tables. ``stations.schema.references`` finds them."""

    tables: tuple[str, ...]
    #: The cell is one name, a list of names, or a phrase that may have names in it.
    form: Literal["one", "list", "phrase"]


@dataclass(frozen=True)
class Column:
    name: str
    label: str
    kind: Kind = "text"
    unit: str = ""
    hint: str = ""
    required: bool = False  # a row cannot be saved without it
    frozen: bool = False  # says which record a row is, so it cannot change once the row is stored
    choices: Mapping[str, str] = field(default_factory=dict)
    least: int | Decimal | None = None
    most: int | Decimal | None = None
    max_length: int = 200
    #: The plain value in rows that are older than the column, stored or sent by an older script or file.
    default: Any = None
    #: Never a gap when empty. Older scripts do not know it, so a request that leaves it out keeps its value.
    supplementary: bool = False
    refers: Reference | None = None

    @property
    def heading(self) -> str:
        return f"{self.label}, {self.unit}" if self.unit else self.label

    @property
    def must_be_given(self) -> bool:
        """Whether a file or a request that lacks the column is refused."""
        return self.required and self.default is None

    @property
    def is_number(self) -> bool:
        return self.kind in ("whole", "decimal")

    @property
    def blank(self) -> str | None:
        """The plain value of an empty cell."""
        return "" if self.kind in ("text", "choice") else None

    def show(self, plain: Any) -> str:
        """The text that a document prints."""
        if plain is None or plain == "":
            return ""
        match self.kind:
            case "whole" | "decimal":
                return show_number(plain)
            case "choice":
                return self.choices.get(plain, plain)
            case "flag":
                return "да" if plain else "нет"
            case "date":
                return show_date(date.fromisoformat(plain))
            case "station":
                return plain["name"]
        return str(plain)

    def editable(self, plain: Any) -> str:
        """The text for an input or an exported cell; it parses back to the same value."""
        return f"{plain['esr']} {plain['name']}" if self.kind == "station" and plain else self.show(plain)

    def with_unit(self, plain: Any) -> str:
        return f"{self.show(plain)} {self.unit}".strip()


def title(name: str, label: str, length: int = 200, **options: Any) -> Column:
    """The text that says what a row is about, and so must be filled."""
    return Column(name, label, required=True, max_length=length, **options)


def text(name: str, label: str, length: int = 200, **options: Any) -> Column:
    return Column(name, label, max_length=length, **options)


def choice(name: str, label: str, choices: Mapping[str, str], **options: Any) -> Column:
    return Column(name, label, "choice", choices=choices, max_length=20, **options)


def whole(name: str, label: str, unit: str, least: int, most: int, **options: Any) -> Column:
    return Column(name, label, "whole", unit, least=least, most=most, **options)


def decimal(name: str, label: str, unit: str, least: str, most: str, **options: Any) -> Column:
    return Column(name, label, "decimal", unit, least=Decimal(least), most=Decimal(most), **options)


def flag(name: str, label: str, **options: Any) -> Column:
    return Column(name, label, "flag", **options)


def supplementary(*columns: Column) -> tuple[Column, ...]:
    return tuple(replace(column, supplementary=True) for column in columns)


TRACK_LIST = Reference(("tracks",), "list")
PLATFORM_LIST = Reference(("platforms",), "list")
FRONT = Reference(("freight-points", "sidings"), "one")
#: «Стрелкой № 13 к пути 5», «С пути 4 на путь ОАО «Элеватор»».
PLACES = Reference(("tracks", "freight-points", "sidings"), "phrase")
#: A post of the staff, or someone from outside, perhaps with more words: «Дежурный по станции у вокзала».
POSTS = Reference(("staff",), "phrase")
