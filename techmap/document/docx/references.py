"""Bookmarks, captions and the cross-references to them."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import count

from techmap.document.docx.markup import bookmark_name, field, hyperlink, run
from techmap.document.layout.typography import NBSP, caption_tail, clean
from techmap.document.tree import (
    Caption,
    Chart,
    Document,
    Figure,
    Reference,
    Table,
    walk_blocks,
    walk_sections,
)


class References:
    def __init__(self, document: Document) -> None:
        # For each anchor: the text that a REF field would show, and the field's switches.
        self._targets: dict[str, tuple[str, str]] = {}
        for section in walk_sections(document.sections):
            # A field would show an appendix's whole label, «Приложение А», where the text has only «А».
            self._targets[section.key] = ("" if section.kind == "appendix" else section.number, r"\r \h")
            for block in walk_blocks(section.blocks):
                if isinstance(block, Table | Chart | Figure) and block.caption:
                    self._targets.setdefault(block.caption.anchor, (block.caption.number, r"\h"))
        self._ids: Iterator[int] = count(1)
        self._marked: set[str] = set()
        self._last_numbers: dict[str, int] = {}

    def bookmark(self, anchor: str, content: str) -> str:
        if not anchor or anchor in self._marked:
            return content
        self._marked.add(anchor)
        mark_id = next(self._ids)
        return (
            f'<w:bookmarkStart w:id="{mark_id}" w:name="{bookmark_name(anchor)}"/>'
            f'{content}<w:bookmarkEnd w:id="{mark_id}"/>'
        )

    def reference(self, reference: Reference) -> str:
        """A field only where updating it gives the same text; a missing target would print an error."""
        if reference.anchor not in self._targets:
            return run(reference.text)
        number, switches = self._targets[reference.anchor]
        if not number or number != reference.text:
            return hyperlink(reference.anchor, run(reference.text))
        return field(f"REF {bookmark_name(reference.anchor)} {switches}", reference.text)

    def caption(self, word: str, caption: Caption) -> str:
        """The runs of a caption. The last step of its number is a SEQ field, reset where the count jumps."""
        number = clean(caption.number)
        if match := re.fullmatch(r"(.*?)([1-9][0-9]*)", number):
            prefix, step = match[1], int(match[2])
            follows = step == self._last_numbers.get(word, 0) + 1
            self._last_numbers[word] = step
            reset = "" if follows else rf" \r {step}"
            runs = run(prefix) + field(rf"SEQ {word} \* ARABIC{reset}", str(step))
        else:
            runs = run(number)
        return run(word + NBSP) + self.bookmark(caption.anchor, runs) + run(caption_tail(caption))
