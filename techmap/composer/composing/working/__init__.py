"""The working, for a reviewer with a pencil: the inputs, each formula once, and like cases as rows."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from stations.text import uncapitalised
from techmap.calc import format_number
from techmap.calc.notation import Symbol
from techmap.composer import catalogue
from techmap.composer.calculations.worksheet import Worked
from techmap.composer.composing.cells import centred, figure, outcome, row
from techmap.composer.composing.insert_context import InsertContext
from techmap.composer.composing.working.families import Family, as_list, families
from techmap.composer.composing.working.steps import step_lines
from techmap.composer.composing.working.tables import InputLine, case_tables, input_lines, inputs_table
from techmap.composer.draft_columns import VALUE
from techmap.composer.norms import NORMS, TEXTBOOK
from techmap.composer.snapshot import Known
from techmap.document.tree import (
    Block,
    Caption,
    Formula,
    Generated,
    Inline,
    ItemList,
    Reference,
    Section,
    Text,
    paragraph,
)

_TABLE_COST_ROWS = 4  # a caption and a header take as much room as this many rows
TEXTBOOK_NOTE = (
    "Нормы, отмеченные как учебные значения, взяты из учебной литературы и подлежат уточнению "
    "по документам дороги или хронометражу."
)


def working(worked: Worked) -> Iterator[Block]:
    """One calculation in full, for a page of its own."""
    if worked.calculation is None:
        yield paragraph("Расчет не выполнен:", style="note")
        yield ItemList(tuple((paragraph(gap),) for gap in worked.gaps))
        return
    yield inputs_table(input_lines(families([worked])[0]))
    for step in worked.calculation.steps:
        yield paragraph(f"{step.label}:", style="note")
        yield Formula(step.math)
    yield from _adoptions([("", worked)])


def _adoptions(named: Iterable[tuple[str, Worked]]) -> Iterator[Block]:
    """A sentence for each reason. A calculation printed alone has no name."""
    by_reason: dict[str, list[str]] = {}
    for name, worked in named:
        if worked.adopted and worked.adopts and isinstance(taken := worked.value, Known):
            minutes = f"{format_number(taken.value, 3)} мин"
            by_reason.setdefault(worked.adopted["reason"].rstrip("."), []).append(
                f"{minutes} ({name})" if name else minutes
            )
    for reason, values in by_reason.items():
        yield paragraph(f"Принято {'; '.join(values)}. Обоснование: {reason}.", style="note")


def all_working(context: InsertContext) -> list[Block]:
    """A numbered subsection for each group of calculations."""
    origins: list[str] = []
    for calculation, group in catalogue.groups(context.sheet):
        blocks = (Generated((*_done(context, calculation.key, group), *_waiting(group))),)
        context.children.append(
            Section(f"{context.anchor}-{calculation.key}", "subsection", "", calculation.title, blocks)
        )
        origins += [source.origin for each in group if each.calculation for source in each.sources.values()]
    return [paragraph(TEXTBOOK_NOTE)] if any(TEXTBOOK in origin for origin in origins) else []


def _done(context: InsertContext, key: str, group: list[Worked]) -> Iterator[Block]:
    found = [(family, input_lines(family)) for family in families(group)]
    common, caption = _common([line for _, lines in found for line in lines]), None
    if common:
        caption = context.caption("Исходные данные, общие для расчетов подраздела", name=f"{key}-common")
        yield inputs_table(common, caption)
    for family, lines in found:
        own = [line for line in lines if line not in common]
        yield from _family(context, f"{key}-{family.key}", family, own, caption if own != lines else None)


def _common(lines: list[InputLine]) -> list[InputLine]:
    """The inputs that several formulas use, under a symbol that stands for nothing else among them."""
    by_symbol: dict[Symbol, list[InputLine]] = {}
    for line in lines:
        by_symbol.setdefault(line.symbol, []).append(line)
    common = [
        replace(first, key=symbol.letter + symbol.index)
        for symbol, (first, *others) in by_symbol.items()
        if others and first.value and not first.names_rows and all(other == first for other in others)
    ]
    return common if sum(line in common for line in lines) - len(common) >= _TABLE_COST_ROWS else []


def _family(
    context: InsertContext, name: str, family: Family, lines: list[InputLine], common: Caption | None
) -> Iterator[Block]:
    subject, parts = uncapitalised(family.title), case_tables(family)
    own = context.caption(f"Исходные данные: {subject}", name=f"{name}-inputs") if lines else None
    captions = [
        context.caption(f"Расчет: {subject}{f', часть {n}' * (len(parts) > 1)}", name=f"{name}-cases{n}")
        for n in range(1, len(parts) + 1)
    ]
    inputs = [caption for caption in (common, own) if caption]
    yield paragraph(Text(f"{family.title}. ", bold=True), *_guide(family, inputs, captions), style="note")
    if own:
        columns = {key: caption for (_, keys), caption in zip(parts, captions, strict=True) for key in keys}
        yield inputs_table(lines, own, columns)
    varying = family.varying_steps()
    for position, step in enumerate(family.model.calculation.steps):
        remark = ", по значению до округления" if family.takes_unrounded(position) else ""
        yield from step_lines(
            step, remark + (", для всех строк" if parts and position not in varying else "")
        )
    yield from (replace(table, caption=caption) for (table, _), caption in zip(parts, captions, strict=True))
    names = family.case_names()[1] if len(family.cases) > 1 else [""]
    yield from _adoptions(zip(names, (case.worked for case in family.cases), strict=True))


def _guide(family: Family, inputs: list[Caption], cases: list[Caption]) -> Iterator[Inline | str]:
    """Where the inputs and the results are, and whose numbers stand in the formulas."""
    yield from ("Данные – ", *_in_tables(inputs))
    if cases:
        model = family.cases.index(family.model) + 1
        yield from (", расчет – ", *_in_tables(cases), f"; пример – строка № {model}")
    elif len(family.cases) > 1:
        start, names = family.case_names()
        yield f"; расчет один для случаев: {uncapitalised('; '.join(as_list(start, names)))}"
    yield "."


def _in_tables(captions: list[Caption]) -> Iterator[Inline | str]:
    yield "в таблице " if len(captions) == 1 else "в таблицах "
    for index, caption in enumerate(captions):
        if index:
            yield " и " if caption is captions[-1] else ", "
        yield Reference(caption.anchor, caption.number)


def _waiting(group: list[Worked]) -> Iterator[Block]:
    """Calculations mostly wait for the same few facts, so each fact is named once."""
    if waiting := [worked for worked in group if worked.calculation is None]:
        names = "; ".join(uncapitalised(worked.title) for worked in waiting)
        yield paragraph(f"Не выполнены расчеты: {names}.", style="note")
        gaps = dict.fromkeys(gap for worked in waiting for gap in worked.gaps)
        yield from (paragraph(gap, style="note") for gap in gaps)


def departures(context: InsertContext) -> list[Block]:
    """The norms and results that the station sets otherwise, with its reasons."""
    sheet = context.sheet
    rows = [
        row(
            key,
            NORMS[key].heading,
            centred(VALUE.show(sheet.railway_norm(key).value)),
            centred(VALUE.show(own["value"])),
            own["reason"],
        )
        for key, own in sheet.overrides.items()
    ]
    rows += [
        row(key, f"{worked.title}, мин", outcome(worked), figure(worked.value, 3), worked.adopted["reason"])
        for key, worked in catalogue.adoptable(sheet).items()
        if worked.adopted and worked.adopts
    ]
    headings = ["Норма или результат", "По дороге или по расчету", "На станции", "Обоснование"]
    return [context.table("Значения, установленные для станции", headings, rows)] if rows else []
