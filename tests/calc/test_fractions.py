"""Counts that are daily means, and numbers written as fractions."""

from fractions import Fraction

import pytest

from techmap.calc import CALCULATORS, CalculationError, calculate

SORTING = {"wagons": 20, "a_min": 0.6, "b_min": 0.3}


@pytest.mark.parametrize(
    ("cuts", "minutes"),
    [(7.5, "10.5"), ("7,5", "10.5"), ("7 1/2", "10.5"), ("2/3", "6.4"), (" 2 / 3", "6.4")],
)
def test_a_mean_number_of_cuts_is_exact(cuts, minutes):
    assert calculate("shunting.sorting", SORTING | {"cuts": cuts}).results["exact_min"] == Fraction(minutes)


@pytest.mark.parametrize(
    ("cuts", "words"),
    [
        ("1/0", "нулем"),
        ("-1/2", "от 0 до 1000"),
        ("1/2/3", "текст"),
        ("1,000", "текст"),
        ("9" * 99 + "/3", "текст"),
    ],
)
def test_a_bad_fraction_is_refused(cuts, words):
    with pytest.raises(CalculationError) as refusal:
        calculate("shunting.sorting", SORTING | {"cuts": cuts})
    assert words in refusal.value.problems["cuts"]


def test_only_the_numbers_of_axles_and_switches_must_be_whole():
    inputs = [each for c in CALCULATORS.values() for item in c.inputs for each in (item, *item.fields)]
    assert {each.key for each in inputs if each.bounds and each.bounds.whole} == {"axles", "count"}


def test_a_half_trip_takes_its_length_only_with_its_speed():
    inputs = {"wagons": 10, "a_min": 1.96, "b_min": 0.036, "length_m": 900}
    results = calculate("shunting.half_trip", inputs | {"speed_kmh": 15}).results
    assert results == {
        "by_norms_min": Fraction("2.32"),
        "by_speed_min": Fraction("3.6"),
        "exact_min": Fraction("3.6"),
    }
    with pytest.raises(CalculationError, match="speed_kmh"):
        calculate("shunting.half_trip", inputs)
