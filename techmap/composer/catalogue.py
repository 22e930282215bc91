"""Every calculation of a map, in the map's order. One entry here is all that puts a calculation into maps.

From the entry follow its pages and API results, its group in the appendix of working, the inserts that the
outline's editor offers, and the editor's links to its tables.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from techmap.composer.calculations import charts, fronts, shunting, station_work, trains
from techmap.composer.calculations.capacity import section_capacities
from techmap.composer.calculations.intervals import all_intervals
from techmap.composer.calculations.worksheet import Worked, Worksheet
from techmap.composer.composing import interval_charts, train_results, work_results
from techmap.composer.composing.insert_context import InsertKind


@dataclass(frozen=True)
class MapCalculation:
    key: str  # permanent: the anchor of its group in the appendix
    title: str
    work: Callable[[Worksheet], Iterable[Worked]]  # gathers its inputs, each with its source, and calculates
    inserts: tuple[InsertKind, ...]
    adoptable: bool = False  # a norm of time, which a station may take larger than calculated


CALCULATIONS = (
    MapCalculation(
        "intervals",
        "Станционные и межпоездные интервалы",
        lambda sheet: (interval.worked for interval in all_intervals(sheet)),
        (
            InsertKind(
                "intervals",
                "Расчет: интервалы",
                train_results.intervals,
                ("block-sections", "approaches", "design-train"),
            ),
            InsertKind("interval-charts", "Графики и схемы интервалов", interval_charts.interval_charts),
        ),
        adoptable=True,
    ),
    MapCalculation(
        "capacity",
        "Пропускная и провозная способность",
        lambda sheet: (worked for section in section_capacities(sheet) for worked in section.worked),
        (
            InsertKind("periods", "Расчет: период графика", train_results.periods),
            InsertKind(
                "capacity",
                "Расчет: наличная пропускная способность",
                train_results.capacity,
                ("block-sections",),
            ),
            InsertKind(
                "required-capacity",
                "Расчет: потребная и провозная способность",
                train_results.required_capacity,
                ("traffic",),
            ),
        ),
    ),
    MapCalculation(
        "train",
        "Масса и длина поезда",
        lambda sheet: (*trains.train_mass(sheet).worked, *trains.track_lengths(sheet)),
        (
            InsertKind("train-norms", "Расчет: масса состава", train_results.train_norms, ("design-train",)),
            InsertKind("track-lengths", "Расчет: длина состава", train_results.track_lengths, ("tracks",)),
        ),
    ),
    MapCalculation(
        "reserves",
        "Резервы времени",
        trains.reserves,
        (InsertKind("reserves", "Расчет: резервы времени", train_results.reserves, ("fixed-trains",)),),
    ),
    MapCalculation(
        "half-trips",
        "Маневровые полурейсы",
        shunting.half_trips,
        (InsertKind("half-trips", "Расчет: полурейсы", work_results.half_trips, ("half-trips",)),),
        adoptable=True,
    ),
    MapCalculation("moves", "Маневровые передвижения", shunting.moves, ()),
    MapCalculation(
        "placing",
        "Подача и уборка вагонов",
        charts.placing_results,
        (
            InsertKind(
                "table:placements",
                "Таблица: Подача и уборка вагонов",
                work_results.placements,
                ("placements", "half-trips"),
            ),
        ),
    ),
    MapCalculation(
        "dwell",
        "Простой местного вагона",
        station_work.dwell_times,
        (
            InsertKind(
                "dwell",
                "Расчет: простой местного вагона",
                work_results.dwell,
                ("dwell", "clients", "general"),
            ),
        ),
    ),
    MapCalculation(
        "snow",
        "Уборка снега",
        station_work.clearings,
        (InsertKind("snow", "Расчет: уборка снега", work_results.snow, ("clearing", "snow-resources")),),
    ),
    MapCalculation(
        "fronts",
        "Грузовые фронты",
        fronts.throughputs,
        (
            InsertKind(
                "fronts",
                "Расчет: грузовые фронты",
                work_results.fronts,
                ("handling", "placements", "clients"),
            ),
        ),
    ),
)


def groups(sheet: Worksheet) -> list[tuple[MapCalculation, list[Worked]]]:
    """The calculations that this station has anything for."""
    return [(each, worked) for each in CALCULATIONS if (worked := list(each.work(sheet)))]


def by_key(sheet: Worksheet) -> dict[str, Worked]:
    return {worked.key: worked for each in CALCULATIONS for worked in each.work(sheet)}


def adoptable(sheet: Worksheet) -> dict[str, Worked]:
    return {worked.key: worked for each in CALCULATIONS if each.adoptable for worked in each.work(sheet)}
