"""Rows and cells of the tables that inserts print."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from fractions import Fraction
from math import ceil

from techmap.calc import format_number
from techmap.composer.calculations.worksheet import Worked
from techmap.composer.snapshot import Known, Value
from techmap.document.tree import Block, Cell, Gap, Inline, Link, Row, Text, cell, paragraph


def row(key: object, *cells: Cell | Inline | str) -> Row:
    return Row(tuple(item if isinstance(item, Cell) else cell(item) for item in cells), str(key))


def centred(*content: Inline | str) -> Cell:
    return cell(*content, align="center")


def figure(value: Value, places: int = 2) -> Cell:
    if isinstance(value, Gap):
        return centred(value)
    text = format_number(value.value, places)
    return centred(Link(text, value.href) if value.href else Text(text))


def whole(value: Value, rounding: Callable[[Fraction], int] = ceil, mark: str = "") -> Cell:
    """As a norm is signed. What is needed rounds up; pass ``floor`` for what is available."""
    if isinstance(value, Gap):
        return centred(value)
    text = format_number(rounding(value.value)) + mark
    return centred(Link(text, value.href) if value.href else Text(text))


def outcome(worked: Worked, name: str = "") -> Cell:
    """A result as its working prints it, leading on screen to that working."""
    if worked.calculation is None:
        return centred(worked.gaps[0])
    step = worked.step(name)
    return centred(Link(step.printed, worked.href) if step else "")


def accepted(worked: Worked) -> Cell:
    """The headline result, or the larger value that the station takes, starred."""
    if worked.adopts and isinstance(value := worked.value, Known):
        return centred(Link(f"{format_number(value.value, 3)}*", worked.href))
    return outcome(worked)


def adoption_notes(results: Iterable[Worked]) -> list[Block]:
    return [
        paragraph(
            f"* {worked.title}: принято больше расчетного. Обоснование: {reason.rstrip('.')}.", style="note"
        )
        for worked in results
        if worked.adopted and worked.adopts and (reason := worked.adopted["reason"])
    ]


def given(worked: Worked, name: str) -> Cell:
    """An input of a calculation; a dash where it needs none."""
    return figure(worked.sources[name], 3) if name in worked.sources else _unknown(worked)


def further(worked: Worked, name: str) -> Cell:
    """A further result in a row whose headline result already names the missing fact."""
    return outcome(worked, name) if worked.calculation else _unknown(worked)


def _unknown(worked: Worked) -> Cell:
    """Empty (a dash in print) if the calculation was done without this figure; a gap if it was not done."""
    return centred("" if worked.calculation else replace(worked.gaps[0], brief=True))
