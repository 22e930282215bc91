"""Binding trains to the paths of the normative graph."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from math import inf

from techmap.timetable.building import rank
from techmap.timetable.forecasting.model import Slot
from techmap.timetable.forecasting.times import arrival, departure, lay, minutes, obstacles, reach_min, run_in
from techmap.timetable.model import Graph, Problem, Times, Train, Unplaced, clock
from techmap.timetable.rules import Conflict, conflicts


class Slots:
    """The normative paths, day by day. Each is given out once over each of its sections."""

    def __init__(self, problem: Problem, paths: Sequence[Train], period_end: int) -> None:
        self.problem, self.paths, self.period_end = problem, paths, period_end
        self._taken: set[tuple[int, int]] = set()

    def over(self, train: Train, step: int = 0) -> Iterator[tuple[int, Times]]:
        """The free paths that cover a train's route from this step on, each with its times there."""
        route, sections = self.problem.route(train)[step:], self.problem.route_sections(train)[step:]
        for index, path in enumerate(self.paths):
            whole = self.problem.route(path)
            covers = path.direction == train.direction and route[0] in whole and route[-1] in whole
            if covers and not any((index, section) in self._taken for section in sections):
                yield index, (path.times or ())[whole.index(route[0]) : whole.index(route[-1]) + 1]

    def own_class(self, train: Train) -> float:
        """A train of a priority below every class belongs to the lowest."""
        classes = (_class(path) for path in self.paths if path.direction == train.direction)
        return min(_class(train), max(classes, default=inf))

    def offers(self, train: Train) -> list[tuple[int, Times]]:
        """In the period those of its own class and then the lower ones; beyond it, the nearest of either."""
        own = self.own_class(train)

        def order(offer: tuple[int, Times]) -> tuple[bool, bool, int]:
            beyond = departure(offer[1]) >= self.period_end
            return beyond, not beyond and _class(self.paths[offer[0]]) != own, departure(offer[1])

        found = ((index, self.ended(times)) for index, times in self.over(train))
        suitable = (each for each in found if _class(self.paths[each[0]]) >= own)
        return sorted((each for each in suitable if departure(each[1]) >= train.ready), key=order)

    def ended(self, times: Times) -> Times:
        """A train that begins or ends where the path runs through needs the time to start or to stop."""
        norms, (came, leaves), (comes, goes) = self.problem.norms, times[0], times[-1]
        first = (leaves or 0) - (came == leaves) * norms.start_min
        return (None, first), *times[1:-1], ((comes or 0) + (comes == goes) * norms.stop_min, None)

    def take(self, index: int, train: Train, times: Times, step: int = 0) -> Slot:
        self._taken |= {(index, section) for section in self.problem.route_sections(train)[step:]}
        return Slot(self.paths[index].number, times)


def _class(train: Train) -> float:
    return inf if train.priority is None else train.priority


def in_turn(problem: Problem, trains: Iterable[Train]) -> list[Train]:
    return sorted(trains, key=lambda train: (rank(problem, train), train.ready))


def planned(slots: Slots, trains: Sequence[Train]) -> dict[str, Slot]:
    """Each train's normative path: that of its number, the one that it set out by, or the first offered."""
    found, numbers = {}, {path.number for path in slots.paths}
    for train in sorted(trains, key=lambda train: (train.number not in numbers, not train.past)):
        if train.number in numbers or train.past:
            left = departure(train.past) if train.past else train.ready
            near = sorted(
                (slots.paths[index].number != train.number, abs(departure(times) - left), index, times)
                for index, times in slots.over(train)
            )
            offers = [(index, slots.ended(times)) for *_, index, times in near[:1]]
        else:
            offers = slots.offers(train)
        for index, times in offers[:1]:
            found[train.number] = slots.take(index, train, times)
    return found


def bind(slots: Slots, waiting: Sequence[Train]) -> tuple[Graph, dict[str, Slot]]:
    """``waiting`` are the trains to bind, in turn. The problem's other trains are laid before them."""
    problem, numbers = slots.problem, {train.number for train in waiting}
    first = lay(replace(problem, trains=tuple(each for each in problem.trains if each.number not in numbers)))
    laid = {train.number: train for train in obstacles(first)}
    paths, unplaced, bound = dict(first.paths), list(first.unplaced), {}

    def settle(train: Train, offers: Iterable[tuple[int, Times]], step: int = 0) -> str | None:
        """Takes the first path that the train can keep, or tells what is wrong with the first of all."""
        cause = ""
        for index, times in offers:
            fixed = replace(train, times=times)
            found = _conflict(problem, fixed, ()) or _conflict(problem, fixed, laid.values())
            if found is None:
                laid[train.number], paths[train.number] = fixed, times
                bound[train.number] = slots.take(index, train, times, step)
                return None
            cause = cause or (
                "Нет нитки, по которой поезд может пройти. Ближайшая – "
                f"{slots.paths[index].number} в {clock(departure(times))}. {found.text}"
            )
        return cause or "Нет свободной нитки его или более низкого класса на всем маршруте поезда"

    for train in in_turn(problem, problem.trains):
        if train.on_line and train.times is None and not train.passenger and train.number in first.paths:
            settle(train, _joining(slots, train), max(len(train.past) - 1, 0))
    for train in waiting:
        if cause := settle(train, slots.offers(train)):
            unplaced.append(Unplaced(train.number, cause))
    trains = tuple(laid[train.number] if train.number in bound else train for train in problem.trains)
    return Graph(replace(problem, trains=trains), paths, tuple(unplaced)), bound


def _joining(slots: Slots, train: Train) -> list[tuple[int, Times]]:
    """A train on the line goes on by the path that it is on, or waits at a station for one in the period."""
    if not train.past:
        return [offer for offer in slots.offers(train) if departure(offer[1]) < slots.period_end]
    found, behind, own = [], run_in(slots.problem, train), slots.own_class(train)
    if (left := train.past[-1][1]) is not None:
        for index, times in slots.over(train, len(train.past) - 1):
            if departure(times) == left:
                found.append((index, (*train.past, *slots.ended(times)[1:])))
    if len(behind) < len(slots.problem.route(train)):
        for index, times in slots.over(train, len(behind) - 1):
            (_, leaves), *rest = slots.ended(times)
            if _class(slots.paths[index]) >= own and arrival(behind) < (leaves or 0) < slots.period_end:
                found.append((index, (*behind[:-1], (arrival(behind), leaves), *rest)))
    return sorted(found, key=lambda offer: arrival(offer[1]))


def _conflict(problem: Problem, train: Train, others: Iterable[Train]) -> Conflict | None:
    """The first that a train has with its ``times``."""

    def span(each: Train) -> tuple[int, int]:
        known = minutes(each.times or ())
        return known[0] if each.standing_since is None else each.standing_since, known[-1]

    (since, until), reach = span(train), reach_min(problem)
    near = [
        other
        for other in others
        if other.number != train.number
        and (its := span(other))[0] <= until + reach
        and its[1] >= since - reach
    ]
    trains = (*near, train)
    graph = Graph(replace(problem, trains=trains), {each.number: each.times or () for each in trains})
    return next((found for found in conflicts(graph) if train.number in found.trains), None)
