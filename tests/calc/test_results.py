"""Each calculator against figures that are published or derived apart from the code."""

from fractions import Fraction

import pytest

from techmap.calc import CALCULATORS, CalculationError, calculate, half_trip_coefficients

ARRIVING = {"train_m": 800, "approach_m": 1200, "entry_m": 750, "speed_kmh": 50}
CLEARING = {"throat_m": 800, "departure_speed_kmh": 30}
RUNS = {"run_odd_min": 24, "run_even_min": 25, "start_min": 2, "stop_min": 1}
OTHERS = [{"count": 4, "removal": 1.3}, {"count": 0.5, "removal": 2}]
SNOW = {"length_m": 1000, "width_m": 5, "depth_m": 0.2}
CONSIST = {"wagons": 57, "wagon_m": 14, "locomotive_m": 34}

# Every result is listed, exactly; a string is read as a fraction.
CASES = [
    # 0.06 · (400 + 1200 + 750) / 50 = 2.82
    (
        "interval.arrival",
        {"operations_min": [0.1, 0.15, 0.05], **ARRIVING},
        {"running_min": "2.82", "exact_min": "3.12", "norm_min": 4},
    ),
    ("interval.crossing", {"operations_min": [0.2, 0.1, 0.15, 0.5, 0.05]}, {"exact_min": 1, "norm_min": 1}),
    # The throat is cleared in 0.06 · (400 + 800) / 30 = 2.4
    (
        "interval.conflicting_arrival",
        {"operations_min": [0.3], **ARRIVING, **CLEARING},
        {"departure_running_min": "2.4", "running_min": "2.82", "exact_min": "5.52", "norm_min": 6},
    ),
    (
        "interval.opposite_departure",
        {"operations_min": [0.3], "train_m": 800, **CLEARING},
        {"departure_running_min": "2.4", "exact_min": "2.7", "norm_min": 3},
    ),
    ("interval.conflicting_departure", {"operations_min": [0.3, 0.8]}, {"exact_min": "1.1", "norm_min": 2}),
    # 2 · 330 m at 5 km/h, and three switches
    (
        "interval.hand_route",
        {
            "groups": [{"walk_m": 330, "count": 2}, {"walk_m": 90, "count": 1}],
            "speed_kmh": 5,
            "switch_min": 0.5,
        },
        {"walking_min": "7.92", "exact_min": "9.42"},
    ),
    # Two thirds of 32, and a third of 14.5
    (
        "capacity.part_time",
        {"open_pairs": 32, "closed_min": 480, "joined_pairs": 14.5},
        {"exact_pairs": "157/6", "pairs": 26},
    ),
    ("interval.crossing", {"operations_min": [0.1, 0.2, 0.7]}, {"exact_min": 1, "norm_min": 1}),
    ("interval.following", {"operations_min": [0.4, 0.7]}, {"exact_min": "1.1", "norm_min": 2}),
    (
        "interval.following",
        {"operations_min": [0.4, 0.7], **ARRIVING},
        {"running_min": "2.82", "exact_min": "3.92", "norm_min": 4},
    ),
    (
        "interval.following_arrival",
        {"operations_min": [0.13], "perception_min": 0.05, **ARRIVING},
        {"running_min": "2.82", "exact_min": 3, "norm_min": 3},
    ),
    (
        "interval.following_departure",
        {"operations_min": [0.2], "train_m": 800, "exit_m": 450, "blocks_m": [1500, 1800], "speed_kmh": 40},
        {"running_min": "6.225", "exact_min": "6.425", "norm_min": 7},
    ),
    (
        "interval.departure_then_arrival",
        {"operations_min": [0.3], **ARRIVING, "entry_m": 700, "exit_m": 600, "departure_speed_kmh": 25},
        {"departure_running_min": "2.4", "running_min": "2.76", "exact_min": "5.46", "norm_min": 6},
    ),
    (
        "interval.arrival_then_departure",
        {"operations_min": [0.3, 0.2], "perception_min": 0.05},
        {"exact_min": "0.55", "norm_min": 1},
    ),
    (
        "interval.nonstop_crossing",
        {"operations_min": [0.1, 0.15], "blocks_m": [1217, 1312], "speed_kmh": 45},
        {"running_min": "3.372", "exact_min": "3.622", "norm_min": 4},
    ),
    # Perception is 0.1 min with two blocks unless given, and nothing with three.
    (
        "interval.headway",
        {"blocks_m": [1500, 1700], "train_m": 800, "speed_kmh": 60},
        {"running_min": 4, "exact_min": "4.1", "norm_min": 5},
    ),
    (
        "interval.headway",
        {"blocks_m": [1500, 1700], "train_m": 800, "speed_kmh": 60, "perception_min": 0},
        {"running_min": 4, "exact_min": 4, "norm_min": 4},
    ),
    (
        "interval.headway",
        {"blocks_m": [1500, 1700, 2000], "train_m": 800, "speed_kmh": 60},
        {"running_min": 6, "exact_min": 6, "norm_min": 6},
    ),
    (
        "graph.period",
        {**RUNS, "crossing_min": 1, "arrival_min": 4},
        {"enter_nonstop_min": 59, "leave_nonstop_min": 55, "through_min": 57, "period_min": 55},
    ),
    # 49 and: 3 + 6 + 2; 5 + 1 + 4; 3 + 1 + 3; 5 + 6 + 3
    (
        "graph.period_by_ends",
        {**RUNS, "crossing_a_min": 5, "arrival_a_min": 3, "crossing_b_min": 1, "arrival_b_min": 6},
        {
            "enter_nonstop_min": 60,
            "leave_nonstop_min": 59,
            "through_a_min": 56,
            "through_b_min": 63,
            "period_min": 56,
        },
    ),
    ("capacity.single_track", {"period_min": 55}, {"exact_pairs": "1440/55", "pairs": 26}),
    (
        "capacity.single_track",
        {
            "period_min": 47,
            "window_min": 60,
            "reliability": 0.94,
            "packet_share": 0.5,
            "headway_odd_min": 10,
            "headway_even_min": 9,
        },
        {"exact_pairs": "32.43", "pairs": 32},
    ),
    ("capacity.double_track", {"headway_min": 9}, {"exact_trains": 160, "trains": 160}),
    # 1320 · 0.95 / 20
    (
        "capacity.double_track",
        {"run_min": 17, "following_min": 3, "window_min": 120, "reliability": 0.95},
        {"exact_trains": "62.7", "trains": 62},
    ),
    (
        "capacity.freight_paths",
        {"available_pairs": 30, "others": OTHERS},
        {"exact_pairs": "23.8", "pairs": 23},
    ),
    ("capacity.freight_paths", {"available_pairs": 5, "others": OTHERS}, {"exact_pairs": "-1.2", "pairs": 0}),
    ("capacity.required", {"freight_pairs": 10.5, "others": []}, {"exact_pairs": "10.5", "pairs": 11}),
    # (10 + 6.2) · 1.1 / 0.9
    (
        "capacity.required",
        {"freight_pairs": 10, "others": OTHERS, "unevenness": 1.1, "fill": 0.9, "available_pairs": 22},
        {"exact_pairs": "19.8", "pairs": 20, "utilisation": "0.9"},
    ),
    # 365 · 20 · 2100 = 15 330 000 t; / 1.05 = 14.6 million
    (
        "capacity.carrying",
        {"freight_pairs": 20, "gross_t": 3000, "net_share": 0.7, "unevenness": 1.05, "other_mt": 1.25},
        {"million_t": "15.85"},
    ),
    # 3 h 30 min, and 4 h 30 min across midnight
    (
        "speed.section",
        {
            "length_km": 140,
            "dwell_h": 1,
            "trains": [{"departure": "0.30", "arrival": "4.00"}, {"departure": "23:00", "arrival": "03:30"}],
        },
        {"train_hours": 8, "train_km": 280, "section_kmh": 35, "technical_kmh": 40, "coefficient": "7/8"},
    ),
    (
        "reserve.delay",
        {"delay_min": 25, "running_reserve_min": 6, "stops_reserve_min": 9},
        {"line_reserve_min": 15, "station_reserve_min": 0, "residual_min": 10},
    ),
    (
        "reserve.delay",
        {"delay_min": 5, "service_reserve_min": 4, "waiting_reserve_min": 3},
        {"line_reserve_min": 0, "station_reserve_min": 7, "residual_min": 0},
    ),
    # At 20 km/h the wagons' numerators are 6, 11 and 7.6.
    ("train.resistance", {"speed_kmh": 20, "axle_load_t": 20}, {"locomotive": "2.22", "wagons": 1}),
    (
        "train.resistance",
        {"speed_kmh": 20, "axle_load_t": 20, "axles": 6},
        {"locomotive": "2.22", "wagons": "1.25"},
    ),
    (
        "train.resistance",
        {"speed_kmh": 20, "axle_load_t": 20, "axles": 8},
        {"locomotive": "2.22", "wagons": "1.08"},
    ),
    # (50 600 − 276 · 11.3) / 10
    (
        "train.mass",
        {
            "force_kgf": 50600,
            "locomotive_t": 276,
            "locomotive_resistance": 2.3,
            "wagon_resistance": 1,
            "grade_permille": 9,
        },
        {"mass_t": "4748.12", "norm_t": 4700},
    ),
    (
        "train.starting",
        {"force_kgf": 80000, "locomotive_t": 276, "axle_load_t": 21, "grade_permille": 9},
        {"resistance": 1, "mass_t": 7724},
    ),
    # 695 + 677.625
    (
        "train.momentum_grade",
        {
            "grade_m": 1000,
            "steps": [
                {"from_kmh": 80, "to_kmh": 70, "net_force": -9},
                {"from_kmh": 70, "to_kmh": 60, "net_force": -8},
            ],
        },
        {"distance_m": "1372.625", "margin_m": "372.625"},
    ),
    ("train.length", {**CONSIST, "useful_m": 850}, {"train_m": 842, "margin_m": 8, "max_wagons": 57}),
    ("train.length", {**CONSIST, "useful_m": 842}, {"train_m": 842, "margin_m": 0, "max_wagons": 57}),
    (
        "train.length",
        {**CONSIST, "useful_m": 30, "allowance_m": 0},
        {"train_m": 832, "margin_m": -802, "max_wagons": 0},
    ),
    ("shunting.half_trip", {"wagons": 25, "a_min": 2.56, "b_min": 0.044}, {"exact_min": "3.66"}),
    ("chart.sequence", {"operations_min": [1.476, 1.232]}, {"exact_min": "2.708", "norm_min": 3}),
    ("shunting.sorting", {"wagons": 20, "cuts": 3, "a_min": 0.71, "b_min": 0.34}, {"exact_min": "8.93"}),
    (
        "chart.duration",
        {
            "operations": [
                {"id": "plan", "minutes": 5, "after": [], "before_arrival": True},
                {"id": "secure", "minutes": 4, "after": ["plan"]},
                {"id": "detach", "minutes": 10, "after": ["secure"]},
                {"id": "papers", "minutes": 5, "after": ["secure"]},
                {"id": "leave", "minutes": 2, "after": ["papers", "detach"]},
            ]
        },
        {"total_min": 16},
    ),
    ("chart.duration", {"operations": [{"id": "a", "minutes": 5, "before_arrival": True}]}, {"total_min": 0}),
    (
        "wagons.dwell",
        {"wagon_hours": 600, "wagons": 40, "loaded": 20, "unloaded": 30},
        {"dwell_h": 15, "double_operations": "1.25", "per_operation_h": 12},
    ),
    (
        "front.throughput",
        {"front_wagons": 5, "working_h": 12, "handling_h": 2.5, "placing_h": 0.5},
        {"wagons_per_day": 20},
    ),
    # 1000 · 0.45 / (100 · 0.85) = 5.29 loads
    ("snow.clearing", SNOW, {"volume_m3": 1000}),
    ("snow.clearing", {**SNOW, "machine_m3": 100}, {"volume_m3": 1000, "trips": 6}),
    (
        "snow.clearing",
        {**SNOW, "machine_m3": 100, "cycle_min": 40},
        {"volume_m3": 1000, "trips": 6, "time_min": 240},
    ),
]


@pytest.mark.parametrize(("name", "inputs", "expected"), CASES, ids=[case[0] for case in CASES])
def test_results(name, inputs, expected):
    assert calculate(name, inputs).results == {key: Fraction(value) for key, value in expected.items()}


def test_every_calculator_has_a_case():
    assert {name for name, _, _ in CASES} == set(CALCULATORS)


@pytest.mark.parametrize(
    ("length_m", "a_min", "b_min"),
    [
        (50, "0.56", "0.010"),
        (50.5, "0.64", "0.012"),
        (315, "1.10", "0.022"),
        (801, "1.96", "0.036"),
        (900, "1.96", "0.036"),
        (1280, "2.56", "0.044"),
        (2710, "4.78", "0.066"),
        (3000, "5.04", "0.068"),
    ],
)
def test_half_trip_coefficients(length_m, a_min, b_min):
    assert half_trip_coefficients(length_m) == (Fraction(a_min), Fraction(b_min))


@pytest.mark.parametrize("length_m", [3000.5, 0, -1, float("nan"), "450"])
def test_half_trip_outside_the_table_is_refused(length_m):
    with pytest.raises(CalculationError, match="length_m «Длина полурейса»"):
        half_trip_coefficients(length_m)
