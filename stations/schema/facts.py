"""Every fact table of a station, in the order of the map's parts."""

from collections.abc import Iterator

from stations.errors import CellError
from stations.schema import choices
from stations.schema.columns import Column, choice, decimal, text, title, whole
from stations.schema.network import APPROACHES, BLOCK_SECTIONS, GENERAL
from stations.schema.table import Row, TableSchema

_POSTS = ("staff.name",)
_TRACKS = ("tracks.number",)
_FRONTS = ("freight-points.name", "sidings.owner")


def _stopping_within_total(rows: list[Row]) -> Iterator[CellError]:
    for index, row in enumerate(rows):
        odd, even, stopping = row["odd"], row["even"], row["stopping"]
        if None not in (odd, even, stopping) and stopping > odd + even:
            yield CellError(index, "stopping", "Поездов с остановкой больше, чем четных и нечетных вместе.")


TRACKS = TableSchema(
    "tracks",
    "Пути",
    (
        title("number", "Номер пути", 20),
        choice("purpose", "Назначение", choices.TRACK_PURPOSES),
        text("from_switch", "От стрелки", 40),
        text("to_switch", "До стрелки", 40, hint="Номер стрелки или «упор»"),
        whole("useful_length_m", "Полезная длина", "м", 1, 10000),
        Column("catenary", "Контактная сеть", "flag"),
    ),
    hint="Вместимость в условных вагонах рассчитывается по полезной длине.",
    of_row="пути {}",
    unique=True,
)
DEVICES = TableSchema(
    "devices",
    "Устройства СЦБ и связи",
    (
        title("name", "Устройство"),
        text("type", "Тип"),
        whole("count", "Количество", "", 1, 10000),
        text("place", "Место установки"),
    ),
)
PLATFORMS = TableSchema(
    "platforms",
    "Пассажирские платформы",
    (
        title("number", "Номер платформы", 20),
        text("tracks", "У каких путей", hint="Номера через запятую"),
        choice("kind", "Тип", choices.PLATFORM_KINDS),
        whole("length_m", "Длина", "м", 1, 2000),
        decimal("width_m", "Ширина", "м", "0.5", "50"),
        text("crossing", "Переход через пути"),
    ),
    of_row="платформы {}",
    may_be_absent=True,
    unique=True,
)
FREIGHT_POINTS = TableSchema(
    "freight-points",
    "Места общего пользования",
    (
        title("name", "Грузовой пункт"),
        text("track", "Путь", 20),
        text("cargo", "Род груза"),
        whole("front_wagons", "Фронт", "ваг.", 1, 200),
        whole("area_m2", "Площадь", "м²", 1, 1000000),
        text("machines", "Механизмы"),
    ),
    may_be_absent=True,
    unique=True,
    optional=("area_m2",),
    suggestions={"track": _TRACKS},
)
SIDINGS = TableSchema(
    "sidings",
    "Пути необщего пользования",
    (
        title("owner", "Владелец"),
        text("junction", "Место примыкания", hint="Например: стрелкой № 9 к пути 3"),
        whole("length_m", "Длина", "м", 1, 100000),
        text("cargo", "Род груза"),
        whole("front_wagons", "Фронт", "ваг.", 1, 200),
        choice("locomotive", "Локомотив", choices.LOCOMOTIVE_OWNERS),
        text("contract", "Договор", 100),
        Column("contract_until", "Срок действия договора", "date"),
    ),
    may_be_absent=True,
)
SHUNTERS = TableSchema(
    "shunters",
    "Маневровые средства",
    (
        title("series", "Серия локомотива", 100),
        whole("count", "Количество", "", 1, 100),
        text("owner", "Принадлежность"),
        text("area", "Район работы"),
        text("hours", "Время работы"),
    ),
    may_be_absent=True,
)
TRAFFIC = TableSchema(
    "traffic",
    "Размеры движения",
    (
        choice("category", "Категория поездов", choices.TRAIN_CATEGORIES, required=True),
        whole("odd", "Нечетные", "поездов/сут", 0, 500),
        whole("even", "Четные", "поездов/сут", 0, 500),
        whole("stopping", "Из них с остановкой", "поездов/сут", 0, 1000),
    ),
    hint="Категории, которых нет на участке, указывать не нужно.",
    unique=True,
    checks=(_stopping_within_total,),
)
STAFF = TableSchema(
    "staff",
    "Штат станции",
    (
        title("name", "Должность"),
        whole("count", "По штату", "чел.", 1, 500),
        whole("per_shift", "В смену", "чел.", 1, 100),
        text("hours", "Режим работы"),
        text("reports_to", "Кому подчиняется"),
        text("duties", "Особые обязанности", 2000, hint="Сверх типовых, через точку с запятой"),
    ),
    unique=True,
    optional=("per_shift",),
    suggestions={"reports_to": _POSTS},
)
INFORMATION = TableSchema(
    "information",
    "Информация о подходе поездов и грузов",
    (
        title("what", "Сведения", 400),
        text("source", "Кто передает"),
        text("recipient", "Кому"),
        text("when", "Когда"),
        text("how", "Каким способом"),
    ),
    suggestions={"recipient": _POSTS},
)
SYSTEMS = TableSchema(
    "systems",
    "Автоматизированные системы",
    (
        title("name", "Система"),
        text("workplace", "Рабочее место"),
        text("user", "Пользователь"),
        text("tasks", "Решаемые задачи", 600),
    ),
    may_be_absent=True,
    suggestions={"user": _POSTS},
)
ROUTES = TableSchema(
    "routes",
    "Пути приема и пропуска поездов",
    (
        choice("category", "Категория поездов", choices.TRAIN_CATEGORIES, required=True),
        choice("direction", "Направление", choices.DIRECTIONS),
        text("tracks", "Пути", hint="Номера через запятую"),
        text("met_by", "Кто и где встречает"),
    ),
)
DESIGN_TRAIN = TableSchema(
    "design-train",
    "Расчетный грузовой поезд",
    (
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
    ),
    hint="По нему рассчитываются интервалы, пропускная способность, нормы массы и длины.",
    of_row="расчетного поезда",
    single=True,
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
        text("track", "Путь", 20),
        text("platform", "Платформа", 20),
        whole("length_m", "Длина состава", "м", 10, 1000),
    ),
    may_be_absent=True,
    suggestions={"track": _TRACKS, "platform": ("platforms.number",)},
)
CLIENTS = TableSchema(
    "clients",
    "Клиенты",
    (
        title("name", "Клиент"),
        text("cargo", "Род груза"),
        text("place", "Место работы"),
        decimal("loaded", "Погрузка", "ваг./сут", "0", "1000"),
        decimal("unloaded", "Выгрузка", "ваг./сут", "0", "1000"),
    ),
    hint="Погрузка и выгрузка станции складываются из этих строк.",
    may_be_absent=True,
    suggestions={"place": _FRONTS},
)
PLACEMENTS = TableSchema(
    "placements",
    "Подача и уборка вагонов",
    (
        title("point", "Грузовой пункт или владелец пути"),
        text("locomotive", "Локомотив"),
        whole("wagons", "В одной подаче", "ваг.", 1, 200),
        whole("minutes", "Подача и уборка", "мин", 1, 1440),
        text("handover", "Место передачи вагонов"),
    ),
    may_be_absent=True,
    unique=True,
    suggestions={"point": _FRONTS},
)
HALF_TRIPS = TableSchema(
    "half-trips",
    "Маневровые полурейсы",
    (
        title("name", "Полурейс"),
        whole("length_m", "Длина", "м", 1, 20000),
        whole("wagons", "Состав", "ваг.", 0, 200),
    ),
    may_be_absent=True,
)
DWELL = TableSchema(
    "dwell",
    "Элементы простоя местного вагона",
    (
        title("name", "Элемент простоя"),
        decimal("wagon_hours", "Затраты за сутки", "ваг.-ч", "0", "100000"),
    ),
    may_be_absent=True,
)
HANDLING = TableSchema(
    "handling",
    "Нормы на грузовые операции",
    (
        title("point", "Грузовой пункт или владелец пути"),
        text("cargo", "Род груза"),
        text("wagon", "Род вагона"),
        text("method", "Способ работы"),
        decimal("handling_h", "Норма на подачу", "ч", "0.05", "72"),
        decimal("working_h", "Работа фронта в сутки", "ч", "0.5", "24"),
    ),
    hint="Длина фронта и время подачи берутся из других таблиц по названию пункта.",
    may_be_absent=True,
    suggestions={"point": _FRONTS},
)
WINTER_MEASURES = TableSchema(
    "winter-measures",
    "Подготовка к зиме",
    (
        title("measure", "Мероприятие", 600),
        text("due", "Срок", hint="Например: до 15 октября"),
        text("responsible", "Ответственный"),
    ),
    suggestions={"responsible": _POSTS},
)
CLEARING = TableSchema(
    "clearing",
    "Очередность очистки от снега",
    (
        title("place", "Пути и стрелки", 400),
        whole("turn", "Очередь", "", 1, 9),
        choice("method", "Способ", choices.CLEARING_METHODS),
        text("responsible", "Кто выполняет"),
        whole("length_m", "Длина", "м", 1, 100000),
        decimal("width_m", "Ширина", "м", "0.5", "200"),
    ),
)
SNOW_RESOURCES = TableSchema(
    "snow-resources",
    "Силы и средства снегоборьбы",
    (
        title("name", "Техника или бригада"),
        whole("count", "Количество", "", 1, 1000),
        text("owner", "Принадлежность"),
        text("call", "Порядок вызова", 400),
        whole("capacity_m3", "Вместимость", "м³", 1, 2000, hint="Только для снегоуборочной машины"),
        whole("cycle_min", "Рабочий цикл", "мин", 1, 1440, hint="Только для снегоуборочной машины"),
    ),
    optional=("capacity_m3", "cycle_min"),
)
ROOMS = TableSchema(
    "rooms",
    "Помещения и услуги для пассажиров",
    (
        title("name", "Помещение или услуга"),
        whole("area_m2", "Площадь", "м²", 1, 100000),
        text("hours", "Время работы"),
        text("responsible", "Ответственный"),
    ),
    may_be_absent=True,
    optional=("area_m2",),
    suggestions={"responsible": _POSTS},
)
TICKET_OFFICES = TableSchema(
    "ticket-offices",
    "Продажа проездных документов",
    (
        title("name", "Пункт продажи"),
        choice("kind", "Вид", choices.TICKET_OFFICE_KINDS),
        text("hours", "Время работы"),
        text("breaks", "Перерывы"),
    ),
    may_be_absent=True,
)
RECORDS = TableSchema(
    "records",
    "Формы учета",
    (
        title("form", "Форма", 40),
        text("name", "Наименование", 400),
        text("kept_by", "Кто ведет"),
        choice("medium", "Носитель", choices.RECORD_MEDIA),
    ),
    suggestions={"kept_by": _POSTS},
)
REPORTS = TableSchema(
    "reports",
    "Отчетность",
    (
        title("form", "Отчет", 400),
        text("period", "Периодичность"),
        text("due", "Срок представления"),
        text("made_by", "Кто составляет"),
        text("sent_to", "Кому представляется"),
    ),
    suggestions={"made_by": _POSTS},
)

GROUPS = {
    "Станция и ее устройства": (
        GENERAL,
        BLOCK_SECTIONS,
        APPROACHES,
        TRACKS,
        DEVICES,
        PLATFORMS,
        FREIGHT_POINTS,
        SIDINGS,
        SHUNTERS,
        TRAFFIC,
    ),
    "Штат и информация": (STAFF, INFORMATION, SYSTEMS),
    "Поезда": (ROUTES, DESIGN_TRAIN, PICKUP_TRAINS, FIXED_TRAINS, PASSENGER_TRAINS),
    "Местная и грузовая работа": (CLIENTS, PLACEMENTS, HALF_TRIPS, DWELL, HANDLING),
    "Зима": (WINTER_MEASURES, CLEARING, SNOW_RESOURCES),
    "Пассажиры, учет и отчетность": (ROOMS, TICKET_OFFICES, RECORDS, REPORTS),
}
TABLES = {table.key: table for tables in GROUPS.values() for table in tables}
