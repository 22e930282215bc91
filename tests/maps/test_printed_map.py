"""Whole maps on paper: our PDF, the DOCX, and the DOCX as LibreOffice prints it."""

import re
from dataclasses import dataclass
from datetime import date

import pytest
from django.db import transaction
from lxml import etree

from stations.access import SYSTEM
from stations.models import Station
from techmap.composer.composing.document import Imprint, Signature
from techmap.composer.composing.map import Map
from techmap.document.docx import write_docx
from techmap.document.layout.typography import NBSP, caption_text, heading_text
from techmap.document.pdf import write_pdf
from techmap.document.traversal import text_of
from techmap.document.tree import (
    Chart,
    Document,
    Figure,
    InlineMath,
    Paragraph,
    Table,
    plain_text,
    walk_blocks,
    walk_sections,
)
from techmap.maps.printing import document_of
from techmap.maps.snapshots import snapshot_of
from techmap.site.demo import load_railway
from techmap.site.demo.graph import load_graph
from tests.document.readback import (
    body_words,
    docx_part,
    find,
    last_line,
    page_texts,
    pdf_reader,
    squeezed,
    word_boxes,
    word_text,
)

pytestmark = pytest.mark.django_db
both_formats = pytest.mark.parametrize("kind", ["pdf", "docx"])

APPROVED = Imprint(2026, 3, date(2027, 1, 1), Signature("Начальник отделения", "", date(2026, 12, 21)))
FRONT_PAGES = 3  # the title and the contents
TWIPS_PER_MM = 1440 / 25.4


@dataclass
class Printed:
    """``texts`` and ``boxes`` hold the pages of each format."""

    document: Document
    pdf: bytes
    docx: bytes
    texts: dict
    boxes: dict

    @property
    def sections(self):
        return list(walk_sections(self.document.sections))

    def blocks(self, *kinds):
        return [b for s in self.sections for b in walk_blocks(s.blocks) if isinstance(b, kinds)]

    def page_with(self, kind, text):
        pages = list(enumerate(self.texts[kind]))[FRONT_PAGES:]
        return next(index for index, page in pages if squeezed(text) in squeezed(page))


@pytest.fixture(scope="module")
def maps(django_db_setup, django_db_blocker, libreoffice):
    """Уречье as a draft with its train graph, and a station with nothing filled as an edition."""
    with django_db_blocker.unblock(), transaction.atomic():
        load_railway()
        load_graph(SYSTEM)
        full = Station.objects.get(esr="149003")
        empty = Station.objects.create(esr="141707", name="Крупки")
        documents = {
            "full": document_of(Map(snapshot_of(full)), Imprint(2026)),
            "empty": document_of(Map(snapshot_of(empty)), APPROVED),
        }
        transaction.set_rollback(True)
    files = {name: write_docx(document) for name, document in documents.items()}
    converted = libreoffice(files, "pdf")
    printed = {}
    for name, document in documents.items():
        papers = {"pdf": write_pdf(document).data, "docx": converted[name]}
        texts = {kind: page_texts(data) for kind, data in papers.items()}
        boxes = {kind: word_boxes(data) for kind, data in papers.items()}
        printed[name] = Printed(document, papers["pdf"], files[name], texts, boxes)
    return printed


@pytest.fixture
def full(maps):
    return maps["full"]


@pytest.fixture(params=["full", "empty"])
def each(maps, request):
    return maps[request.param]


def in_reading_order(printed):
    """Headings, captions, paragraphs and cells. A formula is not text in either file."""
    for section in printed.sections:
        yield section.title
        for block in walk_blocks(section.blocks):
            if isinstance(block, Paragraph):
                yield plain_text(inline for inline in block.content if not isinstance(inline, InlineMath))
            if isinstance(block, Table | Chart | Figure) and block.caption:
                yield caption_text("Рисунок" if isinstance(block, Figure) else "Таблица", block.caption)
            if isinstance(block, Chart):
                yield from (text for bar in block.bars for text in (bar.name, bar.minutes, bar.performer))


def first_missing(texts, whole):
    position = 0
    for text in texts:
        position = whole.find(squeezed(text), position)
        if position < 0:
            return text
        position += len(squeezed(text))
    return None


def running_text(printed):
    """The PDF after its contents, without what interrupts a paragraph: margins and the labels of drawings."""
    margins = squeezed(printed.document.mark + printed.document.footer)
    pages = list(enumerate(map(squeezed, printed.texts["pdf"]), 1))[FRONT_PAGES:]
    bodies = (page.removesuffix(f"{number}{margins}") for number, page in pages)
    # The marks of a chart's scale are drawn last on its page.
    whole = "".join(body.rstrip("−0123456789") if "Шкалавремени" in body else body for body in bodies)
    for figure in printed.blocks(Figure):
        whole = whole.replace(squeezed("".join(etree.fromstring(figure.image.svg).itertext())), "")
    return whole


def test_the_map_is_a_full_document(full):
    assert len(full.texts["pdf"]) >= 25
    assert len(set(re.findall(r"Таблица\s(\d\.\d+)\s–", "".join(full.texts["pdf"])))) >= 25
    assert len(find(docx_part(full.docx), "//w:tbl")) >= 25
    assert "нет данных" not in "".join(full.texts["pdf"]).replace("\n", " ")


def test_both_files_hold_the_same_headings_paragraphs_and_cells_in_order(each):
    texts = list(in_reading_order(each))
    after_contents = find(docx_part(each.docx), "//w:sdt[w:sdtPr/w:docPartObj]/following-sibling::*")
    assert len(texts) > 300
    assert first_missing(texts, squeezed("".join(map(word_text, after_contents)))) is None
    assert first_missing(texts, running_text(each)) is None


def test_the_docx_takes_about_as_many_pages(each):
    assert len(each.texts["docx"]) == pytest.approx(len(each.texts["pdf"]), rel=0.15)


@both_formats
def test_pages_are_a4_and_none_is_blank_or_runs_into_the_margins(each, kind):
    for page in each.boxes[kind]:
        width, height, words = page
        assert sorted((round(width), round(height))) == [210, 297]
        assert body_words(page)
        assert [text for text, left, _, right, _ in words if left < 29.5 or right > width - 9.5] == []
        assert [w[0] for w in body_words(page) if w[2] < 19 or w[4] > height - 19] == []


@both_formats
def test_no_heading_or_caption_ends_a_page(each, kind):
    leads = [plain_text(p.content) for p in each.blocks(Paragraph) if p.style == "lead"]
    captions = [caption_text("Таблица", b.caption) for b in each.blocks(Table, Chart) if b.caption]
    openers = tuple(map(squeezed, [*map(heading_text, each.sections), *leads, *captions]))
    for page, text in list(zip(each.boxes[kind], each.texts[kind], strict=True))[FRONT_PAGES:]:
        line = squeezed(last_line(page))
        ending = squeezed("".join(word[0] for word in body_words(page)))
        assert line not in openers and not ending.endswith(openers), text


@pytest.mark.parametrize(("kind", "error"), [("pdf", 0), ("docx", 2)])
def test_the_contents_lead_to_the_headings(each, kind, error):
    """A draft's DOCX is written without a layout, so its numbers are estimates."""
    listed = []
    for page in each.boxes[kind][1:FRONT_PAGES]:
        at_margin = sorted((word for word in body_words(page) if word[3] > 199), key=lambda word: word[2])
        listed += [int(re.search(r"\d+$", word[0])[0]) for word in at_margin]
    true = [each.page_with(kind, heading_text(section)) + 1 for section in each.sections]
    assert listed == pytest.approx(true, abs=error)


def test_word_has_the_forms_margins_font_and_indent(full):
    def mm(element, *names):
        return [round(int(find(element, f"@w:{name}")[0]) / TWIPS_PER_MM, 1) for name in names]

    margins = find(docx_part(full.docx), "//w:pgMar")
    assert {tuple(mm(each, "left", "right", "top", "bottom")) for each in margins} == {(30, 10, 20, 20)}
    styles = docx_part(full.docx, "styles")
    assert set(find(styles, "//w:rFonts/@w:ascii")) == {"Times New Roman"}
    assert find(styles, "//w:docDefaults//w:sz/@w:val") == ["28"]
    in_cells = set(find(docx_part(full.docx), "//w:tc//w:pStyle/@w:val")) - {"ChartBar", "ChartScale"}
    sizes = {
        size for name in in_cells for size in find(styles, f"//w:style[@w:styleId='{name}']//w:sz/@w:val")
    }
    assert sizes == {"24", "20"}


def test_the_pdf_is_set_in_liberation_serif_at_14_points_with_tables_at_12_or_10(full):
    found = {}

    def note(text, matrix, text_matrix, font, size):
        if font:
            found[squeezed(text)] = font["/BaseFont"].split("+")[1], size * 0.75  # CSS pixels

    for caption in ("1.1 Общие сведения", "Таблица 1.1", "– Порядок передачи информации"):
        pdf_reader(full.pdf).pages[full.page_with("pdf", caption)].extract_text(visitor_text=note)
    for text, size in (("обгонпоездов;", 14), ("поперечная", 12), ("Грузополучатель", 10)):
        assert next(v for k, v in found.items() if text in k) == (
            "Liberation-Serif",
            pytest.approx(size, abs=0.05),
        )


@both_formats
def test_the_approval_block_and_first_lines_are_indented(full, kind):
    def left_of(page, start):
        return next(left for text, left, *_ in full.boxes[kind][page][2] if text.startswith(start))

    assert left_of(0, "УТВЕРЖДАЮ") == pytest.approx(30 + 100, abs=0.5)
    assert left_of(FRONT_PAGES, "Технологическая") == pytest.approx(30 + 12.5, abs=0.5)


@both_formats
@pytest.mark.parametrize(
    ("name", "mark", "footer"), [("full", {"ПРОЕКТ"}, ""), ("empty", set(), "Редакция№3от21.12.2026")]
)
def test_a_draft_is_marked_an_edition_has_a_footer_and_pages_count_from_two(maps, kind, name, mark, footer):
    for number, (width, height, words) in enumerate(maps[name].boxes[kind], 1):
        top = {text: (left + right) / 2 for text, left, y, right, _ in words if y < 18}
        assert set(top) == {*mark, str(number)} - {"1"}
        assert number == 1 or top[str(number)] == pytest.approx((30 + width - 10) / 2, abs=1)
        assert squeezed("".join(word[0] for word in words if word[2] > height - 20)) == footer


@both_formats
def test_a_caption_stands_above_its_table_and_below_its_figure(full, kind):
    def top_of(caption, start):
        words = full.boxes[kind][full.page_with(kind, caption)][2]
        return max(top for text, _, top, *_ in words if text.startswith(start))

    table, figure = "Таблица 1.1 – Общие сведения", "Рисунок А.1 – Схема станции"
    assert top_of(table, "Таблица") < top_of(table, "Показатель")
    assert top_of(figure, "Рисунок") > top_of(figure, "Путевое") + 50


@both_formats
def test_long_charts_and_the_scheme_lie_on_landscape_pages(full, kind):
    for caption, width in (("Таблица 3.19 –", 297), ("Рисунок А.1 –", 297), ("Таблица 1.3 –", 210)):
        assert round(full.boxes[kind][full.page_with(kind, caption)][0]) == width


@both_formats
def test_a_table_that_runs_on_repeats_its_header_and_column_numbers(full, kind):
    pages, continued = [squeezed(page) for page in full.texts[kind]], 0
    for table in (table for table in full.blocks(Table) if table.numbered):
        cells = table.header[0].cells
        header = "".join(text_of(c.blocks) for c in cells) + "".join(map(str, range(1, len(cells) + 1)))
        last_row = "".join(text_of(cell.blocks) or "–" for cell in table.rows[-1].cells)
        start = full.page_with(kind, caption_text("Таблица", table.caption))
        end = start if squeezed(last_row) in pages[start] else start + 1
        assert squeezed(last_row) in pages[end]
        assert squeezed(header) in pages[start] and squeezed(header) in pages[end]
        continued += end - start
    assert continued


def test_an_empty_cell_has_a_dash_but_a_sheet_is_left_for_handwriting(full):
    rows = [[word_text(c) for c in find(r, "w:tc")] for r in find(docx_part(full.docx), "//w:tr")]
    assert ["Стрелочные переводы обеих горловин", "360", "–", "–"] in rows
    assert ["Начальник станции", "", "", ""] in rows


def test_numbers_have_a_decimal_comma_and_stay_with_their_units(full):
    text = "\n".join(map(word_text, find(docx_part(full.docx), "//w:p")))
    assert f"4,5{NBSP}вагона" in text and f"от 855 до 912{NBSP}м" in text and f"40{NBSP}000\n" in text
    assert "31.12.2029" in text
    assert (
        re.findall(r"\d (?:м|км|мин|ч|т|кгс|ваг|пар)\b|\d\.\d+\s(?:м|км|мин|ч|т)\b|\d{4}-\d\d-\d\d", text)
        == []
    )
    lines = "\n".join(full.texts["pdf"])
    assert re.findall(r"[а-я.]/ *\n *(?:ч|т|сут)\b|[ДГВ]У- *\n", lines) == []


@both_formats
def test_an_empty_map_shows_gaps_in_every_part_and_no_result(maps, kind):
    empty = maps["empty"]
    parts = [section for section in empty.document.sections if section.kind == "part"]
    starts = [empty.page_with(kind, heading_text(part)) for part in parts]
    assert len(starts) == 9
    for start, end in zip(starts, [*starts[1:], empty.page_with(kind, "Приложение А")], strict=True):
        assert "[нетданных" in squeezed("".join(empty.texts[kind][start:end]))
    cells = {text_of(cell.blocks) for t in empty.blocks(Table) for row in t.rows for cell in row.cells}
    assert {text for text in cells if re.search(r"\d", text)} == {"141707"}
    assert empty.blocks(Chart, Figure) == []
