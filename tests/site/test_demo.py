from io import StringIO

import pytest
from django.contrib.auth import authenticate
from django.core.management import CommandError, call_command
from django.test import RequestFactory

from stations.access import Right
from stations.errors import Refused
from stations.esr import validate_esr
from stations.facts import read_facts
from stations.models import BlockSection, Change, Line, LineStop, Station
from stations.models.facts import Track
from stations.tables.catalogue import FACT_TABLES
from stations.tables.network import join_stops
from techmap.accounts.models import User
from techmap.site.demo import load_network, load_railway

pytestmark = pytest.mark.django_db


def unfilled(stations):
    facts = read_facts(stations)
    return [
        (station.name, key)
        for station in stations
        for key, table in FACT_TABLES.items()
        if key not in station.absent and table.missing(facts[station.pk][key])
    ]


@pytest.fixture
def imported():
    """What an import of the tariff guide leaves: names, a line and lengths, and no facts."""
    line = Line.objects.create(code="13-090", name="Минск – Орша")
    stops = [("141406", "Борисов", 84), ("141500", "Новосады", 96), ("141707", "Крупки", 120)]
    for position, (esr, name, km) in enumerate(stops):
        station = Station.objects.create(esr=esr, name=name, operations="Б 3")
        LineStop.objects.create(line=line, station=station, km=km, position=position)
    join_stops(line)


def test_urechye_has_every_table_filled(demo):
    assert (demo.name, demo.operations, demo.absent) == ("Уречье", "Б 1,3", [])
    assert unfilled([demo]) == []
    assert {end.neighbour.name: (end.section.length_km, end.direction) for end in demo.ends.all()} == {
        "Некраши": (15, "odd"),
        "Верхутино": (10, "even"),
    }


def test_stations_with_drafts_are_complete_and_the_rest_have_tracks(demo):
    complete = list(Station.objects.exclude(draft=None))
    assert len(complete) == 7
    assert unfilled(complete) == []
    assert Station.objects.filter(is_demo=True, track_rows__isnull=False).distinct().count() == 15


def test_rows_refer_to_rows_that_exist(demo):
    references = [
        ("placements", "point"),
        ("handling", "point"),
        ("clients", "place"),
        ("freight-points", "track"),
        ("passenger-trains", "platform"),
        ("staff", "reports_to"),
        ("systems", "user"),
        ("records", "kept_by"),
        ("reports", "made_by"),
        ("rooms", "responsible"),
    ]
    for facts in read_facts(list(Station.objects.all())).values():
        for key, column in references:
            sources = (source.split(".") for source in FACT_TABLES[key].suggestions[column])
            known = {row[name] for table, name in sources for row in facts[table]}
            assert {row[column] for row in facts[key]} <= {*known, ""}


def test_users_hold_their_roles(demo, actor):
    assert list(actor("station").stations(Right.EDIT_DRAFT)) == [demo]
    assert actor("reviewer").stations(Right.REVIEW).count() == 15
    assert actor("approver").stations(Right.APPROVE).count() == 15
    assert actor("service").can(Right.MANAGE)
    assert actor("admin").can(Right.ADMINISTER)
    assert not actor("reader").can(Right.VIEW)


def test_a_repeat_changes_nothing(demo):
    Track.objects.filter(station=demo, number="2").update(useful_length_m=999)
    stations = list(Station.objects.all())
    before = read_facts(stations), Change.objects.count(), list(User.objects.values())
    assert load_railway() == {}
    assert (read_facts(stations), Change.objects.count(), list(User.objects.values())) == before


def test_an_existing_user_keeps_their_password_and_gains_no_role():
    user = User.objects.create_user("admin", password="their own")
    assert sorted(load_railway()) == ["approver", "reader", "reviewer", "service", "station"]
    user.refresh_from_db()
    assert user.check_password("their own")
    assert not user.grants.exists()


def test_the_demo_joins_an_imported_register(imported):
    load_railway()
    assert Station.objects.get(esr="141406").operations == "Б 3"
    assert BlockSection.objects.count() == 9 + 4 + 1
    krupki = Station.objects.get(esr="141707")
    assert not krupki.is_demo
    assert krupki.ends.get().section.main_tracks is None


@pytest.mark.parametrize(
    "enter",
    [
        lambda station: Track.objects.create(station=station, number="I"),
        lambda station: Station.objects.filter(pk=station.pk).update(grade="2"),
        lambda station: Station.objects.filter(pk=station.pk).update(absent=["sidings"]),
        lambda station: BlockSection.objects.filter(ends__station=station).update(main_tracks=2),
    ],
)
def test_real_facts_are_never_overwritten(imported, enter):
    enter(Station.objects.get(esr="141406"))
    with pytest.raises(Refused, match="Борисов"):
        load_railway()
    assert Station.objects.count() == 3
    assert not User.objects.exists()


def test_a_network_is_complete_and_can_grow():
    load_network(21)
    load_network(3)
    stations = list(Station.objects.filter(is_demo=True).exclude(draft=None))
    assert len({station.name for station in stations}) == 24
    for station in stations:
        validate_esr(station.esr)
    assert unfilled(stations) == []
    assert [line.stops.count() for line in Line.objects.all()] == [21, 3]
    assert Station.objects.search("синтетическая").values("division").distinct().order_by().count() == 2


def test_the_command_prints_passwords_that_work():
    call_command("load_demo", stdout=(out := StringIO()))
    passwords = dict(line.split() for line in out.getvalue().splitlines() if line.startswith("  "))
    assert len(passwords) == 6
    assert authenticate(RequestFactory().post("/"), username="station", password=passwords["station"])


def test_a_refused_network_leaves_nothing_behind():
    with pytest.raises(CommandError, match="а указано -5"):
        call_command("load_demo", network=-5)
    assert not User.objects.exists()
