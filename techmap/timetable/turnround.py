"""Which train each freight locomotive takes next, and how many locomotives the graph needs."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate
from typing import NamedTuple

from techmap.timetable.journeys import Journey, journeys
from techmap.timetable.model import DAY_MIN, Graph, Problem


@dataclass(frozen=True)
class Link:
    """The locomotive off one train leaves with the other ``minutes`` after its arrival."""

    arriving: Journey
    leaving: Journey
    minutes: int

    @property
    def light(self) -> bool:
        """It must run without a train to another station. No path is laid for that run."""
        return self.arriving.destination != self.leaving.origin


@dataclass(frozen=True)
class Turnround:
    links: tuple[Link, ...]
    locomotives: int


class _Event(NamedTuple):
    """A locomotive becomes free, or a train needs one. Within a minute the first comes first."""

    minute: int
    leaves: bool
    journey: Journey


def turnround(graph: Graph) -> Turnround:
    """Passenger trains have locomotives of their own, and are left out."""
    problem = graph.problem
    hauled = [journey for journey in journeys(graph) if not journey.train.passenger]
    links: list[Link] = []
    for station in sorted({journey.destination for journey in hauled}):
        events = _events(problem, hauled, station)
        for arriving, leaving in _first_come(_from_empty(_closest(events)) if problem.cyclic else events):
            links.append(_link(problem, arriving, leaving))
    if not problem.cyclic:
        return Turnround(tuple(links), len(hauled) - len(links))
    links += _light_runs(problem, hauled, links)
    # The links close into rings, and a ring that lasts n days takes n locomotives.
    return Turnround(tuple(links), sum(link.arriving.minutes + link.minutes for link in links) // DAY_MIN)


def _events(problem: Problem, hauled: list[Journey], station: int) -> list[_Event]:
    events = [
        *(
            _Event(one.arrival + problem.turnround_min, False, one)
            for one in hauled
            if one.destination == station
        ),
        *(_Event(one.departure, True, one) for one in hauled if one.origin == station),
    ]
    if problem.cyclic:
        events = [event._replace(minute=event.minute % DAY_MIN) for event in events]
    return sorted(events, key=lambda event: event[:2])


def _closest(events: list[_Event]) -> list[_Event]:
    """As many arrivals as departures: those with the least waiting, paired like brackets round the clock."""
    free: list[_Event] = []
    paired: set[_Event] = set()
    for day in range(2):
        for event in events:
            if not event.leaves and day == 0:
                free.append(event)
            elif event.leaves and free and event not in paired:
                paired |= {event, free.pop()}
    return [event for event in events if event in paired]


def _from_empty(events: list[_Event]) -> list[_Event]:
    """The day's events, starting from a moment when no locomotive waits."""
    stock = list(accumulate((-1 if event.leaves else 1 for event in events), initial=0))
    start = stock.index(min(stock))
    return events[start:] + events[:start]


def _first_come(events: list[_Event]) -> Iterator[tuple[Journey, Journey]]:
    free: deque[Journey] = deque()
    for event in events:
        if not event.leaves:
            free.append(event.journey)
        elif free:
            yield free.popleft(), event.journey


def _link(problem: Problem, arriving: Journey, leaving: Journey) -> Link:
    minutes = leaving.departure - arriving.arrival
    if not problem.cyclic:
        return Link(arriving, leaving, minutes)
    least = problem.turnround_min
    if arriving.destination != leaving.origin:
        least += _light_min(problem, arriving.destination, leaving.origin) + problem.turnround_min
    return Link(arriving, leaving, least + (minutes - least) % DAY_MIN)


def _light_min(problem: Problem, origin: int, destination: int) -> int:
    """Without stops, at the pace of the slowest category."""
    sections = problem.sections[min(origin, destination) : max(origin, destination)]
    even = destination < origin
    runs = (max((run[even] for run in section.run_min.values()), default=0) for section in sections)
    return problem.norms.start_min + sum(runs) + problem.norms.stop_min


def _light_runs(problem: Problem, hauled: list[Journey], links: list[Link]) -> list[Link]:
    """Each train still without a locomotive gets the spare one that loses least time in reaching it."""
    sent_on, supplied = {link.arriving for link in links}, {link.leaving for link in links}
    spare = [journey for journey in hauled if journey not in sent_on]
    runs = []
    for leaving in (journey for journey in hauled if journey not in supplied):
        runs.append(min((_link(problem, each, leaving) for each in spare), key=lambda link: link.minutes))
        spare.remove(runs[-1].arriving)
    return runs
