"""The builder: places a problem's trains, priority by priority, and improves the result."""

from __future__ import annotations

from itertools import groupby
from math import inf

from techmap.timetable.building.layout import Layout
from techmap.timetable.building.line import Course, Line
from techmap.timetable.building.reasons import reason
from techmap.timetable.building.search import Search
from techmap.timetable.building.tidying import tidy
from techmap.timetable.model import Graph, Problem, Train, Unplaced

__all__ = ["build", "rank"]

#: However large the problem, the search goes through no more sections than this.
_MAX_STEPS = 200_000


def rank(problem: Problem, train: Train) -> tuple[float, bool]:
    """Lower goes first: by priority, and within one the passenger trains."""
    if train.priority is not None:
        return train.priority, not train.passenger
    if train.passenger:
        return min((each.priority for each in problem.trains if each.priority is not None), default=0), False
    return inf, True


def build(problem: Problem, *, effort: float = 1) -> Graph:
    """The same problem always gives the same graph. ``effort`` scales the search; 0 leaves it out."""
    layout = Layout(Line(problem))
    ranks = {course: rank(problem, course.train) for course in layout.courses}
    courses = sorted(layout.courses, key=lambda course: (ranks[course], course.leaves))
    least = {}  # the earliest arrival of each train that can be placed at all
    for course in courses:
        with layout.lifted(course) as board:
            if path := board.find_any(course):
                least[course] = path.end
    possible = list(least)
    most_tries = _MAX_STEPS / max(sum(len(course.calls) for course in possible), 1)

    def lay(own: list[Course], deadlines: dict[Course, int], *, unless_placed: bool = False) -> None:
        _place(layout, own)
        if unless_placed and all(course in layout.placed for course in own):
            return
        if own:
            Search(layout, own, deadlines, least).run(effort, most_tries)

    # Trains on the line cannot wait outside it, so they are given a way out before any other is let in.
    lay([course for course in possible if course.train.on_line], {}, unless_placed=True)
    deadlines: dict[Course, int] = {}
    for _, group in groupby(possible, key=ranks.__getitem__):
        own = list(group)
        lay(own, deadlines)
        tidy(layout, own)
        deadlines |= {course: layout.placed[course].end for course in own if course in layout.placed}
    tidy(layout, possible)
    while _place(layout, possible):
        tidy(layout, possible)

    unplaced = []
    for course in layout.courses:
        if course not in layout.placed:
            with layout.lifted(course) as board:
                unplaced.append(Unplaced(course.train.number, reason(board, course)))
    return Graph(problem, layout.times(), tuple(unplaced))


def _place(layout: Layout, courses: list[Course]) -> bool:
    """Gives each train that has no path its earliest one. Tells whether any got one."""
    before = len(layout.placed)
    for course in courses:
        if course not in layout.placed:
            with layout.lifted(course) as board:
                path = board.find_any(course)
            layout.put(course, path)
    return len(layout.placed) > before
