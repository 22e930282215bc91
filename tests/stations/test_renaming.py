"""Cells follow the track, platform, front or post that they name."""

import pytest

from stations.access import SYSTEM
from stations.actions import save_facts
from stations.exchange.tables import import_lines, read_table_file
from stations.schema.columns import PLACES, POSTS, TRACK_LIST
from stations.schema.rewording import BoundText
from stations.tables.catalogue import FACT_TABLES
from techmap.maps.models import Draft

FACTS = {
    "tracks": [{"id": n, "number": name} for n, name in enumerate(["I", "2", "3", "4", "5", "13"], 1)],
    "freight-points": [{"id": 1, "name": "Площадка у пути 5"}],
    "staff": [{"id": 1, "name": "Начальник станции"}, {"id": 2, "name": "Дежурный по станции"}],
}


@pytest.mark.parametrize(
    ("reference", "text", "names", "expected"),
    [
        (TRACK_LIST, "3, 13 и 12", {3: "3а"}, "3а, 13 и 12"),
        (TRACK_LIST, "3, 4 (резерв)", {3: "4", 4: "3"}, "4, 3 (резерв)"),
        (TRACK_LIST, "I, 3–5", {4: "4а"}, "I, 3, 4а, 5"),
        (TRACK_LIST, "3–5", {3: "4", 4: "3"}, "3–5"),
        (TRACK_LIST, "1, 2", {1: "II"}, "II, 2"),
        (PLACES, "Стрелкой № 5 к пути 5", {5: "7"}, "Стрелкой № 5 к пути 7"),
        (PLACES, "С пути 5: Площадка у пути 5", {5: "7"}, "С пути 7: Площадка у пути 5"),
        (POSTS, "У вокзала дежурный по станции", {2: "Дежурный по посту"}, "У вокзала дежурный по посту"),
        (POSTS, "Начальник станции Скидель", {1: "Начальник разъезда"}, "Начальник станции Скидель"),
    ],
)
def test_a_text_under_new_names(reference, text, names, expected):
    assert BoundText.read(reference, text, reference.tables[0], FACTS).under(names) == expected


def put(station, key, *rows):
    return save_facts(SYSTEM, station, FACT_TABLES[key], rows)


def column(station, key, name):
    return [row[name] for row in FACT_TABLES[key].rows(station)]


def rename(station, key, names):
    table = FACT_TABLES[key]
    first = table.columns[0].name
    return put(
        station, key, *(row | {first: names.get(row[first], row[first])} for row in table.rows(station))
    )


@pytest.fixture
def routed(station):
    put(
        station,
        "tracks",
        *({"number": n, "purpose": "receiving", "useful_length_m": 800 + n} for n in (3, 4, 5)),
    )
    put(station, "routes", *({"category": "freight", "tracks": text} for text in ("3–5", "12", "5")))
    return station


def test_a_renaming_is_followed_and_logged(routed):
    saved = rename(routed, "tracks", {"5": "5а"})
    assert column(routed, "routes", "tracks") == ["3, 4, 5а", "12", "5а"]
    assert [each.code for each in saved.consequences] == ["reference.followed"]
    logged = routed.changes.filter(code="facts.routes", reason="Вслед за переименованием")
    assert set(logged.values_list("before", "after")) == {("3–5", "3, 4, 5а"), ("5", "5а")}


def test_a_name_passed_on_the_way_gains_no_cell_and_undo_restores_the_text(routed):
    rename(routed, "tracks", {"5": "12"})
    rename(routed, "tracks", {"12": "12а"})
    assert column(routed, "routes", "tracks") == ["3, 4, 12а", "12", "12а"]
    rename(routed, "tracks", {"12а": "5"})
    assert column(routed, "routes", "tracks") == ["3–5", "12", "5"]


def test_a_cell_typed_between_two_renamings_is_read_anew(routed):
    rename(routed, "tracks", {"5": "6"})
    rows = FACT_TABLES["routes"].rows(routed)
    put(routed, "routes", rows[0] | {"tracks": "4, 6"})
    rename(routed, "tracks", {"6": "7"})
    assert column(routed, "routes", "tracks") == ["4, 7"]


def test_a_name_too_long_for_a_cell_leaves_it_until_it_fits(routed):
    put(routed, "passenger-trains", {"lines": "regional", "track": "3, 5"})
    saved = rename(routed, "tracks", {"5": "5 приемо-отправочный"})
    assert column(routed, "passenger-trains", "track") == ["3, 5"]
    assert ["20 знаков" in each.text for each in saved.consequences if each.serious] == [True]
    rename(routed, "tracks", {"5 приемо-отправочный": "5п"})
    assert column(routed, "passenger-trains", "track") == ["3, 5п"]


def test_a_front_does_not_come_to_repeat_nor_take_its_namesakes_cells(station):
    put(station, "sidings", {"owner": "База"}, {"owner": "Завод"})
    put(station, "placements", {"point": "База"}, {"point": "Завод"})
    put(station, "clients", {"name": "А", "place": "База"}, {"name": "Б", "place": "Завод"})
    first, second = rename(station, "sidings", {"Завод": "База"})
    assert column(station, "placements", "point") == ["База", "Завод"]
    assert station.changes.filter(code="reference.left").count() == 1
    put(station, "sidings", first, second | {"owner": "База № 2"})
    assert (
        column(station, "placements", "point") == column(station, "clients", "place") == ["База", "База № 2"]
    )


def test_a_post_is_followed_in_its_own_table_and_in_charts_but_a_role_is_not(station):
    put(station, "staff", {"name": "Приемосдатчик"}, {"name": "Оператор", "reports_to": "Приемосдатчик"})
    performers = ["Приемосдатчик", "Локомотивная бригада, оператор"]
    rows = [{"id": n, "name": "Осмотр", "performer": each} for n, each in enumerate(performers, 1)]
    draft = Draft.objects.create(station=station, charts={"own": rows})
    saved = rename(station, "staff", {"Приемосдатчик": "Агент", "Оператор": "Оператор СТЦ"})
    assert saved[1]["reports_to"] == "Агент"
    draft.refresh_from_db()
    assert [row["performer"] for row in draft.charts["own"]] == [
        "Приемосдатчик",
        "Локомотивная бригада, оператор СТЦ",
    ]


def test_a_cell_changed_in_the_same_save_already_has_the_new_names(station):
    first, second = put(station, "staff", {"name": "Агент"}, {"name": "Кассир", "reports_to": "Агент"})
    put(station, "staff", first | {"name": "Кассир"}, second | {"name": "Агент", "reports_to": "Кассир"})
    assert column(station, "staff", "reports_to") == ["", "Кассир"]


@pytest.mark.parametrize(("length", "expected"), [(805, "7"), (600, "5")])
def test_a_file_renames_only_a_row_that_is_otherwise_the_same(routed, length, expected):
    table = FACT_TABLES["tracks"]
    text = f"Номер пути;Назначение;Полезная длина\n7;приемо-отправочный;{length}\n3;главный;803\n"
    lines = read_table_file(table, text.encode())
    import_lines(table, lines, table.rows(routed), lambda rows: put(routed, "tracks", *rows), dry_run=False)
    assert column(routed, "routes", "tracks")[2] == expected
