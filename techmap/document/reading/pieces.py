"""What the reader gives: the document's paragraphs, tables and pictures in a flat row."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from techmap.document.docx.seal import Seal
from techmap.document.richtext import MAX_NESTING, joined
from techmap.document.tree import Block, Caption, Figure, ItemList, Paragraph, Text, plain_text

_FIGURE_CAPTION = re.compile(r"(?is)рис(?:унок|\.)\s*(?:[А-Я]\.?)?\d[\d.]*+\s*[-–—]?\s*(\S.{0,299})")


@dataclass(frozen=True, slots=True)
class Number:
    """A paragraph's automatic number or bullet."""

    label: str  # as Word shows it; empty for a bullet
    level: int  # from 0
    count: int
    compound: bool  # «2.3» or «Раздел 2»: a list of ours could not show it


@dataclass(frozen=True, slots=True)
class Piece:
    block: Block
    number: Number | None = None
    heading_level: int = 0  # from 1, if its style or outline level makes it a heading
    bookmarks: tuple[str, ...] = ()
    continues_item: int = 0  # the depth of the list item that it is a further paragraph of
    generated: bool = False  # inside the control that our own files put around generated content
    in_contents: bool = False
    mark: str = ""  # as in a ``Seal``; of the pieces made from one paragraph, the first has it

    @property
    def text(self) -> str:
        """Of a paragraph, with its automatic number."""
        if not isinstance(self.block, Paragraph):
            return ""
        return f"{self.number.label if self.number else ''} {plain_text(self.block.content)}".strip()


@dataclass(frozen=True)
class WordFile:
    pieces: list[Piece]
    margins: list[Piece]  # headers and footers
    comments: list[Piece]
    omissions: list[str]  # what could not be kept, in Russian
    seal: Seal | None


@dataclass
class _OpenList:
    level: int
    ordered: bool
    items: list[list[Block]] = field(default_factory=list)


def blocks_of(pieces: Iterable[Piece], depth: int = 0) -> tuple[Block, ...]:
    """Numbered paragraphs gathered into lists. A number that a list would change stays as text."""
    blocks: list[Block] = []
    opened: list[_OpenList] = []

    def close(down_to: int) -> None:
        while len(opened) > down_to:
            done = opened.pop()
            (opened[-1].items[-1] if opened else blocks).append(
                ItemList(tuple(map(tuple, done.items)), done.ordered)
            )

    for piece in _with_captions(pieces):
        block, number = piece.block, piece.number
        if number and not number.compound and not piece.heading_level:
            close(sum(each.level <= number.level for each in opened))
            ordered = bool(number.label)
            last = opened[-1] if opened and opened[-1].level == number.level else None
            if last and last.ordered == ordered and (not ordered or number.count == len(last.items) + 1):
                last.items.append([block])
                continue
            close(len(opened) - bool(last))
            if (not ordered or number.count == 1) and depth + len(opened) < MAX_NESTING:
                opened.append(_OpenList(number.level, ordered, [[block]]))
                continue
        if isinstance(block, Paragraph):
            content = joined([Text(f"{number.label or '–'} "), *block.content]) if number else block.content
            block = replace(block, content=content, style="lead" if piece.heading_level else block.style)
        close(piece.continues_item)
        (opened[-1].items[-1] if opened else blocks).append(block)
    close(0)
    return tuple(blocks)


def _with_captions(pieces: Iterable[Piece]) -> list[Piece]:
    """«Рисунок 3 – Название» under a picture becomes its caption, which the map numbers anew."""
    result: list[Piece] = []
    for piece in pieces:
        figure = result[-1].block if result else None
        if (
            isinstance(figure, Figure)
            and not figure.caption
            and (title := _FIGURE_CAPTION.fullmatch(piece.text))
        ):
            caption = Caption("", "", " ".join(title[1].split()))
            result[-1] = replace(result[-1], block=replace(figure, caption=caption))
        else:
            result.append(piece)
    return result
