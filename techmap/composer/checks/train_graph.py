"""The trains that a station has typed, against the published graphs of its lines."""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from stations.schema.choices import TRAIN_CATEGORIES
from stations.schema.table import Row
from techmap.composer.calculations.sides import DIRECTIONS, Side
from techmap.composer.calculations.trains import LINE_RESERVES, STATION_RESERVES
from techmap.composer.calculations.worksheet import Worksheet
from techmap.composer.checks.finding import Finding, cell_of
from techmap.composer.closure import closure_of, minute_of
from techmap.composer.grammar import joined
from techmap.composer.graph_calls import GraphCall, call_of, calls_at, calls_in, lists_train
from techmap.composer.graphs import PublishedGraph
from techmap.composer.snapshot import Snapshot
from techmap.timetable.model import DAY_MIN, clock

_RESERVE_NAMES = {"running_reserve_min": "времени хода", "stops_reserve_min": "стоянок на других станциях"}
_WAYS = {"odd": "нечетном", "even": "четном"}


def findings(sheet: Worksheet) -> Iterator[Finding]:
    snapshot = sheet.snapshot
    if not snapshot.data.graphs:
        return
    # A train that no graph has may run on a line that has no graph.
    if sheet.sides and all(_graphs_over(side) for side in sheet.sides):
        yield from _not_in_graphs(snapshot)
    for row in snapshot.rows("pickup-trains"):
        yield from _pickup_times(snapshot, row)
    for row in snapshot.rows("fixed-trains"):
        if call := call_of(snapshot, row["number"]):
            yield from _reserves(row, call)
    for row in snapshot.rows("passenger-trains"):
        yield from _passenger_stop(snapshot, row)
    yield from _numbers_of_trains(sheet)
    yield from _waits_while_closed(snapshot)


def _graphs_over(side: Side) -> list[PublishedGraph]:
    ends = {side.snapshot.esr, side.esr}
    return [graph for graph in side.snapshot.data.graphs if ends in map(set, pairwise(graph.stations))]


def _not_in_graphs(snapshot: Snapshot) -> Iterator[Finding]:
    for table, insert in (("pickup-trains", "table:pickup-trains"), ("fixed-trains", "reserves")):
        for row in snapshot.rows(table):
            if not call_of(snapshot, row["number"]):
                text = f"В опубликованном графике движения поезд № {row['number']} здесь не проходит."
                yield Finding("train_not_in_graph", text, cell_of(table, row, "number"), insert)


def _pickup_times(snapshot: Snapshot, row: Row) -> Iterator[Finding]:
    if not (call := call_of(snapshot, row["number"])):
        return
    for column, verb, minute in (
        ("arrival", "прибывает", call.arrival),
        ("departure", "отправляется", call.departure),
    ):
        if row[column] and minute is not None and minute_of(row[column]) != minute % DAY_MIN:
            yield Finding(
                "time_off_graph",
                f"По графику движения поезд № {row['number']} {verb} в {clock(minute)}, "
                f"а в таблице указано {row[column]}.",
                cell_of("pickup-trains", row, column),
                "table:pickup-trains",
            )


def _reserves(row: Row, call: GraphCall) -> Iterator[Finding]:
    """Only a reserve that the graph does not have. A smaller typed one promises nothing false."""
    typed = [name for name in STATION_RESERVES if row[name]]
    if call.stop_min is not None and (total := sum(row[name] for name in typed)) > call.stop_min:
        place, *also = (cell_of("fixed-trains", row, name) for name in typed)
        stop = f"стоит здесь {call.stop_min} мин" if call.stop_min else "следует здесь без остановки"
        yield Finding(
            "reserve_over_stop",
            f"Для поезда № {row['number']} указан резерв на станции {total} мин, но по графику движения "
            f"он {stop}. В расчете принято {call.stop_min} мин.",
            place,
            "reserves",
            tuple(also),
        )
    if larger := [name for name in LINE_RESERVES if (row[name] or 0) > call.line_reserves[name]]:
        place, *also = (cell_of("fixed-trains", row, name) for name in larger)
        parts = (
            f"{_RESERVE_NAMES[name]} – {call.line_reserves[name]} мин вместо {row[name]}" for name in larger
        )
        yield Finding(
            "reserve_off_graph",
            f"По графику движения резерв поезда № {row['number']} на участке меньше указанного: "
            f"{', '.join(parts)}. В расчете принят резерв по графику.",
            place,
            "reserves",
            tuple(also),
        )


def _passenger_stop(snapshot: Snapshot, row: Row) -> Iterator[Finding]:
    """A train may stand longer than its passengers need, to let another by."""
    differing = [
        f"№ {call.number} – {f'{call.stop_min} мин' if call.stop_min else 'без остановки'}"
        for call in calls_at(snapshot)
        if call.category in ("passenger", "regional") and lists_train(row, call.number)
        if row["stop_min"] is not None and call.stop_min is not None
        if not call.planned_stop_min <= row["stop_min"] <= call.stop_min
    ]
    if differing:
        typed = f"указана стоянка {row['stop_min']} мин" if row["stop_min"] else "стоянка не предусмотрена"
        yield Finding(
            "stop_off_graph",
            f"Для поездов № {row['numbers']} {typed}, а в графике движения иначе: {', '.join(differing)}.",
            cell_of("passenger-trains", row, "stop_min"),
            "table:passenger-trains",
        )


def _numbers_of_trains(sheet: Worksheet) -> Iterator[Finding]:
    """A graph may have spare freight paths, and does not tell express freight trains from the rest."""
    sections: dict[tuple[str, str, int | None, int, int], list[str]] = {}
    for side in sheet.sides:
        if not side.traffic or len(graphs := _graphs_over(side)) != 1:
            continue
        calls = calls_in(graphs[0], sheet.snapshot.esr)
        laid = Counter((call.category, call.direction) for call in calls if side.esr in call.neighbours)
        for category in ("freight", "pickup", "passenger", "regional"):
            alike = ("freight", "express") if category == "freight" else (category,)
            rows = [row for name in alike for row in side.traffic if row["category"] == name]
            for way in DIRECTIONS:
                typed, drawn = sum(row[way] or 0 for row in rows), laid[category, way]
                is_known = all(row[way] is not None for row in rows)
                if is_known and (typed > drawn or (typed < drawn and category != "freight")):
                    key = (category, way, rows[0]["id"] if rows else None, typed, drawn)
                    sections.setdefault(key, []).append(side.name)
    for (category, way, row_id, typed, drawn), names in sections.items():
        yield Finding(
            "traffic_off_graph",
            f"{TRAIN_CATEGORIES[category].capitalize()} поезда в {_WAYS[way]} направлении: в размерах "
            f"движения – {typed}, в графике движения – {drawn} ({'перегоны' if names[1:] else 'перегон'} "
            f"{joined(names)}).",
            cell_of("traffic", {"id": row_id}, way) if row_id is not None else cell_of("traffic"),
            "table:traffic",
        )


def _waits_while_closed(snapshot: Snapshot) -> Iterator[Finding]:
    """A closed point can cross and overtake no trains."""
    if not (closure := closure_of(snapshot)):
        return
    waiting = [
        call.number
        for call in calls_at(snapshot)
        if (call.stop_min or 0) > call.planned_stop_min
        and (closure.covers(call.minute) or closure.covers((call.departure or 0) - 1))
    ]
    if waiting:
        yield Finding(
            "graph_while_closed",
            f"Пункт закрыт {closure}, но по графику движения в эти часы на нем стоят под скрещением "
            f"или обгоном поезда: № {', '.join(waiting)}.",
            cell_of("general", snapshot.record("general"), "closed_from"),
            "train-graph",
        )
