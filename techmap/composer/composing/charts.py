"""Technological charts as blocks."""

from collections.abc import Iterator

from techmap.calc import Schedule, format_number
from techmap.composer.calculations.charts import Timed, station_chart
from techmap.composer.composing.cells import centred, figure, row
from techmap.composer.composing.insert_context import InsertContext
from techmap.document.tree import (
    Bar,
    Block,
    Caption,
    Chart,
    Gap,
    Row,
    Table,
)

PORTRAIT_OPERATIONS = 8


def chart_block(timed: Timed, caption: Caption | None) -> Block:
    """Bars need every duration and performer; until then the chart is a plain table with its gaps."""
    if timed.schedule is None or any(isinstance(performer, Gap) for performer in timed.performers):
        header = Row(tuple(map(centred, ("№", "Операция", "Время, мин", "Исполнитель"))))
        rows = (
            row(item["code"], centred(item["code"]), item["name"], figure(minutes), performer)
            for item, minutes, performer in zip(timed.rows, timed.durations, timed.performers, strict=True)
        )
        return Table((header,), tuple(rows), caption)
    bars = tuple(bars_of(timed, timed.schedule))
    return Chart(bars, format_number(timed.schedule.total_min), caption, len(bars) > PORTRAIT_OPERATIONS)


def bars_of(timed: Timed, placed: Schedule) -> Iterator[Bar]:
    for item, performer in zip(timed.rows, timed.performers, strict=True):
        slot = placed.slots[item["code"]]
        minutes = format_number(slot.end_min - slot.start_min)
        span = float(slot.start_min), float(slot.end_min)
        name = performer.text if isinstance(performer, Gap) else performer
        yield Bar(item["code"], item["name"], name, minutes, *span, slot.critical)


def chart(context: InsertContext, key: str) -> list[Block]:
    timed = station_chart(context.sheet, key)
    context.charts.append(timed)
    return [chart_block(timed, context.caption(timed.title))]
