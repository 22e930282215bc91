"""Technological charts as a station edits them."""

import pytest
from pytest import approx

from stations.errors import Forbidden, InvalidRows, NotFound, Stale
from stations.schema.table import fingerprint
from techmap.composer.calculations.charts import station_chart
from techmap.composer.calculations.worksheet import Worksheet
from techmap.composer.checks.work_figures import strangers
from techmap.composer.composing.charts import chart_block
from techmap.composer.outline.defaults import default_outline
from techmap.maps.actions.figures import chart_table, save_chart
from techmap.maps.snapshots import snapshot_of
from techmap.maps.tables import operations_table
from tests.maps.worked_station import EAST, WEST, number, operation, side, station

WORK = {
    "general": {"control_mode": "local", "call_out_min": 40},
    "half_trips": [
        {"name": "Заезд с пути 2 на путь 3", "length_m": 315, "wagons": 0},
        {"name": "С пути 3 на путь 4", "length_m": 450, "wagons": 10},
    ],
    "handling": [{"point": "Склад", "handling_h": 2, "operation": "both"}],
    "freight_points": [{"name": "Склад", "track": "4"}],
    "staff": [{"name": "Дежурный по станции"}],
    "devices": [{"name": "Громкоговорящая связь"}],
}
HALF_TRIP = 1.32 + 0.026 * 10
MOVE = 2  # that half-trip, rounded up


def timed(key, sides=None, **changes):
    return station_chart(Worksheet(station(sides, **WORK | changes)), key)


def performed(chart):
    return list(zip((row["name"] for row in chart.rows), chart.performers, strict=True))


@pytest.mark.parametrize(
    ("key", "minutes"),
    [
        ("pickup-detach", 6 + MOVE + 7 + 2 + 6 + 2),
        ("pickup-attach", 5 + 6 + MOVE + 2 + 8 + 2),
        ("pickup-both", 6 + MOVE + 9 + MOVE + 2 + 8 + 2),
        ("train-forming", 15 + 10 + 4 + 15 + 3 + 2 + 15 + 2),
        ("train-breaking-up", 4 + 15 + 5 + 10 + 15 + 4),
        ("train-turning", 3 + 8 + 4 + 0.2),
        ("locomotive-change", 4 + 4 + 5 + 2 + 10 + 2),
        ("dangerous-goods", 10 + 8 + 10 + 4 + 2),
        ("reserve-control", 2 + 40 + 5 + 2 + 3 + 2),
        ("base-call", 2 + 5 + 40 + 5 + 1),
        ("passenger-stop", 0.8 + 0.2),
        ("placing", 3 + 8 + MOVE + 10 + MOVE),
        ("loading", 10 + 120 + 15 + 15),
        ("unloading", 10 + 120 + 10),
    ],
)
def test_a_standard_chart_lasts_as_long_as_its_critical_path(key, minutes):
    assert float(timed(key).schedule.total_min) == approx(minutes)


def test_a_total_is_printed_in_whole_minutes_rounded_up():
    assert chart_block(timed("train-turning"), None).total == "16"  # 15.2


def test_a_departure_takes_the_norms_and_signals_of_its_own_side():
    sides = [side(WEST, block_system="token"), side(EAST, block_system="telephone", exit_signals=True)]
    token, written = (timed(f"{kind}-departure", sides) for kind in ("token", "telephone"))
    assert float(token.schedule.total_min) == approx(1 + 0.15 + 1 + 0.2 + 0.2)
    assert float(written.schedule.total_min) == approx(1.5 + 0.15 + 1 + 1 + 0.2 + 0.2)
    assert not any("светофор" in row["name"] for row in token.rows)


def test_nobody_meets_or_announces_a_train_at_an_unstaffed_point():
    chart = timed("passenger-stop", general={"control_mode": "dispatcher"}, staff=[], absent=["staff"])
    assert performed(chart) == [
        ("Приготовление маршрута приема", "Поездной диспетчер"),
        ("Высадка и посадка пассажиров", "Проводник"),
        ("Закрытие дверей, отправление", "Локомотивная бригада"),
    ]


def test_a_station_with_no_goods_work_names_no_goods_clerk():
    staff = [{"name": "Дежурный по станции"}, {"name": "Составитель поездов"}]
    absent = ["clients", "freight-points", "sidings"]
    chart = timed("pickup-both", freight_points=[], absent=absent, staff=staff)
    assert all(isinstance(performer, str) for performer in chart.performers)
    assert ("Снятие закрепления состава", "Составитель поездов") in performed(chart)
    assert chart.norm_min == 5 + MOVE + 9 + MOVE + 2 + 8 + 2


@pytest.mark.parametrize(
    ("performer", "is_stranger"),
    [
        ("Руководитель движения, Машинист", False),
        ("Товарный кассир", False),  # a role that nobody holds is a gap already
        ("Дежурный по станции", False),  # the post that is called otherwise here
        ("Составитель поездов", True),
    ],
)
def test_only_a_performer_that_resolves_to_nobody_is_a_stranger(performer, is_stranger):
    charts = {"placing": [operation("1", 1, performer=performer)]}
    snapshot = station(staff=[{"name": "Дежурный по разъезду"}], charts=charts)
    assert bool(list(strangers(snapshot, station_chart(Worksheet(snapshot), "placing")))) == is_stranger


def test_a_chart_stored_by_the_first_release_opens_and_takes_its_labels():
    snapshot = station(charts={"placing": [operation("1", None, source="half_trip")]})
    table, stored = chart_table(snapshot, "placing"), snapshot.operations("placing")
    assert table.revise(stored, table.state(stored)["rows"], fingerprint(stored)) == stored
    assert table.revise(stored, [{"id": 1, "source": "самый долгий полурейс"}], None) == stored


def test_the_standard_charts_pass_the_editors_own_rules():
    snapshot = station()
    for key in default_outline().charts:
        rows = snapshot.operations(key)
        table = chart_table(snapshot, key)
        assert table.revise([], rows, None) == table.revise(rows, table.state(rows)["rows"], None) == rows


def test_an_interval_counts_overlapping_operations_once():
    chart = [
        operation("0", 9, before_arrival=True),
        operation("1", 1),
        operation("2", 2),
        operation("3", 1, "1,2"),
    ]
    snapshot = station(charts={"interval-crossing": chart})
    assert number(snapshot, f"crossing-{WEST}", "exact_min") == approx(2 + 1 + 0.05)


def test_a_norm_that_differs_by_side_is_taken_at_its_longest():
    charts = {"placing": [operation("1", None, source="link")]}
    results = Worksheet(station([side(WEST, block_system="auto"), side(EAST)], charts=charts))
    assert float(station_chart(results, "placing").schedule.total_min) == 0.3


@pytest.mark.parametrize(
    ("rows", "cells", "words"),
    [
        (
            [operation("1", 1), operation("7", 1, "8"), operation("8", 1, "7")],
            {(1, "after"), (2, "after")},
            "7",
        ),
        ([operation("1", 1, "1")], {(0, "after")}, "1"),
        ([operation("1", 1), operation("2", 1, "99")], {(1, "after")}, "99"),
        ([operation("1", 1), operation("1", 1)], {(1, "code")}, "уже есть"),
        ([operation("1", None)], {(0, "minutes")}, "что-то одно"),
        ([operation("1", 1, source="route")], {(0, "minutes")}, "что-то одно"),
        ([operation("1", 1, before_arrival=True)], {(0, "before_arrival")}, "Хотя бы одна"),
        ([operation("1", 1, when="не жезловая_систима")], {(0, "when")}, "нужно «жезловая_система»"),
    ],
)
def test_a_fault_is_named_on_its_cell(rows, cells, words):
    with pytest.raises(InvalidRows) as refusal:
        operations_table("placing", "Подача", []).revise([], rows, None)
    assert {(error.row, error.column) for error in refusal.value.errors} == cells
    assert all(words in error.message for error in refusal.value.errors)


def test_a_deleted_half_trip_leaves_a_gap_and_the_chart_can_still_be_saved():
    charts = {"placing": [operation("1", None, source="half-trip-2"), operation("2", 5, "1")]}
    whole = station_chart(Worksheet(station(charts=charts, **WORK)), "placing")
    assert float(whole.schedule.total_min) == approx(HALF_TRIP + 5)

    snapshot = station(charts=charts)
    chart, table = station_chart(Worksheet(snapshot), "placing"), chart_table(snapshot, "placing")
    assert [gap.label for gap in chart.gaps] == ["продолжительность операции «операция 1»"]
    shown = table.state(chart.rows)["rows"]
    assert shown[0]["source"] == "удаленный полурейс (1)"
    assert table.revise(chart.rows, shown, None) == chart.rows


def test_operations_are_added_reordered_linked_and_given_up(demo, actor):
    def stop():
        return station_chart(Worksheet(snapshot_of(demo)), "passenger-stop")

    chief, standard = actor("station"), snapshot_of(demo).operations("passenger-stop")
    save_chart(chief, demo, "passenger-stop", standard, fingerprint(standard))
    assert "passenger-stop" not in snapshot_of(demo).data.charts

    rows = [operation("8", 3), *standard[:-1], standard[-1] | {"after": "5, 6, 8"}]
    save_chart(chief, demo, "passenger-stop", rows, fingerprint(standard))
    assert [row["code"] for row in stop().rows] == list("8134567")  # 2 is for hand switches
    assert list(stop().schedule.critical_path) == ["8", "7"]
    assert float(stop().schedule.total_min) == 3 + 0.2

    with pytest.raises(Stale):
        save_chart(chief, demo, "passenger-stop", standard, fingerprint(standard))
    with pytest.raises(Forbidden):
        save_chart(actor("reviewer"), demo, "passenger-stop", [])
    with pytest.raises(NotFound):
        save_chart(chief, demo, "sorting", [])
    assert len(stop().rows) == 7

    save_chart(chief, demo, "passenger-stop", [])
    assert "passenger-stop" not in snapshot_of(demo).data.charts
