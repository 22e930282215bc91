"""The body of the Word file: title page, contents, headings and page set-up."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby

from techmap.document.docx.blocks import TABLE_GAP, BlockWriter, Setting
from techmap.document.docx.markup import (
    FIELD_END,
    KEEP_NEXT,
    LINE_BREAK,
    TAB,
    bookmark_name,
    field,
    field_start,
    hyperlink,
    para,
    run,
    tab_stops,
    twips,
)
from techmap.document.docx.numbering import HEADING_LEVELS, Numbering
from techmap.document.docx.package import Package
from techmap.document.docx.references import References
from techmap.document.layout.flow import CONTENTS_TITLE, Heading, Item, Placed, ReportTitle, Stretch, headings
from techmap.document.layout.paper import (
    MARGIN_BOTTOM_MM,
    MARGIN_LEFT_MM,
    MARGIN_RIGHT_MM,
    MARGIN_TOP_MM,
    PORTRAIT,
    Paper,
)
from techmap.document.layout.typography import heading_text, typeset
from techmap.document.tree import Document, TitlePage

_HEADER_MM = 10  # from the edge of the paper, and the footer too


class BodyWriter:
    def __init__(self, document: Document, package: Package, numbering: Numbering) -> None:
        self._document = document
        self._package = package
        self._numbering = numbering
        self._references = References(document)
        self._blocks = BlockWriter(package, numbering, self._references)
        self._margin_references: dict[tuple[Paper, str], str] = {}
        self._in_appendix = False

    def write(self, flow: Sequence[Stretch], pages: Mapping[str, int]) -> str:
        """A Word section starts only where the paper turns; elsewhere the heading starts the new page."""
        page = self._document.title_page
        parts = [self._title_page(page), self._contents(pages)] if page else []
        paper, first = PORTRAIT if page else flow[0].paper, True
        for stretch in flow:
            if stretch.paper != paper:
                parts.append(para("SectionEnd", "", self._page_setup(paper, first)))
                paper, first = stretch.paper, False
            parts += self._stretch(stretch, is_last=stretch is flow[-1])
        return "".join(parts) + self._page_setup(paper, first)

    def _stretch(self, stretch: Stretch, *, is_last: bool) -> Iterator[str]:
        written = [(item, self._item(item, index == 0)) for index, item in enumerate(stretch.items)]
        last, xml = written[-1]
        if xml.endswith(TABLE_GAP):
            # After a table that fills its page, even the thinnest paragraph would spill onto a blank one.
            # Only the file's last table must have one.
            written[-1] = last, xml.removesuffix(TABLE_GAP) + (para("SectionEnd") if is_last else "")
        for generated, group in groupby(
            written, lambda pair: isinstance(pair[0], Placed) and pair[0].generated
        ):
            content = "".join(xml for _, xml in group)
            yield self._blocks.generated(content) if generated else content

    def _item(self, item: Item, starts_page: bool) -> str:
        match item:
            case ReportTitle(text):
                return para("ReportTitle", run(typeset(text)))
            case Heading():
                return self._heading(item, starts_page)
            case Placed(block, _, room):
                return self._blocks.block(block, Setting(room))

    def _heading(self, heading: Heading, starts_page: bool) -> str:
        section, level = heading.section, min(heading.level, HEADING_LEVELS)
        if level == 1:
            self._in_appendix = section.kind == "appendix"
        if level == 1 and section.kind in ("front", "sheet"):
            style, properties = "PlainHeading", ""
        else:
            style = f"{'Appendix' if self._in_appendix else 'Heading'}{level}"
            properties = self._numbering.heading(section.number, level - 1, appendix=self._in_appendix)
        if level == 1 and not starts_page:
            properties = f'<w:pageBreakBefore w:val="0"/>{properties}<w:spacing w:before="240"/>'
        title = self._references.bookmark(section.key, run(typeset(section.title)))
        under_label = section.kind == "appendix" and section.number
        return para(style, LINE_BREAK + title if under_label else title, properties)

    def _title_page(self, page: TitlePage) -> str:
        gap = f'<w:spacing w:before="{twips(12)}"/>'
        parts = [para("Organisation", self._blocks.inlines(line)) for line in page.organisation]
        parts += [
            para("Approval", self._blocks.inlines(line), "" if index else gap)
            for index, line in enumerate(page.approval)
        ]
        parts.append(para("Title", run(typeset(page.title))))
        parts += [para("Subtitle", run(typeset(line))) for line in page.subtitle]
        if page.notice:
            parts.append(para("Notice", run(typeset(page.notice))))
        # A frame goes to the page of the paragraph after it; LibreOffice ignores one set in a style.
        at_foot = (
            f'<w:framePr w:w="{twips(PORTRAIT.text_width_mm)}" w:wrap="notBeside" w:hAnchor="margin" '
            'w:vAnchor="margin" w:xAlign="center" w:yAlign="bottom"/>'
        )
        return "".join(parts) + para("Year", run(typeset(page.year)), at_foot) + para("SectionEnd")

    def _contents(self, pages: Mapping[str, int]) -> str:
        entries = list(headings(self._document.sections))
        if not entries:
            return ""
        parts = [para("TOCHeading", run(CONTENTS_TITLE))]
        for entry in entries:
            section = entry.section
            page = field(rf"PAGEREF {bookmark_name(section.key)} \h", str(pages[section.key]))
            content = hyperlink(section.key, run(heading_text(section)) + TAB + page)
            if entry is entries[0]:
                content = field_start(rf'TOC \o "1-{HEADING_LEVELS}" \h \z \u') + content
            if entry is entries[-1]:
                content += FIELD_END
            style = f"TOC{min(entry.level, HEADING_LEVELS)}"
            parts.append(para(style, content, KEEP_NEXT if section.children else ""))
        return (
            '<w:sdt><w:sdtPr><w:docPartObj><w:docPartGallery w:val="Table of Contents"/><w:docPartUnique/>'
            f"</w:docPartObj></w:sdtPr><w:sdtContent>{''.join(parts)}</w:sdtContent></w:sdt>"
        )

    def _page_setup(self, paper: Paper, first: bool) -> str:
        orientation = ' w:orient="landscape"' if paper.landscape else ""
        return (
            f"<w:sectPr>{self._margins(paper, 'default')}{self._margins(paper, 'first') if first else ''}"
            f'<w:pgSz w:w="{twips(paper.width_mm)}" w:h="{twips(paper.height_mm)}"{orientation}/>'
            f'<w:pgMar w:top="{twips(MARGIN_TOP_MM)}" w:right="{twips(MARGIN_RIGHT_MM)}" '
            f'w:bottom="{twips(MARGIN_BOTTOM_MM)}" w:left="{twips(MARGIN_LEFT_MM)}" '
            f'w:header="{twips(_HEADER_MM)}" w:footer="{twips(_HEADER_MM)}" w:gutter="0"/>'
            f"{'<w:titlePg/>' if first else ''}</w:sectPr>"
        )

    def _margins(self, paper: Paper, kind: str) -> str:
        """References to the header and footer for this paper; the ``first`` page has no number."""
        if (paper, kind) not in self._margin_references:
            number = len(self._margin_references) + 1
            stops = tab_stops(("center", paper.text_width_mm / 2), ("right", paper.text_width_mm))
            content = TAB + ("" if kind == "first" else field("PAGE", "2"))
            content += TAB + run(typeset(self._document.mark), "<w:b/>")
            header = self._package.add_header(number, para("Header", content, stops))
            footer = self._package.add_footer(number, para("Footer", run(typeset(self._document.footer))))
            self._margin_references[paper, kind] = (
                f'<w:headerReference w:type="{kind}" r:id="{header}"/>'
                f'<w:footerReference w:type="{kind}" r:id="{footer}"/>'
            )
        return self._margin_references[paper, kind]
