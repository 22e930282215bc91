"""Find a table's header in a file and give each row below it by column."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from stations.errors import Refused
from stations.exchange.grids import HEAD_ROWS, Line, text_of
from stations.tables.columns import Column, Row
from stations.text import fold, quoted

MAX_PROBLEMS_SHOWN = 10

#: Other spellings of a column's heading, the surest first.
SPELLINGS = {
    "Код ЕСР": (
        "еср", "еср код", "код станции", "код станции еср", "код по еср", "esr code", "station code",
        "код", "коды", "code",
    ),
    "Название": (
        "станция", "наименование", "название станции", "наименование станции", "наименование пункта",
        "раздельный пункт", "station", "station name",
    ),
    "Открытые операции": ("операции",),
    "Дорога": ("железная дорога",),
    "Номер пути": ("№ пути", "путь", "номер", "track", "№"),
    "Номер поезда": ("№ поезда", "поезд", "номер", "train"),
    "Номер платформы": ("№ платформы", "платформа", "номер"),
    "Назначение": ("назначение пути", "специализация"),
    "Полезная длина": ("полезная длина пути", "полезная длина пути м", "полезная длина в метрах", "длина м"),
    "Контактная сеть": ("наличие контактной сети",),
    "Количество": ("кол-во",),
    "Род груза": ("груз",),
}  # fmt: skip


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

    def rows(self, lines: list[Line]) -> Iterator[tuple[int, Row]]:
        """Data rows with their numbers, less totals, repeated headers and notes under the table."""
        head = lines[:HEAD_ROWS]
        start = max(range(len(head)), key=lambda index: self.score(head[index][1]), default=0)
        header = head[start][1] if head else []
        places = self.places(header)
        missing = [f"«{c.heading}»" for c in self.columns if c.required and c.name not in places]
        if missing or not places:
            wanted = ", ".join(missing) or f"«{self.columns[0].heading}»"
            raise Refused(f"В файле не найден заголовок столбца {wanted}. Добавьте строку заголовков.")
        body = lines[start + 1 :]
        while body and len(places) > 1 and _is_note(body[-1][1]):
            body.pop()
        for index, (number, cells) in enumerate(body):
            filled = [text for cell in cells if (text := text_of(cell))]
            numbering = index == 0 and len(filled) > 2 and filled == [str(n + 1) for n in range(len(filled))]
            if numbering or cells == header or re.match(r"(?i)(итого|всего|total)\b", filled[0]):
                continue
            if any(map(text_of, cells[len(header) :])):
                raise Refused(
                    f"Строка {number}: значений больше, чем столбцов в заголовке. "
                    "Значение, в котором есть разделитель, нужно заключить в кавычки."
                )
            yield number, {name: self._cell(number, cells, header, at) for name, at in places.items()}

    @staticmethod
    def _cell(number: int, cells: list[Any], header: list[Any], places: list[int]) -> Any:
        values = [cells[place] for place in places if place < len(cells) and text_of(cells[place])]
        if len(set(map(text_of, values))) > 1:
            heading = quoted(header[places[0]])
            raise Refused(f"Строка {number}: столбец {heading} повторяется, и значения в нем разные.")
        return values[0] if values else None


def _is_note(cells: list[Any]) -> bool:
    first, *others = map(text_of, cells)
    return not any(others) and bool(re.match(r"(?i)[*#_=-]|(примечани|источник|note|source)", first))
