"""The document tree. A map is composed into it once; HTML, DOCX and PDF are written from it.

The tree is plain data with every number already assigned, so the writers cannot disagree.
Addresses (``href``) serve the screen alone and never reach a file.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Literal

from techmap.calc.notation import Math, linear

__all__ = [
    "Align",
    "Bar",
    "Block",
    "Break",
    "Caption",
    "Cell",
    "Chart",
    "Document",
    "Drawing",
    "Field",
    "Figure",
    "Formula",
    "Gap",
    "Generated",
    "Inline",
    "InlineMath",
    "ItemList",
    "Link",
    "Paragraph",
    "Picture",
    "Reference",
    "Row",
    "Section",
    "Table",
    "Text",
    "TitlePage",
    "cell",
    "paragraph",
    "plain_text",
    "walk_blocks",
    "walk_sections",
]

Align = Literal["left", "center", "right"]


@dataclass(frozen=True, slots=True)
class Text:
    text: str
    bold: bool = False
    italic: bool = False
    underline: bool = False
    script: Literal["", "sub", "sup"] = ""


@dataclass(frozen=True, slots=True)
class Break:
    """A line break inside a paragraph."""


@dataclass(frozen=True, slots=True)
class Gap:
    """A missing fact, printed highlighted in place of its value.

    A ``brief`` one stands in a cell whose row and column already say what is missing.
    """

    label: str
    href: str = ""
    brief: bool = field(default=False, compare=False)

    @property
    def text(self) -> str:
        return "[нет данных]" if self.brief else f"[нет данных: {self.label}]"


@dataclass(frozen=True, slots=True)
class Field:
    """A named placeholder with today's value. In the editor it is one piece that stays live."""

    name: str
    content: tuple[Inline, ...] = ()


@dataclass(frozen=True, slots=True)
class Reference:
    """The number of a table, figure or section, tied to that item's ``anchor``."""

    anchor: str
    text: str


@dataclass(frozen=True, slots=True)
class Link:
    """Text that on screen leads to its source. In a file it is plain text."""

    text: str
    href: str


@dataclass(frozen=True, slots=True)
class InlineMath:
    math: Math


Inline = Text | Break | Gap | Field | Reference | Link | InlineMath


@dataclass(frozen=True, slots=True)
class Paragraph:
    """``body`` is justified and indented; ``lead`` is bold and kept with what follows; ``note`` is small."""

    content: tuple[Inline, ...]
    style: Literal["body", "lead", "note"] = "body"


@dataclass(frozen=True, slots=True)
class ItemList:
    items: tuple[tuple[Block, ...], ...]
    ordered: bool = False


@dataclass(frozen=True, slots=True)
class Caption:
    """Printed as «Таблица 1.2 – Название» above a table, «Рисунок А.1 – Название» below a figure."""

    anchor: str
    number: str
    title: str


@dataclass(frozen=True, slots=True)
class Cell:
    """As in HTML, a cell covered by another's span is left out of its row."""

    blocks: tuple[Block, ...] = ()
    colspan: int = 1
    rowspan: int = 1
    align: Align = "left"


@dataclass(frozen=True, slots=True)
class Row:
    """``key`` is permanent: it pairs rows when two editions are compared."""

    cells: tuple[Cell, ...]
    key: str = ""


@dataclass(frozen=True, slots=True)
class Table:
    """The writers choose column widths and the font size from the content.

    With ``numbered`` they add a row of column numbers under the header. An empty cell prints as a dash,
    except in a ``blank`` table: a sheet whose empty cells are filled in by hand. A ``small`` one is set in
    the small font whatever it holds.
    """

    header: tuple[Row, ...]
    rows: tuple[Row, ...]
    caption: Caption | None = None
    numbered: bool = False
    landscape: bool = False
    blank: bool = False
    small: bool = False


@dataclass(frozen=True, slots=True)
class Bar:
    """An operation of a chart. Minutes count from the train's arrival, and are negative before it."""

    key: str
    name: str
    performer: str
    minutes: str
    start_min: float
    end_min: float
    critical: bool = False


@dataclass(frozen=True, slots=True)
class Chart:
    """A technological chart: a table of №, operation, minutes, bars and performer, closed by the total."""

    bars: tuple[Bar, ...]
    total: str
    caption: Caption | None = None
    landscape: bool = True


@dataclass(frozen=True, slots=True)
class Drawing:
    """One of our own SVG drawings; users' files are never taken as SVG."""

    svg: str
    width_mm: float
    height_mm: float


@dataclass(frozen=True, slots=True)
class Picture:
    """A PNG or JPEG. ``src`` is its address on the site; a file embeds ``data``."""

    data: bytes
    width_px: int
    height_px: int
    src: str = ""


@dataclass(frozen=True, slots=True)
class Figure:
    image: Drawing | Picture
    caption: Caption | None = None
    landscape: bool = False


@dataclass(frozen=True, slots=True)
class Formula:
    """A formula on a line of its own."""

    math: Math


@dataclass(frozen=True, slots=True)
class Generated:
    """Blocks made from the facts, not the station's text. A Word file marks them, so an import can tell."""

    blocks: tuple[Block, ...]


Block = Paragraph | ItemList | Table | Chart | Figure | Formula | Generated


@dataclass(frozen=True, slots=True)
class Section:
    """A ``part`` («1») holds ``subsection``s («1.1»); an ``appendix`` («А») may too («А.1»).

    ``front`` sections and closing ``sheet``s have no number. ``key`` is the section's anchor.
    """

    key: str
    kind: Literal["front", "part", "subsection", "appendix", "sheet"]
    number: str
    title: str
    blocks: tuple[Block, ...] = ()
    children: tuple[Section, ...] = ()


@dataclass(frozen=True, slots=True)
class TitlePage:
    organisation: tuple[tuple[Inline, ...], ...]
    approval: tuple[tuple[Inline, ...], ...]  # the «УТВЕРЖДАЮ» block, line by line
    title: str
    subtitle: tuple[str, ...]
    notice: str  # a small remark, such as that the data is made up; may be empty
    year: str


@dataclass(frozen=True, slots=True)
class Document:
    """With a title page come the contents; without one the document is a plain report."""

    title: str
    author: str
    sections: tuple[Section, ...]
    title_page: TitlePage | None = None
    mark: str = ""  # on every page: «ПРОЕКТ»
    footer: str = ""  # on every page: the edition's number and date
    archival: bool = False  # the PDF is PDF/A


def paragraph(*content: Inline | str, style: Literal["body", "lead", "note"] = "body") -> Paragraph:
    return Paragraph(tuple(Text(item) if isinstance(item, str) else item for item in content), style)


def cell(*content: Inline | str, align: Align = "left", colspan: int = 1) -> Cell:
    filled = [item for item in content if item != ""]
    return Cell((paragraph(*filled),) if filled else (), colspan=colspan, align=align)


def plain_text(content: Iterable[Inline]) -> str:
    """What a reader sees of the inlines, without their styling."""
    return "".join(map(_inline_text, content))


def _inline_text(inline: Inline) -> str:
    match inline:
        case Break():
            return "\n"
        case Field():
            return plain_text(inline.content)
        case InlineMath():
            return linear(inline.math)
        case _:
            return inline.text


def walk_sections(sections: Iterable[Section]) -> Iterator[Section]:
    for section in sections:
        yield section
        yield from walk_sections(section.children)


def walk_blocks(blocks: Iterable[Block]) -> Iterator[Block]:
    """Every block in reading order, those inside lists and cells too."""
    for block in blocks:
        yield block
        if isinstance(block, Generated):
            yield from walk_blocks(block.blocks)
        elif isinstance(block, ItemList):
            for item in block.items:
                yield from walk_blocks(item)
        elif isinstance(block, Table):
            for row in (*block.header, *block.rows):
                for table_cell in row.cells:
                    yield from walk_blocks(table_cell.blocks)
