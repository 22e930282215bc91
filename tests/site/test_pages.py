import pytest
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext

from stations.models import Division, Line, Station
from techmap.planning import refresh
from techmap.site.demo import load_network


def listed(client, **filters):
    response = client.get("/stations/", filters)
    assert response.status_code == 200
    return [station.name for station in response.context["page"]]


@pytest.mark.parametrize("typed", ["уреч", "УРЕЧЬЕ", " Уречье ", "149003", "14900"])
def test_search_finds_a_station_by_part_of_its_name_or_code(demo, signed_in, typed):
    assert listed(signed_in("reader"), search=typed) == ["Уречье"]


@pytest.mark.parametrize("typed", ["' OR 1=1 --", "<b>"])
def test_search_takes_its_text_literally(demo, signed_in, typed):
    response = signed_in("reader").get("/stations/", {"search": typed})
    assert "Уречье" not in response.text
    assert "<b>" not in response.text


def test_filters_narrow_the_list(demo, signed_in):
    client = signed_in("service")
    minsk = ["Борисов", "Жодино", "Красное-Знамя", "Новосады", "Смолевичи"]
    assert listed(client, division=Division.objects.get(name="Минское").pk) == minsk
    assert listed(client, line=Line.objects.get(code="13-090").pk) == minsk
    Station.objects.create(esr="141707", name="Крупки")
    assert "Крупки" in listed(client, state="none")
    assert "Крупки" not in listed(client, state="draft")


def test_staff_see_only_their_station(demo, signed_in):
    client = signed_in("station")
    assert listed(client) == ["Уречье"]
    assert client.get("/stations/141302/").status_code == 403


def test_a_reader_sees_no_draft(demo, signed_in):
    page = signed_in("reader").get("/stations/149003/").text
    assert "Действующей редакции нет" in page
    assert "/draft/" not in page


@pytest.mark.parametrize(
    ("username", "expected"),
    [
        ("station", "Работать над картой"),
        ("reviewer", "Ждут вашего согласования"),
        ("approver", "Ждут утверждения"),
        ("service", "Карты станций дороги"),
        ("reader", "Уречье"),
        ("admin", "Пользователи"),
    ],
)
def test_each_role_has_a_home(demo, signed_in, username, expected):
    assert expected in signed_in(username).get("/", follow=True).text


def test_only_healthz_is_open(demo):
    assert Client().get("/healthz").json()["database"] == "ok"
    assert Client().get("/stations/149003/").url.startswith("/accounts/sign-in/")


def test_errors_come_as_a_page_or_as_json(demo, signed_in):
    client = signed_in("service")
    page = client.get("/stations/140210/")
    assert (page.status_code, "нет станции с кодом «140210»" in page.text) == (404, True)
    assert client.get("/stations/140210/", HTTP_ACCEPT="application/json").json()["code"] == "not_found"


@pytest.mark.parametrize(
    "path", ["/", "/stations/", "/stations/149003/", "/stations/149003/draft/sections/tracks/"]
)
def test_queries_do_not_grow_with_the_stations(demo, signed_in, path):
    client = signed_in("service")

    def count():
        refresh.catch_up()
        client.get(path, follow=True)
        with CaptureQueriesContext(connection) as queries:
            assert client.get(path, follow=True).status_code == 200
        return len(queries)

    before = count()
    load_network(30)
    assert count() == before
