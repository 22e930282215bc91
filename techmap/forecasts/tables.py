"""A forecast's inputs, as tables of the one editing mechanism."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace

from django.urls import reverse

from stations.errors import CellError, NotFound
from stations.models import Line
from stations.schema.columns import Column
from stations.schema.table import Row, numbered
from stations.tables.base import Table
from stations.text import quoted
from techmap.forecasts.models import Forecast, LineTables
from techmap.graphs import tables as graph_tables
from techmap.graphs.line_facts import names_of, stops_of
from techmap.graphs.table_store import TableStore, cell_anchor
from techmap.graphs.tables import NUMBER, whole
from techmap.timetable.forecasting.reading import MAX_MASS_T
from techmap.timetable.model import DAY_MIN
from techmap.timetable.reading import MAX_RUN_MIN

#: These belong to the line, and the others to one forecast.
LINE_TABLES = ("calendar", "run-times", "summer")

_WEEKDAYS = ("пн", "вт", "ср", "чт", "пт", "сб", "вс")
_SHARED = "Таблица общая для всех прогнозов участка."


def weekdays(text: str) -> list[int] | None:
    """From «пн, ср», «1 3» or «пн–пт», with Monday as 1. ``None`` if the text is none of these."""
    text = re.sub(" ?[-–—] ?", "-", text.lower())
    for number, name in enumerate(_WEEKDAYS, 1):
        text = text.replace(name, str(number))
    days: set[int] = set()
    for part in re.findall("[^ ,;.]+", text):
        if not re.fullmatch("[1-7](-[1-7])?", part):
            return None
        first, last = int(part[0]), int(part[-1])
        days |= {(first + step - 1) % 7 + 1 for step in range((last - first) % 7 + 1)}
    return sorted(days)


def _weekdays_are_read(rows: list[Row]) -> Iterator[CellError]:
    for index, row in enumerate(rows):
        if weekdays(row["weekdays"]) is None:
            yield CellError(index, "weekdays", "Нужны дни недели вида «пн, ср» или «пн–пт».")


def _periods_are_whole(rows: list[Row]) -> Iterator[CellError]:
    for index, row in enumerate(rows):
        if bool(row["start"]) != bool(row["end"]):
            yield CellError(index, "end" if row["start"] else "start", "Укажите и начало, и окончание.")
        elif row["start"] and row["start"] == row["end"]:
            yield CellError(index, "end", "Окончание должно отличаться от начала.")


def _one_time_each(rows: list[Row]) -> Iterator[CellError]:
    seen: dict[tuple[str, str, int], int] = {}
    for index, row in enumerate(rows):
        key = row["section"], row["series"].upper(), row["mass_t"]
        if (earlier := seen.setdefault(key, index)) != index:
            yield CellError(index, "mass_t", f"Эти перегон, серия и масса уже есть в строке {earlier + 1}.")


def _summer_is_in_order(rows: list[Row]) -> Iterator[CellError]:
    for index, row in enumerate(rows):
        if row["last"][5:] < row["first"][5:]:
            yield CellError(index, "last", "Последний день не может быть раньше первого.")


def declare(names: Mapping[str, str]) -> dict[str, Table]:
    """For a line whose stations have these names, by code and in the odd direction."""
    daily = graph_tables.declare(names)
    section = replace(daily["runs"].column("section"), frozen=False)
    mass = whole("mass_t", "Масса", "т", 1, MAX_MASS_T)
    series = Column("series", "Серия локомотива", max_length=20)
    period = Column("start", "Начало", "time", hint="Пусто – все время"), Column("end", "Окончание", "time")
    trains = (
        *daily["trains"].columns,
        mass,
        series,
        Column("on_line", "Уже на участке", "flag"),
        Column("fixed", "Твердая нитка", "flag"),
        whole("late_min", "Опоздание", "мин", 0, DAY_MIN // 2),
        whole("service_reserve_min", "Резерв в обработке", "мин", 0, DAY_MIN // 2),
    )
    seasons = {"summer": "летний", "winter": "зимний"}
    tracks = {"odd": "нечетный", "even": "четный"}
    tables = (
        replace(
            daily["trains"],
            columns=trains,
            hint="Пассажирские поезда и поезда с расписанием берутся из нормативного графика: вносите их, "
            "только если они опаздывают. Поезд с твердой ниткой следует по нитке своего номера или по "
            "времени с вкладки «Стоянки и время».",
        ),
        replace(
            daily["calls"],
            title="Стоянки и время",
            hint="Для поезда, который уже на участке, укажите фактическое время; если он стоит на станции – "
            "только прибытие. Для поезда с твердой ниткой время – его расписание.",
        ),
        Table(
            "windows",
            "Окна",
            None,
            (section, *period, Column("track", "Закрыт путь", "choice", hint="Пусто – все", choices=tracks)),
            "Если на двухпутном перегоне закрыт один путь, поезда обоих направлений следуют по другому.",
            of_row="на перегоне {}",
            checks=(_periods_are_whole,),
        ),
        Table(
            "warnings",
            "Предупреждения",
            None,
            (section, *period, _needed("extra_min", "Увеличение времени хода")),
            "Время добавляется каждому поезду, вышедшему на перегон во время ограничения скорости.",
            of_row="на перегоне {}",
            checks=(_periods_are_whole,),
        ),
        Table(
            "calendar",
            "Дни обращения",
            None,
            (
                NUMBER,
                Column("season", "Период", "choice", hint="Пусто – весь год", choices=seasons),
                Column("days", "Числа", "choice", choices={"odd": "нечетные", "even": "четные"}),
                Column("weekdays", "Дни недели", hint="Например: пн–пт, вс", max_length=40),
            ),
            f"{_SHARED} Поезд нормативного графика, которого здесь нет, следует ежедневно. День считается по "
            "отправлению с его первой станции на участке.",
            of_row="поезда № {}",
            unique=True,
            checks=(_weekdays_are_read,),
        ),
        Table(
            "run-times",
            "Времена хода",
            None,
            (
                section,
                replace(series, required=True),
                replace(mass, label="Масса не более", required=True),
                _needed("odd_min", "Нечетные"),
                _needed("even_min", "Четные"),
            ),
            f"{_SHARED} Время без разгона и замедления. Для перегона, которого здесь нет, оно берется из "
            "данных станций.",
            of_row="на перегоне {}",
            checks=(_one_time_each,),
        ),
        Table(
            "summer",
            "Летний период",
            None,
            (
                Column("first", "Первый день", "date", required=True),
                Column("last", "Последний день", "date", required=True),
            ),
            f"{_SHARED} Год не учитывается.",
            of_row="",
            single=True,
            fixed_rows=True,
            checks=(_summer_is_in_order,),
        ),
    )
    return {table.key: table for table in tables}


def _needed(name: str, label: str) -> Column:
    return replace(whole(name, label, "мин", 1, MAX_RUN_MIN), required=True)


class Inputs(TableStore):
    """A forecast's tables with their rows. Without a forecast, only the line's own are read."""

    whose = "прогноза"

    def __init__(self, line: Line, forecast: Forecast | None = None) -> None:
        self.line, self.forecast = line, forecast
        self.tables = declare(names_of(stops_of(line)))
        self._shared = LineTables.objects.filter(line=line).first() or LineTables(line=line)

    def keeper(self, key: str) -> Forecast | LineTables:
        if self.table(key).key in LINE_TABLES:
            return self._shared
        if self.forecast is None:
            raise NotFound(f"Таблица {quoted(key)} ведется отдельно для каждого прогноза.")
        return self.forecast

    def log_subject(self, key: str) -> str:
        return str(self.keeper(key))

    def with_defaults(self, key: str, stored: list[Row]) -> list[Row]:
        if key == "summer":
            return stored or numbered([{"first": "2026-06-01", "last": "2026-08-31"}])
        return stored


def href(forecast: Forecast, key: str, row: Row | None = None, column: str = "") -> str:
    return reverse("forecasts:table", args=[forecast.pk, key]) + cell_anchor(row, column)
