import io
from itertools import combinations

import pytest
from lxml import etree
from PIL import Image

from techmap.document.docx.drawings import Drawings, Sized
from techmap.document.drawings.canvas import width_of, wrapped
from techmap.document.drawings.intervals import interval_diagram
from techmap.document.drawings.scheme import Adjoining, Neighbour, Track, station_scheme
from techmap.document.drawings.subordination import subordination

LONG = "Открытое акционерное общество «Слуцкий сахарорафинадный комбинат», производственный участок № 2"
ENDS = [Neighbour("Слуцк", True), Neighbour("Осиповичи I", False)]
KINDS = [
    "crossing", "arrival", "nonstop_crossing", "following", "following_nonstop", "following_arrival",
    "following_departure", "departure_then_arrival", "arrival_then_departure", "headway",
]  # fmt: skip


def tracks(count, mains=("I",), dead_ends=(), label="{} – 850 м"):
    numbers = [*mains, *map(str, range(len(mains) + 1, count + 1))]
    return [
        Track(
            n,
            label.format(n),
            n in mains,
            n not in dead_ends,
            str(2 * i + 1),
            "упор" if n in dead_ends else str(2 * i + 2),
        )
        for i, n in enumerate(numbers)
    ]


def staff(count, superior):
    return [
        (f"Дежурный по станции {n}", f"Дежурный по станции {superior(n)}" if n else "") for n in range(count)
    ]


DRAWINGS = {
    **{kind: interval_diagram(kind, "Уречье", "Слуцк", "4 мин") for kind in KINDS},
    "interval, long names": interval_diagram("crossing", LONG, LONG, "12 мин"),
    "one post": subordination(staff(1, int)),
    "20 posts under one": subordination(staff(20, lambda n: 0)),
    "20 posts in a tree": subordination(staff(20, lambda n: (n - 1) // 3)),
    "20 posts in a chain": subordination(staff(20, lambda n: n - 1)),
    "ring": subordination([("Сторож", "Дежурный"), ("Дежурный", "Начальник"), ("Начальник", "Дежурный")]),
    "posts, long names": subordination(
        [
            ("Начальник станции", LONG),
            ("Приемосдатчик груза и багажа", "Начальник станции"),
            ("Я" * 80, "Начальник станции"),
        ]
    ),
    "no tracks": station_scheme([], ENDS, [Adjoining("Платформа", "I")], [], []),
    "one track": station_scheme(tracks(1), ENDS, [Adjoining("Платформа № 1", "I")], [], []),
    "four tracks": station_scheme(
        tracks(4, dead_ends=["4"]),
        ENDS,
        [Adjoining("Платформа № 1", "3"), Adjoining("Платформа № 2", "между путями 1 и 2")],
        [Adjoining("Повышенный путь", "путь 4"), Adjoining("Крытый склад", "4")],
        [Adjoining("Нефтебаза", "стрелочным переводом № 3 к 4-му пути"), Adjoining("Лесхоз", "стрелка 2")],
    ),
    "junction": station_scheme(
        tracks(15, ("I", "II"), ["13", "14", "15"]),
        [
            *ENDS,
            Neighbour("Солигорск", True),
            Neighbour("Минск-Сортировочный", False),
            Neighbour("Гродзянка", False),
        ],
        [
            Adjoining("Платформа № 1", "I, 3"),
            Adjoining("Платформа № 2", "II, 4"),
            Adjoining("Платформа № 3", "5, 6"),
        ],
        [Adjoining(f"Склад № {n}", "15") for n in range(1, 4)],
        [
            Adjoining("Элеватор", "путь 14"),
            Adjoining("Нефтебаза", "путь 14"),
            Adjoining("Завод ЖБИ", "путь 7"),
        ],
    ),
    "scheme, long names": station_scheme(
        tracks(3, label="{} " + LONG),
        [Neighbour(LONG, True), Neighbour(LONG, True)],
        [Adjoining(LONG, "I, 3")] * 2,
        [Adjoining(LONG, "2"), Adjoining(LONG, "")],
        [Adjoining(LONG, "путь 2"), Adjoining(LONG, "путь 3"), Adjoining(LONG, "путь 3")],
    ),
}


def shapes(drawing, tag):
    return etree.fromstring(drawing.svg).findall(f"{{*}}{tag}")


def extents(drawing):
    """Each line of text with its left, top, right and bottom."""
    for text in shapes(drawing, "text"):
        if text.text:
            x, y, size = (float(text.get(name)) for name in ("x", "y", "font-size"))
            width = width_of(text.text, size=size)
            left = x - width * {"start": 0, "middle": 0.5, "end": 1}[text.get("text-anchor")]
            yield text.text.replace("\xa0", " "), (left, y - 0.7 * size, left + width, y + 0.2 * size)


def points(line):
    return [complex(*map(float, point.split(","))) for point in line.get("points").split()]


def words(drawing):
    return " ".join(text for text, _ in extents(drawing))


@pytest.mark.parametrize("name", DRAWINGS)
def test_text_is_on_the_sheet_and_clear_of_other_text_and_of_lines(name):
    drawing = DRAWINGS[name]
    texts = list(extents(drawing))
    inked = [
        start + (end - start) * step / 60
        for line in map(points, shapes(drawing, "polyline"))
        for start, end in zip(line, line[1:], strict=False)  # noqa: RUF007
        for step in range(61)
    ]
    for text, (left, top, right, bottom) in texts:
        assert 0 <= left < right <= drawing.width_mm and 0 <= top < bottom <= drawing.height_mm, text
        assert not any(left < dot.real < right and top < dot.imag < bottom for dot in inked), text
    for (first, a), (second, b) in combinations(texts, 2):
        assert a[2] <= b[0] or b[2] <= a[0] or a[3] <= b[1] or b[3] <= a[1], (first, second)


@pytest.mark.parametrize("name", ["crossing", "ring", "four tracks"])
def test_a_drawing_renders(name):
    picture = Image.open(io.BytesIO(Drawings().png(Sized.of(DRAWINGS[name], (50, 50)))))
    darkest, lightest = picture.convert("L").getextrema()
    assert darkest < 100 and lightest == 255


@pytest.mark.parametrize("name", ["interval, long names", "posts, long names", "scheme, long names"])
def test_long_names_are_printed_whole(name):
    assert LONG in words(DRAWINGS[name])


def test_lines_break_at_spaces_and_hyphens():
    assert wrapped("на Минск-Сортировочный", 26) == ["на Минск-", "Сортировочный"]


def test_markup_in_a_name_stays_text():
    assert words(subordination([("<b>&\x00", "")])) == "<b>&"


@pytest.mark.parametrize("count", range(1, 21))
@pytest.mark.parametrize("superior", [lambda n: 0, lambda n: n - 1, lambda n: (n - 1) // 2])
def test_every_post_has_a_box_and_a_line_and_the_tree_fits_a_page(count, superior):
    drawing = subordination(staff(count, superior))
    assert (len(shapes(drawing, "rect")), len(shapes(drawing, "polyline"))) == (count, count - 1)
    assert drawing.width_mm <= 170 and drawing.height_mm <= 240


def test_a_ring_loses_no_link():
    assert len(shapes(DRAWINGS["ring"], "polyline")) == 2
    assert "Дежурный (подчиняется: Начальник)" in words(DRAWINGS["ring"])


def test_items_stand_at_their_tracks():
    top = {text: box[1] for text, box in extents(DRAWINGS["four tracks"])}
    downward = [
        "Платформа № 1",
        "3 – 850 м",
        "I – 850 м",
        "Платформа № 2",
        "2 – 850 м",
        "4 – 850 м",
        "Нефтебаза",
    ]
    assert sorted(downward, key=top.__getitem__) == downward


def test_a_switch_number_is_not_taken_for_a_track():
    assert "не указан станционный путь: Лесхоз (стрелка 2)." in words(DRAWINGS["four tracks"])


def test_fifteen_tracks_fit_a_landscape_page():
    assert DRAWINGS["junction"].height_mm <= 160
