from dataclasses import replace
from itertools import product
from math import inf, isinf
from random import Random

import pytest

from techmap.timetable.building import build, rank
from techmap.timetable.model import Graph
from techmap.timetable.reading import read
from techmap.timetable.rules import conflicts, running_min
from tests.timetable.random_lines import plain_line, wild_line
from tests.timetable.small_lines import period, problem, stopping, through, train


def new_conflicts(graph):
    """Other than those that the file itself holds: among fixed trains, and before any choice was open."""
    given_until = {each.number: inf for each in graph.problem.trains if each.times}
    given_until |= {each.number: each.ready for each in graph.problem.trains if each.on_line}

    def given(found, number):
        since = found.at - given_until.get(number, -inf)
        return since <= 0 if isinf(since) or not graph.problem.cyclic else -since % 1440 < 60

    return [found for found in conflicts(graph) if not all(given(found, number) for number in found.trains)]


def total(graph):
    return sum(
        graph.paths[each.number][-1][0] - each.ready for each in graph.problem.trains if not each.times
    )


def test_one_train_stops_for_a_crossing_and_the_other_runs_through():
    # 2 is at Б at 12, 1 passes 4 minutes later, and 2 leaves a minute after that.
    assert build(problem(train(1, 5), train(2))).paths == {"1": through(5), "2": stopping(0, 5)}


def test_the_first_to_be_ready_waits_when_that_is_better_for_all():
    # Behind the slow train the fast one would arrive at 80; in front, it delays the slow one by 12.
    graph = build(problem(train(1, run_min=[30, 30]), train(3, 1, run_min=[6, 6]), station={"tracks": 1}))
    assert graph.paths == {"1": ((None, 12), (43, 43), (74, None)), "3": ((None, 1), (8, 8), (15, None))}


@pytest.mark.parametrize("keys", [{"priority": 1}, {"category": "passenger"}])
def test_a_train_does_not_wait_for_a_lower_one(keys):
    graph = build(problem(train(1, run_min=[30, 30], **keys), train(3, 1, run_min=[6, 6], priority=2)))
    assert graph.paths["1"] == ((None, 0), (31, 31), (62, None))


def test_trains_follow_in_a_packet_under_automatic_block():
    graph = build(problem(train(1), train(3), train(5), section={"block": "auto"}))
    assert sorted(graph.paths.values(), key=lambda times: times[0][1]) == [
        through(0),
        through(10),
        through(20),
    ]


def test_a_train_waits_out_a_window_at_its_origin_not_on_the_line():
    assert build(problem(train(1, special=True), windows=[period(0, 60, 1)])).paths["1"] == through(49)


def test_a_train_waits_for_a_warning_to_end_when_that_is_faster():
    assert build(problem(train(1), warnings=[period(0, 3, extra_min=10)])).paths["1"] == through(3)


def test_a_daily_graph_yields_to_tomorrows_train():
    line = problem(train(1, times=through(0)), train(2, 1430, length_m=900), cyclic=True)
    assert build(line).paths["2"] == through(1440 + 23)


def test_a_train_on_the_line_keeps_its_past_and_yields_to_a_higher_one():
    under_way = train(1, past=[[None, 0]])
    graph = build(problem(under_way, train(2, 5, priority=1)))
    assert graph.paths == {"1": stopping(0, 5), "2": through(5)}


def test_a_standing_train_holds_its_track():
    standing = train(1, 60, standing_since=0, **{"from": "Б"})
    graph = build(problem(standing, train(2, priority=1), station={"tracks": 1}))
    assert graph.paths == {"1": ((None, 60), (72, None)), "2": through(73)}


def test_conflicts_of_fixed_trains_do_not_stop_the_building():
    graph = build(problem(train(1, times=through(0)), train(2, times=through(0)), train(3)))
    assert graph.paths["3"] == through(23)
    assert {each.trains for each in conflicts(graph)} <= {("1", "2"), ("2", "1")} and conflicts(graph)


@pytest.mark.parametrize(
    ("keys", "line", "reason"),
    [
        (
            {"length_m": 900, "stops": {"Б": 5}},
            {},
            "Б невозможна: полезная длина путей 850 м меньше длины поезда 900",
        ),
        ({"special": True, "to": "Б"}, {}, "Б невозможна: нет пути для поезда с опасным"),
        ({"category": "passenger", "stops": {"Б": 1}}, {"station": {"platform_m": 200}}, "платформы 200 м"),
        ({}, {"windows": [period(5, 1440, 1)], "cyclic": True}, "нет свободной нитки по перегону Б – В"),
        ({"past": [[None, 0]]}, {"windows": [period(5, 60)]}, "уже на перегоне А – Б"),
    ],
)
def test_an_unplaced_train_has_its_reason(keys, line, reason):
    graph = build(problem(train(1, **keys), **line))
    assert not graph.paths and reason in graph.unplaced[0].reason


def path_of(line, each, leaves, stands):
    """By rule 1, from the departure and the minutes at each station on the way."""
    times = [(None, leaves)]
    for section, stand in zip(line.route_sections(each), [*stands, None], strict=True):
        came, left = times[-1]
        arrival = left + running_min(line, each, section, left, starts=came != left, stops=stand != 0)
        times.append((arrival, None if stand is None else arrival + stand))
    return tuple(times)


@pytest.mark.parametrize("seed", range(6))
def test_two_trains_get_the_optimum_of_a_brute_force_search(seed):
    random = Random(seed)
    trains = [
        train(number, random.randrange(6), run_min=[random.randint(1, 5) for _ in "12"]) for number in (1, 2)
    ]
    line = problem(*trains)
    one, other = (
        [path_of(line, each, each.ready + wait, [stand]) for wait, stand in product(range(14), range(8))]
        for each in line.trains
    )
    pairs = sorted(product(one, other), key=lambda pair: pair[0][-1][0] + pair[1][-1][0])
    graphs = (Graph(line, dict(zip("12", pair, strict=True))) for pair in pairs)
    assert total(build(line)) == total(next(graph for graph in graphs if not conflicts(graph)))


@pytest.mark.parametrize("seed", range(0, 300, 30))
def test_no_built_graph_breaks_a_rule(seed):
    for line in (read(wild_line(each)) for each in range(seed, seed + 30)):
        graph = build(line, effort=0.03)
        assert new_conflicts(graph) == []
        assert sorted([*graph.paths, *(each.number for each in graph.unplaced)]) == sorted(
            each.number for each in line.trains
        )


@pytest.mark.parametrize("seed", range(5))
def test_no_train_can_drop_a_stop_or_wait_less(seed):
    line = read(plain_line(seed, stations=6, freight=6, period_min=120))
    graph = build(line, effort=0.1)
    for each in (each for each in line.trains if not each.times):
        times = graph.paths[each.number]
        leaves, stands = times[0][1], [goes - comes for comes, goes in times[1:-1]]
        for at, stand in enumerate(stands):
            for shorter, later in product(range(stand), (False, True)):
                changed = [*stands[:at], shorter, *stands[at + 1 :]]
                path = path_of(line, each, leaves + later * (stand - shorter), changed)
                assert conflicts(replace(graph, paths={**graph.paths, each.number: path}))


@pytest.mark.parametrize("seed", range(5))
def test_lower_trains_change_nothing_for_higher_ones(seed):
    line = read(plain_line(seed, stations=6, freight=8, period_min=120))
    trains = [
        each if each.times else replace(each, priority=2 + at % 3) for at, each in enumerate(line.trains)
    ]
    higher = [each for each in trains if rank(line, each) < (4, False)]
    alone, together = (build(replace(line, trains=tuple(each)), effort=0.3) for each in (higher, trains))
    assert all(together.paths[number][-1][0] <= times[-1][0] for number, times in alone.paths.items())


def test_the_same_file_gives_the_same_graph():
    assert build(read(plain_line(1)), effort=0.1) == build(read(plain_line(1)), effort=0.1)
