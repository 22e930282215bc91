"""Facts against facts: a sound station draws no finding, and each slip in it draws its own."""

from copy import deepcopy
from datetime import date

import pytest

from stations.schema.facts import TABLES
from techmap.composer.checks import facts, findings
from techmap.composer.composing.map import Map
from tests.maps.worked_station import EAST, ESR, NORTH, WEST, side, station

TODAY = date(2026, 6, 15)
DUTY, CHIEF = "Дежурный по станции", "Начальник станции"


def point(esr, name):
    return {"esr": esr, "name": name}


def track(number, purpose, length):
    return {"number": number, "purpose": purpose, "useful_length_m": length, "catenary": False}


def post(name, count=1, per_shift=None, hours="", reports_to=CHIEF):
    return {"name": name, "count": count, "per_shift": per_shift, "hours": hours, "reports_to": reports_to}


#: Its train needs 55·14 + 30 + 10 = 810 m.
SOUND = {
    "general": [
        {
            "kind": "intermediate",
            "hours": "круглосуточно",
            "control_mode": "local",
            "operations": "Б 1,3",
            "local_wagons_per_day": 4,
        }
    ],
    "train": [{"series": "2М62"}],
    "sides": [side(esr, traction="diesel", block_1_m=None, block_2_m=None) for esr in (WEST, EAST)],
    "tracks": [
        track("I", "main", 900),
        track("2", "receiving", 810),
        track("3", "receiving", 850),
        track("4", "loading", 84),
    ],
    "devices": [{"name": "Электрическая централизация"}, {"name": "Выходные светофоры"}],
    "platforms": [{"number": "1", "tracks": "2", "kind": "low_side", "length_m": 200, "crossing": "Настил"}],
    "freight_points": [{"name": "Рампа", "track": "4", "cargo": "Щебень, лес", "front_wagons": 6}],
    "sidings": [
        {"owner": "ОАО «Элеватор»", "length_m": 600, "cargo": "Зерно", "front_wagons": 4, "speed_kmh": 15}
    ],
    "shunters": [{"series": "ЧМЭ3", "hours": "08:00–20:00"}],
    "traffic": [
        {"category": "freight", "odd": 5, "even": 5, "stopping": 4},
        {"category": "pickup", "odd": 1, "even": 1, "stopping": 1},
        {"category": "regional", "odd": 2, "even": 2, "stopping": 4},
    ],
    "staff": [
        post(CHIEF, reports_to=""),
        post(DUTY, 4, 1, "Круглосуточно"),
        post("Старший приемосдатчик"),
        post("Билетный кассир", 2, 1, "Ежедневно, 07:00–19:00"),
    ],
    "routes": [
        {"category": "freight", "direction": "odd", "tracks": "I, 2", "met_by": f"{DUTY} у вокзала"},
        {"category": "freight", "direction": "even", "tracks": "I, 3"},
        {"category": "regional", "direction": "odd", "tracks": "2"},
    ],
    "pickup_trains": [{"number": "3471", "arrival": "09:00", "departure": "11:00", "work": "both"}],
    "passenger_trains": [
        {
            "lines": "regional",
            "numbers": "6001",
            "stop_min": 1,
            "track": "2",
            "platform": "1",
            "length_m": 200,
        }
    ],
    "clients": [
        {"name": "Дорстрой", "cargo": "Щебень", "place": "Рампа", "loaded": 0, "unloaded": 3},
        {"name": "Элеватор", "cargo": "Зерно", "place": "Элеватор", "loaded": 2, "unloaded": 0},
    ],
    "placements": [{"point": "Рампа", "wagons": 6}, {"point": "ОАО «Элеватор»", "wagons": 4}],
    "half_trips": [{"name": "С пути 3 на путь 4", "wagons": 6}, {"name": "На элеватор", "speed_kmh": 15}],
    "handling": [{"point": "Рампа", "cargo": "Щебень"}, {"point": "Элеватор", "cargo": "Зерно"}],
    "clearing": [{"place": "Пути I, 2–4", "method": "manual"}],
    "snow_resources": [{"name": "Бригада монтеров пути"}],
    "ticket_offices": [{"name": "Касса", "kind": "office", "hours": "07:00–19:00", "breaks": "12:00–13:00"}],
    "records": [{"form": "ДУ-2", "kept_by": DUTY, "medium": "electronic"}],
}


def put(table, index=0, **cells):
    return lambda tables: tables[table][index].update(cells)


def add(table, **cells):
    return lambda tables: tables.setdefault(table, []).append(cells)


def every(table, **cells):
    return lambda tables: [row.update(cells) for row in tables[table]]


def drop(table, index):
    return lambda tables: tables[table].pop(index)


def none(*names):
    return lambda tables: tables.update(dict.fromkeys(names, ()))


def changed(*edits):
    tables = deepcopy(SOUND)
    for edit in edits:
        edit(tables)
    absent = [name.replace("_", "-") for name, rows in tables.items() if not rows]
    return station(general=tables.pop("general")[0], train=tables.pop("train")[0], absent=absent, **tables)


def found(snapshot):
    """By statement: rows that say the same are one finding."""
    every_one = facts.findings(Map(snapshot, texts_only=True), TODAY)
    return list({each.statement: each for each in reversed(list(every_one))}.values())


ELECTRIC = every("sides", traction="electric"), every("tracks", catenary=True), put("train", series="ВЛ80С")
CLOSED = put("general", hours="с 08:00 до 20:00, ночью закрыт"), put("staff", 1, hours="08:00–20:00")
DISPATCHED = put("general", control_mode="dispatcher")
UNSTAFFED = DISPATCHED, none("staff", "ticket_offices"), put("routes", met_by="Не встречаются")
PETROL = put("sidings", cargo="Бензин (класс 3)"), put("clients", 1, cargo=""), put("handling", 1, cargo="")
#: 40·14 + 30 + 10 = 600 m.
SHORT_TRAIN = add("section_trains", neighbour=point(WEST, "Запад"), wagons=40)
HAND = add("devices", name="Стрелки ручного управления", count=6)
BASE = put("general", base_station=point(EAST, "Восток"))

# fmt: off
SLIPS = [
    ("unknown_track", "путь 12", "routes.tracks", put("routes", tracks="I, 12"),
     put("clearing", place="Путь 12")),
    ("unknown_track", "путь 9", "sidings.junction", put("sidings", junction="Стрелкой № 31 к пути 9")),
    ("unknown_track", "путь 5", "clearing.place", put("clearing", place="Пути 2–5")),
    ("unknown_platform", "платформа 2", "passenger-trains.platform", put("passenger_trains", platform="2")),
    ("unknown_front", "«Склад»", "placements.point", put("placements", point="Склад")),
    ("unknown_post", "дежурный по станции", "records.kept_by", *UNSTAFFED),
    ("unknown_post", "сигналист", "records.kept_by", put("records", kept_by=f"{DUTY}, сигналист")),
    ("unknown_post", "работники станции", "records.kept_by", *UNSTAFFED,
     put("records", kept_by="Работники станции")),
    ("not_adjacent", "станции Север", "section-trains.neighbour",
     add("section_trains", neighbour=point(NORTH, "Север"))),
    ("own_base", "Средняя", "general.base_station", put("general", base_station=point(ESR, "Средняя"))),
    ("one_direction", "нечетное", "block-sections.direction", every("sides", direction="odd")),
    ("ruling_grade", "7 ‰", "block-sections.grade_permille", put("sides", grade_odd_permille=9)),
    # 12 km in 5 min.
    ("implausible_speed", "144 км/ч", "block-sections.run_odd_min", put("sides", run_odd_min=5)),
    ("signals_reversed", "(599 м)", "approaches.entry_m", put("sides", entry_m=599)),
    ("blocks_too_long", "(12001 м)", "approaches.block_1_m",
     put("sides", block_system="auto", block_1_m=6000, block_2_m=6001)),
    ("few_main_tracks", "Запад (2)", "tracks.", put("sides", main_tracks=2)),
    ("same_switch", "Путь I", "tracks.to_switch", put("tracks", from_switch="1", to_switch="1")),
    ("wrong_kind", "однопутные", "general.kind", put("general", kind="overtaking")),
    ("wrong_kind", "приемо-отправочные", "general.kind", put("general", kind="post")),
    ("no_overtaking_track", "обгон", "general.overtaking", put("general", overtaking=True),
     every("tracks", purpose="other"), put("tracks", 1, purpose="main"), every("routes", tracks="2")),
    ("no_wired_track", "Запад", "tracks.catenary", *ELECTRIC, every("tracks", catenary=False)),
    ("wire_without_traction", ": I.", "tracks.catenary", put("tracks", catenary=True)),
    ("no_snow_machine", "машины нет", "clearing.method", put("clearing", method="machine")),
    ("dispatcher_hand_switches", "вручную", "general.control_mode", DISPATCHED,
     put("general", switch_control="manual"), drop("devices", 0)),
    ("dispatcher_hand_switches", "1, 3", "hand-switches.neighbour", DISPATCHED,
     add("hand_switches", numbers="1, 3", neighbour=point(WEST, "Запад"))),
    ("dispatcher_without_block", "Запад", "block-sections.block_system", DISPATCHED,
     put("sides", block_system="telephone")),
    ("token_on_double_track", "Запад", "block-sections.block_system",
     put("sides", block_system="token", main_tracks=2), put("tracks", 2, purpose="main")),
    ("device_against_block", "автоблокировка", "devices.name", add("devices", name="Автоблокировка")),
    ("block_without_signals", "Запад", "approaches.exit_signals", put("sides", exit_signals=False)),
    ("device_against_signals", "Выходные", "devices.name",
     every("sides", block_system="token", exit_signals=False)),
    ("device_against_control", "ручное", "general.switch_control", put("general", switch_control="manual")),
    ("device_against_control", "(МПЦ)", "general.switch_control", put("devices", type="МПЦ")),
    ("hand_switches_unlisted", "пуста", "hand-switches.", HAND),
    ("hand_switch_count", "– 6, а в их таблице – 4", "devices.count", HAND,
     add("hand_switches", numbers="5–8", count=4)),
    ("records_without_systems", "ДУ-2", "records.medium", none("systems")),
    ("needless_value", "формируется", "pickup-trains.arrival", put("pickup_trains", work="forming")),
    ("needless_value", "нет автоблокировки", "approaches.block_1_m",
     put("sides", block_1_m=900, block_2_m=900)),
    ("against_words", "пешеходный мост", "platforms.way_across", put("platforms", way_across="bridge")),
    ("against_words", "09:00", "shunters.starts", put("shunters", starts="09:00")),
    ("closing_hours", "одна", "general.closed_from", put("general", closed_from="20:00")),
    ("closing_hours", "«круглосуточно»", "general.closed_from", *CLOSED,
     put("general", hours="круглосуточно", closed_from="20:00", closed_until="08:00")),
    # 168 h among three.
    ("understaffed", "56 ч", "staff.count", put("staff", 1, count=3)),
    ("understaffed", "больше людей", "staff.count", put("staff", 2, per_shift=2)),
    ("no_duty_officer", "станционное", "general.control_mode", drop("staff", 1)),
    ("duty_hours", "круглосуточно", "staff.hours", put("staff", 1, hours="08:00–20:00")),
    ("duty_hours", "с 08:00 до 20:00", "staff.hours", CLOSED[0]),
    ("subordination_loop", "по кругу", "staff.reports_to", put("staff", reports_to=DUTY)),
    ("subordination_loop", "самой себе", "staff.reports_to", put("staff", reports_to=CHIEF)),
    ("unknown_role", "«Агент»", "staff.role", add("staff", name="Агент")),
    ("several_chiefs", "«ДС»", "staff.role", add("staff", name="ДС")),
    ("dispatcher_without_areas", "районы", "shunting-areas.", add("staff", name="Маневровый диспетчер")),
    ("shared_track", "Путь 3", "shunting-areas.tracks",
     add("shunting_areas", name="Парк", tracks="2, 3", directed_by=DUTY),
     add("shunting_areas", name="Двор", tracks="3, 4", directed_by=CHIEF)),
    ("idle_post", "стрелок", "staff.name", add("staff", name="Дежурный стрелочного поста")),
    ("idle_post", "кассы", "staff.name", none("ticket_offices")),
    ("uncounted_trains", "пути приема и сами поезда", "traffic.", drop("traffic", 2)),
    ("unrouted_trains", "для четных", "routes.", drop("routes", 1), put("traffic", 1, even=0)),
    ("unlisted_trains", "«пассажирские»", "passenger-trains.",
     add("traffic", category="passenger", odd=1, even=1, stopping=0)),
    ("stops_disagree", "№ 6001", "traffic.stopping", put("traffic", 2, stopping=0)),
    ("stops_disagree", "без остановки", "traffic.stopping", put("passenger_trains", stop_min=0)),
    ("stops_disagree", "№ 3471", "traffic.stopping", put("traffic", 1, stopping=0)),
    # 4 freight trains and 1 pick-up train stop.
    ("stops_disagree", "5,5", "serviced-trains.per_day",
     add("serviced_trains", trains="Транзитные", work="locomotive_change", per_day=5.5)),
    ("repeated_train", "2101", "fixed-trains.number", *[add("fixed_trains", number="2101")] * 2),
    ("train_while_closed", "(20:01)", "pickup-trains.departure", *CLOSED,
     put("pickup_trains", departure="20:01")),
    ("not_a_train_track", "путь 4", "routes.tracks", put("routes", tracks="I, 4")),
    ("short_track", "809 м, а нужно 810 м", "routes.tracks", put("tracks", 1, useful_length_m=809)),
    ("unfit_track", "нет контактной сети", "routes.tracks", *ELECTRIC, put("tracks", 2, catenary=False)),
    ("short_track", "599 м, а нужно 600 м", "routes.tracks", SHORT_TRAIN,
     put("tracks", 1, useful_length_m=599)),
    ("short_track", "не подходит общему расчетному", "routes.tracks", SHORT_TRAIN,
     put("tracks", 1, useful_length_m=600)),
    ("needs_switches", "кроме главных", "general.switch_control", put("general", switch_control="none"),
     drop("devices", 0)),
    ("repeated_train", "3471", "pickup-trains.number", add("pickup_trains", number="3471")),
    ("departs_before_arrival", "в 08:50", "pickup-trains.departure", put("pickup_trains", departure="08:50")),
    ("wrong_locomotive", "такой серии нет", "placements.locomotive", put("placements", locomotive="ТЭМ2")),
    ("short_special_track", "Путь 3", "special-tracks.tracks", put("tracks", 2, useful_length_m=700),
     put("routes", 0, tracks="I"), put("routes", 1, tracks="I"),
     add("special_tracks", trains="long", tracks="3")),
    ("not_a_train_track", "путь 4", "special-tracks.tracks",
     add("special_tracks", trains="oversize", tracks="4")),
    ("wagons_in_dead_end", "путь 5", "special-tracks.tracks", add("tracks", **track("5", "safety", 50)),
     add("special_tracks", trains="faulty", tracks="5")),
    ("closing_hours", "на полные сутки", "general.closed_from", put("general", hours="в дневное время")),
    ("shunter_off_duty", "«22:00–06:00»", "pickup-trains.arrival",
     add("staff", name="Составитель поездов", hours="22:00–06:00")),
    ("wrong_locomotive", "локомотив владельца", "placements.locomotive", put("sidings", locomotive="owner"),
     put("placements", 1, locomotive="ЧМЭ3", handover="Фронт")),
    ("unwired_track", "путь 2", "routes.tracks", *ELECTRIC, put("tracks", 1, catenary=False),
     put("routes", tracks="I")),
    ("short_passenger_track", "(810 м) короче состава (811 м)", "passenger-trains.track",
     put("passenger_trains", length_m=811), put("platforms", length_m=900)),
    ("wrong_platform", "у пути 3", "passenger-trains.platform", put("platforms", tracks="3")),
    ("no_platform", "на пути 2", "passenger-trains.track", put("platforms", tracks="3"),
     put("passenger_trains", platform="")),
    ("off_route", "на пути 2", "passenger-trains.track", put("routes", 2, tracks="3")),
    ("work_without_stop", "оборот", "passenger-trains.stop_min",
     add("passenger_trains", lines="regional", numbers="6003 (оборот)", stop_min=0)),
    ("platform_kind", "2 и 3", "platforms.kind", put("platforms", tracks="2, 3")),
    ("no_way_across", "островная", "platforms.way_across",
     put("platforms", kind="low_island", crossing="Нет")),
    ("no_cashier", "«Касса»", "ticket-offices.kind", drop("staff", 3)),
    ("cashier_hours", "07:00–19:01", "ticket-offices.hours", put("ticket_offices", hours="07:00–19:01")),
    ("break_outside_hours", "19:30", "ticket-offices.breaks", put("ticket_offices", breaks="18:30–19:30")),
    ("front_overfilled", "7 ваг., а вмещает он 6", "placements.wagons", put("placements", wagons=7)),
    ("front_too_long", "98 м", "freight-points.front_wagons", put("freight_points", front_wagons=7)),
    ("front_too_long", "56 м", "sidings.front_wagons", put("sidings", length_m=55)),
    ("front_on_wrong_track", "главный", "freight-points.track", put("freight_points", track="I")),
    ("group_too_long", "пути 4 (84 м)", "half-trips.wagons", put("half_trips", wagons=7)),
    ("over_speed_limit", "16 км/ч", "half-trips.speed_kmh", put("half_trips", 1, speed_kmh=16)),
    ("wrong_locomotive", "средств", "placements.locomotive", none("shunters"),
     put("placements", locomotive="Маневровый")),
    ("wrong_locomotive", "перевозчика", "placements.locomotive", put("sidings", locomotive="railway"),
     put("placements", 1, locomotive="Локомотив владельца")),
    ("no_delivery", "нечем", "pickup-trains.", none("shunters", "pickup_trains")),
    ("foreign_cargo", "«Цемент»", "clients.cargo", put("clients", cargo="Цемент")),
    ("no_placement", "«Рампа»", "placements.", drop("placements", 0)),
    ("no_handling_norm", "«Лесоматериалы»", "handling.", put("clients", cargo="Лесоматериалы")),
    ("wrong_operation", "только выгружают", "handling.operation", put("handling", operation="loading")),
    ("local_wagons", "от 3 до 5", "general.local_wagons_per_day", put("general", local_wagons_per_day=5.1)),
    ("local_wagons", "от 3 до 5", "general.local_wagons_per_day", put("general", local_wagons_per_day=2.9)),
    ("dangerous_unlisted", "Бензин", "dangerous-goods.", *PETROL),
    ("dangerous_unlisted", "сжиженный газ", "dangerous-goods.", put("sidings", cargo="Зерно, сжиженный газ")),
    ("hazard_class", "указан класс 2", "dangerous-goods.hazard_class", *PETROL,
     add("dangerous_goods", cargo="Бензин", hazard_class="2")),
    ("dangerous_track", "на пути 2", "dangerous-goods.tracks",
     add("dangerous_goods", cargo="Бензин", tracks="2, 3"),
     add("special_tracks", trains="dangerous", tracks="3")),
    ("operation_signs", "(знак 3)", "general.operations", put("general", operations="Б 1")),
    ("operation_signs", "общего пользования, а такие", "general.operations",
     put("general", operations="Б 3,8н")),
    ("operation_signs", "нет пассажирских", "general.operations", put("general", operations="1,3")),
]
# fmt: on


@pytest.mark.parametrize("slip", SLIPS, ids=[slip[0] for slip in SLIPS])
def test_a_slip_draws_one_finding_that_leads_to_its_cell(slip):
    code, words, cell, *edits = slip
    snapshot = changed(*edits)
    (finding,) = found(snapshot)
    assert (finding.code, f"{finding.place.key}.{finding.place.column}") == (code, cell)
    assert words in finding.text
    assert finding.insert in {each.show for part in snapshot.outline.subsections() for each in part.inserts}
    for place in (finding.place, *finding.also):
        if place.column:
            assert TABLES[place.key].column(place.column)
            assert place.row in [row["id"] for row in snapshot.rows(place.key)]


@pytest.mark.parametrize(
    "edits",
    [
        (),
        ELECTRIC,
        CLOSED,
        (*CLOSED, put("pickup_trains", arrival="08:00", departure="20:00")),
        (*UNSTAFFED, put("records", kept_by="Электромеханик СЦБ, дистанция пути")),
        (*UNSTAFFED, put("records", kept_by="Начальник станции Скидель")),
        (*UNSTAFFED, BASE, put("records", kept_by=CHIEF)),
        (put("records", kept_by="Приемосдатчик груза и багажа или главный кондуктор"),),
        (put("routes", tracks="1, 2 по указанию ДСП, любой свободный"),),
        (put("clients", 1, place="Собственный подъездной путь"),),
        (put("sidings", cargo="Зерно (пшеница, класс 3)"),),
        (put("freight_points", cargo="Навалочные грузы"),),
        (*PETROL, add("dangerous_goods", cargo="Нефтепродукты", hazard_class="3")),
        (SHORT_TRAIN,),
        (put("general", operations="грузовые и пассажирские"),),
        (add("staff", name="Агент", role="other", count=0.5, per_shift=1),),
        (add("devices", name="Полуавтоматическая блокировка"),),
        (put("general", local_wagons_per_day=3),),
        (put("general", local_wagons_per_day=5),),
    ],
)
def test_a_sound_station_draws_none(edits):
    assert [each.statement for each in found(changed(*edits))] == []


def test_a_base_station_is_not_attached_in_turn():
    (finding,) = found(changed(BASE).changed(attached=["Лесной (рзд)"]))
    assert (finding.code, finding.text.endswith(": Лесной.")) == ("attached_base", True)


def test_no_key_depends_on_the_order_or_the_ids_of_rows():
    def backwards(tables):
        for rows in tables.values():
            if rows:
                rows.reverse()

    for code, _, _, *edits in SLIPS:
        assert found(changed(*edits))[0].key == found(changed(*edits, backwards))[0].key, code


def test_rows_that_say_the_same_are_one_finding_with_all_their_cells():
    composed = Map(changed(*[add("fixed_trains", number="2101")] * 2), texts_only=True)
    (finding,) = [each for each in findings(composed, TODAY) if each.code == "repeated_train"]
    assert [place.row for place in (finding.place, *finding.also)] == [1, 2]


@pytest.mark.parametrize(
    ("cause", "edits"),
    [
        (
            "no_crossing_tracks",
            (
                put("tracks", 2, purpose="holding"),
                put("routes", 1, tracks="I"),
                put("tracks", 1, useful_length_m=809),
            ),
        ),
        (
            "work_without_stop",
            (add("passenger_trains", lines="regional", numbers="6003 (оборот)", stop_min=0),),
        ),
        ("unknown_front", (put("handling", point="Склад"),)),
        ("no_handling_norm", (drop("handling", 0),)),
        ("wrong_operation", (put("handling", operation="loading"),)),
    ],
)
def test_an_effect_is_not_told_beside_its_cause(cause, edits):
    before, after = ({each.code for each in findings(Map(changed(*made)), TODAY)} for made in ((), edits))
    # A norm under a wrong name also leaves its front without one, which is another row's trouble.
    assert after - before - ({"no_handling_norm"} if cause == "unknown_front" else set()) == {cause}
