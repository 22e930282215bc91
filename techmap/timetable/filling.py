"""The fill mode: as many freight pairs as fit into a daily graph, laid from the limiting section outwards."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import count

from techmap.timetable.building import build
from techmap.timetable.building.layout import Layout
from techmap.timetable.building.line import Line
from techmap.timetable.building.packing import Laid, Packer, Scheme
from techmap.timetable.building.reasons import reason
from techmap.timetable.building.tidying import tidy
from techmap.timetable.capacity import limiting_section
from techmap.timetable.model import DAY_MIN, Direction, Graph, Problem, Times, Train, Unplaced
from techmap.timetable.reading import MAX_LENGTH_M, read_stops
from techmap.timetable.values import Value

__all__ = ["fill"]

FREIGHT = "freight"
MAX_PACKET = 10

_DIRECTIONS: tuple[Direction, ...] = ("odd", "even")
_FIRST_THROUGH, _FIRST_PICKUP = 2001, 3401


def fill(
    problem: Problem, *, length_m: float, pickup_stops: Mapping[str, int] | None = None, packet: int = 2
) -> Graph:
    """The problem's own trains go first. The graph's problem is daily, and lists the added trains too.

    With ``pickup_stops``, one pair of pick-up trains makes those stops. Under automatic block, packets of
    ``packet`` trains are tried on a single-track limiting section. Wrong arguments raise ``TimetableError``.
    """
    Value(length_m, "length_m").number(1, MAX_LENGTH_M)
    Value(packet, "packet").whole(1, MAX_PACKET)
    stops = read_stops(Value(dict(pickup_stops or {}), "pickup_stops"), problem, range(len(problem.stations)))
    for index, section in enumerate(problem.sections):
        if FREIGHT not in section.run_min:
            Value(None, f"sections[{index}].run_min").refuse(
                f"для заполнения графика нужно время хода грузовых поездов («{FREIGHT}»)"
            )
    own = build(replace(problem, cyclic=True))
    fixed = [
        replace(train, times=own.paths[train.number]) for train in problem.trains if train.number in own.paths
    ]
    frame = replace(own.problem, trains=tuple(fixed))
    laid, refused = _lay(frame, length_m, stops, packet)
    added = _tidied(frame, laid)

    trains, paths, unplaced = list(problem.trains), dict(own.paths), list(own.unplaced)
    taken = {train.number for train in trains}
    numbers = {
        (pickup, direction): (str(number) for number in count(first + side, 2) if str(number) not in taken)
        for pickup, first in ((False, _FIRST_THROUGH), (True, _FIRST_PICKUP))
        for side, direction in enumerate(_DIRECTIONS)
    }
    for train, times in sorted(added, key=lambda each: each[0].ready):
        trains.append(replace(train, number=next(numbers[bool(train.stops), train.direction])))
        paths[trains[-1].number] = times
    for train, why in refused:
        trains.append(replace(train, number=next(numbers[bool(train.stops), train.direction]), ready=0))
        unplaced.append(Unplaced(trains[-1].number, why))
    return Graph(replace(own.problem, trains=tuple(trains)), paths, tuple(unplaced))


def _lay(
    frame: Problem, length_m: float, stops: Mapping[str, int], packet: int
) -> tuple[Laid, list[tuple[Train, str]]]:
    """The trains laid, and the pick-up trains that found no room, with the reason."""
    running = sum(max(section.run_min[FREIGHT]) for section in frame.sections) + sum(stops.values())
    midnight = (2 * running // DAY_MIN + 1) * DAY_MIN  # leaves time to come up to the limiting section
    through = [Train("", FREIGHT, direction, midnight, length_m) for direction in _DIRECTIONS]
    pickups = [replace(train, stops=stops) for train in through] if stops else []
    line = Line(frame, until=2 * midnight + 2 * DAY_MIN)
    board, limiting = Layout(line).board, limiting_section(frame)
    packer = Packer(board, limiting)

    laid: Laid = []
    refused = []
    if pickups:
        pair = [line.course(train) for train in pickups]
        laid = packer.pack(pair, Scheme(start=0, first=0, packet=1), most=1)
        for course in () if laid else pair:
            why = "Нет нитки для парного сборного поезда" if board.find_any(course) else reason(board, course)
            refused.append((course.train, why))
    section = frame.sections[limiting]
    packet = packet if (section.tracks, section.block) == (1, "auto") else 1
    return laid + packer.best([line.course(train) for train in through], packet), refused


def _tidied(frame: Problem, laid: Laid) -> Sequence[tuple[Train, Times]]:
    """Each train without needless stops, and ready at its departure on the first day."""
    drafts = [_on_first_day(course.train, path.times) for course, path in laid]
    line = Line(replace(frame, trains=(*frame.trains, *(train for train, _ in drafts))))
    layout = Layout(line)
    for course, (train, times) in zip(layout.courses, drafts, strict=True):
        layout.put(course, line.path(train, course.route, times))
    tidy(layout, layout.courses)
    return [_on_first_day(course.train, layout.placed[course].times) for course in layout.courses]


def _on_first_day(train: Train, times: Times) -> tuple[Train, Times]:
    days, ready = divmod(times[0][1] or 0, DAY_MIN)

    def moved(minute: int | None) -> int | None:
        return None if minute is None else minute - days * DAY_MIN

    return replace(train, ready=ready), tuple((moved(comes), moved(goes)) for comes, goes in times)
