"""Intervals by each approach's rules and equipment. Running in takes 3 min from Запад and 4.5 from Восток."""

import pytest
from pytest import approx

from techmap.composer.calculations.intervals import all_intervals, all_worked, intervals_toward
from techmap.composer.calculations.worksheet import Worksheet
from techmap.composer.composing.interval_charts import interval_chart
from techmap.composer.norms import NormValue
from techmap.composer.outline.structure import Outline
from techmap.document.drawings.intervals import interval_diagram
from techmap.document.tree import Figure
from techmap.maps.snapshots import INTERVAL_TABLES
from tests.maps.train_maps import generated, printed
from tests.maps.worked_station import EAST, NORTH, WEST, both, number, operation, side, station, worked

MANUAL = {"switch_control": "manual", "control_mode": "local"}
STAFF = [{"name": "Дежурный по разъезду"}]


def interval(snapshot, key):
    return next(each for each in all_intervals(Worksheet(snapshot)) if each.worked.key == key)


def bars(snapshot, key):
    return interval_chart(interval(snapshot, key))[0]


def switches(esr=None, walk_m=250, count=2, **cells):
    neighbour = esr and side(esr)["neighbour"]
    return {"numbers": "1, 3", "count": count, "walk_m": walk_m, "neighbour": neighbour, **cells}


@pytest.mark.parametrize(
    ("sides", "general", "running"),
    [
        (both(), {}, 0.06 * (400 + 1000) / 40),
        (both(), {"simultaneous": False}, 4.5),
        (both(), {"simultaneous": None}, 4.5),
        (both(opposing_reception=True), {"simultaneous": False}, 0.06 * (400 + 1000) / 40),
        ([side(WEST, opposing_reception=False), side(EAST)], {}, 4.5),
        ([side(WEST), side(EAST, opposing_reception=False)], {}, 4.5),
        ([side(WEST)], {}, 3),
    ],
)
def test_the_approach_block_counts_unless_both_approaches_allow_reception_at_once(sides, general, running):
    assert number(station(sides, general), f"arrival-{WEST}", "exact_min") == approx(0.85 + running)


def test_the_service_can_change_that_rule_and_the_map_says_which_is_used():
    snapshot = station()
    assert "участок приближения второго поезда не учтен" in printed(snapshot, "intervals")
    strict = snapshot.changed(norms=snapshot.data.norms | {"approach_share": NormValue(0.5, "Приказ 1")})
    assert number(strict, f"arrival-{WEST}", "exact_min") == approx(0.85 + 0.06 * (400 + 800 + 1000) / 40)
    assert "учтен на 50 %" in printed(strict, "intervals")
    origin = worked(strict, f"arrival-{WEST}").sources["approach_m"].origin
    assert "Приказ 1" in origin
    assert "из 1600 м со стороны станции Восток учтено 50 %" in origin
    assert "учтен полностью" in printed(station(general={"simultaneous": False}), "intervals")


def test_the_title_the_inputs_and_the_figure_name_the_way_through():
    found = worked(station(), f"arrival-{WEST}")
    assert found.title.endswith("при следовании второго поезда на станцию Запад")
    assert found.sources["entry_m"].origin == "данные станции: подход со стороны станции Восток"
    figures = [block for block in generated(station(), "intervals") if isinstance(block, Figure)]
    (figure,) = (each for each in figures if each.caption.title == found.title)
    assert figure.image == interval_diagram("arrival", "Средняя", "Запад", "3 мин", "Восток")


def test_reception_with_departure_is_ruled_by_the_approach_that_receives():
    snapshot = station([*both(), side(NORTH, reception_with_departure=False)])
    found = {each.worked.key: each for each in all_intervals(Worksheet(snapshot)) if "_then_" in each.kind}
    assert {key: [far.esr for far in each.others] for key, each in found.items()} == {
        f"departure-then-arrival-{NORTH}": [WEST],
        f"arrival-then-departure-{WEST}": [NORTH],
    }


def test_a_junction_has_intervals_for_conflicting_routes():
    snapshot = station([*both(), side(NORTH)])
    # Восток and Север share a throat. Operations: control 0.3, route 0.15, signal 0.05, perception 0.05.
    expected = {
        f"conflicting-arrival-{EAST}": 0.06 * (400 + 1200) / 30 + 0.55 + 4.5,
        f"conflicting-arrival-{NORTH}": 0.06 * (400 + 1000) / 30 + 0.55 + 6,
        f"conflicting-departure-{EAST}": 0.55 + 0.2,
        f"conflicting-departure-{NORTH}": 0.55 + 0.2,
        f"opposite-departure-{WEST}": 0.06 * (400 + 1200) / 30 + 0.55 + 0.2,
        f"opposite-departure-{EAST}": 0.06 * (400 + 600) / 30 + 0.55 + 0.2,
        f"opposite-departure-{NORTH}": 0.06 * (400 + 600) / 30 + 0.55 + 0.2,
    }
    found = [
        each.worked for each in all_intervals(Worksheet(snapshot)) if each.kind.startswith(("conf", "opp"))
    ]
    assert {each.key: float(each.result("exact_min").value) for each in found} == approx(expected)
    assert "которые ТРА относит к враждебным" in printed(snapshot, "intervals")
    assert "враждебн" not in printed(station(), "intervals")
    chart = bars(snapshot, f"conflicting-arrival-{EAST}")
    assert (chart[0].name, chart[1].start_min) == ("Время освобождения горловины", approx(3.2))
    assert chart[-1].end_min == approx(expected[f"conflicting-arrival-{EAST}"])


def test_an_outline_without_the_junctions_charts_still_gives_their_intervals():
    snapshot = station([*both(), side(NORTH)])
    stored = snapshot.outline.dump()
    older = {**stored, "charts": [chart for chart in stored["charts"] if "conflicting" not in chart["key"]]}
    snapshot = snapshot.under(Outline.load(older))
    assert number(snapshot, f"conflicting-departure-{EAST}", "exact_min") == approx(0.75)


# Control 0.5, link 1 or 1.5, route 0.15, handing over 1 or 2, perception 0.05, moving off 0.2.
TOKENS = [
    ("token", False, 2.9, "жезла"),
    ("token", None, 2.9, "жезла"),
    ("token", True, 2.95, "жезла"),
    ("telephone", False, 4.4, "путевой записки"),
]
BLOCK_ONLY = [
    operation(str(code), None, str(code - 1) if code > 1 else "", source=source)
    for code, source in enumerate(("control", "link", "route", "signal", "moving_off"), 1)
]


@pytest.mark.parametrize("charts", [{}, {"interval-crossing": BLOCK_ONLY}], ids=["standard", "of 0.1.0"])
@pytest.mark.parametrize(("block", "signals", "minutes", "handed"), TOKENS)
def test_the_authority_is_handed_over_with_any_chart(charts, block, signals, minutes, handed):
    snapshot = station([side(WEST, block_system=block, exit_signals=signals), side(EAST)], charts=charts)
    assert number(snapshot, f"crossing-{WEST}", "exact_min") == approx(minutes)
    names = " ".join(bar.name for bar in bars(snapshot, f"crossing-{WEST}"))
    assert f"машинисту {handed}" in names
    assert ("выходного светофора" in names) == bool(signals)
    assert number(snapshot, f"crossing-{EAST}", "exact_min") == approx(1.05)


def test_under_dispatcher_control_no_chart_names_a_duty_officer():
    snapshot = station([*both(block_system="auto"), side(NORTH)], {"control_mode": "dispatcher"})
    charts = [each.chart for each in all_intervals(Worksheet(snapshot)) if each.chart]
    assert {name for chart in charts for name in chart.performers} == {"Поездной диспетчер", "Машинист"}


def test_a_performer_that_nobody_is_makes_a_gap_but_leaves_the_value():
    snapshot = station(general={"control_mode": "local"}, absent=["staff"])
    assert "[нет данных: кто выполняет роль «руководитель движения»" in printed(snapshot, "intervals")
    assert number(snapshot, f"crossing-{WEST}") == 2


def test_a_neighbour_gets_the_same_intervals_from_the_tables_that_it_reads():
    snapshot = station(
        [side(WEST, block_system="token"), side(EAST)],
        MANUAL | {"simultaneous": False},
        staff=STAFF,
        hand_switches=[switches()],
        section_trains=[{"neighbour": side(WEST)["neighbour"], "wagons": 35}],
    )
    seen = {key: rows if key in INTERVAL_TABLES else [] for key, rows in snapshot.data.facts.items()}
    # The route takes 6 + 1 = 7 min, and the train is 35·14 + 30 = 520 m long.
    # Crossing: 0.5 + 1 + 7 + 1 + 0.25. Arrival: 0.5 + 1 + 7 + 0.1 + 0.06·(260 + 2600)/40 = 12.89.
    for each in (snapshot, snapshot.changed(facts=seen)):
        assert intervals_toward(Worksheet(each), WEST) == {"crossing": 10, "arrival": 13}


# 250 m there and back at 5 km/h take 6 min, and each switch 0.5.
@pytest.mark.parametrize(
    ("general", "rows", "west", "east"),
    [
        (MANUAL, [switches(WEST), switches(EAST, 125, 1)], 6 + 1, 3 + 0.5),
        (MANUAL, [switches(), switches(None, 125, 1)], 6 + 1.5, 6 + 1.5),
        (MANUAL, [switches(WEST), switches(None, 900)], 6 + 1, 3),
        (MANUAL, [switches(WEST, None), switches(EAST, 0)], 3, 1),
        ({}, [switches(WEST), switches(None, 900)], 6 + 1 + 0.15, 0.15),
        ({}, [switches(WEST, None)], 3, 0.15),
    ],
)
def test_a_hand_set_route_takes_the_walk_and_the_switches(general, rows, west, east):
    snapshot = station(general=general, hand_switches=rows)
    assert number(snapshot, f"crossing-{WEST}", "exact_min") == approx(0.9 + west)
    assert number(snapshot, f"crossing-{EAST}", "exact_min") == approx(0.9 + east)
    # A train that runs through needs both throats. It comes in from Запад: 0.06·(400 + 600)/40.
    assert number(snapshot, f"arrival-{EAST}", "exact_min") == approx(0.7 + max(west, east) + 1.5)


@pytest.mark.parametrize(
    ("table", "key", "value", "route"),
    [
        ("adopted", f"route-{WEST}", 9, 9),
        ("overrides", "route_manual_min", 8, 8),
        ("overrides", "route_manual_min", 4, 7),
        ("overrides", "walking_speed_kmh", 3, 10 + 1),
    ],
)
def test_a_station_may_take_a_longer_route_time(table, key, value, route):
    own = {table: [{"key": key, "value": value, "reason": "Хронометраж"}]}
    snapshot = station(general=MANUAL, hand_switches=[switches()], **own)
    assert number(snapshot, f"crossing-{WEST}", "exact_min") == approx(0.9 + route)


def test_the_map_says_how_the_route_time_was_found_and_who_sets_the_route():
    rows = [switches(WEST, worked_by="Сигналист")]
    snapshot = station(general={"control_mode": "local"}, hand_switches=rows, staff=STAFF)
    assert "со стороны станции Запад занимает до 8 мин" in printed(snapshot, "intervals")
    assert all_worked(Worksheet(snapshot))[0].key == f"route-{WEST}"
    for esr, performer in ((WEST, "Сигналист"), (EAST, "Дежурный по разъезду")):
        assert [b.performer for b in bars(snapshot, f"crossing-{esr}") if "маршрут" in b.name] == [performer]
    assert "принято 3 мин без учета расстояния" in printed(station(general=MANUAL), "intervals")
