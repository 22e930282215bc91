from playwright.sync_api import expect

from tests.document import word_files as w
from tests.document.word_files import bold, docx, p, table

OLD_MAP = docx(
    p(bold("2.1 Специализация путей")),
    p("Путей два. <script>"),
    table(["№ пути", "Назначение", "Полезная длина, м"], ["I", "главный", "1234"]),
    p(bold("2.2 Работа с клиентурой зимой и летом")),
    p("Звонят заранее.", w.picture("схема.emf")),
    p(bold("2.3 Экология")),
    p("Мусор вывозят."),
    media={"схема.emf": b"\x01"},
)


def upload(page, name, data):
    page.get_by_label("Файл .docx").set_input_files({"name": name, "mimeType": "text/plain", "buffer": data})
    page.get_by_role("button", name="Показать, что изменится").click()


def test_an_old_map_from_upload_to_an_empty_tray(visit, demo):
    page = visit("station", "/stations/149003/draft/")
    page.get_by_role("link", name="Загрузить из Word").click()
    upload(page, "карта.docx", b"\xd0\xcf\x11\xe0" + bytes(100))
    expect(page.get_by_role("alert")).to_contain_text("старого формата")

    logged = demo.changes.count()
    upload(page, "карта.docx", OLD_MAP)
    expect(page.get_by_label("2.1 Специализация путей")).to_have_value("tracks")
    expect(page.locator(".notice.warning")).to_contain_text("схема.emf")
    row = page.locator("[data-passage]", has_text="2.2 Работа с клиентурой")
    row.get_by_role("combobox").select_option("handover")
    expect(row.get_by_text("Заменит")).to_be_visible()
    row.get_by_label("Дописать после").check()
    expect(row.get_by_text("Заменит")).to_be_hidden()
    page.get_by_role("checkbox", name="Пути").check()
    assert demo.changes.count() == logged
    page.get_by_role("button", name="Загрузить").click()

    expect(page.get_by_role("status").first).to_contain_text("Изменено подразделов: 2, таблиц данных: 1")
    page.get_by_role("link", name="К тексту карты").click()
    page.get_by_role("link", name="Разобрать лоток").click()
    page.get_by_text("Сделать своим подразделом").click()
    page.get_by_role("button", name="Создать подраздел").click()
    expect(page.get_by_text("Лоток пуст")).to_be_visible()

    page.goto("/stations/149003/draft/preview/")
    for words in ("Путей два. <script>", "Звонят заранее.", "1.10 Экология", "Мусор вывозят.", "1234"):
        expect(page.locator("main")).to_contain_text(words)
