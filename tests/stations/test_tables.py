"""Saving tables, shared block sections and the log."""

from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest
from django.db import connection

from stations import actions
from stations.access import SYSTEM
from stations.errors import InvalidRows, Refused, Stale
from stations.facts import read_facts
from stations.models import BlockSection, Line, Station
from stations.schema.table import fingerprint
from stations.signals import facts_changed
from stations.tables.assistance import typical_rows
from stations.tables.base import MAX_ROWS
from stations.tables.catalogue import FACT_TABLES
from stations.tables.network import APPROACHES, DIVISIONS, SECTIONS

TRACKS, SIDINGS = FACT_TABLES["tracks"], FACT_TABLES["sidings"]


@pytest.fixture
def announced():
    names = set()

    def listen(stations, **kwargs):
        names.update(station.name for station in stations)

    facts_changed.connect(listen)
    yield names
    facts_changed.disconnect(listen)


@pytest.fixture
def neighbour(station):
    actions.save_facts(SYSTEM, station, SECTIONS, [{"neighbour": "Крупки", "length_km": "12,5"}])
    return Station.objects.get(name="Крупки")


def test_a_change_is_logged_with_who_before_and_after(station, actor):
    [row] = actions.save_facts(
        SYSTEM, station, TRACKS, [{"number": "3", "useful_length_m": "850", "catenary": "да"}]
    )
    [after] = actions.save_facts(
        actor("staff"), station, TRACKS, [{"id": row["id"], "useful_length_m": "870"}]
    )
    assert after == {**row, "useful_length_m": 870}
    change = station.changes.first()
    assert (change.user.username, change.subject) == ("staff", "Полезная длина пути 3, м")
    assert (change.before, change.after) == ("850", "870")


def test_saving_the_same_rows_is_no_change(station, announced):
    rows = actions.save_facts(SYSTEM, station, TRACKS, [{"number": "1"}])
    announced.clear()
    actions.save_facts(SYSTEM, station, TRACKS, TRACKS.state(rows)["rows"])
    assert (station.changes.count(), announced) == (1, set())


def test_every_bad_cell_is_named_and_nothing_is_stored(station):
    typed = [{"number": "1"}, {"useful_length_m": "-1"}, {"number": "3", "purpose": "запасной"}]
    with pytest.raises(InvalidRows) as refusal:
        actions.save_facts(SYSTEM, station, TRACKS, typed)
    cells = [(error.row, error.column) for error in refusal.value.errors]
    assert cells == [(1, "number"), (1, "useful_length_m"), (2, "purpose")]
    assert TRACKS.rows(station) == []


@pytest.mark.parametrize(
    ("key", "typed", "cause"),
    [
        ("tracks", [{"number": "3а"}, {"number": "3А"}], "уже есть в строке 1"),
        ("traffic", [{"category": "грузовые", "odd": 2, "even": 2, "stopping": 5}], "с остановкой больше"),
        ("block-sections", [{"neighbour": "149003"}], "две разные станции"),
        ("block-sections", [{"neighbour": "Нигде"}], "нет станции «Нигде»"),
    ],
)
def test_rules_across_cells(station, key, typed, cause):
    with pytest.raises(InvalidRows) as refusal:
        actions.save_facts(SYSTEM, station, FACT_TABLES[key], typed)
    assert cause in refusal.value.errors[0].message


def test_too_many_rows(station):
    with pytest.raises(Refused, match=str(MAX_ROWS)):
        actions.save_facts(SYSTEM, station, SIDINGS, [{"owner": "База"}] * (MAX_ROWS + 1))


def test_a_stale_save_is_refused_with_the_current_rows(station):
    actions.save_facts(SYSTEM, station, TRACKS, [{"number": "1"}], fingerprint([]))
    with pytest.raises(Stale) as refusal:
        actions.save_facts(SYSTEM, station, TRACKS, [{"number": "2"}], fingerprint([]))
    assert [row["number"] for row in refusal.value.current["rows"]] == ["1"]


def test_another_stations_row_id_makes_a_new_row(station):
    other = Station.objects.get(name="Крупки")
    theirs = actions.save_facts(SYSTEM, other, TRACKS, [{"number": "1"}])
    actions.save_facts(SYSTEM, station, TRACKS, [{"id": theirs[0]["id"], "number": "9"}])
    assert TRACKS.rows(other) == theirs


def test_an_empty_table_can_be_declared_absent_until_it_gets_a_row(station):
    actions.declare_absent(SYSTEM, station, SIDINGS, True)
    assert station.absent == ["sidings"]
    actions.save_facts(SYSTEM, station, SIDINGS, [{"owner": "База"}])
    assert station.absent == []
    for table, cause in ((SIDINGS, "есть строки"), (TRACKS, "каждой станции")):
        with pytest.raises(Refused, match=cause):
            actions.declare_absent(SYSTEM, station, table, True)


def test_typical_rows_are_valid(station):
    offered = {table: rows for table in FACT_TABLES.values() if (rows := typical_rows(table))}
    assert offered
    for table, rows in offered.items():
        assert len(actions.save_facts(SYSTEM, station, table, rows)) == len(rows)


def test_a_block_section_is_one_record_seen_from_both_ends(station, neighbour, actor, announced):
    [ours], [theirs] = SECTIONS.rows(station), SECTIONS.rows(neighbour)
    actions.save_facts(
        actor("staff"), station, SECTIONS, [{**ours, "length_km": 13, "direction": "нечетное"}]
    )
    assert SECTIONS.rows(neighbour) == [{**theirs, "length_km": 13, "direction": "even"}]
    assert BlockSection.objects.count() == 1
    assert announced == {"Уречье", "Крупки"}
    assert neighbour.changes.filter(subject="Длина перегона к станции Уречье, км", after="13").exists()
    with pytest.raises(Stale):
        actions.save_facts(SYSTEM, neighbour, SECTIONS, [theirs], fingerprint([theirs]))


def test_approaches_belong_to_each_end(station, neighbour):
    [ours] = APPROACHES.rows(station)
    actions.save_facts(SYSTEM, station, APPROACHES, [{**ours, "entry_m": 800}])
    assert [APPROACHES.rows(end)[0]["entry_m"] for end in (station, neighbour)] == [800, None]


@pytest.mark.django_db(transaction=True)
def test_of_two_neighbours_saving_at_once_one_is_told_it_is_stale(station, neighbour):
    together = Barrier(2)

    def save(end, length):
        rows = SECTIONS.rows(end)
        together.wait()
        try:
            actions.save_facts(SYSTEM, end, SECTIONS, [{**rows[0], "length_km": length}], fingerprint(rows))
        except Stale:
            return None
        finally:
            connection.close()
        return length

    with ThreadPoolExecutor(2) as pool:
        saved = list(filter(None, pool.map(save, (station, neighbour), (20, 30))))
    assert saved == [BlockSection.objects.get().length_km]


def test_only_the_service_adds_or_removes_a_block_section(station, neighbour, actor):
    with pytest.raises(Refused, match="нельзя добавлять и удалять"):
        actions.save_facts(actor("staff"), station, SECTIONS, [])
    actions.save_facts(actor("service"), station, SECTIONS, [])
    assert SECTIONS.rows(neighbour) == []


def test_lines_that_meet_make_a_junction(station):
    for esr, name in (("150000", "Юг"), ("140210", "Север")):
        Station.objects.create(esr=esr, name=name)
    for code, stops in (("1", {"Крупки": 0, "Уречье": 10, "Юг": 25}), ("2", {"Уречье": 0, "Север": 7})):
        line = actions.save_line(SYSTEM, Line(code=code, name=code))
        actions.save_line_stops(SYSTEM, line, [{"station": name, "km": km} for name, km in stops.items()])
    sides = {row["neighbour"]["name"]: row["length_km"] for row in SECTIONS.rows(station)}
    assert sides == {"Крупки": 10, "Юг": 15, "Север": 7}


def test_a_division_with_stations_cannot_be_removed(station):
    with pytest.raises(Refused, match="нельзя удалить"):
        actions.save_divisions(SYSTEM, [])
    assert len(DIVISIONS.rows(None)) == 6


def test_queries_do_not_grow_with_the_stations(station, neighbour, django_assert_max_num_queries):
    with django_assert_max_num_queries(len(FACT_TABLES)):
        facts = read_facts([station, neighbour])
    assert facts[neighbour.pk]["block-sections"][0]["length_km"] == 12.5


@pytest.mark.parametrize("query", ["уреч", "УРЕЧЬЕ", "1490", " уречьё "])
def test_search_ignores_case_on_any_database(station, query):
    assert list(Station.objects.search(query)) == [station]
