"""The timetable file: parsed JSON to a problem, and back."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import asdict, fields, replace
from typing import Any

from techmap.timetable.model import (
    DAY_MIN,
    Direction,
    Norms,
    Problem,
    Section,
    SpeedWarning,
    Station,
    Times,
    Train,
    Window,
)
from techmap.timetable.values import TimetableError, Value

__all__ = ["TimetableError", "read", "write"]

MAX_STATIONS = 100
MAX_TRAINS = 1000
MAX_RESTRICTIONS = 200  # of windows, and of warnings
MAX_CATEGORIES = 50
MAX_TRACKS = 100
MAX_MINUTE = 14 * DAY_MIN
MAX_RUN_MIN = 600
MAX_STOP_MIN = 720
MAX_INTERVAL_MIN = 120
MAX_LENGTH_M = 10_000
MAX_KM = 20_000
MAX_PRIORITY = 1_000_000

SECTION_KEYS = "tracks block run_min", "following_min headway_min"  # the required and the optional
TRAIN_KEYS = (
    "number category direction ready length_m",
    "priority stops special times from to standing_since past run_min extra_interval_min",
)

_DIRECTIONS: tuple[Direction, ...] = ("odd", "even")
_FILE_KEYS = {"origin": "from", "destination": "to", "start": "from", "end": "to"}


def read(data: object) -> Problem:
    """Raises ``TimetableError`` at the first key that is wrong."""
    root = Value(data)
    root.expect("stations sections norms trains", "windows warnings cyclic turnround_min")
    places = root["stations"].items(2, MAX_STATIONS)
    stations = tuple(_station(place, end=place is places[0] or place is places[-1]) for place in places)
    refuse_repeats((station.name for station in stations), places, "name", "станция")
    for before, station, place in zip(stations, stations[1:], places[1:], strict=False):
        if station.km <= before.km:
            place["km"].refuse("километр должен быть больше, чем у предыдущей станции")
    gaps = len(stations) - 1
    turnround_min = root["turnround_min"].optional(Value.whole, 0, DAY_MIN)
    line = Problem(
        stations,
        tuple(map(_section, root["sections"].items(gaps, gaps))),
        _norms(root["norms"]),
        trains=(),
        cyclic=root["cyclic"].flag(),
        turnround_min=Problem.turnround_min if turnround_min is None else turnround_min,
    )
    listed = root["trains"].items(0, MAX_TRAINS)
    trains = tuple(read_train(value, line) for value in listed)
    refuse_repeats((train.number for train in trains), listed, "number", "поезд")
    return replace(
        line,
        trains=trains,
        windows=tuple(_window(value, line) for value in root["windows"].items(0, MAX_RESTRICTIONS)),
        warnings=tuple(_warning(value, line) for value in root["warnings"].items(0, MAX_RESTRICTIONS)),
    )


def write(problem: Problem) -> dict[str, Any]:
    """What ``read`` turns into the same problem. Keys at their defaults are left out."""
    stations = [_written(station) for station in problem.stations]
    for station in stations[1:-1]:
        station.setdefault("useful_m", None)
    trains = [_written(train) for train in problem.trains]
    for train, written in zip(problem.trains, trains, strict=True):
        if train.run_min:
            written["run_min"] = [train.run_min.get(index) for index in range(len(problem.sections))]
    data = {
        "stations": stations,
        "sections": [_written(section) for section in problem.sections],
        "norms": asdict(problem.norms),
        "trains": trains,
    }
    rest = {
        "windows": [_written(window) for window in problem.windows],
        "warnings": [_written(warning) for warning in problem.warnings],
        "cyclic": problem.cyclic,
    }
    turnround = {"turnround_min": problem.turnround_min}
    return (
        data
        | {key: value for key, value in rest.items() if value}
        | (turnround if problem.turnround_min != Problem.turnround_min else {})
    )


def _written(record: Station | Section | Train | Window | SpeedWarning) -> dict[str, Any]:
    return {
        _FILE_KEYS.get(field.name, field.name): _plain(value)
        for field in fields(record)
        if (value := getattr(record, field.name)) not in (field.default, {})
    }


def _plain(value: Any) -> Any:
    if isinstance(value, tuple | list):
        return [_plain(item) for item in value]
    return {key: _plain(item) for key, item in value.items()} if hasattr(value, "items") else value


def refuse_repeats(names: Iterable[str], values: list[Value], key: str, noun: str) -> None:
    seen: dict[str, Value] = {}
    for name, value in zip(names, values, strict=True):
        if seen.setdefault(name, value) is not value:
            value[key].refuse(f"{noun} «{name}» уже есть в {seen[name].path}")


def _interval(value: Value) -> int | None:
    return value.optional(Value.whole, 0, MAX_INTERVAL_MIN)


def _minute(value: Value, earliest: int = 0) -> int:
    return value.whole(earliest, MAX_MINUTE)


def _norms(value: Value) -> Norms:
    keys = [field.name for field in fields(Norms)]
    value.expect(" ".join(keys))
    return Norms(*(value[key].whole(0, MAX_INTERVAL_MIN) for key in keys))


def _station(value: Value, *, end: bool) -> Station:
    optional = "special_track crossing_min arrival_min platform_m"
    if end:
        value.expect("name km", f"tracks useful_m {optional}")
    else:
        value.expect("name km tracks useful_m", optional)
    return Station(
        value["name"].text(),
        value["km"].number(-MAX_KM, MAX_KM),
        None if end and value["tracks"].data is None else value["tracks"].whole(1, MAX_TRACKS),
        value["useful_m"].optional(Value.number, 0, MAX_LENGTH_M),
        value["special_track"].flag(),
        _interval(value["crossing_min"]),
        _interval(value["arrival_min"]),
        value["platform_m"].optional(Value.number, 0, MAX_LENGTH_M),
    )


def _section(value: Value) -> Section:
    value.expect(*SECTION_KEYS)
    run_min = {}
    for category, pair in value["run_min"].members(MAX_CATEGORIES).items():
        odd, even = (minutes.whole(1, MAX_RUN_MIN) for minutes in pair.items(2, 2))
        run_min[Value(category, pair.path).text()] = (odd, even)
    return Section(
        1 if value["tracks"].whole(1, 2) == 1 else 2,
        "semi" if value["block"].choice("semi", "auto") == "semi" else "auto",
        run_min,
        _interval(value["following_min"]),
        _interval(value["headway_min"]),
    )


def read_train(value: Value, line: Problem, earliest: int = 0) -> Train:
    value.expect(*TRAIN_KEYS)
    number, gaps = value["number"], len(line.sections)
    own_runs = value["run_min"].optional(Value.items, gaps, gaps) or []
    train = Train(
        str(number.whole(0, 10**9)) if type(number.data) is int else number.text(),
        value["category"].text(),
        value["direction"].choice(*_DIRECTIONS),
        _minute(value["ready"], earliest),
        value["length_m"].number(1, MAX_LENGTH_M),
        value["priority"].optional(Value.whole, -MAX_PRIORITY, MAX_PRIORITY),
        special=value["special"].flag(),
        origin=value["from"].optional(_station_name, line),
        destination=value["to"].optional(_station_name, line),
        standing_since=value["standing_since"].optional(_minute, earliest),
        run_min={at: run.whole(1, MAX_RUN_MIN) for at, run in enumerate(own_runs) if run.data is not None},
        extra_interval_min=_interval(value["extra_interval_min"]) or 0,
    )
    route = line.route(train)
    if len(route) < 2:
        value["from" if train.destination is None else "to"].refuse(
            "станция назначения должна следовать за станцией отправления по ходу поезда"
        )
    for section in line.route_sections(train):
        if section not in train.run_min and train.category not in line.sections[section].run_min:
            value["category"].refuse(
                f"для категории «{train.category}» не задано время хода по перегону "
                f"{line.section_name(section)} (sections[{section}].run_min)"
            )
    train = replace(
        train,
        stops=read_stops(value["stops"], line, route),
        times=value["times"].optional(read_times, len(route), earliest),
        past=_calls(value["past"].items(0, len(route) - 1), earliest),
    )
    if train.times and train.past:
        value["past"].refuse("у поезда с твердым расписанием (times) пройденный путь не указывают")
    known = train.times or train.past
    if train.standing_since is not None:
        leaves = known[0][1] if known else None
        if train.standing_since > (train.ready if leaves is None else leaves):
            value["standing_since"].refuse("стоянка должна начинаться не позже готовности и отправления")
    return train


def _station_name(value: Value, line: Problem) -> str:
    name = value.text()
    if all(station.name != name for station in line.stations):
        value.refuse(f"на участке нет станции «{name}»")
    return name


def read_stops(value: Value, line: Problem, route: range) -> dict[str, int]:
    on_the_way = {line.stations[index].name for index in route[1:-1]}
    stops = {}
    for name, minutes in value.members(MAX_STATIONS).items():
        if _station_name(Value(name, minutes.path), line) not in on_the_way:
            minutes.refuse("стоянку задают только на промежуточной станции маршрута поезда")
        stops[name] = minutes.whole(0, MAX_STOP_MIN)
    return stops


def read_times(value: Value, stations: int, earliest: int) -> Times:
    calls = value.items(stations, stations)
    times = _calls(calls, earliest)
    if times[-1][1] is not None:
        calls[-1].items(2, 2)[1].refuse("на конечной станции вместо отправления указывают null")
    return times


def _calls(calls: list[Value], earliest: int) -> Times:
    """The first arrival is null, and the last departure may be."""
    times: list[tuple[int | None, int | None]] = []
    left = -1
    for call in calls:
        arrives, leaves = call.items(2, 2)
        if not times and arrives.data is not None:
            arrives.refuse("на начальной станции вместо прибытия указывают null")
        arrival = _minute(arrives, earliest) if times else None
        if arrival is not None and arrival <= left:
            arrives.refuse(
                "прибытие должно быть позже отправления с предыдущей станции; "
                f"после полуночи ко времени прибавляют {DAY_MIN}"
            )
        if times and call is calls[-1] and leaves.data is None:
            return (*times, (arrival, None))
        left = _minute(leaves, earliest)
        if arrival is not None and left < arrival:
            leaves.refuse("отправление не может быть раньше прибытия")
        times.append((arrival, left))
    return tuple(times)


def _period(value: Value, line: Problem) -> tuple[int, int, int]:
    section = value["section"].whole(0, len(line.sections) - 1)
    start, end = _minute(value["from"]), _minute(value["to"])
    if end <= start:
        value["to"].refuse(f"окончание должно быть позже начала; после полуночи прибавляют {DAY_MIN}")
    return section, start, end


def _window(value: Value, line: Problem) -> Window:
    value.expect("section from to", "track")
    track = None if value["track"].data is None else value["track"].choice(*_DIRECTIONS)
    window = Window(*_period(value, line), track)
    if track and line.sections[window.section].tracks == 1:
        value["track"].refuse("один из путей можно закрыть только на двухпутном перегоне")
    return window


def _warning(value: Value, line: Problem) -> SpeedWarning:
    value.expect("section from to extra_min")
    return SpeedWarning(*_period(value, line), value["extra_min"].whole(0, MAX_RUN_MIN))
