"""The viewer on a page of its own, under a policy that forbids inline scripts and styles."""

import pytest
from django.contrib.staticfiles import finders
from playwright.sync_api import expect

from techmap.document.html import write_blocks
from techmap.document.tree import Figure
from techmap.timetable.drawing import draw
from tests.timetable.graphs import graph
from tests.timetable.small_lines import stopping, through

NAME = "<b>Б</b>"
DRAWING = draw(graph({2001: stopping(60, 20), 2002: through(1300)}, station={"name": NAME}, cyclic=True))


@pytest.fixture(params=[DRAWING.svg, write_blocks([Figure(DRAWING)])], ids=["bare", "in a figure"])
def page(browser, request):
    def answer(route):
        if name := route.request.url.removeprefix("http://localhost/"):
            route.fulfill(path=finders.find(f"graphs/{name}"))
        else:
            head = '<link rel="stylesheet" href="viewer.css"><script defer src="viewer.js"></script>'
            headers = {
                "Content-Security-Policy": "default-src 'self'",
                "Content-Type": "text/html; charset=utf-8",
            }
            route.fulfill(body=f"<!doctype html>{head}<div data-graph>{request.param}</div>", headers=headers)

    page, faults = browser.new_page(viewport={"width": 1366, "height": 768}), []
    page.on("pageerror", faults.append)
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))
    page.route("**/*", answer)
    page.goto("http://localhost/")
    yield page
    page.close()
    assert not faults


def line_box(page, number=2001):
    return page.locator(f'[data-train="{number}"] path').first.evaluate(
        "line => line.getBoundingClientRect()"
    )


def middle(box):
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def test_times_show_on_hover_and_on_focus(page):
    tip = page.get_by_role("tooltip")
    page.mouse.move(*middle(line_box(page)))
    expect(tip.locator("span")).to_have_text(["А", "", "01:00", NAME, "01:12", "01:32", "В", "01:44", ""])
    page.mouse.move(900, 200)
    expect(tip).to_be_hidden()

    page.locator(".graph-stage").focus()
    page.keyboard.press("Tab")
    page.keyboard.press("Tab")
    expect(tip).to_contain_text("Поезд 2002, грузовой")
    assert 0 < line_box(page, 2002)["x"] < 1366


def test_zooming_and_panning_keep_the_axes_true(page):
    before = line_box(page)
    page.mouse.move(*middle(before))
    page.mouse.wheel(0, -400)
    expect(page.locator(".graph-hours")).to_contain_text("01:30")
    zoomed = line_box(page)
    assert zoomed["width"] > 2 * before["width"]
    assert middle(zoomed) == pytest.approx(middle(before), abs=2)

    page.mouse.move(800, 300)
    page.mouse.down()
    page.mouse.move(760, 270, steps=2)
    page.mouse.up()
    moved = line_box(page)
    assert (moved["x"], moved["y"]) == pytest.approx((zoomed["x"] - 40, zoomed["y"] - 30), abs=1)
    hour, name = (
        page.locator(f".graph-{axis}").get_by_text(text)
        for axis, text in [("hours", "01:00"), ("names", NAME)]
    )
    assert middle(hour.bounding_box())[0] == pytest.approx(moved["x"], abs=2)
    assert middle(name.bounding_box())[1] == pytest.approx(middle(moved)[1], abs=2)

    page.keyboard.press("ArrowRight")
    assert line_box(page)["x"] == pytest.approx(moved["x"] - 80, abs=1)
    page.get_by_role("button", name="Весь график").click()
    assert 0 < line_box(page)["x"] < line_box(page, 2002)["right"] < 1366
