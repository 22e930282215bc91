"""Find a table's header in a file and give each row below it by column."""

import re
from collections.abc import Callable, Container, Iterator, Sequence
from itertools import pairwise, zip_longest
from typing import Any

from stations.errors import Refused
from stations.exchange.grids import HEAD_ROWS, Line, text_of
from stations.schema.columns import Column
from stations.schema.table import Row
from stations.text import fold, quoted

MAX_PROBLEMS_SHOWN = 10
_TOTAL = re.compile(r"(?i)(итого|всего|общий итог)\b|(grand )?total:?$")
_NOTE = re.compile(r"(?i)[*#]|___|---|примечани[ея]\b|(источник|note|source)s? ?:")

Remark = Callable[[str], object]

#: Other spellings of a column's heading, the surest first.
SPELLINGS = {
    "Код ЕСР": (
        "еср", "еср код", "код станции", "код станции еср", "код по еср", "esr code", "код esr",
        "station code", "код", "коды", "code",
    ),
    "Название": (
        "станция", "наименование", "название станции", "наименование станции", "наименование пункта",
        "раздельный пункт", "имя", "station", "station name",
    ),
    "Открытые операции": ("операции",),
    "Станция": ("название", "наименование", "раздельный пункт", "код еср", "еср", "name", "esr"),
    "Соседняя станция": ("станция", "сосед"),
    "Перегон к станции": ("перегон", "соседняя станция"),
    "В маршрутах перегона к станции": ("в маршрутах перегона",),
    "Опорная станция": ("опорная",),
    "Дорога": ("железная дорога",),
    "Номер пути": ("№ пути", "путь", "номер", "track", "track number", "№"),
    "Номер поезда": ("№ поезда", "поезд", "номер", "train"),
    "Номер платформы": ("№ платформы", "платформа", "номер"),
    "Назначение": ("назначение пути", "специализация"),
    "Полезная длина": (
        "полезная длина пути", "полезная длина пути м", "полезная длина в метрах", "useful length",
        "длина м", "длина",
    ),
    "От стрелки": ("от", "от стрелки №"),
    "До стрелки": ("до", "до стрелки №"),
    "Контактная сеть": ("наличие контактной сети",),
    "Количество": ("кол-во",),
    "Род груза": ("груз",),
}  # fmt: skip


def ignore(remark: str) -> None:
    """For a caller that shows no remarks."""


def refusal(problems: Sequence[str]) -> Refused:
    shown = list(problems[:MAX_PROBLEMS_SHOWN])
    if len(problems) > len(shown):
        shown.append(f"Всего ошибок: {len(problems)}.")
    return Refused("\n".join(["Ничего не загружено.", *shown]))


def problem(line: int, column: Column, cause: str) -> str:
    return f"Строка {line}, столбец «{column.heading}». {cause}"


def _key(heading: object) -> str:
    return fold(text_of(heading).replace("№", " номер ").replace("_", " "))


class Header:
    def __init__(self, columns: Sequence[Column]) -> None:
        self.columns = columns
        self._names: dict[str, tuple[int, Column]] = {}
        for column in columns:
            for rank, spelling in enumerate(SPELLINGS.get(column.label, ()), 1):
                self._names[_key(spelling)] = (rank, column)
        for column in columns:
            self._names |= {_key(text): (0, column) for text in (column.heading, column.label, column.name)}

    def places(self, cells: Sequence[Any]) -> dict[str, list[int]]:
        """Where each known column stands. Two places mean that the file has it twice."""
        found: dict[str, list[tuple[int, int]]] = {}
        for place, cell in enumerate(cells):
            if known := self._names.get(_key(cell)):
                found.setdefault(known[1].name, []).append((known[0], place))
        return {name: [p for rank, p in ranked if rank == min(ranked)[0]] for name, ranked in found.items()}

    def score(self, cells: Sequence[Any]) -> int:
        return len(self.places(cells))

    def rows(
        self, lines: list[Line], *, names: Container[str] = (), remark: Remark = ignore
    ) -> Iterator[tuple[int, Row]]:
        """Data rows with their numbers, less totals, repeated headers and notes under the table.

        A row whose first column folds to one of ``names`` is data, whatever it looks like.
        ``remark`` is told of everything that is left out.
        """
        header, body = self._split(lines)
        places = self.places(header)
        missing = [f"«{c.heading}»" for c in self.columns if c.must_be_given and c.name not in places]
        if missing or not places:
            wanted = ", ".join(missing) or f"«{self.columns[0].heading}»"
            raise Refused(f"В файле не найден заголовок столбца {wanted}. Добавьте строку заголовков.")
        used = {place for group in places.values() for place in group}
        if unused := [
            quoted(cell) for place, cell in enumerate(header) if text_of(cell) and place not in used
        ]:
            remark(f"Не загружаются столбцы: {', '.join(unused)}.")
        name_places = places.get(self.columns[0].name, [])
        end = len(body)
        while end and len(places) > 1 and _is_note(body[end - 1][1]):
            end -= 1
        for index, (number, cells) in enumerate(body):
            filled = [text for cell in cells if (text := text_of(cell))]
            if not any(fold(text_of(cells[place])) in names for place in name_places if place < len(cells)):
                if self._repeats(header, cells) or _is_ruling(filled, header if index == 0 else []):
                    continue
                if index >= end or _TOTAL.match(filled[0]):
                    remark(f"Строка {number} пропущена как итог или примечание: {quoted(filled[0])}.")
                    continue
            if any(map(text_of, cells[len(header) :])):
                raise Refused(
                    f"Строка {number}: значений больше, чем столбцов в заголовке. "
                    "Значение, в котором есть разделитель, нужно заключить в кавычки."
                )
            yield number, {name: self._cell(number, cells, header, at) for name, at in places.items()}

    def _split(self, lines: list[Line]) -> tuple[list[Any], list[Line]]:
        """The header and the rows below it. A header may take two rows, with a span over some columns."""
        head = [cells for _, cells in lines[:HEAD_ROWS]]
        candidates = [(cells, index + 1) for index, cells in enumerate(head)]
        for index, (upper, lower) in enumerate(pairwise(head)):
            if self.score(upper) and self.score(lower):
                pairs = zip_longest(upper, lower)
                joined = [low if _key(low) in self._names or not text_of(up) else up for up, low in pairs]
                candidates.append((joined, index + 2))
        header, start = max(candidates, key=lambda pair: self.score(pair[0]), default=([], 0))
        return header, lines[start:]

    @staticmethod
    def _repeats(header: list[Any], cells: list[Any]) -> bool:
        return all(text_of(a).casefold() == text_of(b).casefold() for a, b in zip_longest(header, cells))

    @staticmethod
    def _cell(number: int, cells: list[Any], header: list[Any], places: list[int]) -> Any:
        values = [cells[place] for place in places if place < len(cells) and text_of(cells[place])]
        if len(set(map(text_of, values))) > 1:
            heading = quoted(header[places[0]])
            raise Refused(f"Строка {number}: столбец {heading} повторяется, и значения в нем разные.")
        return values[0] if values else None


def _is_ruling(filled: list[str], header: list[Any]) -> bool:
    """A row of dashes, or the row «1 2 3 …» that numbers the columns of the header above it."""
    numbers = [str(number) for number, _ in enumerate(filter(text_of, header), 1)]
    return (len(numbers) > 2 and filled == numbers) or not any(text.strip("-–—_=`: ") for text in filled)


def _is_note(cells: list[Any]) -> bool:
    first, *others = map(text_of, cells)
    return not any(others) and bool(_NOTE.match(first))
