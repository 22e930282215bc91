import re
from pathlib import Path

import pytest
from lxml import html

from stations.models import Grant, Role
from techmap.accounts.models import User

ROOT = Path(__file__).parents[2]
GUIDE = ROOT / "templates" / "site" / "guide"


def opened(client, path):
    response = client.get(path, follow=True)
    assert response.status_code == 200
    return html.fromstring(response.text)


def parts(client):
    return opened(client, "/guide/").xpath("//section/@id")


@pytest.mark.parametrize(
    "username", ["station", "reviewer", "approver", "service", "dispatcher", "reader", "admin"]
)
def test_every_role_is_described_and_ones_own_comes_first(demo, signed_in, username):
    client = signed_in(username)
    link = {"dispatcher": "/guide/#forecasts"}.get(username, "/guide/")
    assert opened(client, "/").xpath("//header/a[.='Справка']/@href") == [link]
    shown = parts(client)
    assert shown[0] == {"station": "staff"}.get(username, username)
    assert sorted(shown) == sorted(Role.values)


def test_two_roles_both_come_first(demo, signed_in):
    Grant.objects.create(user=User.objects.get(username="admin"), role=Role.SERVICE)
    assert parts(signed_in("admin"))[:3] == ["service", "admin", "staff"]


@pytest.mark.parametrize(
    ("username", "path", "heading"),
    [
        ("station", "/stations/149003/facts/tracks/", "Данные станции"),
        ("station", "/stations/149003/draft/sections/tracks/", "Текст карты"),
        ("station", "/stations/149003/calculations/", "Расчеты и графики"),
        ("station", "/stations/149003/editions/", "Согласование и редакции"),
        ("station", "/plan/", "Сроки"),
        ("service", "/plan/", "План переработки"),
        ("service", "/outline/", "Типовая карта"),
        ("service", "/register/import/", "Реестр станций"),
        ("dispatcher", "/forecasts/", "Прогнозный график"),
        ("reader", "/search/", "Поиск, выгрузка, калькуляторы"),
    ],
)
def test_a_page_leads_to_its_part(demo, signed_in, username, path, heading):
    client = signed_in(username)
    (link,) = opened(client, path).xpath("//header/a[.='Справка']/@href")
    address, anchor = link.split("#")
    assert opened(client, address).get_element_by_id(anchor).text == heading


def test_the_guides_own_links_lead_somewhere(demo, signed_in):
    page = opened(signed_in("reader"), "/guide/")
    anchors = {href[1:] for href in page.xpath("//a[starts-with(@href, '#')]/@href")}
    assert "search" in anchors
    assert anchors <= set(page.xpath("//@id"))


def test_the_guide_names_only_controls_that_exist():
    """Bold in the guide is a label on some page, so rewording a button fails here until the guide follows."""
    sources = [
        path
        for folder in ("templates", "stations", "techmap")
        for path in (ROOT / folder).rglob("*")
        if path.suffix in {".html", ".py", ".js"} and path.parent != GUIDE
    ]
    site = "".join(path.read_text(encoding="utf-8") for path in sources)
    guide = "".join(path.read_text(encoding="utf-8") for path in GUIDE.iterdir())
    labels = set(re.findall(r"<b>(.+?)</b>", guide))
    assert "Отправить на согласование" in labels
    assert {label for label in labels if label not in site} == set()


def test_the_guide_claims_no_conformity(demo, signed_in):
    text = signed_in("station").get("/guide/").text
    assert "не является текстом стандарта" in text
    assert "учебные значения" in text
