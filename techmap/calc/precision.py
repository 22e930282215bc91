"""Chooses how many decimals to print, so that the printed numbers give the printed results."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction

from .expression import Expression, Variable, ZeroDivisorError
from .numerals import round_half_up

# An input is printed in full up to this many decimals; a longer one, such as 2/3, starts shorter.
FULL_INPUT_PLACES = 6
LONG_INPUT_PLACES = 4


def input_places(value: Fraction) -> int:
    if round_half_up(value, FULL_INPUT_PLACES) == value:
        return FULL_INPUT_PLACES
    return visible_places(value, LONG_INPUT_PLACES)


def visible_places(value: Fraction, places: int) -> int:
    """At least ``places`` decimals, and enough for two significant digits."""
    while 0 < abs(value) * 10**places < 10:
        places += 1
    return places


def settle_places(
    formulas: Mapping[Variable, Expression], initial: Mapping[Variable, int]
) -> dict[Variable, int]:
    """Add decimals until every formula, worked from its printed operands, gives its printed result.

    A variable is printed the same way wherever it appears, so a digit added for one step can unsettle
    another; hence the passes repeat until nothing changes.
    """
    places = dict(initial)

    def printed(variable: Variable) -> Fraction:
        return round_half_up(variable.quantity, places[variable])

    def agrees(result: Variable) -> bool:
        try:
            return round_half_up(formulas[result].evaluate(printed), places[result]) == printed(result)
        except ZeroDivisorError:
            return False

    settled = False
    while not settled:
        settled = True
        for result in reversed(list(formulas)):
            while not agrees(result):
                settled = False
                if _is_halfway(result.quantity, places[result]):
                    # No number of threes in 0,333… brings a product up to an exact half.
                    places[result] += 1
                    continue
                for operand in set(formulas[result].variables()):
                    if printed(operand) != operand.quantity:
                        places[operand] += 1
    return places


def _is_halfway(value: Fraction, places: int) -> bool:
    return Fraction(value * 10**places).denominator == 2
