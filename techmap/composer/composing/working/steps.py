"""A line of the working in print: its label, its formula and its numbers."""

from collections.abc import Iterator

from techmap.calc import Step
from techmap.calc.notation import Brackets, Math, Operator, Ratio, Run
from techmap.document.layout.formulas import formula_mm, storeys
from techmap.document.layout.metrics import text_mm
from techmap.document.layout.paper import INDENT_MM, NOTE_PT, PORTRAIT
from techmap.document.tree import Block, Formula, InlineMath, paragraph

_LINE_MM = (PORTRAIT.text_width_mm - INDENT_MM) * 0.9  # Word's font for formulas is wider than the text's


def step_lines(step: Step, remark: str = "") -> Iterator[Block]:
    """Beside its label where the line has room for both; a formula in a line of text cannot be broken."""
    flat, label = _on_one_storey(step.math), f"{step.label}{remark}:"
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
