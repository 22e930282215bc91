"""The period of the train graph; available, required and carrying capacity."""

from __future__ import annotations

from collections.abc import Set
from dataclasses import replace

from .calculator import Group
from .expression import NO_TERM, Constant, Expression, least, not_negative, rounded_down, rounded_up, total
from .inputs import (
    DAY_MIN,
    DURATION,
    POSITIVE_DURATION,
    SHARE,
    Bounds,
    Problems,
    from_zero,
    number,
    positive,
    records,
)
from .sheet import Sheet

CAPACITY = Group("Пропускная и провозная способность")

PAIRS = "пар/сут"
TRAINS = "поездов/сут"
MAX_PAIRS = 10_000

RUNS = (
    number("run_odd_min", "Время хода нечетного поезда", "t′", "мин", POSITIVE_DURATION, 24),
    number("run_even_min", "Время хода четного поезда", "t″", "мин", POSITIVE_DURATION, 25),
)
START_AND_STOP = (
    number("start_min", "Время на разгон", "t_р", "мин", DURATION, 2),
    number("stop_min", "Время на замедление", "t_з", "мин", DURATION, 1),
)
WINDOW = number(
    "window_min",
    "Продолжительность технологического «окна»",
    "t_техн",
    "мин",
    Bounds(0, DAY_MIN, high_included=False),
    60,
    default=0,
)
RELIABILITY = number(
    "reliability", "Коэффициент надежности технических средств", "α_н", "", SHARE, 0.94, default=1
)
AVAILABLE = number(
    "available_pairs", "Наличная пропускная способность", "N_нал", PAIRS, from_zero(MAX_PAIRS), 32
)
FREIGHT = number("freight_pairs", "Размеры грузового движения", "N_гр", PAIRS, from_zero(MAX_PAIRS), 14)
UNEVENNESS = number("unevenness", "Коэффициент неравномерности", "k_н", "", positive(10), 1.1, default=1)
FILL = number("fill", "Допустимый коэффициент заполнения", "γ", "", SHARE, 0.85, default=1)
OTHERS = records(
    "others",
    "Поезда других категорий",
    number("count", "Размеры движения", "N", PAIRS, from_zero(MAX_PAIRS)),
    number("removal", "Коэффициент съема", "ε", "", from_zero(100)),
    size=Bounds(0, 100),
    example=[{"count": 4, "removal": 1.3}, {"count": 1, "removal": 1.8}],
)

ENTER_NONSTOP = "Период графика при пропуске поездов на перегон с хода"
LEAVE_NONSTOP = "Период графика при пропуске поездов с перегона без остановки"


def _period(sheet: Sheet, *schemes: tuple[str, str, Expression]) -> None:
    """Each scheme is its key, its label, and what it adds to the two running times."""
    runs = sheet["run_odd_min"] + sheet["run_even_min"]
    periods = [
        sheet.result(key, label, f"T_{position}", "мин", runs + addition)
        for position, (key, label, addition) in enumerate(schemes, start=1)
    ]
    sheet.result("period_min", "Период графика по лучшей схеме", "T_пер", "мин", least(*periods))


@CAPACITY.calculator(
    "graph.period",
    "Период графика",
    "Время занятия однопутного перегона парой поездов при трех схемах пропуска и наименьшее из них. "
    "Интервалы на обеих станциях одинаковы.",
    *RUNS,
    number("crossing_min", "Интервал скрещения", "τ_ск", "мин", DURATION, 1),
    number("arrival_min", "Интервал неодновременного прибытия", "τ_нп", "мин", DURATION, 4),
    *START_AND_STOP,
)
def period(sheet: Sheet) -> None:
    crossing, arrival = sheet["crossing_min"], sheet["arrival_min"]
    start, stop = sheet["start_min"], sheet["stop_min"]
    through = "Период графика при пропуске поездов одного направления без остановок"
    _period(
        sheet,
        ("enter_nonstop_min", ENTER_NONSTOP, 2 * arrival + 2 * stop),
        ("leave_nonstop_min", LEAVE_NONSTOP, 2 * crossing + 2 * start),
        ("through_min", through, crossing + arrival + start + stop),
    )


@CAPACITY.calculator(
    "graph.period_by_ends",
    "Период графика по интервалам обеих станций",
    "Время занятия однопутного перегона между станциями А и Б парой поездов при четырех схемах пропуска "
    "и наименьшее из них. У каждой станции свои интервалы.",
    *RUNS,
    number("crossing_a_min", "Интервал скрещения на станции А", "τ_ск.А", "мин", DURATION, 1),
    number("arrival_a_min", "Интервал неодновременного прибытия на станции А", "τ_нп.А", "мин", DURATION, 4),
    number("crossing_b_min", "Интервал скрещения на станции Б", "τ_ск.Б", "мин", DURATION, 2),
    number("arrival_b_min", "Интервал неодновременного прибытия на станции Б", "τ_нп.Б", "мин", DURATION, 3),
    *START_AND_STOP,
)
def period_by_ends(sheet: Sheet) -> None:
    """A period holds one interval at each end.

    It is the arrival interval where the train off the section stops and the opposing one runs through
    onto it, and the crossing interval where the train onto the section starts from a stop.
    """
    crossing_a, arrival_a = sheet["crossing_a_min"], sheet["arrival_a_min"]
    crossing_b, arrival_b = sheet["crossing_b_min"], sheet["arrival_b_min"]
    start, stop = sheet["start_min"], sheet["stop_min"]
    through = "Период графика при пропуске поездов от {} к {} без остановок"
    _period(
        sheet,
        ("enter_nonstop_min", ENTER_NONSTOP, arrival_a + arrival_b + 2 * stop),
        ("leave_nonstop_min", LEAVE_NONSTOP, crossing_a + crossing_b + 2 * start),
        ("through_a_min", through.format("А", "Б"), arrival_a + crossing_b + start + stop),
        ("through_b_min", through.format("Б", "А"), crossing_a + arrival_b + start + stop),
    )


def _time_budget(sheet: Sheet) -> Expression:
    return (DAY_MIN - sheet["window_min"]) * sheet["reliability"]


def _available(sheet: Sheet, key: str, unit: str, formula: Expression) -> None:
    exact = sheet.result(f"exact_{key}", AVAILABLE.label, "N_нал", unit, formula)
    sheet.result(key, f"{AVAILABLE.label} (с округлением вниз)", "N_нал", unit, rounded_down(exact))


@CAPACITY.calculator(
    "capacity.single_track",
    "Наличная пропускная способность однопутного перегона",
    "Число пар поездов в сутки при парном параллельном графике. Для частично пакетного графика "
    "задают коэффициент пакетности и интервалы в пакете.",
    number("period_min", "Период графика", "T_пер", "мин", positive(7 * DAY_MIN), 47),
    WINDOW,
    RELIABILITY,
    number("packet_share", "Коэффициент пакетности", "α_п", "", from_zero(1), 0.5, default=0),
    number("headway_odd_min", "Интервал в пакете нечетных поездов", "I′", "мин", DURATION, 10, default=0),
    number("headway_even_min", "Интервал в пакете четных поездов", "I″", "мин", DURATION, 9, default=0),
)
def single_track(sheet: Sheet) -> None:
    budget, period, share = _time_budget(sheet), sheet["period_min"], sheet["packet_share"]
    if share is NO_TERM:
        _available(sheet, "pairs", PAIRS, budget / period)
    else:
        headways = sheet["headway_odd_min"] + sheet["headway_even_min"]
        _available(sheet, "pairs", PAIRS, 2 * budget / ((2 - share) * period + share * headways))


def _headway_or_run(supplied: Set[str]) -> Problems:
    choice = "Задайте либо межпоездной интервал, либо время хода и интервал попутного следования."
    pair = ("run_min", "following_min")
    if "headway_min" in supplied:
        return {key: f"Лишнее значение. {choice}" for key in pair if key in supplied}
    missing = ["headway_min"] if supplied.isdisjoint(pair) else [key for key in pair if key not in supplied]
    return dict.fromkeys(missing, f"Значение не задано. {choice}")


@CAPACITY.calculator(
    "capacity.double_track",
    "Наличная пропускная способность двухпутного перегона",
    "Число поездов в сутки по одному пути. При автоблокировке задают межпоездной интервал, "
    "при полуавтоматической блокировке – время хода и интервал попутного следования.",
    number("headway_min", "Межпоездной интервал", "I", "мин", POSITIVE_DURATION, 8, optional=True),
    number("run_min", "Время хода по перегону", "t_х", "мин", POSITIVE_DURATION, optional=True),
    number("following_min", "Интервал попутного следования", "τ_пс", "мин", DURATION, optional=True),
    replace(WINDOW, example=120),
    RELIABILITY,
    combination=_headway_or_run,
)
def double_track(sheet: Sheet) -> None:
    period = sheet["headway_min"] if "headway_min" in sheet else sheet["run_min"] + sheet["following_min"]
    _available(sheet, "trains", TRAINS, _time_budget(sheet) / period)


@CAPACITY.calculator(
    "capacity.part_time",
    "Наличная пропускная способность при закрытии пункта на часть суток",
    "Пока раздельный пункт открыт, действует пропускная способность перегона, а пока закрыт – "
    "объединенного перегона. Каждая берется в своей доле суток.",
    number(
        "open_pairs", "Пропускная способность при открытом пункте", "N_о", PAIRS, from_zero(MAX_PAIRS), 32
    ),
    number("closed_min", "Время, на которое пункт закрыт", "t_закр", "мин", from_zero(DAY_MIN), 720),
    number(
        "joined_pairs",
        "Пропускная способность объединенного перегона",
        "N_об",
        PAIRS,
        from_zero(MAX_PAIRS),
        15,
        default=0,
    ),
)
def part_time(sheet: Sheet) -> None:
    closed = sheet["closed_min"]
    weighted = sheet["open_pairs"] * (DAY_MIN - closed) + sheet["joined_pairs"] * closed
    _available(sheet, "pairs", PAIRS, weighted / DAY_MIN)


def _removed_paths(sheet: Sheet) -> Expression:
    rows = zip(sheet.each("others", "count"), sheet.each("others", "removal"), strict=True)
    return total(count * removal for count, removal in rows)


@CAPACITY.calculator(
    "capacity.freight_paths",
    "Пропускная способность для грузового движения",
    "Сколько пар грузовых поездов остается при непараллельном графике после съема "
    "пассажирскими, пригородными и сборными поездами, в пределах допустимого заполнения перегона.",
    AVAILABLE,
    OTHERS,
    FILL,
)
def freight_paths(sheet: Sheet) -> None:
    label = "Возможные размеры грузового движения"
    left = sheet["available_pairs"] * sheet["fill"] - _removed_paths(sheet)
    exact = sheet.result("exact_pairs", label, "N_гр", PAIRS, left)
    sheet.result("pairs", f"{label} (с округлением вниз)", "N_гр", PAIRS, rounded_down(not_negative(exact)))


@CAPACITY.calculator(
    "capacity.required",
    "Потребная пропускная способность",
    "Число пар поездов параллельного графика, нужное для заданных размеров движения. "
    "Если задана наличная пропускная способность, рассчитывается и коэффициент ее использования.",
    FREIGHT,
    OTHERS,
    UNEVENNESS,
    FILL,
    replace(AVAILABLE, required=False, bounds=positive(MAX_PAIRS)),
)
def required(sheet: Sheet) -> None:
    label = "Потребная пропускная способность"
    demand = (sheet["freight_pairs"] + _removed_paths(sheet)) * sheet["unevenness"] / sheet["fill"]
    exact = sheet.result("exact_pairs", label, "N_потр", PAIRS, demand)
    sheet.result("pairs", f"{label} (с округлением вверх)", "N_потр", PAIRS, rounded_up(exact))
    if "available_pairs" in sheet:
        label = "Коэффициент использования пропускной способности"
        sheet.result("utilisation", label, "k_исп", "", exact / sheet["available_pairs"], places=3)


@CAPACITY.calculator(
    "capacity.carrying",
    "Провозная способность",
    "Масса грузов, которую можно перевезти по участку за год в одном направлении.",
    FREIGHT,
    number("gross_t", "Средняя масса поезда брутто", "Q_бр", "т", positive(100_000), 3500),
    number("net_share", "Отношение массы нетто к массе брутто", "φ", "", SHARE, 0.67),
    UNEVENNESS,
    number("other_mt", "Перевозки прочими поездами", "Г_пр", "млн т/год", from_zero(1000), 1.3, default=0),
)
def carrying(sheet: Sheet) -> None:
    yearly_t = 365 * sheet["freight_pairs"] * sheet["gross_t"] * sheet["net_share"]
    formula = yearly_t / (Constant(10) ** 6 * sheet["unevenness"]) + sheet["other_mt"]
    sheet.result("million_t", "Провозная способность", "Г", "млн т/год", formula)
