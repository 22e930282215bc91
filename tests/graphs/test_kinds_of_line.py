"""What a line's graph takes from unlike stations and sections, and its mark as the normative one."""

from django.urls import reverse

from stations.access import SYSTEM
from stations.actions import save_facts
from stations.models import BlockSection, Station
from stations.tables.catalogue import FACT_TABLES
from techmap.accounts.models import User
from techmap.graphs import reports
from techmap.graphs.line_facts import Survey
from techmap.maps.snapshots import snapshot_of
from techmap.planning.drift import Drift
from tests.maps.train_maps import printed


def test_a_section_worked_by_telephone_keeps_its_following_interval(line, demo):
    BlockSection.objects.update(block_system="telephone")
    section = Survey(line).problem.sections[6]
    # Уречье – Некраши: control 0.5, link 1.5, the authority 2, perception 0.05, and over 3 running in.
    assert (section.block, section.following_min) == ("semi", 8)


def test_the_freight_length_is_that_of_the_lines_own_sections(line, demo):
    save_facts(SYSTEM, demo, FACT_TABLES["section-trains"], [{"neighbour": "148621", "wagons": 60}])
    assert Survey(line).freight_length_m == 60 * 14 + 34.8


def test_a_closed_point_is_named_on_the_graphs_pages(line, published, client):
    closed, table = Station.objects.get(esr="148621"), FACT_TABLES["general"]
    hours = {"id": table.rows(closed)[0]["id"], "closed_from": "20:00", "closed_until": "08:00"}
    assert Survey(line).notices == []
    save_facts(SYSTEM, closed, table, [hours])
    client.force_login(User.objects.get(username="service"))
    for page in ("graphs:graph", "graphs:draft"):
        assert "Пункт Некраши закрыт с 20:00 до 08:00" in client.get(reverse(page, args=[line.pk])).text


def test_the_service_marks_a_graph_as_normative_and_the_plan_sees_it(demo, line, published, client):
    before, draft = snapshot_of(demo), published.stored.digest
    client.force_login(User.objects.get(username="service"))
    page = reverse("graphs:draft", args=[line.pk])
    assert "Отметить как нормативный" in client.get(page).text
    client.post(reverse("graphs:publish", args=[line.pk]), {"digest": draft, "normative": ""})
    assert "опубликован как нормативный" in client.get(page).text
    assert "приведен нормативный график" in printed(snapshot_of(demo), "train-graph")
    assert [change.key for change in Drift(before, snapshot_of(demo)).changes()] == [f"graph:{line.pk}"]

    address = f"/api/v1/lines/{line.pk}/graph/"
    for body, normative in (({}, False), ({"normative": True}, True)):
        reply = client.put(address, {"digest": draft, **body}, content_type="application/json")
        assert reply.json()["normative"] is reports.require(line).stored.normative is normative
