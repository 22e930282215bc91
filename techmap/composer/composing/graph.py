"""The train graphs of the station's lines, for the appendix."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import lru_cache

from techmap.calc import format_number
from techmap.composer.composing.cells import centred, row
from techmap.composer.composing.insert_context import InsertContext
from techmap.composer.graphs import StoredGraph
from techmap.composer.snapshot import exact
from techmap.document.tree import Block, Figure, Row, paragraph
from techmap.timetable import printing
from techmap.timetable.indicators import indicators
from techmap.timetable.journeys import KIND_NAMES, journeys
from techmap.timetable.model import DAY_MIN, Graph, clock

_HEADINGS = ("Поезд", "Категория", "Направление", "Прибытие", "Отправление", "Стоянка, мин")


@dataclass(frozen=True)
class _Content:
    """A stored graph as a key of the cache."""

    digest: str
    stored: StoredGraph = field(compare=False)


def train_graphs(context: InsertContext) -> Iterator[Block]:
    for stored in context.snapshot.data.graphs:
        line, name = stored.line, stored.name
        calls, summary, figures = _parts(_Content(stored.digest, stored), context.snapshot.esr)
        if calls:
            title = f"Расписание поездов участка {name} по станции {context.snapshot.name}"
            yield context.table(title, _HEADINGS, calls, name=f"{line}-calls")
        title = f"Показатели графика движения на участке {name}"
        yield context.table(title, ("Показатель", "Значение"), summary, name=f"{line}-summary")
        if unplaced := [train.number for train in stored.unplaced]:
            yield paragraph(f"В графике не проложены поезда: № {', '.join(unplaced)}.", style="note")
        for index, figure in enumerate(figures):
            title = f"{figure.caption.title}, участок {name}" if figure.caption else name
            yield replace(figure, caption=context.caption(title, "figure", f"{line}-sheet-{index}"))


@lru_cache(maxsize=64)
def _parts(content: _Content, esr: str) -> tuple[tuple[Row, ...], tuple[Row, ...], tuple[Figure, ...]]:
    """Drawing takes longer than composing all the rest of a map, so it is done once for each content."""
    graph, codes = content.stored.graph(), content.stored.stations
    place = codes.index(esr) if esr in codes else None  # it may have joined the line since
    figures = printing.figures(graph, "" if place is None else graph.problem.stations[place].name)
    summary = tuple(_summary(graph))
    return tuple(_calls(graph, place)), summary, tuple(each for each in figures if isinstance(each, Figure))


def _summary(graph: Graph) -> Iterator[Row]:
    """Without the capacity, which the map calculates in a subsection of its own."""
    found = indicators(graph)
    speeds = found["speeds"]["freight"] or {}
    figures = {
        "Длина участка, км": found["length_km"],
        "Проложено поездов": found["placed"],
        "Участковая скорость грузовых поездов, км/ч": speeds.get("section_kmh"),
        "Техническая скорость грузовых поездов, км/ч": speeds.get("technical_kmh"),
        "Коэффициент участковой скорости": speeds.get("coefficient"),
        "Потребное число локомотивов грузового движения": found["turnround"]["locomotives"],
    }
    return (
        row(name, name, centred(format_number(exact(value), 3))) for name, value in figures.items() if value
    )


def _calls(graph: Graph, place: int | None) -> Iterator[Row]:
    found = [
        (journey, call) for journey in journeys(graph) for call in journey.calls if call.station == place
    ]
    for journey, call in sorted(found, key=lambda each: each[1].arrival % DAY_MIN):
        starts, ends = call is journey.calls[0], call is journey.calls[-1]
        cells = (
            KIND_NAMES[journey.kind],
            "нечетное" if journey.train.direction == "odd" else "четное",
            "" if starts or not (ends or call.dwell_min) else clock(call.arrival),
            "" if ends else clock(call.departure),
            str(call.dwell_min or ""),
        )
        yield row(journey.number, journey.number, *map(centred, cells))
