"""The train graph as SVG: time runs to the right, and odd trains run down the sheet."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

from techmap.document.drawings import svg
from techmap.document.tree import Drawing
from techmap.timetable.drawing import grid, marks
from techmap.timetable.drawing.frame import Frame
from techmap.timetable.drawing.labels import Space
from techmap.timetable.drawing.trains import pale_trains, trains
from techmap.timetable.journeys import journeys
from techmap.timetable.model import DAY_MIN, Graph, Problem
from techmap.timetable.rules import Conflict

__all__ = ["draw", "period"]

_MM_PER_MIN = 0.5
_HOURS_MM = 5  # a row of hours
_LEGEND_MM = 6
_RIGHT_MM = 3
_SECTION_MM = 6  # room for a minute's digit at either end
_LINE_MM = (110, 220)


def period(graph: Graph) -> tuple[int, int]:
    """The day of a daily graph; otherwise the whole hours, three at least, that hold every train."""
    placed = journeys(graph)
    if graph.problem.cyclic or not placed:
        return 0, DAY_MIN
    start = min(journey.departure for journey in placed) // 60 * 60
    return start, max(-(-max(journey.arrival for journey in placed) // 60) * 60, start + 180)


def draw(
    graph: Graph,
    *,
    start_min: int | None = None,
    end_min: int | None = None,
    under: Graph | None = None,
    conflicts: Sequence[Conflict] = (),
    highlight: str = "",
    size_mm: tuple[float, float] | None = None,
    focus: tuple[int, int] | None = None,
) -> Drawing:
    """``under`` is another graph of the same line, drawn pale beneath.

    ``highlight`` is a station's name or a train's number. Without ``size_mm`` an hour takes 30 mm.
    The time outside ``focus``, a forecast's period, is shaded.
    """
    problem, whole = graph.problem, period(graph)
    start, end = whole[0] if start_min is None else start_min, whole[1] if end_min is None else end_min
    if end <= start:
        raise ValueError("The period must end after it starts.")
    if under and len(under.problem.stations) != len(problem.stations):
        raise ValueError("The graph beneath must have the same stations.")
    outside = [(start, min(focus[0], end)), (max(focus[1], start), end)] if focus else []
    outside = [(since, until) for since, until in outside if since < until]
    brackets = marks.brackets(graph)
    above, below = (
        1.5 + marks.LINK_STEP_MM * max((each.tier for each in brackets if each.above == side), default=1)
        for side in (True, False)
    )
    frame = _frame(problem, start, end, (_HOURS_MM + above, below + _HOURS_MM + _LEGEND_MM), size_mm)
    foot = frame.bottom + below
    height = foot + _HOURS_MM + _LEGEND_MM
    held = {
        "under": under,
        "link": brackets,
        "window": problem.windows,
        "warning": problem.warnings,
        "conflict": conflicts,
        "outside": outside,
    }
    shown = {key for key, value in held.items() if value} | {journey.kind for journey in journeys(graph)}
    legend, legend_width = grid.legend(height - _LEGEND_MM / 2, shown)
    width, space = max(frame.right + _RIGHT_MM, legend_width), Space(frame)
    paths = list(trains(graph, frame, space, highlight))  # their labels have the first choice of room
    content = svg.element(
        "g",
        *(marks.shaded((frame.x(a), frame.top, frame.x(b), frame.bottom)) for a, b in outside),
        grid.grid(frame, problem.stations, highlight),
        *(pale_trains(under, frame) if under else ()),
        *marks.restrictions(problem, frame, space),
        *marks.links(brackets, frame, problem.cyclic),
        *paths,
        *marks.conflict_marks(conflicts, frame, graph),
        grid.hours(frame, _HOURS_MM - 1, foot + _HOURS_MM - 1.8),
        grid.names(frame, problem.stations, highlight),
        legend,
        font_family=svg.FONT,
        text_anchor="middle",
        stroke_linejoin="round",
    )
    root = svg.element(
        "svg",
        content,
        xmlns=svg.NAMESPACE,
        width=f"{width:.2f}mm",
        height=f"{height:.2f}mm",
        viewBox=f"0 0 {width:.2f} {height:.2f}",
        data_start_min=start,
        data_end_min=end,
        data_left=frame.left,
        data_mm_per_min=f"{frame.mm_per_min:.6f}",
        data_top=frame.top - above,
        data_bottom=foot,
        data_cyclic=str(problem.cyclic).lower(),
        data_stations=[
            {"name": station.name, "km": station.km, "y": round(y, 2)}
            for station, y in zip(problem.stations, frame.levels, strict=True)
        ],
    )
    return Drawing(root, width, height)


def _frame(
    problem: Problem, start: int, end: int, margins: tuple[float, float], size_mm: tuple[float, float] | None
) -> Frame:
    left = round(grid.margin_mm(problem.stations), 1)
    kilometres = [station.km - problem.stations[0].km for station in problem.stations]
    if size_mm:
        mm_per_min, line_mm = (size_mm[0] - left - _RIGHT_MM) / (end - start), size_mm[1] - sum(margins)
    else:
        shortest = min(after - before for before, after in pairwise(kilometres))
        roomy = min(max(_SECTION_MM * kilometres[-1] / shortest, _LINE_MM[0]), _LINE_MM[1])
        mm_per_min, line_mm = _MM_PER_MIN, max(roomy, _SECTION_MM * len(kilometres))
    levels = tuple(margins[0] + line_mm * km / kilometres[-1] for km in kilometres)
    return Frame(start, end, left, mm_per_min, levels)
