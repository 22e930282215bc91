"""Paragraphs and tables read into pieces."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from lxml import etree

from techmap.document.docx.markup import GENERATED_TAG, twips
from techmap.document.docx.numbering import LIST_STEP_MM
from techmap.document.docx.seal import W, control_tag, element_mark
from techmap.document.reading.archive import (
    Archive,
    Element,
    R,
    WordFileError,
    switch,
    too_deep,
    value,
    whole,
)
from techmap.document.reading.formats import Counters, Format, Styles
from techmap.document.reading.objects import Objects
from techmap.document.reading.pieces import Piece, blocks_of
from techmap.document.reading.runs import Aside, RunReader
from techmap.document.richtext import MAX_NESTING, MAX_TABLE_COLUMNS, gather, joined
from techmap.document.tree import Align, Cell, Paragraph, Row, Table, Text, paragraph

MAX_PARAGRAPHS = 200_000
MAX_TABLE_ROWS = 5000

_ALIGNMENTS: dict[str, Align] = {"center": "center", "right": "right", "end": "right"}
_CONTENTS_STYLE = re.compile(r"(toc|оглавление|contents) ?(\d|heading)|заголовок оглавления")
_LEAD_STYLE = "вводная строка"
_COMPATIBILITY = "{http://schemas.openxmlformats.org/markup-compatibility/2006}"


class Source:
    """What the parts of one file share."""

    def __init__(self, archive: Archive, main: str) -> None:
        self.archive = archive
        self.relations = archive.relations(main)
        self.styles = Styles(self._part("styles"))
        self.counters = Counters(self._part("numbering"))
        self.objects = Objects(archive)
        self._paragraphs = self._notes_read = 0
        self._notes: dict[tuple[str, str], Element] = {}
        self.note_readers: dict[str, BodyReader] = {}
        for kind in ("footnote", "endnote"):
            for name in archive.parts(self.relations, f"{kind}s")[:1]:
                self.note_readers[W + kind] = BodyReader(self, name)
                self._notes |= {(kind, note.get(f"{W}id", "")): note for note in self.load(name)}

    def _part(self, kind: str) -> Element | None:
        return next(map(self.archive.xml, self.archive.parts(self.relations, kind)), None)

    def load(self, name: str) -> Element:
        """A part as Word shows it with all changes accepted."""
        root = self.archive.xml(name)
        self._paragraphs += sum(1 for _ in root.iter(f"{W}p", f"{W}tc"))
        if self._paragraphs > MAX_PARAGRAPHS:
            raise WordFileError(f"В файле больше {MAX_PARAGRAPHS} абзацев и ячеек. Разделите документ.")
        for deletion in root.iter(f"{W}del", f"{W}moveFrom"):
            owners = [each.tag for each in deletion.iterancestors()][:2]
            if owners[:1] == [f"{W}trPr"] or owners == [f"{W}rPr", f"{W}pPr"]:
                deletion.tag = f"{W}deleted"  # of a row, or of a paragraph's end
        for choices in root.iter(f"{_COMPATIBILITY}AlternateContent"):
            # Each choice holds the same content; the first that is filled will do.
            first = next((choice for choice in choices if len(choice)), None)
            for choice in choices:
                choice.tag = "chosen" if choice is first else f"{W}del"
        etree.strip_elements(root, f"{W}del", f"{W}moveFrom")
        return root

    def note(self, kind: str, note_id: str) -> Aside | None:
        """Each note is given once, so one that refers to itself ends."""
        if (content := self._notes.pop((kind, note_id), None)) is None:
            return None
        self._notes_read += 1
        return Aside(content, f"{self._notes_read})")


@dataclass(slots=True)
class _Merged:
    pieces: list[Piece]
    colspan: int
    align: Align
    rowspan: int = 1


class BodyReader:
    def __init__(self, source: Source, part: str, *, page_numbers: bool = True) -> None:
        self._source = source
        self._relations = source.archive.relations(part)
        self._runs = RunReader(
            source.styles, source.objects, self._relations, source.note, page_numbers=page_numbers
        )
        self._bookmarks: list[str] = []  # met since the last paragraph with any text
        self._unended: list[Element] = []  # runs of paragraphs whose end was deleted

    def read(self, parent: Element, depth: int = 0) -> list[Piece]:
        if depth > MAX_NESTING:
            raise too_deep()
        return list(self._pieces(parent, depth))

    def _pieces(self, parent: Element, depth: int) -> Iterator[Piece]:
        for node in parent:
            name = node.tag.rpartition("}")[2]
            if name == "p":
                yield from self._paragraph(node, depth)
            elif name == "tbl":
                yield from self._table(node, depth)
            elif name == "bookmarkStart":
                self._bookmarks.append(node.get(f"{W}name", ""))
            elif name == "altChunk":
                chunk = self._relations.get(node.get(f"{R}id", ""))
                words = self._source.objects.omit("вставленный файл", chunk.target if chunk else "")
                yield Piece(paragraph(words.text.strip()))
            elif name == "sdt":
                generated = control_tag(node) == GENERATED_TAG
                contents = (
                    value(node.find(f"{W}sdtPr/{W}docPartObj"), "docPartGallery") == "Table of Contents"
                )
                for piece in self._pieces(node, depth):
                    yield replace(
                        piece,
                        generated=piece.generated or generated,
                        in_contents=piece.in_contents or contents,
                    )
            elif name in ("oMathPara", "oMath", "r"):  # outside any paragraph, which Word tolerates
                holder = etree.Element(f"{W}p")
                holder.append(etree.fromstring(etree.tostring(node, with_tail=False)))
                yield from self._paragraph(holder, depth)
            elif not name.endswith("Pr"):
                yield from self._pieces(node, depth)

    def _format(self, node: Element | None) -> Format:
        properties = None if node is None else node.find(f"{W}pPr")
        return self._source.styles.paragraph(value(properties, "pStyle") or "").under(properties)

    def _paragraph(self, node: Element, depth: int) -> Iterator[Piece]:
        properties, following = node.find(f"{W}pPr"), node.getnext()
        if node.find(f"{W}pPr/{W}rPr/{W}deleted") is not None and getattr(following, "tag", "") == f"{W}p":
            self._unended += [child for child in node if child is not properties]
            return
        node[:0], self._unended = self._unended, []
        form, in_contents = self._format(node), self._runs.in_contents
        is_lead = form.name == _LEAD_STYLE
        found = self._runs.paragraph(node, Text("") if is_lead or form.heading_level else form.text)
        in_contents |= self._runs.in_contents or bool(_CONTENTS_STYLE.fullmatch(form.name))
        number = self._source.counters.next(form, value(properties, "pStyle") or "")
        self._bookmarks += [each.get(f"{W}name", "") for each in node.iter(f"{W}bookmarkStart")]
        indent = whole(value(properties, "ind", "left") or value(properties, "ind", "start"))
        continues = round(indent / twips(LIST_STEP_MM)) + 1 if form.name == "list continue" else 0
        pieces = []
        for block in gather(each for each in found if not isinstance(each, Aside)):
            if isinstance(block, Paragraph):
                block = replace(block, style="lead") if is_lead else block
                level = 0 if in_contents else form.heading_level
                pieces.append(
                    Piece(block, number, level, tuple(self._bookmarks), continues, False, in_contents)
                )
                self._bookmarks, number, form = [], None, Format()
            else:
                pieces.append(Piece(block))
        if number and number.compound:
            pieces.insert(0, Piece(paragraph(number.label), heading_level=form.heading_level))
        for aside in found:
            if isinstance(aside, Aside):
                pieces += self._aside(aside, depth)
        if pieces and not depth:
            pieces[0] = replace(pieces[0], mark=element_mark(node))
        yield from pieces

    def _aside(self, aside: Aside, depth: int) -> list[Piece]:
        reader = self._source.note_readers.get(aside.content.tag, self)
        blocks = list(blocks_of(reader.read(aside.content, depth + 1), depth))
        if aside.label and blocks and isinstance(first := blocks[0], Paragraph):
            blocks[0] = Paragraph(joined([Text(aside.label, script="sup"), Text(" "), *first.content]))
        return list(map(Piece, blocks))

    def _table(self, node: Element, depth: int) -> Iterator[Piece]:
        lines = [row for row in _children(node, "tr") if row.find(f"{W}trPr/{W}deleted") is None]
        if len(lines) > MAX_TABLE_ROWS:
            raise WordFileError(f"В одной из таблиц больше {MAX_TABLE_ROWS} строк. Разделите ее.")
        grid: list[list[_Merged]] = []
        above: dict[int, _Merged] = {}
        for line in lines:
            cells, above = self._row(line, above, depth)
            grid.append(cells)
        rows = [
            Row(tuple(Cell(blocks_of(c.pieces, depth + 1), c.colspan, c.rowspan, c.align) for c in cells))
            for cells in grid
        ]
        repeated = [switch(line.find(f"{W}trPr"), "tblHeader") for line in lines]
        head = next((index for index, flag in enumerate(repeated) if not flag), len(rows))
        if any(index + cell.rowspan > head for index, row in enumerate(rows[:head]) for cell in row.cells):
            head = 0
        self._bookmarks = []
        if any(row.cells for row in rows):
            table = Table(tuple(rows[:head]), tuple(rows[head:]))
            yield Piece(table, mark="" if depth else element_mark(node))

    def _row(
        self, line: Element, above: dict[int, _Merged], depth: int
    ) -> tuple[list[_Merged], dict[int, _Merged]]:
        """The cells that start in this row, and by column those that the next row may continue."""
        column = whole(value(line.find(f"{W}trPr"), "gridBefore"))
        cells, reaching = [_Merged([], column, "left")] if column else [], {}
        for cell in _children(line, "tc"):
            properties = cell.find(f"{W}tcPr")
            span = max(whole(value(properties, "gridSpan")), 1)
            if column + span > MAX_TABLE_COLUMNS:
                raise WordFileError(f"В таблице не может быть больше {MAX_TABLE_COLUMNS} столбцов.")
            pieces, upper = self.read(cell, depth + 1), above.get(column)
            if value(properties, "vMerge") in ("", "continue") and upper and upper.colspan == span:
                upper.rowspan += 1
                upper.pieces += pieces
                reaching[column] = upper
            elif value(properties, "hMerge") in ("", "continue") and cells and column - 1 not in reaching:
                cells[-1].colspan += span
                cells[-1].pieces += pieces
            else:
                align = _ALIGNMENTS.get(self._format(cell.find(f"{W}p")).align, "left")
                cells.append(_Merged(pieces, span, align))
                if value(properties, "vMerge") is not None:
                    reaching[column] = cells[-1]
            column += span
        if column > MAX_TABLE_COLUMNS:
            raise WordFileError(f"В таблице не может быть больше {MAX_TABLE_COLUMNS} столбцов.")
        return cells, reaching


def _children(parent: Element, name: str) -> Iterator[Element]:
    """Rows or cells, those wrapped in content controls too."""
    for child in parent:
        if child.tag == W + name:
            yield child
        elif not child.tag.endswith("Pr"):
            yield from _children(child, name)
