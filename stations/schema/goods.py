"""Clients, and the work with their wagons."""

from stations.schema import choices
from stations.schema.columns import (
    FRONT,
    PLACES,
    TRACK_LIST,
    choice,
    decimal,
    supplementary,
    text,
    title,
    whole,
)
from stations.schema.table import TableSchema

CLIENTS = TableSchema(
    "clients",
    "Клиенты",
    (
        title("name", "Клиент"),
        text("cargo", "Род груза"),
        text("place", "Место работы", refers=FRONT),
        decimal("loaded", "Погрузка", "ваг./сут", "0", "1000"),
        decimal("unloaded", "Выгрузка", "ваг./сут", "0", "1000"),
    ),
    hint="Погрузка и выгрузка станции складываются из этих строк.",
    may_be_absent=True,
)

DANGEROUS_GOODS = TableSchema(
    "dangerous-goods",
    "Опасные грузы",
    (
        title("cargo", "Груз"),
        choice("hazard_class", "Класс опасности", choices.HAZARD_CLASSES),
        text("tracks", "Пути стоянки вагонов", refers=TRACK_LIST, hint="Номера через запятую"),
        text("point", "Грузовой пункт или владелец пути", refers=FRONT),
        text("cover", "Прикрытие", hint="По аварийной карточке или местной инструкции"),
        whole("speed_kmh", "Скорость маневров", "км/ч", 1, 60),
        text("instruction", "Местная инструкция, аварийная карточка", 400),
    ),
    hint="Грузы, которые клиенты станции грузят или выгружают.",
    may_be_absent=True,
    may_be_empty=True,
    optional=("point", "cover", "speed_kmh", "instruction"),
)

PLACEMENTS = TableSchema(
    "placements",
    "Подача и уборка вагонов",
    (
        title("point", "Грузовой пункт или владелец пути", refers=FRONT),
        text("locomotive", "Локомотив"),
        whole("wagons", "В одной подаче", "ваг.", 1, 200),
        whole("minutes", "Подача и уборка", "мин", 1, 1440, hint="Если принято больше, чем по графику"),
        text("handover", "Место передачи вагонов", refers=PLACES),
    ),
    may_be_absent=True,
    unique=True,
    optional=("minutes",),
)

HALF_TRIPS = TableSchema(
    "half-trips",
    "Маневровые полурейсы",
    (
        title("name", "Полурейс", refers=PLACES),
        whole("length_m", "Длина", "м", 1, 20000),
        whole("wagons", "Состав", "ваг.", 0, 200),
        *supplementary(
            choice("move", "Для чего выполняется", choices.MOVES),
            text("point", "Грузовой пункт или владелец пути", refers=FRONT, hint="Для подачи и уборки"),
            whole("speed_kmh", "Допускаемая скорость", "км/ч", 1, 60, hint="Если она ограничена"),
        ),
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
        title("point", "Грузовой пункт или владелец пути", refers=FRONT),
        text("cargo", "Род груза"),
        text("wagon", "Род вагона"),
        text("method", "Способ работы"),
        decimal("handling_h", "Норма на подачу", "ч", "0.05", "72"),
        decimal("working_h", "Работа фронта в сутки", "ч", "0.5", "24"),
        *supplementary(choice("operation", "Операция", choices.FREIGHT_OPERATIONS)),
    ),
    hint="Длина фронта и время подачи берутся из других таблиц по названию пункта.",
    may_be_absent=True,
)
