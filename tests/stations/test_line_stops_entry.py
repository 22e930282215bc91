"""Files, the API and commands tell the consequences of changed stops, and never refuse a program."""

import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from stations.access import SYSTEM
from stations.exchange.register import import_register
from stations.schema.table import fingerprint
from techmap.maps.actions import approval
from tests.backup.sites import run
from tests.stations.files import as_csv
from tests.stations.lines import DOUBLE, line, named, sides, stops, stored

pytestmark = pytest.mark.usefixtures("demo")

SET_ASIDE = "Перегон Жодино – Борисов перестает использоваться"
JSON = {"content_type": "application/json"}


def guide(**lines):
    """The tariff guide's layout; a keyword is the end of a line's number."""
    rows = []
    for number, own in lines.items():
        rows += [[f'1) участок 13-{number[1:]} "УЧАСТОК"'], ["№ п/п", "Коды", "от станции"]]
        rows += [["", row["station"]["esr"], row["station"]["name"], row["km"]] for row in own]
    return as_csv(rows)


def table(rows):
    return as_csv([["Станция", "От начала участка, км"], *([r["station"]["esr"], r["km"]] for r in rows)])


@pytest.mark.parametrize("kind", ["table", "guide"])
def test_an_import_shows_the_consequences_and_shows_them_again_if_they_grow(signed_in, kind):
    client, rows, before = signed_in("service"), stops(DOUBLE, without="Борисов"), stored()
    address = line(DOUBLE).get_absolute_url() if kind == "table" else "/register/import/"
    data = table(rows) if kind == "table" else guide(n090=rows)

    def confirm(page):
        shown = page.context["preview"]
        sent = {"token": shown["token"], "version": shown.get("version", ""), "confirmed": shown["mark"]}
        assert f'name="confirmed" value="{shown["mark"]}"' in page.text
        return client.post(address, sent)

    page = client.post(address, {"file": SimpleUploadedFile("stops.csv", data)})
    assert SET_ASIDE in page.text
    assert stored() == before

    approval.submit(SYSTEM, named("Жодино"))
    page = confirm(page)
    assert "Файл еще не загружен" in page.text
    assert "Жодино: карта отзывается с согласования" in page.text
    assert "Борисов" in sides("Жодино")

    assert confirm(page).status_code == 302
    assert sides("Жодино") == {"Красное-Знамя", "Новосады"}


def test_a_section_that_a_guide_moves_to_another_line_stays_in_use():
    whole = stops(DOUBLE)
    report = import_register(SYSTEM, guide(n090=whole[:3], n091=whole[2:]))
    assert not [each for each in report.consequences if each.topic == "section"]
    assert sides("Борисов") == {"Жодино", "Новосады"}


def test_the_command_prints_them(tmp_path):
    path, before = tmp_path / "guide.csv", stored()
    path.write_bytes(guide(n090=stops(DOUBLE, without="Борисов")))
    report = json.loads(run("import_stations", path, "--dry-run", "--json"))
    assert "section.set_aside" in [each["code"] for each in report["consequences"]]
    assert report["block_sections_changed"] == 3
    assert stored() == before
    assert SET_ASIDE in run("import_stations", path)
    assert "Борисов" not in sides("Жодино")


def test_the_api_previews_and_never_asks(signed_in):
    client, address, before = signed_in("service"), f"/api/v1/lines/{line(DOUBLE).pk}/stops/", stored()
    body, borisov = {"rows": stops(DOUBLE, without="Борисов")}, stops(DOUBLE)[3]["id"]

    preview = client.put(f"{address}?dry_run=true", body, **JSON)
    deleted = client.delete(f"{address}{borisov}/?dry_run=1")
    assert client.delete(f"{address}{borisov}/?dry_run=maybe").status_code == 400
    assert deleted.status_code == 204
    assert "section.set_aside" in deleted["Techmap-Consequences"].split(", ")
    assert stored() == before

    answer = client.put(address, body, **JSON).json()
    assert answer == preview.json()
    assert any(each["text"].startswith(SET_ASIDE) and each["serious"] for each in answer["consequences"])
    assert "Борисов" not in sides("Жодино")

    last = f"{address}{answer['results'][-1]['id']}/"
    row = client.patch(last, {"km": 97}, **JSON).json()
    assert "31 км → 32 км" in row["consequences"][0]["text"]
    assert client.put(last, row, **JSON).json() == row | {"consequences": []}


def test_the_page_asks_only_a_client_that_can_answer(signed_in):
    client, address = signed_in("service"), line(DOUBLE).get_absolute_url()
    body = {"rows": stops(DOUBLE, without="Борисов"), "version": fingerprint(stops(DOUBLE))}
    asked = client.post(address, body | {"confirmed": ""}, **JSON)
    assert (asked.status_code, asked.json()["code"], len(stops(DOUBLE))) == (409, "unconfirmed", 5)
    assert client.post(address, body, **JSON).json()["consequences"]
    assert len(stops(DOUBLE)) == 4
