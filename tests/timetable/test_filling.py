import pytest

from techmap.timetable.building import packing
from techmap.timetable.capacity import limiting_section
from techmap.timetable.filling import fill
from techmap.timetable.reading import TimetableError, read, write
from techmap.timetable.rules import conflicts
from tests.timetable.random_lines import plain_line, wild_line
from tests.timetable.small_lines import file, period, problem, through, train
from tests.timetable.test_building import new_conflicts


@pytest.fixture(autouse=True)
def short_search(monkeypatch):
    monkeypatch.setattr(packing, "_MAX_STEPS", 5000)
    monkeypatch.setattr(packing, "_SQUEEZE_STEPS", 1000)


def one_section(**section):
    data = file(section=section)
    return read(data | {"stations": data["stations"][::2], "sections": data["sections"][:1]})


@pytest.mark.parametrize(
    ("section", "pairs"),
    [
        ({}, 1440 // (12 + 1 + 12 + 1)),
        ({"block": "auto", "headway_min": 5}, 2 * 1440 // (2 * (12 + 5 + 1))),
        ({"tracks": 2}, 1440 // (12 + 4)),
        ({"tracks": 2, "block": "auto"}, 1440 // 10),
    ],
)
def test_one_section_is_filled_to_its_capacity(section, pairs):
    graph = fill(one_section(**section), length_m=700)
    assert len(graph.paths) == 2 * pairs and not conflicts(graph)


def test_a_line_comes_close_to_its_calculated_capacity():
    line = read(plain_line(1) | {"trains": []})
    runs = max(sum(section.run_min["freight"]) for section in line.sections)
    assert sum(line.sections[limiting_section(line)].run_min["freight"]) == runs
    assert len(fill(line, length_m=780).paths) / 2 >= 0.9 * 1440 / (runs + 2 + 2)


def test_trains_are_numbered_in_order_of_departure_around_the_numbers_taken():
    graph = fill(problem(train(2003, times=through(600))), length_m=700, pickup_stops={"Б": 30})
    added = graph.problem.trains[1:]
    for direction, first in (("odd", [2001, 2005, 2007]), ("even", [2002, 2004, 2006])):
        own = [each for each in added if each.direction == direction and not each.stops]
        numbers = [int(each.number) for each in sorted(own, key=lambda each: graph.paths[each.number][0][1])]
        assert numbers == sorted(numbers) and numbers[:3] == first
    assert {each.number for each in added if each.stops == {"Б": 30}} == {"3401", "3402"}
    assert all(0 <= graph.paths[each.number][0][1] == each.ready < 1440 for each in added)
    assert graph.paths["2003"] == through(600) and not conflicts(graph)
    assert graph.problem.cyclic and read(write(graph.problem)) == graph.problem


def test_a_pickup_train_that_cannot_stop_is_listed():
    graph = fill(problem(), length_m=900, pickup_stops={"Б": 30})
    assert [each.number for each in graph.unplaced] == ["3401", "3402"]
    assert "полезная длина" in graph.unplaced[0].reason and "2001" in graph.paths


def test_a_closed_line_takes_no_trains():
    assert not fill(problem(windows=[period(0, 1440)]), length_m=700).paths


@pytest.mark.parametrize(
    ("section", "arguments", "path"),
    [
        ({}, {"length_m": 0}, "length_m"),
        ({}, {"length_m": 700, "pickup_stops": {"Г": 20}}, "pickup_stops.Г"),
        ({"run_min": {"passenger": [5, 5]}}, {"length_m": 700}, "sections[0].run_min"),
    ],
)
def test_wrong_arguments_are_named(section, arguments, path):
    with pytest.raises(TimetableError) as refusal:
        fill(problem(section=section), **arguments)
    assert refusal.value.path == path


@pytest.mark.parametrize("seed", range(12))
def test_no_filled_graph_breaks_a_rule(seed):
    data = wild_line(seed)
    stops = {station["name"]: 20 for station in data["stations"][1:-1:2]}
    graph = fill(read(data | {"trains": data["trains"][:4]}), length_m=780, pickup_stops=stops)
    assert new_conflicts(graph) == []
    odd, even = (
        [each for each in graph.problem.trains[len(data["trains"][:4]) :] if each.direction == direction]
        for direction in ("odd", "even")
    )
    assert len(odd) == len(even) > 3
