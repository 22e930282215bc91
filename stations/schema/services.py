"""Winter work, and service to passengers."""

from stations.schema import choices
from stations.schema.columns import PLACES, POSTS, choice, decimal, supplementary, text, title, whole
from stations.schema.table import TableSchema

WINTER_MEASURES = TableSchema(
    "winter-measures",
    "Подготовка к зиме",
    (
        title("measure", "Мероприятие", 600),
        text("due", "Срок", hint="Например: до 15 октября"),
        text("responsible", "Ответственный", refers=POSTS),
    ),
)

CLEARING = TableSchema(
    "clearing",
    "Очередность очистки от снега",
    (
        title("place", "Пути и стрелки", 400, refers=PLACES),
        whole("turn", "Очередь", "", 1, 9),
        choice("method", "Способ", choices.CLEARING_METHODS),
        text("responsible", "Кто выполняет", refers=POSTS),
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
        *supplementary(whole("people", "Численность", "чел.", 1, 500, hint="Только для бригады")),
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
        text("responsible", "Ответственный", refers=POSTS),
    ),
    may_be_absent=True,
    optional=("area_m2",),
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
