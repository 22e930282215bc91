"""What an insert works with: the map's facts and results, and the numbering of its tables and figures."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

from techmap.calc import format_number
from techmap.composer.calculations import Results
from techmap.composer.calculations.charts import Timed
from techmap.composer.calculations.worksheet import Worked
from techmap.composer.outline.structure import Insert
from techmap.composer.snapshot import Known, Snapshot, Value
from techmap.document.layout.grid import build_grid
from techmap.document.layout.paper import PORTRAIT, Room
from techmap.document.tree import (
    Block,
    Caption,
    Cell,
    Gap,
    Inline,
    Link,
    Row,
    Section,
    Table,
    Text,
    cell,
    paragraph,
)

WIDE_COLUMNS = 8


class Numbering:
    """Tables and figures count apart, within one part or appendix."""

    def __init__(self, prefix: str) -> None:
        self.prefix = prefix
        self._counts: Counter[str] = Counter()

    def next(self, series: str) -> str:
        self._counts[series] += 1
        return f"{self.prefix}.{self._counts[series]}" if self.prefix else str(self._counts[series])


@dataclass
class Desk:
    results: Results
    numbering: Numbering
    insert: Insert
    anchor: str  # permanent, so that comparisons can pair this insert's tables
    captions: list[Caption] = field(default_factory=list)
    charts: list[Timed] = field(default_factory=list)
    children: list[Section] = field(default_factory=list)

    @property
    def snapshot(self) -> Snapshot:
        return self.results.snapshot

    def caption(self, title: str, series: str = "table", name: str = "") -> Caption:
        """The outline's title goes to an insert's main item; its others pass their own ``name``."""
        anchor = f"{self.anchor}-{name}" if name else self.anchor
        self.captions.append(
            Caption(anchor, self.numbering.next(series), title if name else self.insert.title or title)
        )
        return self.captions[-1]

    def table(self, title: str, headings: Sequence[str], rows: Iterable[Row], name: str = "") -> Table:
        """The page turns only for a table whose words would be broken even in the small font."""
        header = Row(tuple(map(centred, headings)))
        table = Table((header,), tuple(rows), self.caption(title, name=name), numbered=True)
        is_wide = len(headings) >= WIDE_COLUMNS and build_grid(table, Room.on(PORTRAIT)).columns.tight
        return replace(table, landscape=is_wide)

    def nothing(self, table: str) -> list[Block]:
        """For a table without rows: a gap, unless the station has said that there are none."""
        has = self.snapshot.has(table)
        return [paragraph(has)] if isinstance(has, Gap) else []


def row(key: object, *cells: Cell | Inline | str) -> Row:
    return Row(tuple(item if isinstance(item, Cell) else cell(item) for item in cells), str(key))


def centred(*content: Inline | str) -> Cell:
    return cell(*content, align="center")


def figure(value: Value, places: int = 2) -> Cell:
    if isinstance(value, Gap):
        return centred(value)
    text = format_number(value.value, places)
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
