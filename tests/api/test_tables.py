from functools import partial

import pytest

from stations.models.facts import Track
from stations.tables.catalogue import FACT_TABLES
from tests.maps.life import at_once

TRACKS = "stations/149003/tracks/"


def fields(answer):
    assert (answer.status_code, answer.json()["code"]) == (400, "invalid")
    return [error["field"] for error in answer.json()["errors"]]


def test_life_of_a_row(api, demo):
    client = api("station")
    before = client.get(TRACKS).json()["results"]
    made = client.post(TRACKS, {"number": "77", "useful_length_m": 850})
    assert made.status_code == 201
    row = f"{TRACKS}{made.json()['id']}/"
    assert client.patch(row, {"useful_length_m": 1050}).json() == {**made.json(), "useful_length_m": 1050}
    assert Track.objects.get(station=demo, number="77").useful_length_m == 1050
    logged = client.get("stations/149003/log/?user=station").json()["results"][0]
    assert (logged["before"], logged["after"], logged["esr"]) == ("850", "1050", "149003")
    assert client.put(row, {"number": "78"}).json()["useful_length_m"] is None
    assert client.delete(row).status_code == 204
    assert client.get(row).status_code == 404
    assert client.get(TRACKS).json()["results"] == before


def test_what_every_table_gives_can_be_put_back_unchanged(api, demo):
    client, logged = api("station"), demo.changes.count()
    for key in FACT_TABLES:
        address = f"stations/149003/{key}/"
        rows = client.get(address).json()["results"]
        assert client.put(address, {"rows": rows}).json()["results"] == rows, key
        for row in rows[:1]:
            assert client.put(f"{address}{row['id']}/", row).json() == row, key
    assert demo.changes.count() == logged


def test_if_match_in_every_spelling(api):
    client = api("station")
    listed = client.get(TRACKS)
    row, other = (f"{TRACKS}{each['id']}/" for each in listed.json()["results"][:2])
    first = client.get(row)["ETag"]
    assert client.patch(other, {"useful_length_m": 700}, HTTP_IF_MATCH=listed["ETag"]).status_code == 200
    for length, spelling in enumerate(['"{}"', "{}", 'W/"{}"', '"old", "{}"', "*"], 901):
        tag = spelling.format(client.get(row)["ETag"].strip('"'))
        assert client.patch(row, {"useful_length_m": length}, HTTP_IF_MATCH=tag).status_code == 200
    stale = client.patch(row, {"useful_length_m": 1}, HTTP_IF_MATCH=first)
    assert (stale.status_code, stale.json()["code"]) == (412, "stale")
    assert stale.json()["current"]["row"]["useful_length_m"] == 905
    assert client.delete(row, HTTP_IF_MATCH=first).status_code == 412
    assert client.put(TRACKS, {"rows": []}, HTTP_IF_MATCH=listed["ETag"]).status_code == 412


def test_rights_and_other_stations_rows(api, demo):
    theirs, client = Track.objects.exclude(station=demo).first(), api("station")
    for method in (client.get, client.put, client.patch, client.delete):
        assert method(f"{TRACKS}{theirs.pk}/").status_code == 404
        assert method(f"stations/{theirs.station.esr}/tracks/{theirs.pk}/").status_code == 403
    assert api("reviewer").post(TRACKS, {"number": "77"}).status_code == 403
    assert api("reader").get(TRACKS).json()["code"] == "forbidden"
    side = client.get("stations/149003/block-sections/").json()["results"][0]["id"]
    assert client.delete(f"stations/149003/block-sections/{side}/").status_code == 400


def test_errors_name_their_fields(api):
    client = api("station")
    assert fields(client.post(TRACKS, {"useful_length_m": -1})) == ["number", "useful_length_m"]
    assert fields(client.post(TRACKS, {"number": True, "length": 5})) == ["number", "length"]
    assert fields(client.put(TRACKS, {"rows": [{"number": "1"}, {"number": "1"}]})) == ["rows[1].number"]
    assert fields(client.put(TRACKS, {"rows": [5]})) == ["rows[0]"]
    assert (
        client.post(TRACKS, {"number": "77"}, format="multipart").json()["code"] == "unsupported_media_type"
    )
    assert client.delete(TRACKS).json()["code"] == "method_not_allowed"
    assert client.get(f"{TRACKS}?page=99").json()["code"] == "not_found"


def test_hostile_values_are_refused_everywhere(api):
    client = api("service")
    values = [r'"a\u0000"', r'"\ud800"', "9" * 30, "9" * 5000, "NaN", "-Infinity", "1e999", r'{"\udfff": 1}']
    values += ["[" * depth + "]" * depth for depth in (50, 100_000)]
    for address, body in [
        (TRACKS, '{"number": %s}'),
        ("stations/", '{"esr": "100001", "name": %s}'),
        ("stations/149003/comments/", '{"section": "x", "text": %s}'),
        ("calculations/chart.duration/", '{"operations": [{"id": %s, "minutes": 1}]}'),
    ]:
        for sent in [*((body % value).encode() for value in values), b"[]", b"{", b'{"a": "\xff"}']:
            answer = client.post(address, sent, content_type="application/json")
            assert answer.status_code == 400, (address, sent[:60])
    for query in ("search=%00", f"line={'9' * 30}", f"division={'9' * 30}"):
        assert client.get(f"stations/?{query}").status_code == 400
    assert client.post(TRACKS, {"number": "1" * 11 * 2**20}).json()["code"] == "too_large"


def test_marking_a_table_absent(api, demo):
    client, address = api("station"), "stations/149003/tables/shunters/"
    assert "есть строки" in client.put(address, {"absent": True}).json()["message"]
    client.put("stations/149003/shunters/", {"rows": []})
    assert client.put(address, {"absent": False}).json()["has_gaps"] is True
    assert client.put(address, {"absent": True}).json()["has_gaps"] is False
    states = client.get("stations/149003/tables/").json()["results"]
    assert {each["key"] for each in states if each["absent"]} == {*demo.absent, "shunters"}


def test_register(api):
    client = api("service")
    assert [each["esr"] for each in client.get("stations/?search=УРЕЧ").json()["results"]] == ["149003"]
    assert fields(client.post("stations/", {"esr": "149003", "name": "Двойник"})) == ["esr"]
    assert fields(client.post("stations/", {"esr": "100001", "name": "Н", "division": "Юг"})) == ["division"]
    assert api("station").post("stations/", {"esr": "100001", "name": "Новая"}).status_code == 403
    assert (
        client.post("stations/", {"esr": "100001", "name": "Новая", "division": "Брест"}).status_code == 201
    )
    changed = client.patch("stations/100001/", {"name": "Новейшая"}).json()
    assert (changed["name"], changed["division"]) == ("Новейшая", "Брестское")
    line = client.post("lines/", {"code": "99-001", "name": "Ветка"}).json()["id"]
    stops = [{"station": {"esr": "149003"}, "km": 0}, {"station": "100001", "km": 12.5}]
    assert client.put(f"lines/{line}/stops/", {"rows": stops}).status_code == 200
    [side] = client.get("stations/100001/block-sections/").json()["results"]
    assert (side["neighbour"], side["length_km"]) == ({"esr": "149003", "name": "Уречье"}, 12.5)
    page = client.get(f"stations/?line={line}&page_size=1").json()
    assert (page["count"], page["previous"], page["results"][0]["esr"]) == (2, None, "100001")
    assert client.get(page["next"].removeprefix("http://testserver")).json()["results"][0]["esr"] == "149003"
    assert client.get("stations/?division=Брестское&state=none").json()["count"] == 1
    assert api("reader").get("stations/?state=draft").status_code == 403
    assert client.get("divisions/").json()["count"] == 6


@pytest.mark.django_db(transaction=True)
def test_simultaneous_new_rows_are_all_kept(api, demo):
    numbers = ["71", "72", "73", "74"]
    answers = at_once(*(partial(api("station").post, TRACKS, {"number": each}) for each in numbers))
    assert [answer.json()["number"] for answer in answers] == numbers
    assert Track.objects.filter(station=demo, number__in=numbers).count() == 4


def test_a_script_that_knows_no_ids_and_no_new_columns_loses_nothing(api):
    client, staff = api("station"), "stations/149003/staff/"
    rows = [{"name": "Агент", "count": 4.5, "hours": "днем", "role": "goods_clerk"}]
    [agent] = client.put(staff, {"rows": rows}).json()["results"]
    expected = {**agent, "count": 4, "hours": ""}
    assert client.put(staff, {"rows": [{"name": "Агент", "count": 4}]}).json()["results"] == [expected]
    assert b'"count":4,' in client.put(f"{staff}{agent['id']}/", {"name": "Агент", "count": 4}).content
    assert client.get(staff).json()["results"] == [expected]

    general = "stations/149003/general/"
    client.put(general, {"rows": [{"base_station": "Верхутино"}]})
    assert (
        client.put(general, {"rows": [{"grade": "5"}]}).json()["results"][0]["base_station"]["name"]
        == "Верхутино"
    )


@pytest.mark.parametrize("user", ["station", "service"])
def test_sides_without_ids_are_known_by_their_neighbours(api, user):
    client = api(user)
    for key, column in (("block-sections", "run_odd_min"), ("approaches", "entry_m")):
        address = f"stations/149003/{key}/"
        before = client.get(address).json()["results"][::-1]
        rows = [{"neighbour": row["neighbour"]["esr"], column: 77} for row in before]
        assert client.put(address, {"rows": rows}).json()["results"] == [row | {column: 77} for row in before]


def test_implied_values_and_what_applies(api):
    client, tables = api("station"), "stations/149003/tables/"
    [post] = client.put("stations/149003/staff/", {"rows": [{"name": "Старший кондуктор"}]}).json()["results"]
    assert post["role"] == ""
    assert client.get(f"{tables}staff/").json()["implied"] == [
        {"id": post["id"], "values": {"role": "shunter"}}
    ]
    for key in ("staff", "systems"):
        client.put(f"stations/149003/{key}/", {"rows": []})
    assert client.put(f"{tables}staff/", client.get(f"{tables}staff/").json()).json()["absent"] is True
    state = client.put(f"{tables}systems/", {"absent": False}).json()
    assert (state["applies"], state["has_gaps"]) == (False, False)


def test_another_train_of_the_same_category_inherits_nothing(api):
    client = api("station")

    def put(**cells):
        sent = {"rows": [{"lines": "regional", **cells}]}
        return client.put("stations/149003/passenger-trains/", sent).json()["results"][0]

    put(numbers="6851", work="turning")
    assert put(numbers="6851", stop_min=9)["work"] == "turning"
    assert not put(numbers="6901")["work"]
