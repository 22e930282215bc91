"""Exact numbers, and how a Russian document prints them."""

from __future__ import annotations

from decimal import Decimal
from fractions import Fraction

Number = int | float | Decimal | Fraction

MINUS = "\N{MINUS SIGN}"
NO_BREAK_SPACE = "\N{NO-BREAK SPACE}"

# Other units are abbreviations, which do not decline.
_COUNTED_UNITS = {"пар/сут": ("пара/сут", "пары/сут"), "поездов/сут": ("поезд/сут", "поезда/сут")}


def exact(value: Number) -> Fraction:
    """The number as it was written: the float 0.1 is one tenth."""
    return Fraction(str(value)) if isinstance(value, float) else Fraction(value)


def _last_places(value: Fraction, places: int) -> int:
    """The rounded size in units of its last decimal. In integers, since fractions are ten times slower."""
    return (2 * abs(value.numerator) * 10**places + value.denominator) // (2 * value.denominator)


def round_half_up(value: Fraction, places: int) -> Fraction:
    """Round to ``places`` decimals, a half going away from zero."""
    size = _last_places(value, places)
    return Fraction(-size if value.numerator < 0 else size, 10**places)


def format_number(value: Fraction | Decimal | int, places: int = 2) -> str:
    """Round half up and print with a decimal comma, no trailing zeros, and groups from five digits."""
    number = exact(value)
    size = _last_places(number, places)
    whole, decimals = divmod(size, 10**places)
    text = f"{whole:_}".replace("_", NO_BREAK_SPACE) if whole >= 10_000 else str(whole)
    if decimals:
        text += "," + str(decimals).zfill(places).rstrip("0")
    return MINUS + text if size and number.numerator < 0 else text


def unit_after(printed: str, unit: str) -> str:
    """The unit as it reads after this number: «1 пара/сут», «2,5 пары/сут», «5 пар/сут»."""
    if unit not in _COUNTED_UNITS:
        return unit
    one, few = _COUNTED_UNITS[unit]
    if "," in printed:
        return few
    if printed[-2:-1] == "1":
        return unit
    return one if printed.endswith("1") else few if printed.endswith(("2", "3", "4")) else unit


def with_unit(printed: str, unit: str) -> str:
    return f"{printed} {unit_after(printed, unit)}".strip()
