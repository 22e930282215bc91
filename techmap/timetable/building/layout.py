"""Which path each train has on the board."""

from __future__ import annotations

from techmap.timetable.building.board import Board
from techmap.timetable.building.line import Course, Line, Path
from techmap.timetable.model import Times


class Layout:
    """Fixed trains are on the board from the start, and so is the beginning of each train on the line."""

    def __init__(self, line: Line) -> None:
        problem = line.problem
        self.board = Board(line)
        self.courses = [line.course(train) for train in problem.trains if train.times is None]
        self.placed: dict[Course, Path] = {}
        self._beginnings = {course: path for course in self.courses if (path := line.beginning(course))}
        for train in problem.trains:
            if train.times is not None:
                self.board.add(line.path(train, problem.route(train), train.times))
        for path in self._beginnings.values():
            self.board.add(path)

    def put(self, course: Course, path: Path | None) -> None:
        """Gives a train another path, or none."""
        beginning = self._beginnings.get(course)
        if old := self.placed.pop(course, beginning):
            self.board.remove(old)
        if path:
            self.placed[course] = path
        if new := path or beginning:
            self.board.add(new)

    def lifted(self, course: Course) -> _Lifted:
        """The board without this train, for a ``with`` block that looks for its path."""
        return _Lifted(self.board, self.placed.get(course) or self._beginnings.get(course))

    def times(self) -> dict[str, Times]:
        """In the order of the problem's trains."""
        built = {course.train.number: path.times for course, path in self.placed.items()}
        trains = self.board.line.problem.trains
        return {train.number: times for train in trains if (times := train.times or built.get(train.number))}


class _Lifted:
    def __init__(self, board: Board, path: Path | None) -> None:
        self.board, self.path = board, path

    def __enter__(self) -> Board:
        if self.path:
            self.board.remove(self.path)
        return self.board

    def __exit__(self, *error: object) -> None:
        if self.path:
            self.board.add(self.path)
