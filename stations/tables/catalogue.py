"""Every fact table of a station, in the order of the map's parts."""

from collections.abc import Iterator
from typing import Any

from stations.errors import CellError, NotFound
from stations.models import facts
from stations.tables.base import Table, columns_of
from stations.tables.columns import Row
from stations.tables.network import APPROACHES, GENERAL, SECTIONS
from stations.text import quoted

POSTS = ("staff.name",)
TRACKS = ("tracks.number",)
FRONTS = ("freight-points.name", "sidings.owner")


def _table(key: str, title: str, model: type[facts.Fact], **options: Any) -> Table:
    return Table(key, title, model, columns_of(model), **options)


def _optional(key: str, title: str, model: type[facts.Fact], **options: Any) -> Table:
    return _table(key, title, model, may_be_absent=True, **options)


def _stopping_within_total(rows: list[Row]) -> Iterator[CellError]:
    for index, row in enumerate(rows):
        if None not in row.values() and row["stopping"] > row["odd"] + row["even"]:
            yield CellError(index, "stopping", "Поездов с остановкой больше, чем четных и нечетных вместе.")


# fmt: off
GROUPS: dict[str, tuple[Table, ...]] = {
    "Станция и ее устройства": (
        GENERAL,
        SECTIONS,
        APPROACHES,
        _table("tracks", "Пути", facts.Track, of_row="пути {}", unique=True,
               hint="Вместимость в условных вагонах рассчитывается по полезной длине."),
        _table("devices", "Устройства СЦБ и связи", facts.Device),
        _optional("platforms", "Пассажирские платформы", facts.Platform, of_row="платформы {}", unique=True),
        _optional("freight-points", "Места общего пользования", facts.FreightPoint, unique=True,
                  optional=("area_m2",), suggestions={"track": TRACKS}),
        _optional("sidings", "Пути необщего пользования", facts.Siding),
        _optional("shunters", "Маневровые средства", facts.Shunter),
        _table("traffic", "Размеры движения", facts.Traffic, unique=True, checks=(_stopping_within_total,),
               hint="Категории, которых нет на участке, указывать не нужно."),
    ),
    "Штат и информация": (
        _table("staff", "Штат станции", facts.Post, unique=True, optional=("per_shift",),
               suggestions={"reports_to": POSTS}),
        _table("information", "Информация о подходе поездов и грузов", facts.InformationFlow,
               suggestions={"recipient": POSTS}),
        _optional("systems", "Автоматизированные системы", facts.InformationSystem,
                  suggestions={"user": POSTS}),
    ),
    "Поезда": (
        _table("routes", "Пути приема и пропуска поездов", facts.Route),
        _table("design-train", "Расчетный грузовой поезд", facts.DesignTrain, single=True,
               of_row="расчетного поезда",
               hint="По нему рассчитываются интервалы, пропускная способность, нормы массы и длины."),
        _optional("pickup-trains", "Сборные и вывозные поезда", facts.PickupTrain, of_row="поезда № {}"),
        _optional("fixed-trains", "Поезда постоянного расписания", facts.FixedTrain, of_row="поезда № {}",
                  optional=("running_reserve_min", "stops_reserve_min", "service_reserve_min",
                            "waiting_reserve_min")),
        _optional("passenger-trains", "Поезда для перевозки пассажиров", facts.PassengerTrain,
                  suggestions={"track": TRACKS, "platform": ("platforms.number",)}),
    ),
    "Местная и грузовая работа": (
        _optional("clients", "Клиенты", facts.Client, suggestions={"place": FRONTS},
                  hint="Погрузка и выгрузка станции складываются из этих строк."),
        _optional("placements", "Подача и уборка вагонов", facts.Placement, unique=True,
                  suggestions={"point": FRONTS}),
        _optional("half-trips", "Маневровые полурейсы", facts.HalfTrip),
        _optional("dwell", "Элементы простоя местного вагона", facts.DwellElement),
        _optional("handling", "Нормы на грузовые операции", facts.HandlingNorm, suggestions={"point": FRONTS},
                  hint="Длина фронта и время подачи берутся из других таблиц по названию пункта."),
    ),
    "Зима": (
        _table("winter-measures", "Подготовка к зиме", facts.WinterMeasure,
               suggestions={"responsible": POSTS}),
        _table("clearing", "Очередность очистки от снега", facts.ClearingArea),
        _table("snow-resources", "Силы и средства снегоборьбы", facts.SnowResource,
               optional=("capacity_m3", "cycle_min")),
    ),
    "Пассажиры, учет и отчетность": (
        _optional("rooms", "Помещения и услуги для пассажиров", facts.Room, optional=("area_m2",),
                  suggestions={"responsible": POSTS}),
        _optional("ticket-offices", "Продажа проездных документов", facts.TicketOffice),
        _table("records", "Формы учета", facts.RecordForm, suggestions={"kept_by": POSTS}),
        _table("reports", "Отчетность", facts.Report, suggestions={"made_by": POSTS}),
    ),
}
# fmt: on

FACT_TABLES = {table.key: table for tables in GROUPS.values() for table in tables}


def fact_table(key: str) -> Table:
    if key not in FACT_TABLES:
        raise NotFound(f"Таблицы {quoted(key)} нет.")
    return FACT_TABLES[key]
