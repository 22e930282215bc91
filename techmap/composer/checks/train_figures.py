"""Trains against the calculated lengths, masses, intervals and capacities."""

from collections.abc import Iterator

from techmap.calc import format_number
from techmap.composer.calculations import trains
from techmap.composer.calculations.capacity import section_capacities
from techmap.composer.calculations.intervals import CLOSED, NO_CROSSING
from techmap.composer.calculations.operation_times import hand_switches, unmeasured
from techmap.composer.calculations.sides import DIRECTIONS, DesignTrain
from techmap.composer.calculations.worksheet import Worked, Worksheet
from techmap.composer.checks import train_graph
from techmap.composer.checks.finding import Finding, cell_of
from techmap.composer.composing.map import Map
from techmap.composer.grammar import joined
from techmap.composer.places import Place
from techmap.composer.snapshot import Known, exact

_NEIGHBOURS_INTERVALS = {"crossing": "скрещения", "arrival": "неодновременного прибытия"}


def findings(composed: Map) -> Iterator[Finding]:
    sheet = composed.sheet
    yield from _too_long(sheet)
    yield from _too_heavy(sheet)
    yield from _unknown_traction(sheet)
    yield from _over_capacity(sheet)
    yield from _shared_traffic(sheet)
    yield from _unmeasured_routes(sheet)
    yield from _against_neighbours(sheet)
    yield from train_graph.findings(sheet)


def _too_long(sheet: Worksheet) -> Iterator[Finding]:
    for train, tracks in trains.track_fits(sheet):
        holding = trains.holding(tracks)
        if holding == []:
            number, lack, place = _nearest_to_fit(tracks)
            yield Finding(
                "train_too_long",
                f"Расчетный поезд{train.whose} длиннее всех приемо-отправочных путей: даже на пути {number} "
                f"не хватает {lack} м.",
                train.place("wagons"),
                "track-lengths",
                (place,),
            )
        elif holding and len(holding) == 1 and _crosses_here(sheet, train):
            cause, place = "второго пути для приема поездов нет", cell_of("tracks")
            if short := [worked for worked in tracks if worked not in holding]:
                number, lack, place = _nearest_to_fit(short)
                cause = f"на пути {number} не хватает {lack} м"
            yield Finding(
                "no_crossing_tracks",
                f"Расчетный поезд{train.whose} помещается только на пути {holding[0].row['number']}, "
                f"поэтому скрещение двух таких поездов с остановкой невозможно: {cause}.",
                place,
                "track-lengths",
                (train.place("wagons"),),
            )


def _crosses_here(sheet: Worksheet, train: DesignTrain) -> bool:
    """A post and a terminus cross no trains."""
    sides = [side for side in sheet.sides if side.single is True and side.train.size == train.size]
    return bool(sides and sheet.sides[1:]) and sheet.snapshot.point.kind != "post"


def _nearest_to_fit(short: list[Worked]) -> tuple[str, str, Place]:
    """The track's number, the metres that it lacks, and the cell of its length."""
    lacks = [(-margin.value, worked.row) for worked in short if isinstance(margin := worked.value, Known)]
    lack, track = min(lacks, key=lambda pair: pair[0])
    return track["number"], format_number(lack), cell_of("tracks", track, "useful_length_m")


def _too_heavy(sheet: Worksheet) -> Iterator[Finding]:
    mass = trains.train_mass(sheet)
    for section in mass.by_section:
        side = section.side
        if excess := trains.excess(side.train, section.least):
            heavy, norm = (format_number(exact(tonnes)) for tonnes in excess)
            yield Finding(
                "train_too_heavy",
                f"Масса расчетного состава ({heavy} т) больше нормы массы на перегоне {side.name} "
                f"({norm} т).",
                side.train.place("gross_t"),
                "train-norms",
                (cell_of("block-sections", side.section, "grade_permille"),),
            )
    for train, worked in mass.starting:
        if excess := trains.excess(train, worked):
            heavy, most = (format_number(exact(tonnes)) for tonnes in excess)
            yield Finding(
                "train_cannot_start",
                f"Расчетный поезд{train.whose} не тронется с места на станционных путях: масса состава "
                f"{heavy} т, а локомотив берет с места {most} т.",
                train.place("gross_t"),
                "train-norms",
                (train.place("starting_force_kgf"), train.place("station_grade_permille")),
            )


def _unknown_traction(sheet: Worksheet) -> Iterator[Finding]:
    """Where only some sections have the wire, the mass norm of the others needs a diesel locomotive."""
    if not any(side.section["traction"] == "electric" for side in sheet.sides):
        return
    for side in sheet.sides:
        train = side.train.row
        if side.section["traction"] == "diesel" and train.get("series") and not train["traction"]:
            yield Finding(
                "unknown_traction",
                f"По серии «{train['series']}» не определить, тепловоз ли это, а на перегоне {side.name} "
                "тяга тепловозная. Укажите тягу расчетного поезда.",
                cell_of("section-trains" if side.train.own else "design-train", train, "traction"),
                "train-norms",
            )


def _over_capacity(sheet: Worksheet) -> Iterator[Finding]:
    for section in section_capacities(sheet):
        if shortage := section.shortage:
            cells = [(row, way) for row in section.side.traffic for way in DIRECTIONS]
            busiest = max(cells, key=lambda cell: cell[0][cell[1]])
            yield Finding(
                "over_capacity",
                f"На перегоне {section.side.name} потребная пропускная способность больше наличной: "
                f"{shortage[0]} против {shortage[1]} (пар поездов в сутки).",
                cell_of("traffic", *busiest),
                "required-capacity",
                (Place("calculation", section.required.key),),
            )


def _shared_traffic(sheet: Worksheet) -> Iterator[Finding]:
    rows = sheet.snapshot.rows("traffic")
    if sheet.sides[2:] and rows and not any(row["neighbour"] for row in rows):
        yield Finding(
            "shared_traffic",
            "Для всех перегонов узла указаны одни и те же размеры движения. Внесите отдельные строки "
            "для перегонов, на которых движение другое.",
            cell_of("traffic", rows[0], "neighbour"),
            "required-capacity",
        )


def _unmeasured_routes(sheet: Worksheet) -> Iterator[Finding]:
    if not (sides := unmeasured(sheet)):
        return
    groups = (group for side in sides for group in hand_switches(side))
    empty = [
        cell_of("hand-switches", g, name) for g in groups for name in ("walk_m", "count") if g[name] is None
    ]
    place, *also = dict.fromkeys(empty or [cell_of("hand-switches")])
    approaches = joined(side.point.titled("gent") for side in sides)
    yield Finding(
        "route_not_measured",
        f"Не указаны число ручных стрелок и путь до них со стороны {approaches}. "
        f"На приготовление маршрута принято {format_number(sheet.norm('route_manual_min').value)} мин, "
        "и интервалы могут быть занижены.",
        place,
        "intervals",
        tuple(also),
    )


def _against_neighbours(sheet: Worksheet) -> Iterator[Finding]:
    for side in sheet.sides:
        theirs = sheet.snapshot.data.neighbours.get(side.esr, {})
        for kind, name in _NEIGHBOURS_INTERVALS.items():
            typed = side.approach[column := f"neighbour_{kind}_min"]
            if typed is not None and kind in theirs and typed != theirs[kind]:
                yield Finding(
                    "neighbour_interval",
                    f"Для {side.point.titled('gent')} указан интервал {name} {typed} мин, а по данным самого "
                    f"пункта он равен {format_number(exact(theirs[kind]))} мин. В расчете принят второй.",
                    cell_of("approaches", side.approach, column),
                    "periods",
                )
        if NO_CROSSING in theirs:
            yield Finding(
                "neighbour_without_crossing",
                f"Пропускная способность перегона {side.name} завышена: на соседнем пункте скрещение поездов "
                "невозможно. С учетом этого она рассчитана в его карте.",
                cell_of("block-sections", side.section, "neighbour"),
                "capacity",
            )
        if CLOSED in theirs:
            yield Finding(
                "neighbour_closed",
                f"Пропускная способность перегона {side.name} рассчитана на полные сутки, но соседний пункт "
                f"закрыт {format_number(exact(theirs[CLOSED]) / 60, 1)} ч в сутки. "
                "С учетом этого она рассчитана в его карте.",
                cell_of("block-sections", side.section, "neighbour"),
                "capacity",
            )
