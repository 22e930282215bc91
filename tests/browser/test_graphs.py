from playwright.sync_api import expect

from stations.models import Line


def test_the_service_imports_builds_and_publishes_a_graph(visit, tmp_path):
    line = Line.objects.get(code="13-099")
    timetable = tmp_path / "timetable.csv"
    timetable.write_text("Станция;6572\nСлуцк;0.3\nУречье;1.00/1.02\nОсиповичи I;2.20", "utf-8")
    page = visit("service", line.get_absolute_url())
    page.get_by_role("link", name="Составить график").click()
    page.get_by_role("link", name="Загрузка расписания").click()
    page.get_by_label("Файл").set_input_files(timetable)
    page.get_by_role("button", name="Показать изменения").click()
    page.get_by_role("button", name="Загрузить").click()

    expect(page.get_by_role("button", name="Построить")).to_be_disabled()
    page.get_by_role("link", name="Поезд № 6572: длина").click()
    expect(page.locator("[data-sheet] input:focus, [data-sheet] textarea:focus")).to_be_visible()
    page.keyboard.type("155")
    with page.expect_response(lambda response: response.request.method == "POST"):
        page.get_by_role("button", name="Сохранить").click()
    page.get_by_role("link", name="График", exact=True).click()
    page.get_by_role("button", name="Построить").click()
    page.get_by_role("button", name="Опубликовать").click()
    expect(page.get_by_text("График опубликован")).to_be_visible()

    page = visit("station", line.get_absolute_url())
    page.locator('.graph-stage [data-train="6572"]').first.focus()
    expect(page.locator(".graph-tip")).to_contain_text("01:02")
