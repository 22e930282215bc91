"""What an insert works with: the map's facts and results, and the numbering of its tables and figures."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace

from techmap.composer.calculations.charts import Timed
from techmap.composer.calculations.worksheet import Worksheet
from techmap.composer.composing.cells import centred
from techmap.composer.outline.structure import Insert
from techmap.composer.snapshot import Snapshot
from techmap.document.layout.grid import build_grid
from techmap.document.layout.paper import PORTRAIT, Room
from techmap.document.tree import (
    Block,
    Caption,
    Gap,
    Row,
    Section,
    Table,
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
class InsertContext:
    sheet: Worksheet
    numbering: Numbering
    insert: Insert
    anchor: str  # permanent, so that comparisons can pair this insert's tables
    captions: list[Caption] = field(default_factory=list)
    charts: list[Timed] = field(default_factory=list)
    children: list[Section] = field(default_factory=list)

    @property
    def snapshot(self) -> Snapshot:
        return self.sheet.snapshot

    def caption(self, title: str, series: str = "table", name: str = "", subject: str = "") -> Caption:
        """An insert's main item takes the title set in the outline. Its other items each pass a ``name``."""
        anchor = f"{self.anchor}-{name}" if name else self.anchor
        title = title if name else self.insert.title or title
        title = f"{title}: {subject}" if subject else title
        self.captions.append(Caption(anchor, self.numbering.next(series), title))
        return self.captions[-1]

    def table(self, title: str, headings: Sequence[str], rows: Iterable[Row], name: str = "") -> Table:
        """Landscape only if words would be broken on a portrait page even in the small font."""
        header = Row(tuple(map(centred, headings)))
        table = Table((header,), tuple(rows), self.caption(title, name=name), numbered=True)
        is_wide = len(headings) >= WIDE_COLUMNS and build_grid(table, Room.on(PORTRAIT)).columns.tight
        return replace(table, landscape=is_wide)

    def nothing(self, table: str) -> list[Block]:
        """For a table without rows: a gap, unless the station has said that there are none."""
        has = self.snapshot.has(table)
        return [paragraph(has)] if isinstance(has, Gap) else []


@dataclass(frozen=True)
class InsertKind:
    """Something that an outline can put after a subsection's text."""

    show: str  # permanent: how outlines name it
    title: str  # how the outline's editor offers it
    make: Callable[[InsertContext], Iterable[Block]]
    tables: tuple[str, ...] = ()  # the facts behind it, for the editor's links
