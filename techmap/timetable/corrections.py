"""The dispatcher's corrections to a forecast.

A correction is a JSON object with a ``kind``. Applying one gives a new forecast and leaves the old one as it
was, so to undo is to replay one fewer. A correction that breaks a rule is applied, and ``rules.conflicts``
shows the breach; one that is impossible raises ``TimetableError``.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from itertools import pairwise

from techmap.timetable.forecasting.consists import fitted
from techmap.timetable.forecasting.model import Forecast
from techmap.timetable.forecasting.reading import EARLIEST_MINUTE, read_entry
from techmap.timetable.forecasting.times import arrival, lay, minutes, moved, obstacles, unhindered
from techmap.timetable.model import DAY_MIN, Graph, Problem, Times, Train, clock
from techmap.timetable.reading import MAX_MINUTE, MAX_RUN_MIN, MAX_STOP_MIN, read_times
from techmap.timetable.values import Value

__all__ = ["KINDS", "apply", "describe", "replay"]

#: Each kind's keys beside ``kind`` and ``train``: the required and the optional ones.
KINDS = {
    "add": ("", "avoid"),
    "delete": ("", ""),
    "hide": ("", ""),
    "show": ("", ""),
    "times": ("times", ""),
    "shift": ("by_min", ""),
    "run_forward": ("section minutes", ""),
    "run_backward": ("section minutes", ""),
    "adjacent": ("station by_min", ""),
    "stop": ("station minutes", "backward"),
}
_ALL_KEYS = "train now " + " ".join(dict.fromkeys(" ".join(map(" ".join, KINDS.values())).split()))


def apply(forecast: Forecast, correction: object) -> Forecast:
    return _applied(forecast, Value(correction))[0]


def describe(forecast: Forecast, correction: object) -> str:
    """What a correction does to this forecast, in words for the archive."""
    return _applied(forecast, Value(correction))[1]


def replay(forecast: Forecast, corrections: Iterable[object]) -> Forecast:
    for index, correction in enumerate(corrections):
        forecast, _ = _applied(forecast, Value(correction, f"corrections[{index}]"))
    return forecast


def _applied(forecast: Forecast, value: Value) -> tuple[Forecast, str]:
    value.expect("kind", _ALL_KEYS)
    kind = value["kind"].choice(*KINDS)
    value.expect(f"kind train {KINDS[kind][0]}", f"now {KINDS[kind][1]}")
    now = max(
        forecast.request.settings.start, value["now"].optional(Value.whole, EARLIEST_MINUTE, MAX_MINUTE) or 0
    )
    if kind == "add":
        return _add(forecast, value, now)
    train = _named(forecast.graph.problem, value["train"])
    number, times = train.number, forecast.graph.paths.get(train.number, ())
    if kind == "hide":
        return replace(forecast, hidden=forecast.hidden | {number}), f"Поезд {number} скрыт"
    if kind == "show":
        return replace(forecast, hidden=forecast.hidden - {number}), f"Поезд {number} показан"
    if train.passenger:
        value["train"].refuse(f"расписание пассажирского поезда {number} изменять нельзя")
    if kind == "delete":
        if train.past or (times and minutes(times)[0] < now):
            value["train"].refuse(f"поезд {number} уже отправился, удалить его нельзя")
        return _without(forecast, number), f"Поезд {number} удален"
    if not times and kind != "times":
        value["train"].refuse(f"у поезда {number} нет нитки; задайте его расписание целиком")
    changed, words = _CHANGES[kind](_Path(forecast.graph.problem, train, times), value)
    _check(forecast, value, train, changed, now)
    return _with(forecast, train, changed), f"Поезд {number}: {words}"


def _named(problem: Problem, value: Value) -> Train:
    number = str(value.whole(0, 10**9)) if type(value.data) is int else value.text()
    trains = {train.number: train for train in problem.trains}
    return trains.get(number) or value.refuse(f"в прогнозе нет поезда {number}")


def _check(forecast: Forecast, value: Value, train: Train, times: Times, now: int) -> None:
    problem = forecast.graph.problem
    for section, ((_, left), (came, _)) in zip(problem.route_sections(train), pairwise(times), strict=True):
        if (came or 0) <= (left or 0):
            value.refuse(
                f"на перегоне {problem.section_name(section)} прибытие оказывается не позже отправления"
            )
    names = [problem.stations[index].name for index in problem.route(train) for _ in range(2)][1:-1]
    before, facts = minutes(forecast.graph.paths.get(train.number, train.past)), len(minutes(train.past))
    for step, (name, minute) in enumerate(zip(names, minutes(times), strict=True)):
        old = before[step] if step < len(before) else None
        if old is not None and minute != old and (step < facts or old < now):
            value.refuse(f"время {clock(old)} на станции {name} уже прошло, изменить его нельзя")
        if minute != old and minute < now:
            value.refuse(f"время {clock(minute)} на станции {name} уже прошло: сейчас {clock(now)}")
    if arrival(times) > forecast.until and times != forecast.graph.paths.get(train.number):
        value.refuse(
            f"поезд прибывает позже {clock(forecast.until)}, а дальше этого времени прогноз не построен; "
            "увеличьте период прогноза"
        )


def _with(forecast: Forecast, train: Train, times: Times) -> Forecast:
    graph, number = forecast.graph, train.number
    trains = {each.number: each for each in graph.problem.trains} | {number: replace(train, times=times)}
    unplaced = tuple(each for each in graph.unplaced if each.number != number)
    return replace(
        forecast,
        graph=Graph(
            replace(graph.problem, trains=tuple(trains.values())), {**graph.paths, number: times}, unplaced
        ),
        bound={each: slot for each, slot in forecast.bound.items() if each != number or slot.times == times},
        corrected=forecast.corrected | {number},
    )


def _without(forecast: Forecast, number: str) -> Forecast:
    """The other trains stay as they are."""
    graph = forecast.graph
    return replace(
        forecast,
        graph=Graph(
            replace(
                graph.problem, trains=tuple(each for each in graph.problem.trains if each.number != number)
            ),
            {each: times for each, times in graph.paths.items() if each != number},
            tuple(each for each in graph.unplaced if each.number != number),
        ),
        scheduled=forecast.scheduled - {number},
        planned={each: slot for each, slot in forecast.planned.items() if each != number},
        bound={each: slot for each, slot in forecast.bound.items() if each != number},
        recoveries=tuple(each for each in forecast.recoveries if each.number != number),
        hidden=forecast.hidden - {number},
        corrected=forecast.corrected - {number},
    )


def _add(forecast: Forecast, value: Value, now: int) -> tuple[Forecast, str]:
    given, problem, avoid = value["train"], forecast.graph.problem, value["avoid"].flag()
    given.expect(
        "number category direction ready length_m",
        "priority stops special from to run_min extra_interval_min mass_t series",
    )
    train, missing = fitted(forecast.request, read_entry(given, problem))
    if missing:
        given.refuse(missing)
    if any(each.number == train.number for each in problem.trains):
        given["number"].refuse(f"поезд {train.number} уже есть в прогнозе")
    if train.ready < now:
        given["ready"].refuse(f"время {clock(train.ready)} уже прошло: сейчас {clock(now)}")
    times = unhindered(problem, train)
    if avoid:
        graph = lay(replace(problem, trains=(*obstacles(forecast.graph), train)))
        if graph.unplaced:
            given.refuse(graph.unplaced[0].reason)
        times = graph.paths[train.number]
    _check(forecast, value, train, times, now)
    how = "с учетом конфликтов" if avoid else "без учета конфликтов"
    words = f"Поезд {train.number} добавлен {how}, отправление в {clock(minutes(times)[0])}"
    return _with(forecast, train, times), words


@dataclass(frozen=True)
class _Path:
    problem: Problem
    train: Train
    times: Times

    def section_step(self, value: Value) -> int:
        sections = self.problem.route_sections(self.train)
        section = value.whole(0, len(self.problem.sections) - 1)
        if section not in sections:
            value.refuse(f"поезд не следует по перегону {self.problem.section_name(section)}")
        return sections.index(section)

    def station_step(self, value: Value) -> int:
        names = [self.problem.stations[index].name for index in self.problem.route(self.train)[1:-1]]
        if value.text() not in names:
            value.refuse(f"«{value.text()}» – не промежуточная станция маршрута поезда")
        return names.index(value.text()) + 1


def _by_min(value: Value) -> tuple[int, str]:
    by = value["by_min"].whole(-DAY_MIN, DAY_MIN)
    return by, f"на {abs(by)} мин {'раньше' if by < 0 else 'позже'}"


def _table(path: _Path, value: Value) -> tuple[Times, str]:
    stations = len(path.problem.route(path.train))
    return read_times(value["times"], stations, EARLIEST_MINUTE), "расписание изменено в таблице"


def _shift(path: _Path, value: Value) -> tuple[Times, str]:
    by, words = _by_min(value)
    return moved(path.times, by), f"нитка перенесена {words}"


def _run(path: _Path, value: Value) -> tuple[Times, str]:
    step, run = path.section_step(value["section"]) + 1, value["minutes"].whole(1, MAX_RUN_MIN)
    before, after = path.times[:step], path.times[step:]
    longer = run - (minutes(after)[0] - minutes(before)[-1])
    section = path.problem.section_name(path.problem.route_sections(path.train)[step - 1])
    words = f"время хода по перегону {section} – {run} мин, с переносом"
    if value["kind"].data == "run_forward":
        return (*before, *moved(after, longer)), f"{words} на последующих перегонах"
    return (*moved(before, -longer), *after), f"{words} на предыдущих перегонах"


def _adjacent(path: _Path, value: Value) -> tuple[Times, str]:
    step, (by, words), times = path.station_step(value["station"]), _by_min(value), path.times
    changed = (*times[:step], *moved(times[step : step + 1], by), *times[step + 1 :])
    return changed, f"проследование станции {value['station'].text()} перенесено {words}"


def _stop(path: _Path, value: Value) -> tuple[Times, str]:
    """A new stop adds the time to stop and to start to the runs beside it; a removed one takes it back."""
    step, stands = path.station_step(value["station"]), value["minutes"].whole(0, MAX_STOP_MIN)
    norms, times = path.problem.norms, path.times
    came, left = minutes(times[step : step + 1])
    made = (stands > 0) - (left > came)
    comes = came + made * norms.stop_min
    later = comes + stands + made * norms.start_min - left
    changed = (*times[:step], (comes, comes + stands), *moved(times[step + 1 :], later))
    words = f"стоянка на станции {value['station'].text()} " + (f"– {stands} мин" if stands else "отменена")
    return moved(changed, -later) if value["backward"].flag() else changed, words


_CHANGES: dict[str, Callable[[_Path, Value], tuple[Times, str]]] = {
    "times": _table,
    "shift": _shift,
    "run_forward": _run,
    "run_backward": _run,
    "adjacent": _adjacent,
    "stop": _stop,
}
