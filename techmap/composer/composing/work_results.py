"""Inserts that print the results for shunting, local wagons, freight fronts and snow."""

from techmap.composer.calculations import station_work
from techmap.composer.composing.cells import accepted, adoption_notes, figure, further, given, outcome, row
from techmap.composer.composing.facts import fact_cell
from techmap.composer.composing.insert_context import InsertContext
from techmap.document.tree import Block


def half_trips(context: InsertContext) -> list[Block]:
    found = station_work.half_trips(context.sheet)
    rows = [
        row(
            worked.row["id"],
            *(
                fact_cell(context.snapshot, "half-trips", worked.row, name)
                for name in ("name", "length_m", "wagons")
            ),
            given(worked, "a_min"),
            given(worked, "b_min"),
            accepted(worked),
        )
        for worked in found
    ]
    if not rows:
        return context.nothing("half-trips")
    headings = ["Полурейс", "Длина, м", "Вагонов", "a, мин", "b, мин на вагон", "Время, мин"]
    return [context.table("Нормы времени на полурейсы", headings, rows), *adoption_notes(found)]


def dwell(context: InsertContext) -> list[Block]:
    rows = [
        row(
            worked.row.get("id", "total"),
            worked.row.get("name", "Всего"),
            given(worked, "wagon_hours"),
            outcome(worked),
            further(worked, "per_operation_h"),
        )
        for worked in station_work.dwell_times(context.sheet)
    ]
    headings = ["Элемент простоя", "Вагоно-часов в сутки", "На вагон, ч", "На грузовую операцию, ч"]
    return [context.table("Простой местного вагона", headings, rows)] if rows else context.nothing("dwell")


def snow(context: InsertContext) -> list[Block]:
    rows = [
        row(
            worked.row["id"],
            worked.row["place"],
            outcome(worked, "volume_m3"),
            further(worked, "trips"),
            further(worked, "time_min"),
        )
        for worked in station_work.clearings(context.sheet)
    ]
    headings = ["Пути и стрелки", "Объем снега, м³", "Рейсов машины", "Время работы машины, мин"]
    return (
        [context.table("Объем снега и время уборки", headings, rows)] if rows else context.nothing("clearing")
    )


def fronts(context: InsertContext) -> list[Block]:
    snapshot = context.snapshot
    names = ("point", "cargo", "wagon", "method", "handling_h", "working_h")
    rows = [
        row(
            worked.row["id"],
            *(fact_cell(snapshot, "handling", worked.row, name) for name in names),
            figure(station_work.front_wagons(snapshot, worked.row["point"])),
            outcome(worked),
        )
        for worked in station_work.fronts(context.sheet)
    ]
    headings = [
        "Грузовой пункт",
        "Род груза",
        "Род вагона",
        "Способ работы",
        "Норма на подачу, ч",
        "Работа в сутки, ч",
        "Фронт, ваг.",
        "Переработка, ваг./сут",
    ]
    return (
        [context.table("Перерабатывающая способность фронтов", headings, rows)]
        if rows
        else context.nothing("handling")
    )
