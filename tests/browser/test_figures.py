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
    ends = {"entry_m": 800, "approach_m": 1000, "entry_speed_kmh": 45, "opposing_reception": False}
    save_facts(SYSTEM, demo, approaches, [{"id": row["id"], **ends} for row in approaches.rows(demo)])
    page = visit("station")

    # The interval is 0.85 + 0.06·((14·wagons + 34.8)/2 + 1800)/45. The period towards Некраши is
    # 17 + 15 + the interval + 3 there + 2·1, which is 41, then 43; the capacity is 1380·0.94 / period.
    cases = (
        ("57", 4, ("41", "60", "0,94", "31")),
        ("200", 6, ("43", "60", "0,94", "30")),
    )
    for wagons, interval, capacity in cases:
        page.goto(f"{STATION}/facts/design-train/")
        sheet = SheetScreen(page)
        sheet.cell(WAGONS).fill(wagons)
        sheet.save()
        for text in printed(page):
            assert f"прибытиясостороныстанцииНекрашинастанциюНекрашинечетное{interval}" in text
            assert f"Уречье–Некраши{''.join(capacity)}" in text


def test_a_result_leads_to_the_fact_behind_it(visit):
    page = visit("station", f"{STATION}/calculations/")
    page.get_by_role("link", name=re.compile("неодновременного прибытия.* на станцию Некраши")).click()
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
    sheet.cell("Время, мин", 5).fill("4,5")
    sheet.save()
    expect(total).to_contain_text("5")  # boarding, then 0.2 to close the doors, rounded up

    sheet.cell("После операций", 5).fill("7")
    sheet.press("Сохранить")
    expect(sheet.cell("После операций", 5)).to_have_accessible_description(re.compile("5.*7|7.*5"))
    sheet.cell("После операций", 5).fill("6")
    sheet.save()
    expect(total).to_contain_text("6")  # 0.8 + 4.5 + 0.2

    page.get_by_text("Вернуть типовой график").click()
    sheet.press("Да, отменить правки станции")
    expect(sheet.cell("Время, мин", 5)).to_have_value("0,8")
