"""The staff, who does what, and their information and paperwork."""

from stations.schema import choices
from stations.schema.columns import POSTS, TRACK_LIST, choice, decimal, supplementary, text, title, whole
from stations.schema.table import TableSchema

STAFF = TableSchema(
    "staff",
    "Штат станции",
    (
        title("name", "Должность"),
        decimal("count", "По штату", "чел.", "0.1", "500"),
        whole("per_shift", "В смену", "чел.", 1, 100),
        text("hours", "Режим работы"),
        text("reports_to", "Кому подчиняется", refers=POSTS),
        text("duties", "Особые обязанности", 2000, hint="Сверх типовых, через точку с запятой"),
        *supplementary(
            choice("role", "Роль", choices.POST_ROLES, hint="По ней печатаются типовые обязанности")
        ),
    ),
    unique=True,
    optional=("per_shift",),
    may_be_absent=True,
)

PERFORMERS = TableSchema(
    "performers",
    "Исполнители",
    (
        choice("role", "Роль", choices.WORK_ROLES, required=True),
        text("holder", "Кто выполняет", refers=POSTS, hint="Должность из штата или работник со стороны"),
    ),
    hint="Только роли, которые не следуют из штата: например, маневрами руководит главный кондуктор.",
    may_be_absent=True,
    may_be_empty=True,
    unique=True,
)

SHUNTING_AREAS = TableSchema(
    "shunting-areas",
    "Маневровые районы",
    (
        title("name", "Район"),
        text("tracks", "Пути", refers=TRACK_LIST, hint="Номера через запятую"),
        text("directed_by", "Кто распоряжается маневрами", refers=POSTS),
    ),
    hint="Заполняется, если маневрами распоряжается не один работник.",
    may_be_absent=True,
    may_be_empty=True,
    unique=True,
)

INFORMATION = TableSchema(
    "information",
    "Информация о подходе поездов и грузов",
    (
        title("what", "Сведения", 400),
        text("source", "Кто передает", refers=POSTS),
        text("recipient", "Кому", refers=POSTS),
        text("when", "Когда"),
        text("how", "Каким способом"),
    ),
)

SYSTEMS = TableSchema(
    "systems",
    "Автоматизированные системы",
    (
        title("name", "Система"),
        text("workplace", "Рабочее место"),
        text("user", "Пользователь", refers=POSTS),
        text("tasks", "Решаемые задачи", 600),
    ),
    may_be_absent=True,
)

SIGNATORIES = TableSchema(
    "signatories",
    "Дополнительные согласующие",
    (title("post", "Должность", 300),),
    hint="Добавляются в лист согласования после типовых.",
    may_be_absent=True,
    may_be_empty=True,
    unique=True,
)

RECORDS = TableSchema(
    "records",
    "Формы учета",
    (
        title("form", "Форма", 40),
        text("name", "Наименование", 400),
        text("kept_by", "Кто ведет", refers=POSTS),
        choice("medium", "Носитель", choices.RECORD_MEDIA),
    ),
    may_be_absent=True,
)

REPORTS = TableSchema(
    "reports",
    "Отчетность",
    (
        title("form", "Отчет", 400),
        text("period", "Периодичность"),
        text("due", "Срок представления"),
        text("made_by", "Кто составляет", refers=POSTS),
        text("sent_to", "Кому представляется"),
    ),
    may_be_absent=True,
)
