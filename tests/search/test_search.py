from datetime import timedelta

import pytest
from django.utils import timezone
from lxml import html

from stations.access import SYSTEM, Actor
from stations.models import Station
from stations.text import stem
from techmap.accounts.models import User
from techmap.maps.actions import approval, drafts
from techmap.search import indexing
from techmap.search.models import Passage
from tests.maps.life import approve, change
from tests.planning.planned import set_norm

TEXT = "<p>Первая фраза.</p><p>Ёмкости с песком хранятся у стрелок, рядом со &lt;b&gt;щитом.</p>"


@pytest.fixture
def search(demo, signed_in):
    """Searches after the background has done its work, unless told ``indexed=False``."""
    drafts.save_section(SYSTEM, demo, "shunting", TEXT)

    def ask(username, query, indexed=True):
        if indexed:
            indexing.catch_up()
        return signed_in(username).get("/search/", {"q": query})

    return ask


def places(response):
    return [hit.url for hit in response.context["hits"]]


@pytest.mark.parametrize(
    "forms",
    [
        "путь пути путей путями",
        "стрелка стрелок стрелками",
        "сигнал сигналы сигналом",
        "прием приема приемом",
    ],
)
def test_forms_of_a_word_share_a_stem(forms):
    assert len(set(map(stem, forms.split()))) == 1


def test_a_noun_is_not_taken_for_a_preposition():
    assert stem("прием") != stem("при")


def test_any_form_finds_the_passage_and_leads_to_it(search):
    response = search("station", "ЕМКОСТЬ песок стрелка")
    assert places(response) == ["/stations/149003/draft/sections/shunting/"]
    assert "<mark>Ёмкости</mark> с <mark>песком</mark> хранятся у <mark>стрелок</mark>" in response.text
    assert "&lt;b&gt;щитом" in response.text
    assert "Первая фраза" not in response.text


def test_edits_of_text_and_facts_are_found(search, demo):
    assert places(search("station", "емкости песок"))
    drafts.save_section(SYSTEM, demo, "shunting", "<p>Другое.</p>")
    assert not places(search("station", "емкости песок"))
    change(demo, "tracks", "3", useful_length_m="1777")
    assert "/stations/149003/draft/sections/tracks/" in places(search("station", "1777"))


def test_people_find_only_what_they_may_read(search, demo, quick_files):
    drafts.save_section(SYSTEM, Station.objects.get(name="Жодино"), "general", "<p>Емкости для песка.</p>")
    assert len(places(search("service", "емкость песок"))) == 2
    assert len(places(search("station", "емкость песок"))) == 1
    assert places(search("reader", "емкость песок")) == []
    approve(demo)
    assert places(search("reader", "емкость песок")) == ["/stations/149003/editions/1/#shunting"]
    assert len(places(search("station", "емкость песок"))) == 1
    drafts.save_section(SYSTEM, demo, "shunting", "<p>Другое.</p>")
    assert places(search("station", "емкость песок")) == ["/stations/149003/editions/1/#shunting"]
    approve(demo)
    assert places(search("reader", "емкость песок")) == []
    assert search("admin", "песок").status_code == 403


def test_odd_queries_find_nothing(search):
    for query in ("", "%", "\x00", "' OR 1=1 --", "щ" * 5000):
        assert places(search("station", query)) == []


def notices(response):
    found = html.fromstring(response.text).xpath("//p[@role='status']")
    return [" ".join(each.text_content().split()) for each in found]


def behind(names):
    return [f"Поиск еще не учитывает последние изменения в картах станций: {names}. Повторите его позже."]


def test_a_search_indexes_nothing_and_names_the_stations_that_it_may_miss(search, demo):
    response = search("station", "песок", indexed=False)
    assert (places(response), notices(response), Passage.objects.count()) == ([], behind("Уречье"), 0)
    assert notices(search("service", "песок")) == []

    drafts.save_section(SYSTEM, Station.objects.get(name="Жодино"), "general", "<p>Песок.</p>")
    assert notices(search("service", "песок", indexed=False)) == behind("Жодино")
    assert notices(search("station", "песок", indexed=False)) == []
    assert notices(search("reader", "песок", indexed=False)) == []

    set_norm("window_single_min", "97")
    assert notices(search("station", "97", indexed=False)) == behind("Уречье")
    assert places(search("station", "97"))


def test_an_edition_is_indexed_on_its_first_day(search, demo, quick_files, monkeypatch):
    tomorrow, approver = (
        timezone.localdate() + timedelta(days=1),
        Actor.of(User.objects.get(username="approver")),
    )
    approval.approve(approver, demo, approval.submit(SYSTEM, demo).pk, tomorrow)
    assert places(search("reader", "емкость песок")) == []
    monkeypatch.setattr(timezone, "localdate", lambda *args: tomorrow)
    assert notices(search("reader", "емкость песок", indexed=False)) == behind("Уречье")
    assert places(search("reader", "емкость песок")) == ["/stations/149003/editions/1/#shunting"]


def test_a_map_that_cannot_be_indexed_is_named_and_stops_no_other(search, signed_in, monkeypatch):
    zhodino, compose = Station.objects.get(name="Жодино"), indexing.Map
    with monkeypatch.context() as patch:
        patch.setattr(indexing, "Map", lambda draft: {}["even"] if draft.name == "Жодино" else compose(draft))
        response = search("service", "емкость песок")
    assert places(response) == ["/stations/149003/draft/sections/shunting/"]
    assert notices(response) == [
        "Из-за ошибки поиск не учитывает последние изменения в картах станций: Жодино. "
        "Сообщите администратору."
    ]
    assert "KeyError: &#x27;even&#x27;" in signed_in("admin").get("/status/").text
    assert not indexing.take_turn()
    assert indexing.BACKLOG.failed.get().failures == 1  # being out of date does not cut its wait short

    drafts.save_section(SYSTEM, zhodino, "general", "<p>Емкости для песка.</p>")
    response = search("service", "емкость песок")
    assert (len(places(response)), notices(response)) == (2, [])


def test_an_edit_rewrites_only_its_own_passage(search, demo):
    indexing.catch_up()
    before = set(Passage.objects.values_list("pk", "key"))
    drafts.save_section(SYSTEM, demo, "shunting", "<p>Другое.</p>")
    indexing.catch_up()
    assert [key for _, key in before ^ set(Passage.objects.values_list("pk", "key"))] == ["shunting"] * 2
