"""Speeds over a line, and the timetable's reserves of time."""

from __future__ import annotations

from fractions import Fraction

from .calculator import Group
from .errors import CalculationError
from .expression import Expression, least, not_negative, total
from .inputs import (
    DAY_MIN,
    Bounds,
    Input,
    Problems,
    Values,
    from_zero,
    number,
    positive,
    records,
    time_of_day,
)
from .notation import Symbol
from .numerals import format_number
from .sheet import Sheet

SPEEDS = Group("Скорости и резервы времени")

DELAY = from_zero(7 * DAY_MIN)


def _takes_time(train: Values) -> Problems:
    if train["arrival"] - train["departure"] in (0, -DAY_MIN):
        return {"arrival": "Время прибытия совпадает со временем отправления."}
    return {}


def _clock(minutes: Fraction) -> str:
    hour, minute = divmod(int(minutes), 60)
    return f"{hour:02}:{minute:02}"


def _journey(sheet: Sheet, index: int, departure: Expression, arrival: Expression) -> Expression:
    label = f"Время в пути поезда № {index + 1} ({_clock(departure.value)}–{_clock(arrival.value)})"
    if arrival.value < departure.value:
        arrival += DAY_MIN
    return sheet.step(f"trains[{index}].journey_min", label, f"t_{index + 1}", "мин", arrival - departure)


@SPEEDS.calculator(
    "speed.section",
    "Участковая и техническая скорости",
    "Средние скорости поездов на участке с учетом стоянок и без них. Если время прибытия меньше времени "
    "отправления, поезд прибывает в следующие сутки.",
    number("length_km", "Длина участка", "L", "км", positive(10_000), 140),
    records(
        "trains",
        "Поезда",
        time_of_day("departure", "Время отправления", "T_от"),
        time_of_day("arrival", "Время прибытия", "T_пр"),
        size=Bounds(1, 1000),
        check=_takes_time,
        example=[{"departure": "06:05", "arrival": "10:42"}, {"departure": "23:00", "arrival": "03:20"}],
    ),
    number("dwell_h", "Стоянки всех поездов на промежуточных станциях", "T_ст", "ч", from_zero(24_000), 2),
)
def section(sheet: Sheet) -> None:
    trains = zip(sheet.each("trains", "departure"), sheet.each("trains", "arrival"), strict=True)
    journeys = [_journey(sheet, index, *train) for index, train in enumerate(trains)]
    minutes = total(journeys, abbreviation=Symbol("Σt", "i"))
    hours = sheet.result("train_hours", "Поездо-часы в пути", "T_п", "ч", minutes / 60)
    dwell = sheet["dwell_h"]
    if dwell.value >= hours.value:
        message = f"Стоянки должны быть меньше общего времени в пути ({format_number(hours.value)} ч)."
        raise CalculationError({"dwell_h": message})
    distance = sheet.result("train_km", "Поездо-километры", "L_п", "км", len(journeys) * sheet["length_km"])
    overall = sheet.result("section_kmh", "Участковая скорость", "v_уч", "км/ч", distance / hours)
    moving = sheet.result("technical_kmh", "Техническая скорость", "v_т", "км/ч", distance / (hours - dwell))
    sheet.result("coefficient", "Коэффициент участковой скорости", "β", "", overall / moving, places=3)


def _reserve(key: str, label: str, symbol: str, example: float) -> Input:
    return number(key, label, symbol, "мин", DELAY, example, default=0)


@SPEEDS.calculator(
    "reserve.delay",
    "Резервы времени и остаточное опоздание",
    "Какую часть опоздания поезда погашают резервы времени на участке и на станции и какая остается. "
    "Если задана стоянка поезда на станции, резерв на станции не может быть больше нее.",
    number("delay_min", "Опоздание поезда", "t_оп", "мин", DELAY, 25),
    _reserve("running_reserve_min", "Резерв во времени хода", "r_х", 6),
    _reserve("stops_reserve_min", "Резерв в стоянках на участке", "r_ст", 9),
    _reserve("service_reserve_min", "Резерв во времени обработки на станции", "r_обр", 3),
    _reserve("waiting_reserve_min", "Резерв во времени ожидания на станции", "r_ож", 2),
    number("stop_min", "Стоянка на станции по графику", "t_ст", "мин", DELAY, optional=True),
)
def delay(sheet: Sheet) -> None:
    on_line = sheet["running_reserve_min"] + sheet["stops_reserve_min"]
    at_station = sheet["service_reserve_min"] + sheet["waiting_reserve_min"]
    line = sheet.result("line_reserve_min", "Резерв времени на участке", "R_уч", "мин", on_line)
    label = "Резерв времени на станции"
    if "stop_min" in sheet:
        label += " (не больше стоянки)" if sheet["stop_min"].value else " (поезд следует без остановки)"
        at_station = least(at_station, sheet["stop_min"])
    station = sheet.result("station_reserve_min", label, "R_ст", "мин", at_station)
    residual = not_negative(sheet["delay_min"] - line - station)
    sheet.result("residual_min", "Остаточное опоздание", "t_ост", "мин", residual)
