"""One map from its draft to its second edition, by the people who do it."""

import hashlib

from playwright.sync_api import expect

from techmap.planning import refresh
from tests.browser.screens import SheetScreen
from tests.document.readback import docx_part, word_text

STATION = "/stations/149003/"
RENDER_MS = 240_000


def submit(chief):
    chief.goto(STATION)
    chief.get_by_role("button", name="Отправить на согласование").click()
    expect(chief.get_by_text("Карта отправлена на согласование.")).to_be_visible()


def take_up(page):
    page.goto("/")
    page.get_by_role("link", name="Рассмотреть: Уречье").click()


def approve(approver, number):
    take_up(approver)
    approver.get_by_role("button", name="Утвердить").click(timeout=RENDER_MS)
    expect(approver.get_by_text(f"Редакция № {number} утверждена.")).to_be_visible(timeout=RENDER_MS)


def files(page, number):
    return [page.request.get(f"{STATION}editions/{number}/map.{kind}").body() for kind in ("docx", "pdf")]


def test_from_a_draft_to_the_second_edition(visit):
    chief, reviewer, approver = visit("station"), visit("reviewer"), visit("approver")
    submit(chief)
    take_up(reviewer)
    reviewer.get_by_label("Причина возврата").fill("Уточните штат")
    reviewer.get_by_role("button", name="Вернуть на доработку").click()
    chief.goto("/")
    chief.get_by_role("link", name="Причина", exact=True).click()
    expect(chief.get_by_text("Уточните штат")).to_be_visible()

    submit(chief)
    take_up(reviewer)
    reviewer.get_by_role("button", name="Согласовать").click()
    expect(reviewer.get_by_text("Карта согласована.")).to_be_visible()
    approve(approver, 1)
    first = files(chief, 1)
    assert [data[:4] for data in first] == [b"PK\x03\x04", b"%PDF"]

    chief.goto(f"{STATION}facts/tracks/")
    sheet = SheetScreen(chief)
    cell = sheet.cell("Полезная длина, м", sheet.column("Номер пути").index("3") + 1)
    was = cell.input_value()
    cell.fill("987")
    sheet.save()
    changed = f"Полезная длина пути 3: {was} → 987 м"
    refresh.catch_up()  # this server has no background tasks
    service = visit("service", "/plan/?reason=facts_changed")
    expect(service.get_by_text(changed)).to_be_visible()

    submit(chief)
    approve(approver, 2)
    refresh.catch_up()
    service.reload()
    expect(service.get_by_text(changed)).to_be_hidden()
    assert files(chief, 1) == first
    assert "987" in word_text(docx_part(files(chief, 2)[0]))
    chief.goto(f"{STATION}editions/1/")
    assert hashlib.sha256(first[1]).hexdigest() in chief.content()
    chief.goto(f"{STATION}editions/compare/?from=1&to=2")
    expect(chief.locator("ins", has_text="987").first).to_be_visible()
