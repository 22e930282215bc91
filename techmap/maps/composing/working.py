"""The working of a calculation: what went in and from where, then each formula with its numbers."""

from collections.abc import Iterator

from stations.text import uncapitalised
from techmap.calc import format_number
from techmap.document.tree import (
    Block,
    Formula,
    Generated,
    InlineMath,
    ItemList,
    Link,
    Section,
    Text,
    paragraph,
)
from techmap.maps.calculations.worksheet import Worked
from techmap.maps.composing.desk import Desk
from techmap.maps.snapshot import Known


def working(worked: Worked) -> Iterator[Block]:
    if worked.calculation is None:
        yield paragraph("Расчет не выполнен:", style="note")
        yield ItemList(tuple((paragraph(gap, style="note"),) for gap in worked.gaps))
        return
    for given in worked.calculation.given:
        source = worked.sources.get(given.path)
        value = f"{given.printed or format_number(given.value, 3)} {given.unit}".strip()
        meaning = uncapitalised(source.label if source and source.label else given.label)
        origin = (Text(" ("), Link(source.origin, source.href), Text(")")) if source else ()
        yield paragraph(InlineMath(given.symbol), f" = {value} – {meaning}", *origin, ".", style="note")
    for step in worked.calculation.steps:
        yield paragraph(f"{step.label}:", style="note")
        yield Formula(step.math)
    if worked.adopted and worked.adopts and isinstance(value_taken := worked.value, Known):
        reason = worked.adopted["reason"].rstrip(".")
        yield paragraph(
            f"Принято {format_number(value_taken.value, 3)} мин. Обоснование: {reason}.", style="note"
        )


def all_working(desk: Desk) -> list[Block]:
    """A numbered subsection for each group of calculations."""
    for (name, title), group in desk.results.groups().items():
        blocks = [
            block for worked in group for block in (paragraph(worked.title, style="lead"), *working(worked))
        ]
        desk.children.append(
            Section(f"{desk.anchor}-{name}", "subsection", "", title, (Generated(tuple(blocks)),))
        )
    return []
