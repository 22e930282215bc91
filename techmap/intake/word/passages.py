"""A station's old map cut into passages at its headings."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from itertools import takewhile

from techmap.composer.composing.map import Map
from techmap.document.reading import Piece, blocks_of
from techmap.document.richtext import joined
from techmap.document.tree import Block, Paragraph, Text, paragraph, plain_text
from techmap.intake.word.headings import (
    GENERIC,
    LONGEST_HEADING,
    SURE,
    Match,
    Matcher,
    is_appendix,
    split_number,
)

UNMATCHED = "Заголовок не совпал ни с одним подразделом."
#: With this many unknown headings to each known one, the file is no map and its matches are chance.
_STRANGE_HEADINGS = 5
_CONTENTS_TITLE = re.compile(r"(?i)(содержание|оглавление)[.:]?")
_LEADER = re.compile(r"(?:[._]{3}|…|(?:\. ){3})\s*\d{1,3}$")
_PAGE = re.compile(r"\D\s\d{1,3}$")
_CAPTION = re.compile(r"(?i)(таблица|рисунок|рис\.|продолжение табл|окончание табл|примечани)")


@dataclass(frozen=True)
class Passage:
    """A stretch of the file with the subsection proposed for it, or else the reason why there is none."""

    heading: str
    blocks: tuple[Block, ...]
    key: str = ""
    reason: str = ""
    adds: bool = False  # it follows the subsection's text rather than replacing it
    left_out: bool = False  # proposed to be skipped, for the ``reason`` given
    near: str = ""  # the subsection that it stood in, if it has no ``key``
    is_titled: bool = True  # the heading is the file's own words, not our description


@dataclass
class _Open:
    heading: str
    depth: int = 0
    match: Match | None = None
    is_plain: bool = False  # its heading has a number but neither a style nor bold type
    pieces: list[Piece] = field(default_factory=list)


def split(pieces: Iterable[Piece], composed: Map) -> list[Passage]:
    text, contents = _without_contents(pieces)
    splitter = _Splitter(Matcher(composed))
    splitter.read(text)
    front, *found = splitter.found
    matched = {each.match.place.key for each in found if each.match}
    is_map = sum(not each.match for each in found) < _STRANGE_HEADINGS * (len(matched - GENERIC) + 1)
    firsts = {part.key: entries[0].key for part, _, entries in composed.parts if entries}
    passages = [
        *aside("Начало документа", front.pieces, "Текст до первого заголовка."),
        *aside("Содержание", contents, "Содержание карты составляется автоматически."),
    ]
    for each in found:
        blocks = blocks_of(each.pieces)
        if each.match is None or not is_map:
            passages.append(Passage(each.heading, blocks, reason=UNMATCHED))
            continue
        place = each.match.place
        passage = Passage(
            each.heading, blocks, firsts[place.key] if place.is_part else place.key, adds=place.is_part
        )
        if each.match.says_more and (blocks or not place.is_part or each.match.score < SURE):
            # The subsection's title does not say all of it, so the heading stays in the text.
            passage = replace(
                passage, blocks=titled(passage), is_titled=False, adds=passage.adds or not blocks
            )
        if passage.blocks:
            passages.append(passage)
    return passages


def titled(passage: Passage) -> tuple[Block, ...]:
    """Its blocks under its heading, for a place whose own title does not say the same."""
    heading = [paragraph(passage.heading, style="lead")] if passage.is_titled else []
    return (*heading, *passage.blocks)


def aside(name: str, pieces: Iterable[Piece], reason: str, near: str = "") -> list[Passage]:
    """A passage for the tray under a name of ours, if there is anything in it."""
    blocks = blocks_of(pieces)
    return [Passage(name, blocks, reason=reason, near=near, is_titled=False)] if blocks else []


def _without_contents(pieces: Iterable[Piece]) -> tuple[list[Piece], list[Piece]]:
    """A table of contents is Word's own, or typed: lines that end in a page number."""
    text: list[Piece] = []
    contents: list[Piece] = []
    under_title = False
    for piece in pieces:
        line = piece.text[:LONGEST_HEADING]
        is_title = bool(_CONTENTS_TITLE.fullmatch(line))
        if under_title:
            is_entry = bool(_LEADER.search(line) or (_PAGE.search(line) and not piece.heading_level))
        else:
            is_entry = bool(_LEADER.search(line) and split_number(line)[0])
        under_title = is_title or is_entry
        (contents if under_title or piece.in_contents else text).append(piece)
    return text, contents


def _is_bold(piece: Piece) -> bool:
    """Its words are, whether or not the number typed before them is."""
    content = piece.block.content if isinstance(piece.block, Paragraph) else ()
    words = [each for each in content if isinstance(each, Text) and re.search(r"[^\W\d]", each.text)]
    return bool(words) and all(each.bold for each in words)


class _Splitter:
    def __init__(self, matcher: Matcher) -> None:
        self._matcher = matcher
        self._part = ""
        self.found = [_Open("")]

    def read(self, pieces: list[Piece]) -> None:
        waiting = pieces[::-1]
        while waiting:
            piece = waiting.pop()
            if waiting and (whole := self._joined(piece, waiting[-1])):
                piece = whole
                waiting.pop()
            for each in self._run_in(piece):
                self._take(each)

    def _match(self, piece: Piece) -> Match | None:
        steps, title = split_number(piece.text)
        return self._matcher.best(title, self._part, steps or piece.heading_level)

    def _joined(self, first: Piece, second: Piece) -> Piece | None:
        """A heading typed on two lines: «Приложение А» over its title, or a long title broken by Enter."""
        if not (isinstance(first.block, Paragraph) and isinstance(second.block, Paragraph)):
            return None
        if len(first.text + second.text) > LONGEST_HEADING or split_number(second.text)[0]:
            return None
        whole = replace(first, block=Paragraph((*first.block.content, Text(" "), *second.block.content)))
        if not split_number(first.text)[1]:
            return whole if not first.text[:1].isdigit() and not second.text.endswith((".", ":")) else None
        if not all(each.heading_level or _is_bold(each) for each in (first, second)):
            return None
        together, apart = self._match(whole), filter(None, map(self._match, (first, second)))
        is_one = together and together.score >= SURE and all(together.score > each.score for each in apart)
        return whole if is_one else None

    def _run_in(self, piece: Piece) -> Iterator[Piece]:
        """«1.3 Путевое развитие. Станция имеет…», with only the heading in bold."""
        if isinstance(piece.block, Paragraph) and not piece.heading_level and not _is_bold(piece):
            content = piece.block.content
            bold = tuple(takewhile(lambda each: isinstance(each, Text) and each.bold, content))
            head, rest = replace(piece, block=Paragraph(joined(bold))), joined(content[len(bold) :])
            if bold and len(head.text) <= LONGEST_HEADING and split_number(head.text)[0] > 1:
                match = self._match(head)
                if match and match.score >= SURE and plain_text(rest)[:1].isupper():
                    yield from (head, Piece(Paragraph(rest)))
                    return
        yield piece

    def _take(self, piece: Piece) -> None:
        current, text = self.found[-1], " ".join(piece.text.split())
        steps, title = split_number(text)
        is_bullet = piece.number is not None and not piece.number.label
        stands_out = bool(piece.heading_level) or _is_bold(piece) or (title.isupper() and len(title) > 6)
        may_head = text and len(text) <= LONGEST_HEADING and not is_bullet and not _CAPTION.match(text)
        if not may_head or not (stands_out or (steps and title[:1].isupper() and text[-1] not in ";,:")):
            current.pieces.append(piece)
            return
        depth, match = steps or piece.heading_level, self._match(piece)
        if self._starts_passage(piece, depth, match, stands_out):
            self.found.append(_Open(text, depth, match, not stands_out))
            if match:
                self._part = "" if match.place.is_front else match.place.part
            elif depth == 1:
                self._part = self._part and "?"
        elif stands_out and steps > 1 and isinstance(piece.block, Paragraph):
            current.pieces.append(replace(piece, heading_level=depth))
        else:
            current.pieces.append(piece)

    def _starts_passage(self, piece: Piece, depth: int, match: Match | None, stands_out: bool) -> bool:
        """Otherwise it is a subheading or a numbered clause of the passage being read."""
        current, text = self.found[-1], piece.text
        in_part = bool(current.match and current.match.place.is_part)
        is_deeper = bool(current.depth) and (depth > current.depth or not depth) and not in_part
        if is_appendix(text) and (match or not text.endswith(".")):
            return True
        if not stands_out:
            in_list = depth == 1 and current.depth > 1
            if match and match.score >= SURE:
                return match.place.is_part or not in_list
            is_peer = current.is_plain and depth > 1 and not is_deeper
            return is_peer and not text.endswith(".") and len(text) < 100
        if text.endswith(":") and not depth:
            return bool(match and match.score >= SURE and not is_deeper)
        if match and (depth or current.heading or match.score >= SURE):
            is_same = bool(current.match and current.match.place is match.place)
            return not is_deeper or (not is_same and (match.score >= SURE or not current.match))
        if not depth:  # bold words alone: a title page's line, or a heading among others like it
            return bool(current.heading) and not is_deeper and not text.endswith(".")
        return not is_deeper
