"""What applies to a station, the stations that it names, and files older than its columns."""

import json
from datetime import date, timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from stations.access import SYSTEM
from stations.actions import declare_absent, save_facts, save_station
from stations.errors import InvalidRows, Refused
from stations.exchange.register import COLUMNS, import_register, register_rows
from stations.exchange.spreadsheets import WRITERS
from stations.exchange.tables import export_cells, import_lines, read_table_file
from stations.facts import facts_of
from stations.models import BlockSection, Station
from stations.schema.table import fingerprint
from stations.signals import facts_changed
from stations.tables.assistance import typical_rows
from stations.tables.catalogue import FACT_TABLES
from stations.tables.cells import find_station
from techmap.document.tree import Row, Table, cell
from techmap.intake.word.offers import recognise

PAGES = "/stations/149003/facts"
NO_GOODS = ("clients", "freight-points", "sidings")


def put(station, key, *rows):
    return save_facts(SYSTEM, station, FACT_TABLES[key], rows)


def without(station, *keys):
    for key in keys:
        declare_absent(SYSTEM, station, FACT_TABLES[key], True)


def load(station, key, data):
    table = FACT_TABLES[key]
    lines = read_table_file(table, data)
    return import_lines(
        table, lines, table.rows(station), lambda rows: put(station, key, *rows), dry_run=False
    )


@pytest.fixture
def sided(station):
    """Уречье between Скидель and the loop Черлена."""
    for esr, name in (("135405", "Скидель"), ("135424", "Черлена (рзд)")):
        BlockSection.between(station, Station.objects.create(esr=esr, name=name))
    return station


@pytest.fixture
def announced():
    names = set()

    def note(stations, **kwargs):
        names.update(station.name for station in stations)

    facts_changed.connect(note)
    yield names
    facts_changed.disconnect(note)


def test_a_table_that_does_not_apply_leaves_the_menu_until_it_has_a_row(station, signed_in):
    client = signed_in("staff")
    without(station, *NO_GOODS, "platforms", "passenger-trains", "staff")
    menu = client.get(f"{PAGES}/tracks/").text
    unlisted = {key for key in FACT_TABLES if f"{PAGES}/{key}/" not in menu}
    assert unlisted == {
        "placements",
        "handling",
        "dwell",
        "dangerous-goods",
        "rooms",
        "ticket-offices",
        "systems",
    }
    assert "не нужна: отмечено, что штата нет" in client.get(f"{PAGES}/systems/").text
    put(station, "systems", {"name": "САПОД"})
    assert f"{PAGES}/systems/" in client.get(f"{PAGES}/tracks/").text


def test_the_page_knows_implied_values_and_idle_cells(sided, signed_in):
    put(sided, "general", {"simultaneous": True})
    sides = {"Скидель": "token", "Черлена": "auto"}
    token, auto = put(
        sided, "block-sections", *({"neighbour": n, "block_system": s} for n, s in sides.items())
    )
    guidance = signed_in("staff").get(f"{PAGES}/approaches/").context["sheet"]["guidance"]
    assert guidance[token["id"]] == {
        "implied": {"opposing_reception": "да", "reception_with_departure": "да"},
        "idle": ["block_1_m", "block_2_m", "block_3_m"],
    }
    assert guidance[auto["id"]]["idle"] == ["exit_signals"]


def test_deleting_the_last_post_says_so_on_the_page_and_in_the_log(station, signed_in):
    put(station, "staff", {"name": "Начальник станции"})
    put(station, "staff")
    assert (station.changes.first().subject, station.changes.first().after) == (
        "Штат станции",
        "на станции нет",
    )
    assert "постоянного штата нет" in signed_in("staff").get(f"{PAGES}/staff/").text


def test_a_station_without_a_draft_gets_the_findings_on_its_table(station, signed_in):
    rows = put(station, "sidings", {"owner": "База", "contract_until": date.today() - timedelta(days=9)})
    reply = signed_in("reviewer").get(f"{PAGES}/sidings/?findings").json()
    assert reply["version"] == fingerprint(rows)
    assert [{"row": rows[0]["id"], "column": "contract_until"}] in [
        each["cells"] for each in reply["findings"]
    ]
    assert signed_in("reader").get(f"{PAGES}/sidings/?findings").status_code == 403


def test_typical_rows_name_only_the_stations_own_posts(sided):
    def offered(key, column):
        return [row[column] for row in typical_rows(FACT_TABLES[key], facts_of(sided))]

    without(sided, *NO_GOODS)
    put(sided, "staff", {"name": "Дежурный по разъезду"})
    assert offered("records", "form") == ["ДУ-2", "ДУ-46", "ДУ-47", "ДУ-58", "ДУ-60"]
    assert set(offered("records", "kept_by")) == {"Дежурный по разъезду"}
    assert offered("reports", "made_by") == []
    put(sided, "general", {"base_station": "Скидель"})
    assert offered("reports", "made_by") == ["Начальник опорной станции Скидель"]


@pytest.mark.parametrize(
    "typed", ["Черлена", "разъезд Черлена", "ст. Черлена", "станция черлена (рзд)", "135424"]
)
def test_a_station_is_found_whatever_is_said_of_its_kind(sided, typed):
    assert find_station(typed).esr == Station.objects.search(typed).get().esr == "135424"


def test_a_section_is_named_by_a_neighbour_only(sided):
    Station.objects.create(esr="150000", name="Скидель")
    [row] = put(sided, "traffic", {"category": "freight", "neighbour": "Скидель", "odd": 2})
    assert row["neighbour"]["esr"] == "135405"
    with pytest.raises(InvalidRows) as refusal:
        put(sided, "traffic", row | {"neighbour": "Крупки"})
    assert "Соседние: Скидель, Черлена" in refusal.value.errors[0].message
    sided.ends.get(neighbour__esr="135405").section.delete()
    put(sided, "traffic", row | {"odd": 3})
    assert sided.changes.first().subject.startswith("Нечетные («грузовые, перегон к станции Скидель»)")


def test_a_base_station_is_another_and_hears_of_its_points(sided, announced):
    with pytest.raises(InvalidRows):
        put(sided, "general", {"base_station": "149003"})
    put(sided, "general", {"base_station": "Скидель"})
    announced.clear()
    put(sided, "general", {"base_station": "Крупки"})
    assert announced == {"Уречье", "Скидель", "Крупки"}
    announced.clear()
    base = Station.objects.get(name="Крупки")
    base.name = "Бобр"
    save_station(SYSTEM, base)
    assert announced == {"Бобр", "Уречье"}
    announced.clear()
    import_register(SYSTEM, "ЕСР;Станция\n149003;Уречье-1\n".encode())
    assert announced == {"Уречье-1", "Бобр", "Скидель", "Черлена (рзд)"}


@pytest.mark.parametrize("kind", ["csv", "json"])
def test_the_register_comes_back_with_a_base_that_stands_further_down(sided, kind):
    put(sided, "general", {"base_station": "Черлена", "closed_from": "20:00", "overtaking": False})
    rows = register_rows(Station.objects.all())
    data = json.dumps(rows).encode() if kind == "json" else WRITERS[kind](export_cells(COLUMNS, rows))
    assert import_register(SYSTEM, data).changes == []
    Station.objects.all().delete()
    report = import_register(SYSTEM, data)
    assert (report.stations, report.created, report.updated) == (4, 4, 0)
    assert Station.objects.get(esr="149003").base_station.esr == "135424"
    with pytest.raises(Refused, match=r"Строка 2.*самой себя"):
        import_register(SYSTEM, "ЕСР;Станция;Опорная станция\n149003;Уречье;Уречье\n".encode())


def sample(column):
    fixed = {"station": "135405", "flag": True, "date": "01.02.2030", "time": "08:00", "text": "1"}
    return fixed.get(column.kind) or next(iter(column.choices), column.least)


@pytest.mark.parametrize("is_old", [False, True])
def test_every_table_comes_back_from_its_export_and_from_one_without_the_new_columns(sided, is_old):
    for key, table in FACT_TABLES.items():
        full = {column.name: sample(column) for column in table.columns}
        common = [full | {"neighbour": None, "odd": 9}] if key == "traffic" else []
        before = put(sided, key, *common, full, *table.rows(sided)[1:])
        columns = [column for column in table.columns if not (is_old and column.supplementary)]
        data = WRITERS["csv"](export_cells(columns, before[:1] if is_old and common else before))
        assert (load(sided, key, data), table.rows(sided)) == ([], before), key


def test_namesakes_in_a_file_keep_their_own_new_cells(station):
    trains = [
        {"lines": "regional", "numbers": "6301"},
        {"lines": "regional", "numbers": "6851", "work": "turning"},
    ]
    put(station, "passenger-trains", *trains)
    load(station, "passenger-trains", "Вид линий;Номера поездов;Стоянка\nрегиональные;6851;35\n".encode())
    assert [row["work"] for row in FACT_TABLES["passenger-trains"].rows(station)] == ["turning"]


def test_reading_takes_no_query_per_row(sided):
    put(sided, "hand-switches", *({"numbers": str(n), "neighbour": "135405"} for n in range(5)))
    with CaptureQueriesContext(connection) as queries:
        FACT_TABLES["hand-switches"].rows(sided)
    assert len(queries) == 1


def test_traffic_that_a_word_map_prints_by_sections_goes_to_those_sections(sided):
    lines = [
        ["Категория поездов", "Нечетные", "Четные"],
        ["Перегоны Уречье – Скидель и Уречье – Крупки"],
        ["Грузовые", "9", "9"],
        ["Перегон Уречье – Черлена"],
        ["Грузовые", "2", "2"],
    ]
    header, *rows = (Row(tuple(map(cell, line))) for line in lines)
    printed = Table((header,), tuple(rows))
    recognise(printed, {"traffic"}).store(SYSTEM, sided, dry_run=False)
    stored = [(row["odd"], row["neighbour"]) for row in FACT_TABLES["traffic"].rows(sided)]
    assert stored == [(9, None), (2, {"esr": "135424", "name": "Черлена (рзд)"})]
