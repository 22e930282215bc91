import json
import math
import re
from fractions import Fraction
from functools import cache

import pytest
from hypothesis import HealthCheck, given, reject, settings
from hypothesis import strategies as st

from techmap.calc import CALCULATORS, CalculationError, calculate
from techmap.calc.notation import linear

seeded = settings(
    derandomize=True, database=None, deadline=None, max_examples=60, suppress_health_check=list(HealthCheck)
)
every_calculator = pytest.mark.parametrize("name", CALCULATORS)


def numbers(bounds):
    if bounds.choices:
        return st.sampled_from(bounds.choices)
    integers = st.integers(bounds.low, bounds.high)
    if bounds.whole:
        return integers
    decimals = st.decimals(bounds.low, bounds.high, places=3).map(Fraction)
    endless = st.fractions(bounds.low, bounds.high, max_denominator=21)
    return (integers | decimals | endless).filter(lambda value: Fraction(value) in bounds)


def values(item):
    if item.kind == "number":
        return numbers(item.bounds)
    if item.kind == "time":
        return st.times().map(lambda time: f"{time:%H:%M}")
    element = numbers(item.bounds) if item.kind == "numbers" else records(item.fields)
    return st.lists(element, min_size=item.size.low, max_size=min(item.size.high, 4))


def records(inputs):
    return st.fixed_dictionaries(
        {item.key: values(item) for item in inputs if item.required},
        optional={item.key: values(item) for item in inputs if not item.required},
    )


@st.composite
def charts(draw):
    operations = []
    for position in range(draw(st.integers(1, 6))):
        after = [each["id"] for each in operations if draw(st.booleans())]
        minutes = draw(st.fractions(0, 60, max_denominator=21))
        operations.append({"id": f"op{position}", "minutes": minutes, "after": after})
    return {"operations": operations}


@cache  # building a strategy takes longer than drawing from it
def plausible_inputs(name):
    """Values from the whole declared range, alone or laid over the example."""
    if name == "chart.duration":
        return charts()
    calculator = CALCULATORS[name]
    drawn = records(calculator.inputs)
    return drawn | drawn.map(lambda inputs: calculator.example | inputs)


def calculate_or_reject(name, inputs):
    try:
        return calculate(name, inputs)
    except CalculationError:
        reject()


def by_pencil(text):
    """The value of printed arithmetic, by Python's own parser."""
    for printed, python in {"\xa0": "", ",": ".", ";": ",", "−": "-", "·": "*", "^": "**"}.items():
        text = text.replace(printed, python)
    return eval(re.sub(r"[\d.]+", r"Fraction('\g<0>')", text), {"Fraction": Fraction})


@pytest.mark.slow
@every_calculator
@seeded
@given(data=st.data())
def test_the_printed_working_gives_the_printed_result(name, data):
    for step in calculate_or_reject(name, data.draw(plausible_inputs(name))).steps:
        worked, printed = by_pencil(linear(step.substituted)), by_pencil(step.printed)
        if "вверх" in step.label:
            assert printed == math.ceil(worked) == step.value
        elif "вниз" in step.label:
            multiple = 50 if "до 50 т" in step.label else 1
            assert printed == worked // multiple * multiple == step.value
        else:
            least_places = 0 if step.key == "mass_t" else 2
            half_digit = Fraction(1, 2 * 10 ** max(least_places, len(step.printed.partition(",")[2])))
            for value in (worked, step.value):
                assert abs(printed) - half_digit <= abs(value) < abs(printed) + half_digit
                assert printed * value >= 0


@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name, each in CALCULATORS.items() if "train_m" in each.example])
@seeded
@given(data=st.data(), lengths=st.lists(st.integers(1, 10_000), min_size=2, max_size=2))
def test_a_longer_train_never_shortens_an_interval(name, data, lengths):
    inputs = data.draw(plausible_inputs(name))
    short, long = (calculate_or_reject(name, inputs | {"train_m": each}).results for each in sorted(lengths))
    assert short["exact_min"] <= long["exact_min"]
    assert short["norm_min"] <= long["norm_min"]


@pytest.mark.parametrize(
    ("name", "key"), [("capacity.single_track", "period_min"), ("capacity.double_track", "headway_min")]
)
@seeded
@given(data=st.data(), periods=st.lists(st.floats(0.1, 1440), min_size=2, max_size=2))
def test_a_longer_period_never_raises_capacity(name, key, data, periods):
    inputs = data.draw(plausible_inputs(name))
    short, long = (calculate_or_reject(name, inputs | {key: each}).results for each in sorted(periods))
    assert all(short[result] >= long[result] for result in short)


SCALARS = st.one_of(
    st.none(),
    st.booleans(),
    st.integers(),
    st.floats(),
    st.decimals(),
    st.fractions(),
    st.text(),
    st.binary(),
)
JUNK = st.recursive(
    SCALARS, lambda inner: st.lists(inner) | st.dictionaries(st.text() | st.integers(), inner), max_leaves=4
)


@st.composite
def spoiled(draw, value):
    """The value with one part, at any depth, replaced by junk."""
    if not isinstance(value, dict | list) or not value or draw(st.integers(0, 7)) == 7:
        return draw(SCALARS | JUNK)
    place = draw(st.sampled_from(list(value) if isinstance(value, dict) else range(len(value))))
    copy = value.copy()
    copy[place] = draw(spoiled(value[place]))
    return copy


@pytest.mark.slow
@every_calculator
@seeded
@given(data=st.data())
def test_junk_gives_a_result_or_a_calculation_error(name, data):
    inputs = data.draw(spoiled(CALCULATORS[name].example))
    try:
        calculation = calculate(name, inputs)
    except CalculationError as error:
        assert error.problems
        assert str(error).encode()
    else:
        json.dumps(calculation.as_json(), allow_nan=False)
