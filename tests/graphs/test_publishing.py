import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from stations.errors import Conflict, Forbidden, Refused, Stale
from stations.models import BlockSection, Change, Station
from techmap.composer.calculations.trains import reserves
from techmap.composer.composing.map import Map
from techmap.composer.composing.plain_text import digest
from techmap.composer.graphs import GRAPH
from techmap.graphs import actions, reports
from techmap.graphs.tables import Inputs
from techmap.maps import snapshots
from techmap.maps.actions import approval
from techmap.maps.snapshots import snapshot_of, snapshots_of
from techmap.planning.drift import Drift
from techmap.planning.models import Mark
from techmap.site.demo.graph import load_graph


def appendices(station):
    return [e.heading for e in Map(snapshot_of(station)).entries.values() if e.part.kind == "appendix"]


def test_only_maps_of_the_line_print_the_appendix(demo, line, actor, published):
    assert appendices(demo)[-1] == "Приложение Г. График движения поездов"
    assert len(appendices(Station.objects.get(esr="141302"))) == 3
    section = digest(Map(snapshot_of(demo))).sections[-1]
    assert ("2101", ["2101", "грузовой", "нечетное", "23:58", "00:10", "12"]) in section.tables[0].rows
    actions.withdraw(actor("service"), line)
    assert len(appendices(demo)) == 3


def test_reserves_come_from_the_graph(demo, published):
    graphed, typed = reserves(Map(snapshot_of(demo)).sheet)
    # Runs of 18 and 22 minutes where 11 + 3 and 17 + 3 are needed. Its only stop, of 12 minutes, is here.
    assert graphed.result("line_reserve_min").value == 4 + 2
    assert graphed.result("station_reserve_min").value <= 12
    assert "график движения" in graphed.sources["stops_reserve_min"].origin
    assert typed.result("station_reserve_min").value == 5 + 4  # 2102 is not in the graph
    assert "данные станции" in typed.sources["stops_reserve_min"].origin


def test_a_published_graph_reaches_the_plan(demo, line, actor, request, quick_files):
    submission = approval.submit(actor("station"), demo)
    approval.agree(actor("reviewer"), demo, submission.pk)
    edition = approval.approve(actor("approver"), demo, submission.pk, timezone.localdate())
    Mark.objects.all().delete()
    request.getfixturevalue("published")
    assert Mark.objects.filter(station=demo).exists()
    drift = Drift(snapshots.load(edition.snapshot), snapshot_of(demo))
    (change,) = drift.changes()
    assert (change.code, change.text) == ("facts_changed", f"График движения участка {line} опубликован")
    assert [section["number"] for section in drift.sections(change)] == ["3.6", "Б", "Г"]


def test_snapshots_read_graphs_in_constant_queries(line, published):
    stations, counts = list(Station.objects.select_related("division").filter(stops__line=line)), []
    for some in (stations[:1], stations[:1], stations[:5]):
        with CaptureQueriesContext(connection) as queries:
            snapshots_of(some)
        counts.append(len(queries))
    assert counts[1] == counts[2]


def test_a_later_format_is_refused(published):
    with pytest.raises(Refused, match="более новой"):
        GRAPH.load({**published.content, "format": 2})


def test_a_changed_register_is_noticed_and_blocks_publishing(line, actor, published):
    assert not reports.require(line).outdated
    BlockSection.objects.update(grade_permille=3)
    assert not reports.require(line).outdated
    BlockSection.objects.update(run_odd_min=20)
    assert "изменились данные станций" in reports.require(line).outdated
    with pytest.raises(Conflict):
        actions.publish(actor("service"), line)


def test_stale_work_is_refused(line, actor, published):
    service = actor("service")
    with pytest.raises(Stale):
        actions.save_table(service, line, "trains", [], "old")
    with pytest.raises(Stale):
        actions.build(service, line, "old")
    with pytest.raises(Stale):
        actions.publish(service, line, "old")
    assert len(Inputs(line).rows("trains")) == 3


def test_only_the_service_changes_a_graph_and_it_is_logged(line, actor, published):
    for action in (actions.build, actions.publish, actions.withdraw):
        with pytest.raises(Forbidden):
            action(actor("station"), line)
    logged = Change.objects.filter(user__username="service").values_list("subject", flat=True)
    assert list(logged[:2]) == [f"График участка {line} опубликован", f"График участка {line} построен"]
    assert f"График участка {line}. Поезда: добавлена строка «2001»" in logged


def test_filling_stays_a_draft_and_keeps_the_rules(line, actor, published):
    actions.build(actor("service"), line, fill=True)
    report = reports.require(line, draft=True)
    assert report.conflicts == []
    assert report.survey.capacity.pairs / 2 < report.pairs <= 1440 // (21 + 19)  # the longest section's runs
    assert reports.require(line).digest == published.content["digest"] != report.digest


def test_the_demo_graph_places_every_train_within_the_rules(line, actor, demo):
    load_graph(actor("service"))
    report = reports.require(line)
    assert (report.graph.unplaced, report.conflicts) == ((), [])
    assert report.pairs == sum(row["odd"] for row in snapshot_of(demo).rows("traffic"))


def test_rows_stored_before_a_column_was_added_are_read_saved_and_built(line, actor, published):
    draft = Inputs(line).draft
    for row in draft.tables["trains"]:
        del row["special"]
    draft.save()
    state = Inputs(line).table("trains").state(Inputs(line).rows("trains"))
    state["rows"][0]["special"] = "да"
    saved = actions.save_table(actor("service"), line, "trains", state["rows"], state["version"])
    assert [row["special"] for row in saved] == [True, None, None]
    assert len(actions.build(actor("service"), line).built["timetable"]["trains"]) == 3
