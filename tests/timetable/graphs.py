"""Graphs on the small line whose paths are given, so that no test here depends on the builder."""

from techmap.timetable.model import Graph
from tests.timetable.small_lines import problem, train


def graph(paths, trains=None, **keys):
    """``paths`` has each number's times, and ``trains`` any other keys of that train."""
    listed = [train(number, **(trains or {}).get(number, {})) for number in paths]
    return Graph(problem(*listed, **keys), {str(number): times for number, times in paths.items()})
