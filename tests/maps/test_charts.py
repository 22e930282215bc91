"""Technological charts as a station edits them."""

import pytest
from pytest import approx

from stations.errors import Forbidden, InvalidRows, NotFound, Stale
from stations.schema.table import fingerprint
from techmap.composer.calculations.charts import station_chart
from techmap.composer.calculations.worksheet import Worksheet
from techmap.composer.outline.defaults import default_outline
from techmap.maps.actions.figures import chart_table, save_chart
from techmap.maps.snapshots import snapshot_of
from techmap.maps.tables import operations_table
from tests.maps.worked_station import EAST, WEST, number, operation, side, station

WORK = {
    "half_trips": [{"name": "А", "length_m": 315, "wagons": 0}, {"name": "Б", "length_m": 450, "wagons": 10}],
    "handling": [{"point": "Склад", "handling_h": 2}],
}
HALF_TRIP = 1.32 + 0.026 * 10


@pytest.mark.parametrize(
    ("key", "minutes"),
    [
        ("pickup-detach", 6 + HALF_TRIP + 7 + 8 + 2),
        ("pickup-attach", 5 + 6 + HALF_TRIP + 10 + 2),
        ("pickup-both", 6 + HALF_TRIP + 9 + HALF_TRIP + 10 + 2),
        ("passenger-stop", 0.8 + 0.2),
        ("placing", 3 + 8 + HALF_TRIP + 10 + HALF_TRIP),
        ("loading", 10 + 120 + 15 + 15),
        ("unloading", 10 + 120 + 15 + 10),
    ],
)
def test_a_standard_chart_lasts_as_long_as_its_critical_path(key, minutes):
    assert float(station_chart(Worksheet(station(**WORK)), key).schedule.total_min) == approx(minutes)


def test_the_standard_charts_pass_the_editors_own_rules():
    snapshot = station()
    for key in default_outline().charts:
        rows = snapshot.operations(key)
        assert chart_table(snapshot, key).revise([], rows, None) == rows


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
    timed, table = station_chart(Worksheet(snapshot), "placing"), chart_table(snapshot, "placing")
    assert [gap.label for gap in timed.gaps] == ["продолжительность операции «операция 1»"]
    shown = table.state(timed.rows)["rows"]
    assert shown[0]["source"] == "удаленный полурейс (1)"
    assert table.revise(timed.rows, shown, None) == timed.rows


def test_operations_are_added_reordered_linked_and_given_up(demo, actor):
    def timed():
        return station_chart(Worksheet(snapshot_of(demo)), "passenger-stop")

    chief, standard = actor("station"), timed().rows
    rows = [operation("7", 3), *standard[:-1], standard[-1] | {"after": "4, 5, 7"}]
    save_chart(chief, demo, "passenger-stop", rows, fingerprint(standard))
    assert [row["code"] for row in timed().rows] == list("7123456")
    assert list(timed().schedule.critical_path) == ["7", "6"]
    assert float(timed().schedule.total_min) == 3 + 0.2

    with pytest.raises(Stale):
        save_chart(chief, demo, "passenger-stop", standard, fingerprint(standard))
    with pytest.raises(Forbidden):
        save_chart(actor("reviewer"), demo, "passenger-stop", [])
    with pytest.raises(NotFound):
        save_chart(chief, demo, "sorting", [])
    assert len(timed().rows) == 7

    save_chart(chief, demo, "passenger-stop", [])
    assert "passenger-stop" not in snapshot_of(demo).data.charts
