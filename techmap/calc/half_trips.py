"""Coefficients of a shunting half-trip by its length: teaching values, not an official table."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from .errors import CalculationError
from .inputs import positive
from .numerals import Number
from .reading import RefusedValueError, read_number

_LIMITS_M = (
    50, 70, 100, 140, 200, 260, 320, 380, 460, 540, 620, 700, 800, 900, 1000,
    1100, 1200, 1300, 1400, 1500, 1600, 1700, 1800, 1900, 2000, 2200, 2400, 2600, 2800, 3000,
)  # fmt: skip
_A_HUNDREDTHS = (
    56, 64, 72, 81, 90, 100, 110, 121, 132, 144, 156, 169, 182, 196, 210,
    225, 240, 256, 272, 289, 306, 324, 343, 363, 384, 406, 429, 453, 478, 504,
)  # fmt: skip
#: The greatest length in metres; minutes per half-trip; minutes per wagon.
Band = tuple[int, Fraction, Fraction]
#: With the brakes connected.
BANDS: tuple[Band, ...] = tuple(
    (limit, Fraction(a, 100), Fraction(10 + 2 * index, 1000))
    for index, (limit, a) in enumerate(zip(_LIMITS_M, _A_HUNDREDTHS, strict=True))
)


def half_trip_coefficients(length_m: Number, bands: Sequence[Band] = BANDS) -> tuple[Fraction, Fraction]:
    """``a_min`` and ``b_min`` of the band that holds this length. ``bands`` run from short to long."""
    try:
        length = read_number(length_m, positive(bands[-1][0]))
    except RefusedValueError as refusal:
        error = CalculationError({"length_m": f"Коэффициенты полурейса по таблице не определить. {refusal}"})
        error.labels["length_m"] = "Длина полурейса"
        raise error from None
    return next((a_min, b_min) for limit, a_min, b_min in bands if length <= limit)
