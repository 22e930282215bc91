"""Technological charts as blocks."""

from collections.abc import Iterator

from stations.text import capitalised
from techmap.calc import Schedule, format_number
from techmap.composer.calculations.charts import (
    INTERVAL_PREFIX,
    PLACING,
    Case,
    Timed,
    cases,
    placings,
    station_chart,
)
from techmap.composer.calculations.shunting import Move
from techmap.composer.calculations.worksheet import Worksheet
from techmap.composer.composing.cells import centred, figure, row
from techmap.composer.composing.insert_context import InsertContext
from techmap.composer.grammar import joined
from techmap.composer.snapshot import Known
from techmap.document.tree import (
    Bar,
    Block,
    Caption,
    Chart,
    Gap,
    Inline,
    Reference,
    Row,
    Table,
    paragraph,
)

PORTRAIT_OPERATIONS = 8
_INNER_QUOTES = str.maketrans("«»", "„“")
#: What these charts show, for the sentence that introduces them: they may be one or several.
_INTRODUCED = {
    PLACING: "подачи и уборки вагонов, без перерывов на пропуск поездов,",
    "loading": "приема груза и погрузки",
    "unloading": "выгрузки и выдачи груза",
}


def chart_block(timed: Timed, caption: Caption | None) -> Block:
    """Bars need every duration and performer; until then the chart is a plain table with its gaps."""
    if timed.schedule is None or any(isinstance(performer, Gap) for performer in timed.performers):
        header = Row(tuple(map(centred, ("№", "Операция", "Время, мин", "Исполнитель"))))
        lines = zip(timed.rows, timed.durations, timed.performers, strict=True)
        rows = (
            row(item["code"], centred(str(number)), item["name"], figure(minutes), performer)
            for number, (item, minutes, performer) in enumerate(lines, 1)
        )
        return Table((header,), tuple(rows), caption)
    bars = tuple(bars_of(timed, timed.schedule))
    total = timed.schedule.total_min if timed.key.startswith(INTERVAL_PREFIX) else timed.norm_min
    return Chart(bars, format_number(total or 0), caption, len(bars) > PORTRAIT_OPERATIONS)


def bars_of(timed: Timed, placed: Schedule) -> Iterator[Bar]:
    for item, performer in zip(timed.rows, timed.performers, strict=True):
        slot = placed.slots[item["code"]]
        minutes = format_number(slot.end_min - slot.start_min)
        span = float(slot.start_min), float(slot.end_min)
        name = performer.text if isinstance(performer, Gap) else performer
        yield Bar(item["code"], item["name"], name, minutes, *span, slot.critical)


def chart(context: InsertContext, key: str) -> list[Block]:
    """A chart for each of its cases; those that come out alike share one."""
    groups = _alike([case for case in cases(context.sheet, key) if case.timed.rows])
    blocks: list[Block] = []
    for group in groups:
        context.charts.append(group[0].timed)
        blocks += _drawn(group, _caption(context, group, is_first=group is groups[0]))
    if key == PLACING:
        blocks += _without_charts(context)
    return [*_introduction(context, key), *blocks]


def _alike(found: list[Case]) -> list[list[Case]]:
    groups: dict[tuple[object, ...], list[Case]] = {}
    for case in found:
        minutes = (each.value if isinstance(each, Known) else each for each in case.timed.durations)
        codes = (item["code"] for item in case.timed.rows)
        groups.setdefault(tuple(zip(codes, minutes, strict=True)), []).append(case)
    return list(groups.values())


def _subjects(group: list[Case]) -> str:
    return "; ".join(dict.fromkeys(case.subject for case in group))


def _caption(context: InsertContext, group: list[Case], *, is_first: bool) -> Caption:
    """The first keeps the insert's own anchor, as in editions that had one chart for all."""
    title = context.insert.title or group[0].timed.title
    return context.caption(title, name="" if is_first else group[0].key, subject=_subjects(group))


def preview(sheet: Worksheet, key: str) -> list[Block]:
    """Every case of a chart, for its editor."""
    blocks: list[Block] = []
    for group in _alike(cases(sheet, key)):
        blocks += [paragraph(capitalised(_subjects(group)), style="lead")] if group[0].subject else []
        blocks += _drawn(group, None)
    return blocks or [chart_block(station_chart(sheet, key), None)]


def _drawn(group: list[Case], caption: Caption | None) -> Iterator[Block]:
    timed = group[0].timed
    yield chart_block(timed, caption)
    remarks = [remark for case in group for remark in _half_trips_used(case, is_named=len(group) > 1)]
    if remarks:
        yield paragraph("Примечание – ", " ".join(remarks), style="note")


def _half_trips_used(case: Case, *, is_named: bool) -> Iterator[str]:
    used = {move.worked.key: move for source, move in case.moves.items() if case.timed.uses(source)}
    if said := "; ".join(f"{move.purpose} рассчитано {_legs(move)}" for move in used.values()):
        yield f"{case.subject}: {said}." if is_named else f"{capitalised(said)}."


def _legs(move: Move) -> str:
    if move.is_estimated:
        return "по длине пути необщего пользования и допускаемой скорости (полурейсы не заданы)"
    names = joined(f"«{leg.name.translate(_INNER_QUOTES)}»" for leg in move.legs)
    return f"по сумме полурейсов {names}" if len(move.legs) > 1 else f"по полурейсу {names}"


def _without_charts(context: InsertContext) -> list[Block]:
    if not (found := placings(context.sheet)):
        return context.nothing("placements")
    points = "; ".join(each.row["point"] for each in found if not each.has_chart)
    text = f"Время подачи и уборки установлено станцией, без расчета по полурейсам: {points}."
    return [paragraph(text)] if points else []


def _introduction(context: InsertContext, key: str) -> list[Block]:
    """An outline's own sentence leads to the first chart, so then this one leads only to the rest."""
    if context.insert.intro:
        if rest := context.captions[1:]:
            words = (
                "Остальные графики приведены в таблицах" if rest[1:] else "Еще один график приведен в таблице"
            )
            return [paragraph(f"{words} ", *_numbers(rest), ".")]
    elif context.captions and key in _INTRODUCED:
        several = f"Графики {_INTRODUCED[key]} приведены в таблицах "
        one = f"График {_INTRODUCED[key]} приведен в таблице "
        return [paragraph(several if context.captions[1:] else one, *_numbers(context.captions), ".")]
    return []


def _numbers(captions: list[Caption]) -> list[Inline | str]:
    first, last = (Reference(each.anchor, each.number) for each in (captions[0], captions[-1]))
    return [first] if len(captions) == 1 else [first, " и " if len(captions) == 2 else "–", last]
