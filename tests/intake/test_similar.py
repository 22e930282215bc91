import pytest

from stations.access import SYSTEM
from stations.errors import NotFound
from stations.models import Station
from techmap.document.traversal import text_of
from techmap.intake import similar
from techmap.maps.actions import drafts, editions
from tests.maps.life import approve

PAGE = "/stations/149003/draft/similar/"


@pytest.fixture
def source(demo, quick_files):
    station = Station.objects.get(name="Старые Дороги")
    standard = drafts.section_state(drafts.open_entry(station, "general"))["html"]
    drafts.save_section(SYSTEM, station, "general", f"{standard}<p>Рядом автовокзал.</p>")
    drafts.save_section(SYSTEM, station, "shunting", "<p>В Старых Дорогах маневры идут днем.</p>")
    key = drafts.add_subsection(SYSTEM, station, "characteristics", "Переезды")
    drafts.save_section(SYSTEM, station, key, "<p>Переезд охраняется.</p>")
    approve(station)
    drafts.save_section(SYSTEM, station, "tracks", "<p>Еще не утверждено.</p>")
    return station


def test_another_stations_text_is_closed_until_it_is_a_sample(demo, source, actor, signed_in):
    with pytest.raises(NotFound):
        similar.copy_texts(actor("station"), demo, source, ["general"])
    assert (
        signed_in("station").post(f"/stations/{source.esr}/editions/sample/", {"is_sample": 1}).status_code
        == 403
    )
    signed_in("service").post(f"/stations/{source.esr}/editions/sample/", {"is_sample": 1})
    assert "Старые Дороги" in signed_in("station").get(PAGE).text
    page = signed_in("station").get(PAGE, {"from": source.esr}).text
    assert ("Рядом автовокзал" in page, "Еще не утверждено" in page) == (True, False)
    assert (page.count("упоминается станция"), page.count("заменит ваш текст")) == (1, 1)


def test_chosen_texts_come_over_with_this_stations_facts(demo, source, actor, signed_in):
    editions.set_sample(SYSTEM, source, True)
    keys = [offer.theirs.key for offer in similar.offers(actor("station"), demo, source)]
    keys.remove("shunting")
    before = drafts.open_entry(demo, "shunting").stored
    for _ in range(2):
        signed_in("station").post(f"{PAGE}?from={source.esr}", {"keys": keys})
    general = drafts.open_entry(demo, "general")
    assert general.stored["is_addition"]
    assert ("Уречье" in text_of(general.text), text_of(general.text).count("автовокзал")) == (True, 1)
    assert drafts.open_entry(demo, "shunting").stored == before
    assert demo.draft.texts.get(title="Переезды").html == "<p>Переезд охраняется.</p>"


def test_a_single_track_station_is_more_alike_than_a_double_track_one(demo):
    others = [Station.objects.get(name=name) for name in ("Жодино", "Старые Дороги")]
    (first, shared), _ = similar.by_likeness(demo, others)
    assert (first.name, "однопутные перегоны" in shared) == ("Старые Дороги", True)
