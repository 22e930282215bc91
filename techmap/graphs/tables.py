"""What a graph needs and the register lacks, as tables of the one editing mechanism."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from decimal import Decimal
from itertools import pairwise

from django.urls import reverse

from stations.errors import CellError
from stations.models import Line
from stations.schema.choices import DIRECTIONS
from stations.schema.columns import Column
from stations.schema.table import Row, fingerprint, numbered
from stations.tables.base import Table
from stations.text import fold
from techmap.graphs.line_facts import names_of, stops_of
from techmap.graphs.models import GraphDraft
from techmap.graphs.table_store import TableStore, cell_anchor
from techmap.timetable import reading
from techmap.timetable.model import Problem

CATEGORIES = {
    "passenger": "пассажирский",
    "suburban": "региональный или городской",
    "freight": "грузовой",
    "pickup": "сборный",
}
NUMBER = Column("number", "Номер поезда", required=True, max_length=12)


def whole(name: str, label: str, unit: str, least: int, most: int, hint: str = "") -> Column:
    return Column(name, label, "whole", unit, hint, least=Decimal(least), most=Decimal(most))


def _ends_differ(rows: list[Row]) -> Iterator[CellError]:
    for index, row in enumerate(rows):
        if row["origin"] and row["origin"] == row["destination"]:
            yield CellError(index, "destination", "Станции отправления и назначения должны различаться.")
        if index == reading.MAX_TRAINS:
            yield CellError(index, "number", f"В графике может быть не более {reading.MAX_TRAINS} поездов.")


def _one_call_each(rows: list[Row]) -> Iterator[CellError]:
    seen: dict[tuple[str, str], int] = {}
    for index, row in enumerate(rows):
        if (earlier := seen.setdefault((fold(row["number"]), row["station"]), index)) != index:
            yield CellError(index, "station", f"Эта станция у поезда уже есть в строке {earlier + 1}.")


def declare(names: Mapping[str, str]) -> dict[str, Table]:
    """For a line whose stations have these names, by code and in the odd direction."""
    station = Column("station", "Станция", "choice", required=True, choices=names)
    end = replace(station, required=False, hint="Пусто – конец участка")
    sections = {f"{a}-{b}": f"{names[a]} – {names[b]}" for a, b in pairwise(names)}
    trains = (
        NUMBER,
        Column("category", "Категория", "choice", required=True, choices=CATEGORIES),
        Column("direction", "Направление", "choice", hint="Пусто – по номеру", choices=DIRECTIONS),
        Column("ready", "Готов к отправлению", "time", hint="Если нет расписания"),
        whole("length_m", "Длина", "м", 1, reading.MAX_LENGTH_M, "Пусто – обычная"),
        whole("priority", "Очередь", "", 1, 99, "Меньшая – раньше"),
        replace(end, name="origin", label="От станции"),
        replace(end, name="destination", label="До станции"),
        Column("special", "Опасный или негабаритный груз", "flag"),
    )
    calls = (
        NUMBER,
        station,
        whole("stop_min", "Стоянка не менее", "мин", 0, reading.MAX_STOP_MIN),
        Column("arrival", "Прибытие", "time"),
        Column("departure", "Отправление", "time"),
    )
    runs = (
        Column("section", "Перегон", "choice", required=True, frozen=True, choices=sections),
        *(
            whole(f"{category}_{way}_min", f"{label} {words}", "мин", 1, reading.MAX_RUN_MIN)
            for category, label in (("passenger", "Пассажирские"), ("suburban", "Региональные"))
            for way, words in (("odd", "нечетные"), ("even", "четные"))
        ),
    )
    settings = (
        replace(whole("turnround_min", "Наименьшее время оборота локомотива", "мин", 0, 1440), required=True),
        whole("passenger_m", "Обычная длина пассажирского поезда", "м", 1, reading.MAX_LENGTH_M),
        whole("suburban_m", "Обычная длина регионального поезда", "м", 1, reading.MAX_LENGTH_M),
        whole(
            "pickup_stop_min",
            "Стоянка сборного поезда при заполнении",
            "мин",
            1,
            reading.MAX_STOP_MIN,
            "Если указана, при заполнении добавляется пара сборных поездов с работой на каждой станции",
        ),
    )
    tables = (
        Table(
            "trains",
            "Поезда",
            None,
            trains,
            "Пассажирские поезда прокладываются первыми. Обычная длина грузового поезда – длина расчетного "
            "поезда из данных станций, остальных – из вкладки «Параметры».",
            of_row="поезда № {}",
            unique=True,
            checks=(_ends_differ,),
        ),
        Table(
            "calls",
            "Стоянки и расписание",
            None,
            calls,
            "Для поезда, который прокладывает программа, укажите только стоянки. Поезд, у которого указано "
            "время прибытия и отправления, следует точно по нему.",
            of_row="поезда № {}",
            checks=(_one_call_each,),
        ),
        Table(
            "runs",
            "Времена хода",
            None,
            runs,
            "Без разгона и замедления. Поездам с расписанием они не обязательны. Времена хода грузовых "
            "поездов берутся из данных станций.",
            of_row="на перегоне {}",
            fixed_rows=True,
            unique=True,
        ),
        Table(
            "special-tracks",
            "Особые пути",
            None,
            (station,),
            "Станции, где есть путь для стоянки поездов с опасными и негабаритными грузами.",
            unique=True,
        ),
        Table("settings", "Параметры", None, settings, of_row="", single=True, fixed_rows=True),
    )
    return {table.key: table for table in tables}


class Inputs(TableStore):
    """One line's tables with their rows."""

    whose = "графика движения"

    def __init__(self, line: Line) -> None:
        self.line = line
        self.names = names_of(stops_of(line))
        self.tables = declare(self.names)
        self.draft = GraphDraft.objects.filter(line=line).first() or GraphDraft(line=line)

    @property
    def version(self) -> str:
        return fingerprint({key: self.rows(key) for key in self.tables})

    def keeper(self, key: str) -> GraphDraft:
        return self.draft

    def log_subject(self, key: str) -> str:
        return f"График участка {self.line}"

    def with_defaults(self, key: str, stored: list[Row]) -> list[Row]:
        """Running times have a row for each of today's sections, however the line has changed."""
        if key == "runs":
            typed, sections = {row["section"]: row for row in stored}, self.table(key).column("section")
            return numbered(typed.get(section, {"section": section}) for section in sections.choices)
        if key == "settings":
            return stored or numbered([{"turnround_min": Problem.turnround_min}])
        return stored

    def hidden(self, key: str) -> list[Row]:
        """The running times of a section that the line has lost come back with the section."""
        if key != "runs":
            return []
        sections = self.table(key).column("section").choices
        return [row for row in self.draft.tables.get(key, []) if row["section"] not in sections]

    def href(self, key: str, row: Row | None = None, column: str = "") -> str:
        return reverse("graphs:table", args=[self.line.pk, key]) + cell_anchor(row, column)
