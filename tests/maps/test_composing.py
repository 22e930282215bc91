"""From a station's facts and texts to the document tree."""

import re
from datetime import date

import pytest

from stations.errors import NotFound
from stations.models import Station
from stations.models.facts import Track
from techmap.composer.composing.document import Imprint, PastEdition, Signature
from techmap.composer.composing.map import Map
from techmap.composer.outline.placeholders import appendix_letter
from techmap.document.traversal import paragraphs, text_of
from techmap.document.tree import Chart, Figure, Reference, Table, plain_text, walk_blocks, walk_sections
from techmap.maps.actions.drafts import add_subsection, save_section
from techmap.maps.printing import document_of
from techmap.maps.snapshots import snapshot_of

DRAFT = Imprint(2026)


def composed(station):
    return Map(snapshot_of(station))


def blocks_of(sections):
    return [block for section in walk_sections(sections) for block in section.blocks]


def text(station_map, key):
    return text_of(blocks_of([station_map.section(station_map.entry(key))]))


def rows(blocks, title=""):
    tables = (block for block in walk_blocks(blocks) if isinstance(block, Table))
    table = next(each for each in tables if not title or each.caption.title.startswith(title))
    return [[text_of(cell.blocks) for cell in row.cells] for row in table.rows]


def within_ranges(text):
    """«7.4–7.7» refers to 7.5 and 7.6 too."""
    ranges = re.findall(r"(\w)\.(\d+)–\1\.(\d+)", text)
    return {f"{part}.{n}" for part, first, last in ranges for n in range(int(first), int(last))}


def test_every_demo_map_numbers_its_tables_and_figures_in_order_and_refers_to_each(demo):
    for station in Station.objects.filter(draft__isnull=False):
        document = document_of(composed(station), DRAFT)
        for section in document.sections:
            blocks = list(walk_blocks(blocks_of([section])))
            for kinds in (Table | Chart, Figure):
                numbers = [b.caption.number for b in blocks if isinstance(b, kinds) and b.caption]
                assert numbers == [f"{section.number}.{n + 1}" for n in range(len(numbers))], station
            captions = {(b.caption.anchor, b.caption.number) for b in blocks if getattr(b, "caption", None)}
            inlines = [i for top in blocks_of([section]) for p in paragraphs([top]) for i in p.content]
            named = {(i.anchor, i.text) for i in inlines if isinstance(i, Reference)}
            assert named <= captions, station
            assert {number for _, number in captions - named} <= within_ranges(plain_text(inlines)), station


def test_a_neighbours_name_is_never_put_where_it_would_decline(demo):
    whole = text_of(blocks_of(document_of(composed(demo), DRAFT).sections))
    before = re.findall(r"(\S+) (?:Уречье|Некраши|Верхутино)", whole)
    nouns = [word for word in before if not re.match("(?i)станци|перегон", word)]
    assert len(before) > 40
    assert set(nouns) <= {"–", "и"}


def test_a_changed_fact_reaches_the_text_the_table_and_the_calculation(demo):
    Track.objects.filter(station=demo, number="3").update(useful_length_m=850)
    changed = composed(demo)
    assert "от 850 до 912 м" in text(changed, "tracks")
    # (850 − 34,8 − 10) / 14 = 57,5
    assert ["3", "приемо-отправочный", "5", "4", "850", "57", "нет"] in rows(
        changed.entry("tracks").generated
    )
    # 57 wagons of 14 m, a locomotive of 34,8 m and 10 m of allowance
    assert ["3", "850", "842,8", "7,2", "57"] in rows(changed.entry("capacity").generated, "Проверка длины")


def test_results_that_wait_for_a_fact_are_gaps_rather_than_dashes(demo):
    Track.objects.filter(station=demo, number="3").update(useful_length_m=None)
    changed = composed(demo)
    assert rows(changed.entry("capacity").generated, "Проверка длины")[-1] == [
        "3",
        "[нет данных]",
        "[нет данных]",
        "[нет данных: полезная длина пути 3]",
        "[нет данных]",
    ]
    assert [changed.entry(key).state for key in ("general", "tracks")] == ["complete", "gaps"]


def test_a_subsection_that_does_not_apply_keeps_its_number(demo):
    entry = composed(Station.objects.get(esr="149022")).entry("sidings")
    assert (entry.number, entry.state, entry.generated) == ("1.7", "absent", [])
    assert "не примыкают" in text_of(entry.text)


def test_only_the_abbreviations_in_use_are_listed(demo, actor):
    assert "ДНЦ" not in text(composed(demo), "abbreviations")
    save_section(actor("station"), demo, "general", "<p>О задержке докладывают ДНЦ.</p>")
    assert "ДНЦ – поездной диспетчер;" in text(composed(demo), "abbreviations")


def test_a_stations_own_subsection_takes_the_next_number_and_is_a_gap_until_written(demo, actor):
    key = add_subsection(actor("station"), demo, "characteristics", "Переезды")
    entry = composed(demo).entry(key)
    assert (entry.heading, entry.state) == ("1.10 Переезды", "gaps")


def test_appendix_letters_skip_those_that_can_be_misread():
    letters = [letter for letter in "АБВГДЕЁЖЗИЙКЛМНОПРСТУФХЦЧШЩЪЫЬЭЮЯ" if letter not in "ЁЗЙОЧЪЫЬ"]
    assert [appendix_letter(index) for index in range(26)] == [*letters, "26"]


def test_only_a_single_track_map_explains_the_graph_period(demo):
    assert "буква А означает станцию Уречье" in text(composed(demo), "working")
    assert "периода графика" not in text(composed(Station.objects.get(esr="141302")), "working")


def test_one_part_is_numbered_as_in_the_whole(demo):
    station_map = composed(demo)
    part = document_of(station_map, DRAFT, "3")
    assert part.title_page is None
    assert [child.number for child in part.sections[0].children] == [f"3.{n}" for n in range(1, 9)]
    with pytest.raises(NotFound, match="нет раздела «12»"):
        document_of(station_map, DRAFT, "12")


def test_an_edition_names_its_signatories_and_its_past(demo):
    day = date(2026, 12, 21)
    imprint = Imprint(
        2026,
        2,
        date(2027, 1, 1),
        approver=Signature("Начальник отделения", "Утверждающий", day),
        agreements=(Signature("Начальник дистанции пути", "Согласующий", day),),
        editions=(PastEdition(1, date(2021, 3, 1), date(2021, 4, 1), "Первая редакция"),),
    )
    document = document_of(composed(demo), imprint)
    approval = [plain_text(line) for line in document.title_page.approval]
    assert approval == ["УТВЕРЖДАЮ", "Начальник отделения", "__________ Утверждающий", "21.12.2026"]
    assert (document.mark, document.footer, document.archival) == ("", "Редакция № 2 от 21.12.2026", True)
    agreements, changes, _ = (rows(sheet.blocks) for sheet in document.sections[-3:])
    assert [row for row in agreements if row[1] == "Начальник дистанции пути"] == [
        ["Согласовано", "Начальник дистанции пути", "Согласующий", "21.12.2026", ""]
    ]
    assert changes[0] == ["1", "01.03.2021", "01.04.2021", "Первая редакция", ""]
