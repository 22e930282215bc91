"""What a reader finds on paper, in our PDF and in the DOCX as LibreOffice prints it."""

import re
from dataclasses import replace

import pytest

from techmap.document.docx import write_docx
from techmap.document.layout.typography import caption_text, clean, heading_text
from techmap.document.pdf import write_pdf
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
from tests.document import samples
from tests.document.readback import (
    body_words,
    last_line,
    page_texts,
    squeezed,
    word_boxes,
)

MAP = samples.station_map(parts=3, size=3)
LONG_CHART = replace(samples.chart("1.1"), bars=samples.chart("1.1").bars * 5)
DOCUMENTS = {
    "map": MAP,
    "awkward": samples.awkward_map(),
    "part": replace(MAP, title_page=None, sections=(MAP.sections[3], MAP.sections[-2])),
    "turned": samples.report(
        LONG_CHART, Figure(samples.drawing(), samples.caption("1.1", "Схема"), landscape=True)
    ),
    "empty": Document("Карта", "", (), samples.TITLE_PAGE),
}

both_formats = pytest.mark.parametrize("kind", ["pdf", "docx"])
every_document = pytest.mark.parametrize("name", DOCUMENTS)


@pytest.fixture(scope="module")
def printed(libreoffice):
    pdfs = {name: write_pdf(document) for name, document in DOCUMENTS.items()}
    files = {name: write_docx(document, pdfs[name].pages) for name, document in DOCUMENTS.items()}
    return {
        "pdf": {name: pdf.data for name, pdf in pdfs.items()},
        "docx": libreoffice(files, "pdf"),
    }


@pytest.fixture(scope="module")
def texts(printed):
    return {kind: {name: page_texts(data) for name, data in files.items()} for kind, files in printed.items()}


@pytest.fixture(scope="module")
def boxes(printed):
    return {kind: {name: word_boxes(data) for name, data in files.items()} for kind, files in printed.items()}


def expected_texts(document):
    for section in walk_sections(document.sections):
        yield heading_text(section)
        for block in walk_blocks(section.blocks):
            if isinstance(block, Paragraph) and not any(isinstance(i, InlineMath) for i in block.content):
                # A page may end inside a paragraph, so each is checked word by word as well as by its start.
                yield from clean(plain_text(block.content)).split()
                yield clean(plain_text(block.content))[:60]
            if isinstance(block, Table | Chart | Figure) and block.caption:
                yield caption_text("Рисунок" if isinstance(block, Figure) else "Таблица", block.caption)
            if isinstance(block, Chart):
                yield from (bar.name + bar.minutes + bar.performer for bar in block.bars)


@both_formats
@pytest.mark.parametrize("name", ["map", "awkward", "part", "turned"])
def test_every_heading_paragraph_and_cell_is_printed(texts, kind, name):
    document = DOCUMENTS[name]
    after_contents = texts[kind][name][2 if document.title_page else 0 :]
    whole = squeezed("".join(after_contents))
    assert [text for text in set(expected_texts(document)) if squeezed(text) not in whole] == []


@every_document
def test_both_formats_take_about_as_many_pages(texts, name):
    assert len(texts["docx"][name]) == pytest.approx(len(texts["pdf"][name]), rel=0.15)


@both_formats
@every_document
def test_no_page_is_blank_and_no_word_leaves_the_margins(boxes, kind, name):
    for page in boxes[kind][name]:
        width, _, words = page
        assert body_words(page)
        assert [text for text, left, _, right, _ in words if left < 29.5 or right > width - 9.5] == []


@both_formats
def test_pages_carry_the_mark_the_footer_and_from_the_second_a_number(boxes, kind):
    for number, (width, height, words) in enumerate(boxes[kind]["map"], 1):
        top = {text: (left + right) / 2 for text, left, y, right, _ in words if y < 18}
        assert set(top) == {"ПРОЕКТ", str(number)} - {"1"}
        assert number == 1 or top[str(number)] == pytest.approx((30 + width - 10) / 2, abs=1)
        assert squeezed("".join(word[0] for word in words if word[2] > height - 20)) == squeezed(MAP.footer)


@both_formats
def test_the_approval_block_and_the_year_stand_where_the_form_puts_them(boxes, kind):
    words = body_words(boxes[kind]["map"][0])
    assert next(left for text, left, *_ in words if text == "УТВЕРЖДАЮ") == pytest.approx(130, abs=0.5)
    text, *_, bottom = max(words, key=lambda word: word[4])
    assert (text, bottom) == ("2026", pytest.approx(277, abs=2))


@both_formats
def test_the_contents_give_each_heading_with_its_page(boxes, kind):
    words = sorted(body_words(boxes[kind]["map"][1]), key=lambda word: (round(word[4]), word[1]))
    contents = squeezed("".join(word[0] for word in words)).replace(".", "")
    pages = write_pdf(MAP).pages
    entries = "".join(f"{heading_text(s)}{pages[s.key]}" for s in walk_sections(MAP.sections))
    assert contents == "Содержание" + squeezed(entries).replace(".", "")


@both_formats
def test_no_heading_or_caption_ends_a_page(boxes, kind):
    for page in boxes[kind]["map"][2:]:
        assert not re.match(r"Таблица\s|\d\.\d\s[А-Я]", last_line(page))


@both_formats
def test_a_long_table_repeats_its_header_on_every_page(texts, kind):
    pages = [squeezed(page) for page in texts[kind]["awkward"] if "Главный" in page]
    assert len(pages) > 8
    assert all("Вместимость,ваг.Примечание123456" in page for page in pages)


@both_formats
def test_a_landscape_chart_takes_its_heading_and_lead_in_along(texts, boxes, kind):
    number = next(n for n, page in enumerate(texts[kind]["map"]) if "Шкала времени" in page)
    width, height, _ = boxes[kind]["map"][number]
    assert (round(width), round(height)) == (297, 210)
    assert "1.4ГрафикиПорядокобработкипоказан" in squeezed(texts[kind]["map"][number])


@both_formats
def test_a_chart_longer_than_a_page_starts_under_its_heading(texts, kind):
    first, second, *_ = map(squeezed, texts[kind]["turned"])
    assert "1Раздел" in first
    assert "Шкалавремени" in first
    assert "Шкалавремени" in second


def test_updated_fields_show_no_errors_or_instructions(texts):
    whole = "".join(page for pages in texts["docx"].values() for page in pages)
    assert not re.search("SEQ|REF|Error|Ошибка|¿", whole)
