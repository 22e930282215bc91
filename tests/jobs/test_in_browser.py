"""The page of exports keeps itself current."""

from playwright.sync_api import expect

from techmap.jobs import rendering
from techmap.maps.printing import RenderingFailed
from tests.browser.conftest import browser, visit  # noqa: F401


def test_progress_and_the_file_appear_without_disturbing_the_forms(visit, printer, settings):  # noqa: F811
    settings.EXPORT_TURN *= 0
    printer.faults["Фаличи"] = [RenderingFailed("Верстка не закончилась.")] * 3
    page = visit("reviewer", "/exports/")
    form = page.get_by_role("form", name="Карты отделения")
    form.get_by_label("Отделение").select_option(label="Могилевское")
    form.get_by_label("Что выгрузить").select_option(label="проекты")
    form.get_by_role("button", name="Подготовить").click()
    expect(page.get_by_text("в очереди")).to_be_visible()
    page.get_by_label("Раздел", exact=True).select_option("3")

    rendering.take_turn()
    expect(page.get_by_text("2 из 5")).to_be_visible()
    while rendering.take_turn():
        pass
    page.get_by_text("Не вошло карт: 1 из 5").click()
    expect(page.get_by_text("Фаличи: Верстка не закончилась.")).to_be_visible()
    expect(page.get_by_label("Раздел", exact=True)).to_have_value("3")
    with page.expect_download() as download:
        page.get_by_role("link", name="Скачать").click()
    assert download.value.suggested_filename.endswith("Могилевское отделение, проекты.zip")

    page.get_by_role("button", name="Удалить").click()
    expect(page.get_by_text("Выгрузок пока нет.")).to_be_visible()
