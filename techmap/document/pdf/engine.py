"""WeasyPrint itself. Only the rendering process imports this module."""

from __future__ import annotations

import logging
from collections.abc import Mapping
from importlib.resources import files
from typing import Any

from weasyprint import CSS, HTML
from weasyprint.css.counters import CounterStyle
from weasyprint.text.fonts import FontConfiguration
from weasyprint.urls import URLFetcher, URLFetcherResponse

from techmap.document.pdf.protocol import Asset, Job, PageMarks, Rendered

_PT_PER_PX = 0.75


class _AssetFetcher(URLFetcher):
    """Serves the job's own assets. Any other address stops the rendering."""

    def __init__(self, assets: Mapping[str, Asset]) -> None:
        super().__init__(allowed_protocols=(), fail_on_errors=True)
        self.assets = assets

    def fetch(self, url: str, headers: object = None) -> Any:
        asset = self.assets[url]
        return URLFetcherResponse(url, asset.data, {"Content-Type": asset.media_type})


class _ErrorLog(logging.Handler):
    """WeasyPrint only logs an image that it could not draw; a document must not lose one silently."""

    def __init__(self) -> None:
        super().__init__(logging.ERROR)
        self.messages: list[str] = []

    def emit(self, record: logging.LogRecord) -> None:
        self.messages.append(record.getMessage())


class Engine:
    def __init__(self) -> None:
        self._errors = _ErrorLog()
        logging.getLogger("weasyprint").addHandler(self._errors)
        self._fonts = FontConfiguration()
        self._fetcher = _AssetFetcher({})
        self._counters: dict[str, Any] = {}
        self._stylesheet = CSS(
            string=files("techmap.document.pdf").joinpath("print.css").read_text("utf-8"),
            url_fetcher=self._fetcher,
            font_config=self._fonts,
            counter_style=self._counters,
        )

    def render(self, job: Job) -> Rendered:
        self._errors.messages.clear()
        self._fetcher.assets = job.assets
        options = {"pdf_variant": "pdf/a-2b", "output_intent": "srgb"} if job.archival else {}
        document = HTML(string=job.html, url_fetcher=self._fetcher).render(
            self._fonts, CounterStyle(self._counters), stylesheets=[self._stylesheet], **options
        )
        marks = tuple(map(_take_marks, document.pages))
        data = document.write_pdf(**options)
        if self._errors.messages:
            raise ValueError("; ".join(self._errors.messages))
        return Rendered(data, marks)


def _take_marks(page: Any) -> PageMarks:
    """Links may lead to another job's pages, so they are taken off here and made when the pages are bound."""

    def point(x: float, y: float) -> tuple[float, float]:
        return round(x * _PT_PER_PX, 2), round((page.height - y) * _PT_PER_PX, 2)

    anchors = {name: point(*box[:2]) for name, box in page.anchors.items()}
    links = tuple(
        (target, (*point(left, bottom), *point(right, top)))
        for kind, target, (left, top, right, bottom), box in page.links
        if kind == "internal" and box.element_tag == "a"  # the boxes inside a link repeat it
    )
    page.anchors, page.links = {}, []
    return PageMarks(anchors, links)
