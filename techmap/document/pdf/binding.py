"""Binds separately rendered pieces into one PDF, and adds the links and bookmarks that span them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from hashlib import sha256
from io import BytesIO
from typing import Any

from pypdf import PageObject, PdfReader, PdfWriter
from pypdf.generic import (
    ArrayObject,
    DictionaryObject,
    Fit,
    FloatObject,
    IndirectObject,
    NameObject,
    NullObject,
    NumberObject,
    PdfObject,
    RectangleObject,
)

from techmap.document.pdf.protocol import PageMarks, Rendered

_PRINTABLE = 4  # the annotation flag that PDF/A demands


@dataclass(frozen=True, slots=True)
class Bookmark:
    anchor: str
    title: str
    level: int


@dataclass(frozen=True, slots=True)
class _Place:
    page: PageObject
    x: float
    y: float


def bind(frame: Rendered, pieces: Sequence[Rendered], bookmarks: Iterable[Bookmark]) -> bytes:
    """Lay the pieces' pages onto the frame's, which also gives the file its metadata and PDF/A profile."""
    writer = PdfWriter(clone_from=PdfReader(BytesIO(frame.data)))
    writer.pdf_header = "%PDF-1.7"
    pages = list(writer.pages)
    sheets = iter(pages)
    # pypdf remembers what it has copied by the reader's id, so every reader must stay alive.
    readers = [PdfReader(BytesIO(piece.data)) for piece in pieces]
    for number, reader in enumerate(readers):
        sources = list(reader.pages)
        _rename_fonts(sources[0], number)
        for source in sources:
            _lay(writer, source, next(sheets))

    marks = [page_marks for piece in pieces for page_marks in piece.pages]
    places: dict[str, _Place] = {}
    for page, page_marks in zip(pages, marks, strict=True):
        for anchor, (x, y) in page_marks.anchors.items():
            places.setdefault(anchor, _Place(page, x, y))
    for page, page_marks in zip(pages, marks, strict=True):
        _add_links(page, page_marks, places)
    _add_bookmarks(writer, bookmarks, places)

    writer.generate_file_identifiers()
    output = BytesIO()
    writer.write(output)
    return output.getvalue()


def _dictionary(**entries: Any) -> DictionaryObject:
    return DictionaryObject(
        {
            NameObject(f"/{key}"): value if isinstance(value, PdfObject) else NameObject(value)
            for key, value in entries.items()
        }
    )


def _lay(writer: PdfWriter, source: Any, sheet: Any) -> None:
    """Draw the source page on the sheet as a form, so its content is copied without being parsed."""
    form = source["/Contents"].clone(writer)
    resources = source["/Resources"].clone(writer).indirect_reference
    form.update(_dictionary(Type="/XObject", Subtype="/Form", BBox=sheet.mediabox, Resources=resources))
    own = DictionaryObject(sheet["/Resources"])
    own.update(_dictionary(XObject=_dictionary(Body=form.indirect_reference)))
    sheet.update(_dictionary(Resources=own))
    content = sheet["/Contents"]
    content.set_data(b"q /Body Do Q\n" + content.get_data())


def _rename_fonts(page: Any, piece_number: int) -> None:
    """Each piece has its own subset of a font, and viewers confuse subsets that share a name."""
    for reference in page["/Resources"]["/Font"].values():
        font = reference.get_object()
        tag, _, family = font["/BaseFont"].partition("+")
        digest = sha256(f"{tag}{piece_number}".encode()).digest()
        name = NameObject(f"/{''.join(chr(ord('A') + byte % 26) for byte in digest[:6])}+{family}")
        font[NameObject("/BaseFont")] = name
        for descendant in (item.get_object() for item in font.get("/DescendantFonts", ())):
            descendant[NameObject("/BaseFont")] = name
            descendant["/FontDescriptor"][NameObject("/FontName")] = name


def _add_links(page: PageObject, marks: PageMarks, places: dict[str, _Place]) -> None:
    """A reference to something outside an exported part stays plain text."""
    links = [
        _dictionary(
            Type="/Annot",
            Subtype="/Link",
            Rect=RectangleObject(rectangle),
            Border=ArrayObject([NumberObject(0)] * 3),
            F=NumberObject(_PRINTABLE),
            Dest=ArrayObject(
                [
                    place.page.indirect_reference,
                    NameObject("/XYZ"),
                    FloatObject(place.x),
                    FloatObject(place.y),
                    NullObject(),
                ]
            ),
        )
        for anchor, rectangle in marks.links
        if (place := places.get(anchor))
    ]
    if links:
        page[NameObject("/Annots")] = ArrayObject(links)


def _add_bookmarks(writer: PdfWriter, bookmarks: Iterable[Bookmark], places: dict[str, _Place]) -> None:
    parents: list[IndirectObject] = []
    for bookmark in bookmarks:
        place = places[bookmark.anchor]
        del parents[bookmark.level - 1 :]
        parents.append(
            writer.add_outline_item(
                title=bookmark.title,
                page_number=place.page,
                parent=parents[-1] if parents else None,
                fit=Fit.xyz(place.x, place.y),
            )
        )
    if parents:
        writer.page_mode = "/UseOutlines"
