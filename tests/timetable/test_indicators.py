"""The small line is 20 km long. Every expected figure is worked out beside its test."""

import json

import pytest

from techmap.document.html import write_blocks
from techmap.timetable import printing
from techmap.timetable.indicators import indicators
from tests.timetable.graphs import graph
from tests.timetable.small_lines import period, stopping, through

PAIR = {1: through(0), 2: stopping(30, 14)}


def test_speeds():
    """22 + 38 minutes make an hour for 40 km, of which 14 are spent standing: 40 / (46/60) = 52.17."""
    found = indicators(graph(PAIR))
    assert found["speeds"]["freight"] == {
        "trains": 2,
        "train_hours": 1,
        "train_km": 40,
        "section_kmh": 40,
        "technical_kmh": 52.17,
        "coefficient": 0.767,
    }
    assert (found["speeds"]["odd"]["section_kmh"], found["speeds"]["passenger"]) == (54.55, None)
    (even,) = found["directions"]["even"]
    assert (even["journey_min"], even["dwell_min"], even["moving_min"]) == (38, 14, 24)


def test_speeds_count_only_trains_over_the_whole_line_and_survive_midnight():
    found = indicators(graph({1: through(1430), 3: ((None, 0), (12, None))}, {3: {"to": "Б"}}))
    assert [train["number"] for train in found["directions"]["odd"]] == ["1"]
    assert found["speeds"]["freight"]["section_kmh"] == 54.55


def test_a_journey_of_over_a_day_gives_no_speed_rather_than_a_wrong_one():
    assert indicators(graph({1: stopping(0, 1440)}))["speeds"]["freight"] is None


def test_the_total_leaves_out_fixed_trains():
    paths = PAIR | {3: through(100)}
    assert indicators(graph(paths, {2: {"ready": 10}, 3: {"times": through(100)}}))["total_min"] == 22 + 58


@pytest.mark.parametrize(
    ("keys", "name", "period_min", "pairs"),
    [
        ({}, "А – Б", 24, 60),  # 10 + 10 + two crossings + two starts
        ({"station": {"crossing_min": 9}}, "А – Б", 27, 53),  # 20 + 1 + 4 + a start + a stop
        ({"section": {"tracks": 2}}, "А – Б", 14, 102),  # 10 + 4
        ({"section": {"tracks": 2, "block": "auto"}}, "А – Б", 10, 144),
        (
            {"cyclic": True, "windows": [period(1400, 1500, 1), period(30, 80, 1)]},
            "Б – В",
            24,
            55,
        ),  # 1320 / 24
        ({"windows": [period(100, 220, 1)]}, "А – Б", 24, 60),
        ({"cyclic": True, "windows": [period(0, 1440, 1)]}, "Б – В", 24, 0),
    ],
)
def test_the_limiting_section(keys, name, period_min, pairs):
    capacity = indicators(graph(PAIR, **keys))["capacity"]
    assert (capacity["name"], capacity["period_min"], capacity["pairs"]) == (name, period_min, pairs)


def test_pairs_laid_stand_beside_the_capacity():
    capacity = indicators(graph(PAIR | {3: through(100)}))["capacity"]
    assert (capacity["freight_trains"], capacity["freight_pairs"], capacity["passenger_pairs"]) == (3, 1, 0)


@pytest.mark.parametrize(
    ("keys", "running", "stops"),
    [
        ({}, 3 + 1, 10),  # runs of 15 and 13 minutes need 12 each
        ({"stops": {"Б": 6}}, 3 + 1, 4),
        ({"category": "passenger"}, 7 + 5, 0),  # needs 8 each, and stops for its passengers
        ({"category": "passenger", "stops": {"Б": 2}}, 7 + 5, 8),
    ],
)
def test_a_fixed_trains_reserve(keys, running, stops):
    times = ((None, 20), (35, 45), (58, None))
    (reserve,) = indicators(graph({1: times, 2: through(90)}, {1: {"times": times, "ready": 15} | keys}))[
        "reserves"
    ]
    assert (reserve["running_reserve_min"], reserve["stops_reserve_min"]) == (running, stops)
    assert (reserve["line_reserve_min"], reserve["station_reserve_min"]) == (running + stops, 5)


def test_an_empty_graph_has_indicators_tables_and_sheets():
    empty = graph({})
    found = json.loads(json.dumps(indicators(empty)))
    assert (found["placed"], found["speeds"]["freight"], found["turnround"]["locomotives"]) == (0, None, 0)
    assert "60 пар/сут" in write_blocks(printing.tables(empty)).replace("\N{NO-BREAK SPACE}", " ")
    assert len(printing.figures(empty)) == 2


def test_tables_explain_unpaired_trains_and_leave_no_train_out():
    numbers = range(2001, 2016, 2)
    html = write_blocks(printing.tables(graph({n: through((n - 2001) * 60) for n in numbers}, cyclic=True)))
    assert "Движение непарное" in html
    assert all(str(number) in html.split("Расписание", 1)[1] for number in numbers)


def test_rows_for_a_spreadsheet():
    assert printing.timetable_rows(graph({3402: stopping(1420, 14)}))[1:] == [
        ["3402", "сборный", "четное", "В", 20, "", "23:40", None],
        ["3402", "сборный", "четное", "Б", 10, "23:52", "00:06", 14],
        ["3402", "сборный", "четное", "А", 0, "00:18", "", None],
    ]
