"""A stored forecast with all that its page and the API say about it."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from typing import Any

from stations.schema.table import fingerprint
from stations.text import show_number
from techmap.document.tree import Gap
from techmap.forecasts.models import Forecast
from techmap.forecasts.request_builder import file_of
from techmap.graphs.problems import Incomplete
from techmap.timetable import forecasting
from techmap.timetable.forecasting.making import BINDING_SHARE
from techmap.timetable.forecasting.reporting import span
from techmap.timetable.journeys import category_name
from techmap.timetable.model import Times, Train, clock

Json = dict[str, Any]

# The drawing's proportions are those of its place beside the panel, on a small screen.
_LEAST_MM, _MM_PER_MIN, _MM_PER_STATION = (245, 115), 0.5, 9


def _clock(minute: int | None) -> str:
    return "" if minute is None else clock(minute)


class Report:
    """``made`` is ``None`` until the first build. ``gaps`` would stop the next one."""

    def __init__(self, forecast: Forecast) -> None:
        self.forecast = forecast
        self.stored = forecast.stored
        self.made = self.stored.as_corrected() if self.stored else None
        self.gaps: list[Gap] = []
        try:
            mark = fingerprint(file_of(forecast))
        except Incomplete as incomplete:
            self.gaps, mark = incomplete.gaps, ""
        self.outdated = bool(self.stored and self.stored.mark != mark)


class Board:
    """A built forecast in the words and the order of its page."""

    def __init__(self, made: forecasting.Forecast) -> None:
        self.made, self.line = made, made.graph.problem
        self.figures = forecasting.report(made)

    @property
    def svg(self) -> str:
        start, end = span(self.made)
        width = max(_LEAST_MM[0], (end - start) * _MM_PER_MIN)
        height = max(_LEAST_MM[1], len(self.line.stations) * _MM_PER_STATION)
        return forecasting.draw(self.made, size_mm=(width, height)).svg

    @property
    def scheme(self) -> str:
        """Which scheme was used, and why."""
        about, percent = self.figures["forecast"], BINDING_SHARE * 100
        name = Forecast.Scheme(self.made.scheme).label.capitalize()
        if about["use_percent"] is None:
            use = "в периоде нет грузовых ниток нормативного графика"
        else:
            side = "больше" if about["use_percent"] > percent else "не больше"
            use = (
                f"поездов – {about['paths_wanted']}, ниток – {about['paths_offered']}, "
                f"занятость {show_number(about['use_percent'])} %, это {side} {percent} %"
            )
        chosen = self.made.request.settings.scheme != "auto"
        return f"{name} по выбору диспетчера; {use}." if chosen else f"{name}: {use}."

    @property
    def capacity(self) -> list[Json]:
        blocks = self.figures["capacity"]
        return [block | {"period": f"{clock(block['from'])}–{clock(block['to'])}"} for block in blocks]

    @property
    def sections(self) -> list[str]:
        return list(map(self.line.section_name, range(len(self.line.sections))))

    @cached_property
    def trains(self) -> list[Json]:
        """Those in view by their departure, and then the unplaced."""
        known = {train.number: train for train in self.line.trains}
        placed = sorted(self.figures["trains"], key=lambda row: row["times"][0][1])
        return [row | self._about(known[row["number"]]) for row in (*placed, *self.figures["unplaced"])]

    def _about(self, train: Train) -> Json:
        calls = list(self._calls(train, self.made.graph.paths.get(train.number, train.past)))
        return {
            "kind_name": category_name(train),
            "passenger": train.passenger,
            "calls": calls,
            "first": calls[0],
            "last": calls[-1],
        }

    def _calls(self, train: Train, times: Times) -> Iterator[Json]:
        for step, index in enumerate(self.line.route(train)):
            came, left = times[step] if step < len(times) else (None, None)
            name = self.line.stations[index].name
            yield {
                "station": name,
                "arrival": "" if came == left else _clock(came),
                "departure": _clock(left),
            }
