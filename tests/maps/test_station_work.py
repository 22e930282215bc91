"""Half-trips, moves, placings and fronts: their figures, how they print, and their findings."""

import pytest
from pytest import approx

from techmap.composer.calculations import shunting
from techmap.composer.calculations.charts import placing_min
from techmap.composer.calculations.worksheet import Worksheet
from techmap.composer.checks import work_figures
from techmap.composer.composing import inserts
from techmap.composer.composing.charts import preview
from techmap.composer.composing.insert_context import InsertContext, Numbering
from techmap.composer.composing.map import Map
from techmap.composer.norms import NormSet
from techmap.composer.outline.structure import Insert
from techmap.document.traversal import gaps_in, text_of
from techmap.document.tree import Chart, Paragraph, Table
from tests.maps.worked_station import number, operation, station, worked

YARD, ELEVATOR, STORE = "Открытая площадка", "ОАО «Условный элеватор»", "ООО «Агрохим-Пример»"


def rows(columns, *lines):
    return [dict(zip(columns.split(), line, strict=False)) for line in lines]


def trips(*lines):
    return rows("name length_m wagons move point speed_kmh", *lines)


#: The goods work of the demo's Уречье.
FACTS = {
    "general": {"control_mode": "local", "local_wagons_per_day": 9},
    "tracks": rows("number purpose", ("2", "receiving"), ("3", "receiving"), ("4", "loading"), ("6", "lead")),
    "staff": rows("name", ["Дежурный по станции"], ["Составитель"], ["Приемосдатчик"], ["Товарный кассир"]),
    "devices": rows("name", ["Громкоговорящая связь"]),
    "freight_points": rows("name track front_wagons", (YARD, "4", 6)),
    "sidings": rows("owner length_m front_wagons", (ELEVATOR, 640, 4), (STORE, 980, 3)),
    "half_trips": trips(
        ("С пути 3 на вытяжной путь 6", 450, 6),  # 1.32 + 0.026·6 = 1.476
        ("С вытяжного пути 6 на путь 4", 315, 6),  # 1.10 + 0.022·6 = 1.232
        (f"С пути 5 на путь {ELEVATOR}", 900, 4),  # 1.96 + 0.036·4 = 2.104
        (f"С пути 4 на путь {STORE}", 1280, 3),  # 2.56 + 0.044·3 = 2.692
    ),
    "placements": rows("point wagons minutes", (YARD, 6, 35), (ELEVATOR, 4), (STORE, 3, 50)),
    "clients": rows(
        "name cargo place loaded unloaded",
        ("Элеватор", "Зерно", ELEVATOR, 2, 0.5),
        ("Агрохим", "Минеральные удобрения", STORE, 0, 1.5),
        ("Лесопункт", "Лесоматериалы", YARD, 2.5, 0),
        ("Дорстрой", "Щебень", YARD, 0, 3),
    ),
    "handling": rows(
        "point cargo handling_h working_h",
        (YARD, "Лесоматериалы", 4.5, 12),
        (YARD, "Щебень", 3, 12),
        (ELEVATOR, "Зерно", 2.5, 12),
        (STORE, "Минеральные удобрения", 2, 9),
    ),
}


def goods(**changes):
    return station(**FACTS | changes)


def edited(table, index, **cells):
    return {table: [row | cells if n == index else row for n, row in enumerate(FACTS[table])]}


def printed(snapshot, show, **insert):
    return inserts.make(InsertContext(Worksheet(snapshot), Numbering("5"), Insert(show, **insert), "a"))


def totals(blocks):
    return {each.caption.title.partition(": ")[2]: each.total for each in blocks if isinstance(each, Chart)}


def sentences(blocks):
    return " ".join(text_of([each]) for each in blocks if isinstance(each, Paragraph))


def column(blocks, index):
    table = next(each for each in blocks if isinstance(each, Table))
    return [text_of(row.cells[index].blocks) for row in table.rows]


@pytest.mark.parametrize(
    ("trip", "minutes"),
    [
        (("А", 801, 10), 1.96 + 0.036 * 10),
        (("А", 900, 10), 1.96 + 0.036 * 10),
        (("А", 900, 10, "", "", 5), 0.06 * 900 / 5),
        (("На элеватор", 900, 10), 0.06 * 900 / 15),
        (("На элеватор", 900, 10, "", "", 10), 0.06 * 900 / 10),
        (("А", 3001, 20), 5.04 + 0.068 * 20),  # at 40 km/h it would take 4.5: quicker than 3000 m
        (("А", 4800, 20), 0.06 * 4800 / 40),
    ],
)
def test_a_half_trip_goes_by_its_band_and_never_beats_the_speed_limit(trip, minutes):
    snapshot = goods(half_trips=trips(trip), **edited("sidings", 0, speed_kmh=15))
    assert number(snapshot, "half-trip-1") == approx(minutes)


def test_the_railways_own_bands_replace_the_textbook():
    bands = rows("up_to_m a_min b_min", (400, 1, 0.1), (1000, 3, 0.2))
    snapshot = goods()
    snapshot = snapshot.changed(
        norm_sets=snapshot.data.norm_sets | {"half-trips": NormSet("Приказ № 5", bands)}
    )
    assert [number(snapshot, f"half-trip-{n}") for n in (1, 2, 4)] == approx([3 + 1.2, 1 + 0.6, 3 + 0.6])
    assert worked(snapshot, "half-trip-1").sources["a_min"].origin == "норма дороги: Приказ № 5"
    assert "Приказ № 5" in sentences(printed(snapshot, "half-trips"))


def test_half_trips_print_in_whole_minutes_with_the_rule_that_gave_them():
    blocks = printed(goods(**edited("sidings", 1, speed_kmh=15)), "half-trips")
    assert column(blocks, -1) == ["2", "2", "3", "6"]  # the last is 0.06·1280/15 = 5.12
    assert column(blocks, -2)[2:] == ["по нормативам", "по скорости"]


@pytest.mark.parametrize(
    ("name", "move", "point"),
    [
        ("С пути 3 на вытяжной путь 6", "group", ""),
        ("С пути 3 за стрелку № 5", "group", ""),
        ("Путь II – путь 4", "group", ""),
        ("На вытяжку с 6 вагонами", "group", ""),
        ("Обгон с пути 2 на путь 3", "other", ""),
        ("На элеватор", "placing", ELEVATOR),
        ("С пути 3 на открытую площадку", "placing", YARD),
        ("Уборка с фронта выгрузки Агрохима", "placing", STORE),
        ("С пути 5 на путь завода", "", ""),
        ("С пути 5 на путь 1 завода", "", ""),
        ("С пути 3 на контейнерную площадку", "", ""),
        ("Подача с пути 3 на путь 4", "", ""),
        ("С элеватора на агрохим", "", ""),
        ("Полурейс 1", "", ""),
    ],
)
def test_a_name_implies_only_what_it_leaves_no_doubt_of(name, move, point):
    (trip,) = goods(half_trips=trips((name, 100, 5))).rows("half-trips")
    assert (trip["move"], trip["point"]) == (move, point)


@pytest.mark.parametrize(
    ("cargo", "implied"),
    [("Щебень", "unloading"), ("Щебень гранитный, песок", "unloading"), ("", "both"), ("Уголь", "")],
)
def test_a_norms_operation_follows_the_clients_of_its_cargo(cargo, implied):
    assert goods(**edited("handling", 0, cargo=cargo)).rows("handling")[0]["operation"] == implied


@pytest.mark.parametrize(
    ("names", "used"),
    [
        (["С пути 3 на путь 6", "С пути 6 на путь 4", "На элеватор"], [0, 1]),
        (["С вытяжки на путь 4", "С пути 3 на вытяжной путь 6"], [1, 0]),
        (["С пути 2 на вытяжку", "С пути 3 на вытяжку", "С вытяжки на путь 4"], [1, 2]),
        (["С пути 3 на путь 6", "С пути 6 на путь 4", "С пути 6 на путь 5"], [0, 2]),
        (["С пути 3 на путь 6", "С пути 6 на путь 3"], [1]),
        (["С пути 3 на путь 6", "С пути 6 на путь 4", "С пути 2 на путь 8", "С пути 8 на путь 5"], [2, 3]),
        (["С пути 3 за стрелку № 5", "Из четной горловины на путь 4"], [0, 1]),
        (["На вытяжку", "На путь 4"], [0, 1]),
    ],
)
def test_consecutive_half_trips_add_up_and_alternatives_do_not(names, used):
    """Each row is longer than the one before it."""
    snapshot = goods(half_trips=trips(*((name, 200 * n, 5) for n, name in enumerate(names, 1))))
    assert [leg.name for leg in shunting.group_move(Worksheet(snapshot)).legs] == [names[n] for n in used]


def test_a_group_is_moved_by_its_own_half_trips_and_the_chart_names_them():
    assert number(goods(), "group-move", "exact_min") == approx(1.476 + 1.232)
    blocks = printed(goods(), "chart:pickup-detach")
    assert blocks[0].total == str(6 + 3 + 7 + 2 + 6 + 2)
    assert "«С пути 3 на вытяжной путь 6» и «С вытяжного пути 6 на путь 4»" in sentences(blocks)


def test_a_half_trip_to_a_siding_never_stands_in_for_moving_a_group():
    blocks = printed(goods(half_trips=FACTS["half_trips"][2:]), "chart:pickup-detach")
    assert [gap.label for gap in gaps_in(blocks)] == ["полурейсы перестановки группы вагонов"]


def test_each_point_has_its_chart_and_like_ones_are_merged():
    # 3 + 8 + 10 min and the way twice: 2.708 and 2.104 are 3 min, and 0.06·1280/15 = 5.12 is 6.
    blocks = printed(goods(**edited("sidings", 1, speed_kmh=15)), "chart:placing")
    assert totals(blocks) == {f"{YARD}; {ELEVATOR}": "27", STORE: "33"}
    assert not any(each.landscape for each in blocks if isinstance(each, Chart))
    assert text_of(blocks[:1]).endswith("приведены в таблицах 5.1 и 5.2.")


def test_an_outlines_own_introduction_is_not_repeated():
    blocks = printed(goods(), "chart:unloading", intro="График приведен в таблице {номер}.")
    assert sentences(blocks) == "Остальные графики приведены в таблицах 5.2 и 5.3."


def test_the_way_back_counts_apart_where_it_is_given():
    there_and_back = trips(("На элеватор", 900, 4), ("С элеватора на путь 5", 300, 0))
    assert number(goods(half_trips=there_and_back), "placing-2") == 21 + 3 + 2  # 2.104 there, 1.10 back


def test_a_siding_without_half_trips_goes_by_its_length_and_says_so():
    snapshot = goods(half_trips=FACTS["half_trips"][:2])
    assert number(snapshot, "way-2", "exact_min") == approx(1.69 + 0.032 * 4)  # 640 m
    assert f"{STORE}: время следования рассчитано по длине" in sentences(printed(snapshot, "chart:placing"))


def test_a_typed_time_stands_alone_where_nothing_leads_to_the_front():
    snapshot = goods(half_trips=FACTS["half_trips"][2:], **edited("sidings", 1, locomotive="owner"))
    blocks = printed(snapshot, "chart:placing")
    assert f"без расчета по полурейсам: {YARD}." in sentences(blocks)
    assert (gaps_in(blocks), placing_min(Worksheet(snapshot), YARD).value) == ([], 35)


def test_a_typed_time_counts_only_when_larger_and_the_throughput_follows():
    snapshot = goods(**edited("placements", 2, minutes=20))
    assert column(printed(snapshot, "table:placements"), 3) == ["35*", "27", "27"]
    assert number(snapshot, "front-1") == approx(6 * 12 / (4.5 + 35 / 60))
    assert number(snapshot, "front-4") == approx(3 * 9 / (2 + 27 / 60))


def test_each_front_and_operation_has_its_own_chart():
    # Unloading is 10 + the norm + 10; loading is 10 + the norm + 30.
    assert totals(printed(goods(), "chart:unloading")) == {
        f"{YARD}, щебень": "200",
        f"{ELEVATOR}, зерно": "170",
        f"{STORE}, минеральные удобрения": "140",
    }
    assert list(totals(printed(goods(), "chart:loading")).values()) == ["310", "190"]


def test_the_sources_of_the_first_release_give_each_fronts_own_values():
    there_and_back = [operation("1", None, source="half_trip"), operation("2", None, "1", source="half_trip")]
    cycle = [operation("1", None, source="handling"), operation("2", None, "1", source="placing")]
    snapshot = goods(charts={"placing": there_and_back, "unloading": cycle})
    assert list(totals(printed(snapshot, "chart:placing")).values()) == ["6"]
    assert list(totals(printed(snapshot, "chart:unloading")).values()) == ["215", "156", "170"]


def test_the_fronts_table_rounds_down_and_draws_its_conclusion():
    blocks = printed(goods(), "fronts")
    assert column(blocks, -2) == ["14", "20", "16", "9"]  # 14.16, 20.09, 16.27, 9.53
    assert column(blocks, -1) == ["2,5", "3", "2,5", "1,5"]
    assert sentences(blocks) == "Перерабатывающая способность достаточна для погрузки и выгрузки."
    short = sentences(printed(goods(**edited("clients", 1, unloaded=12)), "fronts"))
    assert f"не хватает: {STORE} (потребность 12 ваг./сут при переработке 9 ваг./сут)" in short


def test_snow_prints_in_whole_cubic_metres():
    area = {"place": "Путь I", "method": "manual", "length_m": 1780, "width_m": 5.3}
    assert column(printed(station(clearing=[area]), "snow"), -1) == ["1887"]  # 1780·5.3·0.2 = 1886.8


def found(changes):
    return list(work_figures.findings(Map(goods(**changes))))


def turning(minutes):
    return {"passenger_trains": rows("lines numbers stop_min", ("regional", "6851 (оборот)", minutes))}


def serviced(work, minutes):
    return {"serviced_trains": rows("trains work stop_min", ("Транзитные", work, minutes))}


def dwell(hours):
    return {"dwell": rows("name wagon_hours", ("До подачи", 1), ("Под грузовыми операциями", hours))}


_CLEANING = [operation("1", None, source="handling"), operation("2", 15, "1", name="Очистка вагонов")]


@pytest.mark.parametrize(
    ("changes", "code", "words", "cell"),
    [
        (turning(15), "short_stop", "(16 мин)", ("passenger-trains", 1, "stop_min")),
        (serviced("locomotive_change", 26), "short_stop", "(27 мин)", ("serviced-trains", 1, "stop_min")),
        (serviced("forming", 65), "short_stop", "(66 мин)", ("serviced-trains", 1, "stop_min")),
        (edited("placements", 0, minutes=26), "short_placing", "(27 мин)", ("placements", 1, "minutes")),
        (edited("clients", 1, unloaded=9.6), "front_overloaded", "9,53", ("clients", 2, "unloaded")),
        # Timber takes 2.5/14.16 of the day, which leaves 16.5 of the 20.09 wagons of stone.
        (edited("clients", 3, unloaded=17), "front_overloaded", "нужно 12,3 ч", ("clients", 4, "unloaded")),
        (edited("half_trips", 3, name="На базу"), "unknown_move", "«На базу»", ("half-trips", 4, "move")),
        (
            edited("half_trips", 3, name="На базу", move="placing"),
            "unknown_move",
            "к какому грузовому пункту",
            ("half-trips", 4, "point"),
        ),
        (edited("handling", 0, cargo="Уголь"), "unknown_operation", "уголь", ("handling", 1, "operation")),
        (
            edited("handling", 2, operation="loading"),
            "work_without_norm",
            "выгрузка",
            ("clients", 1, "unloaded"),
        ),
        # 2.5·4.5 + 3·3 + 2.5·2.5 + 1.5·2 = 29.5 wagon-hours, less a tenth.
        (dwell(26), "short_dwell", "(30 ваг.-ч)", ("dwell", 2, "wagon_hours")),
        (
            {"charts": {"unloading": _CLEANING}},
            "cleaning_counted_twice",
            "дважды",
            ("unloading", 2, "minutes"),
        ),
    ],
)
def test_a_contradiction_leads_to_its_cell(changes, code, words, cell):
    (finding,) = found(changes)
    assert (finding.code, finding.place[1:]) == (code, cell)
    assert words in finding.text


@pytest.mark.parametrize(
    "changes",
    [
        {},
        turning(16),
        serviced("locomotive_change", 27),
        edited("placements", 0, minutes=27),
        edited("clients", 1, unloaded=9.5),
        edited("clients", 3, unloaded=16),
        edited("handling", 3, cargo="Карбамид"),
        dwell(27),
    ],
)
def test_there_is_no_finding_just_within_the_limit(changes):
    assert found(changes) == []


def test_the_editor_draws_every_case_of_a_chart():
    blocks = preview(Worksheet(goods()), "loading")
    assert [each.total for each in blocks if isinstance(each, Chart)] == ["310", "190"]
    assert sentences(blocks) == f"{YARD}, лесоматериалы {ELEVATOR}, зерно"


def test_dangerous_goods_slow_the_way_to_their_front():
    snapshot = goods(dangerous_goods=rows("cargo point speed_kmh", ("Селитра", STORE, 5)))
    assert number(snapshot, "half-trip-4", "exact_min") == approx(1.28 / 5 * 60)
    assert number(snapshot, "half-trip-3", "exact_min") == approx(2.104)


def test_a_front_handles_only_the_wagons_that_are_placed():
    snapshot = goods(placements=rows("point wagons minutes", (STORE, 1, 60)))
    assert number(snapshot, "front-4", "wagons_per_day") == approx(1 * 9 / (2 + 1))


@pytest.mark.parametrize(("received_on", "is_found"), [("2", True), ("2, 3", False)])
def test_a_groups_move_starts_where_pickup_trains_stand(received_on, is_found):
    routed = {
        "routes": rows("category direction tracks", ("pickup", "odd", received_on)),
        "pickup_trains": rows("number work", ("3401", "detach")),
    }
    assert ("move_off_route" in [each.code for each in found(routed)]) == is_found
