"""The railway's network: a station's own record, its sides, the lines and the divisions."""

from stations.schema import choices
from stations.schema.columns import Column, choice, decimal, flag, supplementary, text, title, whole
from stations.schema.table import TableSchema

ESR = title("esr", "Код ЕСР", 6)
NAME = title("name", "Название")
DIVISION = Column("division", "Отделение", "division")
NEIGHBOUR = Column("neighbour", "Соседняя станция", "station", required=True, frozen=True)

GENERAL = TableSchema(
    "general",
    "Общие сведения",
    (
        choice("kind", "Характер работы", choices.STATION_KINDS),
        choice("grade", "Класс", choices.GRADES),
        choice("layout", "Схема путевого развития", choices.LAYOUTS),
        text("hours", "Режим работы", hint="Например: круглосуточно"),
        choice("control_mode", "Способ управления", choices.CONTROL_MODES),
        choice("switch_control", "Управление стрелками", choices.SWITCH_CONTROLS),
        flag(
            "simultaneous",
            "Одновременные прием и отправление разрешены",
            hint="Прием встречных поездов и прием с попутным отправлением. Исключения – в таблице подходов",
        ),
        text("operations", "Открытые операции", hint="По Тарифному руководству № 4, например: Б 1,3"),
        decimal(
            "local_wagons_per_day",
            "Местные вагоны",
            "ваг./сут",
            "0.01",
            "2000",
            hint="Сколько вагонов в сутки проходит грузовые операции",
        ),
        *supplementary(
            Column(
                "base_station", "Опорная станция", "station", hint="Если пункт прикреплен к другой станции"
            ),
            whole(
                "call_out_min",
                "Время прибытия вызванного работника",
                "мин",
                1,
                600,
                hint="Для резервного управления или по вызову с опорной станции",
            ),
            Column("closed_from", "Закрывается в", "time", hint="Если пункт работает не круглосуточно"),
            Column("closed_until", "Открывается в", "time"),
            flag("overtaking", "Выполняется обгон поездов"),
        ),
    ),
    of_row="",
    single=True,
    fixed_rows=True,
    optional=("local_wagons_per_day",),
)
BLOCK_SECTIONS = TableSchema(
    "block-sections",
    "Прилегающие перегоны",
    (
        NEIGHBOUR,
        choice("direction", "Направление", choices.DIRECTIONS, hint="Для поездов, отправляемых на перегон"),
        decimal("length_km", "Длина", "км", "0.1", "500"),
        whole("main_tracks", "Число главных путей", "", 1, 4),
        choice("block_system", "Средства сигнализации и связи", choices.BLOCK_SYSTEMS),
        choice("traction", "Тяга", choices.TRACTIONS),
        decimal("run_odd_min", "Время хода нечетное", "мин", "0.5", "600", hint="Без разгона и замедления"),
        decimal("run_even_min", "Время хода четное", "мин", "0.5", "600", hint="Без разгона и замедления"),
        decimal("grade_permille", "Расчетный подъем", "‰", "0", "40", hint="Наибольший из двух"),
        *supplementary(
            decimal("grade_odd_permille", "Подъем в нечетном направлении", "‰", "0", "40"),
            decimal("grade_even_permille", "Подъем в четном направлении", "‰", "0", "40"),
            flag("two_way", "Двусторонняя блокировка", hint="Действует и по неправильному пути"),
        ),
    ),
    hint="Перегон общий для двух станций: соседняя станция увидит те же значения. "
    "Добавляет и удаляет перегоны служба перевозок.",
    of_row="перегона к станции {}",
    removal_warning="Перегон исчезнет и у соседней станции, вместе с данными о подходах. Удалить?",
    unique=True,
)
APPROACHES = TableSchema(
    "approaches",
    "Подходы к станции",
    (
        NEIGHBOUR,
        whole("entry_m", "От входного светофора до оси", "м", 1, 5000),
        whole("exit_m", "От оси до выходного светофора", "м", 1, 5000),
        whole("approach_m", "Участок приближения", "м", 1, 5000, hint="Тормозной путь или блок-участок"),
        whole("entry_speed_kmh", "Скорость входа", "км/ч", 5, 200),
        whole("departure_speed_kmh", "Скорость выхода", "км/ч", 5, 200),
        whole("block_1_m", "Первый блок-участок", "м", 100, 10000, hint="Только при автоблокировке"),
        whole("block_2_m", "Второй блок-участок", "м", 100, 10000, hint="Только при автоблокировке"),
        whole("block_3_m", "Третий блок-участок", "м", 100, 10000, hint="Если поезда разграничены тремя"),
        whole(
            "neighbour_crossing_min",
            "Интервал скрещения у соседа",
            "мин",
            1,
            60,
            hint="Только если соседняя станция не ведет свои данные",
        ),
        whole(
            "neighbour_arrival_min",
            "Интервал прибытия у соседа",
            "мин",
            1,
            60,
            hint="Только если соседняя станция не ведет свои данные",
        ),
        *supplementary(
            flag("opposing_reception", "Одновременный прием встречных поездов", hint="С этого подхода"),
            flag(
                "reception_with_departure",
                "Одновременные прием и попутное отправление",
                hint="При приеме с этого подхода",
            ),
            flag("exit_signals", "Выходные светофоры", hint="Для отправления на этот перегон"),
        ),
    ),
    hint="Расстояния и скорости с каждой стороны станции. По ним рассчитываются интервалы.",
    of_row="со стороны станции {}",
    fixed_rows=True,
    optional=("block_1_m", "block_2_m", "block_3_m", "neighbour_crossing_min", "neighbour_arrival_min"),
)

DIVISIONS = TableSchema("divisions", "Отделения", (title("name", "Отделение"),), unique=True)
LINE_STOPS = TableSchema(
    "stops",
    "Раздельные пункты участка",
    (
        Column("station", "Станция", "station", required=True),
        decimal("km", "От начала участка", "км", "0", "5000"),
    ),
    hint="По порядку от начала участка. Между соседними пунктами создаются перегоны.",
    unique=True,
)
