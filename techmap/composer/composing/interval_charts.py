"""The charts of the intervals, with their diagrams."""

from collections.abc import Iterator
from dataclasses import replace

from techmap.calc import format_number
from techmap.composer.calculations.intervals import Interval, between_trains, heading_for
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
    Gap,
    Inline,
    Paragraph,
    Reference,
    paragraph,
)


def interval_chart(interval: Interval) -> tuple[tuple[Bar, ...], str] | None:
    """The first train's run, the station's operations, then the second driver's part; and the total."""
    timed, worked = interval.chart, interval.worked
    if not (timed and timed.schedule and worked.calculation):
        return None
    bars, moment = list(bars_of(timed, timed.schedule)), timed.schedule.total_min
    perception = worked.sources["perception_min"].value
    seeing = Bar(
        "perception", "Восприятие сигнала", "Машинист", format_number(perception), 0, float(perception), True
    )
    if bars and (last := bars[-1]).performer == "Машинист" and last.end_min == float(moment):
        # Perceiving the signal goes before the driver's own operation, which moves later by that much.
        bars[-1:] = [_later(seeing, last.start_min), _later(last, float(perception))]
    else:
        bars.append(_later(seeing, float(moment)))
    if run := worked.step("running_min"):
        running = Bar(run.key, run.label, "Машинист", run.printed, 0, float(run.value), True)
        bars.append(_later(running, float(moment + perception)))
    if run := worked.step("departure_running_min"):
        leaving = Bar(run.key, run.label, "Машинист первого поезда", run.printed, 0, float(run.value), True)
        bars = [leaving, *(_later(bar, leaving.end_min) for bar in bars)]
    total = worked.step("exact_min")
    return tuple(bars), total.printed if total else ""


def _later(bar: Bar, minutes: float) -> Bar:
    return replace(bar, start_min=round(bar.start_min + minutes, 9), end_min=round(bar.end_min + minutes, 9))


def interval_charts(context: InsertContext) -> Iterator[Block]:
    """A diagram for each kind of interval, and a chart for each side on which it differs."""
    by_kind: dict[str, list[Interval]] = {}
    for interval in between_trains(context.sheet):
        if interval.worked.calculation:
            by_kind.setdefault(interval.kind, []).append(interval)
    vacant: list[Gap] = []
    for intervals in by_kind.values():
        figure, diagram = _diagram(context, intervals)
        alike: dict[tuple[tuple[Bar, ...], str], list[Interval]] = {}
        for interval in intervals:
            if interval.chart and (drawn := interval_chart(interval)):
                alike.setdefault(drawn, []).append(interval)
                context.charts.append(interval.chart)
                vacant += (each for each in interval.chart.performers if isinstance(each, Gap))
        captions = [context.caption(_title(same), name=same[0].worked.key) for same in alike.values()]
        yield _introduction(intervals[0].name, diagram, captions)
        yield figure
        for (bars, total), caption in zip(alike, captions, strict=True):
            yield Chart(bars, total, caption, landscape=False)
    yield from map(paragraph, dict.fromkeys(vacant))


def _diagram(context: InsertContext, intervals: list[Interval]) -> tuple[Figure, Caption]:
    """For the first side that has the interval; a headway, for the trains that leave by it."""
    shown = next((each for each in intervals if each.moves[1] == "leaves"), intervals[0])
    label = f"{format_number(norm.value)} мин" if isinstance(norm := shown.worked.value, Known) else ""
    other = shown.others[0].neighbour if shown.others else ""
    drawing = interval_diagram(shown.kind, context.snapshot.name, shown.side.neighbour, label, other)
    caption = context.caption(shown.worked.title, "figure", f"{shown.kind}-diagram")
    return Figure(drawing, caption), caption


def _title(intervals: list[Interval]) -> str:
    return " или ".join(
        [intervals[0].worked.title, *(heading_for(i.side, i.moves[1]) for i in intervals[1:])]
    )


def _introduction(name: str, diagram: Caption, charts: list[Caption]) -> Paragraph:
    words: list[Inline | str] = [f"{name} показан на рисунке ", Reference(diagram.anchor, diagram.number)]
    for index, caption in enumerate(charts):
        opening = f", порядок операций – в таблиц{'ах' if len(charts) > 1 else 'е'} "
        words.append(opening if not index else " и " if caption is charts[-1] else ", ")
        words.append(Reference(caption.anchor, caption.number))
    return paragraph(*words, ".")
