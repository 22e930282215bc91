"""The table editor as a station chief uses it."""

import pytest
from django.contrib.sessions.models import Session
from playwright.sync_api import expect

from stations.access import SYSTEM
from stations.actions import save_facts
from stations.models import BlockSection, Station
from stations.tables.catalogue import FACT_TABLES
from techmap.accounts.models import User
from tests.browser.screens import SheetScreen, expect_saved, paste, save_state, sign_in

TRACKS = "/stations/149003/facts/tracks/"
NUMBER, PURPOSE, LENGTH = "Номер пути", "Назначение", "Полезная длина, м"


@pytest.fixture
def stored(demo, visit):
    """Give Уречье three known tracks. ``stored("number")`` reads that column from the database."""
    table = FACT_TABLES["tracks"]
    rows = [
        {"number": number, "purpose": "receiving", "useful_length_m": length}
        for number, length in (("1", 900), ("2", 850), ("3", 700))
    ]
    save_facts(SYSTEM, demo, table, rows)
    return lambda column="useful_length_m": [row[column] for row in table.rows(demo)]


@pytest.fixture
def sheet(visit, stored):
    return SheetScreen(visit("station", TRACKS))


def test_an_edit_saves_itself_and_comes_back_as_the_server_read_it(sheet, stored):
    sheet.cell(LENGTH, 1).fill("1 050 м")
    expect(save_state(sheet.page)).to_have_text("Есть несохраненные изменения")
    sheet.page.keyboard.press("Enter")
    expect(sheet.cell(LENGTH, 1)).to_have_value("1050")
    expect_saved(sheet.page)
    assert stored() == [1050, 850, 700]

    sheet.cell(LENGTH, 2).fill("851")
    sheet.page.get_by_role("link", name="Журнал", exact=True).click()
    expect(sheet.page.get_by_role("row").filter(has_text="Полезная длина пути 2").first).to_contain_text(
        "851"
    )
    sheet.page.go_back()
    expect(sheet.cell(LENGTH, 2)).to_have_value("851")


def test_errors_stand_on_their_cells_and_the_rest_is_kept(sheet, stored):
    sheet.cell(LENGTH, 1).fill("-5")
    sheet.cell(LENGTH, 2).fill("много")
    sheet.cell(LENGTH, 3).fill("777")
    sheet.press("Сохранить")
    expect(sheet.cell(LENGTH, 2)).to_have_accessible_description("Нужно число, а указано «много».")
    expect(sheet.page.get_by_text("не может быть отрицательным")).to_be_visible()
    assert sheet.column(LENGTH) == ["-5", "много", "777"]
    assert stored() == [900, 850, 700]

    sheet.cell(LENGTH, 1).fill("5")
    sheet.cell(LENGTH, 2).fill("6")
    sheet.save()
    expect(sheet.page.locator(".error-text")).to_have_count(0)
    assert stored() == [5, 6, 777]


def test_the_keyboard_moves_adds_reorders_and_undoes(sheet, stored):
    keys = sheet.page.keyboard
    sheet.cell(NUMBER, 1).click()
    for key, heading, row in (
        ("ArrowDown", NUMBER, 2),
        ("ArrowRight", PURPOSE, 2),
        ("Enter", PURPOSE, 3),
        ("Shift+Enter", PURPOSE, 2),
        ("ArrowDown", PURPOSE, 3),
        ("Enter", NUMBER, 4),
    ):
        keys.press(key)
        expect(sheet.cell(heading, row)).to_be_focused()
    keys.type("4")
    keys.press("Alt+ArrowUp")
    keys.press("Control+Enter")
    keys.type("5")
    sheet.save()
    assert stored("number") == ["1", "2", "4", "5", "3"]
    assert stored("purpose")[:2] == ["receiving", "receiving"]

    sheet.press("Удалить строку 1")
    expect_saved(sheet.page)
    assert stored("number") == ["2", "4", "5", "3"]
    keys.press("Control+Z")
    expect_saved(sheet.page)
    assert stored() == [900, 850, None, None, 700]
    sheet.press("Вернуть")
    expect_saved(sheet.page)
    assert stored("number") == ["2", "4", "5", "3"]


def test_a_range_from_excel_is_pasted_without_its_header(sheet, stored):
    sheet.cell(NUMBER, 3).click()
    paste(
        sheet.page,
        "№ пути\tназначение\tОт стрелки\tДо стрелки\tПолезная длина\r\n"
        '3\tГлавный\t1\t2\t1 200\r\n4\tвытяжной\t"5\nа"\tупор\t310\r\n',
    )
    expect(sheet.cell(PURPOSE, 3)).to_have_value("главный")
    expect_saved(sheet.page)
    assert stored() == [900, 850, 1200, 310]
    assert stored("from_switch") == ["", "", "1", "5 а"]

    sheet.cell(PURPOSE, 1).focus()
    paste(sheet.page, "прочий\r\n")
    expect(sheet.cell(PURPOSE, 1)).to_have_value("прочий")
    sheet.cell("До стрелки", 1).click()
    paste(sheet.page, "упор\r\n")
    expect(sheet.cell("До стрелки", 1)).to_have_value("упор")


def test_a_table_from_word_keeps_merged_cells_and_stays_text(sheet, stored):
    sheet.cell(NUMBER, 1).click()
    paste(
        sheet.page,
        "7 8",
        "<style>p { color: red }</style><table style='width: 10cm'>"
        "<tr><td><p style='margin: 0'>7</p></td><td rowspan=2>выставочный</td><td><p>до</p><p>9</p></td></tr>"
        "<tr><td>8</td><td>&lt;b&gt;11</td></tr></table>",
    )
    expect(sheet.cell(NUMBER, 2)).to_have_value("8")
    expect_saved(sheet.page)
    assert stored("purpose") == ["holding", "holding", "receiving"]
    assert stored("from_switch") == ["до 9", "<b>11", ""]


def test_a_range_that_does_not_fit_changes_nothing(sheet):
    sheet.cell(LENGTH, 1).click()
    said = []
    sheet.page.on("dialog", lambda dialog: (said.append(dialog.message), dialog.accept()))
    paste(sheet.page, "1\tда\tлишнее")
    assert sheet.column(LENGTH) == ["900", "850", "700"]
    assert "не помещается" in said[0]


def test_an_edit_made_offline_is_sent_when_the_connection_returns(sheet, stored):
    sheet.page.context.set_offline(True)
    sheet.cell(LENGTH, 1).fill("901")
    sheet.press("Сохранить")
    expect(save_state(sheet.page)).to_contain_text("Нет связи")
    sheet.page.context.set_offline(False)
    expect_saved(sheet.page)
    assert stored() == [901, 850, 700]


def test_an_edit_outlives_its_tab(sheet, stored):
    context = sheet.page.context
    context.set_offline(True)
    sheet.cell(LENGTH, 1).fill("902")
    sheet.page.close()
    context.set_offline(False)
    reopened = SheetScreen(context.new_page())
    reopened.page.goto(TRACKS)
    expect(reopened.cell(LENGTH, 1)).to_have_value("902")
    expect_saved(reopened.page)
    assert stored() == [902, 850, 700]


def test_an_edit_outlives_the_sign_in(sheet, stored):
    user = User.objects.get(username="station")
    user.set_password("known to this test")
    user.save()
    Session.objects.all().delete()
    sheet.cell(LENGTH, 1).fill("903")
    sheet.press("Сохранить")
    with sheet.page.context.expect_page() as opened:
        sheet.page.get_by_role("link", name="войдите снова").click()
    assert stored() == [900, 850, 700]
    sign_in(opened.value, "station", "known to this test")
    expect_saved(sheet.page)
    assert stored() == [903, 850, 700]


@pytest.mark.parametrize(("choice", "kept"), [("Сохранить мой вариант", 111), ("Оставить сохраненный", 222)])
def test_two_editors_see_both_versions_and_choose(sheet, visit, stored, choice, kept):
    other = SheetScreen(visit("service", TRACKS))
    other.cell(LENGTH, 1).fill("222")
    other.save()
    sheet.cell(LENGTH, 1).fill("111")
    sheet.page.keyboard.press("Control+S")
    expect(sheet.page.get_by_role("dialog").locator(".differs")).to_have_text(["111", "222"])
    expect(sheet.page.get_by_role("button", name="Объединить")).to_have_count(0)
    assert stored()[0] == 222
    sheet.press(choice)
    expect_saved(sheet.page)
    expect(sheet.cell(LENGTH, 1)).to_have_value(str(kept))
    assert stored() == [kept, 850, 700]


def test_edits_that_do_not_overlap_can_be_merged(sheet, visit, stored):
    other = SheetScreen(visit("service", TRACKS))
    other.cell(LENGTH, 1).fill("222")
    other.press("Удалить строку 3")
    other.save()
    sheet.cell(LENGTH, 2).fill("111")
    sheet.page.keyboard.press("Control+S")
    sheet.press("Объединить оба варианта")
    expect_saved(sheet.page)
    assert stored() == [222, 111]


def test_a_file_is_previewed_before_it_is_loaded(sheet, stored):
    data = "Пути станции\n№ пути;Полезная длина (м);Балласт\n1;905;щебень\n2;850;\nИтого;1755\n"
    upload = {"name": "пути.csv", "mimeType": "text/csv", "buffer": data.encode("cp1251")}
    sheet.page.locator("input[type=file]").set_input_files(upload)
    for said in ("Полезная длина пути 1: 900 → 905 м", "удалена строка «3»", "столбцы: «Балласт»"):
        expect(sheet.page.get_by_text(said)).to_be_visible()
    assert stored() == [900, 850, 700]
    sheet.press("Загрузить")
    expect(sheet.cell(LENGTH, 1)).to_have_value("905")
    assert stored() == [905, 850]


def test_a_single_record_is_a_form(visit):
    form = SheetScreen(visit("station", "/stations/149003/facts/general/#hours"))
    expect(form.cell("Режим работы")).to_be_focused()
    form.cell("Режим работы").fill("с 8:00 до 20:00")
    form.page.keyboard.press("Enter")
    expect(form.cell("Способ управления")).to_be_focused()
    form.save()
    assert Station.objects.get(esr="149003").hours == "с 8:00 до 20:00"


def test_removing_a_shared_block_section_is_confirmed(visit):
    sheet = SheetScreen(visit("service", "/stations/149003/facts/block-sections/"))
    sections = BlockSection.objects.count()
    sheet.page.once("dialog", lambda dialog: dialog.dismiss())
    sheet.press("Удалить строку 1")
    assert len(sheet.column("Соседняя станция")) == 2
    sheet.page.once("dialog", lambda dialog: dialog.accept())
    sheet.press("Удалить строку 1")
    expect_saved(sheet.page)
    assert BlockSection.objects.count() == sections - 1


def test_a_reviewer_only_looks(visit, stored):
    sheet = SheetScreen(visit("reviewer", TRACKS))
    expect(sheet.cell(LENGTH, 1)).to_have_value("900")
    expect(sheet.cell(LENGTH, 1)).not_to_be_editable()
    expect(sheet.page.get_by_role("button", name="Сохранить")).to_have_count(0)
