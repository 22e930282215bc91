"""A draft's files. They are cached under everything that they are made from, so they are never stale."""

from contextlib import suppress

from django.core.cache import caches
from django.utils import timezone

from stations.errors import NotFound, Refused
from stations.models import Station
from stations.schema.table import fingerprint
from techmap.composer.composing.document import Imprint, PastEdition, Signature, assemble
from techmap.composer.composing.map import Map
from techmap.composer.snapshot import Snapshot
from techmap.document.docx import write_docx
from techmap.document.errors import RenderError
from techmap.document.html import write_fragment, write_html
from techmap.document.pdf import write_pdf
from techmap.document.tree import Document
from techmap.maps import files, pictures
from techmap.maps.models import Edition, Submission
from techmap.maps.program import program_mark
from techmap.maps.snapshots import snapshot_of

FORMATS = ("docx", "pdf", "html")
KEPT_SECONDS = 14 * 24 * 3600

Pages = dict[str, int]


class RenderingFailed(Refused):
    code = "rendering_failed"
    status = 503


def document_of(composed: Map, imprint: Imprint, part: str = "") -> Document:
    return assemble(composed, imprint, part, load_picture=pictures.load)


def write(document: Document, kind: str) -> bytes:
    """``fragment`` is the HTML for a page of the site."""
    return _write(document, kind)[0]


def write_all(document: Document) -> dict[str, bytes]:
    """For an edition. The PDF comes first, so that the Word file's contents start from true page numbers."""
    pdf, pages = _write(document, "pdf")
    return {"pdf": pdf} | {kind: _write(document, kind, pages)[0] for kind in ("docx", "html", "fragment")}


def _write(document: Document, kind: str, pages: Pages | None = None) -> tuple[bytes, Pages | None]:
    """A PDF gives the pages of its sections, and a Word file takes them."""
    try:
        if kind == "pdf":
            pdf = write_pdf(document)
            return pdf.data, pdf.pages
        if kind == "docx":
            return write_docx(document, pages), None
        return {"html": write_html, "fragment": write_fragment}[kind](document).encode(), None
    except RenderError as error:
        raise RenderingFailed(str(error)) from error


def check_format(kind: str) -> str:
    if kind not in FORMATS:
        raise NotFound("Карта выгружается в форматах DOCX, PDF и HTML.")
    return kind


def draft_file(station: Station, kind: str, part: str = "") -> bytes:
    return snapshot_file(snapshot_of(station), draft_imprint(station), kind, part)


def snapshot_file(snapshot: Snapshot, imprint: Imprint, kind: str, part: str = "") -> bytes:
    """Once the same map has been made as PDF, the Word file's contents take its page numbers."""
    cache, source = caches["documents"], fingerprint([snapshot.dump(), repr(imprint), part, program_mark()])
    pages = cache.get(f"{source}-pages") if kind == "docx" else None
    key = f"{source}-{kind}{'-paged' if pages else ''}"
    data = cache.get(key)
    if data is None:
        data, pages = _write(document_of(Map(snapshot), imprint, part), kind, pages)
        with suppress(OSError):  # a full disk must not cost the user the file that is already made
            cache.set(key, data, KEPT_SECONDS)
            if kind == "pdf":
                cache.set(f"{source}-pages", pages, KEPT_SECONDS)
    return data


def find_edition(station: Station, number: int) -> Edition:
    edition = station.editions.light().filter(number=number).first()
    if edition is None:
        raise NotFound(f"У карты станции {station} нет редакции № {number}.")
    return edition


def edition_file(edition: Edition, kind: str) -> bytes:
    if edition.on_paper:
        raise NotFound(f"{edition} утверждена на бумаге, ее файлов в системе нет.")
    return files.load(edition.files[kind])


def past_editions(station: Station) -> tuple[PastEdition, ...]:
    rows = station.editions.order_by("number").values_list(
        "number", "approved_on", "effective_from", "summary"
    )
    return tuple(PastEdition(*row) for row in rows)


def signatures(submission: Submission) -> tuple[Signature | None, tuple[Signature, ...]]:
    """Of the author, and of those who agreed."""
    author = submission.submitted_by
    agreed = submission.agreements.select_related("user")
    return (
        Signature(author.post, author.full_name, timezone.localdate(submission.submitted_at))
        if author
        else None,
        tuple(Signature(each.user.post, each.user.full_name, timezone.localdate(each.at)) for each in agreed),
    )


def draft_imprint(station: Station) -> Imprint:
    submission = station.submissions.filter(status=Submission.Status.REVIEW).defer("snapshot").first()
    author, agreements = signatures(submission) if submission else (None, ())
    return Imprint(
        timezone.localdate().year, author=author, agreements=agreements, editions=past_editions(station)
    )


def file_name(station: Station, kind: str, edition: Edition | None = None, part: str = "") -> str:
    which = f"редакция {edition.number}" if edition else "проект"
    return f"Техкарта {station.esr} {station.name[:50]}, {which}{f', {part}' if part else ''}.{kind}"
