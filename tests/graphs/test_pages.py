import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from stations.models import Grant, Station
from techmap.graphs import actions
from techmap.graphs.tables import Inputs
from techmap.timetable import reading


def test_the_graph_is_shown_to_those_who_see_one_of_its_stations(line, published, signed_in):
    assert 'data-train="2001"' in signed_in("station").get(f"/lines/{line.pk}/").text
    assert 'data-train="2001"' in signed_in("reader").get(f"/lines/{line.pk}/graph/").text
    assert signed_in("reader").get(f"/lines/{line.pk}/graph/draft.svg").status_code == 403
    Grant.objects.filter(user__username="station").update(station=Station.objects.get(esr="141302"))
    outsider = signed_in("station")
    assert "data-graph" not in outsider.get(f"/lines/{line.pk}/").text
    assert outsider.get(f"/lines/{line.pk}/graph.svg").status_code == 403
    assert outsider.get("/api/v1/graphs/").json()["results"] == []


@pytest.mark.parametrize(("kind", "start"), [("svg", b"<svg"), ("xlsx", b"PK"), ("pdf", b"%PDF")])
def test_files(line, published, signed_in, kind, start):
    assert signed_in("reader").get(f"/lines/{line.pk}/graph.{kind}").getvalue().startswith(start)


def test_the_draft_names_conflicts_and_unplaced_trains_and_keeps_text_as_text(line, save, actor, signed_in):
    save(
        "trains",
        {"number": "<i>603", "category": "passenger", "length_m": 300},
        {"number": "604", "category": "passenger", "length_m": 300},
        {"number": "2001", "category": "freight", "ready": "1:00", "length_m": 2000},
    )
    save(
        "calls",
        {"number": "<i>603", "station": "Новодворцы", "departure": "10:00"},
        {"number": "<i>603", "station": "Слуцк", "arrival": "10:10"},
        {"number": "604", "station": "Слуцк", "departure": "10:05"},
        {"number": "604", "station": "Новодворцы", "arrival": "10:15"},
        {"number": "2001", "station": "Уречье", "stop_min": 10},
    )
    actions.build(actor("service"), line)
    page = signed_in("service").get(f"/lines/{line.pk}/graph/draft/").text
    assert "не выдержан интервал скрещения" in page
    assert "<li>№ 2001." in page
    assert "<i>603" not in page


def test_an_import_is_previewed_first(line, signed_in):
    client, address = signed_in("service"), f"/lines/{line.pk}/graph/import/"
    file = SimpleUploadedFile("a.csv", "Станция;6572\nСлуцк;7.00\nЛесная;7.10\nУречье;7.3".encode())
    preview = client.post(address, {"file": file}).context["preview"]
    assert preview["changes"] == [
        "Поезд № 6572: добавлен, региональный или городской, Слуцк 07:00 – Уречье 07:30"
    ]
    assert "Лесная" in preview["remarks"][0]
    assert Inputs(line).rows("calls") == []
    client.post(address, {"token": preview["token"], "version": preview["version"]})
    assert len(Inputs(line).rows("calls")) == 2


@pytest.mark.parametrize("key", ["trains", "calls", "runs", "special-tracks", "settings"])
def test_an_exported_table_imports_back(line, published, save, signed_in, key):
    save("special-tracks", {"station": "Уречье"})
    client, address = signed_in("service"), f"/lines/{line.pk}/graph/tables/{key}/"
    file = SimpleUploadedFile("a.csv", client.get(address, {"format": "csv"}).getvalue())
    assert client.post(address, {"file": file}).context["preview"]["changes"] == []


def test_the_api_from_trains_to_files(line, signed_in):
    client, graph = signed_in("service"), f"/api/v1/lines/{line.pk}/graph/"

    def send(method, route, body):
        return getattr(client, method)(graph + route, body, content_type="application/json")

    assert client.get(graph).status_code == 404
    send("put", "trains/", {"rows": [{"number": "2001", "category": "freight"}]})
    refusal = send("post", "draft/", {}).json()
    assert (refusal["code"], len(refusal["gaps"])) == ("incomplete", 1)
    send("put", "trains/", {"rows": [{"number": "2001", "category": "freight", "ready": "01:00"}]})
    built = send("post", "draft/", {}).json()
    assert send("put", "", {"digest": "other"}).status_code == 412
    shown = send("put", "", {"digest": built["digest"]}).json()
    # Nine runs at 56 km/h, each rounded up, with one start and one stop.
    assert shown["trains"][0]["times"][-1] == [60 + (10 + 11 + 15 + 11 + 21 + 11 + 17 + 8 + 6) + 3, None]
    assert reading.read(shown["timetable"]).trains[0].number == "2001"
    assert shown["indicators"]["placed"] == 1
    assert [each["line"] for each in client.get("/api/v1/graphs/").json()["results"]] == [line.pk]
    assert client.get(f"{graph}files/svg/").getvalue().startswith(b"<svg")
    assert client.delete(graph).status_code == 204
