"""The register's pages and who may use them."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from stations.access import SYSTEM
from stations.actions import save_facts
from stations.models import Line, Role, Station
from stations.schema.table import fingerprint
from stations.tables.catalogue import FACT_TABLES

TRACKS = "/stations/149003/facts/tracks/"
VIEWERS = {"staff", "reviewer", "approver", "service"}


def save(client, url, rows):
    return client.post(url, {"rows": rows, "version": fingerprint([])}, content_type="application/json")


def upload(client, url, text):
    return client.post(url, {"file": SimpleUploadedFile("file.csv", text.encode())})


def confirm(client, url, previewed):
    preview = previewed.context["preview"]
    return client.post(url, {"token": preview["token"], "version": preview.get("version", "")})


@pytest.mark.parametrize(
    ("url", "admitted"),
    [
        (TRACKS, VIEWERS),
        (f"{TRACKS}?format=xlsx", VIEWERS),
        ("/stations/149003/log/", VIEWERS),
        ("/lines/", VIEWERS),
        ("/register/export.csv", VIEWERS),
        ("/stations/141707/facts/tracks/", {"service"}),
        ("/stations/141707/log/", {"service"}),
        ("/stations/149003/edit/", {"service"}),
        ("/register/new/", {"service"}),
        ("/register/import/", {"service"}),
        ("/register/divisions/", {"service"}),
        ("/register/log/", {"service"}),
        ("/lines/new/", {"service"}),
    ],
)
def test_who_may_open(station, signed_in, client, url, admitted):
    statuses = {role: signed_in(role).get(url).status_code for role in Role.values}
    assert statuses == {role: 200 if role in admitted else 403 for role in Role.values}
    assert client.get(url).url.startswith("/accounts/sign-in/")


@pytest.mark.parametrize("role", Role.values)
def test_who_may_save(station, signed_in, role):
    expected = (200, 1) if role in ("staff", "service") else (403, 0)
    response = save(signed_in(role), TRACKS, [{"number": "1"}])
    assert (response.status_code, station.track_rows.count()) == expected


def test_the_export_holds_only_the_users_stations(station, signed_in):
    text = signed_in("staff").get("/register/export.csv").getvalue().decode()
    assert "Уречье" in text
    assert "Крупки" not in text


def test_every_table_opens_empty(station, signed_in):
    client = signed_in("staff")
    for key, table in FACT_TABLES.items():
        assert f"<h1>{table.title}</h1>" in client.get(f"/stations/149003/facts/{key}/").text


@pytest.mark.parametrize("body", ["{", "[]", '{"rows": [1], "version": ""}', '{"rows": []}'])
def test_a_malformed_save_is_refused(station, signed_in, body):
    response = signed_in("staff").post(TRACKS, body, content_type="application/json")
    assert (response.status_code, response.json()["code"]) == (400, "refused")


def test_a_save_without_a_session_is_not_a_redirect(station, client):
    assert save(client, TRACKS, []).status_code == 401


def test_users_text_stays_text(station, signed_in):
    save_facts(SYSTEM, station, FACT_TABLES["tracks"], [{"number": "</script><b>"}])
    for url in (TRACKS, "/stations/149003/log/"):
        assert "<b>" not in signed_in("staff").get(url).text


@pytest.mark.parametrize(("esr", "cause"), [("150001", "контрольная цифра"), ("141707", "станции Крупки")])
def test_a_bad_code_is_explained_and_the_name_stays(station, signed_in, esr, cause):
    response = signed_in("service").post("/register/new/", {"esr": esr, "name": "Новая"})
    assert cause in response.context["form"].errors["esr"][0]
    assert 'value="Новая"' in response.text


def test_the_service_adds_a_station_renames_it_and_puts_it_on_a_line(station, signed_in):
    client = signed_in("service")
    client.post("/register/new/", {"esr": "150000", "name": "Новая"})
    client.post("/stations/150000/edit/", {"esr": "150000", "name": "Старая"})
    url = client.post("/lines/new/", {"code": "13-900", "name": "Пробный"}).url
    save(client, url, [{"station": "Уречье", "km": "0"}, {"station": "150000", "km": "9"}])
    assert [stop.station.name for stop in Line.objects.get().stops.all()] == ["Уречье", "Старая"]
    assert station.ends.get().section.length_km == 9


def test_the_register_is_previewed_and_then_loaded(station, signed_in):
    client = signed_in("service")
    previewed = upload(client, "/register/import/", "ЕСР;Станция\n150000;Новая\n")
    assert "150000 Новая: новая" in previewed.text
    assert not Station.objects.filter(esr="150000").exists()
    confirm(client, "/register/import/", previewed)
    assert Station.objects.filter(esr="150000").exists()


def test_a_preview_binds_to_its_user_and_to_the_rows_it_showed(station, signed_in):
    client = signed_in("staff")
    previewed = upload(client, TRACKS, "Номер пути\n1\n")
    assert "Загрузите его снова" in confirm(signed_in("service"), TRACKS, previewed).text
    save(client, TRACKS, [{"number": "2"}])
    assert "изменил кто-то другой" in confirm(client, TRACKS, previewed).text
    assert station.track_rows.get().number == "2"
