import hashlib

import pytest

from stations.access import SYSTEM
from techmap.composer.comparison import by_word, compare
from techmap.maps import edition_queries, files, printing
from techmap.maps.actions import drafts, editions
from tests.maps.life import approve, change


@pytest.fixture
def first(demo, quick_files):
    drafts.save_section(SYSTEM, demo, "general", "<p>Станция работает круглосуточно и без перерывов.</p>")
    return approve(demo)


def marked(line, mark):
    return "".join(text for each, text in line if each == mark)


def differences(station, before="1", after="draft"):
    found = compare(edition_queries.digest_of(station, before), edition_queries.digest_of(station, after))
    return {each.key: each for each in found}


def test_words_are_compared_one_by_one():
    assert by_word("Путь 3 длиной 850 м", "Путь 3 длиной 1050 м") == [
        ("same", "Путь 3 длиной "),
        ("removed", "850"),
        ("added", "1050"),
        ("same", " м"),
    ]


def test_an_edition_is_frozen(demo, first):
    stored = printing.edition_file(first, "pdf")
    change(demo, "tracks", "3", useful_length_m="1234")
    approve(demo)
    assert printing.edition_file(printing.find_edition(demo, 1), "pdf") == stored
    assert hashlib.sha256(stored).hexdigest() == first.pdf_sha256
    with pytest.raises(TypeError):
        first.save()


def test_a_damaged_file_is_never_served(demo, first, signed_in):
    path = files.path_of(first.pdf_sha256)
    path.write_bytes(b"other")
    page = signed_in("reader").get("/stations/149003/editions/1/map.pdf")
    path.unlink()
    assert (page.status_code, "поврежден" in page.text) == (503, True)


def test_a_fresh_edition_equals_the_draft(demo, first):
    assert differences(demo) == {}


def test_a_comparison_shows_words_rows_and_results(demo, first):
    drafts.save_section(SYSTEM, demo, "general", "<p>Станция работает днем и без перерывов.</p>")
    change(demo, "tracks", "3", useful_length_m="1400")
    change(demo, "design-train", wagons="200")
    found = differences(demo)
    (line,) = found["general"].lines
    assert (marked(line, "removed"), marked(line, "added")) == ("круглосуточно", "днем")
    ((row,),) = [table.rows for table in found["tracks"].tables]
    assert marked(row[0], "same") == "3"
    assert "1400" in [marked(cell, "added") for cell in row]
    assert found["intervals"].tables[0].rows
    assert [marked(line, "added") for line in found["scheme"].lines] == [" изменен"]
    approve(demo)
    assert differences(demo, "1", "2") == found


def test_a_past_text_is_restored(demo, first, actor):
    drafts.save_section(SYSTEM, demo, "general", "<p>Другой текст.</p>")
    editions.restore_text(actor("station"), first, "general")
    assert differences(demo) == {}
    assert demo.changes.first().before == "Другой текст."


def test_a_removed_subsection_is_restored(demo, quick_files, actor):
    key = drafts.add_subsection(SYSTEM, demo, "characteristics", "Переезды")
    drafts.save_section(SYSTEM, demo, key, "<p>Один переезд.</p>")
    edition = approve(demo)
    drafts.remove_subsection(SYSTEM, demo, key)
    assert differences(demo)[key].status == "removed"
    editions.restore_text(actor("station"), edition, key)
    assert differences(demo) == {}


def test_a_reader_gets_only_the_edition_in_force(demo, first, signed_in):
    approve(demo)
    reader = signed_in("reader")
    statuses = [reader.get(f"/stations/149003/editions/{n}/map.pdf").status_code for n in (1, 2, 3)]
    assert statuses == [403, 200, 404]


def test_acknowledging_fills_the_sheet_once(demo, first, signed_in):
    chief = signed_in("station")
    for _ in range(2):
        chief.post("/stations/149003/editions/1/acknowledge/")
    sheet = chief.get("/stations/149003/editions/1/acknowledgements.html").getvalue().decode()
    assert sheet.count("Начальник станции") == 1


@pytest.mark.parametrize("query", ["from=9", "from=x", "from=1&to=submission-99", "from=²"])
def test_a_comparison_with_nothing_is_refused(demo, first, signed_in, query):
    assert signed_in("station").get(f"/stations/149003/editions/compare/?{query}").status_code == 404
