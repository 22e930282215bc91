"""The trains that a station passes and works with."""

from collections.abc import Iterator

from stations.errors import CellError
from stations.schema import choices
from stations.schema.columns import (
    PLATFORM_LIST,
    POSTS,
    TRACK_LIST,
    Column,
    choice,
    decimal,
    supplementary,
    text,
    title,
    whole,
)
from stations.schema.table import Row, TableSchema


def _stopping_within_total(rows: list[Row]) -> Iterator[CellError]:
    for index, row in enumerate(rows):
        odd, even, stopping = row["odd"], row["even"], row["stopping"]
        if None not in (odd, even, stopping) and stopping > odd + even:
            yield CellError(index, "stopping", "Поездов с остановкой больше, чем четных и нечетных вместе.")


TRAFFIC = TableSchema(
    "traffic",
    "Размеры движения",
    (
        choice("category", "Категория поездов", choices.TRAIN_CATEGORIES, required=True),
        whole("odd", "Нечетные", "поездов/сут", 0, 500),
        whole("even", "Четные", "поездов/сут", 0, 500),
        whole("stopping", "Из них с остановкой", "поездов/сут", 0, 1000),
        *supplementary(
            Column("neighbour", "Перегон к станции", "station", hint="Пусто – для перегонов без своих строк")
        ),
    ),
    hint="Категории, которых нет на участке, указывать не нужно.",
    unique=True,
    checks=(_stopping_within_total,),
    unique_with=("neighbour",),
)

ROUTES = TableSchema(
    "routes",
    "Пути приема и пропуска поездов",
    (
        choice("category", "Категория поездов", choices.TRAIN_CATEGORIES, required=True),
        choice("direction", "Направление", choices.DIRECTIONS),
        text("tracks", "Пути", hint="Номера через запятую", refers=TRACK_LIST),
        text("met_by", "Кто и где встречает", refers=POSTS),
    ),
)

_TRAIN = (
    whole("wagons", "Длина состава", "усл. ваг.", 1, 200, hint="Условный вагон равен 14 м"),
    whole("gross_t", "Средняя масса состава брутто", "т", 50, 20000),
    decimal("net_share", "Доля массы нетто", "", "0.05", "1"),
    decimal("axle_load_t", "Осевая нагрузка вагона", "т", "4", "30"),
    text("series", "Серия локомотива", 100),
    decimal("locomotive_m", "Длина локомотива", "м", "5", "120"),
    whole("locomotive_t", "Масса локомотива", "т", 20, 800),
    whole("force_kgf", "Расчетная сила тяги", "кгс", 1000, 200000),
    decimal("speed_kmh", "Расчетная скорость", "км/ч", "5", "120"),
    whole("starting_force_kgf", "Сила тяги при трогании", "кгс", 1000, 250000),
    decimal("station_grade_permille", "Уклон станционных путей", "‰", "0", "20"),
)
_TRACTION = choice("traction", "Тяга", choices.TRACTIONS)

DESIGN_TRAIN = TableSchema(
    "design-train",
    "Расчетный грузовой поезд",
    (*_TRAIN, *supplementary(_TRACTION)),
    hint="По нему рассчитываются интервалы, пропускная способность, нормы массы и длины.",
    of_row="расчетного поезда",
    single=True,
)

SECTION_TRAINS = TableSchema(
    "section-trains",
    "Расчетные поезда отдельных перегонов",
    (
        Column("neighbour", "Перегон к станции", "station", required=True),
        *supplementary(*(column for column in _TRAIN if column.name != "station_grade_permille"), _TRACTION),
    ),
    hint="Только для перегона, на котором другой поезд. Пустые значения берутся у общего расчетного поезда, "
    "а данные локомотива – только если серия та же.",
    of_row="расчетного поезда на перегоне к станции {}",
    may_be_absent=True,
    may_be_empty=True,
    unique=True,
)

PICKUP_TRAINS = TableSchema(
    "pickup-trains",
    "Сборные и вывозные поезда",
    (
        title("number", "Номер поезда", 20),
        text("route", "Маршрут"),
        Column("arrival", "Прибытие", "time"),
        Column("departure", "Отправление", "time"),
        choice("work", "Работа", choices.PICKUP_WORK),
    ),
    of_row="поезда № {}",
    may_be_absent=True,
)

SERVICED_TRAINS = TableSchema(
    "serviced-trains",
    "Грузовые поезда с обработкой",
    (
        title("trains", "Поезда"),
        choice("work", "Работа", choices.FREIGHT_WORK),
        decimal("per_day", "Число", "поездов/сут", "0.01", "500"),
        text("tracks", "Пути", refers=TRACK_LIST),
        whole("stop_min", "Стоянка", "мин", 1, 1440),
    ),
    hint="Поезда, которые здесь формируются, расформировываются или меняют локомотив, кроме сборных.",
    may_be_absent=True,
    may_be_empty=True,
    optional=("per_day", "stop_min"),
)

FIXED_TRAINS = TableSchema(
    "fixed-trains",
    "Поезда постоянного расписания",
    (
        title("number", "Номер поезда", 20),
        text("route", "Маршрут"),
        whole("delay_min", "Расчетное опоздание", "мин", 0, 1440),
        whole("running_reserve_min", "Резерв времени хода", "мин", 0, 1440),
        whole("stops_reserve_min", "Резерв стоянок", "мин", 0, 1440),
        whole("service_reserve_min", "Резерв обработки", "мин", 0, 1440),
        whole("waiting_reserve_min", "Резерв ожидания", "мин", 0, 1440),
    ),
    of_row="поезда № {}",
    may_be_absent=True,
    optional=("running_reserve_min", "stops_reserve_min", "service_reserve_min", "waiting_reserve_min"),
)

PASSENGER_TRAINS = TableSchema(
    "passenger-trains",
    "Поезда для перевозки пассажиров",
    (
        choice("lines", "Вид линий", choices.PASSENGER_LINES, required=True),
        text("numbers", "Номера поездов"),
        whole("stop_min", "Стоянка", "мин", 0, 600, hint="0 – без остановки"),
        text("track", "Путь", 20, refers=TRACK_LIST),
        text("platform", "Платформа", 20, refers=PLATFORM_LIST),
        whole("length_m", "Длина состава", "м", 10, 1000),
        *supplementary(choice("work", "Работа с составом", choices.PASSENGER_WORK, hint="Если она есть")),
    ),
    may_be_absent=True,
)
