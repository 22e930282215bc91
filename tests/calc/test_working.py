import json
from decimal import Decimal
from fractions import Fraction

import pytest

from techmap.calc import CALCULATORS, calculate, format_number
from techmap.calc.notation import Symbol, linear

MISSING_FROM_LIBERATION_SERIF = set("\u2308\u2309\u230a\u230b\u2011")


def lines(name, **inputs):
    return [linear(step.math).replace("\xa0", " ") for step in calculate(name, inputs).steps]


@pytest.mark.parametrize(
    ("value", "places", "text"),
    [
        (Fraction("2.675"), 2, "2,68"),
        (Decimal("0.125"), 2, "0,13"),
        (Fraction("-0.125"), 2, "\u22120,13"),
        (Fraction("-0.001"), 2, "0"),
        (Fraction("3.10"), 2, "3,1"),
        (Fraction("3.04"), 2, "3,04"),
        (Fraction("2.5"), 0, "3"),
        (1200, 2, "1200"),
        (Fraction("9999.999"), 2, "10\xa0000"),
        (Fraction("1234567.891"), 1, "1\xa0234\xa0567,9"),
    ],
)
def test_format_number(value, places, text):
    assert format_number(value, places) == text


def test_a_line_shows_symbols_numbers_and_result():
    assert lines(
        "interval.arrival", operations_min=[0.1, 0.2], train_m=800, approach_m=1200, entry_m=750, speed_kmh=50
    ) == [
        "t_вх = (0,06 · (0,5 · l_п + l_пр + l_вх)) / v = (0,06 · (0,5 · 800 + 1200 + 750)) / 50 = 2,82 мин",
        "τ_нп = t_1 + t_2 + t_вх = 0,1 + 0,2 + 2,82 = 3,12 мин",
        "τ_нп = 3,12 ≈ 4 мин",
    ]


def test_identical_parts_are_not_repeated():
    assert lines("interval.crossing", operations_min=[1]) == ["τ_ск = t_1 = 1 мин", "τ_ск = 1 мин"]


def test_absent_terms_are_left_out():
    assert lines("capacity.single_track", period_min=55, window_min=0, headway_odd_min=8)[0] == (
        "N_нал = 1440 / T_пер = 1440 / 55 = 26,18 пары/сут"
    )


def test_negative_numbers_are_bracketed():
    steps = [{"from_kmh": 80, "to_kmh": 70, "net_force": -9}]
    assert lines("train.momentum_grade", grade_m=1000, steps=steps)[0].endswith(
        "= (4,17 · (70^2 − 80^2)) / (−9) = 695 м"
    )


def test_digits_are_added_at_a_rounding_border():
    assert lines("interval.crossing", operations_min=[3, 0.004])[1] == "τ_ск = 3,004 ≈ 4 мин"
    assert lines("capacity.double_track", headway_min=9.0001)[1] == "N_нал = 159,998 ≈ 159 поездов/сут"


def test_an_exact_half_from_endless_decimals_is_printed_in_full():
    (line,) = lines("shunting.half_trip", wagons=3, a_min=0.125, b_min=Fraction(1, 3))
    assert line.endswith("= 0,125 + 0,3333 · 3 = 1,125 мин")


def test_a_limit_at_zero_is_shown_only_when_it_applies():
    assert lines("reserve.delay", delay_min=5, stops_reserve_min=9)[-1].endswith("= max(0; 5 − 9) = 0 мин")
    assert lines("reserve.delay", delay_min=15, stops_reserve_min=9)[-1].endswith("= 15 − 9 = 6 мин")


def test_the_legend_holds_what_the_formulas_use():
    given = calculate("interval.headway", {"blocks_m": [1500, 1700], "train_m": 800, "speed_kmh": 60}).given
    assert [(each.key, each.index, each.symbol, each.value, each.unit) for each in given] == [
        ("blocks_m", 0, Symbol("l", "бл1"), 1500, "м"),
        ("blocks_m", 1, Symbol("l", "бл2"), 1700, "м"),
        ("train_m", None, Symbol("l", "п"), 800, "м"),
        ("speed_kmh", None, Symbol("v"), 60, "км/ч"),
        ("perception_min", None, Symbol("t", "в"), Fraction("0.1"), "мин"),
    ]
    unused = calculate("capacity.single_track", {"period_min": 55, "headway_odd_min": 8})
    assert [each.key for each in unused.given] == ["period_min"]


def test_json():
    document = calculate("interval.crossing", {"operations_min": [0.1, 0.2]}).as_json()
    assert json.dumps(document["results"]) == '{"exact_min": 0.3, "norm_min": 1}'
    assert document["steps"][0] == {
        "key": "exact_min",
        "label": "Расчетное значение интервала",
        "formula": "τ_ск = t_1 + t_2",
        "substituted": "0,1 + 0,2",
        "value": 0.3,
        "unit": "мин",
    }


@pytest.mark.parametrize("calculator", CALCULATORS.values(), ids=CALCULATORS)
def test_the_example_gives_a_printable_working(calculator):
    calculation = calculate(calculator.name, json.loads(json.dumps(calculator.example)))
    printed = "".join(step.label + linear(step.math) for step in calculation.steps)
    assert MISSING_FROM_LIBERATION_SERIF.isdisjoint(printed)
    symbols = [each.symbol for each in calculation.given]
    symbols += [step.symbol for step in calculation.steps if not step.rounds]
    assert len(set(symbols)) == len(symbols)
    assert all(item.label and item.bounds_text for item in calculator.inputs)


def test_an_example_can_be_changed_freely():
    CALCULATORS["interval.crossing"].example["operations_min"].clear()
    assert CALCULATORS["interval.crossing"].example["operations_min"]
