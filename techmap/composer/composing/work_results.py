"""Inserts that print the results for shunting, local wagons, freight fronts and snow.

Minutes, wagons and cubic metres are whole here, as they are signed. The working has the exact values.
"""

from collections.abc import Callable, Iterator
from fractions import Fraction
from math import ceil, floor

from stations.schema.goods import PLACEMENTS
from stations.text import capitalised
from techmap.calc import format_number
from techmap.composer.calculations import charts, shunting, station_work
from techmap.composer.calculations import fronts as front_work
from techmap.composer.calculations.charts import Placing
from techmap.composer.calculations.worksheet import Worked, Worksheet
from techmap.composer.composing.cells import adoption_notes, centred, figure, further, given, row, whole
from techmap.composer.composing.facts import fact_cell
from techmap.composer.composing.insert_context import InsertContext
from techmap.composer.snapshot import Known
from techmap.document.tree import Block, Cell, paragraph


def _facts(context: InsertContext, table: str, worked: Worked, *names: str) -> Iterator[Cell]:
    return (fact_cell(context.snapshot, table, worked.row, name) for name in names)


def _further_whole(worked: Worked, name: str, rounding: Callable[[Fraction], int] = ceil) -> Cell:
    return whole(worked.result(name), rounding) if worked.step(name) else further(worked, name)


def half_trips(context: InsertContext) -> list[Block]:
    found = shunting.half_trips(context.sheet)
    if not found:
        return context.nothing("half-trips")
    rows = [
        row(
            worked.row["id"],
            *_facts(context, "half-trips", worked, "name", "length_m", "wagons"),
            given(worked, "speed_kmh"),
            _deciding_rule(worked),
            whole(worked.value, mark="*" if worked.adopts else ""),
        )
        for worked in found
    ]
    headings = ["Полурейс", "Длина, м", "Вагонов", "Скорость в расчете, км/ч", "Расчет", "Время, мин"]
    source = context.snapshot.data.norm_sets["half-trips"].source.rstrip(".")
    note = (
        f"Примечание – Нормативы полурейсов: {source}. Время округлено вверх; "
        "в графиках округляется сумма полурейсов одного передвижения."
    )
    table = context.table("Нормы времени на полурейсы", headings, rows)
    return [table, paragraph(note, style="note"), *adoption_notes(found)]


def _deciding_rule(worked: Worked) -> str:
    if worked.calculation is None:
        return ""
    results = worked.calculation.results
    return "по скорости" if results["by_speed_min"] > results["by_norms_min"] else "по нормативам"


def placements(context: InsertContext) -> list[Block]:
    """The fact table, with the time that the map uses in place of the typed one."""
    found = charts.placings(context.sheet)
    if not found:
        return context.nothing("placements")
    headings = {column.name: column.heading for column in PLACEMENTS.columns}
    if chosen := [item for item in context.insert.columns if item.name in headings]:
        headings = {item.name: item.heading or headings[item.name] for item in chosen}

    def cell(placing: Placing, name: str) -> Cell:
        if name == "minutes":
            return whole(placing.minutes, mark="*" if placing.worked.adopts else "")
        return fact_cell(context.snapshot, "placements", placing.row, name)

    rows = [row(each.row["id"], *(cell(each, name) for name in headings)) for each in found]
    blocks: list[Block] = [context.table(PLACEMENTS.title, list(headings.values()), rows)]
    if "minutes" in headings and any(each.worked.adopts for each in found):
        blocks.append(paragraph("* Принято станцией больше, чем по графику подачи и уборки.", style="note"))
    return blocks


def dwell(context: InsertContext) -> list[Block]:
    rows = [
        row(
            worked.row.get("id", "total"),
            worked.row.get("name", "Всего"),
            given(worked, "wagon_hours"),
            figure(worked.value, 1),
            figure(worked.result("per_operation_h"), 1) if worked.calculation else further(worked, ""),
        )
        for worked in station_work.dwell_times(context.sheet)
    ]
    headings = ["Элемент простоя", "Вагоно-часов в сутки", "На вагон, ч", "На грузовую операцию, ч"]
    return [context.table("Простой местного вагона", headings, rows)] if rows else context.nothing("dwell")


def snow(context: InsertContext) -> list[Block]:
    """The machine's columns are left out where no machine works."""
    found = station_work.clearings(context.sheet)
    if not found:
        return context.nothing("clearing")
    by_machine = {"trips": "Рейсов машины", "time_min": "Время работы машины, мин"}
    if all(worked.row["method"] != "machine" for worked in found):
        by_machine = {}
    rows = [
        row(
            worked.row["id"],
            worked.row["place"],
            whole(worked.result("volume_m3")),
            *(_further_whole(worked, name) for name in by_machine),
        )
        for worked in found
    ]
    title = "Объем снега и время уборки" if by_machine else "Объем снега"
    return [context.table(title, ["Участок очистки", "Объем снега, м³", *by_machine.values()], rows)]


def fronts(context: InsertContext) -> list[Block]:
    sheet, found = context.sheet, front_work.throughputs(context.sheet)
    if not found:
        return context.nothing("handling")
    rows = [
        row(
            worked.row["id"],
            *_facts(context, "handling", worked, "point", "cargo", "wagon", "operation", "method"),
            *_facts(context, "handling", worked, "handling_h", "working_h"),
            figure(front_work.wagons_at_once(sheet.snapshot, worked.row["point"])),
            whole(worked.value, floor),
            centred(format_number(need) if (need := front_work.need(sheet, worked)) else ""),
        )
        for worked in found
    ]
    headings = [
        "Грузовой пункт",
        "Род груза",
        "Род вагона",
        "Операция",
        "Способ работы",
        "Норма на подачу, ч",
        "Работа в сутки, ч",
        "В подаче, ваг.",
        "Переработка, ваг./сут",
        "Потребность, ваг./сут",
    ]
    table = context.table("Перерабатывающая способность фронтов", headings, rows)
    return [table, *map(paragraph, _conclusion(sheet))]


def _conclusion(sheet: Worksheet) -> Iterator[str]:
    """Nothing is said to suffice while a throughput is unknown, or of cargo that has no norm."""
    norms, loads = front_work.throughputs(sheet), front_work.loads(sheet)
    if short := "; ".join(load.shortage(in_whole_wagons=True) for load in loads if load.is_over):
        yield (
            f"Перерабатывающей способности не хватает: {short}. "
            "Необходимо продлить работу фронта или сократить время грузовых операций."
        )
    if any(not load.is_over for load in loads) and all(norm.calculation for norm in norms):
        others = "на остальных фронтах " if short else ""
        is_whole = all(each.norm for each in front_work.demands(sheet))
        which = "" if is_whole else " тех грузов, для которых установлены нормы"
        yield capitalised(f"{others}перерабатывающая способность достаточна для погрузки и выгрузки{which}.")
    for norm in norms:
        if (
            isinstance(most := norm.value, Known)
            and floor(most.value) < front_work.need(sheet, norm) <= most.value
        ):
            name, exactly = charts.norm_name(norm.row), format_number(most.value)
            yield f"{name}: потребность сравнивается с переработкой до округления ({exactly} ваг./сут)."
