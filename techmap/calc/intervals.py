"""Station intervals and the headway: operations, perception of the signal, and a running part."""

from __future__ import annotations

from collections.abc import Set
from dataclasses import replace

from .calculator import Group
from .expression import NO_TERM, Expression, Extremum, rounded_up, total
from .inputs import (
    DISTANCE,
    DURATION,
    POSITIVE_DISTANCE,
    SPEED,
    Bounds,
    Problems,
    number,
    numbers,
    one_of,
    positive,
    records,
    whole,
)
from .sheet import Sheet

INTERVALS = Group("Станционные и межпоездные интервалы")

TWO_BLOCK_PERCEPTION_MIN = 0.1

OPERATIONS = numbers(
    "operations_min",
    "Продолжительность операций",
    "t",
    "мин",
    DURATION,
    [0.1, 0.15],
    size=Bounds(0, 100),
    singular="Продолжительность операции",
)
# An interval with no running part would be nothing at all without operations.
SOME_OPERATIONS = replace(OPERATIONS, size=Bounds(1, 100), example=[0.2, 0.1, 0.15, 0.5])
PERCEPTION = number(
    "perception_min", "Время восприятия сигнала машинистом", "t_в", "мин", DURATION, 0.05, default=0
)
TRAIN = number("train_m", "Длина поезда", "l_п", "м", positive(10_000), 800)
APPROACH = number("approach_m", "Тормозной путь или длина участка приближения", "l_пр", "м", DISTANCE, 1200)
ENTRY = number("entry_m", "Расстояние от входного светофора до оси станции", "l_вх", "м", DISTANCE, 750)
EXIT = number("exit_m", "Выходное расстояние от оси станции", "l_вых", "м", DISTANCE, 450)
BLOCKS = numbers(
    "blocks_m",
    "Длина блок-участков",
    "l_бл",
    "м",
    POSITIVE_DISTANCE,
    [1500, 1800],
    size=Bounds(1, 100),
    singular="Длина блок-участка",
)
ARRIVAL_SPEED = number("speed_kmh", "Средняя скорость прибывающего поезда", "v", "км/ч", SPEED, 50)
DEPARTURE_SPEED = number("speed_kmh", "Средняя скорость отправляющегося поезда", "v", "км/ч", SPEED, 40)
ARRIVING_TRAIN = (TRAIN, APPROACH, ENTRY, ARRIVAL_SPEED)
FIRST_TRAIN_SPEED = number("departure_speed_kmh", DEPARTURE_SPEED.label, "v_от", "км/ч", SPEED, 25)
THROAT = number("throat_m", "Расстояние от оси станции до конца горловины", "l_горл", "м", DISTANCE, 750)


def _run(
    sheet: Sheet, label: str, symbol: str, distance: Expression, speed: Expression, key: str = "running_min"
) -> Expression:
    return sheet.result(key, label, symbol, "мин", 0.06 * distance / speed)


def _run_in(sheet: Sheet) -> Expression:
    distance = 0.5 * sheet["train_m"] + sheet["approach_m"] + sheet["entry_m"]
    return _run(sheet, "Время проследования входного расстояния", "t_вх", distance, sheet["speed_kmh"])


def _interval(sheet: Sheet, symbol: str, duration: Expression) -> None:
    exact = sheet.result("exact_min", "Расчетное значение интервала", symbol, "мин", duration)
    label = "Норма интервала (с округлением вверх до целой минуты)"
    sheet.result("norm_min", label, symbol, "мин", rounded_up(exact))


def _station_interval(sheet: Sheet, symbol: str, running: Expression = NO_TERM) -> None:
    _interval(sheet, symbol, total(sheet.each("operations_min")) + sheet["perception_min"] + running)


@INTERVALS.calculator(
    "interval.arrival",
    "Интервал неодновременного прибытия",
    "Наименьшее время от прибытия поезда на станцию до прибытия или проследования встречного поезда.",
    OPERATIONS,
    PERCEPTION,
    *ARRIVING_TRAIN,
)
def arrival(sheet: Sheet) -> None:
    _station_interval(sheet, "τ_нп", _run_in(sheet))


@INTERVALS.calculator(
    "interval.crossing",
    "Интервал скрещения",
    "Наименьшее время от прибытия или проследования поезда до отправления встречного поезда "
    "на тот же однопутный перегон.",
    SOME_OPERATIONS,
    PERCEPTION,
)
def crossing(sheet: Sheet) -> None:
    _station_interval(sheet, "τ_ск")


def _whole_train_or_none(supplied: Set[str]) -> Problems:
    missing = [item.key for item in ARRIVING_TRAIN if item.key not in supplied]
    if len(missing) == len(ARRIVING_TRAIN):
        return {}
    message = "Для поезда, идущего без остановки, нужны его длина, скорость и оба расстояния."
    return dict.fromkeys(missing, f"Значение не задано. {message}")


@INTERVALS.calculator(
    "interval.following",
    "Интервал попутного следования",
    "Наименьшее время от прибытия поезда на соседнюю станцию до отправления или проследования попутного "
    "поезда на освободившийся перегон. Длину, расстояния и скорость задают, только если второй поезд "
    "идет без остановки.",
    SOME_OPERATIONS,
    PERCEPTION,
    *(replace(item, required=False) for item in ARRIVING_TRAIN),
    combination=_whole_train_or_none,
)
def following(sheet: Sheet) -> None:
    _station_interval(sheet, "τ_пс", _run_in(sheet) if "train_m" in sheet else NO_TERM)


@INTERVALS.calculator(
    "interval.following_arrival",
    "Интервал попутного прибытия",
    "Наименьшее время от прибытия поезда на станцию до прибытия или проследования попутного поезда.",
    OPERATIONS,
    PERCEPTION,
    *ARRIVING_TRAIN,
)
def following_arrival(sheet: Sheet) -> None:
    _station_interval(sheet, "I_пр", _run_in(sheet))


@INTERVALS.calculator(
    "interval.following_departure",
    "Интервал попутного отправления",
    "Наименьшее время от отправления или проследования поезда до отправления попутного поезда: "
    "первый должен освободить блок-участки удаления.",
    OPERATIONS,
    PERCEPTION,
    TRAIN,
    EXIT,
    BLOCKS,
    DEPARTURE_SPEED,
)
def following_departure(sheet: Sheet) -> None:
    distance = 0.5 * sheet["train_m"] + sheet["exit_m"] + total(sheet.each("blocks_m"))
    running = _run(sheet, "Время освобождения участков удаления", "t_уд", distance, sheet["speed_kmh"])
    _station_interval(sheet, "I_от", running)


@INTERVALS.calculator(
    "interval.departure_then_arrival",
    "Интервал неодновременного отправления и попутного прибытия",
    "Наименьшее время от отправления поезда до прибытия попутного поезда на станцию, "
    "где одновременные прием и отправление запрещены.",
    OPERATIONS,
    PERCEPTION,
    *ARRIVING_TRAIN,
    EXIT,
    FIRST_TRAIN_SPEED,
)
def departure_then_arrival(sheet: Sheet) -> None:
    leaving = _run(
        sheet,
        "Время проследования выходного расстояния",
        "t_вых",
        0.5 * sheet["train_m"] + sheet["exit_m"],
        sheet["departure_speed_kmh"],
        key="departure_running_min",
    )
    _station_interval(sheet, "τ_оп", leaving + _run_in(sheet))


@INTERVALS.calculator(
    "interval.arrival_then_departure",
    "Интервал неодновременного прибытия и попутного отправления",
    "Наименьшее время от прибытия поезда до отправления попутного поезда со станции, "
    "где одновременные прием и отправление запрещены.",
    SOME_OPERATIONS,
    PERCEPTION,
)
def arrival_then_departure(sheet: Sheet) -> None:
    _station_interval(sheet, "τ_по")


def _clear_throat(sheet: Sheet) -> Expression:
    distance, speed = 0.5 * sheet["train_m"] + sheet["throat_m"], sheet["departure_speed_kmh"]
    return _run(sheet, "Время освобождения горловины", "t_горл", distance, speed, "departure_running_min")


@INTERVALS.calculator(
    "interval.conflicting_arrival",
    "Интервал отправления и встречного прибытия по враждебным маршрутам",
    "Наименьшее время от отправления поезда до прибытия поезда с другого подхода через ту же горловину.",
    OPERATIONS,
    PERCEPTION,
    *ARRIVING_TRAIN,
    THROAT,
    FIRST_TRAIN_SPEED,
)
def conflicting_arrival(sheet: Sheet) -> None:
    _station_interval(sheet, "τ_вп", _clear_throat(sheet) + _run_in(sheet))


@INTERVALS.calculator(
    "interval.conflicting_departure",
    "Интервал прибытия и встречного отправления по враждебным маршрутам",
    "Наименьшее время от прибытия поезда до отправления поезда на другой перегон через ту же горловину.",
    SOME_OPERATIONS,
    PERCEPTION,
)
def conflicting_departure(sheet: Sheet) -> None:
    _station_interval(sheet, "τ_во")


@INTERVALS.calculator(
    "interval.opposite_departure",
    "Интервал неодновременного отправления в противоположных направлениях",
    "Наименьшее время между отправлением двух поездов в противоположные стороны, если их маршруты "
    "враждебны: первый должен освободить горловину.",
    OPERATIONS,
    PERCEPTION,
    TRAIN,
    THROAT,
    FIRST_TRAIN_SPEED,
)
def opposite_departure(sheet: Sheet) -> None:
    _station_interval(sheet, "τ_но", _clear_throat(sheet))


@INTERVALS.calculator(
    "interval.nonstop_crossing",
    "Интервал безостановочного скрещения",
    "Наименьшее время от проследования расчетной оси прибывающим поездом до ее проследования встречным "
    "поездом, который уходит на однопутный перегон.",
    OPERATIONS,
    PERCEPTION,
    BLOCKS,
    DEPARTURE_SPEED,
)
def nonstop_crossing(sheet: Sheet) -> None:
    distance = total(sheet.each("blocks_m"))
    running = _run(sheet, "Время проследования блок-участков", "t_бл", distance, sheet["speed_kmh"])
    _station_interval(sheet, "τ_бс", running)


@INTERVALS.calculator(
    "interval.headway",
    "Межпоездной интервал",
    "Наименьшее время между попутными поездами, разграниченными двумя или тремя блок-участками. "
    "При двух блок-участках время восприятия сигнала, если оно не задано, принимается равным 0,1 мин.",
    replace(BLOCKS, size=one_of(2, 3)),
    TRAIN,
    replace(ARRIVAL_SPEED, label="Средняя скорость поезда"),
    replace(PERCEPTION, default=None, example=None),
)
def headway(sheet: Sheet) -> None:
    blocks = sheet.each("blocks_m")
    perception = sheet.number("perception_min", TWO_BLOCK_PERCEPTION_MIN if len(blocks) == 2 else 0)
    distance = total(blocks) + sheet["train_m"]
    running = _run(sheet, "Время проследования расчетного расстояния", "t_бл", distance, sheet["speed_kmh"])
    _interval(sheet, "I", perception + running)


@INTERVALS.calculator(
    "interval.hand_route",
    "Приготовление маршрута с ручными стрелками",
    "Работник проходит до самых дальних стрелок, переводит и запирает каждую стрелку маршрута "
    "и возвращается. Если часть маршрута централизована, прибавляется время и на нее.",
    records(
        "groups",
        "Группы стрелок",
        number("walk_m", "Путь до стрелок", "l", "м", DISTANCE),
        number("count", "Число стрелок", "n", "", whole(1, 1000)),
        size=Bounds(1, 1000),
        example=[{"walk_m": 330, "count": 2}],
    ),
    number("speed_kmh", "Скорость прохода", "v", "км/ч", positive(20), 5),
    number("switch_min", "Перевод и запирание одной стрелки", "t_стр", "мин", DURATION, 0.5),
    number("central_min", "Приготовление централизованной части", "t_ц", "мин", DURATION, default=0),
)
def hand_route(sheet: Sheet) -> None:
    walks = sheet.each("groups", "walk_m")
    farthest = Extremum(max, tuple(walks)) if walks[1:] else walks[0]
    label = "Время прохода к стрелкам и обратно"
    walking = _run(sheet, label, "t_прох", 2 * farthest, sheet["speed_kmh"], "walking_min")
    throwing = total(sheet.each("groups", "count")) * sheet["switch_min"]
    duration = walking + throwing + sheet["central_min"]
    sheet.result("exact_min", "Время приготовления маршрута", "t_м", "мин", duration)
