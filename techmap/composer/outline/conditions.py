"""The conditions that standard wording may ask about. Each is true, false, or the gap that leaves it open."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from stations.text import fold
from techmap.composer.outline.wording import Truth
from techmap.composer.snapshot import Snapshot
from techmap.document.tree import Gap

Test = Callable[[Snapshot], Truth]
ON_STAFF = re.compile(r"в_штате +«([^«»]*\w[^«»]*)»")


@dataclass(frozen=True)
class Condition:
    description: str
    test: Test


def _any(truths: Iterable[Truth]) -> Truth:
    found = list(truths)
    return True in found or next((truth for truth in found if isinstance(truth, Gap)), False)


def _has(*tables: str) -> Test:
    return lambda snapshot: _any(map(snapshot.has, tables))


def _some(table: str, column: str, accepts: Callable[[Any], bool]) -> Test:
    def test(snapshot: Snapshot) -> Truth:
        if not (rows := snapshot.rows(table)):
            return snapshot.has(table)
        cells = (snapshot.plain(table, column, row) for row in rows)
        return _any(cell if isinstance(cell, Gap) else accepts(cell) for cell in cells)

    return test


def _is(table: str, column: str, *values: object) -> Test:
    return _some(table, column, lambda cell: cell in values)


def _sides(accepts: Callable[[int], bool]) -> Test:
    def test(snapshot: Snapshot) -> Truth:
        count = len(snapshot.rows("block-sections"))
        return accepts(count) if count else snapshot.empty("block-sections")

    return test


def on_staff(snapshot: Snapshot, post: str) -> Truth:
    """«Начальник железнодорожной станции» and «Составитель поездов 4 разряда» count as the usual posts."""

    def key(name: str) -> str:
        return f"{fold(name)} ".replace("железнодорожной ", "")

    return _some("staff", "name", lambda name: key(name).startswith(key(post)))(snapshot)


# fmt: off
DEFINITIONS = {name: Condition(description, test) for name, description, test in (
    ("внеклассная", "Станция внеклассная", _is("general", "grade", "top")),
    ("один_перегон", "К станции примыкает только один перегон", _sides(lambda count: count == 1)),
    ("узловая", "К станции примыкает больше двух перегонов", _sides(lambda count: count > 2)),
    ("однопутный", "Есть однопутный перегон", _is("block-sections", "main_tracks", 1)),
    ("двухпутный", "Есть перегон с двумя и более главными путями",
     _some("block-sections", "main_tracks", lambda count: count > 1)),
    ("автоблокировка", "Есть перегон с автоблокировкой", _is("block-sections", "block_system", "auto")),
    ("полуавтоблокировка", "Есть перегон с полуавтоматической блокировкой",
     _is("block-sections", "block_system", "semi")),
    ("электротяга", "Есть перегон с электрической тягой", _is("block-sections", "traction", "electric")),
    ("централизация", "Стрелки включены в электрическую или микропроцессорную централизацию",
     _is("general", "switch_control", "electric", "microprocessor")),
    ("микропроцессорная_централизация", "Централизация микропроцессорная",
     _is("general", "switch_control", "microprocessor")),
    ("ручные_стрелки", "Стрелки переводятся вручную", _is("general", "switch_control", "manual")),
    ("диспетчерское_управление", "Станция на диспетчерском управлении",
     _is("general", "control_mode", "dispatcher")),
    ("одновременный_прием", "Одновременные прием и отправление разрешены",
     _is("general", "simultaneous", True)),
    ("контактная_сеть", "Есть пути с контактной сетью", _is("tracks", "catenary", True)),
    ("приемо_отправочный_путь", "Есть приемо-отправочный путь", _is("tracks", "purpose", "receiving")),
    ("вытяжной_путь", "Есть вытяжной путь", _is("tracks", "purpose", "lead")),
    ("предохранительный_тупик", "Есть предохранительный тупик", _is("tracks", "purpose", "safety")),
    ("платформы", "Есть пассажирские платформы", _has("platforms")),
    ("островные_платформы", "Есть островная платформа",
     _is("platforms", "kind", "low_island", "high_island")),
    ("высокие_платформы", "Есть высокая платформа", _is("platforms", "kind", "high_side", "high_island")),
    ("места_общего_пользования", "Есть места общего пользования", _has("freight-points")),
    ("пути_необщего_пользования", "Есть пути необщего пользования", _has("sidings")),
    ("локомотив_перевозчика", "Есть путь необщего пользования, который обслуживает локомотив перевозчика",
     _is("sidings", "locomotive", "railway")),
    ("локомотив_владельца", "Есть путь необщего пользования, который обслуживает локомотив владельца",
     _is("sidings", "locomotive", "owner")),
    ("маневровый_локомотив", "Есть маневровые средства", _has("shunters")),
    ("автоматизированные_системы", "Есть автоматизированные системы", _has("systems")),
    ("сборные_поезда", "Станция работает со сборными или вывозными поездами", _has("pickup-trains")),
    ("отцепка", "Есть поезд, от которого отцепляют вагоны", _is("pickup-trains", "work", "detach", "both")),
    ("прицепка", "Есть поезд, к которому прицепляют вагоны", _is("pickup-trains", "work", "attach", "both")),
    ("отцепка_и_прицепка", "Есть поезд с отцепкой и прицепкой вагонов", _is("pickup-trains", "work", "both")),
    ("постоянное_расписание", "Есть грузовые поезда постоянного расписания", _has("fixed-trains")),
    ("пассажирское_движение", "Через станцию следуют поезда для перевозки пассажиров",
     _has("passenger-trains")),
    ("поезда_с_остановкой", "Есть поезда для перевозки пассажиров, которые останавливаются",
     _some("passenger-trains", "stop_min", lambda minutes: minutes > 0)),
    ("поезда_без_остановки", "Есть поезда для перевозки пассажиров, которые не останавливаются",
     _is("passenger-trains", "stop_min", 0)),
    ("грузовая_работа", "Есть клиенты, места общего или пути необщего пользования",
     _has("clients", "freight-points", "sidings")),
    ("есть_погрузка", "Клиенты грузят вагоны", _some("clients", "loaded", lambda wagons: wagons > 0)),
    ("есть_выгрузка", "Клиенты выгружают вагоны", _some("clients", "unloaded", lambda wagons: wagons > 0)),
    ("снегоуборочная_техника", "Пути очищает снегоуборочная машина или снегоочиститель",
     _is("clearing", "method", "machine", "plough")),
    ("обдувка", "Стрелки очищают обдувкой", _is("clearing", "method", "blowing")),
    ("помещения", "Есть помещения или услуги для пассажиров", _has("rooms")),
    ("билетная_касса", "Есть билетная касса", _is("ticket-offices", "kind", "office")),
    ("терминал", "Есть терминал самообслуживания", _is("ticket-offices", "kind", "terminal")),
    ("продажа_билетов", "Есть билетная касса или терминал", _has("ticket-offices")),
)}
# fmt: on
