"""The DOCX as a native Word document."""

import re
import sys
from dataclasses import replace
from io import BytesIO
from zipfile import ZipFile

import docx
import pytest
from lxml import etree
from PIL import Image

from techmap.document.docx import bookmark_name, drawings, write_docx
from techmap.document.errors import RenderError
from techmap.document.tree import Drawing, Figure, Formula, Generated, paragraph, walk_sections
from tests.document import samples
from tests.document.readback import docx_part, find, word_text

MAP = samples.station_map(parts=3, size=3)
AWKWARD = samples.awkward_map(rows=5)

# The children of each element in the order of ECMA-376 part 1. Names joined by | may come in any order.
SCHEMA_ORDER = {
    "body": "p|tbl|sdt sectPr",
    "p": "pPr r|hyperlink|sdt|bookmarkStart|bookmarkEnd|oMath|oMathPara",
    "r": "rPr t|tab|br|fldChar|instrText|drawing",
    "pPr": "pStyle keepNext keepLines pageBreakBefore framePr widowControl numPr suppressLineNumbers pBdr "
    "shd tabs suppressAutoHyphens spacing ind contextualSpacing jc outlineLvl rPr sectPr",
    "rPr": "nor rStyle rFonts b bCs i iCs caps color sz szCs highlight u shd vertAlign lang",
    "numPr": "ilvl numId",
    "tbl": "tblPr tblGrid tr",
    "tblPr": "tblStyle tblW jc tblInd tblBorders shd tblLayout tblCellMar tblLook",
    "tblBorders": "top left bottom right insideH insideV",
    "tcBorders": "top left bottom right",
    "tblCellMar": "top left bottom right",
    "tcMar": "top left bottom right",
    "tr": "trPr tc",
    "trPr": "cantSplit trHeight tblHeader",
    "tc": "tcPr p|tbl|sdt",
    "tcPr": "tcW gridSpan vMerge tcBorders shd noWrap tcMar vAlign",
    "sdt": "sdtPr sdtContent",
    "sdtPr": "rPr alias tag id lock docPartObj",
    "docPartObj": "docPartGallery docPartCategory docPartUnique",
    "sectPr": "headerReference|footerReference type pgSz pgMar pgNumType cols titlePg",
    "styles": "docDefaults latentStyles style",
    "docDefaults": "rPrDefault pPrDefault",
    "style": "name basedOn next link uiPriority qFormat pPr rPr tblPr",
    "numbering": "abstractNum num",
    "abstractNum": "nsid multiLevelType lvl",
    "lvl": "start numFmt pStyle suff lvlText lvlJc pPr rPr",
    "settings": "zoom defaultTabStop autoHyphenation consecutiveHyphenLimit hyphenationZone "
    "doNotHyphenateCaps characterSpacingControl updateFields compat mathPr themeFontLang "
    "decimalSymbol listSeparator",
    "fonts": "font",
    "font": "altName panose1 charset family notTrueType pitch sig",
    "compat": "doNotExpandShiftReturn compatSetting",
    "mathPr": "mathFont brkBin",
    "f": "fPr num den",
    "sSub": "sSubPr e sub",
    "sSup": "sSupPr e sup",
    "inline": "extent effectExtent docPr cNvGraphicFramePr graphic",
    "pic": "nvPicPr blipFill spPr",
    "nvPicPr": "cNvPr cNvPicPr",
    "blipFill": "blip stretch",
    "spPr": "xfrm prstGeom",
    "xfrm": "off ext",
}
FREE_ORDER = {"sdtContent", "hyperlink", "tabs", "tblGrid", "oMath", "e", "num", "den", "sub", "sup"}


@pytest.fixture(scope="module")
def data():
    return write_docx(MAP)


@pytest.fixture(scope="module")
def body(data):
    return docx_part(data)


@pytest.fixture(scope="module", params=[MAP, AWKWARD], ids=["map", "awkward"])
def any_file(request):
    return write_docx(request.param)


def body_of(*blocks):
    return docx_part(write_docx(samples.report(*blocks)))


def test_elements_are_in_the_schemas_order(any_file):
    archive = ZipFile(BytesIO(any_file))
    parts = [
        etree.fromstring(archive.read(n)) for n in archive.namelist() if re.fullmatch(r"word/\w+\.xml", n)
    ]
    for element in (element for part in parts for element in part.iter()):
        name = etree.QName(element).localname
        children = [etree.QName(child).localname for child in element]
        if name not in SCHEMA_ORDER:
            assert name in FREE_ORDER or len(children) < 2, name
            continue
        ranks = {n: rank for rank, group in enumerate(SCHEMA_ORDER[name].split()) for n in group.split("|")}
        assert children == sorted(children, key=ranks.__getitem__), name
        if name.endswith("Pr") and name != "sectPr":
            assert len(children) == len(set(children)), name


def test_nothing_is_left_dangling(any_file):
    body, styles, numbering = (docx_part(any_file, name) for name in ("document", "styles", "numbering"))
    used_styles = "//w:pStyle/@w:val | //w:rStyle/@w:val | //w:tblStyle/@w:val | //w:basedOn/@w:val"
    for part in (body, styles, numbering):
        assert set(find(part, used_styles)) <= set(find(styles, "//@w:styleId"))
        assert set(find(part, "//w:numId/@w:val")) <= {"0", *find(numbering, "//w:num/@w:numId")}
    for path in ("//w:bookmarkStart/@w:name", "//w:bookmarkStart/@w:id", "//wp:docPr/@id", "//w:id/@w:val"):
        assert len(find(body, path)) == len(set(find(body, path)))
    targets = re.findall(r"REF (\w+)", " ".join(find(body, "//w:instrText/text()"))) + find(
        body, "//@w:anchor"
    )
    assert set(targets) <= set(find(body, "//w:bookmarkStart/@w:name"))
    kinds = find(body, "//@w:fldCharType")
    assert kinds.count("begin") == kinds.count("separate") == kinds.count("end")


def test_every_row_fills_its_grid_and_every_cell_ends_in_a_paragraph(any_file):
    body = docx_part(any_file)
    for row in find(body, "//w:tr"):
        widths = [
            sum(map(int, find(row, path))) for path in ("w:tc/w:tcPr/w:tcW/@w:w", "../w:tblGrid/*/@w:w")
        ]
        assert widths[0] == widths[1]
    assert not find(body, "//w:tc/*[last()][self::w:tbl or self::w:tcPr]")


def test_page_setup_styles_and_properties(data):
    document = docx.Document(BytesIO(data))
    sizes = {(round(s.page_width.mm), round(s.page_height.mm), s.orientation.name) for s in document.sections}
    assert sizes == {(210, 297, "PORTRAIT"), (297, 210, "LANDSCAPE")}
    first = document.sections[0]
    margins = (first.left_margin, first.right_margin, first.top_margin, first.bottom_margin)
    assert [round(margin.mm) for margin in margins] == [30, 10, 20, 20]
    assert document.styles["Body Text"].paragraph_format.first_line_indent.mm == pytest.approx(12.5, abs=0.05)
    assert [p.text for p in document.paragraphs if p.style.name == "Heading 1"] == list(
        samples.PART_TITLES[:3]
    )
    assert (document.core_properties.title, document.core_properties.author) == (MAP.title, MAP.author)
    defaults = "//w:rPrDefault//*[self::w:rFonts or self::w:sz or self::w:lang]/@*[1]"
    assert find(docx_part(data, "styles"), defaults) == ["Times New Roman", "28", "ru-RU"]
    assert find(docx_part(data, "settings"), "w:autoHyphenation")


def test_the_contents_take_the_given_pages_and_estimate_the_rest():
    body = docx_part(write_docx(MAP, {"part-1-1": 77}))
    entries = [word_text(entry) for entry in find(body, "//w:p[.//w:instrText[contains(., 'PAGEREF')]]")]
    assert len(entries) == len(list(walk_sections(MAP.sections)))
    assert (entries[0], entries[3]) == ("Общие положения3", "1.1 Общие сведения77")
    assert find(body, "//w:instrText[starts-with(., ' TOC ')]")


def test_each_heading_carries_its_keys_bookmark(body):
    for section in walk_sections(MAP.sections):
        (heading,) = find(body, f"//w:p[w:bookmarkStart/@w:name='{bookmark_name(section.key)}']")
        assert word_text(heading) == section.title


def test_bookmark_names_suit_word_and_stay_distinct():
    anchors = ["a-b", "a_b", "A-b", "a.b", "пути", "план", "x" * 37, "x" * 80, "x" * 81]
    names = [bookmark_name(anchor) for anchor in anchors]
    assert names[0] == "tm_a_b"
    assert len({name.lower() for name in names}) == len(anchors)
    assert all(re.fullmatch(r"[a-z][a-z0-9_]{,39}", name) for name in names)


def test_caption_numbers_are_sequences_that_restart_in_each_part(body):
    fields = [text.strip() for text in find(body, "//w:instrText[contains(., 'SEQ Таблица')]/text()")]
    assert fields[3:6] == [r"SEQ Таблица \* ARABIC", r"SEQ Таблица \* ARABIC \r 1", r"SEQ Таблица \* ARABIC"]


def test_facts_and_generated_blocks_are_tagged(body):
    assert {word_text(fact) for fact in find(body, "//w:p/w:sdt[.//@w:val='fact:track.length']")} == {"850"}
    generated = "//w:body/w:sdt[w:sdtPr/w:tag/@w:val='generated']"
    assert len(find(body, f"{generated}//w:tbl")) == len(find(body, "//w:tbl")) - 1


def test_generated_blocks_are_split_where_the_paper_turns():
    body = body_of(Generated((samples.tracks("1.1"), samples.chart("1.2"), samples.tracks("1.3"))))
    assert len(find(body, "//w:sdt")) == len(find(body, "//w:sectPr")) == 3
    assert not find(body, "//w:sdt//w:sectPr")


def test_each_ordered_list_counts_on_its_own():
    steps = samples.items("раз", "два", ordered=True)
    first, second, third, fourth = find(body_of(steps, paragraph("и"), steps), "//w:numId/@w:val")
    assert first == second != third == fourth


def test_merged_cells_and_repeated_headers():
    (table,) = docx.Document(BytesIO(write_docx(samples.report(samples.merged_table())))).tables
    assert [[cell.text for cell in row.cells] for row in table.rows] == [
        ["Категория", "Поездов в сутки", "Поездов в сутки"],
        ["Категория", "нечетных", "четных"],
        ["Грузовые", "12", "14"],
        ["Грузовые", "3", "4"],
        ["Итого по станции", "Итого по станции", "33"],
        ["Короткая строка", "–", "–"],
    ]
    body = body_of(samples.merged_table())
    assert (len(find(body, "//w:tblHeader")), len(find(body, "//w:cantSplit"))) == (2, 6)


def test_only_a_row_too_long_for_a_page_may_be_split():
    (row,) = find(docx_part(write_docx(AWKWARD)), "//w:tr[not(w:trPr/w:cantSplit)]")
    assert word_text(row).startswith("Снегопад")


def test_formulas_are_office_math():
    (equation,) = find(body_of(Formula(samples.CAPACITY)), "//m:oMathPara/m:oMath")
    assert find(equation, "m:f/m:den/m:sSub//m:t/text()") == ["T", "пер"]
    assert find(equation, "m:sSup/m:e/m:d//m:f")


def test_a_drawing_is_embedded_once_at_300_dpi():
    figure = Figure(samples.drawing())
    archive = ZipFile(BytesIO(write_docx(samples.report(figure, figure))))
    (name,) = (name for name in archive.namelist() if "media" in name)
    assert Image.open(archive.open(name)).width == round(170 / 25.4 * 300)


def test_a_broken_drawing_is_reported():
    with pytest.raises(RenderError, match="чертеж"):
        write_docx(samples.report(Figure(Drawing("<svg", 50, 50))))


def test_a_rasteriser_that_hangs_is_stopped_and_the_next_file_is_written(monkeypatch):
    document = samples.report(Figure(samples.drawing()))
    drawings.clear_cache()
    with monkeypatch.context() as patch:
        patch.setattr(drawings, "COMMAND", (sys.executable, "-c", "import time; time.sleep(60)"))
        patch.setattr(drawings, "TIME_LIMIT_S", 0.1)
        with pytest.raises(RenderError, match="не отвечает"):
            write_docx(document)
    assert "word/media/image1.png" in ZipFile(BytesIO(write_docx(document))).namelist()


def test_site_addresses_never_reach_the_file(data):
    archive = ZipFile(BytesIO(data))
    assert not any(re.search(rb"/stations/|/facts/|External", archive.read(n)) for n in archive.namelist())


def test_an_overlong_title_is_cut_to_what_the_properties_take():
    properties = docx.Document(
        BytesIO(write_docx(replace(MAP, title="я" * 300, sections=())))
    ).core_properties
    assert properties.title == "я" * 255
