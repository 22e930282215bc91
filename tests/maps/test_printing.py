"""A draft's cached files follow everything that they are made from."""

from dataclasses import replace
from io import BytesIO
from zipfile import ZipFile

import pytest
from django.core.cache import caches
from PIL import Image

from stations.access import SYSTEM
from stations.models import Station
from techmap.calc.numerals import with_unit
from techmap.composer.composing.document import Imprint
from techmap.composer.composing.map import Map
from techmap.document.docx import bookmark_name
from techmap.document.pdf import Pdf, write_pdf
from techmap.maps import printing
from techmap.maps.actions import drafts, figures
from techmap.maps.norms import RAILWAY_NORMS
from techmap.maps.printing import document_of
from techmap.maps.snapshots import snapshot_of
from techmap.standard import actions as standard
from tests.document.readback import (
    docx_part,
    find,
    page_texts,
    pdf_reader,
    squeezed,
    word_boxes,
    word_text,
)
from tests.document.word_files import png
from tests.maps.life import approve, change


@pytest.fixture(autouse=True)
def no_cached_files():
    caches["documents"].clear()


def printed(station):
    return squeezed(word_text(docx_part(printing.draft_file(station, "docx"))))


def part_with(station, key):
    return Map(snapshot_of(station), texts_only=True).entry(key).part.key


def edit_fact(station):
    change(station, "tracks", "3", useful_length_m="987")


def edit_neighbours_fact(station):
    change(Station.objects.get(esr="149022"), "approaches", entry_m="4321")


def edit_norm(station):
    rows = [
        {"id": row["id"]} | ({"value": "0,87", "source": "приказ"} if row["key"] == "snow_depth_m" else {})
        for row in RAILWAY_NORMS.rows(None)
    ]
    figures.save_norms(SYSTEM, rows)


def edit_text(station):
    drafts.save_section(SYSTEM, station, "shunting", "<p>Маневры ведутся по особому плану.</p>")


def edit_outline(station):
    standard.save_subsection(SYSTEM, "shunting", {"title": "Маневры по новой типовой карте"})
    standard.publish(SYSTEM, "Уточнено название")


@pytest.mark.parametrize(
    ("edit", "news"),
    [
        (edit_fact, "987"),
        (edit_norm, "0,87 м"),
        (edit_text, "по особому плану"),
        (edit_outline, "по новой типовой карте"),
    ],
)
def test_an_edit_reaches_the_next_file(demo, edit, news):
    assert squeezed(news) not in printed(demo)
    edit(demo)
    assert squeezed(news) in printed(demo)


def test_a_neighbours_fact_reaches_the_next_file(demo):
    """The period of the graph counts the intervals at the far end of the block section."""
    before = printed(demo)
    edit_neighbours_fact(demo)
    after = printed(demo)
    caches["documents"].clear()
    assert before != after == printed(demo)


def test_an_approval_reaches_the_next_files_sheet_of_changes(demo, quick_files):
    before = printed(demo)
    day = f"{approve(demo).approved_on:%d.%m.%Y}"
    assert printed(demo).count(day) == before.count(day) + 2  # approved, and in force


def test_an_unchanged_map_is_not_composed_again(demo, monkeypatch):
    first = printing.draft_file(demo, "docx")
    monkeypatch.delattr(printing, "Map")
    assert printing.draft_file(demo, "docx") == first


def test_an_uploaded_picture_and_then_its_replacement_are_in_both_files(demo):
    part = part_with(demo, "shunting")
    for colour in ((200, 0, 0), (0, 0, 200)):
        source = drafts.add_picture(SYSTEM, demo, png((321, 123), colour=colour))
        drafts.save_section(SYSTEM, demo, "shunting", f'<figure><img src="{source}"></figure>')
        archive = ZipFile(BytesIO(printing.draft_file(demo, "docx", part)))
        in_docx = [Image.open(archive.open(name)) for name in archive.namelist() if "media/" in name]
        pages = pdf_reader(printing.draft_file(demo, "pdf", part)).pages
        in_pdf = [each.image for page in pages for each in page.images]
        for images in (in_docx, in_pdf):
            assert {image.getpixel((9, 9)) for image in images if image.size == (321, 123)} == {colour}


def test_the_contents_take_the_pages_of_the_same_maps_pdf_and_of_no_other(demo, monkeypatch):
    def page_in_contents():
        link = f"//w:hyperlink[@w:anchor='{bookmark_name('shunting')}']//w:t/text()"
        return find(docx_part(printing.draft_file(demo, "docx")), link)[-1]

    monkeypatch.setattr(printing, "write_pdf", lambda document: Pdf(b"%PDF", {"shunting": 777}, 800))
    estimate = page_in_contents()
    printing.draft_file(demo, "pdf")
    assert page_in_contents() == "777" != estimate
    edit_fact(demo)
    assert page_in_contents() == estimate


@pytest.mark.parametrize(("number", "archival"), [(None, False), (1, True)])
def test_an_edition_is_pdf_a_and_a_draft_is_not(demo, number, archival):
    document = document_of(Map(snapshot_of(demo)), Imprint(2026, number), "sheet-agreement")
    catalogue = pdf_reader(printing.write_all(document)["pdf"]).root_object
    assert ("/OutputIntents" in catalogue) is archival
    assert ("/Metadata" in catalogue and b"pdfaid" in catalogue["/Metadata"].get_data()) is archival


def test_the_longest_station_name_keeps_the_title_on_one_page_and_within_the_margins(demo, libreoffice):
    name = ("Новоселки-Сортировочные Верхнеднепровского узла " * 9)[: Station.name.field.max_length].strip()
    Station.objects.filter(pk=demo.pk).update(name=name)
    whole = document_of(Map(snapshot_of(demo)), Imprint(2026))
    part = part_with(demo, "shunting")
    document = replace(whole, sections=tuple(each for each in whole.sections if each.key == part))
    converted = libreoffice({"map": printing.write(document, "docx")}, "pdf")["map"]
    for data in (write_pdf(document).data, converted):
        title, contents, *_ = map(squeezed, page_texts(data))
        assert squeezed(name) in title and "2026" in title and "содержание" in contents.lower()
        for width, _, words in word_boxes(data):
            assert all(left > 29 and right < width - 9 for _, left, _, right, _ in words)


@pytest.mark.parametrize(
    "text", ["1 пара/сут", "32 пары/сут", "16,81 пары/сут", "11 пар/сут", "112 пар/сут", "25 пар/сут"]
)
def test_a_counted_unit_agrees_with_its_number(text):
    assert with_unit(text.split()[0], "пар/сут") == text
    assert with_unit("181", "поездов/сут") == "181 поезд/сут"
