"""No map names a post, a track or a device that its station lacks, whatever kind of station it is.

What a station lacks is told from its traits, and found by patterns that share nothing with the composer.
A few dozen stations cover every pair of traits, and forty more are random.
``TECHMAP_TEST_KINDS=500`` takes more.
"""

import os
import re
from html import unescape

import pytest

from techmap.composer.composing.document import Imprint, assemble
from techmap.composer.composing.map import Map
from techmap.document import tree
from techmap.document.traversal import text_of
from tests.composer.every_kind import NAME, NEIGHBOURS, VALUES, Point, Traits, cover, pairs_of, sample

COVER = cover(sample(2400, seed=1))
MORE = sample(int(os.environ.get("TECHMAP_TEST_KINDS", "40")), seed=2)

_ELSEWHERE = rf"(?:(?:соседн|опорн)\w+ (?:станци|раздельн)\w+|станци\w+ (?:{'|'.join(NEIGHBOURS)}))"
OTHERS_PEOPLE = re.compile(rf"(?:дежурн|начальник|приемосдатчик|работник)\w* (?:по )?{_ELSEWHERE}", re.I)
FIXED_NAME = "СЦБ – сигнализация, централизация и блокировка"
DENIAL = re.compile(r"\b(нет|отсутству\w+|не (име[ею]т|оборудован|закреплен|примыка)\w*)\b|\bбез $", re.I)
TRACK_NUMBERS = re.compile(r"\b[Пп]ут(?:ь|и|ей|ем|ям|ях|ями) (?:№ )?((?:(?:\d+|[IV]+)\b(?:, | и | или )?)+)")
A_QUANTITY = re.compile(r"[,.]\d| (м|мин|км|ваг|усл|т|ч)\b")
BROKEN = {
    "markup": r"[{}]|\bNone\b",
    "a stray mark": r" [,.;:](?!\d)|[,;:] ?[,.;:]|\( ?\)|«»|^[,.;:]|– ?[,.;]",
    "a doubled word": r"\b([а-я]{2,}) \1\b",
    "a dangling word": r"\b(и|или|на|по|для|при|от|из) ?[.;]",
    "the tariff guide's mark": r"\((рзд|обп)\)",
}


def lacking(point):
    """A pattern for each post and device that the point does not have."""
    t = point.traits
    is_manual, works_goods = t.switches == "manual", point.is_full and t.has_freight
    has = {
        r"дежурн(ый|ого|ому|ым|ом)\b(?! стрелочн)|\bДСП\b": point.has_officer,
        r"дежурн\w+ по станции": point.has_officer and t.kind == "intermediate",
        r"начальник\w* (станции|разъезда|обгонного|путевого)": point.is_full,
        r"работник\w* (станции|разъезда|обгонного|путевого)": t.staff != "none",
        r"составител(?!\w+ отчет)": works_goods,
        r"кондуктор": t.has_freight and not point.is_full,
        r"приемосдатчик": works_goods,
        r"товарн\w+ (кассир|контор)|кассир\w* товарн": works_goods,
        r"кассир": works_goods or point.has_ticket_office,
        r"стрелочник|стрелочн\w+ пост": point.has_pointsman,
        r"сигналист|маневров\w+ диспетчер|оператор|станционн\w+ рабоч": False,
        r"заместител\w+ начальника станции": False,
        r"выходн\w+ (светофор|сигнал)": bool({"auto", "semi"} & {*t.blocks}),
        r"маневров\w+ светофор": t.equipped and t.is_centralised,
        r"(?<!ключ-)(?<!ключа-)(?<!ключу-)(?<!ключом-)жезл": "token" in t.blocks,
        r"автоблокировк|(?<!полу)автоматическ\w+ блокировк|блок-участ|проходн\w+ светофор": "auto"
        in t.blocks,
        r"полуавтоматическ": "semi" in t.blocks,
        r"централиз|аппарат\w* управления|пульт|электропривод": t.is_centralised,
        r"стрел[коа]|остряк": t.switches != "none",
        r"диспетчерск\w+ централизаци|резервн\w+ управлени": t.control == "dispatcher",
        r"контрольн\w+ зам[ко]": is_manual,
        r"контактн\w+ (сет|провод)|электровоз": t.traction == "electric",
        r"радио": t.equipped,
        r"громкоговор|парков\w+ связ": t.equipped and point.has_officer,
        r"снегоуборочн\w+ (машин|поезд)": t.equipped,
        r"маневров\w+ локомотив": t.equipped and t.has_freight,
        r"платформ": t.passengers,
        r"\bкасс(а|ы|е|у|ой|ах)?\b|зал\w* ожидания": point.has_ticket_office,
        r"приемо-отправочн": t.receiving_tracks > 0,
        r"необщего пользования": point.has_siding,
        r"вытяжн|предохранительн|КТСМ|переезд|снегоочистител|информатор|терминал|тоннел|\bворот": False,
    }
    return [re.compile(pattern, re.I) for pattern, is_there in has.items() if not is_there]


def lines_of(block):
    if caption := getattr(block, "caption", None):
        yield caption.title
    match block:
        case tree.Paragraph():
            yield tree.plain_text(block.content)
        case tree.Chart():
            yield from (text for bar in block.bars for text in (bar.name, bar.performer))
        case tree.Figure(image=tree.Drawing(svg=svg)):
            labels = re.findall(r"<text\b.*?</text>", svg, re.S)
            yield " ".join(unescape(re.sub("<.*?>", "", label)) for label in labels)


def denied_in(table):
    """The labels of the rows and columns that say only «нет»."""
    grid = [[text_of(cell.blocks) for cell in row.cells] for row in (*table.header, *table.rows)]
    return [line[0] for line in (*grid, *zip(*grid, strict=False)) if {*line[1:]} == {"нет"}]


def printed(document):
    """Every line with its section's key, but for the outline's own headings, which are the same for all."""
    page = document.title_page
    cover_lines = [document.title, *map(tree.plain_text, page.organisation + page.approval), *page.subtitle]
    found = [("title", line) for line in cover_lines]
    for section in tree.walk_sections(document.sections):
        blocks = list(tree.walk_blocks(section.blocks))
        denied = {label for block in blocks if isinstance(block, tree.Table) for label in denied_in(block)}
        found += [(section.key, line) for block in blocks for line in lines_of(block) if line not in denied]
    return [(key, re.sub("[\xa0\u202f]", " ", line)) for key, line in found]


def false_mentions(point, lines):
    patterns, tracks = lacking(point), {track["number"] for track in point.facts["tracks"]}
    for key, line in lines:
        for clause in re.split(r"(?<=[.;]) ", OTHERS_PEOPLE.sub("…", line.replace(FIXED_NAME, "…"))):
            for found in filter(None, (pattern.search(clause) for pattern in patterns)):
                if not (DENIAL.search(clause) or DENIAL.search(clause[: found.start()])):
                    yield f"{key}: «{found[0]}» in: {clause}"
        for found in TRACK_NUMBERS.finditer(line):
            is_quantity = A_QUANTITY.match(line, found.end())
            if not is_quantity and not {*re.findall(r"\d+|[IV]+", found[1])} <= tracks:
                yield f"{key}: «{found[0]}» in: {line}"
        if point.traits.kind != "intermediate" and re.search(rf"станци\w+ {NAME}", line, re.I):
            yield f"{key}: called a station in: {line}"


def broken_text(document, lines):
    for key, line in lines:
        yield from (f"{key}: {fault} in: {line}" for fault, mark in BROKEN.items() if re.search(mark, line))
    for section in tree.walk_sections(document.sections):
        if not (section.blocks or section.children):
            yield f"{section.key}: nothing under the heading"
        for block, following in zip(section.blocks, (*section.blocks[1:], None), strict=False):
            if isinstance(block, tree.ItemList):
                items = [text_of(item) for item in block.items]
                if not (items and all(items) and items[-1].endswith(".")):
                    yield f"{section.key}: an unfinished list: {items}"
            elif isinstance(block, tree.Paragraph) and block.style == "body":
                text = tree.plain_text(block.content)
                leads_on = text.endswith(":") and following and not isinstance(following, tree.Paragraph)
                if not (text.endswith(".") or leads_on) or text[0].islower():
                    yield f"{section.key}: an unfinished sentence: {text}"


def faults_of(traits):
    point = Point(traits)
    composed = Map(point.snapshot())
    document = assemble(composed, Imprint(2030))
    lines = printed(document)
    assert len(lines) > 300
    gaps = [f"a gap: {gap.label}" for gap in composed.gaps]
    gaps += [f"{key}: a gap in: {line}" for key, line in lines if "[нет данных" in line and not gaps]
    return list(dict.fromkeys([*false_mentions(point, lines), *broken_text(document, lines), *gaps]))


@pytest.mark.slow
@pytest.mark.parametrize("traits", COVER + MORE, ids=str)
def test_a_map_says_only_what_its_station_has(traits):
    assert faults_of(traits) == []


def test_the_stations_cover_every_pair_that_a_larger_sample_has():
    for name, values in VALUES.items():
        assert {getattr(traits, name) for traits in COVER} == set(values)
    assert len({(traits.kind, traits.staff) for traits in COVER}) == 4 * 4
    assert set().union(*map(pairs_of, COVER)) == set().union(*map(pairs_of, sample(2000, seed=3)))


@pytest.mark.parametrize(
    ("line", "is_false"),
    [
        ("При утечке груза дежурный по станции прекращает движение.", True),
        ("Движением локомотива руководит главный кондуктор.", True),
        ("Вагоны вытягиваются на путь 6.", True),
        ("Поезда принимаются на пути I, 23 и 4.", True),
        ("Платформ нет. Пассажиры ожидают на платформе.", True),
        ("Машинисту вручается жезл.", True),
        ("Карта станции Сосны.", True),
        ("Пассажирских платформ нет.", False),
        ("Поезда принимаются на пути I и 23, длина пути 900 м.", False),
        ("Поездной диспетчер извещает начальника опорной станции и дежурного по станции Запад.", False),
    ],
)
def test_the_patterns_tell_a_false_line_from_a_true_one(line, is_false):
    loop = Traits("loop", "none", "dispatcher", "electric", "auto", 1, 1, 2, False, "none", "diesel", False)
    assert bool(list(false_mentions(Point(loop), [("key", line)]))) == is_false
