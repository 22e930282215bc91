"""What the table editor adds for a station's facts: implied values, pickers, hidden columns and findings."""

import re

from playwright.sync_api import expect

from stations.access import SYSTEM
from stations.actions import save_facts
from stations.tables.catalogue import FACT_TABLES
from tests.browser.screens import SheetScreen, expect_saved, paste

PAGES = "/stations/149003/facts"


def put(station, key, *rows):
    return save_facts(SYSTEM, station, FACT_TABLES[key], rows)


def column(station, key, name):
    return [row[name] for row in FACT_TABLES[key].rows(station)]


def test_a_column_comes_into_view_with_its_implied_value(visit, demo):
    put(demo, "general", {"hours": "круглосуточно"})
    form = SheetScreen(visit("station", f"{PAGES}/general/"))
    expect(form.cell("Закрывается в")).to_be_hidden()
    form.cell("Режим работы").fill("с 8:00 до 20:00, ночью закрыт")
    form.save()
    expect(form.cell("Закрывается в")).to_be_visible()
    expect(form.cell("Закрывается в")).to_have_attribute("placeholder", "20:00")


def test_a_range_is_pasted_over_the_columns_in_sight_or_as_it_was_exported(visit, demo):
    sides = [{"neighbour": row["neighbour"]} for row in FACT_TABLES["approaches"].rows(demo)]
    put(demo, "block-sections", *(side | {"block_system": "semi", "main_tracks": 1} for side in sides))
    put(demo, "approaches", *(side | {f"block_{n}_m": None for n in (1, 2, 3)} for side in sides))
    sheet = SheetScreen(visit("station", f"{PAGES}/approaches/"))
    sheet.cell("Скорость выхода, км/ч", 1).focus()
    paste(sheet.page, "25\t7")
    sheet.page.keyboard.press("ArrowDown")
    paste(sheet.page, "25\t\t\t\t8\t9\tда\tда\t")
    sheet.page.keyboard.press("End")
    sheet.page.keyboard.press("ArrowRight")
    expect(sheet.cell("Интервал скрещения у соседа, мин", 2)).to_be_focused()
    sheet.save()
    assert column(demo, "approaches", "neighbour_crossing_min") == [7, 8]


def test_tracks_are_picked_and_follow_a_renaming_but_not_a_pasted_reordering(visit, demo):
    put(demo, "tracks", *({"number": number} for number in "345"))
    put(demo, "routes", {"category": "freight", "tracks": "3–4, тупик"})
    sheet = SheetScreen(visit("station", f"{PAGES}/routes/"))
    sheet.cell("Пути", 1).focus()
    for key in ("Alt+ArrowDown", "Space", "ArrowUp", "Space", "Enter"):
        sheet.page.keyboard.press(key)
    expect(sheet.cell("Пути", 1)).to_be_focused()
    expect(sheet.cell("Пути", 1)).to_have_value("4, тупик, 5")
    expect_saved(sheet.page)

    sheet.page.goto(f"{PAGES}/tracks/")
    sheet.cell("Номер пути", 1).focus()
    paste(sheet.page, "5\tглавный\n3\tпрочий\n4\tпрочий")
    expect(sheet.cell("Назначение", 1)).to_have_value("главный")
    sheet.cell("Номер пути", 1).fill("5а")
    sheet.save()
    expect(sheet.page.get_by_text("«Пути приема и пропуска поездов»: подставлено")).to_be_visible()
    assert column(demo, "routes", "tracks") == ["4, тупик, 5а"]


def test_a_finding_comes_and_goes_with_the_cell_and_its_failure_harms_no_save(visit, demo):
    sheet = SheetScreen(visit("station", f"{PAGES}/sidings/"))
    cell, expired = sheet.cell("Срок действия договора", 1), re.compile("истек 01.02.2020")
    cell.fill("01.02.2020")
    sheet.save()
    expect(cell).to_have_accessible_description(expired)
    expect(cell).not_to_have_attribute("aria-invalid", "true")
    cell.focus()
    expect(sheet.page.locator(".finding-tip")).to_have_text(expired)
    cell.fill("01.02.2120")
    sheet.save()
    expect(cell).not_to_have_accessible_description(expired)

    sheet.page.route("**/?findings", lambda route: route.abort())
    cell.fill("02.02.2120")
    sheet.save()
    expect(sheet.page.get_by_text("сейчас не удалось")).to_be_visible()
    assert column(demo, "sidings", "contract_until")[0] == "2120-02-02"
