"""The document as a native Word file."""

from __future__ import annotations

from collections.abc import Mapping

from techmap.document.docx.body import BodyWriter
from techmap.document.docx.drawings import Drawings, drawings_in
from techmap.document.docx.markup import FACT_TAG_PREFIX, GENERATED_TAG, bookmark_name
from techmap.document.docx.numbering import Numbering
from techmap.document.docx.package import Package
from techmap.document.layout.estimate import estimate_pages
from techmap.document.layout.flow import stretches
from techmap.document.tree import Document, walk_sections

__all__ = ["FACT_TAG_PREFIX", "GENERATED_TAG", "bookmark_name", "write_docx"]


def write_docx(document: Document, pages: Mapping[str, int] | None = None) -> bytes:
    """``pages`` are the page numbers for the contents, by section key; those not given are estimated."""
    flow = stretches(document)
    package, numbering = Package(Drawings(drawings_in(flow))), Numbering()
    pages = pages or {}
    if document.title_page and any(section.key not in pages for section in walk_sections(document.sections)):
        pages = {**estimate_pages(document, flow), **pages}
    body = BodyWriter(document, package, numbering).write(flow, pages)
    return package.save(document, body, numbering.part())
