"""What the published graphs say of the trains at one station."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache

from stations.schema.table import Row
from stations.text import fold
from techmap.composer.graphs import PublishedGraph
from techmap.composer.snapshot import Snapshot
from techmap.timetable.indicators import line_reserves, spare_stop_min
from techmap.timetable.journeys import journeys
from techmap.timetable.model import Graph


@dataclass(frozen=True)
class GraphCall:
    """One train at the station. Where its path begins or ends, the graph knows nothing of its stop."""

    line: int
    line_name: str
    number: str
    category: str  # as the table of traffic has them
    direction: str
    arrival: int | None
    departure: int | None
    neighbours: frozenset[str]  # the codes of the points that it comes from and goes to
    planned_stop_min: int  # without waiting for other trains, as far as the graph tells the two apart
    spare_min: int  # of the stop
    line_reserves: dict[str, int]  # without the stop here

    @property
    def stop_min(self) -> int | None:
        return None if self.arrival is None or self.departure is None else self.departure - self.arrival

    @property
    def minute(self) -> int:
        return (self.departure if self.arrival is None else self.arrival) or 0


@dataclass(frozen=True)
class GraphKey:
    """A published graph as a key of a cache."""

    identity: tuple[str, int, str]
    stored: PublishedGraph = field(compare=False)

    @classmethod
    def of(cls, stored: PublishedGraph) -> GraphKey:
        return cls((stored.digest, stored.line, stored.name), stored)


@lru_cache(maxsize=16)
def graph_of(key: GraphKey) -> Graph:
    return key.stored.graph()


def calls_in(stored: PublishedGraph, esr: str) -> tuple[GraphCall, ...]:
    """None for a station that has joined the line since."""
    return _calls(GraphKey.of(stored), esr) if esr in stored.stations else ()


def calls_at(snapshot: Snapshot) -> list[GraphCall]:
    return [call for stored in snapshot.data.graphs for call in calls_in(stored, snapshot.esr)]


def call_of(snapshot: Snapshot, number: str) -> GraphCall | None:
    """At a junction, from the first graph that takes the train through, or else the first that has it."""
    found = [call for call in calls_at(snapshot) if fold(call.number) == fold(number)]
    return min(found, key=lambda call: call.stop_min is None, default=None)


@lru_cache(maxsize=256)
def _calls(key: GraphKey, esr: str) -> tuple[GraphCall, ...]:
    return tuple(_read_calls(key.stored, graph_of(key), key.stored.stations.index(esr)))


def _read_calls(stored: PublishedGraph, graph: Graph, place: int) -> Iterator[GraphCall]:
    for journey in journeys(graph):
        route, train = [call.station for call in journey.calls], journey.train
        if place not in route:
            continue
        step = route.index(place)
        call, spare = journey.calls[step], spare_stop_min(graph.problem, train, journey.calls[step])
        running, standing = line_reserves(graph.problem, journey)
        beside = (*route[:step][-1:], *route[step + 1 : step + 2])
        least = train.stops.get(graph.problem.stations[place].name, call.dwell_min if train.times else 0)
        yield GraphCall(
            stored.line,
            stored.name,
            train.number,
            "regional" if train.category == "suburban" else journey.kind,
            train.direction,
            call.arrival if step else None,
            call.departure if route[step + 1 :] else None,
            frozenset(stored.stations[index] for index in beside),
            least,
            spare,
            {"running_reserve_min": running, "stops_reserve_min": standing - spare},
        )


def lists_train(row: Row, number: str) -> bool:
    """Whether a row of passenger trains names it. A range with ends of one parity skips the other."""
    if not (digits := re.match(r"\d{1,9}", number)):
        return False
    wanted = int(digits[0])
    for first, last in re.findall(
        r"(\d{1,9})(?:\s*[-–—]\s*(\d{1,9}))?", re.sub(r"\(.*?\)", "", row["numbers"])
    ):
        low, high = int(first), int(last or first)
        if wanted in range(low, high + 1, 1 if (high - low) % 2 else 2):
            return True
    return False
