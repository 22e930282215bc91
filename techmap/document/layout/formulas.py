"""The size of a formula, and its division into lines that fit the page."""

from __future__ import annotations

from collections.abc import Iterator

from techmap.calc.notation import Brackets, Literal, Math, Operator, Power, Ratio, Run, Symbol
from techmap.document.layout.metrics import text_mm
from techmap.document.layout.paper import NOTE_PT, Room

_SCRIPT = 0.7
_SAFETY = 0.9  # Word sets formulas in Cambria Math, which is wider than Times
_RELATIONS = frozenset("=≈≤≥<>")


def formula_mm(math: Math, font_pt: float) -> float:
    match math:
        case Symbol(letter, index):
            return text_mm(letter, font_pt) + text_mm(index, font_pt * _SCRIPT)
        case Literal(text):
            return text_mm(text, font_pt)
        case Operator(sign):
            return text_mm(f" {sign} ", font_pt)
        case Ratio(numerator, denominator):
            return max(formula_mm(numerator, font_pt), formula_mm(denominator, font_pt)) + 2
        case Power(base, exponent):
            return formula_mm(base, font_pt) + formula_mm(exponent, font_pt * _SCRIPT)
        case Brackets(content):
            return formula_mm(content, font_pt) + text_mm("( )", font_pt)
        case Run(parts):
            return sum(formula_mm(part, font_pt) for part in parts)


def storeys(math: Math) -> int:
    """The formula's height in lines of text."""
    match math:
        case Ratio(numerator, denominator):
            return storeys(numerator) + storeys(denominator)
        case Power(content, _) | Brackets(content):
            return storeys(content)
        case Run(parts):
            return max(map(storeys, parts), default=1)
        case _:
            return 1


def power_base(power: Power) -> Math:
    """The base, in brackets where the exponent would otherwise seem to belong to a part of it."""
    base = power.base
    compound = isinstance(base, Ratio | Power) or (isinstance(base, Run) and len(base.parts) > 1)
    return Brackets(base) if compound else base


def formula_pt(room: Room) -> int:
    """A formula on a line of its own is as small as the notes that explain it."""
    return min(room.font_pt, NOTE_PT)


def formula_lines(math: Math, font_pt: float, width_mm: float) -> list[Run]:
    """Break at signs, at «=» by preference, and repeat the sign on the next line as Russian print does."""
    limit = width_mm * _SAFETY
    lines: list[Run] = []
    line: list[Math] = []
    used = 0.0
    for part in _parts(math, font_pt, limit * 0.85):
        line.append(part)
        used += formula_mm(part, font_pt)
        if used > limit and (at := _break_index(line, font_pt, limit)):
            sign = Operator("×") if line[at] == Operator("·") else line[at]
            lines.append(Run((*line[:at], sign)))
            line = [sign, *line[at + 1 :]]
            used = formula_mm(Run(tuple(line)), font_pt)
    return [*lines, Run(tuple(line))]


def _break_index(line: list[Math], font_pt: float, limit: float) -> int:
    """The first «=» that leaves a fair line before it, so that the result stays with its numbers."""
    signs = [(index, part.sign) for index, part in enumerate(line) if index and isinstance(part, Operator)]
    for index, sign in signs:
        if sign in _RELATIONS and formula_mm(Run(tuple(line[:index])), font_pt) > limit * 0.3:
            return index
    return signs[-1][0] if signs else 0


def _parts(math: Math, font_pt: float, limit: float) -> Iterator[Math]:
    """The formula's top level, with brackets and fractions that are wider than a line opened up."""
    if isinstance(math, Run):
        for part in math.parts:
            yield from _parts(part, font_pt, limit)
    elif isinstance(math, Brackets) and formula_mm(math, font_pt) > limit:
        yield from _parts(Run((Literal("("), math.content, Literal(")"))), font_pt, limit)
    elif isinstance(math, Ratio) and formula_mm(math, font_pt) > limit:
        above, below = (
            Brackets(side) if isinstance(side, Run | Ratio) else side
            for side in (math.numerator, math.denominator)
        )
        yield from _parts(Run((above, Operator("/"), below)), font_pt, limit)
    else:
        yield math
