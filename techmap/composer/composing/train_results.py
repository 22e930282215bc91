"""Inserts that print intervals, capacity, the norms of mass and length, and time reserves."""

from collections.abc import Iterator

from stations.text import plural
from techmap.composer.calculations import trains
from techmap.composer.calculations.capacity import limiting, section_capacities
from techmap.composer.calculations.intervals import all_intervals, undecided
from techmap.composer.calculations.sides import DIRECTIONS
from techmap.composer.composing.cells import (
    accepted,
    adoption_notes,
    centred,
    further,
    given,
    outcome,
    row,
)
from techmap.composer.composing.facts import fact_cell
from techmap.composer.composing.insert_context import InsertContext
from techmap.composer.snapshot import Known
from techmap.document.tree import Block, Gap, Link, paragraph

SCHEMES = {
    "enter_nonstop_min": "Поезда входят на перегон с хода",
    "leave_nonstop_min": "Поезда выходят с перегона с хода",
    "through_a_min": "Без остановок в сторону соседней станции",
    "through_b_min": "Без остановок со стороны соседней станции",
    "period_min": "Наименьший период",
}


def intervals(context: InsertContext) -> Iterator[Block]:
    sheet, found = context.sheet, all_intervals(context.sheet)
    if not sheet.sides:
        yield from context.nothing("block-sections")
    rows = [
        row(
            each.worked.key,
            each.name,
            each.side.neighbour,
            each.direction if isinstance(each.direction, Gap) else DIRECTIONS[each.direction],
            further(each.worked, "exact_min"),
            accepted(each.worked),
        )
        for each in found
    ]
    if rows:
        headings = [
            "Интервал",
            "Со стороны станции",
            "Направление второго поезда",
            "По расчету, мин",
            "Норма, мин",
        ]
        yield context.table("Станционные и межпоездные интервалы", headings, rows)
        yield from adoption_notes(each.worked for each in found)
    yield from map(paragraph, undecided(sheet))


def periods(context: InsertContext) -> list[Block]:
    found = [
        (section.side, section.period) for section in section_capacities(context.sheet) if section.period
    ]
    rows = [
        row(
            name,
            title,
            *((outcome if name == "period_min" else further)(period, name) for _, period in found),
        )
        for name, title in SCHEMES.items()
    ]
    headings = ["Схема пропуска поездов", *(f"{side.name}, мин" for side, _ in found)]
    return [context.table("Период графика", headings, rows)] if found else []


def capacity(context: InsertContext) -> Iterator[Block]:
    sections = section_capacities(context.sheet)
    if not sections:
        yield from context.nothing("block-sections")
        return
    rows = []
    for section in sections:
        available = section.available
        spacing = next(
            (n for n in ("period_min", "headway_min", "following_min") if n in available.sources), ""
        )
        cells = (given(available, name) for name in (spacing, "window_min", "reliability"))
        rows.append(row(section.side.esr, section.side.name, *cells, outcome(available)))
    headings = [
        "Перегон",
        "Период графика или интервал, мин",
        "«Окно», мин",
        "Коэффициент надежности",
        "Пар поездов в сутки",
    ]
    yield context.table("Наличная пропускная способность", headings, rows)
    if (least := limiting(sections)) and isinstance(pairs := least.available.value, Known):
        count = Link(plural(int(pairs.value), "пара", "пары", "пар"), pairs.href)
        yield paragraph(
            f"Из прилегающих перегонов ограничивающим является перегон {least.side.name}: ",
            count,
            " поездов в сутки при параллельном графике.",
        )


def required_capacity(context: InsertContext) -> list[Block]:
    rows = [
        row(
            section.side.esr,
            section.side.name,
            further(section.available, ""),
            outcome(section.required),
            further(section.required, "utilisation"),
            further(section.freight, ""),
            outcome(section.carrying),
        )
        for section in section_capacities(context.sheet)
    ]
    headings = [
        "Перегон",
        "Наличная, пар",
        "Потребная, пар",
        "Коэффициент использования",
        "Можно пропустить грузовых, пар",
        "Провозная, млн т в год",
    ]
    return [context.table("Потребная пропускная и провозная способность", headings, rows)] if rows else []


def train_norms(context: InsertContext) -> list[Block]:
    mass = trains.train_mass(context.sheet)
    rows = [
        row(
            side.esr,
            f"Перегон {side.name}",
            given(worked, "grade_permille"),
            further(worked, "mass_t"),
            outcome(worked),
        )
        for side, worked in mass.by_section
    ]
    starting = mass.starting
    rows.append(
        row(
            "starting",
            "Трогание с места на станции",
            given(starting, "grade_permille"),
            outcome(starting),
            centred(),
        )
    )
    return [context.table("Нормы массы состава", ["Условие", "Подъем, ‰", "По расчету, т", "Норма, т"], rows)]


def track_lengths(context: InsertContext) -> list[Block]:
    rows = [
        row(
            worked.row["id"],
            centred(worked.row["number"]),
            given(worked, "useful_m"),
            further(worked, "train_m"),
            outcome(worked),
            further(worked, "max_wagons"),
        )
        for worked in trains.track_lengths(context.sheet)
    ]
    if not rows:
        return [paragraph(Gap("главные и приемо-отправочные пути", context.snapshot.href("tracks")))]
    headings = [
        "Путь",
        "Полезная длина, м",
        "Длина поезда с допуском, м",
        "Запас, м",
        "Норма длины, усл. ваг.",
    ]
    return [context.table("Нормы длины состава", headings, rows)]


def reserves(context: InsertContext) -> list[Block]:
    found = trains.reserves(context.sheet)
    rows = [
        row(
            worked.row["id"],
            *(
                fact_cell(context.snapshot, "fixed-trains", worked.row, name)
                for name in ("number", "route", "delay_min")
            ),
            further(worked, "line_reserve_min"),
            further(worked, "station_reserve_min"),
            outcome(worked),
        )
        for worked in found
    ]
    headings = [
        "Поезд",
        "Маршрут",
        "Опоздание, мин",
        "Резерв на участке, мин",
        "Резерв на станции, мин",
        "Остаток опоздания, мин",
    ]
    if not rows:
        return context.nothing("fixed-trains")
    graphed = [each.row["number"] for each in found if trains.graph_reserves(context.snapshot, each.row)]
    which = f"{'поездов' if graphed[1:] else 'поезда'} № {', '.join(graphed)}"
    note = paragraph(f"Резерв на участке для {which} определен по графику движения.", style="note")
    return [context.table("Резервы времени", headings, rows), *([note] if graphed else [])]
