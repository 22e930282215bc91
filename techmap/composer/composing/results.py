"""Inserts that print calculated results."""

from collections.abc import Iterator
from dataclasses import replace

from stations.text import plural
from techmap.composer.calculations.capacity import limiting
from techmap.composer.calculations.intervals import undecided
from techmap.composer.calculations.sides import DIRECTIONS
from techmap.composer.calculations.station_work import front_wagons
from techmap.composer.calculations.trains import graph_reserves
from techmap.composer.calculations.worksheet import Worked
from techmap.composer.composing.facts import fact_cell
from techmap.composer.composing.insert_context import (
    Desk,
    accepted,
    adoption_notes,
    centred,
    figure,
    outcome,
    row,
)
from techmap.composer.snapshot import Known
from techmap.document.tree import Block, Cell, Gap, Link, paragraph
from techmap.maps.norms import NORMS, VALUE

SCHEMES = {
    "enter_nonstop_min": "Поезда входят на перегон с хода",
    "leave_nonstop_min": "Поезда выходят с перегона с хода",
    "through_a_min": "Без остановок в сторону соседней станции",
    "through_b_min": "Без остановок со стороны соседней станции",
    "period_min": "Наименьший период",
}


def _given(worked: Worked, name: str) -> Cell:
    """An input of a calculation; a dash where it needs none."""
    return figure(worked.sources[name], 3) if name in worked.sources else _unknown(worked)


def _once(worked: Worked, name: str) -> Cell:
    """A further result in a row whose headline result already names the missing fact."""
    return outcome(worked, name) if worked.calculation else _unknown(worked)


def _unknown(worked: Worked) -> Cell:
    """A dash would read as «none», so it is kept for calculations that were done."""
    return centred("" if worked.calculation else replace(worked.gaps[0], brief=True))


def intervals(desk: Desk) -> Iterator[Block]:
    results = desk.results
    if not results.sides:
        yield from desk.nothing("block-sections")
    rows = [
        row(
            each.worked.key,
            each.name,
            each.side.neighbour,
            each.direction if isinstance(each.direction, Gap) else DIRECTIONS[each.direction],
            _once(each.worked, "exact_min"),
            accepted(each.worked),
        )
        for each in results.intervals
    ]
    if rows:
        headings = [
            "Интервал",
            "Со стороны станции",
            "Направление второго поезда",
            "По расчету, мин",
            "Норма, мин",
        ]
        yield desk.table("Станционные и межпоездные интервалы", headings, rows)
        yield from adoption_notes(each.worked for each in results.intervals)
    for gap in dict.fromkeys(gap for side in results.sides for gap in undecided(results.sheet, side)):
        yield paragraph(gap)


def periods(desk: Desk) -> list[Block]:
    found = [(section.side, section.period) for section in desk.results.sections if section.period]
    rows = [
        row(name, title, *((outcome if name == "period_min" else _once)(period, name) for _, period in found))
        for name, title in SCHEMES.items()
    ]
    headings = ["Схема пропуска поездов", *(f"{side.name}, мин" for side, _ in found)]
    return [desk.table("Период графика", headings, rows)] if found else []


def capacity(desk: Desk) -> Iterator[Block]:
    sections = desk.results.sections
    if not sections:
        yield from desk.nothing("block-sections")
        return
    rows = []
    for section in sections:
        available = section.available
        spacing = next(
            (n for n in ("period_min", "headway_min", "following_min") if n in available.sources), ""
        )
        cells = (_given(available, name) for name in (spacing, "window_min", "reliability"))
        rows.append(row(section.side.esr, section.side.name, *cells, outcome(available)))
    headings = [
        "Перегон",
        "Период графика или интервал, мин",
        "«Окно», мин",
        "Коэффициент надежности",
        "Пар поездов в сутки",
    ]
    yield desk.table("Наличная пропускная способность", headings, rows)
    if (least := limiting(sections)) and isinstance(pairs := least.available.value, Known):
        count = Link(plural(int(pairs.value), "пара", "пары", "пар"), pairs.href)
        yield paragraph(
            f"Из прилегающих перегонов ограничивающим является перегон {least.side.name}: ",
            count,
            " поездов в сутки при параллельном графике.",
        )


def required_capacity(desk: Desk) -> list[Block]:
    rows = [
        row(
            section.side.esr,
            section.side.name,
            _once(section.available, ""),
            outcome(section.required),
            _once(section.required, "utilisation"),
            _once(section.freight, ""),
            outcome(section.carrying),
        )
        for section in desk.results.sections
    ]
    headings = [
        "Перегон",
        "Наличная, пар",
        "Потребная, пар",
        "Коэффициент использования",
        "Можно пропустить грузовых, пар",
        "Провозная, млн т в год",
    ]
    return [desk.table("Потребная пропускная и провозная способность", headings, rows)] if rows else []


def train_norms(desk: Desk) -> list[Block]:
    mass = desk.results.mass
    rows = [
        row(
            side.esr,
            f"Перегон {side.name}",
            _given(worked, "grade_permille"),
            _once(worked, "mass_t"),
            outcome(worked),
        )
        for side, worked in mass.by_section
    ]
    starting = mass.starting
    rows.append(
        row(
            "starting",
            "Трогание с места на станции",
            _given(starting, "grade_permille"),
            outcome(starting),
            centred(),
        )
    )
    return [desk.table("Нормы массы состава", ["Условие", "Подъем, ‰", "По расчету, т", "Норма, т"], rows)]


def track_lengths(desk: Desk) -> list[Block]:
    rows = [
        row(
            track["id"],
            centred(track["number"]),
            _given(worked, "useful_m"),
            _once(worked, "train_m"),
            outcome(worked),
            _once(worked, "max_wagons"),
        )
        for track, worked in desk.results.tracks
    ]
    if not rows:
        return [paragraph(Gap("главные и приемо-отправочные пути", desk.snapshot.href("tracks")))]
    headings = [
        "Путь",
        "Полезная длина, м",
        "Длина поезда с допуском, м",
        "Запас, м",
        "Норма длины, усл. ваг.",
    ]
    return [desk.table("Нормы длины состава", headings, rows)]


def reserves(desk: Desk) -> list[Block]:
    rows = [
        row(
            train["id"],
            *(
                fact_cell(desk.snapshot, "fixed-trains", train, name)
                for name in ("number", "route", "delay_min")
            ),
            _once(worked, "line_reserve_min"),
            _once(worked, "station_reserve_min"),
            outcome(worked),
        )
        for train, worked in desk.results.reserves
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
        return desk.nothing("fixed-trains")
    graphed = [train["number"] for train, _ in desk.results.reserves if graph_reserves(desk.snapshot, train)]
    which = f"{'поездов' if graphed[1:] else 'поезда'} № {', '.join(graphed)}"
    note = paragraph(f"Резерв на участке для {which} определен по графику движения.", style="note")
    return [desk.table("Резервы времени", headings, rows), *([note] if graphed else [])]


def half_trips(desk: Desk) -> list[Block]:
    found = desk.results.half_trips
    rows = [
        row(
            trip["id"],
            *(fact_cell(desk.snapshot, "half-trips", trip, name) for name in ("name", "length_m", "wagons")),
            _given(worked, "a_min"),
            _given(worked, "b_min"),
            accepted(worked),
        )
        for trip, worked in found
    ]
    if not rows:
        return desk.nothing("half-trips")
    headings = ["Полурейс", "Длина, м", "Вагонов", "a, мин", "b, мин на вагон", "Время, мин"]
    return [desk.table("Нормы времени на полурейсы", headings, rows), *adoption_notes(w for _, w in found)]


def dwell(desk: Desk) -> list[Block]:
    rows = [
        row(
            element["id"] if element else "total",
            element["name"] if element else "Всего",
            _given(worked, "wagon_hours"),
            outcome(worked),
            _once(worked, "per_operation_h"),
        )
        for element, worked in desk.results.dwell
    ]
    headings = ["Элемент простоя", "Вагоно-часов в сутки", "На вагон, ч", "На грузовую операцию, ч"]
    return [desk.table("Простой местного вагона", headings, rows)] if rows else desk.nothing("dwell")


def snow(desk: Desk) -> list[Block]:
    rows = [
        row(
            each.area["id"],
            each.area["place"],
            outcome(each.worked, "volume_m3"),
            _once(each.worked, "trips"),
            _once(each.worked, "time_min"),
        )
        for each in desk.results.snow
    ]
    headings = ["Пути и стрелки", "Объем снега, м³", "Рейсов машины", "Время работы машины, мин"]
    return [desk.table("Объем снега и время уборки", headings, rows)] if rows else desk.nothing("clearing")


def fronts(desk: Desk) -> list[Block]:
    snapshot = desk.snapshot
    names = ("point", "cargo", "wagon", "method", "handling_h", "working_h")
    rows = [
        row(
            norm["id"],
            *(fact_cell(snapshot, "handling", norm, name) for name in names),
            figure(front_wagons(snapshot, norm["point"])),
            outcome(worked),
        )
        for norm, worked in desk.results.fronts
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
        [desk.table("Перерабатывающая способность фронтов", headings, rows)]
        if rows
        else desk.nothing("handling")
    )


def departures(desk: Desk) -> list[Block]:
    sheet = desk.results.sheet
    rows = [
        row(
            key,
            NORMS[key].heading,
            centred(VALUE.show(sheet.railway_norm(key)["value"])),
            centred(VALUE.show(own["value"])),
            own["reason"],
        )
        for key, own in sheet.overrides.items()
    ]
    rows += [
        row(key, f"{worked.title}, мин", outcome(worked), figure(worked.value, 3), worked.adopted["reason"])
        for key, worked in desk.results.adoptable().items()
        if worked.adopted and worked.adopts
    ]
    headings = ["Норма или результат", "По дороге или по расчету", "На станции", "Обоснование"]
    return [desk.table("Значения, установленные для станции", headings, rows)] if rows else []
