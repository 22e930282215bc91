"""Coefficients of a shunting half-trip by its length: teaching values, not an official table."""

from __future__ import annotations

from fractions import Fraction
from itertools import pairwise

from .errors import CalculationError
from .inputs import positive
from .numerals import Number
from .reading import RefusedValueError, read_number

# Length in metres; minutes per half-trip; minutes per wagon. Brakes are connected.
TABLE = (
    (315, Fraction("1.10"), Fraction("0.022")),
    (450, Fraction("1.32"), Fraction("0.026")),
    (1280, Fraction("2.56"), Fraction("0.044")),
    (1450, Fraction("2.89"), Fraction("0.048")),
    (1560, Fraction("3.06"), Fraction("0.050")),
    (1900, Fraction("3.63"), Fraction("0.056")),
    (2575, Fraction("4.53"), Fraction("0.064")),
    (2710, Fraction("4.78"), Fraction("0.066")),
)

_LIMITS_M = (
    50, 70, 100, 140, 200, 260, 320, 380, 460, 540, 620, 700, 800, 900, 1000,
    1100, 1200, 1300, 1400, 1500, 1600, 1700, 1800, 1900, 2000, 2200, 2400, 2600, 2800, 3000,
)  # fmt: skip
_A_HUNDREDTHS = (
    56, 64, 72, 81, 90, 100, 110, 121, 132, 144, 156, 169, 182, 196, 210,
    225, 240, 256, 272, 289, 306, 324, 343, 363, 384, 406, 429, 453, 478, 504,
)  # fmt: skip
#: The greatest length of each band in metres; minutes per half-trip; minutes per wagon. Brakes are connected.
BANDS = tuple(
    (limit, Fraction(a, 100), Fraction(10 + 2 * index, 1000))
    for index, (limit, a) in enumerate(zip(_LIMITS_M, _A_HUNDREDTHS, strict=True))
)


def half_trip_coefficients(length_m: Number) -> tuple[Fraction, Fraction]:
    """``a_min`` and ``b_min``, interpolated between rows; below the first row, that row."""
    try:
        length = max(read_number(length_m, positive(TABLE[-1][0])), Fraction(TABLE[0][0]))
    except RefusedValueError as refusal:
        error = CalculationError({"length_m": f"Коэффициенты полурейса по таблице не определить. {refusal}"})
        error.labels["length_m"] = "Длина полурейса"
        raise error from None
    (short, a_short, b_short), (long, a_long, b_long) = next(
        (lower, upper) for lower, upper in pairwise(TABLE) if length <= upper[0]
    )
    share = (length - short) / (long - short)
    return a_short + share * (a_long - a_short), b_short + share * (b_long - b_short)
