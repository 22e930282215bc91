"""Inserts that print intervals, capacity, the norms of mass and length, and time reserves."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from math import ceil, floor

from stations.text import capitalised, plural
from techmap.calc import format_number
from techmap.composer.calculations import trains
from techmap.composer.calculations.capacity import Parallel, joined_section, limiting, section_capacities
from techmap.composer.calculations.intervals import (
    AT_JUNCTIONS,
    KINDS,
    Interval,
    all_intervals,
    between_trains,
    heading_for,
    receives_at_once,
    undecided,
)
from techmap.composer.calculations.operation_times import hand_routes, route_time, unmeasured
from techmap.composer.calculations.sides import DIRECTIONS, DesignTrain, Side, only_passes
from techmap.composer.calculations.worksheet import Worked, Worksheet
from techmap.composer.closure import closure_of
from techmap.composer.composing.cells import accepted, adoption_notes, centred, further, given, outcome, row
from techmap.composer.composing.facts import fact_cell
from techmap.composer.composing.insert_context import InsertContext
from techmap.composer.grammar import joined
from techmap.composer.graph_calls import call_of
from techmap.composer.snapshot import Known, Snapshot
from techmap.document.tree import Block, Cell, Gap, Link, Paragraph, Row, paragraph

SCHEMES = {
    "enter_nonstop_min": "Поезда входят на перегон с хода",
    "leave_nonstop_min": "Поезда выходят с перегона с хода",
    "through_a_min": "Без остановок от первого пункта перегона ко второму",
    "through_b_min": "Без остановок от второго пункта перегона к первому",
    "period_min": "Наименьший период",
}


def _note(text: str) -> Paragraph:
    return paragraph(text, style="note")


def _rounded_down(worked: Worked) -> Cell:
    if isinstance(value := worked.result(), Gap):
        return centred(value)
    return centred(Link(format_number(Fraction(floor(value.value))), worked.href))


def _pairs(count: int) -> str:
    return plural(count, "пара", "пары", "пар")


def _approaches(sides: list[Side]) -> str:
    return f"со стороны {joined(side.point.titled('gent') for side in sides)}"


def _sections(sides: list[Side]) -> str:
    return f"на {'перегонах' if sides[1:] else 'перегоне'} {joined(side.name for side in sides)}"


def intervals(context: InsertContext) -> Iterator[Block]:
    sheet, found = context.sheet, between_trains(context.sheet)
    if not sheet.sides:
        yield from context.nothing("block-sections")
    if found:
        headings = ["Интервал", "Первый поезд", "Второй поезд", "Направление второго поезда", "Норма, мин"]
        yield context.table("Станционные и межпоездные интервалы", headings, map(_interval_row, found))
        yield from adoption_notes(each.worked for each in found)
        yield from map(_note, (*_reception_notes(sheet, found), *_route_notes(sheet)))
        yield from adoption_notes(hand_routes(sheet).values())
        if len(found) < len(all_intervals(sheet)):
            yield _note(
                "Пункт конечный, поэтому интервал неодновременного прибытия для него не устанавливается "
                "и служит только для расчета периода графика."
            )
        if any(each.kind in AT_JUNCTIONS for each in found):
            yield _note(
                "Интервалы при враждебных маршрутах и интервал отправления в противоположных направлениях "
                "действуют только для тех маршрутов, которые ТРА относит к враждебным."
            )
    yield from map(paragraph, undecided(sheet))


def _interval_row(interval: Interval) -> Row:
    (first, second), side, direction = interval.moves, interval.side, interval.direction
    is_elsewhere = interval.kind in KINDS and KINDS[interval.kind].first_elsewhere
    return row(
        interval.worked.key,
        interval.name,
        " или ".join(heading_for(each, first) for each in (interval.others if is_elsewhere else [side])),
        heading_for(side, second),
        direction if isinstance(direction, Gap) else DIRECTIONS[direction],
        accepted(interval.worked),
    )


def _reception_notes(sheet: Worksheet, found: list[Interval]) -> Iterator[str]:
    """Which rule each interval of non-simultaneous arrival follows."""
    arrivals = [each for each in found if each.kind == "arrival" and each.others and each.worked.calculation]
    at_once = [each.side for each in arrivals if receives_at_once(each.side, each.others[0])]
    if at_once:
        share = sheet.norm("approach_share")
        counted = f"учтен на {format_number(100 * share.value)} %" if share.value else "не учтен"
        yield (
            f"В интервале неодновременного прибытия при приеме первого поезда {_approaches(at_once)} участок "
            f"приближения второго поезда {counted}, так как одновременный прием встречных поездов разрешен "
            f"({share.origin})."
        )
    if apart := [each.side for each in arrivals if each.side not in at_once]:
        yield (
            f"В интервале неодновременного прибытия при приеме первого поезда {_approaches(apart)} участок "
            "приближения второго поезда учтен полностью: расчет выполнен для случая, когда одновременный "
            "прием встречных поездов не разрешен."
        )


def _route_notes(sheet: Worksheet) -> Iterator[str]:
    for side in sheet.sides:
        if side.esr in hand_routes(sheet) and isinstance(time := route_time(sheet, side), Known):
            is_calculated = time == hand_routes(sheet)[side.esr].result()
            how = "по числу стрелок и расстоянию до них" if is_calculated else "принято больше расчетного"
            yield (
                f"Приготовление маршрута с ручными стрелками {_approaches([side])} занимает "
                f"до {ceil(time.value)} мин ({how})."
            )
    if flat := unmeasured(sheet):
        norm = sheet.norm("route_manual_min")
        yield (
            f"На приготовление маршрута с ручными стрелками {_approaches(flat)} принято "
            f"{format_number(norm.value)} мин без учета расстояния до стрелок ({norm.origin})."
        )


def _stretches(sheet: Worksheet) -> list[tuple[str, Parallel]]:
    """The sections by their neighbours' codes, and the one that they make while the point is closed."""
    found = [(section.side.esr, section.open) for section in section_capacities(sheet)]
    if only_passes(sheet.sides):
        return found[:1]
    if both := joined_section(sheet):
        found.append(("joined", replace(both, name=f"{both.name} (объединенный)")))
    return found


def periods(context: InsertContext) -> list[Block]:
    found = [(stretch.name, stretch.period) for _, stretch in _stretches(context.sheet) if stretch.period]
    rows = [
        row(
            name,
            title,
            *((outcome if name == "period_min" else further)(period, name) for _, period in found),
        )
        for name, title in SCHEMES.items()
    ]
    headings = ["Схема пропуска поездов", *(f"{name}, мин" for name, _ in found)]
    return [context.table("Период графика", headings, rows)] if found else []


def capacity(context: InsertContext) -> Iterator[Block]:
    sheet = context.sheet
    sections, is_passed = section_capacities(sheet), only_passes(sheet.sides)
    closure = None if is_passed else closure_of(context.snapshot)
    if not sections:
        yield from context.nothing("block-sections")
        return
    by_hours = {section.side.esr: outcome(section.available) for section in sections}
    rows = []
    for key, stretch in _stretches(sheet):
        worked = stretch.pairs
        spacing = next((n for n in ("period_min", "headway_min", "following_min") if n in worked.sources), "")
        cells = [*(given(worked, name) for name in (spacing, "window_min", "reliability")), outcome(worked)]
        rows.append(row(key, stretch.name, *cells, *([by_hours.get(key, centred())] if closure else [])))
    headings = [
        "Перегон",
        "Период графика или интервал, мин",
        "«Окно», мин",
        "Коэффициент надежности",
        *(["Пар за полные сутки", "Пар с учетом закрытия"] if closure else ["Пар поездов в сутки"]),
    ]
    yield context.table("Наличная пропускная способность", headings, rows)
    if automatic := [side for side in sheet.sides if side.block == "auto"]:
        yield _note(
            f"Между попутными поездами {_sections(automatic)} принят наибольший из интервалов: "
            "межпоездного, попутного отправления и попутного прибытия."
        )
    if is_passed:
        yield _note(
            "Скрещение поездов здесь невозможно, поэтому для обоих перегонов принята пропускная способность "
            f"объединенного перегона {sections[0].open.name}."
        )
    if closure:
        both = joined_section(sheet)
        rest = f"принята по объединенному перегону {both.name}" if both else "в расчет не принята"
        yield _note(f"{capitalised(str(closure))} пункт закрыт; пропускная способность за это время {rest}.")
    if (least := limiting(sections)) and isinstance(pairs := least[0].available.value, Known):
        names = joined(each.side.name for each in least)
        if len(least) == len(sections):
            opening = "Пропускная способность перегонов одинакова" if least[1:] else f"Перегон {names}"
        else:
            verb = "ограничивающими являются перегоны" if least[1:] else "ограничивающим является перегон"
            opening = f"Из прилегающих перегонов {verb} {names}"
        yield paragraph(
            f"{opening}: ",
            Link(_pairs(int(pairs.value)), pairs.href),
            " поездов в сутки при параллельном графике.",
        )


def required_capacity(context: InsertContext) -> Iterator[Block]:
    if not (sections := section_capacities(context.sheet)):
        return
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
        for section in sections
    ]
    headings = [
        "Перегон",
        "Наличная, пар",
        "Потребная, пар",
        "Коэффициент использования",
        "Можно пропустить грузовых, пар",
        "Провозная, млн т в год",
    ]
    yield context.table("Потребная пропускная и провозная способность", headings, rows)
    if enough := [each.side for each in sections if each.required.calculation and not each.shortage]:
        yield paragraph(
            f"{capitalised(_sections(enough))} потребная пропускная способность не превышает наличную: "
            "заданные размеры движения обеспечиваются."
        )
    for section in sections:
        if shortage := section.shortage:
            yield paragraph(
                f"На перегоне {section.side.name} потребная пропускная способность ({_pairs(shortage[0])}) "
                f"превышает наличную ({_pairs(shortage[1])}). Необходимы меры по увеличению пропускной "
                "способности или сокращению размеров движения."
            )


def train_norms(context: InsertContext) -> Iterator[Block]:
    mass = trains.train_mass(context.sheet)

    def limit(key: str, condition: str, train: DesignTrain, worked: Worked) -> Row:
        known = worked.calculation
        series = (train.row.get("series") or "") if known else ""
        gross = train.number("gross_t")
        weight = replace(gross, brief=True) if isinstance(gross, Gap) else format_number(gross.value)
        return row(
            key,
            condition,
            centred(series),
            given(worked, "grade_permille"),
            _rounded_down(worked),
            centred(weight if known else ""),
        )

    rows = [
        limit(
            worked.key.removeprefix("mass-"),
            f"Перегон {section.side.name}" + (f", {DIRECTIONS[way]} направление" if way else ""),
            section.side.train,
            worked,
        )
        for section in mass.by_section
        for way, worked in section.norms.items()
    ]
    rows += [
        limit(worked.key, "Трогание с места" + (f" поезда{train.whose}" if train.own else ""), train, worked)
        for train, worked in mass.starting
    ]
    headings = [
        "Условие",
        "Локомотив",
        "Подъем, ‰",
        "Наибольшая масса состава, т",
        "Масса расчетного состава, т",
    ]
    yield context.table("Нормы массы состава", headings, rows)
    if conclusions := list(_mass_conclusions(mass)):
        yield paragraph(" ".join(conclusions))


def _mass_conclusions(mass: trains.TrainMass) -> Iterator[str]:
    def is_checked(train: DesignTrain, limit: Worked) -> bool:
        return bool(limit.calculation) and isinstance(train.number("gross_t"), Known)

    checked = [each for each in mass.by_section if is_checked(each.side.train, each.least)]
    if within := [each.side for each in checked if not trains.excess(each.side.train, each.least)]:
        yield f"{capitalised(_sections(within))} масса расчетного состава не превышает норму."
    for each in checked:
        if excess := trains.excess(each.side.train, each.least):
            yield (
                f"На перегоне {each.side.name} масса расчетного состава ({_tonnes(excess[0])}) превышает "
                f"норму ({_tonnes(excess[1])}): необходимо уменьшить массу или усилить тягу."
            )
    for train, worked in mass.starting:
        if excess := trains.excess(train, worked):
            yield (
                f"Расчетный поезд{train.whose} не проходит проверку на трогание с места: "
                f"масса состава должна быть не больше {_tonnes(excess[1])}."
            )
        elif is_checked(train, worked):
            yield f"Расчетный поезд{train.whose} проходит проверку на трогание с места."


def _tonnes(count: int) -> str:
    return f"{format_number(Fraction(count))} т"


def track_lengths(context: InsertContext) -> Iterator[Block]:
    if not context.snapshot.train_tracks():
        yield paragraph(Gap("главные и приемо-отправочные пути", context.snapshot.href("tracks")))
        return
    headings = [
        "Путь",
        "Полезная длина, м",
        "Длина поезда с допуском, м",
        "Запас, м",
        "Вместимость, усл. ваг.",
    ]
    for train, tracks in trains.track_fits(context.sheet):
        rows = [
            row(
                worked.row["id"],
                centred(worked.row["number"]),
                given(worked, "useful_m"),
                further(worked, "train_m"),
                outcome(worked),
                further(worked, "max_wagons"),
            )
            for worked in tracks
        ]
        title = f"Длина поезда{train.whose} и полезная длина путей" if train.own else "Нормы длины состава"
        yield context.table(title, headings, rows, train.suffix.lstrip("-"))
        if (holding := trains.holding(tracks)) is not None:
            yield paragraph(f"Расчетный поезд{train.whose} {_fit(tracks, holding)}.")


def _fit(tracks: list[Worked], holding: list[Worked]) -> str:
    def on(some: list[Worked]) -> str:
        return f"на {'путях' if some[1:] else 'пути'} {joined(worked.row['number'] for worked in some)}"

    short = [worked for worked in tracks if worked not in holding]
    if not holding:
        return "не помещается ни на одном из путей приема"
    return f"помещается {on(holding)}" + (f" и не помещается {on(short)}" if short else "")


def reserves(context: InsertContext) -> Iterator[Block]:
    snapshot = context.snapshot
    if not (found := trains.reserves(context.sheet)):
        yield from context.nothing("fixed-trains")
        return
    rows = [
        row(
            worked.row["id"],
            *(
                fact_cell(snapshot, "fixed-trains", worked.row, name)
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
        f"Резерв на {snapshot.point.noun('loct')}, мин",
        "Остаток опоздания, мин",
    ]
    yield context.table("Резервы времени", headings, rows)
    yield from map(_note, _reserve_notes(snapshot, found))
    if conclusions := list(_reserve_conclusions(found)):
        yield paragraph(" ".join(conclusions))


def _reserve_notes(snapshot: Snapshot, found: list[Worked]) -> Iterator[str]:
    here = f"на {snapshot.point.noun('loct')}"
    for call in filter(None, (call_of(snapshot, worked.row["number"]) for worked in found)):
        text = f"Резерв поезда № {call.number} на участке определен по графику движения"
        if call.stop_min:
            text += f"; стоянка {here} ({call.stop_min} мин) в него не входит и ограничивает резерв {here}"
        elif call.stop_min == 0:
            text += f"; резерва {here} нет, так как поезд следует без остановки"
        yield f"{text}."


def _reserve_conclusions(found: list[Worked]) -> Iterator[str]:
    for worked in found:
        if isinstance(left := worked.value, Known):
            verdict = f"не покрывается: остается {left.value} мин" if left.value else "покрывается"
            yield f"Опоздание поезда № {worked.row['number']} резервами {verdict}."
