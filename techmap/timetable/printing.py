"""A graph for paper and spreadsheets: the drawing in sheets, the timetable and the indicators.

Tables and figures are numbered from 1; a larger document gives them numbers of its own.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import count
from math import ceil

from techmap.calc.numerals import exact, format_number, with_unit
from techmap.document.layout.paper import LANDSCAPE
from techmap.document.tree import (
    Block,
    Caption,
    Document,
    Drawing,
    Figure,
    Row,
    Section,
    Table,
    cell,
    paragraph,
)
from techmap.timetable.drawing import draw, period
from techmap.timetable.indicators import Json, indicators
from techmap.timetable.journeys import Call, category_name, journeys
from techmap.timetable.model import Graph, clock
from techmap.timetable.rules import conflicts

__all__ = ["cut", "document", "figures", "report", "table", "tables", "timetable_rows"]

_SHEET_MM = (LANDSCAPE.text_width_mm, 148)  # leaves room for the caption
_SPARSE_TRAINS_AN_HOUR = 1.5
_TRAINS_ACROSS = 6
_DIRECTIONS = {"odd": "нечетного", "even": "четного"}
_SPEEDS = {
    "odd": "Грузовые нечетные",
    "even": "Грузовые четные",
    "freight": "Грузовые, всего",
    "passenger": "Пассажирские",
}


def document(graph: Graph) -> Document:
    """A report of the graph alone."""
    return report(graph, "График движения поездов", (*tables(graph), *figures(graph)))


def report(graph: Graph, name: str, blocks: tuple[Block, ...]) -> Document:
    stations = graph.problem.stations
    title = f"{name} на участке {stations[0].name} – {stations[-1].name}"
    return Document(title, "", (Section("graph", "front", "", title, blocks),))


def figures(graph: Graph, highlight: str = "") -> tuple[Block, ...]:
    drawn = partial(draw, graph, conflicts=conflicts(graph), highlight=highlight)
    return cut(drawn, *period(graph), trains=len(graph.paths))


def cut(drawn: Callable[..., Drawing], start: int, end: int, *, trains: int) -> tuple[Block, ...]:
    """Landscape sheets of eight hours, or of twelve where the trains are few."""
    hours = (end - start) // 60
    most = 12 if trains <= _SPARSE_TRAINS_AN_HOUR * hours else 8
    pages = ceil(hours / most)
    step, sheets = ceil(hours / pages) * 60, []
    for index in range(pages):
        since, until = start + index * step, start + (index + 1) * step
        drawing = drawn(start_min=since, end_min=until, size_mm=_SHEET_MM)
        title = f"График движения поездов с {clock(since)} до {clock(until).replace('00:00', '24:00')}"
        sheets.append(
            Figure(drawing, Caption(f"graph-sheet-{index + 1}", str(index + 1), title), landscape=True)
        )
    return tuple(sheets)


def tables(graph: Graph, first: Iterable[Block] = ()) -> tuple[Block, ...]:
    """The indicators and the timetable, after the blocks given. A table with no rows is left out."""
    numbers = count(1)
    return tuple(
        replace(block, caption=replace(block.caption, number=str(next(numbers))))
        if isinstance(block, Table) and block.caption
        else block
        for block in (*first, *_indicators(graph), *_timetable(graph))
        if not isinstance(block, Table) or block.rows
    )


def timetable_rows(graph: Graph) -> list[list[object]]:
    """A header, and a row for each train at each station."""
    stations = graph.problem.stations
    rows: list[list[object]] = [
        ["Поезд", "Категория", "Направление", "Станция", "Км", "Прибытие", "Отправление", "Стоянка, мин"]
    ]
    for journey in journeys(graph):
        train = [
            journey.number,
            category_name(journey.train),
            "нечетное" if journey.train.direction == "odd" else "четное",
        ]
        for call in journey.calls:
            arrival = "" if call is journey.calls[0] else clock(call.arrival)
            departure = "" if call is journey.calls[-1] else clock(call.departure)
            station = stations[call.station]
            rows.append([*train, station.name, station.km, arrival, departure, call.dwell_min or None])
    return rows


def _timetable(graph: Graph) -> tuple[Block, ...]:
    """Stations down the side in order of travel, and as many trains across as a page holds."""
    stations, blocks = list(enumerate(graph.problem.stations)), []
    for direction, name in _DIRECTIONS.items():
        own = [journey for journey in journeys(graph) if journey.train.direction == direction]
        parts = ceil(len(own) / _TRAINS_ACROSS)
        for part in range(1, parts + 1):
            some = own[len(own) * (part - 1) // parts : len(own) * part // parts]
            calls = [{call.station: _times(call) for call in journey.calls} for journey in some]
            rows = [
                [station.name, *(times.get(index, "") for times in calls)]
                for index, station in (stations if direction == "odd" else stations[::-1])
            ]
            title = f"Расписание поездов {name} направления" + (f", часть {part}" if parts > 1 else "")
            blocks.append(
                table(f"{direction}-{part}", title, ["Станция", *(each.number for each in some)], rows)
            )
    note = "Для стоянки указано время прибытия и отправления, для проследования без остановки – одно время."
    return (*blocks, paragraph(note, style="note")) if blocks else ()


def _times(call: Call) -> str:
    return f"{clock(call.arrival)}–{clock(call.departure)}" if call.dwell_min else clock(call.arrival)


def _indicators(graph: Graph) -> list[Block]:
    found = indicators(graph)
    unplaced = [[train.number, train.reason] for train in graph.unplaced]
    return [
        table("summary", "Показатели графика движения", ["Показатель", "Значение"], _summary(found)),
        table("unplaced", "Поезда, которые не удалось проложить", ["Поезд", "Причина"], unplaced),
        *_directions(found),
        _speeds(found),
        _capacity(found),
        *_turnround(found, graph.problem.cyclic),
        *_reserves(found),
    ]


def table(key: str, title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> Table:
    def row(values: Sequence[object]) -> Row:
        first, *rest = map(_printed, values)
        return Row((cell(first), *(cell(value, align="center") for value in rest)))

    head = Row(tuple(cell(name, align="center") for name in header))
    return Table((head,), tuple(map(row, rows)), Caption(f"graph-{key}", "", title))


def _printed(value: object) -> str:
    return format_number(exact(value), 3) if isinstance(value, int | float) else str(value or "")


def _summary(found: Json) -> Iterator[tuple[str, object]]:
    yield "Длина участка, км", found["length_km"]
    yield "Проложено поездов", found["placed"]
    if found["unplaced"]:
        yield "Не проложено поездов", found["unplaced"]
    if speeds := found["speeds"]["freight"]:
        yield "Участковая скорость грузовых поездов, км/ч", speeds["section_kmh"]
        yield "Техническая скорость грузовых поездов, км/ч", speeds["technical_kmh"]
        yield "Коэффициент участковой скорости", speeds["coefficient"]
    if capacity := found["capacity"]:
        yield "Ограничивающий перегон", capacity["name"]
        yield "Период графика, мин", capacity["period_min"]
        yield (
            "Расчетная пропускная способность при параллельном графике",
            with_unit(str(capacity["pairs"]), "пар/сут"),
        )
        yield "Проложено пар грузовых поездов, включая сборные", capacity["freight_pairs"]
        yield "Проложено пар пассажирских поездов", capacity["passenger_pairs"]
    yield "Потребное число локомотивов грузового движения", found["turnround"]["locomotives"]
    yield "Время от готовности до прибытия поездов без твердого расписания, всего, мин", found["total_min"]


def _directions(found: Json) -> Iterator[Table]:
    header = [
        "Поезд",
        "Отправление",
        "Прибытие",
        "В пути, мин",
        "Стоянки, мин",
        "В движении, мин",
        "Поездо-км",
    ]
    keys = ("journey_min", "dwell_min", "moving_min")
    for direction, name in _DIRECTIONS.items():
        trains = [train for train in found["directions"][direction] if train["kind"] != "passenger"]
        rows = [
            [
                each["number"],
                clock(each["departure"]),
                clock(each["arrival"]),
                *map(each.get, keys),
                found["length_km"],
            ]
            for each in trains
        ]
        if rows:
            sums = (sum(train[key] for train in trains) for key in keys)
            rows.append(["Итого", "", "", *sums, len(trains) * found["length_km"]])
        yield table(
            f"{direction}-trains",
            f"Грузовые поезда {name} направления, проходящие весь участок",
            header,
            rows,
        )


def _speeds(found: Json) -> Table:
    columns = {
        "train_km": "Поездо-км",
        "train_hours": "Поездо-часы",
        "section_kmh": "Участковая скорость, км/ч",
        "technical_kmh": "Техническая скорость, км/ч",
        "coefficient": "Коэффициент",
    }
    rows = [
        [name, *map(speeds.get, columns)] for key, name in _SPEEDS.items() if (speeds := found["speeds"][key])
    ]
    return table("speeds", "Скорости движения", ["Поезда", *columns.values()], rows)


def _capacity(found: Json) -> Table:
    columns = {
        "name": "Перегон",
        "period_min": "Период графика, мин",
        "window_min": "«Окна», мин/сут",
        "pairs": "Пропускная способность, пар/сут",
    }
    rows = (
        [list(map(each.get, columns)) for each in found["capacity"]["sections"]] if found["capacity"] else []
    )
    title = "Пропускная способность перегонов при параллельном непакетном графике"
    return table("capacity", title, list(columns.values()), rows)


def _turnround(found: Json, cyclic: bool) -> Iterator[Block]:
    plan = found["turnround"]
    header = ["Станция", "С поезда", "Прибытие", "На поезд", "Отправление", "Оборот, мин"]
    rows = [
        [
            link["station"] + (f", резервом до станции {link['light_to']}" if link["light_to"] else ""),
            *(link["arriving"], clock(link["arrival"]), link["leaving"], clock(link["departure"])),
            link["minutes"],
        ]
        for link in plan["links"]
    ]
    if not rows:
        return
    yield table("turnround", "Оборот локомотивов грузовых поездов", header, rows)
    note = f"Наименьшее время оборота – {plan['least_min']} мин."
    if plan["light_runs"]:
        note += (
            " Движение непарное: лишние локомотивы возвращаются резервом. Время их следования учтено"
            " в потребном числе локомотивов, нитки для них не проложены."
        )
    if not cyclic:
        note += " Под каждый поезд, которого нет в графе «На поезд», выдается отдельный локомотив."
    yield paragraph(note, style="note")


def _reserves(found: Json) -> Iterator[Block]:
    columns = {
        "number": "Поезд",
        "running_reserve_min": "Во времени хода",
        "stops_reserve_min": "В стоянках",
        "line_reserve_min": "Всего на участке",
        "waiting_reserve_min": "В ожидании отправления",
    }
    if rows := [list(map(train.get, columns)) for train in found["reserves"]]:
        title = "Резервы времени поездов постоянного расписания, мин"
        yield table("reserves", title, list(columns.values()), rows)
        note = "Резерв во времени обработки поезда определяется по технологическому графику станции."
        yield paragraph(note, style="note")
