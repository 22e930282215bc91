"""The charts of the intervals, with their diagrams."""

from collections.abc import Iterator
from dataclasses import replace

from techmap.calc import format_number
from techmap.composer.calculations.intervals import Interval, all_intervals
from techmap.composer.composing.charts import bars_of
from techmap.composer.composing.insert_context import InsertContext
from techmap.composer.snapshot import Known
from techmap.document.drawings.intervals import interval_diagram
from techmap.document.tree import (
    Bar,
    Block,
    Caption,
    Chart,
    Figure,
    Inline,
    Paragraph,
    Reference,
    paragraph,
)

_DRIVERS_PART = {
    "departure_running_min": "Машинист первого поезда",
    "running_min": "Машинист",
}


def interval_chart(interval: Interval) -> tuple[tuple[Bar, ...], str] | None:
    """The station's operations, then the driver's part as the calculator found it; and the total."""
    timed, calculation = interval.chart, interval.worked.calculation
    if not (timed and timed.schedule and calculation):
        return None
    bars, moment = list(bars_of(timed, timed.schedule)), timed.schedule.total_min
    perception = interval.worked.sources["perception_min"].value
    parts = [("perception", "Восприятие сигнала", "Машинист", perception, format_number(perception))]
    parts += [
        (s.key, s.label, _DRIVERS_PART[s.key], s.value, s.printed)
        for s in calculation.steps
        if s.key in _DRIVERS_PART
    ]
    if bars and (last := bars[-1]).performer == "Машинист" and last.end_min == float(moment):
        # Perceiving the signal goes before the driver's own operation, which moves later by that much.
        *_, printed = parts.pop(0)
        seen = last.start_min + float(perception)
        bars[-1:] = [
            Bar("perception", "Восприятие сигнала", "Машинист", printed, last.start_min, seen, True),
            replace(last, start_min=seen, end_min=float(moment + perception)),
        ]
        moment += perception
    for key, name, performer, minutes, printed in parts:
        bars.append(Bar(key, name, performer, printed, float(moment), float(moment + minutes), True))
        moment += minutes
    total = interval.worked.step("exact_min")
    return tuple(bars), total.printed if total else ""


def interval_charts(context: InsertContext) -> Iterator[Block]:
    """A diagram for each kind of interval, and a chart for each side on which it differs."""
    by_kind: dict[str, list[Interval]] = {}
    for interval in all_intervals(context.sheet):
        if interval.worked.calculation:
            by_kind.setdefault(interval.kind, []).append(interval)
    for kind, intervals in by_kind.items():
        name = intervals[0].name
        minutes = sorted({each.value for i in intervals if isinstance(each := i.worked.value, Known)})
        label = f"{' или '.join(map(format_number, minutes))} мин"
        drawing = interval_diagram(kind, context.snapshot.name, "соседняя станция", label)
        diagram = context.caption(name, "figure", f"{kind}-diagram")
        alike: dict[tuple[tuple[Bar, ...], str], list[Interval]] = {}
        for interval in intervals:
            if interval.chart and (drawn := interval_chart(interval)):
                alike.setdefault(drawn, []).append(interval)
                context.charts.append(interval.chart)
        captions = [
            context.caption(f"{name} {_sides(same)}", name=same[0].worked.key) for same in alike.values()
        ]
        yield _introduction(name, diagram, captions)
        yield Figure(drawing, diagram)
        for (bars, total), caption in zip(alike, captions, strict=True):
            yield Chart(bars, total, caption, landscape=False)


def _sides(intervals: list[Interval]) -> str:
    *others, last = (interval.side.neighbour for interval in intervals)
    return f"со стороны станций {', '.join(others)} и {last}" if others else f"со стороны станции {last}"


def _introduction(name: str, diagram: Caption, charts: list[Caption]) -> Paragraph:
    words: list[Inline | str] = [f"{name} показан на рисунке ", Reference(diagram.anchor, diagram.number)]
    for index, caption in enumerate(charts):
        opening = f", порядок операций – в таблиц{'ах' if len(charts) > 1 else 'е'} "
        words.append(opening if not index else " и " if caption is charts[-1] else ", ")
        words.append(Reference(caption.anchor, caption.number))
    return paragraph(*words, ".")
