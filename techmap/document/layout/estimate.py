"""Page numbers guessed without laying the document out."""

from __future__ import annotations

from collections.abc import Iterable
from math import ceil

from techmap.document.layout.flow import Heading, Placed, Stretch, headings, introduces, item_mm
from techmap.document.layout.heights import fits_one_page, slices_mm
from techmap.document.layout.metrics import count_lines
from techmap.document.layout.paper import BODY_PT, PORTRAIT, Room, line_mm
from techmap.document.layout.typography import heading_text
from techmap.document.tree import Chart, Document


def estimate_front_pages(document: Document) -> int:
    """The pages that the title page and the contents take."""
    if not document.title_page:
        return 0
    if not document.sections:
        return 1
    lines = 2 + sum(
        count_lines(heading_text(heading.section), BODY_PT, PORTRAIT.text_width_mm - 5 - 5 * heading.level)
        for heading in headings(document.sections)
    )
    return 1 + ceil(lines * line_mm(BODY_PT) / PORTRAIT.text_height_mm)


def estimate_pages(document: Document, stretches: Iterable[Stretch]) -> dict[str, int]:
    """The page of each section, by its key."""
    pages = {}
    page = estimate_front_pages(document)
    for stretch in stretches:
        room = Room.on(stretch.paper)
        page, used_mm = page + 1, 0.0
        waiting: list[str] = []  # headings go to the page where the text under them starts
        waiting_mm = 0.0
        for item in stretch.items:
            if not isinstance(item, Placed) or introduces(item.block):
                waiting_mm += item_mm(item, room)
                waiting += [item.section.key] if isinstance(item, Heading) else []
                continue
            slices = list(slices_mm(item.block, item.room))
            is_whole = isinstance(item.block, Chart) and fits_one_page(item.block, item.room)
            for height_mm in [sum(slices)] if is_whole else slices:
                if used_mm and used_mm + waiting_mm + height_mm > room.height_mm:
                    page, used_mm = page + 1, 0.0
                pages.update(dict.fromkeys(waiting, page))
                whole_pages, used_mm = divmod(used_mm + waiting_mm + height_mm, room.height_mm + 1)
                page += int(whole_pages)
                waiting, waiting_mm = [], 0.0
        pages.update(dict.fromkeys(waiting, page))
    return pages
