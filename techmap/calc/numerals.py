"""Exact numbers, and how a Russian document prints them."""

from __future__ import annotations

from decimal import Decimal
from fractions import Fraction
from math import floor

Number = int | float | Decimal | Fraction

MINUS = "\N{MINUS SIGN}"
NO_BREAK_SPACE = "\N{NO-BREAK SPACE}"


def exact(value: Number) -> Fraction:
    """The number as it was written: the float 0.1 is one tenth."""
    return Fraction(str(value)) if isinstance(value, float) else Fraction(value)


def round_half_up(value: Fraction, places: int) -> Fraction:
    """Round to ``places`` decimals, a half going away from zero."""
    scale = 10**places
    rounded = Fraction(floor(abs(value) * scale + Fraction(1, 2)), scale)
    return -rounded if value < 0 else rounded


def format_number(value: Fraction | Decimal | int, places: int = 2) -> str:
    """Round half up and print with a decimal comma, no trailing zeros, and groups from five digits."""
    rounded = round_half_up(exact(value), places)
    whole, decimals = divmod(int(abs(rounded) * 10**places), 10**places)
    text = f"{whole:_}".replace("_", NO_BREAK_SPACE) if whole >= 10_000 else str(whole)
    if decimals:
        text += "," + str(decimals).zfill(places).rstrip("0")
    return MINUS + text if rounded < 0 else text
