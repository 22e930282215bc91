"""How a calculator declares its inputs. Forms, the reference and validation all follow from these."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal

from .notation import Symbol
from .numerals import format_number

Kind = Literal["number", "numbers", "records", "time", "text", "texts", "flag"]
Values = Mapping[str, Any]
Problems = dict[str, str]

MAX_TEXT_LENGTH = 200


def parse_symbol(text: str) -> Symbol:
    """``"τ_ск"`` as a letter and its index."""
    letter, _, index = text.partition("_")
    return Symbol(letter, index)


@dataclass(frozen=True, slots=True)
class Bounds:
    low: int
    high: int
    low_included: bool = True
    high_included: bool = True
    whole: bool = False
    choices: tuple[int, ...] = ()

    def __contains__(self, value: Fraction) -> bool:
        if self.choices:
            return value in self.choices
        above = value >= self.low if self.low_included else value > self.low
        below = value <= self.high if self.high_included else value < self.high
        return above and below and (value.denominator == 1 or not self.whole)

    def __str__(self) -> str:
        if self.choices:
            return f"{', '.join(map(str, self.choices[:-1]))} или {self.choices[-1]}"
        low, high = format_number(self.low), format_number(self.high)
        if self.low_included and self.high_included:
            return f"целое число от {low} до {high}" if self.whole else f"от {low} до {high}"
        above = "не менее" if self.low_included else "больше"
        below = "не более" if self.high_included else "меньше"
        return f"{above} {low}, {below} {high}"


def positive(high: int) -> Bounds:
    return Bounds(0, high, low_included=False)


def from_zero(high: int) -> Bounds:
    return Bounds(0, high)


def whole(low: int, high: int) -> Bounds:
    return Bounds(low, high, whole=True)


def one_of(*choices: int) -> Bounds:
    return Bounds(min(choices), max(choices), whole=True, choices=choices)


DAY_MIN = 1440
SPEED = positive(400)
DURATION = from_zero(DAY_MIN)
POSITIVE_DURATION = positive(DAY_MIN)
DISTANCE = from_zero(200_000)
POSITIVE_DISTANCE = positive(200_000)
SHARE = positive(1)


@dataclass(frozen=True, slots=True)
class Input:
    """One input of a calculator, or one field of a list's records.

    ``bounds`` hold for a number or for each number of a list, and ``size`` for a list's length.
    ``check`` finds contradictions within one record, by field. ``singular`` names one number of a list.
    """

    key: str
    label: str
    kind: Kind
    symbol: Symbol | None = None
    unit: str = ""
    bounds: Bounds | None = None
    size: Bounds | None = None
    required: bool = True
    default: Any = None
    example: Any = None
    fields: tuple[Input, ...] = ()
    check: Callable[[Values], Problems] | None = None
    singular: str = ""

    @property
    def bounds_text(self) -> str:
        match self.kind:
            case "number":
                return str(self.bounds)
            case "numbers":
                return f"число значений – {self.size}; каждое – {self.bounds}"
            case "records":
                return f"число строк – {self.size}"
            case "time":
                return "от 00:00 до 24:00"
            case "text":
                return f"не длиннее {MAX_TEXT_LENGTH} знаков"
            case "texts":
                return f"число значений – {self.size}"
            case "flag":
                return "да или нет"


def number(
    key: str,
    label: str,
    symbol: str,
    unit: str,
    bounds: Bounds,
    example: float | None = None,
    *,
    default: float | None = None,
    optional: bool = False,
) -> Input:
    """A number; it is required unless it has a default or is marked optional."""
    return Input(
        key,
        label,
        "number",
        parse_symbol(symbol),
        unit,
        bounds,
        required=default is None and not optional,
        default=default,
        example=example,
    )


def numbers(
    key: str,
    label: str,
    symbol: str,
    unit: str,
    bounds: Bounds,
    example: list[float],
    *,
    size: Bounds,
    singular: str = "",
) -> Input:
    return Input(
        key, label, "numbers", parse_symbol(symbol), unit, bounds, size, example=example, singular=singular
    )


def records(
    key: str,
    label: str,
    *fields: Input,
    size: Bounds,
    example: list[dict[str, Any]],
    check: Callable[[Values], Problems] | None = None,
) -> Input:
    return Input(key, label, "records", size=size, example=example, fields=fields, check=check)


def time_of_day(key: str, label: str, symbol: str) -> Input:
    """A time written as ``"23:00"`` or ``"23.00"``; formulas get it in minutes from midnight."""
    return Input(key, label, "time", parse_symbol(symbol))
