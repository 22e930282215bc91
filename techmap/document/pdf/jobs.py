"""The pieces of a document as HTML for WeasyPrint. None depends on another, so each can be cached."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from hashlib import sha256
from html import escape

from techmap.document.drawings import svg
from techmap.document.html.blocks import BlockWriter, class_attribute, heading_html
from techmap.document.html.inlines import anchor_href, attribute, math_html, text_html
from techmap.document.html.scale import grid_lines, scale_labels
from techmap.document.layout.flow import CONTENTS_TITLE, Heading, Placed, ReportTitle, Stretch, headings
from techmap.document.layout.formulas import formula_lines, formula_pt
from techmap.document.layout.gantt import Gantt, Line
from techmap.document.layout.paper import (
    MARGIN_BOTTOM_MM,
    MARGIN_LEFT_MM,
    MARGIN_RIGHT_MM,
    MARGIN_TOP_MM,
    PORTRAIT,
    Paper,
    Room,
)
from techmap.document.layout.pictures import figure_size_mm, raster
from techmap.document.layout.typography import caption_text, heading_text
from techmap.document.pdf.protocol import Asset, Job
from techmap.document.tree import Caption, Document, Drawing, Figure, Formula, Inline, TitlePage

CONTENTS_ANCHOR = "techmap:contents"

_SPACE_BEFORE_TAG = re.compile("[ \u00a0](?=<(?!br))")
_TAG_OR_UNIT = re.compile(r"<[^>]*>|(\b[а-я]{1,7}\.?/[а-я]{1,3}\b|\b[А-Я]{2}-\d{1,3}\b)")
_SVG = "image/svg+xml"
_DOTS = svg.element("path", d="M639 1H0", stroke="#000", stroke_width=1.3, stroke_dasharray="1.3 3.4")
_LEADER = Asset(_SVG, svg.element("svg", _DOTS, xmlns=svg.NAMESPACE, width=640, height=6).encode())


class _PrintWriter(BlockWriter):
    def __init__(self) -> None:
        self._assets: dict[str, Asset] = {}

    def job(self, body: str, paper: Paper) -> Job:
        margins = f"{MARGIN_TOP_MM}mm {MARGIN_RIGHT_MM}mm {MARGIN_BOTTOM_MM}mm {MARGIN_LEFT_MM}mm"
        page = f"@page {{ size: {paper.width_mm}mm {paper.height_mm}mm; margin: {margins} }}"
        return Job(_page(f"<style>{page}</style>", body), self._assets)

    def _address(self, media_type: str, data: bytes) -> str:
        """An asset is named by its content, so the HTML alone identifies the job."""
        address = f"asset:{sha256(data).hexdigest()}"
        self._assets[address] = Asset(media_type, data)
        return address

    def _svg_address(self, content: str, gantt: Gantt, **attributes: object) -> str:
        size = {"width": f"{gantt.scale_mm:.2f}mm", "height": 18}
        root = svg.element("svg", content, xmlns=svg.NAMESPACE, **size, **attributes)
        return self._address(_SVG, root.encode())

    def inlines(self, content: tuple[Inline, ...]) -> str:
        """No line ends inside «км/ч» or «ДУ-46»."""
        html = _TAG_OR_UNIT.sub(
            lambda found: f'<span class="unit">{found[1]}</span>' if found[1] else found[0],
            super().inlines(content),
        )
        # WeasyPrint ends a line after its first word when a text overruns it by a final space alone.
        return _SPACE_BEFORE_TAG.sub(r"<span>\g<0></span>", html)

    def column(self, percent: float) -> str:
        return f'<col style="width:{percent:.2f}%">'

    def table_caption(self, caption: Caption | None) -> str:
        return ""

    def framed(self, table: str, caption: Caption | None, room: Room) -> str:
        """A paragraph, since WeasyPrint can leave a ``caption`` behind at the foot of a page."""
        if not caption:
            return table
        text = escape(caption_text("Таблица", caption))
        return f'<p class="caption" id="{attribute(caption.anchor)}">{text}</p>{table}'

    def formula(self, formula: Formula, room: Room) -> str:
        lines = formula_lines(formula.math, formula_pt(room), room.width_mm)
        return f'<p class="formula">{"<br>".join(map(math_html, lines))}</p>'

    def image(self, figure: Figure, room: Room) -> str:
        if isinstance(figure.image, Drawing):
            address = self._address(_SVG, figure.image.svg.encode())
        else:
            picture = raster(figure.image)
            address = self._address(f"image/{picture.format}", picture.data)
        width, height = figure_size_mm(figure, room)
        return f'<img src="{address}" style="width:{width:.2f}mm;height:{height:.2f}mm">'

    def scale(self, gantt: Gantt) -> str:
        font = {"font_family": "Liberation Serif", "font_size": 12}
        return f'<img src="{self._svg_address(scale_labels(gantt), gantt, **font)}">'

    def bar_cell(self, gantt: Gantt, line: Line) -> str:
        grid = self._svg_address(grid_lines(gantt), gantt)
        bar = f"margin:0 {100 * (1 - line.end):.2f}% 0 {100 * line.start:.2f}%;background:#{line.colour}"
        return f'<td class="bars" style="background-image:url({grid})"><div style="{bar}"></div></td>'


def _page(head: str, body: str) -> str:
    return f'<!DOCTYPE html><html lang="ru"><head>{head}</head><body>{body}</body></html>'


def stretch_job(stretch: Stretch) -> Job:
    writer = _PrintWriter()
    parts = []
    for item in stretch.items:
        match item:
            case ReportTitle(text):
                parts.append(f'<p class="report-title">{text_html(text)}</p>')
            case Heading(section, level):
                parts.append(heading_html(section, level, f' id="{attribute(section.key)}"'))
            case Placed(block, _, room):
                parts.append(writer.block(block, room))
    return writer.job("".join(parts), stretch.paper)


def title_job(page: TitlePage) -> Job:
    writer = _PrintWriter()
    return writer.job(writer.title_page(page), PORTRAIT)


def contents_job(document: Document, pages: Mapping[str, int]) -> Job:
    entries = "".join(
        f"<a{class_attribute('entry', bool(heading.section.children) and 'keep')} "
        f'href="{anchor_href(heading.section.key)}" style="margin-left:{5 * (heading.level - 1)}mm">'
        f"<span>{escape(heading_text(heading.section))}</span> "
        f'<span class="page">{pages[heading.section.key]}</span></a>'
        for heading in headings(document.sections)
    )
    body = f'<h1 class="front" id="{CONTENTS_ANCHOR}">{CONTENTS_TITLE}</h1>{entries}'
    return Job(_PrintWriter().job(body, PORTRAIT).html, {"asset:leader": _LEADER})


def frame_job(document: Document, papers: Sequence[Paper]) -> Job:
    """Pages that are empty but for the number, mark and footer. The file's metadata comes from here too."""
    marks = f'<div class="mark">{text_html(document.mark)}</div>' if document.mark else ""
    marks += f'<div class="footer">{text_html(document.footer)}</div>' if document.footer else ""
    body = "".join(
        f'<div class="frame {"landscape" if paper.landscape else "portrait"}">'
        f"<div>{number if number > 1 else ''}</div>{marks}</div>"
        for number, paper in enumerate(papers, 1)
    )
    head = (
        f"<title>{attribute(document.title)}</title>"
        f'<meta name="author" content="{attribute(document.author)}">'
        '<meta name="generator" content="Techmap">'
    )
    return Job(_page(head, body), archival=document.archival)
