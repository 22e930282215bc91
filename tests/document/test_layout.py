"""The decisions that all writers share."""

from io import BytesIO
from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import ExifTags, Image

from techmap.calc.notation import linear
from techmap.document.errors import RenderError
from techmap.document.layout.cache import SizedCache
from techmap.document.layout.flow import stretches
from techmap.document.layout.formulas import formula_lines, formula_mm
from techmap.document.layout.gantt import build_gantt
from techmap.document.layout.grid import build_grid
from techmap.document.layout.metrics import longest_word_mm
from techmap.document.layout.paper import CELL_PADDING_MM, PORTRAIT, Room
from techmap.document.layout.pictures import figure_size_mm, raster
from techmap.document.layout.typography import NBSP, clean, typeset, typeset_inlines
from techmap.document.tree import (
    Bar,
    Cell,
    Chart,
    Field,
    Figure,
    Picture,
    Row,
    Table,
    Text,
    paragraph,
    plain_text,
)
from tests.document import samples

ROOM = Room.on(PORTRAIT)
WIDE = samples.chart("1.1")
SHORT = paragraph("График приведен ниже.")
LONG = paragraph(samples.PROSE * 8)
NOTE = paragraph("Примечание.", style="note")


@pytest.mark.parametrize(
    "marked",
    [
        "путь №~3 длиной 850~м, уклон 2,5~‰",
        "25~км/ч, 12~мин, 57~вагонов, 40~м² в 2026~г.",
        "ДСП~– дежурный",
        "2 маневровых и 3 сборных, 5 т-образных",
    ],
)
def test_no_break_spaces(marked):
    assert typeset(marked.replace("~", " ")) == marked.replace("~", NBSP)


def test_a_field_is_tied_to_the_unit_after_it():
    content = (Text("путь № "), Field("n", (Text("3"),)), Text(": "), Field("m", (Text("850"),)), Text(" м"))
    assert plain_text(typeset_inlines(content)) == f"путь №{NBSP}3: 850{NBSP}м"


def test_control_characters_are_dropped_and_line_ends_become_spaces():
    assert clean("а\x00б\r\nв\tг\ud800\uffff\u2011д") == "аб в г-д"


@pytest.mark.parametrize(("columns", "font_pt", "tight"), [(3, 12, False), (4, 10, False), (9, 10, True)])
def test_the_font_shrinks_before_words_are_broken(columns, font_pt, tight):
    table = Table((samples.row(*["Продолжительность"] * columns, "Номер"),), ())
    fitted = build_grid(table, ROOM).columns
    assert (fitted.font_pt, fitted.tight) == (font_pt, tight)
    text_width_mm = fitted.widths_mm[0] - 2 * CELL_PADDING_MM
    assert (text_width_mm < longest_word_mm("Продолжительность", font_pt)) == tight


def test_running_text_gets_the_room_that_numbers_do_not_need():
    table = Table((samples.row("№", "Порядок"),), (samples.row("1", samples.PROSE),))
    number_mm, text_mm = build_grid(table, ROOM).columns.widths_mm
    assert number_mm < 10 < 160 < text_mm


cells = st.builds(
    Cell, st.text(max_size=30).map(lambda text: (paragraph(text),)), st.integers(0, 4), st.integers(0, 4)
)
rows = st.lists(st.lists(cells, max_size=4).map(lambda row: Row(tuple(row))), max_size=4).map(tuple)


@settings(deadline=None, max_examples=60)
@given(rows, rows)
def test_any_spans_give_a_rectangle_as_wide_as_the_page(header, body):
    grid = build_grid(Table(header, body, numbered=True), ROOM)
    assert sum(grid.columns.widths_mm) == pytest.approx(170)
    for row in (*grid.header, *grid.rows):
        taken = sorted(slot.column + n for slot in (*row.slots, *row.covered) for n in range(slot.colspan))
        assert taken == list(range(len(grid.columns.widths_mm)))


@settings(deadline=None)
@given(st.floats(-5000, 5000), st.floats(0, 5000))
def test_any_bar_fits_a_scale_that_has_a_zero(start_min, minutes):
    gantt = build_gantt(Chart((Bar("a", "Осмотр", "", "", start_min, start_min + minutes),), ""), ROOM)
    assert gantt.labels[gantt.zero] == "0"
    assert 1 <= gantt.divisions <= 7
    assert 0 <= gantt.lines[0].start <= gantt.lines[0].end <= 1


@pytest.mark.parametrize(
    ("blocks", "expected"),
    [
        ((SHORT, WIDE, SHORT, WIDE, SHORT), [(True, 7)]),
        ((LONG, SHORT, WIDE, NOTE, LONG), [(False, 3), (True, 3), (False, 1)]),
        ((LONG, WIDE, samples.tracks("1.2")), [(False, 3), (True, 1), (False, 1)]),
    ],
)
def test_short_text_goes_onto_the_landscape_page(blocks, expected):
    """The counts take in the report's title and its heading."""
    assert [(s.paper.landscape, len(s.items)) for s in stretches(samples.report(*blocks))] == expected


def test_a_long_formula_breaks_at_signs_and_repeats_them():
    lines = formula_lines(samples.LONG_SUM, 14, 170)
    assert len(lines) > 2
    assert all(formula_mm(line, 14) <= 170 for line in lines)
    assert all(above.parts[-1] == below.parts[0] for above, below in pairwise(lines))
    assert linear(lines[-1]).endswith("29,25) / 60 = 7,4 ч")


def test_a_huge_picture_is_scaled_to_the_page_and_to_300_dpi():
    picture = samples.picture(1000, 8000, "JPEG", "CMYK")
    width_mm, height_mm = figure_size_mm(Figure(picture), ROOM)
    assert 230 < height_mm < 257
    assert width_mm == pytest.approx(height_mm / 8)
    image = Image.open(BytesIO(raster(picture).data))
    assert (image.mode, image.height) == ("RGB", 3036)


def test_a_photograph_is_turned_upright():
    exif, output = Image.Exif(), BytesIO()
    exif[ExifTags.Base.Orientation] = 6
    Image.new("RGB", (40, 20)).save(output, "JPEG", exif=exif)
    assert Image.open(BytesIO(raster(Picture(output.getvalue(), 20, 40)).data)).size == (20, 40)


def test_a_truncated_picture_is_reported():
    with pytest.raises(RenderError, match="рисунков"):
        raster(Picture(samples.picture().data[:200], 400, 300))


def test_the_cache_drops_what_was_used_least_recently():
    cache = SizedCache(10)
    cache.put(b"a", "first", 4)
    cache.put(b"b", "second", 4)
    cache.get(b"a")
    cache.put(b"c", "third", 4)
    assert [cache.get(key) for key in (b"a", b"b", b"c")] == ["first", None, "third"]
