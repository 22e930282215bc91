"""A graph's placed trains with their times set against the stations, as tables and drawings need them."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, NamedTuple

from techmap.timetable.model import DAY_MIN, Graph, Train

Kind = Literal["passenger", "freight", "pickup"]

KIND_NAMES: dict[Kind, str] = {"passenger": "пассажирский", "freight": "грузовой", "pickup": "сборный"}

_PICKUP_NUMBERS = frozenset(map(str, range(3401, 3499)))


def kind_of(train: Train) -> Kind:
    if train.passenger:
        return "passenger"
    return "pickup" if train.category == "pickup" or train.number in _PICKUP_NUMBERS else "freight"


def category_name(train: Train) -> str:
    """For tables. A drawing has one line for all trains that carry passengers."""
    return "региональный или городской" if train.category == "suburban" else KIND_NAMES[kind_of(train)]


class Call(NamedTuple):
    """At either end of a journey the two minutes are the same."""

    station: int
    arrival: int
    departure: int

    @property
    def dwell_min(self) -> int:
        return self.departure - self.arrival


@dataclass(frozen=True, eq=False)
class Journey:
    train: Train
    calls: tuple[Call, ...]

    @property
    def number(self) -> str:
        return self.train.number

    @property
    def kind(self) -> Kind:
        return kind_of(self.train)

    @property
    def origin(self) -> int:
        return self.calls[0].station

    @property
    def destination(self) -> int:
        return self.calls[-1].station

    @property
    def departure(self) -> int:
        return self.calls[0].departure

    @property
    def arrival(self) -> int:
        return self.calls[-1].arrival

    @property
    def minutes(self) -> int:
        return self.arrival - self.departure

    @property
    def dwell_min(self) -> int:
        return sum(call.dwell_min for call in self.calls)


def journeys(graph: Graph) -> list[Journey]:
    """In order of departure; in a daily graph, by the time of day."""
    problem, found = graph.problem, []
    for train in problem.trains:
        if times := graph.paths.get(train.number):
            known = ([minute for minute in call if minute is not None] for call in times)
            calls = zip(problem.route(train), known, strict=True)
            found.append(Journey(train, tuple(Call(index, at[0], at[-1]) for index, at in calls)))
    return sorted(found, key=lambda each: each.departure % DAY_MIN if problem.cyclic else each.departure)
