"""axe-core on the main pages, and what the frame of every page promises."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from django.contrib.sessions.models import Session
from playwright.sync_api import expect

from stations.models import Grant, Role
from techmap.accounts.models import User
from techmap.forecasts.models import Forecast
from techmap.site.demo.forecast import load_forecast
from techmap.site.demo.graph import load_graph
from tests.browser.screens import SheetScreen, sign_in

STATION = "/stations/149003/"
PAGES = {
    None: ["/accounts/sign-in/"],
    "station": [
        "/",
        "/guide/",
        STATION,
        f"{STATION}facts/general/",
        f"{STATION}facts/tracks/",
        f"{STATION}draft/",
        f"{STATION}draft/sections/tracks/",
        f"{STATION}draft/import/",
        f"{STATION}draft/similar/",
        f"{STATION}calculations/",
        f"{STATION}calculations/crossing-148621/",
        f"{STATION}charts/pickup-detach/",
        f"{STATION}editions/",
        f"{STATION}plan/",
        f"{STATION}log/",
        "/search/?q=башмаки",
        "/exports/",
        "/calculators/",
    ],
    "service": ["/stations/", "/plan/", "/norms/", "/outline/", "/outline/subsections/tracks/"],
    "admin": ["/accounts/users/", "/accounts/users/new/", "/status/"],
}


def serious_findings(page):
    """Axe is evaluated through the debugging protocol, so the site's content security policy stays on."""
    return [
        f"{page.url}: {finding['id']} at {[node['target'] for node in finding['nodes'][:3]]}"
        for finding in Axe().run(page).response["violations"]
        if finding["impact"] in {"serious", "critical"}
    ]


@pytest.mark.parametrize("username", PAGES)
def test_the_main_pages_have_no_serious_finding(visit, username):
    page, findings = visit(username), []
    for path in PAGES[username]:
        response = page.goto(path)
        assert response.status == 200, path
        assert "content-security-policy" in response.headers
        findings += serious_findings(page)
    assert findings == []


def test_the_graphs_and_forecasts_have_no_serious_finding(visit, actor):
    load_graph(actor("service"))
    load_forecast(actor("dispatcher"))
    page, forecast, findings = visit("service"), Forecast.objects.get(), []
    line, own = f"/lines/{forecast.line_id}/", forecast.get_absolute_url()
    for path in (f"{line}graph/", f"{line}graph/draft/", f"{line}forecasts/", f"{own}tables/trains/", own):
        assert page.goto(path).status == 200, path
        findings += serious_findings(page)
    page.get_by_label("Поезд", exact=True).select_option("2012")
    findings += serious_findings(page)
    page.get_by_role("button", name="Добавить поезд").click()
    assert findings + serious_findings(page) == []


def test_a_submitted_map_has_no_serious_finding(visit):
    chief = visit("station", STATION)
    chief.get_by_role("button", name="Отправить на согласование").click()
    expect(chief.get_by_text("Карта отправлена на согласование.")).to_be_visible()
    approver = visit("approver", "/")
    approver.get_by_role("link", name="Рассмотреть: Уречье").click()
    expect(approver.get_by_text("ТЕХНОЛОГИЧЕСКАЯ КАРТА", exact=True)).to_be_visible()
    assert serious_findings(approver) == []


def test_a_refused_cell_has_no_serious_finding_but_an_unnamed_one_would(visit):
    page = visit("station", f"{STATION}facts/tracks/")
    sheet = SheetScreen(page)
    cell = sheet.cell("Полезная длина, м", 1)
    cell.fill("много")
    sheet.press("Сохранить")
    expect(cell).to_have_attribute("aria-invalid", "true")
    assert serious_findings(page) == []
    sheet.cell("Назначение", 1).evaluate("node => node.removeAttribute('aria-label')")
    assert "select-name" in "".join(serious_findings(page))


def test_the_longest_menu_fits_one_line_with_room_for_another_item(visit):
    Grant.objects.create(user=User.objects.get(username="service"), role=Role.ADMIN)
    User.objects.filter(username="service").update(full_name="Старший инженер службы перевозок")
    page = visit("service", "/guide/")
    menu = page.get_by_role("navigation", name="Разделы сайта")
    menu.evaluate("nav => nav.append(Object.assign(document.createElement('a'), {text: 'График движения'}))")
    assert page.get_by_role("banner").bounding_box()["height"] < 50


@pytest.mark.parametrize(
    ("username", "path", "label", "button"),
    [
        ("reviewer", f"{STATION}draft/sections/tracks/", "Новое замечание", "Добавить замечание"),
        ("service", "/outline/subsections/tracks/", "Типовой текст", "Сохранить"),
    ],
    ids=["comment", "outline"],
)
def test_typed_text_outlives_an_expired_sign_in(visit, username, path, label, button):
    user = User.objects.get(username=username)
    user.set_password("новый пароль")
    user.save()
    page, typed = visit(username, path), "Сверьте длину пути <3> с ТРА.\nИ номера стрелок."
    field, restored = page.get_by_label(label, exact=True), page.get_by_text("Набранный текст восстановлен")
    field.fill(typed)
    Session.objects.all().delete()
    page.get_by_role("button", name=button, exact=True).click()
    sign_in(page, username, "новый пароль")
    expect(restored).to_be_visible()
    expect(field).to_have_value(typed)

    page.get_by_role("button", name=button, exact=True).click()
    expect(restored).to_be_hidden()
    page.goto(path)
    expect(page.locator(".comment, #shown").get_by_text("Сверьте длину пути <3> с ТРА.")).to_be_visible()
    expect(restored).to_be_hidden()
