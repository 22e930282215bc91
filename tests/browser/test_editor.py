"""The text editor as a station chief uses it."""

import io
from pathlib import Path

import pytest
from django.contrib.sessions.models import Session
from PIL import Image
from playwright.sync_api import expect

from stations.models import Grant, Role
from techmap.accounts.models import User
from techmap.maps.actions import drafts
from techmap.maps.models import SectionText
from tests.browser.screens import SheetScreen, TextScreen, expect_saved, paste, save_state, sign_in
from tests.document.readback import docx_part, page_texts, squeezed, word_text

DRAFT = "/stations/149003/draft/"
WORD = (Path(__file__).parent / "word_clipboard.html").read_text(encoding="utf-8")
START = "<p>Первый.</p><p>Второй.</p>"
DROP = """(target, bytes) => {
  const [dataTransfer, { x, y }] = [new DataTransfer(), target.getBoundingClientRect()]
  dataTransfer.items.add(new File([new Uint8Array(bytes)], "a.png", { type: "image/png" }))
  const place = { clientX: x + 90, clientY: y + 9 }
  target.dispatchEvent(new DragEvent("drop", { dataTransfer, ...place, bubbles: true, cancelable: true }))
}"""


@pytest.fixture
def own(demo, visit, actor):
    """The key of a subsection of Уречье's own, with two known paragraphs."""
    key = drafts.add_subsection(actor("station"), demo, "winter", "Местные условия")
    drafts.save_section(actor("station"), demo, key, START)
    return key


@pytest.fixture
def stored(own):
    return lambda: SectionText.objects.get(key=own).html


@pytest.fixture
def editor(visit, own):
    return TextScreen(visit("station", f"{DRAFT}sections/{own}/"))


@pytest.fixture
def colleague(demo, visit, own):
    user = User.objects.create(username="deputy", full_name="Заместитель начальника")
    Grant.objects.create(user=user, role=Role.STAFF, station=demo)
    return TextScreen(visit("deputy", f"{DRAFT}sections/{own}/"))


def downloaded(page, link):
    with page.expect_download(timeout=120_000) as started:
        page.get_by_role("link", name=link).click(timeout=120_000)
    return Path(started.value.path()).read_bytes()


def test_a_changed_length_and_paragraph_reach_both_files(visit):
    page = visit("station", "/stations/149003/facts/tracks/")
    SheetScreen(page).cell("Полезная длина, м", 1).fill("987")
    page.get_by_role("link", name="Текст карты").click()
    page.locator("#outline").get_by_role("link", name="Путевое развитие").click()
    expect(TextScreen(page).text).to_contain_text("987")
    TextScreen(page).append("У пакгауза вагоны не оставляют.")
    page.get_by_role("link", name="Просмотр", exact=True).click()
    expect(page.locator(".paper")).to_contain_text("У пакгауза вагоны не оставляют.")

    in_word = word_text(docx_part(downloaded(page, "Скачать DOCX")))
    in_pdf = "".join(page_texts(downloaded(page, "Скачать PDF")))
    for text in map(squeezed, (in_word, in_pdf)):
        tracks = text.partition(squeezed("У пакгауза вагоны не оставляют."))[2]
        assert "987" in tracks.partition("Характеристикастанционныхпутей")[2][:400]


def test_standard_wording_is_added_to_replaced_and_returned_to(visit):
    SectionText.objects.all().delete()
    editor = TextScreen(visit("station", f"{DRAFT}sections/winter-preparation/"))
    origin, asked = editor.page.locator("#origin"), []
    standard = editor.text.inner_text()
    expect(origin).to_have_text("типовой текст")
    editor.append("Щиты ставят в октябре.")
    expect(save_state(editor.page)).to_have_text("Есть несохраненные изменения")
    expect(origin).to_have_text("типовой текст с дополнением")
    assert (
        SectionText.objects.get(draft__station__esr="149003", key="winter-preparation").html
        == "<p>Щиты ставят в октябре.</p>"
    )
    editor.type_at("start", "Ежегодно. ")
    expect(origin).to_have_text("текст станции")

    editor.page.on("dialog", lambda dialog: (asked.append(dialog.message), dialog.accept()))
    editor.append("Еще не сохранено.")
    editor.press("Вернуть типовой текст")
    expect(origin).to_have_text("типовой текст")
    expect(editor.text).to_have_text(standard, use_inner_text=True)
    assert len(asked) == 1


def test_an_own_subsection_is_added_filled_renamed_and_removed(visit):
    page = visit("station", DRAFT)
    page.get_by_label("Раздел", exact=True).select_option("winter")
    page.get_by_label("Название").fill("Переезд <b>")
    page.get_by_role("button", name="Добавить подраздел").click()
    editor, current = TextScreen(page), page.locator("#outline [aria-current]")
    expect(current.get_by_role("img")).to_have_accessible_name("есть пробелы")
    editor.append("Настил чистят вручную.")
    expect(current.get_by_role("img")).to_have_accessible_name("заполнено")
    expect(current).to_contain_text("Переезд <b>")

    page.get_by_text("Переименовать").click()
    page.get_by_label("Название подраздела").fill("Настил")
    editor.press("Сохранить название")
    expect(current).to_contain_text("Настил")
    expect(editor.text).to_have_text("Настил чистят вручную.")
    page.once("dialog", lambda dialog: dialog.accept())
    editor.press("Удалить подраздел")
    expect(page.get_by_text("Подраздел удален")).to_be_visible()
    expect(page.locator("#outline")).not_to_contain_text("Настил")


def test_the_toolbar_makes_lists_tables_and_live_values(editor, stored):
    keys = editor.page.keyboard
    editor.append("")
    editor.press("Список")
    keys.type("раз\nдва")
    editor.press("Сделать подпунктом (Tab)", menu="Формат")
    keys.type("\n\n\n")
    editor.press("Полужирный")
    keys.type("Итог")
    editor.press("Полужирный")
    keys.type(": ")
    editor.page.locator("summary", has_text="Данные").click()
    editor.page.locator("[data-fields] button").first.click()
    keys.press("Enter")
    editor.press("Вставить таблицу", menu="Таблица")
    for button in ("Удалить столбец", "Удалить строку"):
        editor.text.locator("td").last.click()
        editor.press(button, menu="Таблица")
    editor.text.locator("th").first.click()
    for words in ("Путь", "Длина", "3"):
        keys.type(words)
        keys.press("Tab")
    keys.type("850")
    editor.press("Текст по правому краю", menu="Таблица")
    editor.save()
    assert stored() == (
        f"{START}<ul><li><p>раз</p><ul><li><p>два</p></li></ul></li></ul>"
        '<p><strong>Итог</strong>: <span data-fact="станция"></span></p>'
        "<table><tbody><tr><th><p>Путь</p></th><th><p>Длина</p></th></tr>"
        '<tr><td><p>3</p></td><td data-align="right"><p>850</p></td></tr></tbody></table>'
    )
    editor.page.reload()
    expect(editor.text).to_contain_text("Итог: Уречье")


@pytest.mark.parametrize(
    ("choice", "kept"),
    [("Сохранить мой вариант", "Мой"), ("Оставить сохраненный", "Чужой")],
    ids=["mine", "theirs"],
)
def test_two_editors_see_both_versions_and_choose(editor, colleague, stored, choice, kept):
    colleague.type_at("end", " Чужой")
    colleague.save()
    editor.type_at("end", " Мой")
    editor.press("Сохранить")
    dialog = editor.page.get_by_role("dialog")
    expect(dialog.locator(".differs")).to_have_text(["Второй. Мой", "Второй. Чужой"])
    expect(dialog.get_by_role("button", name="Объединить")).to_have_count(0)
    editor.page.keyboard.type(" typed on\n")
    expect(dialog).to_be_visible()
    assert "Мой" not in stored()
    editor.press(choice)
    expect_saved(editor.page)
    expect(editor.text).to_contain_text(kept)
    assert stored() == f"<p>Первый.</p><p>Второй. {kept}</p>"


def test_two_editors_see_each_other_and_merge_different_paragraphs(colleague, editor, stored):
    notice = editor.page.locator("[data-presence]")
    expect(notice).to_contain_text("Заместитель начальника")
    colleague.append("Третий.")
    colleague.page.get_by_role("link", name="Журнал", exact=True).click()
    expect(colleague.text).to_be_hidden()
    editor.type_at("start", "Самый ")
    editor.press("Объединить оба варианта")
    expect_saved(editor.page)
    assert stored() == "<p>Самый Первый.</p><p>Второй.</p><p>Третий.</p>"
    expect(notice).to_be_hidden()


def test_what_is_typed_and_pasted_offline_is_sent_when_the_connection_returns(editor, stored):
    expect(editor.text).to_be_visible()
    editor.page.context.set_offline(True)
    editor.append("Без связи.\n")
    editor.press("Сохранить")
    expect(save_state(editor.page)).to_contain_text("Нет связи")
    editor.type_at("end", "")
    paste(editor.page, "Порядок", WORD)
    expect(editor.page.get_by_role("alert")).to_contain_text("Текст вставлен")
    assert stored() == START
    editor.page.context.set_offline(False)
    expect_saved(editor.page)
    for piece in (f"{START}<p>Без связи.</p>", "уложить башмаки", "<td><p>Путь 3</p></td>"):
        assert piece in stored()


def test_a_save_whose_reply_was_lost_is_no_conflict(editor, stored):
    editor.type_at("end", " Раз.")
    editor.page.route(editor.page.url, lambda route: (route.fetch(), route.abort()), times=1)
    editor.press("Сохранить")
    expect(save_state(editor.page)).to_contain_text("Нет связи")
    editor.type_at("end", " Два.")
    editor.save()
    assert stored() == "<p>Первый.</p><p>Второй. Раз. Два.</p>"


def test_an_edit_outlives_the_sign_in(editor, stored):
    user = User.objects.get(username="station")
    user.set_password("known to this test")
    user.save()
    Session.objects.all().delete()
    editor.append("После обеда.")
    with editor.page.context.expect_page() as opened:
        editor.page.get_by_role("link", name="войдите снова").click()
    assert stored() == START
    sign_in(opened.value, "station", "known to this test")
    expect_saved(editor.page)
    assert stored() == f"{START}<p>После обеда.</p>"


def test_even_one_space_outlives_its_tab(editor, stored):
    context = editor.page.context
    editor.type_at("start", "Не")
    editor.save()
    context.set_offline(True)
    editor.type_at(3, " ")
    expect(save_state(editor.page)).to_contain_text("Нет связи")
    editor.page.close()
    context.set_offline(False)
    assert stored() == "<p>НеПервый.</p><p>Второй.</p>"

    page = context.new_page()
    page.goto(DRAFT)
    page.get_by_role("link", name="не сохранено").click()
    expect(page.get_by_role("alert")).to_contain_text("Восстановлены правки")
    expect_saved(page)
    assert stored() == "<p>Не Первый.</p><p>Второй.</p>"


def test_text_from_word_keeps_lists_and_tables_and_drops_styling(editor, stored):
    editor.type_at("start", "")
    paste(editor.page, "Самый ", "<p class=MsoNormal><span style='color:red'>Самый </span></p>")
    expect(editor.text).to_contain_text("Самый Первый.")
    editor.append("")
    paste(editor.page, "Порядок закрепления", WORD)
    expect(editor.page.get_by_role("alert")).to_contain_text("Рисунок из вставленного текста не сохранен")
    editor.save()
    assert stored() == (
        "<p>Самый Первый.</p><p>Второй.</p><p><strong>Порядок закрепления</strong></p>"
        "<ul><li><p>уложить башмаки</p><ul><li><p>со стороны уклона</p></li></ul></li>"
        "<li><p>доложить дежурному</p></li></ul><ol><li><p>Отцепить локомотив</p></li></ol>"
        '<table><tbody><tr><td colspan="2"><p>Нормы</p></td></tr>'
        "<tr><td><p>Путь 3</p></td><td><p><em>2</em></p></td></tr></tbody></table>"
    )


def test_a_picture_is_uploaded_captioned_and_removed(editor, stored):
    page, drawing = editor.page, io.BytesIO()
    Image.new("RGB", (300, 120), "navy").save(drawing, "PNG")

    def upload(data):
        file = {"name": "схема.png", "mimeType": "image/png", "buffer": data}
        page.locator("[data-picture]").set_input_files(file)

    editor.type_at("end", "")
    upload(b"not a picture")
    expect(page.get_by_role("alert")).to_contain_text("«схема.png» не загружен. Файл не удается прочитать")
    upload(drawing.getvalue())
    expect(editor.text.get_by_role("img", name="Рисунок")).to_have_js_property("naturalWidth", 300)
    expect(page.get_by_role("alert")).to_be_empty()
    page.keyboard.type("Горловина\nПосле рисунка.")
    editor.save()
    assert stored().endswith("<figcaption>Горловина</figcaption></figure><p>После рисунка.</p>")

    page.get_by_role("link", name="Просмотр", exact=True).click()
    expect(page.get_by_role("figure").filter(has_text="Горловина")).to_contain_text("Рисунок 6.")
    page.go_back()
    editor.text.get_by_role("img", name="Рисунок").click()
    page.keyboard.press("Delete")
    editor.save()
    assert stored() == f"{START}<p>После рисунка.</p>"


def test_a_dropped_picture_and_a_cut_and_pasted_value_keep_their_nature(visit):
    editor = TextScreen(visit("station", f"{DRAFT}sections/winter-preparation/"))
    drawing = io.BytesIO()
    Image.new("RGB", (30, 12), "navy").save(drawing, "PNG")
    editor.text.locator("p").first.evaluate(DROP, list(drawing.getvalue()))
    expect(editor.text.locator("p:first-child + figure img")).to_be_visible()
    editor.page.keyboard.press("ControlOrMeta+A")
    editor.page.keyboard.press("ControlOrMeta+X")
    expect(editor.text).to_have_text("")
    editor.page.keyboard.press("ControlOrMeta+V")
    expect(editor.text).to_contain_text("Подготовку станции Уречье")
    editor.save()
    html = SectionText.objects.get(draft__station__esr="149003", key="winter-preparation").html
    assert html.startswith('<p>Подготовку <span data-fact="пункт_род"></span> <span data-fact="станция">')
    assert html.count('<img src="/pictures/') == 1
