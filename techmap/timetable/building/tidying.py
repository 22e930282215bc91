"""Taking needless stops and waiting out of a graph, without making any train later."""

from __future__ import annotations

from techmap.timetable.building.board import Board
from techmap.timetable.building.layout import Layout
from techmap.timetable.building.line import Course, Path


def tidy(layout: Layout, courses: list[Course]) -> None:
    """Until no train alone can arrive earlier, do without a stop, or spend less time on the line."""
    changed = True
    while changed:
        changed = False
        for course in courses:
            if path := layout.placed.get(course):
                with layout.lifted(course) as board:
                    neat = _neatest(board, course, path)
                if _merit(course, neat) < _merit(course, path):
                    layout.put(course, neat)
                    changed = True


def _stops(course: Course, path: Path) -> set[int]:
    times = path.times[len(course.behind) + 1 :]
    return {call.station for call, (comes, goes) in zip(course.calls, times, strict=True) if comes != goes}


def _departure(course: Course, path: Path) -> int:
    return path.times[len(course.behind)][1] or 0


def _merit(course: Course, path: Path) -> tuple[int, int, int]:
    return path.end, len(_stops(course, path)), 0 if course.train.on_line else -_departure(course, path)


def _neatest(board: Board, course: Course, path: Path) -> Path:
    lanes = board.forbidden(course, course.leaves, path.end)

    def better(start: int, stops_at: set[int] | None) -> Path:
        found = board.trace(course, lanes, board.explore(course, lanes, start, path.end, stops_at))
        return found if found and _merit(course, found) < _merit(course, path) else path

    path = better(course.leaves, None)
    for call in course.calls[:-1]:
        if not call.planned_min and call.station in (stops := _stops(course, path)):
            path = better(course.leaves, stops - {call.station})
    while not course.train.on_line:
        later = better(_departure(course, path) + 1, _stops(course, path))
        if later is path:
            break
        path = later
    return path
