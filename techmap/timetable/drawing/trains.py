"""Trains' paths, with their numbers along them and the minutes at the stations."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise
from math import atan2, cos, dist, sin

from techmap.document.drawings import svg
from techmap.document.drawings.canvas import Point, width_of
from techmap.timetable.drawing.frame import Frame
from techmap.timetable.drawing.labels import CAP_HEIGHT, Label, Space
from techmap.timetable.journeys import KIND_NAMES, Call, Journey, Kind, journeys
from techmap.timetable.model import Graph, clock

COLOURS: dict[Kind, str] = {"passenger": "#d0141e", "freight": "#000", "pickup": "#000"}
PALE_COLOURS: dict[Kind, str] = {"passenger": "#f3b4b7", "freight": "#b9bec5", "pickup": "#b9bec5"}

_DIGIT_MM = 2.3
_NUMBER_MM = 2.7
_LONG_PATH_MM = 70  # such a path has its number at both ends


def stroke(lines: list[list[Point]], kind: Kind, *, pale: bool = False, bold: bool = False) -> str:
    width = 0.8 if bold else 0.4 if kind == "passenger" else 0.3
    dashes = "2.4 0.7 0.4 0.7" if kind == "pickup" else None
    return svg.path(lines, (PALE_COLOURS if pale else COLOURS)[kind], width, stroke_dasharray=dashes)


def pale_trains(graph: Graph, frame: Frame) -> Iterator[str]:
    for journey in journeys(graph):
        if lines := _lines(journey, frame, graph.problem.cyclic):
            yield svg.element("g", stroke(lines, journey.kind, pale=True), data_under=journey.number)


def trains(graph: Graph, frame: Frame, space: Space, highlight: str) -> Iterator[str]:
    """Lines claim their room first, then minutes, which cannot move far, and last the numbers."""
    problem = graph.problem
    drawn = {each: lines for each in journeys(graph) if (lines := _lines(each, frame, problem.cyclic))}
    for lines in drawn.values():
        for line in lines:
            space.add_line(line)
    digits = {journey: list(_digits(journey, frame, space, problem.cyclic)) for journey in drawn}
    for journey, lines in drawn.items():
        origin, destination = (problem.stations[at].name for at in (journey.origin, journey.destination))
        yield svg.element(
            "g",
            svg.title(
                f"Поезд {journey.number}, {KIND_NAMES[journey.kind]}: "
                f"{origin} {clock(journey.departure)} – {destination} {clock(journey.arrival)}"
            ),
            stroke(lines, journey.kind, bold=journey.number == highlight),
            *digits[journey],
            *(number for line in lines for number in _numbers(journey.number, line, space)),
            fill=COLOURS[journey.kind],
            data_train=journey.number,
            data_kind=journey.kind,
            data_direction=journey.train.direction,
            data_route=[call.station for call in journey.calls],
            data_times=graph.paths[journey.number],
        )


def _lines(journey: Journey, frame: Frame, cyclic: bool) -> list[list[Point]]:
    """A path across midnight comes in two pieces."""
    moments = [(minute, call.station) for call in journey.calls for minute in (call.arrival, call.departure)]
    if journey.train.standing_since is not None:
        moments.insert(0, (min(journey.train.standing_since, journey.departure), journey.origin))
    lines = (
        frame.clipped([(frame.x(minute + shift), frame.levels[station]) for minute, station in moments])
        for shift in frame.shifts(moments[0][0], journey.arrival, cyclic)
    )
    return [line for line in lines if len(line) > 1]


def _digits(journey: Journey, frame: Frame, space: Space, cyclic: bool) -> Iterator[str]:
    """The last digit of each minute. A train that runs through has one, on the side of its departure."""
    for shift in frame.shifts(journey.departure, journey.arrival, cyclic):
        for here, there in pairwise(journey.calls):
            ends = [(here, here.departure, 1)]
            if there.dwell_min or there is journey.calls[-1]:
                ends.append((there, there.arrival, -1))
            for call, minute, side in ends:
                if frame.start_min <= minute + shift <= frame.end_min:
                    yield space.write(_angles(frame, call, minute + shift, side, _slope(frame, here, there)))


def _slope(frame: Frame, here: Call, there: Call) -> float:
    """Millimetres across for each one down."""
    rise = frame.levels[there.station] - frame.levels[here.station]
    return (there.arrival - here.departure) * frame.mm_per_min / (rise or 0.01)


def _angles(frame: Frame, call: Call, minute: int, side: int, slope: float) -> Iterator[Label]:
    """In the acute angle between the path and the station's line, or failing that in the obtuse one."""
    height = _DIGIT_MM * CAP_HEIGHT
    x = frame.x(minute)
    y = frame.levels[call.station] + (side if slope > 0 else -side) * (height / 2 + 0.45)
    clear = min(abs(slope) * (height + 0.45), 3) + 1.05
    for offset in (clear, clear + 0.4, -0.8, clear + 1.4, -1.8):
        yield Label(str(minute % 10), _DIGIT_MM, x + side * offset, y)


def _numbers(number: str, line: list[Point], space: Space) -> Iterator[str]:
    runs = [(start, end) for start, end in pairwise(line) if start[1] != end[1]] or [(line[0], line[-1])]
    middle = len(runs) // 2
    long = middle and dist(line[0], line[-1]) > _LONG_PATH_MM
    for part in [runs[:middle], runs[: middle - 1 : -1]] if long else [runs]:
        roomy = [run for run in part if dist(*run) > width_of(number, size=_NUMBER_MM) + 3]
        choices = roomy[:4] or [max(part, key=lambda run: dist(*run))]
        if roomy or dist(line[0], line[-1]) > 4:
            yield space.write(label for run in choices for label in _along(number, *run))


def _along(number: str, start: Point, end: Point) -> Iterator[Label]:
    angle = atan2(end[1] - start[1], end[0] - start[0])
    lift = _NUMBER_MM * CAP_HEIGHT / 2 + 0.75
    for share in (0.5, 0.35, 0.65):
        x, y = (a + (b - a) * share for a, b in zip(start, end, strict=True))
        yield Label(number, _NUMBER_MM, x + lift * sin(angle), y - lift * cos(angle), angle)
