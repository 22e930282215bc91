import pytest

from stations.models import BlockSection, Line, SectionEnd, Station
from techmap.composer import catalogue
from techmap.composer.calculations.worksheet import Worksheet
from techmap.graphs.line_facts import Survey
from techmap.graphs.problems import Incomplete, problem_of
from techmap.graphs.tables import Inputs
from techmap.maps.models import Draft
from techmap.maps.snapshots import snapshot_of


def problem(line):
    return problem_of(Survey(line), Inputs(line))


def gaps(line):
    with pytest.raises(Incomplete) as refusal:
        problem(line)
    return {gap.label: gap.href for gap in refusal.value.gaps}


def test_stations_run_in_the_odd_direction(line):
    found = problem(line)
    assert [station.km for station in found.stations] == [0, 9, 19, 33, 43, 62, 72, 87, 94, 99]
    urechye = found.stations[6]
    assert (urechye.name, urechye.tracks, urechye.useful_m) == ("Уречье", 3, 868 - 10)
    # 15 km at 56 and 60 km/h
    assert (found.sections[6].tracks, found.sections[6].block) == (1, "semi")
    assert found.sections[6].run_min["freight"] == (17, 15)


def test_intervals_are_those_of_the_map_with_adopted_values(line, demo):
    printed = catalogue.by_key(Worksheet(snapshot_of(demo)))
    arrival = max(printed[f"arrival-{esr}"].value.value for esr in ("148621", "149022"))
    Draft.objects.filter(station=demo).update(
        adopted=[{"id": 1, "key": "crossing-149022", "value": 8.5, "reason": "хронометраж"}]
    )
    found = problem(line)
    assert (found.crossing_min(6), found.arrival_min(6)) == (9, arrival)
    assert found.crossing_min(7) < 9


def test_double_track_has_headways_and_no_crossings(demo):
    found = problem(Line.objects.get(code="13-090"))
    assert all(s.tracks == 2 and s.headway_min and s.following_min is None for s in found.sections)
    assert {station.crossing_min for station in found.stations} == {None}


def test_each_missing_fact_is_named_with_its_cell(line, demo):
    end = SectionEnd.objects.get(station=demo, neighbour__esr="148621")
    BlockSection.objects.filter(pk=end.section_id).update(run_odd_min=None)
    Station.objects.get(esr="149126").track_rows.all().delete()
    line.stops.filter(station=demo).update(km=None)
    assert gaps(line) == {
        "Уречье: время хода нечетное перегона к станции Некраши": (
            f"/stations/149003/facts/block-sections/#run_odd_min:{end.pk}"
        ),
        "Участок: километр станции Уречье": f"/lines/{line.pk}/#km:{line.stops.get(station=demo).pk}",
        "Фаличи: главные и приемо-отправочные пути": "/stations/149126/facts/tracks/",
    }


def test_a_line_of_bare_stations_has_only_gaps(db):
    line = Line.objects.create(code="1", name="Новый")
    assert "раздельные пункты" in next(iter(gaps(line)))
    first, second = (Station.objects.create(esr=esr, name=esr) for esr in ("149003", "149022"))
    for km, station in enumerate((first, second)):
        line.stops.create(station=station, km=km)
    BlockSection.between(first, second)
    assert len(gaps(line)) == 5  # direction, tracks, block system and two running times
    assert Survey(line).capacity is None


def test_a_section_against_the_others_is_a_gap(line, demo):
    BlockSection.objects.filter(ends__station=demo, ends__neighbour__esr="149022").update(odd_from=demo)
    assert any("противоположно" in label for label in gaps(line))


def test_passenger_lengths_and_running_times_are_not_invented(line, save):
    save("trains", {"number": "603", "category": "passenger", "ready": "1:00", "origin": "Новодворцы"})
    assert list(gaps(line).values()) == [f"/lines/{line.pk}/graph/tables/trains/#length_m:1"]
    save("settings", {"turnround_min": 15, "passenger_m": 300})
    assert [href.partition("#")[2] for href in gaps(line).values()] == [
        "passenger_odd_min:9",
        "passenger_even_min:9",
    ]


def test_a_timetable_runs_past_midnight_and_through_unlisted_stations(line, save):
    save("trains", {"number": "604", "category": "passenger", "length_m": 300})
    save(
        "calls",
        {"number": "604", "station": "Уречье", "arrival": "0:17"},
        {"number": "604", "station": "Слуцк", "departure": "23:50"},
    )
    (train,) = problem(line).trains
    # 27 km in 27 minutes, past kilometres 5 and 12
    assert train.times == ((None, 1430), (1435, 1435), (1442, 1442), (1457, None))


def test_a_timetable_against_the_direction_is_a_gap(line, save):
    save("trains", {"number": "603", "category": "passenger", "length_m": 300})
    save(
        "calls",
        {"number": "603", "station": "Слуцк", "departure": "10:00"},
        {"number": "603", "station": "Уречье", "arrival": "10:30"},
    )
    assert "не следует за предыдущим" in next(iter(gaps(line)))
