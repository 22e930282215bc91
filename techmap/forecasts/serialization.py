"""A built forecast as it is stored: its file, what was made from it, and that with the corrections.

The paths are stored rather than built again, so a later builder never changes what a dispatcher has seen.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from msgspec import Struct, structs

from stations.schema.table import fingerprint
from techmap.formats import Format, Json
from techmap.timetable import forecasting
from techmap.timetable.forecasting.model import Forecast, Recovery, Scheme, Slot
from techmap.timetable.model import Graph, Problem, Times, Train, Unplaced

_Slots = dict[str, tuple[str, Times]]  # by train: the normative path's number and its times


class _Trains(Struct, frozen=True):
    """A graph without its line, which the file holds."""

    trains: tuple[Train, ...]
    paths: dict[str, Times]
    unplaced: tuple[Unplaced, ...]

    @classmethod
    def of(cls, graph: Graph) -> _Trains:
        return cls(graph.problem.trains, dict(graph.paths), graph.unplaced)

    def on(self, line: Problem) -> Graph:
        # PostgreSQL does not keep the order of an object's keys, so the trains' order is put back.
        paths = {each.number: self.paths[each.number] for each in self.trains if each.number in self.paths}
        return Graph(replace(line, trains=self.trains), paths, self.unplaced)


class _State(Struct, frozen=True, kw_only=True):
    """A ``Forecast`` without its request."""

    scheme: Scheme
    paths_offered: int
    paths_wanted: int
    graph: _Trains
    normative: _Trains
    until: int
    scheduled: list[str]
    planned: _Slots
    bound: _Slots
    recoveries: tuple[Recovery, ...]
    notes: tuple[str, ...]
    hidden: list[str]
    corrected: list[str]

    @classmethod
    def of(cls, forecast: Forecast) -> _State:
        return cls(
            scheme=forecast.scheme,
            paths_offered=forecast.paths_offered,
            paths_wanted=forecast.paths_wanted,
            graph=_Trains.of(forecast.graph),
            normative=_Trains.of(forecast.normative),
            until=forecast.until,
            scheduled=sorted(forecast.scheduled),
            planned=_pairs(forecast.planned),
            bound=_pairs(forecast.bound),
            recoveries=forecast.recoveries,
            notes=forecast.notes,
            hidden=sorted(forecast.hidden),
            corrected=sorted(forecast.corrected),
        )

    def forecast(self, file: Json) -> Forecast:
        request = forecasting.read(file)
        return Forecast(
            request=request,
            scheme=self.scheme,
            paths_offered=self.paths_offered,
            paths_wanted=self.paths_wanted,
            graph=self.graph.on(request.line),
            normative=self.normative.on(replace(request.line, windows=(), warnings=())),
            until=self.until,
            scheduled=frozenset(self.scheduled),
            planned={train: Slot(*pair) for train, pair in self.planned.items()},
            bound={train: Slot(*pair) for train, pair in self.bound.items()},
            recoveries=self.recoveries,
            notes=self.notes,
            hidden=frozenset(self.hidden),
            corrected=frozenset(self.corrected),
        )


def _pairs(slots: Mapping[str, Slot]) -> _Slots:
    return {train: (slot.number, slot.times) for train, slot in slots.items()}


class StoredForecast(Struct, frozen=True):
    file: Json  # a forecast file, as `techmap timetable` reads it
    mark: str  # the file's fingerprint, to tell whether the inputs have changed since
    original: _State
    current: _State

    def as_built(self) -> Forecast:
        return self.original.forecast(self.file)

    def as_corrected(self) -> Forecast:
        return self.current.forecast(self.file)

    def corrected_to(self, forecast: Forecast) -> StoredForecast:
        return structs.replace(self, current=_State.of(forecast))


FORECAST = Format("прогноз", StoredForecast)


def pack(file: Json, made: Forecast) -> StoredForecast:
    state = _State.of(made)
    return StoredForecast(file, fingerprint(file), state, state)
