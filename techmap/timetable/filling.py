"""The fill mode: as many freight pairs as fit into a daily graph, laid from the limiting section outwards."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from techmap.timetable.building import build
from techmap.timetable.building.layout import Layout
from techmap.timetable.building.line import Line
from techmap.timetable.model import DAY_MIN, Direction, Graph, Problem, Train

FREIGHT = "freight"
_DIRECTIONS: tuple[Direction, ...] = ("odd", "even")
_FIRST_THROUGH, _FIRST_PICKUP = 2001, 3401


def limiting_section(problem: Problem, category: str = FREIGHT) -> int:
    """The index of the section that a pair of trains takes up for longest."""

    def period(index: int) -> int:
        section = problem.sections[index]
        runs = section.run_min[category]
        if section.tracks == 1:
            return sum(runs) + problem.crossing_min(index) + problem.crossing_min(index + 1)
        return (
            problem.headway_min(index)
            if section.block == "auto"
            else max(runs) + problem.following_min(index)
        )

    return max(range(len(problem.sections)), key=period)


def fill(problem: Problem, *, length_m: float, pickup_stops: Mapping[str, int] | None = None) -> Graph:
    """Adds freight pairs to the problem's own trains, in a daily graph."""
    problem = replace(problem, cyclic=True)
    own = build(problem)
    kept = tuple(
        replace(t, times=own.paths[t.number], past=()) for t in problem.trains if t.number in own.paths
    )
    models = tuple(Train(d, FREIGHT, d, 0, length_m) for d in _DIRECTIONS)
    line = Line(
        replace(
            problem, trains=(*kept, *(replace(m, ready=DAY_MIN, stops=pickup_stops or {}) for m in models))
        )
    )
    board = Layout(line).board
    trains, paths = list(problem.trains), dict(own.paths)
    for first, stops, most in ((3401, pickup_stops, 1), (2001, {}, 300)):
        if stops is None:
            continue
        for k in range(most):
            pair = []
            for model in models:
                course = line.course(replace(model, stops=stops))
                path = board.find_any(course)
                if path and path.start < DAY_MIN:
                    board.add(path)
                    pair.append((course, path))
            if len(pair) < 2:
                break
            for side, (course, path) in enumerate(pair):
                trains.append(replace(course.train, number=str(first + 2 * k + side), ready=path.start))
                paths[trains[-1].number] = path.times
    return Graph(replace(problem, trains=tuple(trains)), paths, own.unplaced)
