"""The forecast file: a timetable file with a few more keys."""

from __future__ import annotations

import datetime as dt
import re
from dataclasses import replace
from typing import Any

from techmap.timetable import reading
from techmap.timetable.forecasting.model import Calendar, Entry, MonthDay, Request, RunTable, Settings
from techmap.timetable.model import DAY_MIN, Graph, Problem, Train
from techmap.timetable.reading import MAX_LENGTH_M, MAX_PRIORITY, MAX_RUN_MIN, MAX_TRAINS
from techmap.timetable.values import Value

EARLIEST_MINUTE = -DAY_MIN
MAX_PERIOD_MIN = 2 * DAY_MIN
MAX_CORRECTIONS = 1000
MAX_MASS_T = 100_000
MAX_SERIES = 50
MAX_ROWS = 100

_OWN_KEYS = "forecast paths corrections"
_FIXED_KEYS = "calendar late_min service_reserve_min waiting_reserve_min"


def is_forecast(data: object) -> bool:
    return isinstance(data, dict) and any(key in data for key in _OWN_KEYS.split())


def read(data: object) -> Request:
    """Raises ``TimetableError`` at the first key that is wrong."""
    root = Value(data)
    root.expect("stations sections norms trains forecast", f"windows warnings turnround_min {_OWN_KEYS}")
    sections = root["sections"].items(1, reading.MAX_STATIONS)
    for section in sections:
        section.expect(reading.SECTION_KEYS[0], f"{reading.SECTION_KEYS[1]} run_table")
    plain = [_without(section, "run_table") for section in sections]
    line = reading.read(_without(root, _OWN_KEYS) | {"sections": plain, "trains": []})
    settings = _settings(root["forecast"])

    trains, paths = root["trains"].items(0, MAX_TRAINS), root["paths"].items(0, MAX_TRAINS)
    entries = tuple(read_entry(value, line) for value in trains)
    reading.refuse_repeats((entry.train.number for entry in entries), trains, "number", "поезд")
    normative = tuple(_path(value, line) for value in paths)
    reading.refuse_repeats((path.number for path in normative), paths, "number", "нитка")
    if settings.scheme == "bind" and not normative:
        root["paths"].refuse("для привязки поездов нужны нитки нормативного графика")
    tables = {index: table for index, value in enumerate(sections) if (table := _table(value["run_table"]))}
    corrections = tuple(value.data for value in root["corrections"].items(0, MAX_CORRECTIONS))
    return Request(line, settings, entries, normative, tables, corrections)


def from_daily(graph: Graph) -> dict[str, Any]:
    """A forecast file for a line's daily graph, still without ``forecast`` and the trains to be placed.

    Passenger and fixed trains keep their times, and the other trains become the normative paths. The daily
    windows and warnings are repeated for the longest period.
    """
    placed = [
        (train, train.passenger or train.times is not None)
        for train in graph.problem.trains
        if train.number in graph.paths
    ]
    trains = tuple(replace(train, times=graph.paths[train.number], past=()) for train, _ in placed)
    data = reading.write(replace(graph.problem, trains=trains, cyclic=False))
    written = list(zip(data["trains"], (fixed for _, fixed in placed), strict=True))
    data["trains"] = [train for train, fixed in written if fixed]
    keys = {"priority": "class"} | {key: key for key in ("number", "direction", "from", "to", "times")}
    data["paths"] = [
        {keys[key]: value for key, value in train.items() if key in keys}
        for train, fixed in written
        if not fixed
    ]
    for key in ("windows", "warnings"):
        if graph.problem.cyclic and key in data:
            data[key] = [
                each | {"from": max(each["from"] + by, 0), "to": each["to"] + by}
                for each in data[key]
                for day in range(-1, 4)
                if each["to"] + (by := (day - each["from"] // DAY_MIN) * DAY_MIN) > 0
            ]
    return data


def _without(value: Value, keys: str) -> dict[str, object]:
    return {key: member.data for key, member in value.members(100).items() if key not in keys.split()}


def _parsed(text: str) -> dt.date | None:
    try:
        return dt.date.fromisoformat(text) if re.fullmatch(r"20\d\d-\d\d-\d\d", text) else None
    except ValueError:
        return None


def _date(value: Value) -> dt.date:
    return _parsed(value.text()) or value.refuse("ожидается дата в виде ГГГГ-ММ-ДД, с 2000 по 2099 год")


def _month_day(value: Value) -> MonthDay:
    date = _parsed(f"2000-{value.text()}") or value.refuse("ожидаются месяц и число в виде ММ-ДД")
    return date.month, date.day


def _settings(value: Value) -> Settings:
    value.expect("date from", "period_min scheme summer norm_length_m removal")
    settings = Settings(_date(value["date"]), value["from"].whole(0, DAY_MIN - 1))
    if value["removal"].data is not None:
        value["removal"].expect("", "passenger pickup")
    given: dict[str, Any] = {
        "period_min": value["period_min"].optional(Value.whole, 1, MAX_PERIOD_MIN),
        "scheme": value["scheme"].optional(Value.choice, "auto", "bind", "free"),
        "summer": value["summer"].optional(_summer),
        "norm_length_m": value["norm_length_m"].optional(Value.number, 1, MAX_LENGTH_M),
        "removal": {
            **settings.removal,
            **{kind: share.number(0, 100) for kind, share in value["removal"].members(2).items()},
        },
    }
    return replace(settings, **{key: each for key, each in given.items() if each is not None})


def _summer(value: Value) -> tuple[MonthDay, MonthDay]:
    first, last = map(_month_day, value.items(2, 2))
    if last < first:
        value.refuse("летний период должен заканчиваться не раньше, чем начинается")
    return first, last


def _calendar(value: Value) -> Calendar:
    value.expect("", "season days weekdays dates")
    return Calendar(
        value["season"].optional(Value.choice, "summer", "winter"),
        value["days"].optional(Value.choice, "odd", "even"),
        frozenset(day.whole(1, 7) for day in value["weekdays"].optional(Value.items, 1, 7) or ()),
        frozenset(map(_date, value["dates"].optional(Value.items, 1, 366) or ())),
    )


def read_entry(value: Value, line: Problem) -> Entry:
    own = f"mass_t series {_FIXED_KEYS}"
    value.expect(reading.TRAIN_KEYS[0], f"{reading.TRAIN_KEYS[1]} {own}")

    def without(keys: str) -> Train:
        return reading.read_train(Value(_without(value, keys), value.path), line, EARLIEST_MINUTE)

    if value["times"].data is None:
        train = without(own)
        for key in _FIXED_KEYS.split():
            if value[key].data is not None:
                value[key].refuse("указывают только для поезда с твердым расписанием (times)")
    else:
        train = replace(without(f"{own} past"), past=without(f"{own} times standing_since").past)
    late_min = value["late_min"].optional(Value.whole, 0, DAY_MIN) or 0
    if train.passenger and train.times and (late_min or train.past):
        value["late_min" if late_min else "past"].refuse(
            "расписание пассажирского поезда не изменяется; ожидаемые времена укажите в times"
        )
    if late_min and train.past:
        value["late_min"].refuse("опоздание поезда в пути определяется по пройденному пути (past)")
    return Entry(
        train,
        value["mass_t"].optional(Value.number, 1, MAX_MASS_T),
        value["series"].optional(Value.text),
        value["calendar"].optional(_calendar) or Calendar(),
        late_min,
        value["service_reserve_min"].optional(Value.whole, 0, DAY_MIN) or 0,
        value["waiting_reserve_min"].optional(Value.whole, 0, DAY_MIN),
    )


def _path(value: Value, line: Problem) -> Train:
    """A path is read as a fixed train that needs no running times."""
    value.expect("number direction times", "class from to")
    value["times"].items(2, reading.MAX_STATIONS)
    filler = {"category": "freight", "ready": 0, "length_m": 1, "run_min": [1] * len(line.sections)}
    train = reading.read_train(Value(_without(value, "class") | filler, value.path), line)
    return replace(train, priority=value["class"].optional(Value.whole, -MAX_PRIORITY, MAX_PRIORITY))


def _table(value: Value) -> RunTable:
    table = {}
    for series, listed in value.members(MAX_SERIES).items():
        rows: list[tuple[float, int, int]] = []
        for row in listed.items(1, MAX_ROWS):
            mass, odd, even = row.items(3, 3)
            rows.append((mass.number(1, MAX_MASS_T), odd.whole(1, MAX_RUN_MIN), even.whole(1, MAX_RUN_MIN)))
            if rows[1:] and rows[-1][0] <= rows[-2][0]:
                mass.refuse("масса должна быть больше, чем в предыдущей строке")
        table[Value(series, listed.path).text()] = tuple(rows)
    return table
