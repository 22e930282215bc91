import json
import re
from random import Random

import pytest
from django.core.management import CommandError, call_command

from stations.access import SYSTEM
from stations.errors import Forbidden, NotFound, Stale
from stations.models import Station
from stations.tables.catalogue import FACT_TABLES
from techmap.composer.composing.map import Map
from techmap.document.traversal import text_of
from techmap.intake import actions
from techmap.intake.word.plan import make_plan
from techmap.maps import printing
from techmap.maps.actions import drafts
from techmap.maps.snapshots import snapshot_of
from tests.document import word_files as w
from tests.document.word_files import CLAUSES, bold, cell, docx, heading, item, p, table
from tests.intake.importing import load, stored, text, tray

_DOWN, _ON, _WIDE = '<w:vMerge w:val="restart"/>', cell("", "<w:vMerge/>"), '<w:gridSpan w:val="2"/>'
TRACKS = table(
    [cell("№ пути", _DOWN), cell("Назначение пути", _DOWN), cell("Граница", _WIDE), cell("Длина, м", _DOWN)],
    [_ON, _ON, "от стрелки", "до стрелки", _ON],
    ["I", "Главный, для пропуска поездов", "1", "2", "1 050"],
    ["3", "приемо-отправочный", "3", "4", "870"],
)
OLD = docx(
    p("Титул"),
    heading("2.4 Маневровая работа"),
    p("Вагоны осаживают."),
    heading("2.5 Экология"),
    p("Мусор."),
)


@pytest.fixture
def station(db):
    return Station.objects.create(esr="149003", name="Уречье")


def places(station, *body):
    plan = make_plan(SYSTEM, station, docx(*body))
    return [(passage.key, text_of(passage.blocks, "|")) for passage in plan.passages]


@pytest.mark.parametrize(
    "written",
    [
        heading,
        lambda title: p(bold(f"7.12. {title}.")),
        lambda title: p(bold(title.upper())),
        lambda title: p(f"7.12 {title}"),
        lambda title: item(bold(title), CLAUSES, 1),
        lambda title: item(title, CLAUSES, 1),
    ],
    ids=["styled", "typed in bold", "capitals", "typed", "numbered in bold", "numbered"],
)
def test_every_subsection_is_found_however_its_heading_is_made(station, written):
    entries = Map(snapshot_of(station), texts_only=True).entries.values()
    wanted = [entry for entry in entries if entry.part.kind == "part"]
    body = [written(entry.title) + p(f"Текст {entry.key}.") for entry in wanted]
    assert places(station, *body) == [(entry.key, f"Текст {entry.key}.") for entry in wanted]


def test_old_wordings(station):
    wanted = {
        "Путевое развитие станции Уречье": "tracks",
        "Организация манёвровой работы": "shunting",
        "Под'ездные пути": "sidings",
        "Порядок подачи и уборки вагонов": "placing",
        "Подготовка станции к работе в зимних условиях": "winter-preparation",
        "Обязаности работника": "duties",
        "Прием и cдача дежурств": "handover",
        "О Т Ч Е Т Н О С Т Ь": "reports",
        "Охрана окружающей среды": "",
        "Требования к программному обеспечению": "",
    }
    assert {title: places(station, heading(title), p("Текст."))[0][0] for title in wanted} == wanted


def test_the_part_decides_between_namesakes(station):
    found = places(
        station,
        *(heading("Характеристика станции", 1), heading("Размеры движения"), p("Все.")),
        *(heading("Технология обработки пассажирских поездов", 1), p("Вводные слова.")),
        *(heading("Общие положения"), p("Местные."), heading("Размеры движения"), p("Две пары.")),
    )
    assert found == [
        ("volumes", "Все."),
        ("passenger-traffic", "Вводные слова."),
        ("", "Местные."),
        ("passenger-traffic", "Две пары."),
    ]


def test_contents_and_title_page_give_no_headings(station):
    found = places(
        station,
        *(
            p(bold("ТЕХНОЛОГИЧЕСКАЯ КАРТА")),
            p(bold("эксплуатационной работы станции")),
            p(bold("Содержание")),
        ),
        *(p(bold("1.1 Путевое развитие 3")), p("1.2 Маневровая работа.......4")),
        p(w.field("TOC \\o", "Подготовка к зиме"), properties='<w:outlineLvl w:val="1"/>'),
        *(p(bold("1.1 Путевое развитие")), p("Три пути.")),
    )
    assert [key for key, _ in found] == ["", "", "tracks"]
    assert found[2][1] == "Три пути."


def test_subheadings_and_lists_stay_in_their_subsection(station):
    body = (
        p(bold("3.1 Обязанности работников")),
        p(bold("3.1.1 Сторож")),
        p("1. Маневровая работа"),
        p(bold("Важно")),
    )
    assert places(station, *body) == [("duties", "3.1.1 Сторож|1. Маневровая работа|Важно")]


def test_headings_on_two_lines_and_run_in(station):
    found = places(
        station,
        p(bold("1.3 Путевое развитие. "), "Путей три."),
        *(p(bold("1.4 Станционные и")), p(bold("межпоездные интервалы")), p("Две минуты.")),
        *(p("Приложение 2"), p(bold("Схема станции")), p("Прилагается.")),
    )
    assert found == [("tracks", "Путей три."), ("intervals", "Две минуты."), ("scheme", "Прилагается.")]


def test_a_document_that_is_no_map_goes_whole_to_the_tray(station):
    chapters = [heading(f"Глава о сервере {n}", 1) + p(f"Текст {n}.") for n in range(6)]
    load(station, docx(heading("Общие сведения", 1), p("Заказчик."), *chapters))
    assert not stored(station)
    assert tray(station)["Общие сведения"] == "Общие сведения\nЗаказчик."


@pytest.mark.parametrize("seed", range(8))
def test_every_word_is_stored_once_even_after_a_repeat(station, seed):
    data, words = w.random_file(Random(seed))
    load(station, data)
    assert load(station, data).counts == (0, 0, 0)
    everything = " ".join([*stored(station).values(), *(each.html for each in station.tray.all())])
    assert sorted(re.findall(r"слово\d+", everything)) == sorted(words)


def test_replaced_text_stays_in_the_log(station):
    drafts.save_section(SYSTEM, station, "shunting", "<p>Свое.</p>")
    assert load(station, OLD).sections[0]["replaced_own_text"]
    assert text(station, "shunting") == "Вагоны осаживают."
    assert station.changes.filter(before="Свое.", after="Вагоны осаживают.").exists()


def test_a_repeat_undoes_no_later_work(station):
    load(station, OLD)
    title, ecology = station.tray.all()
    actions.place(SYSTEM, station, ecology.pk, "shunting")
    assert load(station, OLD).counts == (0, 0, 0)
    assert text(station, "shunting") == "Вагоны осаживают.\n2.5 Экология\nМусор."
    assert list(station.tray.waiting()) == [title]
    with pytest.raises(NotFound):
        actions.place(SYSTEM, station, ecology.pk, "shunting")


def test_the_tray_makes_a_subsection_or_discards(station):
    load(station, OLD)
    title, ecology = station.tray.all()
    entry = actions.place_apart(SYSTEM, station, ecology.pk, "winter", "Экология")
    actions.discard(SYSTEM, station, title.pk)
    assert (entry.heading, text_of(entry.text), tray(station)) == ("6.5 Экология", "Мусор.", {})
    assert station.changes.first().before == "Титул"


def test_choices_override_the_proposal(station):
    standard = text(station, "tracks")
    load(station, OLD, choices={0: actions.Choice(actions.SKIP), 1: actions.Choice("tracks", adds=True)})
    assert text(station, "tracks") == f"{standard}\n2.4 Маневровая работа\nВагоны осаживают."
    assert list(tray(station)) == ["2.5 Экология"]


def test_a_plan_changes_nothing_and_goes_stale(station):
    plan = make_plan(
        SYSTEM, station, docx(heading("Пути"), TRACKS, p(w.picture("a.png")), media={"a.png": w.png()})
    )
    assert plan.offers[0].changes and plan.pictures
    assert not (station.changes.exists() or station.pictures.exists() or FACT_TABLES["tracks"].rows(station))
    drafts.save_section(SYSTEM, station, "tracks", "<p>Коллега.</p>")
    with pytest.raises(Stale):
        actions.import_map(SYSTEM, station, plan, "карта.docx")


def test_a_picture_is_stored_and_prints(station):
    load(station, docx(heading("Схема станции"), p(w.picture("a.png")), media={"a.png": w.png()}))
    assert f"/pictures/{station.pictures.get().sha256}/" in stored(station)["scheme"]
    assert b"data:image/png" in printing.draft_file(station, "html")


def test_tracks_become_facts_only_when_asked(station):
    data = docx(heading("Путевое развитие"), p("Путей два."), TRACKS)
    plan = make_plan(SYSTEM, station, data)
    actions.import_map(SYSTEM, station, plan, "карта.docx", facts=[0])
    rows = FACT_TABLES["tracks"].rows(station)
    assert [(r["number"], r["purpose"], r["to_switch"], r["useful_length_m"]) for r in rows] == [
        ("I", "main", "2", 1050),
        ("3", "receiving", "4", 870),
    ]
    assert text(station, "tracks") == "Путей два."
    assert "для пропуска поездов" in tray(station)["Таблица «Пути»"]

    other = Station.objects.create(esr="150000", name="Слуцк")
    assert not load(other, data).facts[0]["imported"]
    assert "870" in text(other, "tracks") and not FACT_TABLES["tracks"].rows(other)


def test_a_table_that_the_facts_already_hold_is_not_doubled(station, tmp_path):
    path = tmp_path / "map.docx"
    path.write_bytes(docx(heading("Путевое развитие"), TRACKS))
    call_command("import_map", "149003", str(path), "--facts")
    call_command("import_map", "149003", str(path))
    assert (len(FACT_TABLES["tracks"].rows(station)), stored(station), station.tray.count()) == (2, {}, 1)


def test_a_bad_cell_is_named_and_its_table_stays_text(station):
    report = load(station, docx(heading("Путевое развитие"), TRACKS.replace("870", "много")))
    assert "Строка 4, столбец «Полезная длина, м»" in report.facts[0]["problem"]
    assert "много" in text(station, "tracks")


def test_text_too_long_for_a_subsection_goes_on_in_the_tray(station):
    load(station, docx(heading("Учет"), *(p(letter * 400_000) for letter in "абв")))
    assert (len(text(station, "records")), tray(station)) == (800_001, {"Учет, часть 2": "в" * 400_000})


def test_only_the_staff_import(demo, actor, signed_in):
    with pytest.raises(Forbidden):
        make_plan(actor("reviewer"), demo, OLD)
    load(demo, OLD)
    with pytest.raises(Forbidden):
        actions.discard(actor("service"), demo, demo.tray.first().pk)
    for page in ("import", "tray"):
        assert signed_in("reviewer").get(f"/stations/149003/draft/{page}/").status_code == 403


def test_the_command(station, tmp_path, capsys):
    path = tmp_path / "map.docx"
    path.write_bytes(OLD)
    call_command("import_map", "149003", str(path), "--json")
    report = json.loads(capsys.readouterr().out)
    assert [(s["key"], s["headings"], s["action"]) for s in report["sections"]] == [
        ("shunting", ["2.4 Маневровая работа"], "replaced")
    ]
    assert [each["text"] for each in report["tray"]] == ["Титул", "2.5 Экология\nМусор."]
    path.write_bytes(b"\xd0\xcf\x11\xe0" + bytes(100))
    with pytest.raises(CommandError, match="старого формата"):
        call_command("import_map", "149003", str(path))
