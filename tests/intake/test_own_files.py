"""The site's own Word file, edited with python-docx and saved by LibreOffice."""

from io import BytesIO

import docx
import pytest
from docx.table import Table
from docx.text.paragraph import Paragraph

from stations.access import SYSTEM
from stations.actions import save_facts
from stations.models import Station
from stations.tables.catalogue import FACT_TABLES
from techmap.document.richtext import to_html
from techmap.maps import printing
from techmap.maps.actions import drafts
from tests.document import word_files as w
from tests.intake.importing import changed, load, stored, text, tray

RICH = (
    '<h4>Порядок</h4><p>На <span data-fact="станция"></span> <em>5 м</em><br>строка</p>'
    "<ol><li><p>раз</p><p>еще</p><ul><li><p>вложен</p></li></ul></li><li><p>два</p></li></ol>"
    "<ul><li><p>а</p></li></ul><ul><li><p>б</p></li></ul>"
    '<table><tr><th colspan="2"><h4>Шапка</h4></th></tr><tr><td rowspan="2">в</td><td></td></tr>'
    '<tr><td>г</td></tr></table><figure><img src="{}"><figcaption>Вид</figcaption></figure>'
)


@pytest.fixture
def station(demo):
    drafts.save_section(SYSTEM, demo, "handover", RICH.format(drafts.add_picture(SYSTEM, demo, w.png())))
    key = drafts.add_subsection(SYSTEM, demo, "winter", "Обогрев стрелок")
    drafts.save_section(SYSTEM, demo, key, "<p>Обогрев включен.</p>")
    return demo


class Editing:
    def __init__(self, station):
        self.document = docx.Document(BytesIO(printing.draft_file(station, "docx")))

    def paragraph(self, start):
        found = (Paragraph(each, self.document) for each in self.document.element.xpath("//w:p"))
        return [each for each in found if each.text.startswith(start)][-1]

    def heading(self, title):
        return next(p for p in self.document.paragraphs if p.text == title and p.style.name == "Heading 2")

    def set_first_track_length(self, metres):
        tables = (Table(each, self.document) for each in self.document.element.xpath("//w:tbl"))
        tracks = next(each for each in tables if each.rows[0].cells[0].text == "Номер пути")
        column = next(n for n, cell in enumerate(tracks.rows[0].cells) if cell.text.startswith("Полезная"))
        tracks.rows[2].cells[column].text = metres

    def saved(self):
        output = BytesIO()
        self.document.save(output)
        return output.getvalue()


@pytest.mark.slow
def test_an_unedited_file_changes_nothing_with_or_without_its_properties(station):
    data, before = printing.draft_file(station, "docx"), (stored(station), station.changes.count())
    bare = w.zipped({name: part for name, part in w.unzipped(data).items() if "custom" not in name})
    for each in (data, bare):
        report = load(station, each)
        assert (report.own_export, report.counts) == (True, (0, 0, 0))
        assert report.notes + report.skipped + report.not_kept + report.facts == []
    assert (stored(station), station.changes.count()) == before


@pytest.mark.parametrize(
    "editor", ["python-docx", pytest.param("LibreOffice", marks=pytest.mark.libreoffice)]
)
def test_edits_come_back_to_their_places(station, editor, request):
    before, word = stored(station), Editing(station)
    general, tracks = text(station, "general"), text(station, "tracks")
    word.heading("Прилегающие перегоны").insert_paragraph_before("Рядом завод.")
    word.paragraph("  имеет").add_run(" Уточнено.")
    word.paragraph("еще").add_run(" раз")
    word.paragraph("Обогрев включен").add_run(" Всегда.")
    word.set_first_track_length("1234")
    word.document.add_paragraph("В самом конце.")
    data = word.saved()
    if editor == "LibreOffice":
        data = request.getfixturevalue("libreoffice")({"map": data}, "docx")["map"]

    report = load(station, data)
    own = next(key for key in before if key.startswith("own-"))
    assert changed(report) == ["general", "tracks", "handover", own]
    assert text(station, "general") == f"{general}\nРядом завод."
    assert stored(station)["general"] == before.get("general", "") + "<p>Рядом завод.</p>"
    assert text(station, "tracks") == tracks.replace("\n", " Уточнено.\n", 1)
    named = '<span data-fact="Пункт"></span> <span data-fact="станция"></span>'
    assert stored(station)["tracks"].startswith(f"<p>{named} имеет <span")
    assert stored(station)["handover"] == before["handover"].replace("еще", "еще раз").replace(
        "</ul><ul>", ""
    )
    assert text(station, own) == "Обогрев включен. Всегда."
    assert list(tray(station)) == ["1.3 Путевое развитие: правка", "Лист ознакомления: добавленный текст"]
    (offer,) = report.facts
    assert len(offer["changes"]) == 1 and offer["changes"][0].endswith("→ 1234 м")
    assert report.notes == []
    assert load(station, data).counts == (0, 0, 0)


@pytest.mark.slow
def test_later_work_on_the_site_is_not_undone(station):
    data = printing.draft_file(station, "docx")
    table = FACT_TABLES["tracks"]
    save_facts(
        SYSTEM, station, table, [{"id": row["id"], "useful_length_m": 999} for row in table.rows(station)]
    )
    drafts.save_section(SYSTEM, station, "planning", "<p>Новее.</p>")
    report = load(station, data)
    assert (report.counts, report.notes) == ((0, 0, 0), [])
    assert [each["key"] for each in report.skipped] == ["planning"]


@pytest.mark.slow
def test_a_section_edited_in_both_places_is_flagged(station):
    word = Editing(station)
    word.paragraph("Обогрев включен").add_run(" Всегда.")
    key = next(key for key in stored(station) if key.startswith("own-"))
    drafts.save_section(SYSTEM, station, key, "<p>Обогрев снят коллегой по приказу.</p>")
    report = load(station, word.saved())
    assert "и в файле, и на сайте" in report.notes[0]
    assert station.changes.filter(before="Обогрев снят коллегой по приказу.").exists()


def test_a_retyped_value_a_renamed_heading_and_a_deleted_table_are_reported(station):
    word = Editing(station)
    word.document.element.xpath("//w:sdt[w:sdtPr/w:tag/@w:val='fact:код']//w:t")[0].text = "777777"
    word.heading("Маневровые средства").add_run(" и прочее")
    table = word.document.element.xpath("//w:tbl")[0]
    table.getparent().remove(table)
    word.heading("Особые случаи").insert_paragraph_before("Экология", "Heading 2")
    word.heading("Особые случаи").insert_paragraph_before("Мусор вывозят.")
    report = load(station, word.saved())
    assert "код ЕСР 777777" in text(station, "general")
    for words in ("заменено текстом «777777»", "Заголовок изменен", "из файла удалено"):
        assert sum(words in note for note in report.notes) == 1, report.notes
    assert tray(station) == {"3.7 Экология": "3.7 Экология\nМусор вывозят."}


@pytest.mark.slow
def test_another_station_takes_the_text_with_its_own_facts(station):
    other = Station.objects.create(esr="140210", name="Лесная")
    load(other, printing.draft_file(station, "docx"))
    assert text(other, "handover").startswith("Порядок\nНа Лесная 5 м")
    assert "<table>" not in to_html(drafts.open_entry(other, "tracks").text)
    assert list(tray(other)) == ["6.5 Обогрев стрелок"]
