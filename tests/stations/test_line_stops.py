"""What changing a line's stops does to sections, graphs, forecasts and maps."""

import json
from importlib import import_module

import pytest
from django.db.migrations.loader import MigrationLoader
from django.utils import timezone

from stations.access import SYSTEM
from stations.actions import save_facts
from stations.consequences import Unconfirmed, mark_of
from stations.models import BlockSection, Change, Station
from stations.signals import facts_changed
from stations.tables.network import APPROACHES, SECTIONS
from techmap.composer.calculations.sides import sides_of
from techmap.composer.checks import findings
from techmap.composer.composing.map import Map
from techmap.document.tree import Gap
from techmap.forecasts.models import Forecast
from techmap.forecasts.reports import Report
from techmap.graphs import reports
from techmap.graphs.actions import save_table
from techmap.graphs.line_facts import Survey
from techmap.graphs.problems import Incomplete, problem_of
from techmap.graphs.table_store import former_name
from techmap.graphs.tables import Inputs
from techmap.maps import snapshots
from techmap.maps.actions import approval, figures
from techmap.maps.snapshots import snapshot_of
from techmap.planning.drift import Drift
from techmap.site.demo.forecast import load_forecast
from techmap.site.demo.graph import load_graph
from tests.backup.sites import run
from tests.maps.life import approve, change
from tests.stations.lines import DOUBLE, SINGLE, line, named, new_line, save, sides, stops, stored, texts

pytestmark = pytest.mark.usefixtures("demo", "quick_files")


def changed_facts(name):
    items = [item for item in json.loads(run("plan_revisions", "--json")) if item["esr"] == named(name).esr]
    return [each["text"] for item in items for each in item["reasons"] if each["code"] == "facts_changed"]


def section_findings(name):
    found = findings(Map(snapshot_of(named(name))), timezone.localdate())
    return {each.code: each.text for each in found if each.code.startswith("section_")}


def serious(consequences):
    return {each.code for each in consequences if each.serious}


@pytest.fixture
def bare():
    """Stations of which nothing is known, А, Б and В on a line of their own."""
    for esr, name in (("140210", "А"), ("150000", "Б"), ("133400", "В"), ("141707", "Г")):
        Station.objects.create(esr=esr, name=name)
    new_line("1", А=0, Б=10, В=25)


def test_removing_borisov_leaves_zhodino_and_the_plan_working(signed_in):
    approve(named("Жодино"))
    whole, printed = stops(DOUBLE), snapshot_of(named("Жодино")).dump()

    told = save(DOUBLE, stops(DOUBLE, without="Борисов"))

    assert sides("Жодино") == {"Красное-Знамя", "Новосады"}
    assert "Жодино – Новосады длиной 31 км" in texts(told, "section.added")[0]  # from km 65 to km 96
    assert len(texts(told, "section.set_aside")) == 2
    assert serious(told) == {"stop.removed", "section.set_aside", "map.draft", "map.planned"}
    assert sorted(changed_facts("Жодино")) == [
        "Прилегающие перегоны: добавлена строка «Новосады»",
        "Прилегающие перегоны: удалена строка «Борисов»",
    ]
    client = signed_in("service")
    for page in ("", "plan/", "draft/preview/", "facts/approaches/"):
        assert client.get(f"/stations/141302/{page}").status_code == 200
    assert "Перегон к станции Борисов не входит" in client.get("/stations/141302/facts/block-sections/").text
    assert "Жодино – Борисов" in section_findings("Жодино")["section_set_aside"]

    told = save(DOUBLE, whole)

    assert snapshot_of(named("Жодино")).dump() == printed
    assert texts(told, "map.matches")
    assert changed_facts("Жодино") == []


@pytest.mark.parametrize("typed", [{}, {"main_tracks": 1}], ids=["untouched", "partly filled"])
def test_putting_a_station_back_leaves_nothing_in_the_way_of_the_graph(typed):
    whole, mark, count = stops(SINGLE), Survey(line(SINGLE)).mark, BlockSection.objects.count()
    save(SINGLE, stops(SINGLE, without="Верхутино"))
    change(named("Уречье"), "block-sections", "Старые Дороги", **typed)

    save(SINGLE, whole)

    survey = Survey(line(SINGLE))
    assert (survey.gaps, survey.mark) == ([], mark)
    assert sides("Уречье") == {"Некраши", "Верхутино"}
    assert BlockSection.objects.count() == count + len(typed)


@pytest.mark.parametrize(
    ("station", "table", "cells"),
    [
        ("А", "block-sections", {"length_km": "9,5"}),
        ("А", "block-sections", {"direction": "odd"}),
        ("А", "block-sections", {"grade_permille": 0}),
        ("А", "block-sections", {"traction": "diesel"}),
        ("А", "approaches", {"entry_m": 800}),
        ("Б", "approaches", {"neighbour_arrival_min": 3}),
    ],
)
def test_one_typed_value_keeps_a_section(bare, station, table, cells):
    change(named(station), table, "Б" if station == "А" else "А", **cells)

    def facts():
        rows = (row for end in "АБ" for each in (SECTIONS, APPROACHES) for row in each.rows(named(end)))
        return [row for row in rows if row["neighbour"]["name"] != "В"]

    before = facts()
    told = new_line("1", А=0, В=25)
    assert [text[:13] for text in texts(told, "section.set_aside")] == ["Перегон А – Б"]
    assert [text[:13] for text in texts(told, "section.removed")] == ["Перегон Б – В"]
    assert (sides("А"), sides("Б")) == ({"В"}, set())
    new_line("1", А=0, Б=10, В=25)
    assert (facts(), sides("А")) == (before, {"Б"})


def test_a_kept_section_is_removed_deliberately_or_once_it_is_emptied(bare):
    for name in "АВ":
        change(named(name), "approaches", entry_m=800)
    new_line("1", А=0, В=25)
    save_facts(SYSTEM, named("А"), SECTIONS, SECTIONS.rows(named("А"))[1:])
    change(named("В"), "approaches", entry_m="")
    assert [row["neighbour"]["name"] for row in SECTIONS.rows(named("Б"))] == ["В"]
    new_line("1", А=0, В=25)
    assert SECTIONS.rows(named("Б")) == []


def test_a_section_stays_while_another_line_has_it(bare):
    new_line("2", Б=None, А=None)
    assert SECTIONS.rows(named("А"))[0]["length_km"] == 10
    new_line("2", Б=0, А=11)
    told = new_line("2", Б=0, Г=4)
    assert texts(told, "section.shared") == ["Перегон Б – А остается: он входит в участок 1."]
    assert SECTIONS.rows(named("А"))[0]["length_km"] == 10


def test_a_section_added_by_hand_is_left_alone(bare):
    save_facts(SYSTEM, named("А"), SECTIONS, [*SECTIONS.rows(named("А")), {"neighbour": "Г"}])
    new_line("1", А=0, В=25)
    assert (sides("А"), section_findings("А")) == ({"В", "Г"}, {})


def test_both_ends_hear_of_a_changed_section(bare):
    heard, last = set(), Change.objects.first().pk

    def listen(stations, **kwargs):
        heard.update(map(str, stations))

    facts_changed.connect(listen)
    new_line("1", А=0, В=25, Б=30)
    facts_changed.disconnect(listen)

    log = Change.objects.filter(pk__gt=last)
    assert set(log.filter(code="facts.block-sections").values_list("station__name", "subject", "after")) == {
        ("А", "Перегон к станции Б", "удален"),
        ("Б", "Перегон к станции А", "удален"),
        ("А", "Перегон к станции В", "добавлен, 25 км"),
        ("В", "Перегон к станции А", "добавлен, 25 км"),
        ("Б", "Длина перегона к станции В", "5 км"),
        ("В", "Длина перегона к станции Б", "5 км"),
    }
    assert log.filter(code="line.stops", before="А, Б, В", after="А, В, Б").exists()
    assert heard == set("АБВ")


def test_harmless_edits_need_no_confirmation(bare):
    for rows in (["А", "Б", "В", "Г"], ["Б", "А", "В", "Г"]):
        assert save("1", [{"station": name} for name in rows], confirmed="")
    assert save(DOUBLE, stops(DOUBLE), confirmed="") == []
    moved = [row | {"km": row["km"] + 1} for row in stops(DOUBLE)[:3]] + stops(DOUBLE)[3:]
    assert "19 км → 18 км" in texts(save(DOUBLE, moved, confirmed=""), "section.length")[0]


def test_a_confirmation_covers_only_what_was_shown():
    rows, before = stops(SINGLE, without="Верхутино"), stored()
    shown = save(SINGLE, rows, dry_run=True)
    assert stored() == before
    submission = approval.submit(SYSTEM, named("Уречье"))
    before = stored()
    with pytest.raises(Unconfirmed) as question:
        save(SINGLE, rows, confirmed=mark_of(shown))
    assert stored() == before
    assert texts(question.value.consequences, "map.withdrawn")[0].startswith("Уречье")

    save(SINGLE, rows, confirmed=mark_of(question.value.consequences))

    submission.refresh_from_db()
    assert submission.status == "withdrawn"


def test_graphs_and_forecasts_that_no_longer_fit_are_named():
    load_graph(SYSTEM)
    load_forecast(SYSTEM)
    whole = stops(SINGLE)

    told = save(SINGLE, stops(SINGLE, without="Уречье"))

    expected = {"graph.outdated", "graph.incomplete", "graph.rows", "forecast.blocked", "forecast.rows"}
    assert expected <= serious(told)
    assert "«Стоянки и расписание»" in texts(told, "graph.rows")[0]
    assert "Времена хода" not in texts(told, "graph.rows")[0]  # those are kept out of sight
    assert reports.published(line(SINGLE)).outdated
    assert Report(Forecast.objects.get()).gaps

    assert texts(save(SINGLE, whole), "graph.fits")
    assert not reports.published(line(SINGLE)).outdated
    assert not Report(Forecast.objects.get()).outdated


def test_running_times_come_back_with_their_section():
    def type_everywhere(minutes):
        rows = [row | {"passenger_odd_min": minutes} for row in Inputs(line(DOUBLE)).rows("runs")]
        save_table(SYSTEM, line(DOUBLE), "runs", rows)

    whole = stops(DOUBLE)
    type_everywhere(7)
    save(DOUBLE, stops(DOUBLE, without="Борисов"))
    type_everywhere(9)
    save(DOUBLE, whole)
    # Odd trains leave Новосады, so the two sections of Борисов come first.
    assert [row["passenger_odd_min"] for row in Inputs(line(DOUBLE)).rows("runs")] == [7, 7, 9, 9]


def test_a_branch_is_told_to_outdate_the_graph_of_the_line_that_it_joins(bare):
    load_graph(SYSTEM)
    assert "Слуцк – Осиповичи I" in texts(new_line("2", Уречье=0, Г=7), "graph.outdated")[0]
    assert reports.published(line(SINGLE)).outdated


def test_adopted_intervals_and_paper_editions_are_named():
    figures.adopt(SYSTEM, named("Уречье"), "crossing-149022", "9", "По хронометражу")
    approval.register_paper_edition(SYSTEM, named("Верхутино"), timezone.localdate())
    told = save(SINGLE, stops(SINGLE, without="Верхутино"))
    assert [text.partition(":")[0] for text in texts(told, "map.adopted")] == ["Уречье"]
    assert [text.partition(":")[0] for text in texts(told, "map.on_paper")] == ["Верхутино"]


def test_a_station_is_told_of_a_section_that_its_line_lacks():
    assert section_findings("Жодино") == {}
    save_facts(SYSTEM, named("Жодино"), SECTIONS, SECTIONS.rows(named("Жодино"))[:1])
    assert "Борисов – Жодино" in section_findings("Борисов")["section_missing"]
    save(DOUBLE, stops(DOUBLE))
    assert section_findings("Борисов") == {}


def test_a_side_has_its_own_approach_or_gaps():
    snapshot = snapshot_of(named("Жодино"))
    renumbered = snapshot.rows("approaches")[1] | {"id": 0, "entry_m": 777}
    first, second = sides_of(snapshot.changed(facts=snapshot.data.facts | {"approaches": [renumbered]}))
    assert isinstance(first.number("entry_m"), Gap)
    assert "Красное-Знамя" in first.number("entry_m").label
    assert second.number("entry_m").value == 777


def test_the_upgrade_clears_away_the_sections_that_the_first_release_left(bare):
    def abandoned(first, second, km=None, **typed):
        section = BlockSection.between(named(first), named(second))
        BlockSection.objects.filter(pk=section.pk).update(tariff_km=km, length_km=km, **typed)

    abandoned("Уречье", "Старые Дороги", 29)
    abandoned("Фаличи", "Деревцы", 24, main_tracks=1)
    abandoned("А", "В")  # its line had no kilometres
    save_facts(SYSTEM, named("Г"), SECTIONS, [{"neighbour": "Б"}])
    line(DOUBLE).stops.filter(station__name="Новосады").delete()  # its section is filled in
    assert Survey(line(SINGLE)).gaps
    name = "0004_abandoned_sections"

    apps = MigrationLoader(None).project_state(("stations", name)).apps
    import_module(f"stations.migrations.{name}").tidy_sections(apps, None)

    assert Survey(line(SINGLE)).gaps == []
    assert [len(SECTIONS.rows(named(each))) for each in ("Уречье", "Фаличи", "А")] == [2, 3, 1]
    assert (sides("Фаличи"), sides("Г")) == ({"Старые Дороги", "Дараганово"}, {"Б"})
    assert sides("Борисов") == {"Жодино", "Новосады"}
    assert list(section_findings("Борисов")) == ["section_off_line"]
    assert named("Уречье").changes.first().code == "facts.block-sections"


def test_kilometres_that_turn_back_are_asked_about():
    rows = [row | {"km": 8} if row["station"]["name"] == "Борисов" else row for row in stops(DOUBLE)]
    told = save(DOUBLE, rows)
    assert "Жодино – 65, Борисов – 8, Новосады – 96" in texts(told, "stop.out_of_order")[-1]
    assert not texts(save(DOUBLE, stops(DOUBLE)), "stop.out_of_order")


@pytest.mark.parametrize("damaged", [{"format": 1}, {"format": 99}])
def test_a_damaged_edition_stops_neither_its_line_nor_its_overview(damaged, signed_in):
    station = named("Уречье")
    approve(station)
    station.editions.update(snapshot=damaged, digest=damaged)

    told = save(SINGLE, stops(SINGLE, without="Некраши"))

    assert texts(told, "map.unreadable")[0].startswith("Уречье: редакцию № 1 не удалось сравнить")
    assert "Некраши" not in sides("Уречье")
    assert "Не удается прочитать текст редакции" in signed_in("station").get(station.get_absolute_url()).text


def test_a_graph_that_a_station_leaves_is_not_called_withdrawn_and_its_neighbours_are_warned():
    load_graph(SYSTEM)
    station = named("Уречье")
    edition = approve(station)
    assert "graph_outdated" not in [f.code for f in findings(Map(snapshot_of(station)), timezone.localdate())]

    save(SINGLE, stops(SINGLE, without="Уречье"))

    drift = Drift(snapshots.load(edition.snapshot), snapshot_of(station))
    assert f"График движения участка {line(SINGLE)} больше не входит в карту" in [
        c.text for c in drift.changes()
    ]
    found = findings(Map(snapshot_of(named("Верхутино"))), timezone.localdate())
    assert "другие соседи" in next(each.text for each in found if each.code == "graph_outdated")


def test_a_train_that_calls_at_a_lost_station_names_it():
    load_graph(SYSTEM)
    save(SINGLE, stops(SINGLE, without="Слуцк"))  # an end of the line, so no new section is needed
    with pytest.raises(Incomplete, match="станции Слуцк больше нет на участке"):
        problem_of(Survey(line(SINGLE)), Inputs(line(SINGLE)))
    assert former_name("149022-149003") == "Верхутино – Уречье"
