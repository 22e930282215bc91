"""A dispatcher's work on the demo's forecast."""

import json

import pytest
from playwright.sync_api import expect

from techmap.forecasts import actions
from techmap.forecasts.models import Forecast
from techmap.site.demo.forecast import load_forecast
from techmap.site.demo.graph import load_graph
from tests.browser.screens import SheetScreen

# Where on the screen a path crosses the middle of a section, and how many pixels make a minute.
GRIP = """(train, step) => {
  const { left, startMin, mmPerMin, stations } = train.ownerSVGElement.dataset
  const [times, route] = [train.dataset.times, train.dataset.route].map((text) => JSON.parse(text))
  const ys = [step, step + 1].map((at) => JSON.parse(stations)[route[at]].y)
  const x = Number(left) + ((times[step][1] + times[step + 1][0]) / 2 - startMin) * mmPerMin
  const point = new DOMPoint(x, (ys[0] + ys[1]) / 2).matrixTransform(train.getScreenCTM())
  return [point.x, point.y, mmPerMin * train.getScreenCTM().a]
}"""


@pytest.fixture
def page(visit, actor):
    load_graph(actor("service"))
    load_forecast(actor("dispatcher"))
    page = visit("dispatcher", "/")
    page.get_by_role("link", name="12:00–15:00").click()
    return page


def train(page, number):
    return page.locator(f'[data-train="{number}"]')


def times(page, number):
    return json.loads(train(page, number).get_attribute("data-times"))


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def hold(page, number, step, minutes):
    x, y, pixels = train(page, number).evaluate(GRIP, step)
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + minutes * pixels, y, steps=4)


def test_a_section_is_closed_and_a_train_dragged_into_a_conflict_and_back(page):
    status, marks = page.locator("[data-status]"), page.locator('[data-conflict=window][data-trains*="2003"]')
    assert times(page, "2003")[0][1] < 14 * 60 + 40
    page.get_by_role("link", name="Окна").click()
    sheet = SheetScreen(page)
    sheet.cell("Окончание", 1).fill("14.40")  # of Осиповичи I – Деревцы, where 2003 starts
    sheet.save()
    page.get_by_role("link", name="График", exact=True).click()
    expect(page.get_by_text("Прогноз нужно построить заново")).to_be_visible()
    press(page, "Построить")
    expect(page.get_by_text("Прогноз нужно построить заново")).to_be_hidden()
    built = times(page, "2003")
    assert built[0][1] >= 14 * 60 + 40
    expect(marks).to_have_count(0)

    press(page, "Увеличить")
    place, early = train(page, "2003").evaluate(GRIP, 3), built[0][1] - (14 * 60 + 30)
    hold(page, "2003", 3, -early)
    expect(status).to_contain_text(f"на {early} мин раньше")
    page.mouse.up()
    expect(marks).to_have_count(1)
    expect(page.locator(".board-findings")).to_contain_text(
        "Поезд 2003, перегон Осиповичи I – Деревцы, 14:30"
    )
    expect(page.locator(".board-findings")).to_be_in_viewport(ratio=1)
    expect(page.get_by_role("button", name="Удалить")).to_be_in_viewport(ratio=1)

    press(page, "Отменить")
    expect(marks).to_have_count(0)
    assert times(page, "2003") == built
    assert train(page, "2003").evaluate(GRIP, 3)[1:] == pytest.approx(place[1:], rel=0.1)  # still zoomed
    page.get_by_role("link", name="Архив").click()
    expect(page.get_by_role("row").filter(has_text="нитка перенесена")).to_contain_text("отменена")


def test_the_other_corrections_and_a_stale_page(page, actor):
    status, built = page.locator("[data-status]"), times(page, "2003")
    page.get_by_label("Время хода, сдвиг последующих").check()
    hold(page, "2003", 0, 4)
    page.mouse.up()
    expect(status).to_contain_text("Осиповичи I – Деревцы")
    assert (times(page, "2003")[0], times(page, "2003")[-1][0]) == (built[0], built[-1][0] + 4)

    page.get_by_label("Перенести всю нитку").check()
    train(page, "2003").focus()
    for key in ("Shift+ArrowRight", "Shift+ArrowRight", "Enter"):
        page.keyboard.press(key)
    expect(status).to_contain_text("нитка перенесена на 2 мин позже")

    arrival = page.get_by_role("textbox", name="Слуцк, прибытие")
    arrival.fill("скоро")
    press(page, "Сохранить расписание")
    expect(status).to_contain_text("Станция Слуцк. Нужно время вида 9:05")
    expect(arrival).to_have_value("скоро")

    press(page, "Добавить поезд")
    page.get_by_label("Номер поезда").fill("2014")
    page.get_by_label("Время отправления").fill("14-00")
    press(page, "Проложить")
    expect(train(page, "2014")).to_be_attached()
    press(page, "Скрыть")
    expect(train(page, "2014")).not_to_be_attached()

    actions.undo(actor("service"), Forecast.objects.get())
    press(page, "Удалить")
    expect(status).to_contain_text("прогноз изменил кто-то другой")
    expect(train(page, "2014")).to_be_attached()
    page.once("dialog", lambda dialog: dialog.accept())
    press(page, "К исходному")
    expect(train(page, "2014")).not_to_be_attached()
    assert times(page, "2003") == built
