"""Shunting, technological charts, wagon dwell, loading fronts and snow clearing."""

from __future__ import annotations

from collections.abc import Set

from .calculator import Group
from .expression import greatest, rounded_up, total
from .inputs import (
    DAY_MIN,
    DURATION,
    POSITIVE_DISTANCE,
    SHARE,
    SPEED,
    Bounds,
    Input,
    Problems,
    from_zero,
    number,
    numbers,
    positive,
    records,
)
from .notation import Symbol
from .scheduling import Operation, schedule
from .sheet import Sheet

STATION_WORK = Group("Работа станции")

MAX_OPERATIONS = 1000
# Wagons handled may be counted for a day or for a year, and averaged.
MAX_WAGONS = 100_000_000
# A count of wagons or cuts may be a daily mean, so it need not be whole.
COUNT = from_zero(1000)
OPERATION_TIME = from_zero(7 * DAY_MIN)


def _length_with_speed(supplied: Set[str]) -> Problems:
    missing = {"length_m", "speed_kmh"} - supplied
    message = "Длину полурейса и допускаемую скорость задают вместе."
    return dict.fromkeys(missing, message) if len(missing) == 1 else {}


@STATION_WORK.calculator(
    "shunting.half_trip",
    "Продолжительность маневрового полурейса",
    "Время передвижения маневрового состава без перемены направления. "
    "Коэффициенты зависят от длины полурейса. Если заданы длина и допускаемая скорость, "
    "время не может быть меньше времени хода с этой скоростью.",
    number("wagons", "Число вагонов в маневровом составе", "m", "ваг.", COUNT, 25),
    number("a_min", "Норматив времени на полурейс локомотива", "a", "мин", DURATION, 2.56),
    number("b_min", "Норматив времени на один вагон", "b", "мин", DURATION, 0.044),
    number("length_m", "Длина полурейса", "l", "м", POSITIVE_DISTANCE, optional=True),
    number("speed_kmh", "Допускаемая скорость", "v", "км/ч", SPEED, optional=True),
    combination=_length_with_speed,
)
def half_trip(sheet: Sheet) -> None:
    formula = sheet["a_min"] + sheet["b_min"] * sheet["wagons"]
    if "length_m" in sheet:
        run = 0.06 * sheet["length_m"] / sheet["speed_kmh"]
        formula = greatest(
            sheet.result("by_norms_min", "Время по нормативам", "t_н", "мин", formula),
            sheet.result("by_speed_min", "Время хода с допускаемой скоростью", "t_ск", "мин", run),
        )
    sheet.result("exact_min", "Продолжительность полурейса", "t_пр", "мин", formula)


@STATION_WORK.calculator(
    "shunting.sorting",
    "Продолжительность сортировки вагонов",
    "Время сортировки состава на вытяжном пути по числу отцепов и вагонов.",
    number("cuts", "Число отцепов", "g", "", COUNT, 3),
    number("wagons", "Число вагонов в составе", "m", "ваг.", COUNT, 20),
    number("a_min", "Норматив времени на один отцеп", "А", "мин", DURATION, 0.71),
    number("b_min", "Норматив времени на один вагон", "Б", "мин", DURATION, 0.34),
)
def sorting(sheet: Sheet) -> None:
    formula = sheet["a_min"] * sheet["cuts"] + sheet["b_min"] * sheet["wagons"]
    sheet.result("exact_min", "Продолжительность сортировки", "T_с", "мин", formula)


@STATION_WORK.calculator(
    "chart.duration",
    "Продолжительность технологического графика",
    "Время от прибытия поезда до конца последней операции по критическому пути. "
    "Операции, выполняемые до прибытия, в него не входят.",
    records(
        "operations",
        "Операции",
        Input("id", "Обозначение", "text"),
        number("minutes", "Продолжительность", "t", "мин", OPERATION_TIME),
        Input("after", "После операций", "texts", size=Bounds(0, MAX_OPERATIONS), required=False, default=()),
        Input("before_arrival", "До прибытия поезда", "flag", required=False, default=False),
        size=Bounds(1, MAX_OPERATIONS),
        example=[
            {"id": "план", "minutes": 5, "before_arrival": True},
            {"id": "закрепление", "minutes": 4, "after": ["план"]},
            {"id": "отцепка", "minutes": 10, "after": ["закрепление"]},
            {"id": "документы", "minutes": 5, "after": ["закрепление"]},
            {"id": "отправление", "minutes": 2, "after": ["отцепка", "документы"]},
        ],
    ),
)
def chart_duration(sheet: Sheet) -> None:
    operations = [Operation(**record) for record in sheet.values["operations"]]
    path = schedule(operations).critical_path
    minutes = dict(zip((each.id for each in operations), sheet.each("operations", "minutes"), strict=True))
    label = "Продолжительность по критическому пути" + (f" ({' → '.join(path)})" if path else "")
    sheet.result("total_min", label, "T", "мин", total(minutes[name] for name in path))


@STATION_WORK.calculator(
    "chart.sequence",
    "Норма времени на последовательные операции",
    "Сумма операций или полурейсов, которые выполняются один за другим, и норма в целых минутах.",
    numbers(
        "operations_min",
        "Продолжительность операций",
        "t",
        "мин",
        OPERATION_TIME,
        [1.48, 1.23],
        size=Bounds(1, MAX_OPERATIONS),
        singular="Операция",
    ),
)
def chart_sequence(sheet: Sheet) -> None:
    operations = total(sheet.each("operations_min"), Symbol("Σt", "i"))
    exact = sheet.result("exact_min", "Общая продолжительность", "T", "мин", operations)
    sheet.result("norm_min", "Норма (с округлением вверх)", "T", "мин", rounded_up(exact))


@STATION_WORK.calculator(
    "wagons.dwell",
    "Простой местного вагона",
    "Средний простой местного вагона, коэффициент сдвоенных операций и простой под одной грузовой "
    "операцией. Все величины берут за один и тот же период.",
    number("wagon_hours", "Вагоно-часы простоя", "B", "ваг.-ч", from_zero(100 * MAX_WAGONS), 600),
    number("wagons", "Число местных вагонов", "n_м", "ваг.", positive(MAX_WAGONS), 40),
    number("loaded", "Погружено вагонов", "U_п", "ваг.", from_zero(MAX_WAGONS), 20),
    number("unloaded", "Выгружено вагонов", "U_в", "ваг.", from_zero(MAX_WAGONS), 30),
)
def dwell(sheet: Sheet) -> None:
    hours, wagons, operations = sheet["wagon_hours"], sheet["wagons"], sheet["loaded"] + sheet["unloaded"]
    sheet.result("dwell_h", "Средний простой местного вагона", "t_м", "ч", hours / wagons)
    sheet.result("double_operations", "Коэффициент сдвоенных операций", "k_сд", "", operations / wagons)
    sheet.result("per_operation_h", "Простой под одной грузовой операцией", "t_гр", "ч", hours / operations)


@STATION_WORK.calculator(
    "front.throughput",
    "Перерабатывающая способность грузового фронта",
    "Число вагонов, которое грузовой фронт может переработать за сутки.",
    number("front_wagons", "Вместимость фронта", "m_фр", "ваг.", positive(1000), 5),
    number("working_h", "Время работы фронта в сутки", "T_р", "ч", positive(24), 12),
    number("handling_h", "Время грузовых операций с одной подачей", "t_гр", "ч", from_zero(1000), 2.5),
    number("placing_h", "Время на подачу и уборку вагонов", "t_пу", "ч", from_zero(1000), 0.5),
)
def front_throughput(sheet: Sheet) -> None:
    formula = sheet["front_wagons"] * sheet["working_h"] / (sheet["handling_h"] + sheet["placing_h"])
    sheet.result("wagons_per_day", "Перерабатывающая способность фронта", "n_фр", "ваг./сут", formula)


@STATION_WORK.calculator(
    "snow.clearing",
    "Уборка снега",
    "Объем снега на путях. Если задана вместимость снегоуборочной машины, рассчитывается число рейсов, "
    "а если и продолжительность рейса – время уборки.",
    number("length_m", "Длина очищаемых путей", "l", "м", positive(1_000_000), 3400),
    number("width_m", "Ширина очищаемой полосы", "b", "м", positive(1000), 5.1),
    number("depth_m", "Толщина слоя снега", "h", "м", from_zero(10), 0.3),
    number("compaction", "Коэффициент уплотнения снега", "γ", "", SHARE, 0.45, default=0.45),
    number("fill", "Коэффициент заполнения машины", "k_з", "", SHARE, 0.85, default=0.85),
    number(
        "machine_m3", "Вместимость снегоуборочной машины", "q", "м³", positive(10_000), 340, optional=True
    ),
    number("cycle_min", "Продолжительность одного рейса", "t_ц", "мин", positive(DAY_MIN), 55, optional=True),
)
def snow_clearing(sheet: Sheet) -> None:
    layer = sheet["length_m"] * sheet["width_m"] * sheet["depth_m"]
    volume = sheet.result("volume_m3", "Объем снега", "V", "м³", layer)
    if "machine_m3" not in sheet:
        return
    loads = volume * sheet["compaction"] / (sheet["machine_m3"] * sheet["fill"])
    exact = sheet.step("exact_trips", "Расчетное число рейсов", "n", "", loads)
    trips = sheet.result("trips", "Число рейсов (с округлением вверх)", "n", "", rounded_up(exact))
    if "cycle_min" in sheet:
        sheet.result("time_min", "Время уборки снега", "T", "мин", trips * sheet["cycle_min"])
