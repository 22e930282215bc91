import re
from datetime import timedelta

from django.utils import timezone
from openpyxl import load_workbook
from playwright.sync_api import expect

from stations.access import SYSTEM
from stations.text import show_date
from techmap.maps.actions.approval import register_paper_edition
from techmap.planning.refresh import sweep


def test_an_overdue_map_is_found_on_the_chart_moved_and_then_checked(visit, demo, tmp_path):
    today = timezone.localdate()
    register_paper_edition(SYSTEM, demo, today - timedelta(days=400))
    sweep(today)

    page = visit("service", "/")
    expect(page.get_by_role("link", name="Напоминания")).to_contain_text("1")
    page.get_by_role("link", name="План", exact=True).click()
    page.get_by_role("link", name="Просрочено: 1", exact=True).click()
    expect(page.locator("#items tbody tr")).to_have_count(1)
    page.get_by_text("Скачать план").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="Таблица XLSX").click()
    download.value.save_as(tmp_path / "plan.xlsx")
    assert [cell.value for cell in load_workbook(tmp_path / "plan.xlsx").active["B"]] == ["Станция", "Уречье"]

    page.locator("#items").get_by_role("link", name="Уречье").click()
    page.get_by_text("Перенести срок").click()
    page.get_by_label("Новый срок").fill("01.01.2020")
    page.get_by_label("Причина переноса").fill("Ремонт пути")
    page.get_by_role("button", name="Перенести").click()
    expect(page.get_by_label("Новый срок")).to_have_accessible_description(re.compile("Срок должен быть с"))
    page.get_by_label("Новый срок").fill(show_date(today + timedelta(days=10)))
    page.get_by_role("button", name="Перенести").click()
    expect(page.get_by_text("Причина: Ремонт пути")).to_be_visible()

    page = visit("station", "/")
    expect(page.get_by_text("через 10 дней")).to_be_visible()
    page.get_by_role("link", name="Уречье", exact=True).click()
    page.get_by_role("button", name="Проверена, изменений нет").click()
    expect(page.get_by_role("cell", name="Проверена, изменений нет")).to_be_visible()
