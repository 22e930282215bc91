import io
from datetime import timedelta
from hashlib import sha256

import docx
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone
from PIL import Image

from stations.models import Station
from techmap.planning import refresh
from techmap.planning.marks import mark
from tests.maps.life import approve

HERE = "stations/149003/"


def results(answer):
    assert answer.status_code == 200, answer.json()
    return answer.json()["results"]


def a_section(client):
    return next(each for each in results(client.get(f"{HERE}draft/sections/")) if each["number"] == "1.1")


def test_text_needs_its_version(api):
    client = api("station")
    address = f"{HERE}draft/sections/{a_section(client)['key']}/"
    tag, text = client.get(address)["ETag"], {"html": "<p>Новый текст<script>alert(1)</script></p>"}
    missing = client.put(address, text)
    assert (missing.status_code, missing.json()["code"]) == (428, "precondition_required")
    assert api("reviewer").put(address, text, HTTP_IF_MATCH=tag).status_code == 403
    saved = client.put(address, text, HTTP_IF_MATCH=f"W/{tag}")
    assert saved.json()["html"] == "<p>Новый текст</p>"
    assert saved["ETag"] == client.get(address)["ETag"] != tag
    stale = client.put(address, {"html": "<p>Другой</p>"}, HTTP_IF_MATCH=tag)
    assert (stale.status_code, stale.json()["current"]["html"]) == (412, "<p>Новый текст</p>")
    assert client.post(f"{address}reset/", HTTP_IF_MATCH=tag).status_code == 412
    assert "Новый текст" not in client.post(f"{address}reset/").json()["html"]
    assert client.put(f"{HERE}draft/sections/none/", text).status_code == 404


def test_own_subsection_with_a_picture(api):
    client, png = api("station"), io.BytesIO()
    Image.new("RGB", (4, 3)).save(png, "PNG")
    upload = {"file": SimpleUploadedFile("a.png", png.getvalue())}
    source = client.post(f"{HERE}draft/pictures/", upload, format="multipart").json()["src"]
    assert Image.open(io.BytesIO(client.get(source.lstrip("/")).content)).size == (4, 3)
    assert api("reader").get(source.lstrip("/")).status_code == 404
    made = client.post(f"{HERE}draft/sections/", {"part": a_section(client)["part"], "title": "Свой"})
    address = f"{HERE}draft/sections/{made.json()['key']}/"
    assert source in client.put(address, {"html": f'<img src="{source}">'}, HTTP_IF_MATCH=made["ETag"]).text
    assert client.patch(address, {"title": "Особые условия"}).json()["title"] == "Особые условия"
    assert (
        "Особые условия" in client.get(f"{HERE}draft/map.html", HTTP_ACCEPT="text/html").getvalue().decode()
    )
    assert client.delete(address, HTTP_IF_MATCH=made["ETag"]).status_code == 412
    assert client.delete(address).status_code == 204
    assert client.get(address).status_code == 404


def test_word_import(api):
    client, word, data = api("station"), docx.Document(), io.BytesIO()
    section = a_section(client)
    word.add_heading(f"1.1 {section['title']}", 2)
    word.add_paragraph("Станция стоит у старой водокачки.")
    word.save(data)

    def send(content):
        upload = {"file": SimpleUploadedFile("Карта.docx", content)}
        return client.post(f"{HERE}draft/import/", upload, format="multipart")

    assert send(b"not a Word file").status_code == 400
    assert send(data.getvalue()).json()["file"] == "Карта.docx"
    assert "водокачки" in client.get(f"{HERE}draft/sections/{section['key']}/").json()["html"]


def test_from_a_draft_to_an_edition_and_into_the_plan(api, quick_files):
    station, reviewer, approver, reader = map(api, ("station", "reviewer", "approver", "reader"))
    today, key = timezone.localdate().isoformat(), a_section(station)["key"]
    first = f"{HERE}submissions/{station.post(f'{HERE}submissions/').json()['id']}/"
    comment = reviewer.post(f"{HERE}comments/", {"section": key, "text": "Уточните"}).json()
    assert reviewer.post(f"{first}return/", {"reason": "См. замечание"}).json()["status"] == "returned"
    assert approver.post(f"{first}approve/", {"effective_from": today}).json()["code"] == "conflict"
    assert results(station.get(f"{HERE}comments/?open=true")) == [comment]
    assert station.post(f"{HERE}comments/{comment['id']}/resolve/").json()["resolved_by"] == "station"
    assert results(station.get(f"{HERE}comments/?open=true")) == []

    second = f"{HERE}submissions/{station.post(f'{HERE}submissions/', {'summary': 'Первая'}).json()['id']}/"
    assert reviewer.post(f"{second}agree/").json()["agreements"][0]["user"] == "reviewer"
    assert reviewer.post(f"{second}approve/", {"effective_from": today}).status_code == 403
    edition = approver.post(f"{second}approve/", {"effective_from": today}).json()
    assert results(reader.get(f"{HERE}editions/")) == [edition]
    assert [file["kind"] for file in edition["files"]] == ["docx", "pdf", "html"]
    for file in edition["files"]:
        assert sha256(reader.get(file["url"]).getvalue()).hexdigest() == file["sha256"]
    signed = station.post(f"{HERE}editions/1/acknowledgements/").json()
    assert results(reviewer.get(f"{HERE}editions/1/acknowledgements/")) == [signed]
    assert reader.get(f"{HERE}editions/compare/").status_code == 403
    assert station.post(f"{HERE}plan/checks/").json()["edition"] == 1

    track = results(station.get(f"{HERE}tracks/"))[0]["id"]
    station.patch(f"{HERE}tracks/{track}/", {"useful_length_m": 1234})
    changes = results(station.get(f"{HERE}editions/compare/"))
    assert "['added', '1234']" in str(changes)
    refresh.catch_up()
    [item] = results(station.get("plan/?reason=facts_changed"))
    [reason] = [each for each in item["reasons"] if each["code"] == "facts_changed"]
    assert (item["esr"], set(reason["sections"])) == ("149003", {each["key"] for each in changes})


def test_gaps_stop_a_submission(api):
    client = api("station")
    assert client.get(f"{HERE}draft/").json()["gaps"] == []
    client.put(f"{HERE}staff/", {"rows": []})
    gaps, refused = client.get(f"{HERE}draft/").json()["gaps"], client.post(f"{HERE}submissions/").json()
    assert gaps
    assert (refused["code"], refused["gaps"]) == ("gaps_remain", gaps)


def test_traffic_service_steers_the_plan(api):
    service, station = api("service"), api("station")
    today = timezone.localdate()
    soon, later = ((today + timedelta(days)).isoformat() for days in (10, 40))
    assert service.post(f"{HERE}editions/paper/", {"approved_on": "0001-01-01"}).status_code == 400
    assert service.post(f"{HERE}editions/paper/", {"approved_on": today}).json()["on_paper"]
    assert station.post(f"{HERE}plan/orders/", {"text": "Переработать", "due": soon}).status_code == 403
    order = service.post(f"{HERE}plan/orders/", {"text": "Переработать", "due": soon}).json()
    assert results(station.get(f"{HERE}plan/orders/")) == [order]
    refresh.catch_up()
    assert [each["esr"] for each in results(service.get(f"plan/?reason=order&due_to={soon}"))] == ["149003"]
    moved = service.post(f"{HERE}plan/move/", {"due": later, "reason": "Ремонт"}).json()
    assert [each["due"] for each in moved["reasons"] if each["code"] == "order"] == [later]
    assert service.put(f"{HERE}plan/responsible/", {"responsible": "reader"}).status_code == 400
    assert service.put(f"{HERE}plan/responsible/", {"responsible": "station"}).status_code == 200
    assert len(results(service.get("plan/?responsible=station"))) == 1
    assert service.delete(f"{HERE}plan/orders/{order['id']}/").status_code == 204
    refresh.catch_up()
    assert results(service.get("plan/?reason=order")) == []
    assert service.patch("plan/periods/", {"facts_days": 45}).json()["facts_days"] == 45
    assert service.patch("plan/periods/", {"facts_days": 0}).status_code == 400


def test_spreading_fills_the_months_and_keeps_the_deadlines(api):
    service = api("service")
    refresh.sweep(timezone.localdate())
    before = results(service.get("plan/?division=Могилевское"))
    assert len({item["planned_on"][:7] for item in before}) < 3

    assert service.post("plan/spread/", {"division": "Могилевское"}).json() == {"count": len(before)}

    after = results(service.get("plan/?division=Могилевское"))
    assert len({item["planned_on"][:7] for item in after}) >= 6
    assert all(item["planned_on"] <= item["due"] for item in after)
    assert service.post("plan/spread/").json()["count"] == service.get("plan/").json()["count"]
    assert "Лунное" in service.post("plan/spread/", {"division": "Лунное"}).json()["message"]


def test_norms_adopted_values_and_charts(api):
    client = api("station")
    crossing = next(e for e in results(client.get(f"{HERE}calculations/")) if e["key"].startswith("crossing"))
    adopted = {"key": crossing["key"], "value": 30, "reason": "Хронометраж"}
    assert client.put(f"{HERE}adopted/", {"rows": [adopted]}).status_code == 200
    now = client.get(f"{HERE}calculations/{crossing['key']}/").json()
    assert (now["value"], now["is_adopted"], now["calculation"]) == (30, True, crossing["calculation"])

    norm = next(each for each in results(client.get("norms/")) if each["key"] == "signal_min")
    change = {"value": 0.2, "source": "Приказ"}
    assert client.patch(f"norms/{norm['id']}/", change).status_code == 403
    assert api("service").patch(f"norms/{norm['id']}/", change).json() == norm | change
    own = {"key": "signal_min", "value": 0.3, "reason": "Хронометраж"}
    assert results(client.put(f"{HERE}norms/", {"rows": [own]})) == [{"id": 1, **own}]

    address = f"{HERE}charts/{results(client.get(f'{HERE}charts/'))[0]['key']}/operations/"
    standard = results(client.put(address, {"rows": []}))
    renamed = [{**standard[0], "name": "Своя операция"}, *standard[1:]]
    assert results(client.put(address, {"rows": renamed})) == renamed
    assert results(client.get(f"{HERE}charts/"))[0]["is_own"]
    assert results(client.put(address, {"rows": []})) == standard
    assert client.get(f"{HERE}charts/none/operations/").status_code == 404


def test_calculators(api):
    client, address = api("reader"), "calculations/interval.crossing/"
    answer = client.post(address, {"operations_min": [0.1, 0.2, 0.7], "perception_min": 0})
    assert answer.json()["results"] == {"exact_min": 1, "norm_min": 1}
    assert client.post(address, {"operations_min": [-1]}).json()["errors"][0]["field"] == "operations_min[0]"
    assert "interval.crossing" in client.post("calculations/interval.crosing/").json()["message"]
    for each in results(client.get("calculations/")):
        address = f"calculations/{each['name']}/"
        assert client.post(address, client.get(address).json()["example"]).json()["results"]


def test_lists_take_as_many_queries_for_one_row_as_for_many(api, demo, quick_files):
    client, key = api("service"), a_section(api("station"))["key"]
    for _ in range(2):
        approve(demo)
        client.post(f"{HERE}comments/", {"section": key, "text": "Уточните"})
        client.post(f"{HERE}plan/checks/")
    mark(Station.objects.all())
    refresh.catch_up()

    def queries(address, size):
        with CaptureQueriesContext(connection) as made:
            assert len(results(client.get(f"{address}?page_size={size}"))) >= min(size, 2)
        return len(made)

    own = ("log", "editions", "submissions", "comments", "plan/checks", "block-sections")
    for address in ("stations/", "lines/", "plan/", "log/", *(f"{HERE}{each}/" for each in own)):
        assert queries(address, 1) == queries(address, 100), address


def test_norms_that_an_older_program_leaves_out_keep_their_values(api):
    client = api("service")
    before = results(client.get("norms/"))
    change = {"value": 0.25, "source": "Приказ № 1"}
    known = [row | change for row in before if row["key"] == "signal_min"]
    assert client.put("norms/", {"rows": known}).status_code == 200
    assert results(client.get("norms/")) == [
        row | change if row["key"] == "signal_min" else row for row in before
    ]
