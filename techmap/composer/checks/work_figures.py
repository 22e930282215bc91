"""Stops, placements and volumes against their charts and calculated norms."""

import re
from collections.abc import Iterator
from datetime import time
from fractions import Fraction

from stations.schema.choices import FREIGHT_OPERATIONS, WORK_ROLES
from stations.schema.implied import is_same_cargo, is_same_front
from stations.schema.table import Row
from stations.text import capitalised, fold
from techmap.calc import format_number
from techmap.composer import catalogue, roles
from techmap.composer.calculations import fronts, shunting
from techmap.composer.calculations.charts import (
    INTERVAL_PREFIX,
    Timed,
    norm_name,
    placings,
    station_chart,
)
from techmap.composer.calculations.worksheet import Worksheet
from techmap.composer.checks.finding import Finding, cell_of
from techmap.composer.checks.reading import listed
from techmap.composer.composing.map import Map
from techmap.composer.places import Place
from techmap.composer.snapshot import Snapshot, exact
from techmap.document.tree import Gap

#: The chart of each kind of work with a train.
_CHARTS = {
    "detach": "pickup-detach",
    "attach": "pickup-attach",
    "both": "pickup-both",
    "forming": "train-forming",
    "breaking_up": "train-breaking-up",
    "turning": "train-turning",
    "locomotive_change": "locomotive-change",
}
_FROM_BASE_STATION = ("Начальник опорной станции", "Работник опорной станции")
#: Volumes are rounded daily means, and a part-filled placement takes less than its norm.
_DWELL_TOLERANCE = Fraction(9, 10)


def findings(composed: Map) -> Iterator[Finding]:
    sheet, snapshot = composed.sheet, composed.snapshot
    yield from _short_stops(sheet)
    for chart in composed.charts:
        yield from strangers(snapshot, chart)
        yield from _cleaning_counted_twice(snapshot, chart)
    yield from _overtaken_adoptions(sheet)
    yield from _untold_moves(sheet)
    yield from _move_from_another_track(sheet)
    yield from _short_placings(sheet)
    yield from _untold_operations(snapshot)
    yield from _work_without_norms(sheet)
    yield from _overloaded_fronts(sheet)
    yield from _short_dwell(sheet)


def _stops(snapshot: Snapshot) -> Iterator[tuple[str, str, int, Place]]:
    """Whose stop it is, its chart, its minutes and its cell."""
    for train in snapshot.rows("pickup-trains"):
        if train["arrival"] and train["departure"] and train["work"]:
            arrival, departure = (time.fromisoformat(train[name]) for name in ("arrival", "departure"))
            stop = ((departure.hour - arrival.hour) * 60 + departure.minute - arrival.minute) % 1440
            cell = cell_of("pickup-trains", train, "departure")
            yield f"поезда № {train['number']}", _CHARTS[train["work"]], stop, cell
    for train in snapshot.rows("serviced-trains"):
        if train["stop_min"] and train["work"]:
            cell = cell_of("serviced-trains", train, "stop_min")
            yield f"поездов «{train['trains']}»", _CHARTS[train["work"]], train["stop_min"], cell
    for train in snapshot.rows("passenger-trains"):
        if train["stop_min"] or (train["work"] and train["stop_min"] == 0):
            which = f"№ {train['numbers']}" if train["numbers"] else "для перевозки пассажиров"
            cell = cell_of("passenger-trains", train, "stop_min")
            yield f"поездов {which}", _CHARTS.get(train["work"], "passenger-stop"), train["stop_min"], cell


def _short_stops(sheet: Worksheet) -> Iterator[Finding]:
    """An outline of an earlier release lacks some of the charts."""
    stops = list(_stops(sheet.snapshot))
    keys = {key for _, key, _, _ in stops} & sheet.snapshot.outline.charts.keys()
    needs = {key: station_chart(sheet, key).norm_min for key in keys}
    for whose, key, stop, cell in stops:
        if (needed := needs.get(key)) and stop < needed:
            text = f"Стоянка {whose} ({stop} мин) короче графика обработки ({needed} мин)."
            yield Finding("short_stop", text, cell, f"table:{cell.key}")


def performers(snapshot: Snapshot) -> list[str]:
    """The roles, the station's staff, and those from outside who work with them, such as the driver."""
    return [
        *map(capitalised, WORK_ROLES.values()),
        *(row["name"] for row in snapshot.rows("staff")),
        *(row["holder"] for row in snapshot.rows("performers") if row["holder"]),
        *(each.name for each in snapshot.outline.content.outsiders),
        *(_FROM_BASE_STATION if snapshot.record("general").get("base_station") else ()),
    ]


def strangers(snapshot: Snapshot, chart: Timed) -> Iterator[Finding]:
    if isinstance(snapshot.has("staff"), Gap):
        return
    known = set(map(fold, performers(snapshot)))

    def is_known(name: str) -> bool:
        if fold(name) in known or snapshot.named("staff", name):
            return True
        return fold(str(roles.performer(snapshot, name.strip()))) in known

    first_rows = {row["performer"]: row for row in reversed(chart.rows)}
    for performer, row in first_rows.items():
        if not (is_known(performer) or all(map(is_known, performer.split(",")))):
            yield Finding(
                "unknown_performer",
                f"В графике «{chart.title}» указан исполнитель «{performer}», которого нет в штате станции.",
                Place("chart", chart.key, row["id"], "performer"),
                "interval-charts" if chart.key.startswith(INTERVAL_PREFIX) else f"chart:{chart.key}",
            )


def _cleaning_counted_twice(snapshot: Snapshot, chart: Timed) -> Iterator[Finding]:
    """A station's copy of the chart of release 0.1.0 has such an operation."""
    if chart.key == "unloading" and chart.key in snapshot.data.charts and chart.uses("handling"):
        for row in chart.rows:
            if row["minutes"] and fold(row["name"]).startswith("очистка вагон"):
                yield Finding(
                    "cleaning_counted_twice",
                    f"Операция «{row['name']}» уже входит в норму на выгрузку и учтена дважды.",
                    Place("chart", chart.key, row["id"], "minutes"),
                    "chart:unloading",
                )


def _overtaken_adoptions(sheet: Worksheet) -> Iterator[Finding]:
    for worked in catalogue.adoptable(sheet).values():
        if worked.adopted and worked.calculation and not worked.adopts:
            yield Finding(
                "adoption_lapsed",
                f"{worked.title}: принятое значение уже не больше расчетного, поэтому действует расчетное.",
                Place("adopted"),
                "departures",
            )


def _untold_moves(sheet: Worksheet) -> Iterator[Finding]:
    """A half-trip that a chart names itself needs no move."""
    named = {row["source"] for rows in sheet.snapshot.data.charts.values() for row in rows}
    for trip in (each.row for each in shunting.half_trips(sheet) if each.key not in named):
        if not trip["move"]:
            missing, column = "для чего выполняется полурейс", "move"
        elif trip["move"] == "placing" and not trip["point"]:
            missing, column = "к какому грузовому пункту ведет полурейс", "point"
        else:
            continue
        text = f"Не указано, {missing} «{trip['name']}», поэтому в графики он не вошел."
        yield Finding("unknown_move", text, cell_of("half-trips", trip, column), "half-trips")


def _move_from_another_track(sheet: Worksheet) -> Iterator[Finding]:
    """A train's group is moved from, or to, a track on which pick-up trains stand."""
    snapshot, move = sheet.snapshot, shunting.group_move(sheet)
    routes = [row for row in snapshot.rows("routes") if row["category"] == "pickup"]
    numbers = [track["number"] for row in routes for track in snapshot.referred("routes", "tracks", row)]
    if not (move and numbers and snapshot.rows("pickup-trains")):
        return
    ends = move.legs[0].start, move.legs[-1].finish
    if all(end and end.kind == "track" and end.name not in map(fold, numbers) for end in ends):
        yield Finding(
            "move_off_route",
            f"Перестановка группы рассчитана начиная с полурейса «{move.legs[0].name}», а пути приема "
            f"сборных поездов другие: {listed(set(numbers))}.",
            cell_of("half-trips", move.legs[0].worked.row, "name"),
            "half-trips",
            tuple(cell_of("routes", row, "tracks") for row in routes),
        )


def _short_placings(sheet: Worksheet) -> Iterator[Finding]:
    for placing in placings(sheet):
        typed, needed = placing.row["minutes"], placing.case.timed.norm_min
        if typed and needed and typed < needed:
            yield Finding(
                "short_placing",
                f"{placing.row['point']}: указанное время подачи и уборки ({typed} мин) меньше, "
                f"чем по графику ({needed} мин), поэтому действует время по графику.",
                cell_of("placements", placing.row, "minutes"),
                "table:placements",
            )


def _untold_operations(snapshot: Snapshot) -> Iterator[Finding]:
    for norm in snapshot.rows("handling"):
        if not norm["operation"] and snapshot.rows("clients"):
            yield Finding(
                "unknown_operation",
                f"{norm_name(norm)}: не указано, на погрузку эта норма или на выгрузку, "
                "поэтому в графики она не вошла.",
                cell_of("handling", norm, "operation"),
                "fronts",
            )


def _work_without_norms(sheet: Worksheet) -> Iterator[Finding]:
    """A cargo is both loaded and unloaded at a front, and its norm is for one of the two."""
    demands = fronts.demands(sheet)
    norms = [each.norm.row for each in demands if each.norm]
    for demand in (each for each in demands if not each.norm):
        client = demand.client
        if any(
            is_same_front(norm["point"], client["place"], sheet.snapshot.facts.stored)
            and is_same_cargo(norm["cargo"], client["cargo"])
            for norm in norms
        ):
            yield Finding(
                "work_without_norm",
                f"У клиента {client['name']} есть {FREIGHT_OPERATIONS[demand.operation]}, "
                f"а норма для его фронта ({client['place']}) дана только на другую операцию.",
                cell_of("clients", client, demand.column),
                "fronts",
            )


def _overloaded_fronts(sheet: Worksheet) -> Iterator[Finding]:
    for load in fronts.loads(sheet):
        if not load.is_over:
            continue
        by_volume = sorted(load.demands, key=lambda each: -each.wagons)
        volumes = [cell_of("clients", each.client, each.column) for each in by_volume]
        hours = [cell_of("handling", each.norm.row, "working_h") for each in by_volume if each.norm]
        text = f"Фронт не успевает переработать вагоны: {load.shortage(in_whole_wagons=False)}."
        yield Finding("front_overloaded", text, volumes[0], "fronts", (*volumes[1:], *dict.fromkeys(hours)))


def _is_under_operations(element: Row) -> bool:
    return bool(re.search(r"^(простой )?под (грузов\w+ операц|погрузк|выгрузк)", fold(element["name"])))


def _short_dwell(sheet: Worksheet) -> Iterator[Finding]:
    elements = list(filter(_is_under_operations, sheet.snapshot.rows("dwell")))
    if not elements or any(each["wagon_hours"] is None for each in elements):
        return
    typed = sum(exact(each["wagon_hours"]) for each in elements)
    needed = sum(
        each.wagons * exact(each.norm.row["handling_h"] or 0) for each in fronts.demands(sheet) if each.norm
    )
    if typed < needed * _DWELL_TOLERANCE:
        yield Finding(
            "short_dwell",
            f"Простой под грузовыми операциями ({format_number(typed)} ваг.-ч в сутки) меньше, чем нужно "
            f"по нормам на эти операции и объемам клиентов ({format_number(needed, 0)} ваг.-ч).",
            cell_of("dwell", elements[0], "wagon_hours"),
            "dwell",
        )
