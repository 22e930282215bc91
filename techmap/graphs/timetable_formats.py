"""Reading trains' times from a spreadsheet, in the layouts that timetables are kept in."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from datetime import timedelta
from typing import Any, NamedTuple

from django.core.exceptions import ValidationError
from openpyxl.utils import get_column_letter

from stations.errors import Refused
from stations.exchange.grids import Line, read_grid, text_of
from stations.exchange.headers import Remark, refusal
from stations.text import fold, quoted, tidy
from stations.values import as_text, parse_time
from techmap.timetable.model import DAY_MIN, clock

#: Arrival and departure by the station's code. A train that passes has the same time for both.
Calls = dict[str, tuple[str, str]]

_EVENTS = {"arrival": r"пр|п|приб\w*|arr\w*", "departure": r"от|о|отп\w*|просл\w*|dep\w*"}
_FILLER = r"время|поезда?|п[ -]?д|номер|no?|ч|мин|train|time"
_TRAIN = re.compile(r"([0-9]{1,4}(?:/[0-9]{1,4})?) ?([^\W\d_]?)")
_HEADINGS = {
    "number": r"(номер |no? )?поезда?( номер| no?)?|номер|train( number| no)?|number",
    "station": r"(наименование |название )?(станци[яи]|(раздельн|остановочн)\w+ пункт\w*)( .*)?|station",
}
_TIME = r"[0-9]{1,2}[.:,-][0-9]{2}"
_NO_TIME = re.compile(r"[-–—|↓↑.…xх*\s]*|б/о|без остановки", re.IGNORECASE)
_ROMAN = {"1": "i", "2": "ii", "3": "iii"}


class _Cell(NamedTuple):
    number: str
    station: str
    event: str  # "arrival", "departure", or empty where the layout does not say
    value: Any
    where: str


def read_calls(data: bytes, names: Mapping[str, str], remark: Remark) -> dict[str, Calls]:
    """Each train's times at the stations in ``names``. Any other stop is left out with a remark."""
    stations = _Stations(names)
    lines = read_grid(data, lambda cells: 1000 * bool(_list_columns(cells)) + stations.score(cells))
    listed = any(_list_columns(cells) for _, cells in lines)
    found: dict[str, dict[str, dict[str, str]]] = {}
    spellings: dict[str, str] = {}
    problems = []
    for cell in _listed(lines, stations) if listed else _across(lines, stations):
        try:
            clocks = _clocks(cell.value)
        except ValidationError as error:
            problems.append(f"{cell.where}. {error.messages[0]}")
            continue
        events = ("arrival", "departure") if len(clocks) == 2 else (cell.event,)
        for event, time in zip(events, clocks, strict=False):
            number = spellings.setdefault(fold(cell.number), cell.number)
            call = found.setdefault(number, {}).setdefault(cell.station, {})
            if (earlier := call.setdefault(event, time)) != time:
                problems.append(
                    f"{cell.where}. У поезда № {number} по этой станции уже есть время {earlier}."
                )
    if problems:
        raise refusal(problems)
    if not found:
        raise Refused(
            "В файле не найдено расписание по станциям этого участка. Нужны станции по строкам и номера "
            "поездов над столбцами либо столбцы «Номер поезда», «Станция», «Прибытие» и «Отправление»."
        )
    if stations.others:
        remark(f"Пропущены пункты, которых нет среди станций участка: {', '.join(stations.others)}.")
    return {number: {code: _pair(call) for code, call in calls.items()} for number, calls in found.items()}


def _pair(call: dict[str, str]) -> tuple[str, str]:
    any_time = call.get("") or next(iter(call.values()))
    return call.get("arrival", any_time), call.get("departure", any_time)


def _clocks(value: Any) -> list[str]:
    """The times in a cell: none, one, or an arrival and a departure."""
    if isinstance(value, timedelta):  # a cell formatted as [h]:mm
        return [clock(round(value.total_seconds() / 60))]
    if isinstance(value, float) and 0 < value < 1 and abs(value * 100 - round(value * 100)) > 1e-6:
        minutes = value * DAY_MIN  # a time cell that has lost its format
        if abs(minutes - round(minutes)) < 0.01:
            return [clock(round(minutes))]
    if not isinstance(value, str):
        return [] if value is None else [f"{parse_time(value):%H:%M}"]
    text = tidy(value).replace("–", "-").replace("—", "-")
    if _NO_TIME.fullmatch(text):
        return []
    if both := re.fullmatch(f"({_TIME})(?: ?[/-] ?| )({_TIME})", text):
        return [f"{parse_time(each):%H:%M}" for each in both.groups()]
    # A spreadsheet saves 0.30 as 0.3, and 7.00 as 7.
    dropped = re.fullmatch("[0-9]{1,2}([.,][0-9])?", text)
    try:
        return [f"{parse_time(float(text.replace(',', '.')) if dropped else text):%H:%M}"]
    except ValidationError:
        raise ValidationError(f"Нужно время вида 9:05, а указано {quoted(value)}.") from None


class _Stations:
    """Finds the line's stations by code or by name, and remembers the names that it did not find."""

    def __init__(self, names: Mapping[str, str]) -> None:
        self._codes = {key: code for code, name in names.items() for key in (code, self._key(name))}
        self._codes |= {f"{code} {self._key(name)}": code for code, name in names.items()}
        self.others: dict[str, None] = {}

    @staticmethod
    def _key(name: str) -> str:
        words = re.sub("^(ст|станция|рзд|разъезд) ", "", fold(name)).split()
        return " ".join(_ROMAN.get(word, word) for word in words)

    def find(self, cell: Any) -> str | None:
        return None if cell is None else self._codes.get(self._key(as_text(cell)))

    def score(self, cells: Sequence[Any]) -> int:
        """How much a row looks like a timetable's: a station and times. The best-scoring sheet is read."""
        if not any(map(self.find, cells)):
            return 0
        return 1 + sum(bool(re.search(_TIME, as_text(cell))) for cell in cells if cell is not None)

    def skip(self, cell: Any) -> None:
        if name := tidy(text_of(cell))[:60]:
            self.others[name] = None


def _event(cell: Any) -> str:
    words = [word for word in fold(text_of(cell)).split() if not re.fullmatch(_FILLER, word)]
    found = {name for name, rule in _EVENTS.items() for word in words if re.fullmatch(rule, word)}
    return found.pop() if len(found) == 1 and len(words) <= 2 else ""


def _number(cell: Any) -> str:
    """Without «№», and without what a spreadsheet's format adds: «6 572», «603.0»."""
    text = unicodedata.normalize("NFKC", "" if cell is None else as_text(cell))
    text = re.sub(r"(?i)^(поезд|train)? ?(no?\.?)? ?(?=[0-9])", "", text)
    text = re.sub(r"^([0-9])[ .,']([0-9]{3})$", r"\1\2", text)
    return re.sub(r"^([0-9]{3,4})[.,]0+$", r"\1", text)


def _train(cell: Any) -> tuple[str, str] | None:
    """A train's number from «№ 6571», «603Б» or «6571 приб.», and the event that follows it."""
    match = re.match(rf"{_TRAIN.pattern}(?![\w:]|[.,-][0-9])(.*)", _number(cell))
    return (match[1] + match[2].upper(), _event(match[3])) if match else None


def _at(cells: Sequence[Any], place: int) -> Any:
    return cells[place] if place < len(cells) else None


def _where(line: int, place: int) -> str:
    return f"Строка {line}, столбец {get_column_letter(place + 1)}"


def _list_columns(cells: Sequence[Any]) -> dict[str, int]:
    """The places of the columns, if this is the header of a list with a row for each train and station."""
    places: dict[str, int] = {}
    for place, cell in enumerate(cells):
        heading = fold(text_of(cell).replace("№", " номер "))
        name = next((name for name, rule in _HEADINGS.items() if re.fullmatch(rule, heading)), _event(cell))
        if name:
            places.setdefault(name, place)
    return places if places.keys() > _HEADINGS.keys() else {}


def _listed(lines: list[Line], stations: _Stations) -> Iterator[_Cell]:
    """The layout with a row for each train and station. A row with no number continues the train above."""
    places: dict[str, int] = {}
    number = ""
    for line, cells in lines:
        if header := _list_columns(cells):
            places, number = header, ""
        elif places:
            written, name = _at(cells, places["number"]), _at(cells, places["station"])
            if text_of(written):
                number = _number(written)
                if usual := _TRAIN.fullmatch(number):
                    number = usual[1] + usual[2].upper()
            if (code := stations.find(name)) is None:
                stations.skip(name)
            elif not re.match("[^#]*[0-9]", number):  # «#DIV/0!» has a digit, but is an error
                raise refusal([f"{_where(line, places['number'])}. Не указан номер поезда."])
            else:
                for event in _EVENTS:
                    if (place := places.get(event)) is not None:
                        yield _Cell(number, code, event, _at(cells, place), _where(line, place))


def _across(lines: list[Line], stations: _Stations) -> Iterator[_Cell]:
    """The layout with stations down and trains across. Either may be split into arrival and departure."""
    places = [place for _, cells in lines for place, cell in enumerate(cells) if stations.find(cell)]
    if not places:
        return
    side = max(sorted(set(places)), key=places.count)
    trains: dict[int, tuple[str, str]] = {}
    code, in_body = None, False
    for line, cells in lines:
        name = _at(cells, side)
        events = {place: event for place, cell in enumerate(cells) if (event := _event(cell))}
        is_station = stations.find(name) is not None
        heads = {} if is_station else _heads(cells, side, again=in_body or bool(trains))
        if heads:
            trains, code, in_body = heads, None, False
        elif not (is_station or in_body) and events.keys() & trains.keys():
            trains = _with_events(trains, events, cells)
        elif trains:
            in_body = in_body or is_station
            if text_of(name):
                code = stations.find(name)
                if code is None and any(text_of(_at(cells, at)) for at in trains):
                    stations.skip(name)
            elif not events:
                code = None
            if code:
                of_row = next(iter(events.values()), "")
                for place, (number, event) in trains.items():
                    yield _Cell(number, code, event or of_row, _at(cells, place), _where(line, place))


def _heads(cells: Sequence[Any], side: int, *, again: bool) -> dict[int, tuple[str, str]]:
    """The trains by column, if this row is a header.

    With ``again``, a header has been met already, and the test is stricter: times can look like numbers.
    """
    found = {place: train for place, cell in enumerate(cells) if place != side and (train := _train(cell))}
    name = fold(text_of(_at(cells, side)).replace("№", " номер "))
    titled = not name or any(re.fullmatch(rule, name) for rule in _HEADINGS.values())
    if again and not (titled and any(len(number) > 2 for number, _ in found.values())):
        return {}
    return found


def _with_events(
    trains: dict[int, tuple[str, str]], events: dict[int, str], cells: Sequence[Any]
) -> dict[int, tuple[str, str]]:
    """Gives each arrival or departure column its train: the nearest one on the left.

    A spreadsheet stores a merged cell's value only in its first column.
    """
    found, number = {}, ""
    for place in range(len(cells)):
        number = trains[place][0] if place in trains else number
        if number and place in events:
            found[place] = number, events[place]
    return found
