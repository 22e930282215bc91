"""The question that a line's page asks before a change with serious consequences."""

import pytest
from playwright.sync_api import expect

from stations.access import SYSTEM
from techmap.site.demo.graph import load_graph
from tests.browser.screens import SheetScreen, expect_saved, save_state
from tests.maps.life import approve
from tests.stations.lines import DOUBLE, SINGLE, line, named, sides, stops, stored

STATION, KM = "Станция", "От начала участка, км"


@pytest.fixture
def sheet(visit):
    return SheetScreen(visit("service", line(DOUBLE).get_absolute_url()))


def test_removing_a_station_is_cancelled_and_then_confirmed_by_keyboard(sheet, quick_files):
    approve(named("Жодино"))
    page, before = sheet.page, stored()
    dialog = page.get_by_role("dialog", name="Сохранить изменения участка?")
    sheet.press("Удалить строку 4")
    expect(dialog).to_contain_text("Перегон Жодино – Борисов перестает использоваться")
    expect(dialog).to_contain_text("Жодино: редакция № 1 расходится с новыми данными")

    page.keyboard.press("Space")
    page.keyboard.press("Escape")
    expect(save_state(page)).to_contain_text("Нажмите «Сохранить»")
    expect(sheet.cell(STATION, 4)).to_be_focused()
    with page.expect_response(lambda response: response.status == 409):
        sheet.cell(KM, 4).fill("97")
        page.keyboard.press("Tab")
    expect(save_state(page)).to_contain_text("Нажмите «Сохранить»")
    expect(dialog).to_have_count(0)
    assert len(sheet.column(STATION)) == 4
    assert stored() == before

    page.keyboard.press("Control+s")
    expect(dialog).to_contain_text("длиной 32 км")
    for key in ("Tab", "Tab", "Enter"):
        page.keyboard.press(key)
    expect_saved(page)
    assert sides("Жодино") == {"Красное-Знамя", "Новосады"}


def test_an_unconfirmed_edit_outlives_the_page_and_can_be_discarded(sheet):
    page, before = sheet.page, stored()
    sheet.press("Удалить строку 4")
    sheet.press("Отмена")
    page.once("dialog", lambda leaving: leaving.accept())
    page.reload()
    sheet.press("Вернуть как было")
    expect_saved(page)
    assert sheet.column(STATION)[3] == "141406 Борисов"
    assert stored() == before


def test_the_graph_above_the_table_is_marked_once_it_is_outdated(visit):
    load_graph(SYSTEM)
    sheet = SheetScreen(visit("service", line(SINGLE).get_absolute_url()))
    sheet.press("Удалить строку 5")
    expect(sheet.page.get_by_role("dialog")).to_contain_text("не соответствует новым данным")
    sheet.press("Сохранить изменения")
    expect(sheet.page.get_by_text("График нужно построить заново")).to_be_visible()


def test_a_harmless_edit_is_saved_without_a_question(sheet):
    sheet.cell(KM, 5).fill("97")
    sheet.save()
    assert stops(DOUBLE)[4]["km"] == 97


def test_the_question_waits_until_a_new_row_is_left(sheet):
    page = sheet.page
    sheet.cell(STATION, 3).click()
    page.keyboard.press("Control+Enter")
    page.keyboard.type("Уречье")
    page.keyboard.press("Tab")
    expect(save_state(page)).to_contain_text("Закончите строку")

    page.keyboard.type("70")
    sheet.cell(STATION, 5).click()

    expect(page.get_by_role("dialog")).to_contain_text("Жодино – Уречье длиной 5 км")
