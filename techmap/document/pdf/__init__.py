"""The document as PDF.

Each stretch of pages is laid out on its own, without page numbers, and cached by its content. After an edit
only the changed stretch is laid out again; a new document is shared between the rendering processes.
"""

from __future__ import annotations

import atexit
import os
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass
from hashlib import sha256
from threading import Thread

from techmap.document.errors import RenderError
from techmap.document.layout.cache import SizedCache
from techmap.document.layout.estimate import estimate_front_pages
from techmap.document.layout.flow import CONTENTS_TITLE, headings, stretches
from techmap.document.layout.paper import PORTRAIT
from techmap.document.layout.typography import NBSP, clean, heading_text
from techmap.document.pdf.binding import Bookmark, bind
from techmap.document.pdf.jobs import CONTENTS_ANCHOR, contents_job, frame_job, stretch_job, title_job
from techmap.document.pdf.pool import Pool
from techmap.document.pdf.protocol import Job, Rendered
from techmap.document.tree import Document, walk_sections

__all__ = ["Pdf", "RenderError", "clear_cache", "warm_up", "write_pdf"]

_WARM_UP = Job(
    '<html lang="ru"><h1>Карта</h1><p>' + "Технологическая <i>карта</i> железнодорожной станции. " * 6
)

_cache: SizedCache[Rendered] = SizedCache(48 * 2**20)
_pool = Pool(min(os.cpu_count() or 1, 2))
atexit.register(_pool.close)
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_pool.disown)


@dataclass(frozen=True, slots=True)
class Pdf:
    data: bytes
    pages: dict[str, int]  # the page on which each section starts, by its key
    page_count: int


def write_pdf(document: Document) -> Pdf:
    """Raises ``RenderError`` if the renderer is missing, fails, dies or overruns its time."""
    flow = stretches(document)
    title_jobs = [title_job(document.title_page)] if document.title_page else []
    rendered = _render_all([*title_jobs, *map(stretch_job, flow)])
    title, body = rendered[: len(title_jobs)], rendered[len(title_jobs) :]
    papers = [stretch.paper for stretch, piece in zip(flow, body, strict=True) for _ in piece.pages]
    has_contents = bool(title and body)

    # The numbers in the contents depend on its own length, but not the reverse: a second try settles it.
    front_count = estimate_front_pages(document)
    while True:
        pages = _section_pages(document, body, front_count)
        contents_jobs = [contents_job(document, pages)] if has_contents else []
        frame, *contents = _render_all(
            [frame_job(document, [PORTRAIT] * front_count + papers), *contents_jobs]
        )
        guessed, front_count = front_count, sum(len(piece.pages) for piece in (*title, *contents))
        if front_count == guessed:
            break

    bookmarks = [Bookmark(CONTENTS_ANCHOR, CONTENTS_TITLE, 1)] if has_contents else []
    bookmarks += [
        Bookmark(clean(heading.section.key), heading_text(heading.section).replace(NBSP, " "), heading.level)
        for heading in headings(document.sections)
    ]
    return Pdf(bind(frame, [*title, *contents, *body], bookmarks), pages, len(frame.pages))


def warm_up() -> None:
    """Start a rendering process in the background, so that the first export does not wait for one."""

    def start() -> None:
        with suppress(RenderError):  # the export that needs the renderer will say what is wrong
            _pool.render(_WARM_UP)

    Thread(target=start, name="pdf-warm-up", daemon=True).start()


def clear_cache() -> None:
    """Forget the pieces already laid out, as a measurement of a first export must."""
    _cache.clear()


def _section_pages(document: Document, body: Sequence[Rendered], front_count: int) -> dict[str, int]:
    found: dict[str, int] = {}
    for number, page in enumerate((page for piece in body for page in piece.pages), front_count + 1):
        for anchor in page.anchors:
            found.setdefault(anchor, number)
    return {section.key: found[clean(section.key)] for section in walk_sections(document.sections)}


def _render_all(jobs: Sequence[Job]) -> list[Rendered]:
    """Longest first, so that the processes finish together."""
    order = sorted(range(len(jobs)), key=lambda index: -len(jobs[index].html))
    with ThreadPoolExecutor(_pool.size, "pdf") as executor:
        results = dict(zip(order, executor.map(_render, (jobs[index] for index in order)), strict=True))
    return [results[index] for index in range(len(jobs))]


def _render(job: Job) -> Rendered:
    key = sha256(f"{job.archival}{job.html}".encode()).digest()
    rendered = _cache.get(key)
    if rendered is None:
        rendered = _pool.render(job)
        _cache.put(key, rendered, len(rendered.data))
    return rendered
