"""Each section's capacity and mass norm from its own traffic and train, and what the map concludes."""

import pytest
from pytest import approx

from techmap.calc import calculate
from techmap.composer.calculations.charts import cases
from techmap.composer.calculations.intervals import intervals_toward
from techmap.composer.calculations.worksheet import Worksheet
from techmap.composer.closure import closure_of
from techmap.composer.norms import NormValue
from tests.maps.train_maps import found, printed
from tests.maps.worked_station import EAST, NORTH, WEST, both, number, side, station, worked

BRANCH = side(NORTH)["neighbour"]
JUNCTION = [*both(main_tracks=2, block_system="auto", traction="electric"), side(NORTH, traction="diesel")]
LIGHT = {
    "neighbour": BRANCH,
    "series": "М62",
    "wagons": 35,
    "gross_t": 1800,
    "locomotive_m": 20,
    "locomotive_t": 120,
    "force_kgf": 20000,
    "speed_kmh": 20,
    "starting_force_kgf": 35000,
}
CLOSED = {"closed_from": "22:00", "closed_until": "06:00"}


def trains(category, pairs, neighbour=None):
    return {"category": category, "odd": pairs, "even": pairs, "neighbour": neighbour}


def tracks(*lengths):
    return [
        {"number": str(n), "purpose": "receiving", "useful_length_m": m} for n, m in enumerate(lengths, 1)
    ]


def test_freight_paths_stay_within_the_allowed_fill():
    inputs = {"available_pairs": 32, "others": [{"count": 5, "removal": 1.6}]}
    assert calculate("capacity.freight_paths", inputs | {"fill": 0.85}).results["pairs"] == 19  # 27.2 − 8
    assert calculate("capacity.freight_paths", inputs).results["pairs"] == 24


def test_a_section_takes_its_own_traffic_or_else_the_common_rows():
    main, branch = [trains("freight", 40), trains("passenger", 10)], [trains("regional", 3, BRANCH)]
    snapshot = station(JUNCTION, traffic=main + branch)
    assert number(snapshot, f"required-{NORTH}", "exact_pairs") == approx(3 * 1.2 * 1.1 / 0.85)
    assert number(snapshot, f"required-{WEST}", "exact_pairs") == approx((40 + 10 * 1.4) * 1.1 / 0.91)
    assert found(snapshot) == []
    (gap,) = worked(station(JUNCTION, traffic=branch), f"required-{WEST}").gaps
    assert gap.label == "размеры движения на перегоне Средняя – Запад"


def test_a_junction_with_one_traffic_for_all_is_told_so_and_must_take_measures():
    snapshot = station(JUNCTION, traffic=[trains("freight", 40)])
    assert found(snapshot) == [
        ("over_capacity", "traffic", 1, "odd"),
        ("shared_traffic", "traffic", 1, "neighbour"),
    ]
    text = printed(snapshot, "capacity")
    # 40·1.1/0.85 = 51.8, against 1380·0.94/34 = 38.2.
    assert (
        "Север потребная пропускная способность (52 пары) превышает наличную (38 пар). Необходимы меры"
        in text
    )
    assert "Средняя – Восток потребная пропускная способность не превышает наличную" in text


@pytest.mark.parametrize(
    ("railway", "own", "removal"),
    [
        ({}, {}, 1.4),
        ({"removal_passenger": 1.7}, {}, 1.7),
        ({"removal_passenger": 1.7, "removal_passenger_double": 1.4}, {}, 1.4),
        ({"removal_passenger_double": 2}, {"removal_passenger": 1.9}, 1.9),
        ({}, {"removal_passenger": 1.9, "removal_passenger_double": 2.1}, 2.1),
    ],
)
def test_a_removal_that_was_set_for_all_sections_holds_on_double_track_until_replaced(railway, own, removal):
    overrides = [{"key": key, "value": value, "reason": "Опыт"} for key, value in own.items()]
    snapshot = station(both(main_tracks=2), traffic=[trains("passenger", 10)], overrides=overrides)
    norms = {key: NormValue(value, "Приказ") for key, value in railway.items()}
    snapshot = snapshot.changed(norms=snapshot.data.norms | norms)
    assert number(snapshot, f"required-{WEST}", "exact_pairs") == approx(10 * removal * 1.1 / 0.91)


def test_a_section_takes_its_own_train():
    snapshot = station(
        JUNCTION,
        train={"series": "ВЛ80С"},
        section_trains=[LIGHT],
        traffic=[trains("freight", 2)],
        tracks=tracks(600),
    )
    assert number(snapshot, f"mass-{NORTH}", "mass_t") == approx((20000 - 120 * 9.22) / 8, abs=0.5)
    assert (number(snapshot, f"mass-{NORTH}"), number(snapshot, f"mass-{WEST}")) == (2350, 4100)
    assert number(snapshot, f"starting-{NORTH}") == approx(35000 / (28 / 27 + 2) - 120)
    # It is 35·14 + 20 = 510 m long, and comes in from Запад.
    assert number(snapshot, f"arrival-{NORTH}", "exact_min") == approx(0.85 + 0.06 * (255 + 600) / 40)
    assert (number(snapshot, f"track-1-{NORTH}"), number(snapshot, "track-1")) == (600 - 520, 600 - 810)
    assert number(snapshot, f"carrying-{NORTH}") == approx(365 * 32 * 1800 * 0.6 / 1.1e6)  # 38·0.85 = 32.3
    sources = worked(snapshot, f"carrying-{NORTH}").sources
    assert "section-trains" in sources["gross_t"].href
    assert "design-train" in sources["net_share"].href


def test_an_electric_train_has_no_mass_norm_on_a_diesel_section_and_nothing_else_waits():
    snapshot = station(JUNCTION, train={"series": "ВЛ80С"})
    (gap,) = worked(snapshot, f"mass-{NORTH}").gaps
    assert "/section-trains/" in gap.href
    assert (number(snapshot, f"mass-{WEST}"), number(snapshot, f"available-{NORTH}")) == (4100, 38)
    assert intervals_toward(Worksheet(snapshot), NORTH) == {"crossing": 2, "arrival": 3}


def test_each_direction_has_its_grade_and_the_key_keeps_the_lesser_norm():
    snapshot = station(
        [side(WEST, grade_permille=None, grade_odd_permille=4, grade_even_permille=9), side(EAST)]
    )
    # (35000 − 200·11.22)/10 = 3275.6 and (35000 − 200·6.22)/5 = 6751.2.
    assert (number(snapshot, f"mass-{WEST}"), number(snapshot, f"mass-odd-{WEST}")) == (3250, 6750)
    text = printed(snapshot, "capacity")
    assert "Запад, четное направление |  | 9 | 3250 | 3300" in text
    assert "Запад, нечетное направление |  | 4 | 6750 | 3300" in text
    assert "Запад масса расчетного состава (3300 т) превышает норму (3250 т)" in text
    assert "На перегоне Средняя – Восток масса расчетного состава не превышает норму" in text
    assert found(snapshot) == [("train_too_heavy", "design-train", 1, "gross_t")]


def test_a_train_that_cannot_start_is_said_so_in_whole_tonnes():
    snapshot = station(train={"station_grade_permille": 15})  # 55000/(28/27 + 15) − 200 = 3229.6
    assert "трогание с места: масса состава должна быть не больше 3229 т" in printed(snapshot, "capacity")
    assert found(snapshot) == [("train_cannot_start", "design-train", 1, "gross_t")]


@pytest.mark.parametrize(
    ("changes", "lengths", "findings"),
    [
        ({}, (810, 900), []),
        ({}, (900, 700, 793), [("no_crossing_tracks", "tracks", 3, "useful_length_m")]),
        ({}, (900,), [("no_crossing_tracks", "tracks", None, "")]),
        ({}, (900, None), []),
        ({}, (700, 793), [("train_too_long", "design-train", 1, "wagons")]),
        ({"general": {"kind": "post"}}, (900,), []),
        ({"sides": both(main_tracks=2)}, (900, 700), []),
        ({"sides": [side(WEST)]}, (900, 700), []),
    ],
)
def test_a_train_of_810_metres_needs_two_tracks_to_cross(changes, lengths, findings):
    assert found(station(tracks=tracks(*lengths), **changes)) == findings


def test_the_tracks_that_hold_the_train_are_named():
    text = printed(station(tracks=tracks(900, 700, 810)), "capacity")
    assert "Расчетный поезд помещается на путях 1 и 3 и не помещается на пути 2." in text


OPEN = 1380 * 0.94 / 34


@pytest.mark.parametrize(
    ("sides", "pairs"),
    [
        # Joined: runs of 30 and 24, with crossing of 1 at both neighbours and two starts, make 60.
        (both(), OPEN * 2 / 3 + 1380 * 0.94 / 60 / 3),
        ([side(WEST)], OPEN * 2 / 3),
        ([*both(), side(NORTH)], OPEN * 2 / 3),
        # A run of 15 or 30 min, and following without a stop in 6.
        (both(main_tracks=2), 1320 * 0.96 * (2 / 3 / 21 + 1 / 3 / 36)),
        (both(main_tracks=2, block_system="auto"), 1320 * 0.96 / 10),
    ],
)
def test_a_point_closed_for_a_third_of_the_day(sides, pairs):
    assert number(station(sides, CLOSED), f"available-{WEST}", "exact_pairs") == approx(pairs)


def test_the_closure_is_printed_and_the_neighbour_is_told():
    closed = station(general=CLOSED)
    assert "С 22:00 до 06:00 пункт закрыт" in printed(closed, "capacity")
    assert "объединенному перегону Запад – Восток" in printed(closed, "capacity")
    beside = station(both(neighbour_crossing_min=None, neighbour_arrival_min=None))
    beside = beside.changed(neighbours={WEST: intervals_toward(Worksheet(closed), EAST)})
    assert found(beside) == [("neighbour_closed", "block-sections", 1, "neighbour")]


def test_a_typed_interval_that_the_neighbours_facts_contradict():
    snapshot = station().changed(neighbours={WEST: {"crossing": 1.0, "arrival": 5.0}})  # typed: 1 and 3
    assert found(snapshot) == [("neighbour_interval", "approaches", 1, "neighbour_arrival_min")]


def test_hand_switches_without_distances_are_a_finding():
    manual, row = {"switch_control": "manual"}, {"numbers": "1", "count": 1}
    assert found(station(general=manual)) == [("route_not_measured", "hand-switches", None, "")]
    assert found(station(general=manual, hand_switches=[row])) == [
        ("route_not_measured", "hand-switches", 1, "walk_m")
    ]
    assert found(station(general=manual, hand_switches=[row | {"walk_m": 100}])) == []
    assert found(station(hand_switches=[row])) == []  # not in a train route


def test_where_trains_cannot_cross_both_sections_work_as_one():
    post = station(general={"kind": "post"}, tracks=tracks(900), traffic=[trains("freight", 5)])
    # The runs are 2·15 and 2·12 min. Both neighbours cross in 1 min, and a start adds 2 min at each.
    period = 30 + 24 + 2 * (1 + 2)
    for esr in (WEST, EAST):
        assert number(post, f"available-{esr}", "exact_pairs") == approx(1380 * 0.94 / period)
    assert "Скрещение поездов здесь невозможно" in printed(post, "capacity")
    assert "скрещения" not in printed(post, "intervals")

    told = intervals_toward(Worksheet(post), WEST)
    beside = station(traffic=[trains("freight", 5)]).changed(neighbours={EAST: told})
    assert "neighbour_without_crossing" in [code for code, *_ in found(beside)]


@pytest.mark.parametrize(
    ("series", "has_norm", "is_asked"),
    [
        ("Электровоз ВЛ80С", False, False),
        ("локомотив БКГ1", False, False),
        ("Тепловоз 2ТЭ10У", True, False),
        ("BKG-1", True, True),
    ],
)
def test_a_diesel_branch_gets_no_electric_locomotives_norm_in_silence(series, has_norm, is_asked):
    snapshot = station(JUNCTION, train={"series": series})
    assert ("расчетный поезд с тепловозом" not in printed(snapshot, "capacity")) == has_norm
    assert ("unknown_traction" in [code for code, *_ in found(snapshot)]) == is_asked


def test_a_terminus_prints_no_interval_for_an_opposing_arrival():
    text = printed(station([side(WEST)]), "intervals")
    assert "Интервал скрещения |" in text
    assert "Интервал неодновременного прибытия |" not in text
    assert "служит только для расчета периода графика" in text


def test_an_electric_train_gives_a_diesel_branch_no_carrying_capacity():
    snapshot = station(JUNCTION, train={"series": "ВЛ80С"}, traffic=[trains("freight", 5)])
    assert [gap.label for gap in worked(snapshot, f"carrying-{NORTH}").gaps] == [
        "расчетный поезд с тепловозом для перегона Средняя – Север"
    ]


def test_a_departure_chart_names_whoever_works_that_sides_switches():
    workers = {WEST: "Стрелочник", EAST: "Дежурный по станции"}
    snapshot = station(
        both(block_system="token"),
        general={"switch_control": "manual", "control_mode": "local"},
        staff=[{"name": name} for name in workers.values()],
        hand_switches=[
            {"numbers": esr[-1], "neighbour": side(esr)["neighbour"], "worked_by": name}
            for esr, name in workers.items()
        ],
    )
    named = {
        case.key: performer
        for case in cases(Worksheet(snapshot), "token-departure")
        for row, performer in zip(case.timed.rows, case.timed.performers, strict=True)
        if row["source"] == "route"
    }
    assert named == workers


@pytest.mark.parametrize(
    ("hours", "control", "closed"),
    [
        ("Ежедневно, 08:00–20:00", "local", "с 20:00 до 08:00"),
        ("не работает с 22:00 до 06:00", "local", "с 22:00 до 06:00"),
        ("с 08:00 до 20:00, ночью закрыт", "dispatcher", "с 20:00 до 08:00"),
        ("с 08:00 до 20:00", "dispatcher", "None"),
        ("круглосуточно, смена 08:00–20:00", "local", "None"),
    ],
)
def test_the_hours_in_words_tell_when_a_point_is_closed(hours, control, closed):
    assert str(closure_of(station(general={"hours": hours, "control_mode": control}))) == closed
