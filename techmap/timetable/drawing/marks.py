"""What stands beside the trains: windows, speed warnings, locomotives' links and conflicts."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from techmap.document.drawings import svg
from techmap.document.drawings.canvas import width_of
from techmap.timetable.drawing.frame import Frame
from techmap.timetable.drawing.labels import Label, Space
from techmap.timetable.model import DAY_MIN, Graph, Problem, SpeedWarning, Window, clock
from techmap.timetable.rules import Conflict
from techmap.timetable.turnround import Link, turnround

LINK_COLOUR = "#1a5ca6"
LINK_STEP_MM = 1.1
MAX_TIERS = 8

_WINDOW_COLOUR = "#566270"
_WARNING_COLOUR = "#b87400"
_CONFLICT_COLOUR = "#c400b0"
_NOTE_MM = 2.7
_TRACKS = {None: "", "odd": ", нечетный путь", "even": ", четный путь"}

Box = tuple[float, float, float, float]  # left, top, right and bottom


def hatched(box: Box) -> str:
    left, top, right, bottom = box
    height, strokes = bottom - top, []
    for step in range(1, int((right - left + height) / 1.6) + 1):
        x = left + step * 1.6  # where the stroke would meet the top
        upper, lower = min(x, right), max(x - height, left)
        strokes.append([(upper, top + x - upper), (lower, top + x - lower)])
    return _rectangle(box, "none", _WINDOW_COLOUR) + svg.path(strokes, _WINDOW_COLOUR, 0.1)


def tinted(box: Box) -> str:
    return _rectangle(box, "#ffd966", _WARNING_COLOUR, fill_opacity=0.3, stroke_dasharray="0.8 0.5")


def shaded(box: Box) -> str:
    return _rectangle(box, "#eef1f5", "none")


def ring(x: float, y: float) -> str:
    colour = _CONFLICT_COLOUR
    return svg.element(
        "circle", cx=x, cy=y, r=2, fill=colour, fill_opacity=0.2, stroke=colour, stroke_width=0.45
    )


def _rectangle(box: Box, fill: str, stroke: str, **attributes: object) -> str:
    left, top, right, bottom = box
    size = {"x": left, "y": top, "width": right - left, "height": bottom - top}
    return svg.element("rect", fill=fill, stroke=stroke, stroke_width=0.25, **size, **attributes)


def restrictions(problem: Problem, frame: Frame, space: Space) -> Iterator[str]:
    listed: tuple[Window | SpeedWarning, ...] = (*problem.warnings, *problem.windows)
    for each in listed:
        when = f"{problem.section_name(each.section)}, {clock(each.start)}–{clock(each.end)}"
        if isinstance(each, Window):
            kind, shape, note = "window", hatched, f"«окно»{_TRACKS[each.track]}"
            about = f"«Окно»{_TRACKS[each.track]}: {when}"
        else:
            kind, shape, note = "warning", tinted, f"+{each.extra_min} мин"
            about = f"Предупреждение, {note}: {when}"
        for shift in frame.shifts(each.start, each.end, problem.cyclic):
            left, right = (
                max(frame.x(each.start + shift), frame.left),
                min(frame.x(each.end + shift), frame.right),
            )
            if left < right:
                box = (left, frame.levels[each.section], right, frame.levels[each.section + 1])
                yield svg.element("g", svg.title(about), shape(box), _note(note, box, space), data_mark=kind)


def _note(words: str, box: Box, space: Space) -> str:
    left, top, right, bottom = box
    width = width_of(words, size=_NOTE_MM) + 1
    if width > right - left or bottom - top < _NOTE_MM + 1:
        return ""
    across, down = right - left - width, bottom - top - _NOTE_MM - 1
    label = space.place(
        Label(words, _NOTE_MM, (left + right) / 2 + across * x, (top + bottom) / 2 + down * y)
        for y in (0, -0.4, 0.4)
        for x in (0, -0.25, 0.25, -0.45, 0.45)
    )
    if label is None:
        return ""
    backing = (label.x - width / 2, label.y - 1.5, label.x + width / 2, label.y + 1.7)
    return _rectangle(backing, "#fff", "none") + label.element()


def conflict_marks(conflicts: Iterable[Conflict], frame: Frame, graph: Graph) -> Iterator[str]:
    for conflict in conflicts:
        y = _conflict_level(conflict, frame, graph)
        for shift in frame.shifts(conflict.at, conflict.at, graph.problem.cyclic):
            yield svg.element(
                "g",
                svg.title(conflict.text),
                ring(frame.x(conflict.at + shift), y),
                data_conflict=conflict.rule,
                data_trains=conflict.trains,
            )


def _conflict_level(conflict: Conflict, frame: Frame, graph: Graph) -> float:
    """On a section, a conflict between trains is marked where the second of them enters it."""
    if conflict.place == "station":
        return frame.levels[conflict.index]
    if len(conflict.trains) == 1:
        return sum(frame.levels[conflict.index : conflict.index + 2]) / 2
    even = any(
        each.number == conflict.trains[-1] and each.direction == "even" for each in graph.problem.trains
    )
    return frame.levels[conflict.index + even]


@dataclass(frozen=True)
class Bracket:
    """A link drawn beyond its station's line. Links that overlap in time lie on different tiers."""

    link: Link
    tier: int

    @property
    def above(self) -> bool:
        return self.link.arriving.train.direction == "even"


def brackets(graph: Graph) -> list[Bracket]:
    taken: dict[tuple[int, int], set[int]] = {}  # the minutes, by station and tier
    found = []
    for link in turnround(graph).links:
        if not link.light:
            station, start = link.arriving.destination, link.arriving.arrival
            minutes = set(range(start, start + link.minutes + 1))
            if graph.problem.cyclic:
                minutes = {minute % DAY_MIN for minute in minutes}
            free = (n for n in range(1, MAX_TIERS) if minutes.isdisjoint(taken.get((station, n), ())))
            tier = next(free, MAX_TIERS)
            taken.setdefault((station, tier), set()).update(minutes)
            found.append(Bracket(link, tier))
    return found


def links(found: Sequence[Bracket], frame: Frame, cyclic: bool) -> Iterator[str]:
    for bracket in found:
        link = bracket.link
        start, level = link.arriving.arrival, frame.levels[link.arriving.destination]
        y = level + (0.6 + bracket.tier * LINK_STEP_MM) * (-1 if bracket.above else 1)
        corners = [(start, level), (start, y), (start + link.minutes, y), (start + link.minutes, level)]
        lines = [
            frame.clipped([(frame.x(minute + shift), height) for minute, height in corners])
            for shift in frame.shifts(start, start + link.minutes, cyclic)
        ]
        if lines:
            numbers = [link.arriving.number, link.leaving.number]
            about = f"Оборот локомотива: {' – '.join(numbers)}, {link.minutes} мин"
            yield svg.element("g", svg.title(about), svg.path(lines, LINK_COLOUR, 0.2), data_link=numbers)
