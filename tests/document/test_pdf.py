"""The PDF as a file: its navigation, fonts, metadata and cache."""

from dataclasses import replace

import pytest

from techmap.document import pdf as pdf_module
from techmap.document.layout.estimate import estimate_pages
from techmap.document.layout.flow import stretches
from techmap.document.layout.typography import heading_text
from techmap.document.pdf import RenderError, write_pdf
from techmap.document.tree import Document, Drawing, Figure, Picture, Section, paragraph, walk_sections
from tests.document import samples
from tests.document.readback import page_texts, pdf_reader, squeezed

MAP = samples.station_map(parts=3, size=3)


@pytest.fixture(scope="module")
def pdf():
    return write_pdf(MAP)


def body_resources(page):
    return page["/Resources"]["/XObject"]["/Body"]["/Resources"]


def link_targets(reader, page_number):
    annotations = reader.pages[page_number - 1]["/Annots"]
    return [reader.get_page_number(link.get_object()["/Dest"][0].get_object()) + 1 for link in annotations]


def test_sections_are_on_the_pages_reported(pdf):
    pages = page_texts(pdf.data)
    assert len(pages) == pdf.page_count
    for section in walk_sections(MAP.sections):
        assert squeezed(heading_text(section)) in squeezed(pages[pdf.pages[section.key] - 1])


def test_the_estimate_is_within_a_page_of_the_layout(pdf):
    assert estimate_pages(MAP, stretches(MAP)) == pytest.approx(pdf.pages, abs=1)


def test_contents_and_references_link_across_parts(pdf):
    reader = pdf_reader(pdf.data)
    assert link_targets(reader, 2) == list(pdf.pages.values())
    assert link_targets(reader, pdf.pages["provisions"]) == [pdf.pages["part-1-1"], pdf.pages["scheme"]]


def test_bookmarks_follow_the_outline(pdf):
    reader = pdf_reader(pdf.data)
    top = [item.title for item in reader.outline if not isinstance(item, list)]
    assert top == ["Содержание", *(heading_text(section) for section in MAP.sections)]
    first = next(item for item in reader.outline if isinstance(item, list))[0]
    assert first.title == "1.1 Общие сведения"
    assert reader.get_destination_page_number(first) + 1 == pdf.pages["part-1-1"]


def test_contents_of_several_pages_shift_the_numbers_even_if_misjudged(monkeypatch):
    children = tuple(
        Section(f"s{n}", "subsection", f"1.{n}", "Пункт", (paragraph("Текст."),)) for n in range(1, 51)
    )
    document = replace(MAP, sections=(Section("part", "part", "1", "Раздел", children=children),))
    monkeypatch.setattr(pdf_module, "estimate_front_pages", lambda _: 2)
    result = write_pdf(document)
    assert result.pages["part"] == 4
    assert link_targets(pdf_reader(result.data), 2)[0] == 4
    assert "1Раздел1.1Пункт" in squeezed(page_texts(result.data)[3])


def test_one_font_family_has_every_glyph_and_each_subset_is_embedded_under_its_own_name(pdf):
    files = {}
    for page in pdf_reader(pdf.data).pages:
        for font in (*body_resources(page)["/Font"].values(), *page["/Resources"]["/Font"].values()):
            descriptor = font.get_object()["/DescendantFonts"][0].get_object()["/FontDescriptor"]
            files.setdefault(descriptor["/FontName"], set()).add(descriptor["/FontFile2"].get_data())
    assert all("Liberation-Serif" in name and len(data) == 1 for name, data in files.items())


def test_words_are_hyphenated():
    (page,) = page_texts(write_pdf(samples.report(paragraph(samples.PROSE * 3))).data)
    assert "-\n" in page.replace(" ", "")


def test_drawings_stay_vector(pdf):
    page = pdf_reader(pdf.data).pages[pdf.pages["scheme"] - 1]
    assert "Путь 7" in page.extract_text()
    assert not page.images


def test_metadata_holds_the_users_text_as_text():
    reader = pdf_reader(write_pdf(Document(f"Карта {samples.MARKUP}\x00", samples.MARKUP, ())).data)
    assert (reader.metadata.title, reader.metadata.author) == (f"Карта {samples.MARKUP}", samples.MARKUP)
    assert reader.root_object["/Lang"] == "ru"


def test_an_archival_document_is_pdf_a(pdf):
    document = replace(
        MAP, archival=True, sections=(*MAP.sections, *samples.report(Figure(samples.picture())).sections)
    )
    reader = pdf_reader(write_pdf(document).data)
    assert (reader.xmp_metadata.pdfaid_part, reader.xmp_metadata.pdfaid_conformance) == ("2", "B")
    assert list(reader.xmp_metadata.dc_title.values()) == [reader.metadata.title]
    assert reader.root_object["/OutputIntents"][0]["/S"] == "/GTS_PDFA1"
    assert len(reader.trailer["/ID"]) == 2
    assert {link.get_object()["/F"] for link in reader.pages[1]["/Annots"]} == {4}
    (image,) = body_resources(reader.pages[-1])["/XObject"].values()
    assert not image.get_object()["/Interpolate"].value
    assert "/OutputIntents" not in pdf_reader(pdf.data).root_object


def test_an_edit_lays_out_only_the_stretch_that_changed(pdf, monkeypatch):
    rendered = []
    render = pdf_module._pool.render
    monkeypatch.setattr(pdf_module._pool, "render", lambda job: rendered.append(job) or render(job))
    sections = list(MAP.sections)
    sections[1] = replace(sections[1], blocks=(paragraph("ДНЦ – поездной диспетчер."),))
    edited = write_pdf(replace(MAP, sections=tuple(sections)))
    assert len(rendered) == 1
    assert "поездной диспетчер" in page_texts(edited.data)[edited.pages["abbreviations"] - 1]


def test_a_replaced_picture_is_not_served_from_the_cache():
    files = [write_pdf(samples.report(Figure(samples.picture(kind=kind)))).data for kind in ("PNG", "JPEG")]
    assert [b"/DCTDecode" in data for data in files] == [False, True]


@pytest.mark.parametrize("svg", ["<svg", '<svg xmlns="http://www.w3.org/2000/svg"><image href="{}"/></svg>'])
def test_a_drawing_that_is_broken_or_names_a_file_stops_the_export(tmp_path, svg):
    path = tmp_path / "picture.png"
    path.write_bytes(samples.picture().data)
    with pytest.raises(RenderError, match="ошибка при верстке"):
        write_pdf(samples.report(Figure(Drawing(svg.format(path.as_uri()), 50, 50))))


def test_svg_passed_off_as_a_picture_is_refused():
    with pytest.raises(RenderError, match="PNG или JPEG"):
        write_pdf(samples.report(Figure(Picture(samples.drawing().svg.encode(), 10, 10))))
