"""Writing a draft's text: what is stored, what is refused and what the log keeps."""

import io
import struct
import zlib
from datetime import timedelta

import pytest
from django.utils import timezone
from PIL import Image

from stations.actions import save_facts
from stations.errors import Forbidden, NotFound, Refused, Stale
from stations.models import Station
from stations.tables.catalogue import FACT_TABLES
from techmap.composer.composing.map import Map
from techmap.composer.composing.texts import wording_mark
from techmap.document.richtext import read_html, to_html
from techmap.document.traversal import text_of
from techmap.maps import pictures
from techmap.maps.actions import drafts
from techmap.maps.models import SectionText
from techmap.maps.snapshots import snapshot_of

KEY = "winter-preparation"


@pytest.fixture
def chief(demo, actor):
    """The chief of Уречье, whose draft is all standard wording."""
    SectionText.objects.all().delete()
    return actor("station")


def state(station, key=KEY):
    return drafts.section_state(drafts.open_entry(station, key))


def encoded(image, kind="PNG", **options):
    output = io.BytesIO()
    image.save(output, kind, **options)
    return output.getvalue()


def normalised(image, kind="PNG", **options):
    return Image.open(io.BytesIO(pictures.normalised(encoded(image, kind, **options))))


def test_saving_any_subsection_untouched_changes_nothing(demo, chief):
    for key, entry in Map(snapshot_of(demo), texts_only=True).entries.items():
        html = to_html(entry.text)
        assert drafts.read_text(demo, html, []) == read_html(html), key
    logged = demo.changes.count()
    assert drafts.save_section(chief, demo, "duties", state(demo, "duties")["html"]).entry.stored is None
    assert demo.changes.count() == logged


@pytest.mark.parametrize(("template", "is_addition"), [("{}<p>Свое.</p>", True), ("<p>Свое.</p>{}", False)])
def test_values_follow_the_facts_in_added_to_and_replaced_wording(demo, chief, template, is_addition):
    drafts.save_section(chief, demo, KEY, template.format(state(demo)["html"]))
    version = state(demo)["version"]
    assert SectionText.objects.get(key=KEY).is_addition is is_addition
    Station.objects.filter(pk=demo.pk).update(name="Заречье")
    demo.refresh_from_db()
    text = text_of(drafts.open_entry(demo, KEY).text)
    assert "Подготовку станции Заречье к зиме" in text
    assert text.count("Свое.") == 1
    assert state(demo)["version"] == version


def test_a_stale_version_is_refused_with_the_present_text(demo, chief):
    old, other = state(demo)["version"], state(demo, "snow-clearing")["version"]
    drafts.save_section(chief, demo, KEY, "<p>Первый.</p>", old)
    with pytest.raises(Stale) as refusal:
        drafts.save_section(chief, demo, KEY, "<p>Второй.</p>", old)
    with pytest.raises(Stale):
        drafts.reset_section(chief, demo, KEY, old)
    assert refusal.value.current["html"] == state(demo)["html"] == "<p>Первый.</p>"
    drafts.save_section(chief, demo, "snow-clearing", "<p>Соседний.</p>", other)
    assert state(demo, "snow-clearing")["html"] == "<p>Соседний.</p>"


def test_returning_to_the_standard_wording_leaves_the_text_in_the_log(demo, chief):
    standard = state(demo)
    drafts.save_section(chief, demo, KEY, "<p>Свое.</p>")
    drafts.reset_section(chief, demo, KEY)
    assert state(demo) == standard
    line = demo.changes.first()
    assert (line.before, line.reason) == ("Свое.", "Возврат к типовому тексту")


def test_wording_that_changed_while_the_author_wrote_is_pointed_out(demo, chief):
    opened = drafts.open_entry(demo, KEY).standard
    save_facts(chief, demo, FACT_TABLES["sidings"], [])  # the standard wording has a paragraph about them
    html, seen = f"{to_html(opened)}<p>Свое.</p>", wording_mark(opened)
    assert drafts.save_section(chief, demo, KEY, html, seen_wording=seen).entry.wording_moved_on
    drafts.keep_own_wording(chief, demo, KEY)
    assert not drafts.open_entry(demo, KEY).wording_moved_on


def test_a_sitting_is_one_line_of_the_log_until_a_passage_is_deleted(demo, chief):
    key, passage = drafts.add_subsection(chief, demo, "winter", "Щиты"), "Щиты ставят до первого снегопада."
    for text in ("Щиты", "Щиты стваят", passage, "Нет."):
        drafts.save_section(chief, demo, key, text)
    demo.changes.update(at=timezone.now() - timedelta(minutes=11))
    drafts.save_section(chief, demo, key, "Нет. Совсем.")
    lines = demo.changes.filter(subject__endswith="Щиты").order_by("pk").values_list("before", "after")
    assert list(lines) == [("", passage), (passage, "Нет."), ("Нет.", "Нет. Совсем.")]


def test_markup_that_can_run_is_dropped_and_overlong_text_refused(demo, chief):
    drafts.save_section(chief, demo, KEY, '<p onclick="a()">1 &lt; 2<script>b()</script></p>')
    with pytest.raises(Refused, match="длиннее миллиона"):
        drafts.save_section(chief, demo, KEY, "а" * 1_000_001)
    assert state(demo)["html"] == "<p>1 &lt; 2</p>"


def test_an_own_subsection_is_numbered_renamed_and_removed(demo, chief):
    key = drafts.add_subsection(chief, demo, "characteristics", "  Мост ")
    drafts.save_section(chief, demo, key, "<p>Через Березовку.</p>")
    assert drafts.open_entry(demo, key).heading == "1.10 Мост"
    drafts.rename_subsection(chief, demo, key, "Путепровод")
    with pytest.raises(Refused, match="нет типового текста"):
        drafts.reset_section(chief, demo, key)
    drafts.remove_subsection(chief, demo, key)
    line = demo.changes.first()
    assert (line.subject, line.before) == ("Удален подраздел 1.10 Путепровод", "Через Березовку.")
    with pytest.raises(NotFound):
        drafts.save_section(chief, demo, key, "<p>Поздно.</p>")


def test_bad_requests_about_subsections_name_their_cause(demo, chief):
    for part, title, cause in (
        ("winter", " ", "Укажите название"),
        ("winter", "я" * 301, "не длиннее 300"),
        ("summer", "Лето", "нет раздела"),
    ):
        with pytest.raises(Refused, match=cause):
            drafts.add_subsection(chief, demo, part, title)
    with pytest.raises(Refused, match="нельзя переименовать или удалить"):
        drafts.remove_subsection(chief, demo, KEY)
    assert not SectionText.objects.exclude(part="").exists()


def test_a_text_shows_only_the_pictures_of_its_station(demo, chief):
    neighbour = Station.objects.exclude(pk=demo.pk).first()
    ours = drafts.add_picture(chief, demo, encoded(Image.new("RGB", (4, 4), "red")))
    theirs = pictures.address(neighbour.pictures.create(sha256="a" * 64).sha256)
    figure = '<figure><img src="{}"><figcaption>{}</figcaption></figure>'.format
    saved = drafts.save_section(chief, demo, KEY, figure(ours, "Наш") + figure(theirs, "Чужой"))
    assert state(demo)["html"] == figure(ours, "Наш") + "<p>Чужой</p>"
    assert len(saved.warnings) == 1
    with pytest.raises(Forbidden):
        drafts.add_picture(chief, neighbour, encoded(Image.new("RGB", (4, 4))))


@pytest.mark.parametrize(
    "data",
    [b"text", b"<svg xmlns='http://www.w3.org/2000/svg'/>", encoded(Image.effect_noise((99, 99), 50))[:900]],
    ids=["text", "svg", "cut short"],
)
def test_what_is_no_picture_is_refused(data):
    with pytest.raises(Refused, match="не удается прочитать как рисунок"):
        pictures.normalised(data)


@pytest.mark.parametrize("side", [9_000, 60_000])
def test_too_many_pixels_are_refused_from_the_header(side):
    data = encoded(Image.new("L", (1, 1)))
    header = b"IHDR" + struct.pack(">II", side, side) + data[24:29]
    with pytest.raises(Refused, match="больше 80 млн точек"):
        pictures.normalised(data[:12] + header + struct.pack(">I", zlib.crc32(header)) + data[33:])


def test_a_photograph_is_turned_upright_shrunk_and_stripped_of_metadata():
    exif = Image.Exif()
    exif[0x0112] = 6  # taken with the camera on its side
    photograph = normalised(Image.new("RGB", (7000, 100)), "JPEG", exif=exif)
    assert (photograph.format, photograph.size, dict(photograph.getexif())) == ("JPEG", (50, 3500), {})


def test_scans_keep_their_tones_and_thin_lines():
    assert normalised(Image.new("RGBA", (2, 2), (0, 0, 0, 0))).getpixel((0, 0)) == (255, 255, 255)
    assert normalised(Image.new("I;16", (2, 2), 100 * 257), "TIFF").getpixel((0, 0)) == (100, 100, 100)
    scan = Image.new("1", (7000, 8), 1)
    scan.paste(0, (100, 0, 101, 8))
    assert normalised(scan).convert("L").getextrema()[0] < 200
