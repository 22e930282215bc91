"""The working of a calculation: what went in and from where, then each formula with its numbers."""

from collections.abc import Iterator

from stations.text import uncapitalised
from techmap.calc import Calculation, Given, Step, format_number
from techmap.calc.notation import Brackets, Math, Operator, Ratio, Run, Symbol
from techmap.calc.numerals import with_unit
from techmap.composer import catalogue
from techmap.composer.calculations.worksheet import Worked
from techmap.composer.composing.cells import centred, figure, outcome, row
from techmap.composer.composing.insert_context import InsertContext
from techmap.composer.draft_columns import VALUE
from techmap.composer.norms import NORMS
from techmap.composer.snapshot import Known
from techmap.document.layout.formulas import formula_mm, storeys
from techmap.document.layout.metrics import text_mm
from techmap.document.layout.paper import INDENT_MM, NOTE_PT, PORTRAIT
from techmap.document.layout.typography import NBSP
from techmap.document.tree import (
    Block,
    Formula,
    Generated,
    Inline,
    InlineMath,
    ItemList,
    Link,
    Paragraph,
    Section,
    Text,
    paragraph,
)

_LINE_MM = (PORTRAIT.text_width_mm - INDENT_MM) * 0.9  # Word's font for formulas is wider than the text's


def working(worked: Worked) -> Iterator[Block]:
    """One calculation in full, for a page of its own."""
    if worked.calculation is None:
        yield paragraph("Расчет не выполнен:", style="note")
        yield ItemList(tuple((paragraph(gap),) for gap in worked.gaps))
        return
    for given in worked.calculation.given:
        source = worked.sources.get(given.path)
        origin = (Text(" ("), Link(source.origin, source.href), Text(")")) if source else ()
        line = f" = {_value(given)} – {_meaning(given, source)}"
        yield paragraph(InlineMath(given.symbol), line, *origin, ".", style="note")
    for step in worked.calculation.steps:
        yield paragraph(f"{step.label}:", style="note")
        yield Formula(step.math)
    yield from _adoption(worked)


def _value(given: Given) -> str:
    return with_unit(given.printed or format_number(given.value, 3), given.unit)


def _meaning(given: Given, source: Known | None) -> str:
    return uncapitalised(source.label if source and source.label else given.label)


def _adoption(worked: Worked) -> Iterator[Block]:
    if worked.adopted and worked.adopts and isinstance(value_taken := worked.value, Known):
        reason = worked.adopted["reason"].rstrip(".")
        yield paragraph(
            f"Принято {format_number(value_taken.value, 3)} мин. Обоснование: {reason}.", style="note"
        )


def all_working(context: InsertContext) -> list[Block]:
    """A numbered subsection for each group of calculations."""
    for calculation, group in catalogue.groups(context.sheet):
        blocks = (Generated((*_done(group), *_waiting(group))),)
        context.children.append(
            Section(f"{context.anchor}-{calculation.key}", "subsection", "", calculation.title, blocks)
        )
    return []


def _done(group: list[Worked]) -> Iterator[Block]:
    """The short form: a symbol is explained once, and a calculation that repeats another refers to it."""
    meanings: dict[Symbol, str] = {}
    titles: dict[tuple[tuple[Given, ...], tuple[Step, ...]], str] = {}
    for worked in group:
        if (calculation := worked.calculation) is None:
            continue
        yield paragraph(worked.title, style="lead")
        content = calculation.given, calculation.steps
        if content in titles and (result := worked.step()):
            same = f"Исходные данные и ход расчета те же, что в расчете «{titles[content]}»; результат – "
            yield paragraph(same, with_unit(result.printed, result.unit), ".", style="note")
        else:
            titles[content] = worked.title
            yield _inputs(worked, calculation, meanings)
            for step in calculation.steps:
                yield from _step(step)
        yield from _adoption(worked)


def _waiting(group: list[Worked]) -> Iterator[Block]:
    """Calculations mostly wait for the same few facts, so each fact is named once."""
    if waiting := [worked for worked in group if worked.calculation is None]:
        names = "; ".join(uncapitalised(worked.title) for worked in waiting)
        yield paragraph(f"Не выполнены расчеты: {names}.", style="note")
        gaps = dict.fromkeys(gap for worked in waiting for gap in worked.gaps)
        yield from (paragraph(gap, style="note") for gap in gaps)


def _inputs(worked: Worked, calculation: Calculation, meanings: dict[Symbol, str]) -> Paragraph:
    """A sentence for each source. ``meanings`` holds what each symbol last stood for."""
    sentences: dict[str, list[Inline | str]] = {}
    for given in calculation.given:
        source = worked.sources.get(given.path)
        origin, href = (source.origin, source.href) if source else ("принято в расчете", "")
        words = sentences.setdefault(origin, [])
        words += ["; "] if words else [Link(_source_name(origin), href), ": "]
        words.append(Text(given.symbol.letter, italic=True))
        if given.symbol.index:
            words.append(Text(given.symbol.index, script="sub"))
        words.append(f" = {_value(given)}".replace(" ", NBSP))
        if meanings.get(given.symbol) != (meaning := _meaning(given, source)):
            meanings[given.symbol] = meaning
            words.append(f" – {meaning}")
    content: list[Inline | str] = []
    for words in sentences.values():
        ends_in_stop = isinstance(words[-1], str) and words[-1].endswith(".")
        content += [*([" "] if content else []), *words, *([] if ends_in_stop else ["."])]
    return paragraph(*content, style="note")


def _source_name(origin: str) -> str:
    """«норма дороги: учебное значение» becomes «Норма дороги (учебное значение)»."""
    kind, _, detail = origin.partition(": ")
    return kind[:1].upper() + kind[1:] + (f" ({detail})" if detail else "")


def _step(step: Step) -> Iterator[Block]:
    """Beside its label where the line has room for both; a formula in a line of text cannot be broken."""
    flat, label = _on_one_storey(step.math), f"{step.label}:"
    if storeys(flat) == 1 and text_mm(label, NOTE_PT) + formula_mm(flat, NOTE_PT) < _LINE_MM:
        yield paragraph(f"{label} ", InlineMath(flat), style="note")
    else:
        yield paragraph(label, style="note")
        yield Formula(step.math)


def _on_one_storey(math: Math) -> Math:
    if isinstance(math, Run):
        return Run(tuple(map(_on_one_storey, math.parts)))
    if isinstance(math, Ratio):
        above, below = (
            Brackets(side) if isinstance(side, Run | Ratio) else side
            for side in (math.numerator, math.denominator)
        )
        return Run((above, Operator("/"), below))
    return math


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
