import pickle
from decimal import Decimal
from fractions import Fraction

import pytest

from techmap.calc import CALCULATORS, CalculationError, calculate


def changed(name, **changes):
    return calculate(name, CALCULATORS[name].example | changes)


def refusal(name, **changes):
    with pytest.raises(CalculationError) as caught:
        changed(name, **changes)
    return caught.value


@pytest.mark.parametrize("speed", [50, 50.0, Decimal("50.00"), Decimal("5e1"), Fraction(100, 2)])
def test_every_kind_of_number_is_accepted(speed):
    assert changed("interval.arrival", speed_kmh=speed).results["exact_min"] == Fraction("3.12")


def test_zero_with_a_huge_exponent_is_zero():
    assert changed("capacity.carrying", freight_pairs=Decimal("0e999999999"), other_mt=0).results == {
        "million_t": 0
    }


@pytest.mark.parametrize(
    ("speed", "message"),
    [
        (0, "больше 0, не более 400"),
        (-5, "больше 0, не более 400"),
        (400.1, "больше 0, не более 400"),
        (True, "логическое"),
        ("50", "текст"),
        ([50], "Нужно число"),
        (None, "не задано"),
        (float("nan"), "конечное"),
        (float("1e999"), "конечное"),
        (Decimal("sNaN"), "конечное"),
        (Decimal("-Infinity"), "конечное"),
        (Decimal("1e999"), "велико"),
        (Decimal("1e999999999"), "велико"),
        pytest.param(10**9999, "велико", id="huge-integer"),
        (Decimal("1e-999999999"), "близко к нулю"),
        (Fraction(1, 10**99), "близко к нулю"),
        (Decimal("1." + "3" * 99), "много знаков"),
        (1 + Fraction(1, 3**999), "много знаков"),
    ],
)
def test_a_bad_number_is_refused_by_key_and_label(speed, message):
    error = refusal("interval.arrival", speed_kmh=speed)
    assert list(error.problems) == ["speed_kmh"]
    assert message in error.problems["speed_kmh"]
    assert "speed_kmh «Средняя скорость прибывающего поезда»" in str(error)


def steps(*rows):
    return {"steps": [dict(zip(("from_kmh", "to_kmh", "net_force"), row, strict=True)) for row in rows]}


def train(departure, arrival):
    return {"trains": [{"departure": departure, "arrival": arrival}]}


@pytest.mark.parametrize(
    ("name", "changes", "paths"),
    [
        ("interval.crossing", {"operations_min": []}, "operations_min"),
        ("interval.crossing", {"operations_min": [0.1] * 101}, "operations_min"),
        ("interval.crossing", {"operations_min": "0.1"}, "operations_min"),
        ("interval.crossing", {"operations_min": [1, -1, None]}, "operations_min[1] operations_min[2]"),
        ("interval.following", {"entry_m": None, "speed_kmh": 0}, "entry_m speed_kmh"),
        ("interval.headway", {"blocks_m": [1000]}, "blocks_m"),
        ("interval.headway", {"blocks_m": [1000] * 4}, "blocks_m"),
        ("capacity.single_track", {"window_min": 1440, "reliability": 94}, "window_min reliability"),
        ("capacity.double_track", {"headway_min": None}, "headway_min"),
        ("capacity.double_track", {"headway_min": None, "run_min": 12}, "following_min"),
        ("capacity.double_track", {"run_min": 12}, "run_min"),
        ("capacity.required", {"available_pairs": 0, "others": [5]}, "available_pairs others[0]"),
        ("speed.section", train("25:00", "7:60"), "trains[0].departure trains[0].arrival"),
        ("speed.section", train(23.0, "1.5"), "trains[0].departure trains[0].arrival"),
        ("speed.section", train("7:00", "07.00"), "trains[0].arrival"),
        ("speed.section", train("24:00", "0:00"), "trains[0].arrival"),
        ("speed.section", train("7:00", "9:00"), "dwell_h"),
        ("speed.section", train("7:00", "8:00"), "dwell_h"),
        ("train.resistance", {"axles": 5}, "axles"),
        ("train.mass", {"force_kgf": 100}, "force_kgf"),
        ("train.mass", {"grade_permille": -1.06}, "grade_permille"),
        ("train.starting", {"grade_permille": -5}, "grade_permille"),
        ("train.momentum_grade", steps((80, 70, 9), (70, 80, -9)), "steps[0].net_force steps[1].net_force"),
        ("train.momentum_grade", steps((80, 70, 0)), "steps[0].net_force"),
        ("train.length", {"wagons": -1}, "wagons"),
        ("wagons.dwell", {"loaded": 0, "unloaded": 0}, "loaded unloaded"),
        ("front.throughput", {"handling_h": 0, "placing_h": 0}, "handling_h placing_h"),
        ("chart.duration", {"operations": [{"id": "a", "minutes": 1, "after": ["a"]}]}, "operations"),
        (
            "chart.duration",
            {"operations": [{"id": " ", "minutes": 1, "after": ["a\0"], "before_arrival": 1}]},
            "operations[0].id operations[0].after[0] operations[0].before_arrival",
        ),
    ],
)
def test_the_inputs_at_fault_are_named(name, changes, paths):
    error = refusal(name, **changes)
    assert set(error.problems) == set(paths.split())
    assert all(f"{path} «" in str(error) for path in error.problems)


def test_all_problems_are_reported_at_once():
    others = [{"count": 1, "removal": 1}, {"count": 1, "removal": -1, "kind": 2}]
    error = refusal("capacity.required", freight_pairs=None, others=others, speed=5)
    assert list(error.problems) == ["freight_pairs", "others[1].removal", "others[1].kind", "speed"]
    assert "others[1].removal «Поезда других категорий, № 2: коэффициент съема»" in str(error)
    assert "speed: Неизвестный параметр" in str(error)


@pytest.mark.parametrize(("name", "inputs"), [("interval.unknown", {}), ("interval.following", [1])])
def test_a_general_problem_has_an_empty_path(name, inputs):
    with pytest.raises(CalculationError) as caught:
        calculate(name, inputs)
    assert list(caught.value.problems) == [""]


def test_an_error_survives_pickling():
    error = refusal("chart.duration", operations=[{"id": "a", "minutes": 1, "after": ["a"]}])
    copy = pickle.loads(pickle.dumps(error))
    assert (copy.ids, str(copy)) == (("a",), str(error))
