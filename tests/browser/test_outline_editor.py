"""The outline editor as an engineer of the traffic service uses it."""

from dataclasses import replace

from django.core.management import call_command
from msgspec import structs
from playwright.sync_api import expect

from stations.access import SYSTEM
from techmap.composer.norms import NORMS
from techmap.composer.outline import defaults
from techmap.composer.outline.structure import NormativeDocument, Outline
from techmap.maps.actions.figures import save_norms
from techmap.maps.norms import RAILWAY_NORMS
from techmap.standard import actions, working_copy
from tests.browser.screens import SheetScreen


def test_a_new_subsection_goes_from_the_working_copy_into_a_stations_draft(visit):
    page = visit("service", "/outline/")
    page.on("dialog", lambda dialog: dialog.accept())
    page.get_by_label("Название нового подраздела").fill("Обогрев стрелок")
    page.get_by_label("Место").select_option(label="в конец раздела 6")
    page.get_by_role("button", name="Добавить подраздел").click()

    text = page.get_by_label("Типовой текст")
    text.fill("Стрелки станции {станцыя} обогреваются.")
    expect(page.get_by_role("alert")).to_contain_text("Возможно, нужно «станция»")
    page.get_by_role("button", name="Сохранить").click()
    expect(text).to_have_attribute("aria-invalid", "true")
    expect(text).to_have_value("Стрелки станции {станцыя} обогреваются.")

    text.fill("Обогрев есть на станции ")
    page.get_by_label("Найти поле или условие").fill("не склоняется")
    page.get_by_role("button", name="{станция}").click()
    text.select_text()
    page.get_by_label("Найти поле или условие").fill("однопутный")
    page.get_by_role("button", name="если однопутный").click()
    page.keyboard.type(".")
    expect(text).to_have_value("{если однопутный}Обогрев есть на станции {станция}.{конец}")
    page.get_by_label("Станция", exact=True).select_option("149003")
    expect(page.locator("#shown")).to_contain_text("Обогрев есть на станции Уречье.")
    page.get_by_role("button", name="Сохранить").click()

    page.get_by_role("link", name="Добавить таблицу или график").click()
    sheet = SheetScreen(page)
    sheet.cell("Что печатать", 1).select_option("Таблица: Пути")
    sheet.cell("Название", 1).fill("Пути с обогревом")
    sheet.save()
    expect(page.locator("#shown")).to_contain_text("Пути с обогревом")

    page.get_by_role("link", name="Подразделы").click()
    page.get_by_role("button", name="Выше: Обогрев стрелок").click()
    expect(page.get_by_role("link", name="6.4 Обогрев стрелок")).to_be_in_viewport()
    page.get_by_role("link", name="Изменения и публикация").click()
    page.get_by_label("Что изменилось и почему").fill("Приказ № 12")
    page.get_by_role("button", name="Опубликовать версию 2").click()
    expect(page.get_by_role("status")).to_contain_text("Версия 2 опубликована")

    draft = visit("station", "/stations/149003/")
    draft.get_by_role("link", name="Просмотр", exact=True).click()
    expect(draft.get_by_text("Обогрев есть на станции Уречье.")).to_be_visible()


def test_unsaved_wording_is_not_left_without_a_question(visit):
    page = visit("service", "/outline/subsections/handover/")
    asked = []
    page.on("dialog", lambda dialog: (asked.append(dialog.type), dialog.dismiss()))
    page.get_by_label("Типовой текст").click()
    page.keyboard.type("Дописано.")
    page.get_by_role("link", name="Версии").click(no_wait_after=True)
    expect(page.get_by_text("Есть несохраненные изменения")).to_be_visible()

    page.keyboard.press("ControlOrMeta+S")
    expect(page.get_by_role("status")).to_contain_text("Сохранено в рабочей копии")
    assert asked == ["beforeunload"]
    assert "Дописано." in working_copy.find(working_copy.outline(), "handover").subsection.text


def test_the_service_chooses_between_its_own_variants_and_a_releases(visit, monkeypatch):
    default = defaults.default_outline().content
    text = default.subsections()["winter-preparation"].text
    actions.save_subsection(SYSTEM, "winter-preparation", {"text": text.replace("морозов", "1 ноября")})
    actions.save_list(SYSTEM, "documents", [{"title": "Приказ № 1"}, *Outline(default).rows("documents")[1:]])
    actions.publish(SYSTEM, "Приказ № 1")
    save_norms(SYSTEM, [row | {"source": "Приказ № 5"} for row in RAILWAY_NORMS.rows(None)])
    release = default.with_subsection("winter-preparation", text=text.replace("наставниками", "работниками"))
    release = structs.replace(release, documents=(*default.documents, NormativeDocument("Новая инструкция")))
    monkeypatch.setattr(defaults, "default_outline", lambda: Outline(release))
    monkeypatch.setitem(NORMS, "start_min", replace(NORMS["start_min"], default="2.5"))
    call_command("migrate", verbosity=0)

    page = visit("service", "/")
    page.get_by_role("link", name="Ждут вашего решения: 3").click()
    card = page.locator("section", has_text="Подготовка к зиме")
    expect(card.locator(".variant").first).to_contain_text("наставниками.")
    expect(card.locator(".variant").last).to_contain_text("опытными работниками.")
    card.get_by_role("button", name="Принять вариант из обновления").click()
    page.get_by_role("button", name="Оставить вариант службы").click()
    page.get_by_role("button", name="Принять 2,5").click()

    expect(page.get_by_text("Обновлений, которые ждут вашего решения, нет.")).to_be_visible()
    page.get_by_role("link", name="Просмотреть и опубликовать").click()
    expect(page.locator(".difference h2")).to_have_text(["6.1 Подготовка к зиме изменен"])
