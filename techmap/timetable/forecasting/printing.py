"""A forecast for paper and the command line: its own tables, and then those of any graph."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from techmap.document.tree import Block, Document, paragraph
from techmap.timetable import printing
from techmap.timetable.forecasting.model import Forecast
from techmap.timetable.forecasting.reporting import draw, in_view, report, span
from techmap.timetable.indicators import Json
from techmap.timetable.model import clock

SCHEME_NAMES = {"bind": "привязка к ниткам нормативного графика", "free": "свободная прокладка"}

_RECOVERY_COLUMNS = {
    "number": "Поезд",
    "delay_min": "Опоздание",
    "absorbed_on_line_min": "Погашается на участке",
    "absorbed_at_station_min": "Погашается на станции",
    "residual_min": "Остается",
    "forecast_min": "По прогнозу на конечной станции",
}


def document(forecast: Forecast) -> Document:
    graph = in_view(forecast)
    figures = printing.cut(partial(draw, forecast), *span(forecast), trains=len(graph.paths))
    return printing.report(graph, "Прогнозный график движения поездов", (*tables(forecast), *figures))


def tables(forecast: Forecast) -> tuple[Block, ...]:
    return printing.tables(in_view(forecast), _own_tables(forecast, report(forecast)))


def _own_tables(forecast: Forecast, found: Json) -> Iterator[Block]:
    settings = forecast.request.settings
    summary = [
        ("Дата", f"{settings.date:%d.%m.%Y}"),
        ("Период", f"{clock(settings.start)}–{clock(settings.end)}"),
        ("Схема расчета", SCHEME_NAMES[forecast.scheme]),
        ("Ниток грузовых поездов в периоде", forecast.paths_offered),
        ("Требуется ниток", forecast.paths_wanted),
    ]
    yield printing.table("forecast", "Условия прогноза", ["Условие", "Значение"], summary)
    yield from (paragraph(f"{note}.", style="note") for note in forecast.notes)
    yield printing.table(
        "deviations",
        "Отклонения от нормативного графика",
        ["Поезд", "Нормативная нитка", "Занятая нитка", "По отправлению, мин", "По прибытию, мин"],
        map(_deviations, found["trains"]),
    )
    yield printing.table(
        "recoveries",
        "Погашение опозданий поездов постоянного расписания, мин",
        list(_RECOVERY_COLUMNS.values()),
        (list(map(each.get, _RECOVERY_COLUMNS)) for each in found["recoveries"]),
    )
    yield printing.table(
        "blocks",
        "Пропускная способность по шестичасовым периодам, пар поездов",
        ["Период", "Перегон", "Потребная", "Наличная"],
        (
            [
                f"{clock(at['from'])}–{clock(at['to'])}",
                at["name"],
                at["required_pairs"],
                at["available_pairs"],
            ]
            for at in found["capacity"]
        ),
    )
    yield from (paragraph(f"{at['shortage']}.", style="note") for at in found["capacity"] if at["shortage"])


def _deviations(train: Json) -> list[object]:
    keys = ("number", "normative_path", "path", "departure_deviation_min", "arrival_deviation_min")
    return [train[key] for key in keys]
