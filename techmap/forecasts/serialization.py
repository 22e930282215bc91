"""A built forecast as it is stored: its file, what was made from it, and that with the corrections.

The paths are kept rather than made anew, so a later builder never changes what a dispatcher has seen.
"""

from __future__ import annotations

from dataclasses import asdict, replace
from typing import Any, Literal

from stations.errors import Refused
from stations.schema.table import fingerprint
from techmap.timetable import forecasting
from techmap.timetable.forecasting.model import Forecast, Recovery, Slot
from techmap.timetable.model import Graph, Problem, Times, Train, Unplaced

FORMAT = 1
Stored = dict[str, Any]

_PLAIN = ("scheme", "paths_offered", "paths_wanted", "until")
_SETS = ("scheduled", "hidden", "corrected")
_SLOTS = ("planned", "bound")


def pack(file: Stored, made: Forecast) -> Stored:
    state = _state(made)
    return {"format": FORMAT, "file": file, "mark": fingerprint(file), "original": state, "current": state}


def corrected(stored: Stored, current: Forecast) -> Stored:
    return stored | {"current": _state(current)}


def unpack(stored: Stored, which: Literal["original", "current"] = "current") -> Forecast:
    if stored.get("format") != FORMAT:
        raise Refused("Прогноз записан более новой версией программы. Обновите программу.")
    request, state = forecasting.read(stored["file"]), stored[which]
    fields: Stored = {name: state[name] for name in _PLAIN} | {name: frozenset(state[name]) for name in _SETS}
    for name in _SLOTS:
        fields[name] = {train: Slot(path, _times(times)) for train, (path, times) in state[name].items()}
    return Forecast(
        request=request,
        graph=_graph(request.line, state["graph"]),
        normative=_graph(replace(request.line, windows=(), warnings=()), state["normative"]),
        recoveries=tuple(Recovery(**each) for each in state["recoveries"]),
        notes=tuple(state["notes"]),
        **fields,
    )


def _state(forecast: Forecast) -> Stored:
    state = {name: getattr(forecast, name) for name in _PLAIN}
    state |= {name: sorted(getattr(forecast, name)) for name in _SETS}
    for name in _SLOTS:
        state[name] = {train: [slot.number, slot.times] for train, slot in getattr(forecast, name).items()}
    for name, graph in (("graph", forecast.graph), ("normative", forecast.normative)):
        state[name] = {
            "trains": list(map(asdict, graph.problem.trains)),
            "paths": dict(graph.paths),
            "unplaced": list(map(asdict, graph.unplaced)),
        }
    return state | {"recoveries": list(map(asdict, forecast.recoveries)), "notes": forecast.notes}


def _times(stored: Any) -> Times:
    return tuple(map(tuple, stored))


def _train(stored: Stored) -> Train:
    return replace(
        Train(**stored),
        times=stored["times"] and _times(stored["times"]),
        past=_times(stored["past"]),
        run_min={int(section): minutes for section, minutes in stored["run_min"].items()},
    )


def _graph(line: Problem, stored: Stored) -> Graph:
    trains, paths = tuple(map(_train, stored["trains"])), stored["paths"]
    return Graph(
        replace(line, trains=trains),
        {train.number: _times(paths[train.number]) for train in trains if train.number in paths},
        tuple(Unplaced(**each) for each in stored["unplaced"]),
    )
