"""The conditions that standard wording may ask about. Each is true, false, or the gap that leaves it open."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from stations.schema.choices import WORK_ROLES
from stations.schema.posts import role_by_name
from stations.schema.table import Row
from stations.text import fold
from techmap.composer import operation_signs, roles
from techmap.composer.closure import closure_of
from techmap.composer.free_text import hazard_classes, names_hand_switches
from techmap.composer.outline.wording import Truth
from techmap.composer.snapshot import Snapshot
from techmap.document.tree import Gap

Test = Callable[[Snapshot], Truth]
RECEPTION_RULES = ("opposing_reception", "reception_with_departure")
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
        return _any(truth(snapshot, row) for row in rows)

    def truth(snapshot: Snapshot, row: Row) -> Truth:
        if snapshot.facts.is_gap(table, column, row):
            return snapshot.gap(table, row, column)
        return row[column] not in (None, "") and accepts(row[column])

    return test


def _is(table: str, column: str, *values: object) -> Test:
    return _some(table, column, lambda cell: cell in values)


def _sides(accepts: Callable[[int], bool]) -> Test:
    def test(snapshot: Snapshot) -> Truth:
        count = len(snapshot.rows("block-sections"))
        return accepts(count) if count else snapshot.empty("block-sections")

    return test


def _either(*tests: Test) -> Test:
    return lambda snapshot: _any(test(snapshot) for test in tests)


def _given(table: str, column: str) -> Test:
    return _some(table, column, lambda cell: True)


def posts_called(snapshot: Snapshot, post: str) -> list[Row]:
    """Those with the role that this name suggests; for any other name, those that begin with it."""
    if (role := role_by_name(post)) not in ("", "other"):
        return roles.posts_with(snapshot, role)
    return [row for row in snapshot.rows("staff") if f"{fold(row['name'])} ".startswith(f"{fold(post)} ")]


def on_staff(snapshot: Snapshot, post: str) -> Truth:
    has = snapshot.has("staff")
    return has if isinstance(has, Gap) else bool(posts_called(snapshot, post))


def _held(role: str) -> Test:
    return lambda snapshot: found if isinstance(found := roles.find(snapshot, role), Gap) else bool(found)


def _works_switches_alone(snapshot: Snapshot) -> Truth:
    holders = [roles.find(snapshot, role) for role in ("traffic", "switches")]
    if gap := next((each for each in holders if isinstance(each, Gap)), None):
        return gap
    holders += [
        row["worked_by"] for row in snapshot.rows("hand-switches") if row["neighbour"] and row["worked_by"]
    ]
    return None not in holders and len({fold(str(holder)) for holder in holders}) == 1


def _one_holder(*names: str) -> Test:
    def test(snapshot: Snapshot) -> Truth:
        holders = [roles.find(snapshot, role) for role in names]
        return next((each for each in holders if isinstance(each, Gap)), None) or len(set(holders)) == 1

    return test


def _open_to_goods(snapshot: Snapshot) -> Truth:
    text = snapshot.text("general", "operations")
    return text if isinstance(text, Gap) else bool(operation_signs.for_goods(text))


def _pickups_are_routed(snapshot: Snapshot) -> Truth:
    return any(row["category"] == "pickup" and fold(row["tracks"]) for row in snapshot.rows("routes"))


def _simultaneous(snapshot: Snapshot) -> Truth:
    cells = [row[rule] for row in snapshot.rows("approaches") for rule in RECEPTION_RULES]
    return False not in cells and _is("general", "simultaneous", True)(snapshot)


def _reception(rule: str, allowed: bool) -> Test:
    def test(snapshot: Snapshot) -> Truth:
        cells = [row[rule] for row in snapshot.rows("approaches")]
        if len(cells) == 1 or allowed in cells:
            return len(cells) > 1
        return snapshot.gap("general", snapshot.record("general"), "simultaneous") if None in cells else False

    return test


def _overtaking(snapshot: Snapshot) -> Truth:
    """The tracks alone cannot tell what is done on them."""
    said = snapshot.record("general").get("overtaking")
    return snapshot.point.kind == "overtaking" if said is None else said


def _crossing(snapshot: Snapshot) -> Truth:
    has_room = len(snapshot.train_tracks()) > 1 and len(snapshot.rows("block-sections")) > 1
    return has_room and _is("block-sections", "main_tracks", 1)(snapshot)


def _trains_are_met(snapshot: Snapshot) -> Truth:
    """As the table of routes says; where it is silent, a duty officer meets them under local control."""
    if said := [fold(route["met_by"]) for route in snapshot.rows("routes") if fold(route["met_by"])]:
        return any(not re.match(r"(не|нет|никто)\b", text) for text in said)
    return _is("general", "control_mode", "local")(snapshot)


def _lone_worker(snapshot: Snapshot) -> Truth:
    """The chief and the deputy stand no shifts. Any other post has at least one person at work."""
    has = snapshot.has("staff")
    posts = [post for post in snapshot.rows("staff") if post["role"] not in ("chief", "deputy")]
    return has if has is not True else sum(post["per_shift"] or 1 for post in posts) == 1


def _one_shunter(snapshot: Snapshot) -> Truth:
    total = snapshot.total("shunters", "count")
    return total if isinstance(total, Gap) else total.value == 1


def _is_closed_daily(snapshot: Snapshot) -> Truth:
    return closure_of(snapshot) is not None


def clients_with_hazard_class(snapshot: Snapshot) -> list[Row]:
    return [client for client in snapshot.rows("clients") if hazard_classes(client["cargo"])]


def _device(kind: str) -> Test:
    return _is("devices", "kind", kind)


def _train_work(*kinds: str) -> Test:
    return _either(*(_is(table, "work", *kinds) for table in ("pickup-trains", "serviced-trains")))


def _special_tracks(kind: str) -> Test:
    return lambda snapshot: any(r["trains"] == kind and r["tracks"] for r in snapshot.rows("special-tracks"))


_GOODS = _has("clients", "freight-points", "sidings")
_TURNING = _is("passenger-trains", "work", "turning")
_LOCOMOTIVE_CHANGE = _either(
    *(_is(table, "work", "locomotive_change") for table in ("passenger-trains", "serviced-trains"))
)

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
    ("стрелки", "Стрелки есть", _is("general", "switch_control", "electric", "microprocessor", "manual")),
    ("диспетчерское_управление", "Станция на диспетчерском управлении",
     _is("general", "control_mode", "dispatcher")),
    ("одновременный_прием", "Одновременные прием и отправление разрешены со всех подходов", _simultaneous),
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
    ("грузовая_работа", "Есть клиенты, места общего или пути необщего пользования", _GOODS),
    ("есть_погрузка", "Клиенты грузят вагоны", _some("clients", "loaded", lambda wagons: wagons > 0)),
    ("есть_выгрузка", "Клиенты выгружают вагоны", _some("clients", "unloaded", lambda wagons: wagons > 0)),
    ("снегоуборочная_техника", "Пути очищает снегоуборочная машина или снегоочиститель",
     _is("clearing", "method", "machine", "plough")),
    ("обдувка", "Стрелки очищают обдувкой", _is("clearing", "method", "blowing")),
    ("помещения", "Есть помещения или услуги для пассажиров", _has("rooms")),
    ("билетная_касса", "Есть билетная касса", _is("ticket-offices", "kind", "office")),
    ("терминал", "Есть терминал самообслуживания", _is("ticket-offices", "kind", "terminal")),
    ("продажа_билетов", "Есть билетная касса или терминал", _has("ticket-offices")),
    ("один_путь", "Станционный путь один", lambda snapshot: len(snapshot.rows("tracks")) == 1),
    ("грузовые_операции", "Среди открытых операций есть грузовые", _open_to_goods),
    ("известны_пути_сборных", "Для сборных поездов указаны пути приема", _pickups_are_routed),
    ("ручные_стрелки_в_маршрутах", "Указаны ручные стрелки, которые входят в поездные маршруты",
     _given("hand-switches", "neighbour")),
    ("документы_оформляет_приемосдатчик", "Приемосдатчик сам оформляет перевозочные документы",
     _one_holder("goods", "goods_documents")),
    ("объявляет_дежурный", "Пассажиров оповещает сам руководитель движения",
     _one_holder("announcing", "traffic")),
    ("это_станция", "Станция, а не разъезд, обгонный пункт или пост: для согласования по роду",
     lambda snapshot: snapshot.point.kind == "station"),
    ("прикрепленный_пункт", "У пункта есть опорная станция", _given("general", "base_station")),
    ("опорная_станция", "К станции прикреплены другие пункты", lambda snapshot: bool(snapshot.data.attached)),
    ("известно_время_вызова", "Указано время прибытия вызванного работника",
     _given("general", "call_out_min")),
    ("закрывается", "Пункт каждые сутки закрывается на несколько часов", _is_closed_daily),
    ("есть_штат", "Есть постоянный штат", _has("staff")),
    ("сменная_работа", "Есть должность, для которой указано число работников в смену",
     _given("staff", "per_shift")),
    ("один_работник_в_смену", "В смене только один работник", _lone_worker),
    ("скрещение", "Есть однопутный перегон и пути для скрещения", _crossing),
    ("обгон", "Указано, что выполняется обгон, или это обгонный пункт", _overtaking),
    ("поезда_встречают", "Работник встречает хотя бы некоторые поезда", _trains_are_met),
    ("жезловая_система", "Есть перегон с электрожезловой системой",
     _is("block-sections", "block_system", "token")),
    ("телефонные_средства", "Есть перегон, где поезда ходят по телефонным средствам связи",
     _is("block-sections", "block_system", "telephone")),
    ("блокировка", "Есть перегон с автоматической или полуавтоматической блокировкой",
     _is("block-sections", "block_system", "auto", "semi")),
    ("двусторонняя_блокировка", "Есть перегон с двусторонней блокировкой",
     _is("block-sections", "two_way", True)),
    ("односторонняя_блокировка", "Есть перегон с односторонней блокировкой",
     _is("block-sections", "two_way", False)),
    ("выходные_светофоры", "Есть перегон, на который поезда отправляются по выходным светофорам",
     _is("approaches", "exit_signals", True)),
    ("без_выходных_светофоров", "Есть перегон, для которого выходных светофоров нет",
     _is("approaches", "exit_signals", False)),
    ("тепловозная_тяга", "Есть перегон с тепловозной тягой", _is("block-sections", "traction", "diesel")),
    ("встречный_прием_разрешен", "Есть подход, с которого разрешен одновременный прием встречных поездов",
     _reception("opposing_reception", True)),
    ("встречный_прием_запрещен", "Есть подход, с которого он запрещен",
     _reception("opposing_reception", False)),
    ("прием_с_отправлением_разрешен", "Есть подход, с которого разрешен прием с попутным отправлением",
     _reception("reception_with_departure", True)),
    ("прием_с_отправлением_запрещен", "Есть подход, с которого он запрещен",
     _reception("reception_with_departure", False)),
    ("есть_ручные_стрелки", "Заполнена таблица стрелок ручного управления", _has("hand-switches")),
    ("часть_стрелок_ручные", "Ручные стрелки есть в своей таблице или среди устройств",
     _either(_has("hand-switches"), _some("devices", "name", names_hand_switches))),
    ("контрольные_замки", "Есть стрелки с контрольными замками",
     _either(_is("hand-switches", "key_locks", True), _device("key_locks"))),
    ("стрелки_переводит_дежурный", "Ручные стрелки переводит сам руководитель движения",
     _works_switches_alone),
    ("маневровые_светофоры", "Среди устройств есть маневровые светофоры", _device("shunting_signals")),
    ("радиосвязь", "Среди устройств есть радиосвязь", _device("radio")),
    ("громкоговорящая_связь", "Среди устройств есть громкоговорящая связь", _device("loudspeakers")),
    ("автоматическое_оповещение", "Есть автоматическое оповещение пассажиров", _device("announcer")),
    ("контроль_на_ходу", "Есть устройства контроля подвижного состава на ходу", _device("hot_box")),
    ("переезд", "Среди устройств есть переезд", _device("level_crossing")),
    ("переход_в_одном_уровне", "К платформе ведет переход в одном уровне с путями",
     _is("platforms", "way_across", "level")),
    ("пешеходный_мост", "К платформе ведет пешеходный мост", _is("platforms", "way_across", "bridge")),
    ("пешеходный_тоннель", "К платформе ведет тоннель", _is("platforms", "way_across", "subway")),
    ("ворота", "На пути необщего пользования есть ворота", _is("sidings", "gates", True)),
    ("один_маневровый_локомотив", "Маневровый локомотив один", _one_shunter),
    ("маневровый_локомотив_круглосуточно", "Есть маневровый локомотив, который работает круглосуточно",
     _is("shunters", "round_the_clock", True)),
    ("маневровый_локомотив_с_перерывом", "Есть маневровый локомотив, который работает не круглосуточно",
     _is("shunters", "round_the_clock", False)),
    ("маневры", "Маневровая работа ведется регулярно",
     _either(_GOODS, _has("pickup-trains", "serviced-trains"),
             _is("passenger-trains", "work", "locomotive_change"))),
    ("маневровые_районы", "Заполнена таблица маневровых районов", _has("shunting-areas")),
    ("пути_вне_районов", "Есть пути приема, которые не входят ни в один маневровый район",
     lambda snapshot: bool(roles.tracks_outside_areas(snapshot))),
    ("пути_для_опасных_грузов", "Внесены пути по ТРА для опасных грузов", _special_tracks("dangerous")),
    ("пути_для_взрывчатых_материалов", "То же для взрывчатых материалов", _special_tracks("explosives")),
    ("пути_для_негабаритных_грузов", "То же для негабаритных грузов", _special_tracks("oversize")),
    ("пути_для_длинных_поездов", "То же для длинносоставных поездов", _special_tracks("long")),
    ("пути_для_неисправных_вагонов", "То же для неисправных вагонов", _special_tracks("faulty")),
    ("опасные_грузы", "Есть опасные грузы: по своей таблице или по «классу» в роде груза",
     lambda snapshot: bool(snapshot.rows("dangerous-goods") or clients_with_hazard_class(snapshot))),
    ("описаны_опасные_грузы", "Заполнена таблица опасных грузов", _has("dangerous-goods")),
    ("формирование", "Поезда формируются", _train_work("forming")),
    ("расформирование", "Поезда расформировываются", _train_work("breaking_up")),
    ("оборот", "Есть поезда с оборотом состава", _TURNING),
    ("смена_локомотива", "Есть поезда со сменой локомотива", _LOCOMOTIVE_CHANGE),
    ("свои_размеры_движения", "У какого-либо перегона свои размеры движения", _given("traffic", "neighbour")),
    ("свои_расчетные_поезда", "У какого-либо перегона свой расчетный поезд", _has("section-trains")),
    ("снегоуборочная_машина", "Снег убирает снегоуборочная машина", _is("clearing", "method", "machine")),
    ("есть_учет", "Заполнена таблица форм учета", _has("records")),
    ("есть_отчетность", "Заполнена таблица отчетности", _has("reports")),
    *((f"есть_{label.replace(' ', '_')}", f"У роли «{label}» есть исполнитель", _held(role))
      for role, label in WORK_ROLES.items()),
)}
# fmt: on
