"""The railway's norms, a station's overrides, and results that it adopts."""

import pytest
from pytest import approx

from stations.errors import Forbidden, InvalidRows
from techmap.composer.composing.map import Map
from techmap.composer.composing.working import working
from techmap.document.traversal import text_of
from techmap.maps.actions import figures
from techmap.maps.norms import RAILWAY_NORMS
from techmap.maps.snapshots import snapshot_of
from tests.maps.worked_station import ESR, WEST, number, station, worked

CROSSING = "crossing-148621"  # in the demo: 0.3 + 0.3 + 0.15 + 0.05 + 0.2 + 0.05 = 1.05 min


def printed(snapshot):
    entries = Map(snapshot).entries.values()
    return text_of([block for entry in entries for block in entry.generated])


def test_an_override_flows_downstream_with_its_reason():
    snapshot = station(overrides=[{"key": "route_electric_min", "value": 1.5, "reason": "Хронометраж"}])
    assert number(snapshot, f"crossing-{WEST}", "exact_min") == approx(0.9 + 1.5)
    assert number(snapshot, f"available-{WEST}") == 37  # 1380·0.94 / (27 + 3 + 1 + 4)
    crossing = worked(snapshot, f"crossing-{WEST}")
    assert crossing.sources["operations_min[2]"].href == f"/stations/{ESR}/norms/#value:1"
    assert "Норма станции: Хронометраж" in text_of(list(working(crossing)))
    assert "Хронометраж" in printed(snapshot)


def test_an_adopted_value_flows_downstream_until_the_calculation_overtakes_it():
    adopted = [{"key": f"crossing-{WEST}", "value": 3, "reason": "Плохая видимость"}]
    snapshot = station(adopted=adopted, general={"simultaneous": False})
    assert number(snapshot, f"period-{WEST}") == 27 + 3 + 1 + 4
    assert "Плохая видимость" in printed(snapshot)
    overtaken = station(adopted=adopted, general={"switch_control": "manual"})
    assert number(overtaken, f"crossing-{WEST}") == 4  # 0.9 + 3
    assert "Плохая видимость" not in printed(overtaken)


def test_the_service_edits_a_norm_and_the_station_overrides_it(demo, actor):
    def with_signal(value):
        own = {"value": value, "source": "Приказ 12"}
        return [row | own if row["key"] == "signal_min" else row for row in RAILWAY_NORMS.rows(None)]

    with pytest.raises(Forbidden):
        figures.save_norms(actor("station"), with_signal(1))
    with pytest.raises(InvalidRows):
        figures.save_norms(actor("service"), with_signal(601))
    figures.save_norms(actor("service"), with_signal(1))
    assert number(snapshot_of(demo), CROSSING, "exact_min") == 2
    assert (
        worked(snapshot_of(demo), CROSSING).sources["operations_min[3]"].origin == "норма дороги: Приказ 12"
    )

    override = {"key": "signal_min", "value": "0,5", "reason": "Хронометраж"}
    with pytest.raises(Forbidden):
        figures.save_overrides(actor("reviewer"), demo, [override])
    with pytest.raises(InvalidRows) as refusal:
        figures.save_overrides(actor("station"), demo, [override | {"reason": ""}])
    assert [error.column for error in refusal.value.errors] == ["reason"]
    figures.save_overrides(actor("station"), demo, [override])
    assert number(snapshot_of(demo), CROSSING, "exact_min") == 1.5


def test_a_changed_norm_cannot_pass_for_a_textbook_one(demo, actor):
    first, *others = RAILWAY_NORMS.rows(None)
    with pytest.raises(InvalidRows) as refusal:
        figures.save_norms(actor("service"), [first | {"value": 1}, *others])
    assert [(error.row, error.column) for error in refusal.value.errors] == [(0, "source")]


def test_adopting_one_result_keeps_the_others(demo, signed_in):
    def adopt(user, key, value):
        address = f"/stations/149003/calculations/{key}/"
        return signed_in(user).post(address, {"value": value, "reason": "Спуск"}).status_code

    assert adopt("station", CROSSING, "2,5") == adopt("station", "arrival-148621", "6") == 302
    assert adopt("station", "arrival-148621", "7") == 302
    assert adopt("station", CROSSING, "NaN") == adopt("station", "period-148621", "99") == 400
    assert adopt("reviewer", CROSSING, "9") == 403
    kept = snapshot_of(demo).data.adopted
    assert [(row["key"], row["value"]) for row in kept] == [(CROSSING, 2.5), ("arrival-148621", 7)]


def test_only_a_larger_value_is_adopted_and_its_reason_stays_text(demo, actor, signed_in):
    row = {"key": CROSSING, "value": 3, "reason": "<b>Спуск</b>"}
    with pytest.raises(InvalidRows) as refusal:
        figures.save_adopted(actor("station"), demo, [row | {"value": 2}])
    assert "больше расчетного: 2 мин" in refusal.value.errors[0].message
    with pytest.raises(Forbidden):
        figures.save_adopted(actor("reviewer"), demo, [row])
    figures.save_adopted(actor("station"), demo, [row])

    client, address = signed_in("station"), "/stations/149003/calculations/"
    assert "принято станцией" in client.get(address).text
    page = client.get(f"{address}{CROSSING}/").text
    assert "&lt;b&gt;Спуск" in page
    assert "<b>Спуск" not in page
    assert client.get(f"{address}crossing-0/").status_code == 404
    assert signed_in("reader").get(address).status_code == 403
