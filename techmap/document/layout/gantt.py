"""A technological chart made ready to print: its columns, minute scale and bars."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import count
from math import ceil, floor

from techmap.document.layout.columns import MEASURED_PT, Columns, Demand, fit_columns
from techmap.document.layout.metrics import BOLD_FACTOR, longest_word_mm, text_mm
from techmap.document.layout.paper import Room
from techmap.document.layout.typography import DASH, typeset
from techmap.document.tree import Chart

HEADINGS = ("№", "Операция", "Время, мин", "Исполнитель")
SCALE_HEADING = "Шкала времени, мин"
SCALE_COLUMN = 3  # the scale stands before the performer
TOTAL_LABEL = "Общая продолжительность"

CRITICAL_COLOUR = "262626"
ORDINARY_COLOUR = "909090"
GRID_COLOUR = "C8C8C8"

_SCALE_SHARE = 0.4
_DIVISION_MM = 9.5  # the narrowest division whose label still fits
_THINNEST_BAR_MM = 0.7
_NARROW_MM = 120  # what a portrait page leaves for the text calls for the small font


@dataclass(frozen=True, slots=True)
class Line:
    """A row of the chart. ``start`` and ``end`` are shares of the scale's width."""

    texts: tuple[str, str, str, str]  # under HEADINGS
    start: float
    end: float
    colour: str
    description: str


@dataclass(frozen=True, slots=True)
class Gantt:
    """``labels`` stand evenly from one end of the scale to the other; ``zero`` is the index of 0."""

    lines: tuple[Line, ...]
    total: Line
    labels: tuple[str, ...]
    zero: int
    columns: Columns
    legend: str

    @property
    def divisions(self) -> int:
        return len(self.labels) - 1

    @property
    def scale_mm(self) -> float:
        return self.columns.widths_mm[SCALE_COLUMN]


def build_gantt(chart: Chart, room: Room) -> Gantt:
    scale_mm = room.width_mm * _SCALE_SHARE
    first = min([0.0, *(bar.start_min for bar in chart.bars)])
    last = max([0.0, *(bar.end_min for bar in chart.bars)])
    ticks = _ticks(first, last, max(3, int(scale_mm / _DIVISION_MM)))

    def line(texts: tuple[str, str, str, str], start_min: float, end_min: float, critical: bool) -> Line:
        start, end = ((minute - ticks[0]) / (ticks[-1] - ticks[0]) for minute in (start_min, end_min))
        if end > start:
            end = min(1, max(end, start + _THINNEST_BAR_MM / scale_mm))
            start = min(start, end - _THINNEST_BAR_MM / scale_mm)
        description = f"от {_minutes(start_min)} до {_minutes(end_min)} мин"
        if critical:
            return Line(texts, start, end, CRITICAL_COLOUR, f"{description}, критический путь")
        return Line(texts, start, end, ORDINARY_COLOUR, description)

    lines = tuple(
        line(
            (str(number), _filled(bar.name), _filled(bar.minutes), _filled(bar.performer)),
            bar.start_min,
            bar.end_min,
            bar.critical,
        )
        for number, bar in enumerate(chart.bars, 1)
    )
    total = line(("", TOTAL_LABEL, _filled(chart.total), ""), 0, last, critical=True)
    columns = _columns(lines, total, room.width_mm - scale_mm, scale_mm)
    return Gantt(lines, total, tuple(map(_minutes, ticks)), ticks.index(0), columns, _legend(chart, first))


def _filled(text: str) -> str:
    return typeset(text).strip() or DASH


def _minutes(value: float) -> str:
    return f"{value:.1f}".removesuffix(".0").replace(".", ",").replace("-", "−")


def _ticks(first: float, last: float, most_divisions: int) -> list[int]:
    """Round minutes that take in both ends and zero."""
    steps = (
        step
        for power in count()
        for step in ((1, 2, 5, 10, 15, 20, 30) if power == 0 else (60 * 2 ** (power - 1),))
    )
    step = next(s for s in steps if max(1, ceil(last / s)) - floor(first / s) <= most_divisions)
    return [index * step for index in range(floor(first / step), max(1, ceil(last / step)) + 1)]


def _columns(lines: tuple[Line, ...], total: Line, text_width_mm: float, scale_mm: float) -> Columns:
    demands = [Demand() for _ in HEADINGS]
    rows = [(line.texts, MEASURED_PT * 1.0) for line in lines] + [(total.texts, MEASURED_PT * BOLD_FACTOR)]
    for texts, font_pt in rows:
        for demand, text in zip(demands, texts, strict=True):
            demand.add(longest_word_mm(text, font_pt), text_mm(text, font_pt))
    for demand, heading in zip(demands, HEADINGS, strict=True):
        demand.add(longest_word_mm(heading, MEASURED_PT), 0)
    fitted = fit_columns(demands, text_width_mm, small=text_width_mm < _NARROW_MM)
    widths = (*fitted.widths_mm[:SCALE_COLUMN], scale_mm, *fitted.widths_mm[SCALE_COLUMN:])
    return Columns(widths, fitted.font_pt, fitted.tight)


def _legend(chart: Chart, first: float) -> str:
    remarks = []
    if len({bar.critical for bar in chart.bars}) > 1:
        remarks.append("Темным выделены операции, определяющие общую продолжительность.")
    if first < 0:
        remarks.append("Операции левее нулевой отметки выполняются заранее.")
    return " ".join(remarks)
