"""The plan and the railway's tables, attached points, and tables that a station says it does not have."""

from msgspec import structs

from stations.access import SYSTEM
from stations.models import Station
from techmap.maps import norm_tables
from techmap.maps.actions import norm_sources
from techmap.maps.confirmation import RailwayStandard
from techmap.planning.drift import Drift
from techmap.planning.models import Mark
from tests.maps.life import change
from tests.maps.worked_station import station
from tests.planning.test_review import approved, reasons  # noqa: F401


def changes(before, after):
    return [(each.text, each.always_counts) for each in Drift(before, after).changes()]


def set_band(limit, a_min):
    rows = norm_tables.half_trip_rows()
    norm_sources.save_half_trips(SYSTEM, [r | {"a_min": a_min} if r["up_to_m"] == limit else r for r in rows])


def test_only_a_band_that_the_map_uses_revises_it_and_a_confirmation_does_not(approved):  # noqa: F811
    norm_sources.confirm_norms(SYSTEM, "Приказ № 7", RailwayStandard.read().version)
    assert reasons(approved) == []
    set_band(3000, 6)
    assert reasons(approved) == []

    set_band(460, 1.4)  # the demo has a half-trip of 450 m

    [reason] = reasons(approved)
    assert reason.code == "outline_changed" and "до 460 м: 1,32 → 1,4 мин" in reason.text
    assert "working" in [section["key"] for section in reason.sections]


def test_a_base_station_is_revised_while_a_point_is_attached(approved):  # noqa: F811
    point = Station.objects.get(esr="149022")
    change(point, "general", base_station=approved.esr)
    [reason] = reasons(approved)
    assert (reason.code, reason.text) == ("facts_changed", "Пункт Верхутино прикреплен к станции")
    change(point, "general", base_station="")
    assert reasons(approved) == []


def test_a_distant_base_is_reviewed_when_a_point_comes_and_when_it_leaves(db):
    base, point = (Station.objects.create(esr=esr, name=esr) for esr in ("141707", "141800"))
    for typed in (base.esr, ""):
        Mark.objects.all().delete()
        change(point, "general", base_station=typed)
        assert Mark.objects.filter(station=base).exists()


def test_each_attached_point_is_a_change_of_its_own():
    before, after = (station().changed(attached=names) for names in (["Бор", "Лог"], ["Лог", "Яр"]))
    assert [(each.text, each.snapshot.data.attached) for each in Drift(before, after).changes()] == [
        ("Пункт Бор больше не прикреплен к станции", ["Лог"]),
        ("Пункт Яр прикреплен к станции", ["Лог", "Яр", "Бор"]),
    ]


def test_a_withdrawn_absence_counts_if_the_map_reads_otherwise():
    before = station(absent=["sidings"])
    drift = Drift(before, before.changed(station=structs.replace(before.station, absent=())))
    [found] = drift.changes()
    assert "снята отметка" in found.text and not found.always_counts
    assert "sidings" in [section["key"] for section in drift.sections(found)]


def test_typing_what_an_empty_cell_stood_for_is_no_change():
    def with_role(role):
        return station(staff=[{"name": "Дежурный по станции", "count": 4, "role": role}])

    implied = with_role("").rows("staff")[0]["role"]
    assert implied and changes(with_role(""), with_role(implied)) == []
    assert len(changes(with_role(""), with_role("chief"))) == 1


def test_a_row_of_a_new_table_is_a_change():
    [(text, counts)] = changes(station(), station(hand_switches=[{"numbers": "21, 23"}]))
    assert "добавлена строка «21, 23»" in text and counts
