"""Book 1 of Тарифное руководство № 4: lines, each with its points and their tariff kilometres."""

import re
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from django.core.exceptions import ValidationError

from stations.esr import parse_esr
from stations.exchange.grids import Line, text_of
from stations.exchange.headers import refusal
from stations.schema.network import LINE_STOPS, NAME
from stations.tables.cells import parse_cell
from stations.text import fold, tidy

_LINE_TITLE = re.compile(r'\d+\) участок (\d\d-\d{3}) "?(.*?)"?(?: \([^()]*\))?')
_KM = LINE_STOPS.column("km")


@dataclass(frozen=True)
class Point:
    line_number: int
    esr: str
    name: str
    km: Decimal | None


@dataclass
class GuideLine:
    code: str
    name: str
    points: list[Point] = field(default_factory=list)


def is_header(cells: list[Any]) -> bool:
    return [fold(text_of(cell)) for cell in cells if text_of(cell)][1:3] == ["коды", "от станции"]


def read_lines(rows: list[Line]) -> list[GuideLine]:
    lines: list[GuideLine] = []
    problems, code_place = [], 1
    for number, cells in rows:
        texts = [tidy(text_of(cell)) for cell in cells]
        first = next(filter(None, texts), "")
        if first.startswith("___"):  # footnotes follow
            break
        if title := _LINE_TITLE.fullmatch(first):
            lines.append(GuideLine(title[1], title[2][:200]))
        elif lines and is_header(cells):
            code_place = [fold(text) for text in texts].index("коды")
            # The title is in capitals; the headings of the distances spell the two ends properly.
            ends = [re.sub(r"(?i)^до (ст\. ?)?", "", text) for text in texts[code_place + 2 : code_place + 4]]
            lines[-1].name = " – ".join(ends)[:200] if len(ends) == 2 and all(ends) else lines[-1].name
        elif lines and any(texts[code_place : code_place + 2]):
            code, name, km = [*texts[code_place:], "", ""][:3]
            try:
                lines[-1].points.append(
                    Point(number, parse_esr(code), parse_cell(NAME, name), parse_cell(_KM, km))
                )
            except ValidationError as error:
                problems.append(f"Строка {number}. {error.messages[0]}")
    if problems or not lines:
        raise refusal(problems or ["В файле не найдено ни одного заголовка участка."])
    return lines
