"""The two tables of a working: the inputs with their sources, and like cases as rows."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from stations.text import capitalised
from techmap.calc import Given
from techmap.calc.notation import Symbol
from techmap.calc.numerals import with_unit
from techmap.composer.composing.cells import centred, row
from techmap.composer.composing.working.families import Case, Family, as_list, common_start
from techmap.document.layout.grid import build_grid
from techmap.document.layout.paper import PORTRAIT, Room
from techmap.document.layout.typography import NBSP
from techmap.document.tree import (
    Break,
    Caption,
    Cell,
    Inline,
    Link,
    Reference,
    Row,
    Table,
    Text,
    cell,
    plain_text,
)

INPUT_HEADINGS = ("Символ", "Величина", "Значение", "Источник")


@dataclass(frozen=True)
class InputLine:
    """A row of the table of inputs. Two are equal if they print alike."""

    symbol: Symbol
    meaning: str
    value: str  # empty for one that differs from case to case
    origin: str
    key: str = field(compare=False)
    source: tuple[Inline, ...] = field(compare=False)
    href: str = field(compare=False)
    names_rows: bool  # its source refers to the rows of its own table of cases


def input_lines(family: Family) -> list[InputLine]:
    varying, has_rows = family.varying_inputs(), bool(family.varying_steps())
    lines = []
    for given in family.model.calculation.given:
        uses = family.uses(given)
        meanings = {case.meaning(own) for case, own in uses}
        source = tuple(_source(family, uses, numbered=has_rows))
        lines.append(
            InputLine(
                given.symbol,
                meanings.pop() if len(meanings) == 1 else given.label,
                "" if given in varying else with_unit(given.printed, given.unit),
                plain_text(source),
                given.path,
                source,
                family.model.source(given).href,
                has_rows and len({case.source(own).origin for case, own in uses}) > 1,
            )
        )
    return lines


def _source(family: Family, uses: list[tuple[Case, Given]], *, numbered: bool) -> Iterator[Inline]:
    """Where the cases draw on different sources, each is named with the rows that use it."""
    rows: dict[str, list[int]] = {}
    hrefs: dict[str, str] = {}
    for case, given in uses:
        source = case.source(given)
        rows.setdefault(source.origin, []).append(family.cases.index(case) + 1)
        hrefs.setdefault(source.origin, source.href)
    if len(rows) == 1:
        yield from (Link(capitalised(origin), href) for origin, href in hrefs.items())
        return
    if numbered and (stem := _stem(family, uses)):
        yield Text(f"{capitalised(stem)} (по строкам)")
        return
    for index, (origin, words) in enumerate(_shortened(list(rows))):
        if index:
            yield Text("; ")
        yield Link(words if index else capitalised(words), hrefs[origin])
        if numbered:
            yield Text(f" (№{NBSP}{', '.join(map(str, rows[origin]))})")


def _stem(family: Family, uses: list[tuple[Case, Given]]) -> str:
    """What is left of the origins if they differ only in ending with the name of their own row."""
    _, names = family.case_names()
    stems = {case.source(own).origin.removesuffix(names[family.cases.index(case)]) for case, own in uses}
    return stems.pop().rstrip(" :,") if len(stems) == 1 else ""


def _shortened(origins: list[str]) -> Iterator[tuple[str, str]]:
    """Origins of one kind go together, and their common start is said once."""
    kinds: dict[str, list[str]] = {}
    for origin in origins:
        kinds.setdefault(origin.partition(": ")[0], []).append(origin)
    for alike in kinds.values():
        start, rests = common_start(alike)
        yield from zip(alike, as_list(start, rests) if all(rests) else alike, strict=True)


def inputs_table(
    lines: Iterable[InputLine], caption: Caption | None = None, columns: Mapping[str, Caption] | None = None
) -> Table:
    """``columns`` says, by an input's key, which table of cases holds its values."""
    rows, above = [], ""
    for line in lines:
        if line.value or not columns:
            value = centred(Link(line.value, line.href))
        else:
            value = centred(f"табл.{NBSP}", Reference(columns[line.key].anchor, columns[line.key].number))
        source = cell("То же") if line.origin == above else cell(*line.source)
        rows.append(row(line.key, centred(*_symbol(line.symbol)), capitalised(line.meaning), value, source))
        above = line.origin
    return Table((Row(tuple(map(centred, INPUT_HEADINGS))),), tuple(rows), caption, small=True)


def _symbol(symbol: Symbol) -> list[Inline]:
    letter = Text(symbol.letter, italic=True)
    return [letter, Text(symbol.index, script="sub")] if symbol.index else [letter]


@dataclass(frozen=True)
class CaseColumn:
    key: str  # an input's path; empty for a result
    heading: Cell
    cells: list[Cell]  # one for each case


def case_tables(family: Family) -> list[tuple[Table, list[str]]]:
    """Each with the keys of the inputs that it holds. There are none if the cases do not differ."""
    columns = [*_input_columns(family), *_step_columns(family)]
    return list(_fitted(family, columns)) if columns else []


def _fitted(family: Family, columns: Sequence[CaseColumn]) -> Iterator[tuple[Table, list[str]]]:
    """Columns too many for a page's width go on in another table."""
    table = _case_table(family, columns)
    if len(columns) > 1 and build_grid(table, Room.on(PORTRAIT)).columns.tight:
        half = len(columns) // 2
        yield from _fitted(family, columns[:half])
        yield from _fitted(family, columns[half:])
    else:
        yield table, [column.key for column in columns if column.key]


def _case_table(family: Family, columns: Sequence[CaseColumn]) -> Table:
    heading, names = family.case_names()
    rows = (
        row(
            case.worked.key, centred(str(n + 1)), Link(name, case.worked.href), *(c.cells[n] for c in columns)
        )
        for n, (case, name) in enumerate(zip(family.cases, names, strict=True))
    )
    header = Row(
        (centred("№"), centred(heading.rstrip(",:") or "Расчет"), *(column.heading for column in columns))
    )
    return Table((header,), tuple(rows), small=True)


def _heading(symbol: Symbol, unit: str) -> Cell:
    return centred(*_symbol(symbol), *((Text(","), Break(), Text(unit)) if unit else ()))


def _input_columns(family: Family) -> Iterator[CaseColumn]:
    for given in family.varying_inputs():
        own = {
            case.worked.key: Link(each.printed, case.source(each).href) for case, each in family.uses(given)
        }
        cells = [centred(own.get(case.worked.key, "")) for case in family.cases]
        yield CaseColumn(given.path, _heading(given.symbol, given.unit), cells)


def _step_columns(family: Family) -> Iterator[CaseColumn]:
    """A result and its rounding have one symbol, so they share a cell: «4,51 ≈ 5»."""
    steps, spans = family.model.calculation.steps, list[list[int]]()
    for position in family.varying_steps():
        step, follows = steps[position], bool(spans) and spans[-1][-1] == position - 1
        if follows and step.rounds and step.symbol == steps[position - 1].symbol:
            spans[-1].append(position)
        else:
            spans.append([position])
    for span in spans:
        cells = [centred(_outcome(case, span)) for case in family.cases]
        yield CaseColumn("", _heading(steps[span[0]].symbol, steps[span[0]].unit), cells)


def _outcome(case: Case, span: list[int]) -> str:
    steps = case.calculation.steps[span[0] : span[-1] + 1]
    return f"{NBSP}≈{NBSP}".join(dict.fromkeys(step.printed for step in steps))
