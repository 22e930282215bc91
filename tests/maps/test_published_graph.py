"""A station's own trains beside the published graph. A run takes 10 min, with 2 to start and 1 to stop."""

import pytest

from techmap.composer.snapshot import Snapshot
from tests.maps.train_maps import found, printed
from tests.maps.worked_station import NORTH, both, number, side, station, with_graph

# It passes Средняя and waits 7 min at Запад.
PASSING = ("2101", "freight", ((None, 0), (12, 12), (23, 30), (43, None)))
# It passes Запад and waits 9 min at Средняя.
WAITING = ("2102", "freight", ((None, 100), (112, 112), (123, 132), (145, None)))
PICKUP = ("3401", "pickup", ((None, 1400), (1413, 1470), (1482, 1482), (1493, None)), {"Средняя": 40})
REGIONAL = ("6101", "suburban", ((None, 300), (313, 318), (330, 330), (341, None)), {"Средняя": 2})


def fixed(number, delay_min, service=None, waiting=None, **cells):
    reserves = {"service_reserve_min": service, "waiting_reserve_min": waiting}
    return {"number": number, "delay_min": delay_min, **reserves, **cells}


@pytest.mark.parametrize(
    ("train", "on_line", "here", "left"),
    [
        (fixed("2101", 25, 5, 10), 7, 0, 18),
        (fixed("2102", 20, 5, 8), 0, 9, 11),
        (fixed("2102", 20, 1, 2), 0, 3, 17),
        (fixed("2102", 20), 0, 9, 11),
        (fixed("2103", 20, 5, 8, running_reserve_min=4), 4, 13, 3),
    ],
)
def test_the_stop_here_counts_once_and_bounds_the_stations_reserve(train, on_line, here, left):
    snapshot = with_graph(station(fixed_trains=[train]), PASSING, WAITING)
    names = ("line_reserve_min", "station_reserve_min", "residual_min")
    assert [number(snapshot, "reserve-1", name) for name in names] == [on_line, here, left]
    assert f"не покрывается: остается {left} мин" in printed(snapshot, "fixed-trains")


@pytest.mark.parametrize(
    ("table", "row", "code", "column"),
    [
        ("fixed-trains", fixed("2101", 25, None, 10), "reserve_over_stop", "waiting_reserve_min"),
        ("fixed-trains", fixed("2102", 25, 4, 5), "", ""),
        ("fixed-trains", fixed("2102", 25, stops_reserve_min=9), "reserve_off_graph", "stops_reserve_min"),
        ("fixed-trains", fixed("2101", 25, stops_reserve_min=7), "", ""),
        ("fixed-trains", fixed("2103", 25), "train_not_in_graph", "number"),
        ("pickup-trains", {"number": "3401", "arrival": "23:33", "departure": "00:30"}, "", ""),
        ("pickup-trains", {"number": "3401", "departure": "00:35"}, "time_off_graph", "departure"),
        ("passenger-trains", {"lines": "city", "numbers": "6101–6104", "stop_min": 2}, "", ""),
        ("passenger-trains", {"lines": "city", "numbers": "6100–6104", "stop_min": 0}, "", ""),
        (
            "passenger-trains",
            {"lines": "city", "numbers": "6101", "stop_min": 0},
            "stop_off_graph",
            "stop_min",
        ),
        (
            "passenger-trains",
            {"lines": "city", "numbers": "6101", "stop_min": 6},
            "stop_off_graph",
            "stop_min",
        ),
    ],
)
def test_a_typed_train_against_the_graph(table, row, code, column):
    snapshot = with_graph(station(**{table: [row]}), PASSING, WAITING, PICKUP, REGIONAL)
    assert found(snapshot) == ([(code, table, 1, column)] if code else [])


def test_a_train_may_run_on_a_line_that_has_no_graph():
    assert found(with_graph(station([*both(), side(NORTH)], fixed_trains=[fixed("2103", 5)]), PASSING)) == []


def test_numbers_of_trains_against_the_graph():
    def traffic(freight, regional):
        rows = [
            {"category": "freight", "odd": freight, "even": 1},
            {"category": "regional", "odd": regional, "even": 0},
        ]
        return found(with_graph(station(traffic=rows), PASSING, WAITING, REGIONAL))

    assert traffic(1, 1) == traffic(0, 1) == []  # a freight path may be spare
    assert traffic(2, 0) == [
        ("traffic_off_graph", "traffic", 1, "odd"),
        ("traffic_off_graph", "traffic", 2, "odd"),
    ]


def test_a_crossing_at_a_closed_point():
    def closed(since, until):
        return found(with_graph(station(general={"closed_from": since, "closed_until": until}), WAITING))

    assert closed("22:00", "06:00") == [("graph_while_closed", "general", 1, "closed_from")]  # at 02:03
    assert closed("22:00", "02:00") == []


def test_the_appendix_keeps_the_category_and_calls_an_unmarked_graph_calculated():
    listed = {"lines": "regional", "numbers": "6101, 6103"}
    stored = with_graph(station(passenger_trains=[listed]), REGIONAL, PASSING).dump()
    del stored["graphs"][0]["normative"]  # as release 0.1.0 stored it
    text = printed(Snapshot.load(stored), "train-graph")
    assert "6101 | региональный | нечетное | 05:13 | 05:18 | 5" in text
    assert "2101 | грузовой | нечетное |  | 00:12 | " in text
    assert "приведен расчетный график" in text
    assert "скорость" not in text
