import pytest

from stations.access import SYSTEM
from stations.models import Station
from stations.text import stem
from techmap.maps.actions import drafts
from techmap.search import indexing, views
from tests.maps.life import approve, change

TEXT = "<p>Первая фраза.</p><p>Ёмкости с песком хранятся у стрелок, рядом со &lt;b&gt;щитом.</p>"


@pytest.fixture
def search(demo, signed_in, monkeypatch):
    monkeypatch.setattr(views, "WAIT_SECONDS", 3600)
    drafts.save_section(SYSTEM, demo, "shunting", TEXT)
    return lambda username, query: signed_in(username).get("/search/", {"q": query})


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


def test_edits_of_text_and_facts_are_found_at_once(search, demo):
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


@pytest.mark.parametrize("query", ["", "%", "\x00", "' OR 1=1 --", "щ" * 5000])
def test_odd_queries_find_nothing(search, query):
    assert places(search("station", query)) == []


def test_indexing_stops_when_its_time_is_spent(demo):
    everyone = Station.objects.all()
    assert indexing.catch_up(everyone, everyone, 0) == everyone.exclude(draft=None).count() - 1
