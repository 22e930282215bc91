"""Moving paths in time, and placing trains among paths that are already laid."""

from __future__ import annotations

from dataclasses import replace

from techmap.timetable.building import build
from techmap.timetable.model import Graph, Problem, Times, Train
from techmap.timetable.rules import running_min


def minutes(times: Times) -> list[int]:
    return [minute for call in times for minute in call if minute is not None]


def departure(times: Times) -> int:
    return times[0][1] or 0


def arrival(times: Times) -> int:
    return times[-1][0] or 0


def moved(times: Times, by: int) -> Times:
    return tuple(
        (None if comes is None else comes + by, None if goes is None else goes + by) for comes, goes in times
    )


def moved_train(train: Train, by: int) -> Train:
    return replace(
        train,
        ready=train.ready + by,
        times=train.times and moved(train.times, by),
        past=moved(train.past, by),
        standing_since=None if train.standing_since is None else train.standing_since + by,
    )


def reach_min(problem: Problem) -> int:
    """Trains further apart than this cannot be in conflict."""
    stations, sections = range(len(problem.stations)), range(len(problem.sections))
    return max((train.extra_interval_min for train in problem.trains), default=0) + max(
        *(max(problem.crossing_min(at), problem.arrival_min(at)) for at in stations),
        *(max(problem.following_min(at), problem.headway_min(at)) for at in sections),
    )


def lay(problem: Problem) -> Graph:
    """``build``, for a problem that may begin before midnight: the builder knows no negative minutes."""
    known = (
        minute
        for train in problem.trains
        for minute in (train.ready, train.standing_since or 0, *minutes(train.times or train.past)[:1])
    )
    by = -min([0, *known])
    later = replace(
        problem,
        trains=tuple(moved_train(train, by) for train in problem.trains),
        windows=tuple(replace(each, start=each.start + by, end=each.end + by) for each in problem.windows),
        warnings=tuple(replace(each, start=each.start + by, end=each.end + by) for each in problem.warnings),
    )
    graph = build(later)
    return Graph(
        problem, {number: moved(times, -by) for number, times in graph.paths.items()}, graph.unplaced
    )


def obstacles(graph: Graph) -> list[Train]:
    """Every placed train as a fixed one. A train stranded on the line runs as far as it is bound to."""
    problem, found = graph.problem, []
    for train in problem.trains:
        if train.number in graph.paths:
            found.append(replace(train, times=graph.paths[train.number]))
        elif train.past:
            times = run_in(problem, train)
            end = problem.stations[problem.route(train)[len(times) - 1]].name
            found.append(replace(train, times=times, past=(), destination=end))
    return found


def run_in(problem: Problem, train: Train) -> Times:
    """The past of a train under way, up to its stop at the station where it stands or which it comes to."""
    came, left = train.past[-1]
    if left is None:
        return train.past
    section = problem.route_sections(train)[len(train.past) - 1]
    run = running_min(problem, train, section, left, starts=came != left, stops=True)
    return (*train.past, (left + run, None))


def unhindered(problem: Problem, train: Train) -> Times:
    """From ``ready``, with the planned stops alone, whatever is in the way."""
    route = problem.route(train)
    times: list[tuple[int | None, int | None]] = [(None, train.ready)]
    for station, section in zip(route[1:], problem.route_sections(train), strict=True):
        came, left = times[-1][0], times[-1][1] or 0
        last, stands = station == route[-1], train.stops.get(problem.stations[station].name, 0)
        comes = left + running_min(
            problem, train, section, left, starts=came != left, stops=last or stands > 0
        )
        times.append((comes, None if last else comes + stands))
    return tuple(times)
