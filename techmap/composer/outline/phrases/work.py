"""Phrases about trains, shunting and goods."""

import re

from stations.schema.table import Row
from stations.text import fold, plural, uncapitalised
from techmap.composer.outline.conditions import clients_with_hazard_class
from techmap.composer.outline.reading import (
    NONE,
    Read,
    cell_text,
    cells_of,
    definitions,
    known,
    listed,
    names_in,
    row_count,
    rows_of,
    section_names,
    total_of,
)
from techmap.composer.snapshot import Snapshot

_TRAINS = ("поезд", "поезда", "поездов")
_WAGONS = ("вагон", "вагона", "вагонов")
_FREIGHT, _PASSENGER = ("freight", "express", "pickup"), ("passenger", "regional")


def _traffic_of(snapshot: Snapshot, section: Row) -> list[Row]:
    rows = rows_of(snapshot, "traffic")
    own = [row for row in rows if section and row["neighbour"] == section["neighbour"]]
    return own or [row for row in rows if not row["neighbour"]]


def _train_count(snapshot: Snapshot, section: Row, categories: tuple[str, ...]) -> int:
    rows = [row for row in _traffic_of(snapshot, section) if row["category"] in categories]
    return sum(sum(cells_of(snapshot, "traffic", way, rows)) for way in ("odd", "even"))


def _trains(*categories: str) -> Read:
    """On the busiest section: the sections' trains cannot be added up, since most run on two of them."""

    def read(snapshot: Snapshot) -> str:
        sections = snapshot.rows("block-sections") or [{}]
        return plural(max(_train_count(snapshot, each, categories) for each in sections), *_TRAINS)

    return read


def _trains_by_section(*categories: str) -> Read:
    def read(snapshot: Snapshot) -> str:
        alike: dict[int, list[Row]] = {}
        for section in rows_of(snapshot, "block-sections"):
            alike.setdefault(_train_count(snapshot, section, categories), []).append(section)
        return "; ".join(
            f"{plural(n, *_TRAINS)} {listed(section_names(snapshot, rows), 'на перегоне', 'на перегонах')}"
            for n, rows in alike.items()
        )

    return read


def _cargoes(volume: str) -> Read:
    def read(snapshot: Snapshot) -> str:
        wagons = cells_of(snapshot, "clients", volume)
        rows = [row for row, count in zip(snapshot.rows("clients"), wagons, strict=True) if count]
        names = (
            name.strip() for cell in cells_of(snapshot, "clients", "cargo", rows) for name in cell.split(", ")
        )
        return ", ".join({fold(name): uncapitalised(name) for name in names}.values()) or NONE

    return read


def _train_length(snapshot: Snapshot) -> str:
    wagons = known(snapshot.plain("design-train", "wagons"))
    return plural(wagons, "условный вагон", "условных вагона", "условных вагонов")


def _tracks_in(snapshot: Snapshot, table: str, rows: list[Row]) -> str:
    named = (mention for row in rows for mention in snapshot.mentions(table, "tracks", row))
    return listed((each.row["number"] if each.row else each.name for each in named), "путь", "пути")


def _pickup_tracks(snapshot: Snapshot) -> str:
    routes = [route for route in rows_of(snapshot, "routes") if route["category"] == "pickup"]
    odd, even = (
        _tracks_in(snapshot, "routes", [route for route in routes if route["direction"] == direction])
        for direction in ("odd", "even")
    )
    if NONE in (odd, even) or odd == even:
        return f"на {_tracks_in(snapshot, 'routes', routes)}"
    return f"на {odd} в нечетном направлении и на {even} в четном"


def _special_tracks(kind: str) -> Read:
    def read(snapshot: Snapshot) -> str:
        rows = [row for row in snapshot.rows("special-tracks") if row["trains"] == kind]
        return _tracks_in(snapshot, "special-tracks", rows)

    return read


def _dangerous_goods(snapshot: Snapshot) -> str:
    def described(row: Row) -> str:
        name = uncapitalised(re.sub(r"\s*\(класс[^)]*\)", "", row["cargo"]))
        return f"{name} (класс {known(snapshot.plain('dangerous-goods', 'hazard_class', row))})"

    names = list(map(described, snapshot.rows("dangerous-goods")))
    names = names or [uncapitalised(client["cargo"]) for client in clients_with_hazard_class(snapshot)]
    return "; ".join(dict.fromkeys(names)) or NONE


def _dangerous_goods_tracks(snapshot: Snapshot) -> str:
    rows = snapshot.rows("dangerous-goods")
    cells_of(snapshot, "dangerous-goods", "tracks", rows)  # each cargo needs its own
    return _tracks_in(snapshot, "dangerous-goods", rows)


def _trains_with(work: str) -> Read:
    def read(snapshot: Snapshot) -> str:
        numbers = [row["number"] for row in snapshot.rows("pickup-trains") if row["work"] == work]
        numbers += [
            re.sub(r"\s*\(.*", "", row["numbers"])
            or f"{snapshot.text('passenger-trains', 'lines', row)} поезда"
            for row in snapshot.rows("passenger-trains")
            if row["work"] == work
        ]
        numbers += [row["trains"] for row in snapshot.rows("serviced-trains") if row["work"] == work]
        return (
            "; ".join(f"№ {each}" if each[0].isdigit() else uncapitalised(each) for each in numbers) or NONE
        )

    return read


def _gated_sidings(snapshot: Snapshot) -> str:
    return listed(row["owner"] for row in rows_of(snapshot, "sidings") if row["gates"])


# fmt: off
DEFINITIONS = definitions(
    ("число_путей_необщего_пользования", "Число таких путей: «2 пути необщего пользования»",
     lambda s: f"{row_count('sidings', 'путь', 'пути', 'путей')(s)} необщего пользования"),
    ("владельцы_путей", "Владельцы путей необщего пользования", names_in("sidings", "owner")),
    ("серии_маневровых_локомотивов", "После слова «локомотивы»: «серии ЧМЭ3», «серий ЧМЭ3 и ТМЭ1»",
     names_in("shunters", "series", "серии", "серий")),
    ("число_поездов", "Поезда всех категорий за сутки: «20 поездов»", _trains(*_FREIGHT, *_PASSENGER)),
    ("число_грузовых_поездов", "Грузовые, ускоренные и сборные за сутки: «12 поездов»", _trains(*_FREIGHT)),
    ("число_пассажирских_поездов", "Поезда для перевозки пассажиров за сутки: «8 поездов»",
     _trains(*_PASSENGER)),
    ("длина_состава", "Длина расчетного состава: «57 условных вагонов»", _train_length),
    ("масса_состава", "Средняя масса состава брутто: «3400 т»", cell_text("design-train", "gross_t", "т")),
    ("серия_локомотива", "Серия локомотива расчетного поезда", cell_text("design-train", "series")),
    ("клиенты", "Названия клиентов", names_in("clients", "name")),
    ("погрузка", "Погрузка за сутки: «4,5 вагона»", total_of("clients", "loaded", *_WAGONS)),
    ("выгрузка", "Выгрузка за сутки: «5 вагонов»", total_of("clients", "unloaded", *_WAGONS)),
    ("отправляемые_грузы", "Грузы, которые грузят: «зерно, лесоматериалы»", _cargoes("loaded")),
    ("прибывающие_грузы", "Грузы, которые выгружают: «щебень»", _cargoes("unloaded")),
    ("поезда_по_перегонам", "Все поезда за сутки: «20 поездов на перегоне А – Б; 8 поездов …»",
     _trains_by_section(*_FREIGHT, *_PASSENGER)),
    ("пассажирские_поезда_по_перегонам", "То же для перевозки пассажиров", _trains_by_section(*_PASSENGER)),
    ("на_пути_сборных", "Куда принимаются сборные поезда: «на путь 3»", _pickup_tracks),
    ("пути_для_опасных_грузов", "По ТРА: «путь 3», «пути 3 и 4»", _special_tracks("dangerous")),
    ("пути_для_взрывчатых_материалов", "По ТРА: «путь 3»", _special_tracks("explosives")),
    ("пути_для_негабаритных_грузов", "По ТРА: «путь 3»", _special_tracks("oversize")),
    ("пути_для_длинных_поездов", "По ТРА: «путь I»", _special_tracks("long")),
    ("пути_для_неисправных_вагонов", "По ТРА: «путь 5»", _special_tracks("faulty")),
    ("опасные_грузы", "Опасные грузы клиентов: «бензин (класс 3)»", _dangerous_goods),
    ("пути_стоянки_опасных_грузов", "Где стоят вагоны с ними: «путь 7»", _dangerous_goods_tracks),
    ("формируемые_поезда", "«№ 3551»", _trains_with("forming")),
    ("расформировываемые_поезда", "«№ 3552»", _trains_with("breaking_up")),
    ("поезда_с_оборотом", "«№ 6851–6856»", _trains_with("turning")),
    ("поезда_со_сменой_локомотива", "«№ 2101, 2102»", _trains_with("locomotive_change")),
    ("владельцы_путей_с_воротами", "Владельцы путей, на которых есть ворота", _gated_sidings),
)
# fmt: on
