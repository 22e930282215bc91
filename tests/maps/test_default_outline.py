import re

import pytest

from stations.models import Station
from stations.models.facts import Post, Track
from stations.schema.choices import WORK_ROLES
from stations.tables.catalogue import FACT_TABLES
from techmap.composer.outline import wording
from techmap.composer.outline.defaults import default_outline
from techmap.composer.outline.vocabulary import (
    CONDITIONS,
    PLACEHOLDERS,
    Words,
    check_condition,
    check_wording,
)
from techmap.document.tree import Field, Gap, ItemList
from techmap.maps.snapshots import snapshot_of

OUTLINE = default_outline()
SUBSECTIONS = {subsection.key: subsection for subsection in OUTLINE.subsections()}
INSERTS = [insert for subsection in SUBSECTIONS.values() for insert in subsection.inserts]
ROLES = [label.replace(" ", "_") for label in WORK_ROLES.values()]
URECHYE, MANUAL, NO_FREIGHT, DISPATCHER, DOUBLE = "149003", "149022", "149126", "141001", "141302"


def words_of(esr):
    return Words(snapshot_of(Station.objects.get(esr=esr)))


def text(inlines):
    return "".join(text(item.content) if isinstance(item, Field) else item.text for item in inlines)


def paragraphs(key, words):
    subsection = SUBSECTIONS[key]
    source = subsection.absent if wording.decide(subsection.applies, words) is False else subsection.text
    for block in wording.render(source, words):
        yield from (item[0] for item in block.items) if isinstance(block, ItemList) else [block]


def printed(key, words):
    return "\n".join(text(paragraph.content) for paragraph in paragraphs(key, words))


@pytest.fixture
def empty(db):
    Station.objects.create(esr="141707", name="Крупки")
    return words_of("141707")


def test_the_outline_has_nine_parts_and_the_fixed_keys():
    parts = [part for part in OUTLINE.parts if part.kind == "part"]
    assert [len(part.subsections) for part in parts] == [9, 6, 8, 4, 4, 4, 6, 3, 3]
    numbers = {
        s.key: f"{p}.{n}" for p, part in enumerate(parts, 1) for n, s in enumerate(part.subsections, 1)
    }
    fixed = {"general": "1.1", "tracks": "1.3", "intervals": "3.2", "capacity": "3.3"}
    assert numbers.items() >= {**fixed, "winter-preparation": "6.1"}.items()
    others = [s.key for part in OUTLINE.parts if part.kind != "part" for s in part.subsections]
    assert others == ["provisions", "terms", "abbreviations", "scheme", "working", "documents", "train-graph"]


def test_keys_are_unique_slugs():
    keys = [item.key for item in (*OUTLINE.parts, *OUTLINE.subsections())]
    assert len(set(keys)) == len(keys)
    assert [key for key in keys if not re.fullmatch("[a-z-]{1,30}", key)] == []


def test_every_subsection_is_written_in_known_names():
    for subsection in SUBSECTIONS.values():
        assert subsection.hint
        assert subsection.text
        assert bool(subsection.applies) == bool(subsection.absent), subsection.key
        check_wording(subsection.text)
        check_wording(subsection.absent)
        check_condition(subsection.applies)
    for insert in INSERTS:
        check_wording(insert.intro, numbered=True)
        check_condition(insert.when)
    for signatory in OUTLINE.rows("signatories"):
        check_wording(signatory["post"])
        check_condition(signatory["when"])


def test_every_fact_table_and_chart_is_shown_once():
    with_results = {
        "fixed-trains": "reserves",
        "half-trips": "half-trips",
        "dwell": "dwell",
        "handling": "fronts",
    }
    expected = [with_results.get(key, f"table:{key}") for key in FACT_TABLES if key != "signatories"]
    expected += [f"chart:{key}" for key in OUTLINE.charts if not key.startswith("interval-")]
    shown = [insert.show for insert in INSERTS]
    assert [show for show in expected if shown.count(show) != 1] == []
    assert [show for show in shown if ":" in show and show not in expected] == []


def test_complete_stations_read_without_gaps_or_broken_sentences(demo):
    for station in Station.objects.exclude(draft=None):
        words = words_of(station.esr)
        assert not [name for name in CONDITIONS if isinstance(words.truth(name), Gap)]
        unknown = {name for name in PLACEHOLDERS if isinstance(words.value(name).content[0], Gap)}
        assert unknown <= {name for name in ROLES if words.truth(f"есть_{name}") is False}
        for key in SUBSECTIONS:
            for paragraph in paragraphs(key, words):
                line = text(paragraph.content)
                assert not re.search(r"нет данных|[{}ё]| [,.;:]|[,.;:]{2}|\.[А-Я]", line), line
                assert paragraph.style == "lead" or line[-1] in ".;:", line


def test_an_empty_station_has_gaps_that_link_to_forms_and_no_figures(empty):
    # What a station need not enter reads as «нет» or as false; everything else is a gap.
    said = {
        name: empty.value(name).content[0] for name in PLACEHOLDERS if not name.startswith("в_приложении")
    }
    assert {
        name: each.text for name, each in said.items() if not isinstance(each, Gap) and each.text != "нет"
    } == {
        "станция": "Крупки",
        "код": "141707",
        "пункт": "станция",
    }
    assert [name for name in CONDITIONS if empty.truth(name) is True] == ["это_станция"]
    gaps = [each for each in (*said.values(), *map(empty.truth, CONDITIONS)) if isinstance(each, Gap)]
    assert len(gaps) > 100 and all("141707" in gap.href for gap in gaps)
    for key, subsection in SUBSECTIONS.items():
        figures = set(re.findall(r"\d+", printed(key, empty)))
        assert figures <= {*re.findall(r"\d+", subsection.text), "141707"}
    assert "Станция Крупки имеет [нет данных: число путей]" in printed("tracks", empty)


def test_the_facts_vary_the_wording(demo):
    words = {esr: words_of(esr) for esr in (URECHYE, MANUAL, NO_FREIGHT, DISPATCHER, DOUBLE)}
    for key, phrase, has, lacks in [
        ("terms", "Интервал скрещения", URECHYE, DOUBLE),
        ("terms", "Межпоездной интервал", DOUBLE, URECHYE),
        ("adjacent-sections", "тепловозной тягой", URECHYE, DOUBLE),
        ("signalling", "вручную перевод", MANUAL, URECHYE),
        ("duties", "Дежурный стрелочного поста:", MANUAL, URECHYE),
        ("freight-trains", "Перед приемом поезда поездной диспетчер", DISPATCHER, DOUBLE),
        ("freight-trains", "направлений запрещен", NO_FREIGHT, URECHYE),
        ("sidings", "к станции не примыкают", MANUAL, URECHYE),
        ("tickets", "в билетной кассе", URECHYE, NO_FREIGHT),
        ("shunting", "Регулярная маневровая работа не ведется", NO_FREIGHT, URECHYE),
    ]:
        assert phrase in printed(key, words[has])
        assert phrase not in printed(key, words[lacks])


def test_values_agree_with_their_numbers_and_cases(demo):
    expected = {
        "отделения": "Могилевского отделения",
        "На_однопутных_перегонах": "На обоих прилегающих перегонах",
        "число_путей": "7 путей",
        "главные_пути": "путь I",
        "приемо_отправочные_пути": "пути 2 и 3",
        "полезная_длина": "от 855 до 912 м",
        "число_поездов": "22 поезда",
        "погрузка": "4,5 вагона",
        "выгрузка": "5 вагонов",
        "отправляемые_грузы": "зерно, лесоматериалы",
    }
    words = words_of(URECHYE)
    assert {name: text(words.value(name).content) for name in expected} == expected


def test_one_empty_cell_is_a_gap_that_links_to_it(demo):
    track = Track.objects.get(station=demo, number="3")
    track.useful_length_m = None
    track.save()
    (gap,) = words_of(URECHYE).value("полезная_длина").content
    assert gap.label == "полезная длина пути 3"
    assert gap.href.endswith(f"#useful_length_m:{track.pk}")


def test_roles_follow_the_staff(demo):
    Post.objects.filter(station=demo, name__startswith="Приемосдатчик").delete()
    Post.objects.filter(station=demo, name="Дежурный по станции").update(
        name="дежурный по железнодорожной станции"
    )
    words = words_of(URECHYE)
    (gap,) = words.value("Приемосдатчик").content
    assert gap.href.endswith("/facts/performers/")
    assert text(words.value("руководитель_движения_род").content) == "дежурного по железнодорожной станции"
    assert words.truth("в_штате «Дежурный по станции»") is True
    assert words.truth("в_штате «Кассир товарный»") is False


def test_an_unknown_name_is_a_gap(empty):
    assert empty.value("погода") == Field("погода", (Gap("неизвестное поле «погода»"),))
    assert empty.truth("метро") == Gap("неизвестное условие «метро»")
