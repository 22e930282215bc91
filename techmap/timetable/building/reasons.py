"""Why a train has no path, in words for the user."""

from __future__ import annotations

from techmap.timetable.building.board import Board
from techmap.timetable.building.line import Course
from techmap.timetable.model import DAY_MIN


def reason(board: Board, course: Course) -> str:
    """The board is without the train itself."""
    line, train = board.line, course.train
    problem = line.problem
    needed = [call.station for call in course.calls if call.planned_min or call is course.calls[-1]]
    for station in needed if train.on_line else [course.origin, *needed]:
        if refusal := line.stop_refusal(train, station):
            return f"Стоянка на станции {problem.stations[station].name} невозможна: {refusal}"

    start, end = course.leaves, course.least_arrival + line.patience
    period = "в течение суток" if problem.cyclic else f"в течение {line.patience // DAY_MIN} суток"
    empty = Board(line)
    for scene, cause in ((empty, "«окон» и предупреждений"), (board, "других поездов")):
        reached = scene.explore(course, scene.forbidden(course, start, end), start, end)
        if not reached[0].leaves | reached[0].passes:
            return f"На станции {problem.stations[course.origin].name} нет свободного пути"
        if len(reached) <= len(course.calls) or not reached[-1].stops:
            step = min(len(reached), len(course.calls)) - 1
            section = problem.section_name(course.kind.lanes[step].section)
            if course.has_left and not step:
                return f"Поезд уже на перегоне {section}, но не может проследовать его из-за {cause}"
            if train.on_line:
                return f"Поезду негде дождаться нитки по перегону {section}, занятому из-за {cause}"
            return f"Из-за {cause} {period} нет свободной нитки по перегону {section}"
    return "В суточном графике стоянка поезда длилась бы сутки или более"
