"""A station's tracks and what stands on them."""

from stations.schema import choices
from stations.schema.columns import (
    PLACES,
    POSTS,
    TRACK_LIST,
    Column,
    choice,
    decimal,
    flag,
    supplementary,
    text,
    title,
    whole,
)
from stations.schema.table import TableSchema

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

HAND_SWITCHES = TableSchema(
    "hand-switches",
    "Стрелки ручного управления",
    (
        title("numbers", "Стрелки", hint="Номера или район: «1, 3», «стрелки грузового района»"),
        whole("count", "Число стрелок", "", 1, 200),
        Column("neighbour", "В маршрутах перегона к станции", "station", hint="Пусто – не входят в маршруты"),
        text("worked_by", "Кто переводит", refers=POSTS),
        whole("walk_m", "Путь до стрелок", "м", 0, 5000, hint="От рабочего места, в одну сторону"),
        flag("key_locks", "Контрольные замки"),
    ),
    hint="По числу стрелок и расстоянию до них рассчитывается время приготовления маршрута.",
    may_be_absent=True,
    may_be_empty=True,
    optional=("neighbour", "walk_m", "key_locks"),
)

DEVICES = TableSchema(
    "devices",
    "Устройства СЦБ и связи",
    (
        title("name", "Устройство"),
        text("type", "Тип"),
        whole("count", "Количество", "", 1, 10000),
        text("place", "Место установки"),
        *supplementary(
            choice("kind", "Вид", choices.DEVICE_KINDS, hint="По нему карта упоминает устройство")
        ),
    ),
)

PLATFORMS = TableSchema(
    "platforms",
    "Пассажирские платформы",
    (
        title("number", "Номер платформы", 20),
        text("tracks", "У каких путей", hint="Номера через запятую", refers=TRACK_LIST),
        choice("kind", "Тип", choices.PLATFORM_KINDS),
        whole("length_m", "Длина", "м", 1, 2000),
        decimal("width_m", "Ширина", "м", "0.5", "50"),
        text("crossing", "Переход через пути"),
        *supplementary(choice("way_across", "Вид перехода", choices.WAYS_ACROSS)),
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
        text("track", "Путь", 20, refers=TRACK_LIST),
        text("cargo", "Род груза"),
        whole("front_wagons", "Фронт", "ваг.", 1, 200),
        whole("area_m2", "Площадь", "м²", 1, 1000000),
        text("machines", "Механизмы"),
    ),
    may_be_absent=True,
    unique=True,
    optional=("area_m2",),
)

SIDINGS = TableSchema(
    "sidings",
    "Пути необщего пользования",
    (
        title("owner", "Владелец"),
        text("junction", "Место примыкания", hint="Например: стрелкой № 9 к пути 3", refers=PLACES),
        whole("length_m", "Длина", "м", 1, 100000),
        text("cargo", "Род груза"),
        whole("front_wagons", "Фронт", "ваг.", 1, 200),
        choice("locomotive", "Локомотив", choices.LOCOMOTIVE_OWNERS),
        text("contract", "Договор", 100),
        Column("contract_until", "Срок действия договора", "date"),
        *supplementary(whole("speed_kmh", "Допускаемая скорость", "км/ч", 1, 60), flag("gates", "Ворота")),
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
        *supplementary(
            flag("round_the_clock", "Круглосуточно"),
            Column("starts", "Начало работы", "time"),
            Column("ends", "Окончание работы", "time"),
        ),
    ),
    may_be_absent=True,
)

SPECIAL_TRACKS = TableSchema(
    "special-tracks",
    "Пути для особых поездов по ТРА",
    (
        choice("trains", "Поезда и вагоны", choices.SPECIAL_TRAINS, required=True),
        text("tracks", "Пути", refers=TRACK_LIST, hint="Номера через запятую"),
        text("terms", "Условия", 600),
        text("clause", "Пункт ТРА", 40),
    ),
    hint="Переписывается из ТРА станции.",
    may_be_absent=True,
    may_be_empty=True,
    optional=("terms",),
)

SECURING = TableSchema(
    "securing",
    "Нормы закрепления по ТРА",
    (
        title("track", "Путь", 40, refers=TRACK_LIST),
        text("side", "С какой стороны"),
        text("norm", "Норма закрепления", 600, hint="Например: 2 башмака до 60 осей, 3 – до 160"),
        text("clause", "Пункт ТРА", 40),
    ),
    hint="Переписывается из ТРА станции. Программа эти нормы не рассчитывает и не проверяет.",
    of_row="пути {}",
    may_be_absent=True,
    may_be_empty=True,
)
