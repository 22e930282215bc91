"""A through train takes 22 minutes over the small line, and a locomotive turns in 15."""

from itertools import permutations
from random import Random

import pytest

from techmap.timetable.turnround import turnround
from tests.timetable.graphs import graph
from tests.timetable.small_lines import through


def plan(departures, **keys):
    found = turnround(graph({number: through(minute) for number, minute in departures.items()}, **keys))
    links = {(int(link.arriving.number), int(link.leaving.number), link.minutes) for link in found.links}
    return found.locomotives, links


@pytest.mark.parametrize(("leaves", "expected"), [(37, (1, {(1, 2, 15)})), (36, (2, set()))])
def test_a_link_needs_the_least_time(leaves, expected):
    assert plan({1: 0, 2: leaves}) == expected


def test_the_least_time_comes_from_the_file():
    assert plan({1: 0, 2: 37}, turnround_min=16) == (2, set())


def test_the_first_locomotive_in_is_the_first_out():
    assert plan({1: 0, 3: 30, 2: 100, 4: 130}) == (2, {(1, 2, 78), (3, 4, 78)})


def test_a_passenger_train_lends_no_locomotive():
    assert plan({1: 0, 2: 100}, trains={1: {"category": "passenger"}}) == (1, set())


def test_a_daily_graph_links_across_midnight():
    assert plan({1: 1430, 2: 60}, cyclic=True) == (1, {(1, 2, 48), (2, 1, 1348)})


def test_a_daily_link_that_is_too_short_waits_a_day_and_costs_a_locomotive():
    assert plan({1: 0, 2: 30}, cyclic=True) == (2, {(1, 2, 1448), (2, 1, 1388)})


def test_unpaired_trains_send_a_locomotive_back_light():
    """Train 1 arrives at 22, and its locomotive is ready at А by 22 + 15 + 22 + 15 = 74."""
    assert plan({1: 0, 3: 74, 2: 200}, cyclic=True) == (1, {(1, 3, 52), (3, 2, 104), (2, 1, 1218)})
    assert plan({1: 0, 3: 73, 2: 200}, cyclic=True)[0] == 2


def test_trains_over_part_of_the_line_turn_where_they_end():
    paths = {1: ((None, 0), (12, None)), 2: ((None, 40), (52, None))}
    (link,) = turnround(graph(paths, {1: {"to": "Б"}, 2: {"from": "Б"}})).links
    assert (link.arriving.destination, link.minutes, link.light) == (1, 28, False)


@pytest.mark.parametrize("seed", range(25))
def test_no_other_linking_of_a_paired_day_needs_fewer_locomotives(seed):
    random = Random(seed)
    departures = {number: random.randrange(1380, 1500) for number in range(1, 9)}
    odd, even = ([departures[number] for number in range(first, 9, 2)] for first in (1, 2))

    def least_waiting(coming, going):
        return min(
            sum(15 + (leaves - left - 22 - 15) % 1440 for left, leaves in zip(coming, order, strict=True))
            for order in permutations(going)
        )

    minutes = 8 * 22 + least_waiting(odd, even) + least_waiting(even, odd)
    assert plan(departures, cyclic=True)[0] == minutes / 1440
