"""The reference and the tokens' page work with no other host, under the content security policy."""

from playwright.sync_api import expect

from tests.browser.conftest import browser, visit  # noqa: F401


def test_reference_sends_a_request(visit):  # noqa: F811
    page = visit("station", "/api/v1/docs/")
    page.get_by_role("link", name="calculators").click()
    route = page.locator(".opblock-post", has_text="/calculations/interval.crossing/")
    route.locator(".opblock-summary-method").click()
    route.get_by_role("button", name="Try it out").click()
    route.get_by_role("button", name="Execute").click()
    expect(route.locator(".live-responses-table")).to_contain_text('"norm_min"')


def test_token_is_made_and_revoked(visit):  # noqa: F811
    page = visit("station", "/stations/")
    page.locator(".account summary").click()
    page.get_by_role("link", name="Токены API").click()
    page.get_by_label("Название").fill("Учет путей")
    page.get_by_role("button", name="Создать токен").click()
    script, headers = visit().request, {"Authorization": f"Token {page.locator('.secret').inner_text()}"}
    assert script.get("/api/v1/stations/149003/", headers=headers).json()["name"] == "Уречье"
    page.on("dialog", lambda dialog: dialog.accept())
    page.get_by_role("button", name="Отозвать").click()
    expect(page.get_by_role("cell", name="отозван")).to_be_visible()
    assert script.get("/api/v1/stations/149003/", headers=headers).status == 401
