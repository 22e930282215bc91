"""The railway's half-trip table, and confirming the norms with their source."""

import re

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from stations.access import SYSTEM
from stations.errors import Conflict, Forbidden, InvalidRows, Refused, Stale
from stations.models import Change
from techmap.composer.composing.document import Imprint
from techmap.composer.composing.map import Map
from techmap.composer.norms import NORMS, TEXTBOOK
from techmap.document.html import write_fragment
from techmap.maps import norm_tables, norms, printing
from techmap.maps.actions import norm_sources
from techmap.maps.confirmation import RailwayStandard
from techmap.maps.models import Norm
from techmap.maps.snapshots import snapshot_of
from techmap.standard import actions as outline_actions
from techmap.standard import tables, working_copy
from tests.maps.worked_station import number
from tests.planning.planned import set_norm

pytestmark = pytest.mark.django_db

ORDER = "Приказ № 7"
OWN = [{"up_to_m": 500, "a_min": 2, "b_min": 0.1}, {"up_to_m": 5000, "a_min": 4, "b_min": 0.2}]
JSON = "application/json"


def confirm(source=ORDER):
    return norm_sources.confirm_norms(SYSTEM, source, RailwayStandard.read().version)


def test_the_half_trip_table_needs_a_source_and_then_times_the_maps(demo, actor):
    service, [row, *_] = actor("service"), snapshot_of(demo).rows("half-trips")
    with pytest.raises(Forbidden):
        norm_sources.save_half_trips(actor("station"), OWN)
    norm_sources.save_half_trips(service, norm_tables.half_trip_rows())
    assert not Change.objects.filter(code="norms.changed").exists()
    with pytest.raises(Refused, match="сначала укажите"):
        norm_sources.save_half_trips(service, OWN)

    norm_sources.set_table_source(service, "half-trips", ORDER)
    norm_sources.save_half_trips(service, OWN)

    assert (row["length_m"], row["wagons"]) == (450, 6)
    assert number(snapshot_of(demo), f"half-trip-{row['id']}", "exact_min") == 2.6  # 2 + 0.1·6
    assert Change.objects.filter(code="norms.changed", before=TEXTBOOK, after=ORDER).exists()
    norm_sources.reset_half_trips(service)
    assert number(snapshot_of(demo), f"half-trip-{row['id']}", "exact_min") == 1.476  # 1.32 + 0.026·6


@pytest.mark.parametrize(
    ("second", "column"), [({"up_to_m": 500}, "up_to_m"), ({"a_min": 1.9}, "a_min"), ({"b_min": 0}, "b_min")]
)
def test_limits_rise_and_times_do_not_fall(second, column):
    with pytest.raises(InvalidRows) as refusal:
        norm_sources.save_half_trips(SYSTEM, [OWN[0], OWN[1] | second])
    assert [(error.row, error.column) for error in refusal.value.errors] == [(1, column)]


def test_the_half_trip_table_cannot_be_emptied():
    with pytest.raises(Refused, match="от 1 до 100 строк"):
        norm_sources.save_half_trips(SYSTEM, [])


def test_a_confirmed_map_says_nothing_of_textbooks(demo):
    def printed():
        return write_fragment(printing.document_of(Map(snapshot_of(demo)), Imprint(2026))).replace("\xad", "")

    assert TEXTBOOK in printed()
    confirm()
    assert re.findall(r".{30}[Уу]чебн.{30}", printed()) == []


def test_a_norm_keeps_its_own_source_and_a_changed_one_is_not_withdrawn():
    set_norm("start_min", 3)
    confirm()
    set_norm("stop_min", 2)
    Norm.objects.filter(key="stop_min").update(source=ORDER)
    assert (norms.current()["start_min"].source, norms.current()["signal_min"].source) == ("Приказ", ORDER)
    with pytest.raises(Conflict, match="не осталось"):
        confirm()

    norm_sources.withdraw_norms(SYSTEM, ORDER)

    standard = RailwayStandard.read()
    assert [(each.source, each.norms) for each in standard.confirmed] == [
        ("Приказ", ["start_min"]),
        (ORDER, ["stop_min"]),
    ]
    assert standard.unconfirmed.tables == ["half-trips", "charts"]
    assert Change.objects.filter(code__in=["norms.confirmed", "norms.withdrawn"]).count() == 2


def test_values_that_changed_meanwhile_are_not_confirmed():
    seen = RailwayStandard.read().version
    listing = tables.of_chart(working_copy.outline(), "placing")
    outline_actions.save_chart(
        SYSTEM, "placing", [row if row["source"] else row | {"minutes": 77} for row in listing.rows]
    )
    outline_actions.publish(SYSTEM, "Другое время")
    with pytest.raises(Stale):
        norm_sources.confirm_norms(SYSTEM, ORDER, seen)
    assert not RailwayStandard.read().confirmed


@pytest.mark.parametrize("source", ["", " – ", "Учебное значение", "я" * 201])
def test_a_source_must_name_something(source):
    with pytest.raises(Refused, match=r"[Ии]сточник"):
        confirm(source)


def test_the_pages_warn_until_the_service_confirms_and_again_for_a_new_norm(demo, signed_in):
    client, address = signed_in("service"), "/norms/confirmation/"
    pages = ["/", "/norms/", "/norms/half-trips/", "/outline/"]
    assert all("Нормы дороги не подтверждены" in client.get(page).text for page in pages)
    assert signed_in("station").get(address).status_code == 403
    version = client.get(address).context["standard"].version

    refused = client.post(address, {"source": "<b>Приказ</b>", "version": "old"})
    assert (refused.status_code, "&lt;b&gt;Приказ" in refused.text) == (412, True)
    done = client.post(address, {"source": "<b>Приказ</b>", "version": version}, follow=True).text
    assert "У всех норм есть источник" in done and "<b>Приказ" not in done
    assert "подтвержд" not in client.get("/").text

    Norm.objects.filter(key="start_min").delete()
    norms.install_missing()
    assert f"Не подтверждено норм: 1 – «{NORMS['start_min'].label}»" in client.get("/norms/").text


def test_found_norms_are_saved_without_touching_the_rest(demo, signed_in):
    client = signed_in("service")
    address = client.get("/norms/", {"find": "поезда РАЗГОН"}).url
    sheet = client.get(address).context["sheet"]
    [row] = sheet["rows"]
    typed = {"rows": [row | {"value": "3", "source": ORDER}], "version": sheet["version"]}
    assert client.post(address, typed, JSON).status_code == 200
    assert [each.norms for each in RailwayStandard.read().confirmed] == [["start_min"]]


def test_the_half_trip_page_exports_and_imports(demo, signed_in):
    client, address = signed_in("service"), "/norms/half-trips/"
    client.post(f"{address}source/", {"source": ORDER})
    exported = client.get(address, {"format": "csv"}).getvalue()
    file = SimpleUploadedFile("bands.csv", exported.replace(b"5,04", b"5,5"))
    preview = client.post(address, {"file": file}).context["preview"]
    assert preview["changes"] == ["Время на полурейс a для полурейсов до 3000 м: 5,04 → 5,5 мин"]
    client.post(address, {"token": preview["token"], "version": preview["version"]})
    assert norm_tables.half_trip_rows()[-1]["a_min"] == 5.5


def test_the_api_confirms_and_edits(demo, signed_in):
    client, root = signed_in("service"), "/api/v1/norms/"
    waiting = client.get(f"{root}confirmation/").json()
    assert (len(waiting["norms"]), len(waiting["half_trips"])) == (len(NORMS), 30)
    body = {"source": ORDER, "version": waiting["version"]}
    assert signed_in("station").post(f"{root}confirmation/", body, JSON).status_code == 403
    assert client.put(f"{root}half-trips/", {"rows": OWN}, JSON).status_code == 400
    assert client.post(f"{root}confirmation/", body | {"version": "old"}, JSON).status_code == 412
    assert client.post(f"{root}confirmation/", body, JSON).json()["is_confirmed"]
    assert client.put(f"{root}half-trips/", {"rows": OWN}, JSON).json()["count"] == 2

    left = client.post(f"{root}withdrawal/", {"source": ORDER}, JSON).json()
    assert (len(left["norms"]), left["half_trips"]) == (len(NORMS), [])
    assert client.put(f"{root}half-trips/source/", {"source": "Акт"}, JSON).json() == {"source": "Акт"}
    assert client.delete(f"{root}half-trips/source/").status_code == 204
    assert client.get(f"{root}half-trips/").json()["count"] == 30


def test_the_services_own_sentence_about_textbook_values_is_pointed_out(demo, signed_in):
    client = signed_in("service")
    assert "Уберите эту фразу" not in client.get("/norms/confirmation/").text
    outline_actions.save_subsection(SYSTEM, "working", {"text": "Нормы отмечены как учебные значения."})
    outline_actions.publish(SYSTEM, "Свой текст")
    assert "«Расчеты»</a> говорится об учебных" in client.get("/norms/confirmation/").text
