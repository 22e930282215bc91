"""The numbers of trains against the routes, and against the trains that are listed by name."""

from collections.abc import Iterator

from stations.schema.choices import TRAIN_CATEGORIES
from stations.schema.table import Row
from stations.text import fold, show_number
from techmap.composer.checks.finding import Finding, between, cell_of
from techmap.composer.checks.reading import (
    CATEGORY_OF_LINES,
    is_known,
    listed,
    minutes_of,
    passenger_train_name,
)
from techmap.composer.closure import closure_of, minute_of
from techmap.composer.places import Place
from techmap.composer.snapshot import Snapshot, exact
from techmap.timetable.model import DAY_MIN

_GOODS_CATEGORIES = ("freight", "express", "pickup")
_DIRECTIONS = {"odd": "нечетных", "even": "четных"}


def _rows(snapshot: Snapshot, *categories: str) -> list[Row]:
    return [row for row in snapshot.rows("traffic") if row["category"] in categories]


def _total(snapshot: Snapshot, categories: tuple[str, ...], *columns: str) -> int | None:
    """Over all sections' rows; ``None`` while any of them is not filled."""
    cells = [row[column] for row in _rows(snapshot, *categories) for column in columns]
    return sum(cells) if snapshot.rows("traffic") and None not in cells else None


def _cells(snapshot: Snapshot, category: str, column: str) -> list[Place]:
    return [cell_of("traffic", row, column) for row in _rows(snapshot, category)]


def _passenger_trains(snapshot: Snapshot, category: str) -> list[Row]:
    return [
        row for row in snapshot.rows("passenger-trains") if CATEGORY_OF_LINES.get(row["lines"]) == category
    ]


def _uncounted(snapshot: Snapshot) -> Iterator[Finding]:
    for category, label in TRAIN_CATEGORIES.items():
        if _total(snapshot, (category,), "odd", "even") != 0:
            continue
        routes = [route for route in snapshot.rows("routes") if route["category"] == category]
        pickups = snapshot.rows("pickup-trains") if category == "pickup" else []
        trains = _passenger_trains(snapshot, category)
        places = [
            *(cell_of("routes", route, "category") for route in routes),
            *(cell_of("pickup-trains", train, "number") for train in pickups),
            *(cell_of("passenger-trains", train, "lines") for train in trains),
        ]
        if places:
            what = {"пути приема": routes, "сами поезда": pickups or trains}
            yield between(
                "uncounted_trains",
                f"В размерах движения нет поездов категории «{label}», а в других таблицах указаны "
                f"{listed(words for words, rows in what.items() if rows)}.",
                cell_of("traffic"),
                *places,
            )


def _unrouted(snapshot: Snapshot) -> Iterator[Finding]:
    """Trains that only pass need no route, and any goods train may take a freight train's."""
    for category, label in TRAIN_CATEGORIES.items() if snapshot.rows("routes") else ():
        serving = (category, "freight") if category in _GOODS_CATEGORIES else (category,)
        directions = {route["direction"] for route in snapshot.rows("routes") if route["category"] in serving}
        has_tracks = any(train["track"] for train in _passenger_trains(snapshot, category))
        if "" in directions or has_tracks or not _total(snapshot, (category,), "stopping"):
            continue
        running = [each for each in _DIRECTIONS if _total(snapshot, (category,), each)]
        if lacking := [_DIRECTIONS[each] for each in running if each not in directions]:
            yield between(
                "unrouted_trains",
                f"Поезда категории «{label}» останавливаются, "
                f"но для {listed(lacking)} не указаны пути приема.",
                cell_of("routes"),
                *_cells(snapshot, category, "stopping"),
            )


def _passenger_stops(snapshot: Snapshot) -> Iterator[Finding]:
    for category in ("passenger", "regional") if is_known(snapshot, "passenger-trains") else ():
        trains, label = _passenger_trains(snapshot, category), TRAIN_CATEGORIES[category]
        running = _total(snapshot, (category,), "odd", "even")
        stopping, stops = _total(snapshot, (category,), "stopping"), {train["stop_min"] for train in trains}
        cells = _cells(snapshot, category, "stopping")
        if running and not trains:
            yield between(
                "unlisted_trains",
                f"В размерах движения есть поезда категории «{label}», а в таблице поездов для перевозки "
                "пассажиров таких нет.",
                cell_of("passenger-trains"),
                *_cells(snapshot, category, "category"),
            )
        elif stopping and stops == {0}:
            yield between(
                "stops_disagree",
                f"По размерам движения поездов категории «{label}» с остановкой – {stopping}, а по таблице "
                "поездов для перевозки пассажиров все они следуют без остановки.",
                *cells,
                *(cell_of("passenger-trains", train, "stop_min") for train in trains),
            )
        elif running and stopping == 0 and (calling := [train for train in trains if train["stop_min"]]):
            yield between(
                "stops_disagree",
                f"По размерам движения поезда категории «{label}» не останавливаются, а стоянка указана "
                f"у поездов {listed(map(passenger_train_name, calling))}.",
                *cells,
                *(cell_of("passenger-trains", train, "stop_min") for train in calling),
            )


def _worked_trains(snapshot: Snapshot) -> Iterator[Finding]:
    """A train that starts or ends here may or may not be counted as stopping, so it is left out."""
    pickups = [row for row in snapshot.rows("pickup-trains") if row["work"] in ("detach", "attach", "both")]
    stopping = _total(snapshot, ("pickup",), "stopping")
    if _total(snapshot, ("pickup",), "odd", "even") and stopping is not None and len(pickups) > stopping:
        yield between(
            "stops_disagree",
            f"По размерам движения сборных и вывозных поездов с остановкой – {stopping}, а с отцепкой или "
            f"прицепкой указано {len(pickups)}: № {listed(train['number'] for train in pickups)}.",
            *_cells(snapshot, "pickup", "stopping"),
        )
    changing = [row for row in snapshot.rows("serviced-trains") if row["work"] == "locomotive_change"]
    per_day = sum(exact(row["per_day"] or 0) for row in changing)
    stopping = _total(snapshot, _GOODS_CATEGORIES, "stopping")
    if stopping is not None and per_day > stopping:
        yield between(
            "stops_disagree",
            f"Грузовых поездов со сменой локомотива – {show_number(float(per_day))} в сутки, а всего "
            f"с остановкой по размерам движения – {stopping}.",
            *(cell_of("serviced-trains", row, "per_day") for row in changing),
            *_cells(snapshot, "freight", "stopping"),
        )


def _fixed_trains(snapshot: Snapshot) -> Iterator[Finding]:
    trains = snapshot.rows("fixed-trains")
    if trains and _total(snapshot, _GOODS_CATEGORIES, "odd", "even") == 0:
        text = "Указаны поезда постоянного расписания, а в размерах движения грузовых поездов нет."
        yield between("uncounted_trains", text, *(cell_of("fixed-trains", row, "number") for row in trains))


def _repeated_trains(snapshot: Snapshot) -> Iterator[Finding]:
    for table, kind in (("fixed-trains", "Поезд постоянного расписания"), ("pickup-trains", "Поезд")):
        trains = [train for train in snapshot.rows(table) if train["number"]]
        numbers = [fold(train["number"]) for train in trains]
        for train, number in zip(trains, numbers, strict=True):
            if numbers.count(number) > 1:
                text = f"{kind} № {train['number']} указан несколько раз."
                yield between("repeated_train", text, cell_of(table, train, "number"))


def _departures_before_arrivals(snapshot: Snapshot) -> Iterator[Finding]:
    """A stop may run past midnight, but hardly for half a day."""
    for train in snapshot.rows("pickup-trains"):
        arrival, departure = train["arrival"], train["departure"]
        if arrival and departure and 0 < minute_of(arrival) - minute_of(departure) < DAY_MIN // 2:
            yield between(
                "departs_before_arrival",
                f"Поезд № {train['number']} прибывает в {arrival}, а отправляется в {departure}.",
                *(cell_of("pickup-trains", train, name) for name in ("departure", "arrival")),
            )


def _while_closed(snapshot: Snapshot) -> Iterator[Finding]:
    if not (closed := closure_of(snapshot)):
        return
    shut = minutes_of((closed.since, closed.until)) - {minute_of(closed.since)}
    for train in snapshot.rows("pickup-trains"):
        late = [name for name in ("arrival", "departure") if train[name] and minute_of(train[name]) in shut]
        if late:
            yield between(
                "train_while_closed",
                f"Работа с поездом № {train['number']} ({listed(train[name] for name in late)}) приходится "
                f"на время, когда пункт закрыт: {closed}.",
                *(cell_of("pickup-trains", train, name) for name in late),
            )


CHECKS = (
    _uncounted,
    _unrouted,
    _passenger_stops,
    _worked_trains,
    _fixed_trains,
    _repeated_trains,
    _departures_before_arrivals,
    _while_closed,
)
