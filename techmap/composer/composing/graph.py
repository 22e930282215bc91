"""The train graphs of the station's lines, for the appendix."""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

from techmap.composer.calculations.sides import DIRECTIONS
from techmap.composer.composing.cells import centred, row
from techmap.composer.composing.insert_context import InsertContext
from techmap.composer.graph_calls import GraphCall, GraphKey, calls_in, graph_of, lists_train
from techmap.composer.graphs import PublishedGraph
from techmap.composer.snapshot import Snapshot
from techmap.document.tree import Block, Figure, Row, paragraph
from techmap.timetable import printing
from techmap.timetable.journeys import KIND_NAMES
from techmap.timetable.model import DAY_MIN, clock

_HEADINGS = ("Поезд", "Категория", "Направление", "Прибытие", "Отправление", "Стоянка, мин")
_CATEGORIES = {str(kind): name for kind, name in KIND_NAMES.items()} | {
    "regional": "региональный или городской"
}
_LINES = {"regional": "региональный", "city": "городской"}


def train_graphs(context: InsertContext) -> Iterator[Block]:
    snapshot = context.snapshot
    for stored in snapshot.data.graphs:
        line, name = stored.line, stored.name
        yield paragraph(_standing(stored))
        if calls := sorted(calls_in(stored, snapshot.esr), key=lambda call: call.minute % DAY_MIN):
            title = f"Расписание поездов участка {name} по {snapshot.point.titled('datv')}"
            yield context.table(title, _HEADINGS, (_row(snapshot, call) for call in calls), f"{line}-calls")
        if unplaced := [train.number for train in stored.unplaced]:
            yield paragraph(f"В графике не проложены поезда: № {', '.join(unplaced)}.", style="note")
        for index, figure in enumerate(_figures(GraphKey.of(stored), snapshot.esr)):
            title = f"{figure.caption.title}, участок {name}" if figure.caption else name
            yield replace(figure, caption=context.caption(title, "figure", f"{line}-sheet-{index}"))


def _standing(stored: PublishedGraph) -> str:
    if stored.normative:
        return f"Для участка {stored.name} приведен нормативный график движения поездов."
    return (
        f"Для участка {stored.name} приведен расчетный график движения поездов. Он построен по временам "
        "хода, путевому развитию и интервалам раздельных пунктов и не заменяет графика, "
        "действующего на дороге."
    )


@lru_cache(maxsize=64)
def _figures(key: GraphKey, esr: str) -> tuple[Figure, ...]:
    """Drawing takes longer than composing all the rest of a map, so it is done once for each content."""
    graph, codes = graph_of(key), key.stored.stations
    own = graph.problem.stations[codes.index(esr)].name if esr in codes else ""
    return tuple(each for each in printing.figures(graph, own) if isinstance(each, Figure))


def _row(snapshot: Snapshot, call: GraphCall) -> Row:
    cells = (
        _category(snapshot, call),
        DIRECTIONS[call.direction],
        "" if call.arrival is None or call.stop_min == 0 else clock(call.arrival),
        "" if call.departure is None else clock(call.departure),
        str(call.stop_min or ""),
    )
    return row(call.number, call.number, *map(centred, cells))


def _category(snapshot: Snapshot, call: GraphCall) -> str:
    """A graph has one category for regional and city trains. The station's own table tells them apart."""
    listed = (each["lines"] for each in snapshot.rows("passenger-trains") if lists_train(each, call.number))
    named = _LINES.get(next(listed, "")) if call.category == "regional" else None
    return named or _CATEGORIES[call.category]
