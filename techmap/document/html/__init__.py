"""The document as HTML: a fragment for the site, or a page that stands alone."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from importlib.resources import files

from techmap.document.html.blocks import heading_html
from techmap.document.html.inlines import anchor_href, attribute, text_html
from techmap.document.html.screen import ScreenWriter
from techmap.document.layout.flow import CONTENTS_TITLE, report_title
from techmap.document.layout.paper import PORTRAIT, Room
from techmap.document.layout.typography import heading_text
from techmap.document.tree import Block, Document, Section

__all__ = ["write_blocks", "write_fragment", "write_html"]

_ROOM = Room.on(PORTRAIT)


def write_html(document: Document) -> str:
    """A page for export, with its stylesheet and pictures inside it and no links to the site."""
    stylesheet = files("techmap.document").joinpath("static/document/screen.css").read_text("utf-8")
    title = text_html(document.title)
    return (
        '<!DOCTYPE html>\n<html lang="ru"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f'<meta name="author" content="{attribute(document.author)}"><title>{title}</title>'
        f"<style>{stylesheet}@page {{ size: A4; margin: 20mm 10mm 20mm 30mm; }}</style></head>"
        f"<body><main>{_article(document, ScreenWriter(on_site=False))}</main></body></html>\n"
    )


def write_fragment(document: Document) -> str:
    """The whole document for a page of the site that links ``document/screen.css`` and has its own h1."""
    return _article(document, ScreenWriter(on_site=True))


def write_blocks(blocks: Iterable[Block]) -> str:
    """A few blocks, to be put inside an element of class ``doc``."""
    return ScreenWriter(on_site=True).blocks(blocks, _ROOM)


def _article(document: Document, writer: ScreenWriter) -> str:
    parts = []
    if document.mark:
        parts.append(f'<p class="mark">{text_html(document.mark)}</p>')
    if document.title_page:
        parts.append(writer.title_page(document.title_page))
        if document.sections:
            parts.append(
                f'<nav class="contents" aria-label="{CONTENTS_TITLE}">'
                f'<h2 class="front">{CONTENTS_TITLE}</h2>{_contents(document.sections)}</nav>'
            )
    elif title := report_title(document):
        parts.append(f'<p class="report-title">{text_html(title)}</p>')
    parts += [_section(section, 2, writer) for section in document.sections]
    if document.footer:
        parts.append(f'<p class="footer">{text_html(document.footer)}</p>')
    return f'<article class="doc paper" lang="ru">{"".join(parts)}</article>'


def _contents(sections: Sequence[Section]) -> str:
    entries = "".join(
        f'<li><a href="{anchor_href(section.key)}">{text_html(heading_text(section))}</a>'
        f"{_contents(section.children)}</li>"
        for section in sections
    )
    return f"<ol>{entries}</ol>" if entries else ""


def _section(section: Section, rank: int, writer: ScreenWriter) -> str:
    children = "".join(_section(child, rank + 1, writer) for child in section.children)
    return (
        f'<section id="{attribute(section.key)}">{heading_html(section, rank)}'
        f"{writer.blocks(section.blocks, _ROOM)}{children}</section>"
    )
