"""The document divided into stretches: runs of pages of one orientation, each starting on a new page."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from techmap.document.layout.heights import blocks_mm
from techmap.document.layout.metrics import BOLD_FACTOR, count_lines
from techmap.document.layout.paper import BODY_PT, INDENT_MM, LANDSCAPE, PORTRAIT, Paper, Room, line_mm
from techmap.document.layout.typography import heading_text
from techmap.document.tree import (
    Block,
    Chart,
    Document,
    Figure,
    Generated,
    Paragraph,
    Reference,
    Section,
    Table,
    plain_text,
)

CONTENTS_TITLE = "Содержание"

_HEADING_SPACING_MM = 6.5
_SHORT_MM = 60  # less text than this does not get a portrait page to itself
_LEAD_IN_MM = 18  # three lines


@dataclass(frozen=True, slots=True)
class ReportTitle:
    """The title over a document that has no title page."""

    text: str


@dataclass(frozen=True, slots=True)
class Heading:
    section: Section
    level: int


@dataclass(frozen=True, slots=True)
class Placed:
    """A block at the top level of a section; ``generated`` if it came from a ``Generated``."""

    block: Block
    generated: bool = False
    room: Room = Room.on(PORTRAIT)  # noqa: RUF009 (Room is immutable)


Item = ReportTitle | Heading | Placed


@dataclass(frozen=True, slots=True)
class Stretch:
    paper: Paper
    items: tuple[Item, ...]


def headings(sections: Iterable[Section], level: int = 1) -> Iterator[Heading]:
    for section in sections:
        yield Heading(section, level)
        yield from headings(section.children, level + 1)


def report_title(document: Document) -> str:
    """The title to print over the text; empty if a title page or the first heading already says it."""
    if document.title_page or (document.sections and document.sections[0].title == document.title):
        return ""
    return document.title


def stretches(document: Document) -> list[Stretch]:
    """Everything after the contents."""
    chapters: list[list[Item]] = []
    previous = ""
    for section in document.sections:
        if not chapters or not (section.kind == previous and previous in ("front", "subsection")):
            chapters.append([])
        previous = section.kind
        for heading in headings([section]):
            chapters[-1] += [heading, *_placed(heading.section.blocks)]
    if not document.title_page and (report_title(document) or not chapters):
        chapters[:1] = [[ReportTitle(document.title), *(chapters[0] if chapters else [])]]
    return [stretch for items in chapters for stretch in _divided(items)]


def item_mm(item: Item, room: Room) -> float:
    if isinstance(item, Placed):
        return blocks_mm([item.block], room)
    text = item.text if isinstance(item, ReportTitle) else heading_text(item.section)
    lines = count_lines(text, BODY_PT * BOLD_FACTOR, room.width_mm, INDENT_MM)
    if isinstance(item, Heading) and item.section.kind == "appendix":
        lines += 1
    return lines * line_mm(BODY_PT) + _HEADING_SPACING_MM


def introduces(block: Block) -> bool:
    """Whether the block must stay on one page with the start of the next."""
    return isinstance(block, Paragraph) and (
        block.style == "lead"
        or plain_text(block.content[-1:]).rstrip().endswith(":")
        or any(isinstance(inline, Reference) for inline in block.content)
    )


def _placed(blocks: Iterable[Block], generated: bool = False) -> Iterator[Placed]:
    for block in blocks:
        if isinstance(block, Generated):
            yield from _placed(block.blocks, generated=True)
        else:
            yield Placed(block, generated)


def _is_object(item: Item) -> bool:
    return isinstance(item, Placed) and isinstance(item.block, Table | Chart | Figure)


def _is_wide(item: Item) -> bool:
    return (
        isinstance(item, Placed) and isinstance(item.block, Table | Chart | Figure) and item.block.landscape
    )


def _is_paragraph(item: Item, *styles: str) -> bool:
    return isinstance(item, Placed) and isinstance(item.block, Paragraph) and item.block.style in styles


def _divided(items: Sequence[Item]) -> Iterator[Stretch]:
    runs = [(wide, list(run)) for wide, run in groupby(items, _is_wide)]
    turned: list[bool] = []
    for index, (wide, run) in enumerate(runs):
        if wide or (len(runs) > 1 and _is_short(run)):
            turned += [True] * len(run)
            continue
        notes = _count_notes(run) if index else 0
        lead_in = _count_lead_in(run[notes:]) if index + 1 < len(runs) else 0
        turned += [True] * notes + [False] * (len(run) - notes - lead_in) + [True] * lead_in
    for landscape, pairs in groupby(zip(turned, items, strict=True), lambda pair: pair[0]):
        paper = LANDSCAPE if landscape else PORTRAIT
        yield Stretch(paper, tuple(_with_rooms([item for _, item in pairs], paper)))


def _is_short(run: Sequence[Item]) -> bool:
    return _text_mm(run, Room.on(LANDSCAPE)) < _SHORT_MM and not any(map(_is_object, run))


def _text_mm(items: Iterable[Item], room: Room) -> float:
    """The height of the text up to the first table or figure, counted no further than ``_SHORT_MM``."""
    height = 0.0
    for item in items:
        if _is_object(item) or height >= _SHORT_MM:
            break
        height += item_mm(item, room)
    return min(height, _SHORT_MM)


def _count_notes(run: Sequence[Item]) -> int:
    """Notes at the start of the run belong to the landscape block before it."""
    return next((index for index, item in enumerate(run) if not _is_paragraph(item, "note")), len(run))


def _count_lead_in(run: Sequence[Item]) -> int:
    """A short paragraph at the end of the run, and the headings over it, introduce the landscape block."""
    start = len(run)
    if run and _is_paragraph(run[-1], "body") and item_mm(run[-1], Room.on(LANDSCAPE)) <= _LEAD_IN_MM:
        start -= 1
    while start and (not isinstance(run[start - 1], Placed) or _is_paragraph(run[start - 1], "lead")):
        start -= 1
    return len(run) - start


def _with_rooms(items: Sequence[Item], paper: Paper) -> Iterator[Item]:
    """A figure or chart leaves room for the text that introduces it and for a few closing lines."""
    page = Room.on(paper)
    for index, item in enumerate(items):
        if not isinstance(item, Placed):
            yield item
        elif isinstance(item.block, Figure | Chart):
            before, after = items[:index], items[index + 1 :]
            taken_mm = _text_mm(reversed(before), page) + (_text_mm(after, page) if _is_short(after) else 0)
            yield replace(item, room=replace(page, height_mm=page.height_mm - min(taken_mm, _SHORT_MM)))
        else:
            yield replace(item, room=page)
