"""Short hashes of what a Word file said when we wrote it, kept in its custom properties.

With them an import tells an edit made in Word from a fact or text that has since changed on the site.
"""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from hashlib import blake2b
from html import escape

from lxml import etree

from techmap.document.docx.markup import FACT_TAG_PREFIX, GENERATED_TAG
from techmap.formats import DamagedData, Format, LaterFormat

W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
M = "{http://schemas.openxmlformats.org/officeDocument/2006/math}"
HEADING_STYLES = re.compile(r"(Heading|Appendix)\d|PlainHeading")
TABLE_MARK = "T"  # begins the mark of a table

_PROPERTY = "Techmap"
_LONGEST_VALUE = 250  # Word cuts a property at 255 characters
_MARK_BYTES = 4
_PICTURE = "\ufffc"


def mark(text: str) -> str:
    """Spaces and hyphenation are left out: programs change them on saving. Empty for no text."""
    squeezed = re.sub(r"[\s\xad\u200b]", "", text)
    return squeezed and blake2b(squeezed.encode(), digest_size=_MARK_BYTES).hexdigest()


def element_mark(element: etree._Element) -> str:
    """Of a paragraph or a table. LibreOffice respells an equation's signs, so only the rest counts."""
    pieces = []
    for node in element.iter(f"{W}t", f"{M}t", f"{W}drawing"):
        text = node.text or ""
        pieces.append(
            text if node.tag == f"{W}t" else re.sub(r"\W", "", text) if node.tag == f"{M}t" else _PICTURE
        )
    text = "".join(pieces)
    return TABLE_MARK + mark(f"table{text}")[1:] if element.tag == f"{W}tbl" else mark(text)


def control_tag(control: etree._Element) -> str:
    tag = control.find(f"{W}sdtPr/{W}tag")
    return "" if tag is None else tag.get(f"{W}val", "")


@dataclass(frozen=True)
class _StoredSeal:
    """Marks are joined into strings, and the file holds a list of these fields' values, to keep it short."""

    title: str
    sections: dict[str, tuple[str, str]]  # the marks of the station's text, and those of what is generated
    facts: str


SEAL = Format("отметки в файле Word", _StoredSeal)
_KEYS = ("format", "title", "sections", "facts")


@dataclass(frozen=True)
class Seal:
    """Sections are named by their bookmarks; the title page and the margins by an empty name."""

    title: str
    texts: dict[str, list[str]]  # a mark for each paragraph and table of the station's text
    generated: dict[str, list[str]]  # a mark for the heading and for each generated paragraph and table
    facts: frozenset[str]  # a mark of each live fact's name and value

    @classmethod
    def of(cls, title: str, margins: Iterable[str], document: bytes) -> Seal:
        root, section = etree.fromstring(document), ""
        texts: dict[str, list[str]] = {"": []}
        generated = {"": list(map(mark, margins))}
        for element, is_generated in _elements(root[0], False):
            style = element.find(f"{W}pPr/{W}pStyle")
            if style is not None and HEADING_STYLES.fullmatch(style.get(f"{W}val", "")):
                section = next((each.get(f"{W}name", "") for each in element.iter(f"{W}bookmarkStart")), "")
                texts[section], generated[section], is_generated = [], [], True
            (generated if is_generated or not section else texts)[section].append(element_mark(element))
        facts = (
            mark(tag.removeprefix(FACT_TAG_PREFIX) + "".join(t.text or "" for t in control.iter(f"{W}t")))
            for control in root.iter(f"{W}sdt")
            if (tag := control_tag(control)).startswith(FACT_TAG_PREFIX)
        )
        return cls(
            mark(title),
            {name: list(filter(None, marks)) for name, marks in texts.items()},
            {name: list(filter(None, marks)) for name, marks in generated.items()},
            frozenset(facts),
        )

    def part(self) -> bytes:
        sections = {name: ("".join(own), "".join(self.generated[name])) for name, own in self.texts.items()}
        stored = SEAL.dump(_StoredSeal(self.title, sections, "".join(sorted(self.facts))))
        text = json.dumps([stored[key] for key in _KEYS], separators=(",", ":"))
        properties = "".join(
            f'<property fmtid="{{D5CDD505-2E9C-101B-9397-08002B2CF9AE}}" pid="{index + 2}" '
            f'name="{_PROPERTY}{index:04}"><vt:lpwstr>{escape(chunk, quote=False)}</vt:lpwstr></property>'
            for index, chunk in enumerate(_chunks(text, _LONGEST_VALUE))
        )
        schemas = "http://schemas.openxmlformats.org/officeDocument/2006"
        return (
            '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
            f'<Properties xmlns="{schemas}/custom-properties" xmlns:vt="{schemas}/docPropsVTypes">'
            f"{properties}</Properties>"
        ).encode()

    @classmethod
    def read(cls, properties: etree._Element) -> Seal | None:
        """None if the properties were removed or spoilt, or are of a later format."""
        chunks = {each.get("name", ""): each.findtext("*") or "" for each in properties.iterfind("*")}
        text = "".join(value for name, value in sorted(chunks.items()) if name.startswith(_PROPERTY))
        try:
            stored = SEAL.load(dict(zip(_KEYS, json.loads(text), strict=False)))
        except (ValueError, TypeError, RecursionError, DamagedData, LaterFormat):
            return None
        return cls(
            stored.title,
            {name: _chunks(own, 2 * _MARK_BYTES) for name, (own, _) in stored.sections.items()},
            {name: _chunks(marks, 2 * _MARK_BYTES) for name, (_, marks) in stored.sections.items()},
            frozenset(_chunks(stored.facts, 2 * _MARK_BYTES)),
        )


def _elements(parent: etree._Element, generated: bool) -> Iterator[tuple[etree._Element, bool]]:
    """Paragraphs and tables, without the table of contents."""
    for child in parent:
        if child.tag != f"{W}sdt":
            yield child, generated
        elif control_tag(child) == GENERATED_TAG:
            yield from _elements(child[-1], True)


def _chunks(text: str, size: int) -> list[str]:
    return [text[start : start + size] for start in range(0, len(text), size)]
