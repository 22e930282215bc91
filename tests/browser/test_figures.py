"""Numbers follow the facts: on the pages, in the preview and in the files."""

import re

from playwright.sync_api import expect

from stations.access import SYSTEM
from stations.actions import save_facts
from stations.tables.catalogue import FACT_TABLES
from techmap.maps.actions.figures import save_overrides
from tests.browser.screens import SheetScreen
from tests.document.readback import docx_part, page_texts, squeezed, word_text

STATION = "/stations/149003"
WAGONS = FACT_TABLES["design-train"].column("wagons").heading


def printed(page):
    """The text of the preview and of both files."""

    def downloaded(kind):
        with page.expect_download(timeout=180_000) as download:
            page.locator(f'a[href="{STATION}/draft/map.{kind}"]').first.dispatch_event("click")
        return download.value.path().read_bytes()

    page.goto(f"{STATION}/draft/preview/")
    texts = [page.locator(".doc").text_content(), word_text(docx_part(downloaded("docx")))]
    return [squeezed(text) for text in (*texts, "".join(page_texts(downloaded("pdf"))))]


def test_a_longer_train_changes_the_interval_and_the_capacity_everywhere(visit, demo):
    # With starting this slow, the least period is that of trains which enter the section without a stop.
    save_overrides(SYSTEM, demo, [{"key": "start_min", "value": 20, "reason": "Подъем"}])
    approaches = FACT_TABLES["approaches"]
    ends = {"entry_m": 800, "approach_m": 1000, "entry_speed_kmh": 45}
    save_facts(SYSTEM, demo, approaches, [{"id": row["id"], **ends} for row in approaches.rows(demo)])
    page = visit("station")

    # The interval is 0.85 + 0.06·((14·wagons + 34.8)/2 + 1800)/45. The period towards Некраши is
    # 17 + 15 + the interval + 5 there + 2·1, which is 43, then 45; the capacity is 1380·0.94 / period.
    cases = (
        ("57", ("3,81", "4"), ("43", "60", "0,94", "30")),
        ("200", ("5,14", "6"), ("45", "60", "0,94", "28")),
    )
    for wagons, interval, capacity in cases:
        page.goto(f"{STATION}/facts/design-train/")
        sheet = SheetScreen(page)
        sheet.cell(WAGONS).fill(wagons)
        sheet.save()
        for text in printed(page):
            assert f"прибытияНекрашинечетное{''.join(interval)}" in text
            assert f"Уречье–Некраши{''.join(capacity)}" in text


def test_a_result_leads_to_the_fact_behind_it(visit):
    page = visit("station", f"{STATION}/calculations/")
    page.get_by_role("link", name="неодновременного прибытия со стороны станции Некраши").click()
    page.get_by_role("link", name=re.compile("расчетный поезд.*57", re.I)).click()
    expect(SheetScreen(page).cell(WAGONS)).to_be_focused()


def test_a_result_leads_to_its_norm_and_a_larger_one_is_adopted_on_its_page(visit):
    page = visit("station", f"{STATION}/calculations/crossing-148621/")
    page.locator(".doc tr", has_text="открытие выходного светофора").get_by_role("link").first.click()
    expect(page.locator("tr:focus-within").get_by_label("Норма")).to_have_value("Открытие светофора, мин")

    page.go_back()
    page.get_by_text("Принять большее значение").click()
    page.get_by_label("Обоснование").fill("Плохая видимость")
    for minutes, words in (("2", "больше расчетного: 2 мин"), ("2,5", "Обоснование: Плохая видимость")):
        page.get_by_label("Принятое значение, мин").fill(minutes)
        page.get_by_role("button", name="Принять").click()
        expect(page.get_by_text(words)).to_be_visible()
    expect(page.get_by_role("heading", level=1)).to_contain_text("2,5 мин")


def test_the_bars_follow_the_operations_and_the_standard_chart_comes_back(visit):
    page = visit("station", f"{STATION}/charts/passenger-stop/")
    sheet, total = SheetScreen(page), page.locator("#chart .total")
    sheet.cell("Время, мин", 4).fill("4")
    sheet.save()
    expect(total).to_contain_text("4,2")  # boarding, then 0.2 to close the doors

    sheet.cell("После операций", 4).fill("6")
    sheet.press("Сохранить")
    expect(sheet.cell("После операций", 4)).to_have_accessible_description(re.compile("4.*6|6.*4"))
    sheet.cell("После операций", 4).fill("5")
    sheet.save()
    expect(total).to_contain_text("5")  # 0.8 + 4 + 0.2

    page.get_by_text("Вернуть типовой график").click()
    sheet.press("Да, отменить правки станции")
    expect(sheet.cell("Время, мин", 4)).to_have_value("0,8")
