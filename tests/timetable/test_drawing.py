import json
import re
from itertools import combinations
from xml.etree import ElementTree

import pytest

from techmap.timetable import printing
from techmap.timetable.building import build
from techmap.timetable.drawing import draw
from techmap.timetable.drawing.labels import spread
from techmap.timetable.reading import read
from techmap.timetable.rules import conflicts
from tests.timetable.graphs import graph
from tests.timetable.random_lines import plain_line
from tests.timetable.small_lines import period, stopping, through


class Sheet:
    """Reads a drawing back by the scales on its root, as a script would."""

    def __init__(self, drawing):
        self.root = ElementTree.fromstring(drawing.svg.replace(' xmlns="http://www.w3.org/2000/svg"', ""))
        self.levels = [station["y"] for station in json.loads(self.root.get("data-stations"))]

    def minute(self, x):
        start, left, scale = (
            float(self.root.get(f"data-{key}")) for key in ("start-min", "left", "mm-per-min")
        )
        return round(start + (float(x) - left) / scale, 1)

    def km(self, y):
        return round(20 * (float(y) - self.levels[0]) / (self.levels[-1] - self.levels[0]), 1)

    def find(self, key, value=None):
        return self.root.findall(f".//g[@data-{key}='{value}']" if value else f".//g[@data-{key}]")

    def lines(self, group):
        return [
            [(self.minute(x), self.km(y)) for x, y in re.findall(r"([\d.]+) ([\d.]+)", piece)]
            for piece in group.find("path").get("d").split("M")[1:]
        ]


def test_a_path_follows_its_times_and_carries_them():
    sheet = Sheet(draw(graph({2002: stopping(70, 5)}, station={"km": 4})))
    (train,) = sheet.find("train", "2002")
    assert sheet.lines(train) == [[(70, 20), (82, 4), (87, 4), (99, 0)]]
    assert json.loads(train.get("data-times")) == [[None, 70], [82, 87], [99, None]]
    assert json.loads(train.get("data-route")) == [2, 1, 0]


def test_minutes_stand_in_the_acute_angles():
    """Going down, a departure's angle is below and to the right, and an arrival's above and to the left."""
    sheet = Sheet(draw(graph({2001: stopping(70, 5)})))
    *digits, number = sheet.find("train")[0].findall("text")[:5]
    calls = [("0", 70, 0, 1), ("2", 82, 10, -1), ("7", 87, 10, 1), ("9", 99, 20, -1)]
    for digit, (words, minute, km, side) in zip(digits, calls, strict=True):
        assert digit.text == words
        assert 0 < (sheet.minute(digit.get("x")) - minute) * side < 6
        assert 0 < (sheet.km(digit.get("y")) - km) * side < 1
    assert number.text == "2001"


def test_a_daily_path_wraps_at_midnight():
    sheet = Sheet(draw(graph({1: stopping(1434, 5)}, cyclic=True)))
    assert sheet.lines(sheet.find("train")[0]) == [
        [(0, 5), (6, 10), (11, 10), (23, 20)],
        [(1434, 0), (1440, 5)],
    ]


def test_a_period_cuts_paths_and_leaves_out_other_trains():
    sheet = Sheet(draw(graph({1: stopping(54, 5), 3: through(300)}), start_min=60, end_min=120))
    (train,) = sheet.find("train")
    assert sheet.lines(train) == [[(60, 5), (66, 10), (71, 10), (83, 20)]]


def test_each_kind_has_its_line():
    paths = {6001: through(0), 2001: through(40), 3401: through(80)}
    sheet = Sheet(draw(graph(paths, {6001: {"category": "passenger"}})))
    lines = [train.find("path") for train in sheet.find("train")]
    assert [(line.get("stroke"), "stroke-dasharray" in line.attrib) for line in lines] == [
        ("#d0141e", False),
        ("#000", False),
        ("#000", True),
    ]


def test_windows_links_conflicts_and_the_graph_beneath():
    forecast = graph({1: through(0), 3: through(5), 2: through(60)}, windows=[period(100, 160, 1)])
    sheet = Sheet(draw(forecast, under=graph({5: through(20)}), conflicts=conflicts(forecast)))
    box = sheet.find("mark", "window")[0].find("rect")
    assert (sheet.minute(box.get("x")), sheet.km(box.get("y")), float(box.get("width"))) == (100, 10, 30)
    assert [minute for minute, _ in sheet.lines(sheet.find("link")[0])[0]] == [22, 22, 60, 60]
    rings = [mark.find("circle") for mark in sheet.find("conflict", "following")]
    assert [(sheet.minute(ring.get("cx")), sheet.km(ring.get("cy"))) for ring in rings] == [(5, 0), (16, 10)]
    assert sheet.lines(sheet.find("under", "5")[0]) == [[(20, 0), (31, 10), (42, 20)]]


def test_names_stay_text_and_styles_stay_attributes():
    name = "<b>\"&'</b>"
    drawing = draw(graph({1: through(0)}, station={"name": name}), highlight=name)
    root = Sheet(drawing).root
    assert [text.get("font-weight") for text in root.iter("text") if text.text == name] == ["bold"]
    assert json.loads(root.get("data-stations"))[1]["name"] == name
    assert "style=" not in drawing.svg.replace("font-style=", "")


def test_an_empty_period_is_refused():
    with pytest.raises(ValueError, match="must end after"):
        draw(graph({}), start_min=60, end_min=60)


def test_crowded_names_move_apart_and_others_stay():
    assert spread([0, 10, 11, 30], 3) == [0, 9, 12, 30]


def test_a_busy_day_prints_in_three_sheets_with_no_digits_overlapping():
    day = read(plain_line(1, stations=12, freight=40, period_min=1430, block="auto") | {"cyclic": True})
    figures = printing.figures(build(day, effort=0))
    assert [figure.caption.title[-16:] for figure in figures] == [
        "с 00:00 до 08:00",
        "с 08:00 до 16:00",
        "с 16:00 до 24:00",
    ]
    assert all(figure.landscape and figure.image.width_mm <= 257.01 for figure in figures)
    texts = (text for train in Sheet(figures[0].image).find("train") for text in train.iter("text"))
    digits = [(float(text.get("x")), float(text.get("y"))) for text in texts if len(text.text) == 1]
    assert len(digits) > 100
    assert not [a for a, b in combinations(digits, 2) if abs(a[0] - b[0]) < 1.15 and abs(a[1] - b[1]) < 1.5]
