"""A forecast as it is shown: the trains in view, the report for JSON, and the drawing."""

from __future__ import annotations

from dataclasses import asdict, replace

from techmap.document.tree import Drawing
from techmap.timetable.drawing import draw as draw_graph
from techmap.timetable.forecasting.loading import capacity
from techmap.timetable.forecasting.model import Forecast
from techmap.timetable.forecasting.times import arrival, departure
from techmap.timetable.indicators import Json, indicators
from techmap.timetable.journeys import kind_of
from techmap.timetable.model import Graph, Train
from techmap.timetable.rules import conflicts

_SHEET_MM = 270
_MM_PER_HOUR = 30
_LEAST_HEIGHT_MM, _MM_PER_STATION = 135, 9


def span(forecast: Forecast) -> tuple[int, int]:
    """The whole hours that hold the period and every train that the forecast or a correction has laid."""
    settings, graph = forecast.request.settings, forecast.graph
    fixed = {train.number for train in graph.problem.trains if train.times} & forecast.scheduled
    fixed -= forecast.corrected
    last = max(
        [settings.end, *(arrival(times) for number, times in graph.paths.items() if number not in fixed)]
    )
    return settings.start // 60 * 60, -(-last // 60) * 60


def in_view(forecast: Forecast, *, hidden: bool = True) -> Graph:
    """Without the fixed trains that leave after ``span``. Only those of the timetable count as fixed here."""
    graph, end = forecast.graph, span(forecast)[1]
    gone = {number for number, times in graph.paths.items() if departure(times) >= end}
    gone |= set() if hidden else forecast.hidden
    trains = tuple(
        train if train.number in forecast.scheduled else replace(train, times=None)
        for train in graph.problem.trains
        if train.number not in gone
    )
    paths = {number: times for number, times in graph.paths.items() if number not in gone}
    return Graph(replace(graph.problem, trains=trains), paths, graph.unplaced)


def draw(
    forecast: Forecast,
    *,
    start_min: int | None = None,
    end_min: int | None = None,
    highlight: str = "",
    size_mm: tuple[float, float] | None = None,
) -> Drawing:
    """Over the normative graph, with the conflicts marked and without the hidden trains."""
    whole = span(forecast)
    start, end = whole[0] if start_min is None else start_min, whole[1] if end_min is None else end_min
    width = max(_SHEET_MM, (end - start) // 60 * _MM_PER_HOUR)
    height = max(_LEAST_HEIGHT_MM, len(forecast.graph.problem.stations) * _MM_PER_STATION)
    return draw_graph(
        in_view(forecast, hidden=False),
        start_min=start,
        end_min=end,
        under=forecast.normative,
        conflicts=conflicts(forecast.graph),
        highlight=highlight,
        focus=(forecast.request.settings.start, forecast.request.settings.end),
        size_mm=size_mm or (width, height),
    )


def report(forecast: Forecast) -> Json:
    """A timetable's output, with more about each train and the forecast's own figures."""
    graph, settings = in_view(forecast), forecast.request.settings
    trains = [_train(forecast, train) for train in graph.problem.trains if train.number in graph.paths]
    late = {train["number"]: train["arrival_deviation_min"] for train in trains}
    offered, wanted = forecast.paths_offered, forecast.paths_wanted
    return {
        "forecast": {
            "date": settings.date.isoformat(),
            "from": settings.start,
            "to": settings.end,
            "scheme": forecast.scheme,
            "paths_offered": offered,
            "paths_wanted": wanted,
            "use_percent": round(100 * wanted / offered, 1) if offered else None,
        },
        "trains": trains,
        "unplaced": list(map(asdict, graph.unplaced)),
        "conflicts": [asdict(found) | {"trains": list(found.trains)} for found in conflicts(forecast.graph)],
        "notes": list(forecast.notes),
        "capacity": capacity(forecast),
        "recoveries": [
            asdict(each) | {"forecast_min": late.get(each.number)} for each in forecast.recoveries
        ],
        "indicators": indicators(graph),
    }


def _train(forecast: Forecast, train: Train) -> Json:
    number, times = train.number, forecast.graph.paths[train.number]
    planned, bound = forecast.planned.get(number), forecast.bound.get(number)
    return {
        "number": number,
        "times": list(map(list, times)),
        "kind": kind_of(train),
        "fixed": number in forecast.scheduled,
        "path": bound.number if bound else None,
        "normative_path": planned.number if planned else None,
        "departure_deviation_min": departure(times) - departure(planned.times) if planned else None,
        "arrival_deviation_min": arrival(times) - arrival(planned.times) if planned else None,
        "beyond_period": departure(times) >= forecast.request.settings.end,
        "corrected": number in forecast.corrected,
        "hidden": number in forecast.hidden,
    }
