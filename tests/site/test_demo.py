from datetime import timedelta
from io import StringIO

import pytest
from dateutil.relativedelta import relativedelta
from django.contrib.auth import authenticate
from django.core.management import CommandError, call_command
from django.db.models import Q
from django.test import RequestFactory
from django.utils import timezone

from stations.access import SYSTEM, Right
from stations.actions import save_line_stops
from stations.errors import Refused
from stations.esr import validate_esr
from stations.facts import read_facts
from stations.models import BlockSection, Change, Division, Grant, Line, Station
from stations.models.facts import Track
from stations.schema.station_facts import StationFacts
from stations.tables.catalogue import FACT_TABLES
from techmap.accounts.models import User
from techmap.composer.checks import findings
from techmap.composer.composing.map import Map
from techmap.document.errors import RenderError
from techmap.document.traversal import text_of
from techmap.forecasts import actions as forecasts
from techmap.forecasts.models import Forecast
from techmap.maps import norms, printing
from techmap.maps.actions import drafts
from techmap.maps.models import Edition, SectionText, Submission
from techmap.maps.snapshots import snapshot_of
from techmap.planning.marks import BACKLOG
from techmap.planning.models import Code, Item, Reason, Reminder
from techmap.site.demo import load_kinds, load_network, load_railway
from techmap.site.demo.graph import load_graph

pytestmark = pytest.mark.django_db

KINDS = ["141938", "135424", "134008"]


def unfilled(stations):
    facts = read_facts(stations)
    return [
        (station.name, key)
        for station in stations
        for key in FACT_TABLES
        if StationFacts(facts[station.pk], station.absent).lacks(key)
    ]


def load_demo(**options):
    call_command("load_demo", stdout=(out := StringIO()), **options)
    return out.getvalue()


@pytest.fixture
def imported():
    """What an import of the tariff guide leaves: names, a line and lengths, and no facts."""
    line = Line.objects.create(code="13-090", name="Минск – Орша")
    stops = [("141406", "Борисов", 84), ("141500", "Новосады", 96), ("141707", "Крупки", 120)]
    for esr, name, _ in stops:
        Station.objects.create(esr=esr, name=name, operations="Б 3")
    save_line_stops(SYSTEM, line, [{"station": esr, "km": km} for esr, _, km in stops])


def test_urechye_has_every_table_filled(demo):
    assert (demo.name, demo.operations) == ("Уречье", "Б 1,3")
    empty = [key for key, rows in read_facts([demo])[demo.pk].items() if not rows]
    assert empty == demo.absent == ["section-trains", "serviced-trains"]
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


def test_users_hold_their_roles(demo, actor):
    assert list(actor("station").stations(Right.EDIT_DRAFT)) == [demo]
    assert actor("reviewer").stations(Right.REVIEW).count() == 15
    assert actor("approver").stations(Right.APPROVE).count() == 15
    assert actor("service").can(Right.MANAGE)
    assert actor("admin").can(Right.ADMINISTER)
    assert not actor("reader").can(Right.VIEW)
    assert [line.code for line in actor("dispatcher").lines(Right.DISPATCH)] == ["13-099"]
    assert not actor("dispatcher").can(Right.READ)


def test_a_repeat_changes_nothing(demo):
    Track.objects.filter(station=demo, number="2").update(useful_length_m=999)
    stations = list(Station.objects.all())
    before = read_facts(stations), Change.objects.count(), list(User.objects.values())
    assert load_railway() == {}
    assert (read_facts(stations), Change.objects.count(), list(User.objects.values())) == before


def test_an_existing_user_keeps_their_password_and_gains_no_role():
    user = User.objects.create_user("admin", password="their own")
    assert sorted(load_railway()) == ["approver", "dispatcher", "reader", "reviewer", "service", "station"]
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


@pytest.mark.slow
def test_the_command_prints_passwords_that_work(quick_files):
    passwords = dict(line.split() for line in load_demo().splitlines() if line.startswith("  "))
    assert len(passwords) == 7
    assert authenticate(RequestFactory().post("/"), username="station", password=passwords["station"])


def test_a_refused_network_leaves_nothing_behind():
    with pytest.raises(CommandError, match="а указано -5"):
        call_command("load_demo", network=-5)
    assert not User.objects.exists()


@pytest.mark.slow
def test_the_command_shows_every_state_and_a_repeat_changes_nothing(demo, quick_files):
    norms_before, today = norms.current(), timezone.localdate()
    assert "Пропущено" not in load_demo()

    edition = Edition.objects.in_force(today).get(station__esr="149003")
    signed = edition.submission.submitted_by, edition.submission.agreements.get().user, edition.approved_by
    assert (edition.number, [user.username for user in signed]) == (1, ["station", "reviewer", "approver"])
    assert edition.snapshot == snapshot_of(edition.station).dump()
    assert norms.current() == norms_before

    assert {"2003", "2011", "2012", "2102"} <= forecasts.current(Forecast.objects.get()).graph.paths.keys()

    items = Item.objects.open()
    assert not items.filter(station=edition.station).exists()
    assert not BACKLOG.arrears(Station.objects.all())
    assert set(items.values_list("reasons__code", flat=True)) == set(Code)
    assert [(item.station.name, item.due) for item in items.filter(due__lt=today)] == [
        ("Дараганово", Edition.objects.get(station__name="Дараганово").approved_on + relativedelta(years=5))
    ]
    assert items.get(reasons__moved_to__isnull=False).due == today + timedelta(days=120)
    assert items.filter(responsible__username="reviewer").count() == 2
    assert Item.objects.get(closed_on=today).outcome == "Проверена, изменений нет"
    assert set(Submission.objects.values_list("status", flat=True)) == {"approved", "review", "returned"}
    assert {each.user.username for each in Reminder.objects.all()} == {"reviewer", "service"}

    def state():
        return [
            list(model.objects.values()) for model in (Change, Edition, Submission, Item, Reason, Reminder)
        ]

    before = state()
    assert load_demo() == "Демонстрационные данные загружены.\n"
    assert state() == before


@pytest.mark.slow
def test_without_a_pdf_renderer_the_rest_is_loaded(demo, monkeypatch):
    def missing(document):
        raise RenderError("Нет библиотеки Pango.")

    monkeypatch.setattr(printing, "write_pdf", missing)
    norms_before, said = norms.current(), load_demo()
    assert "Пропущено – Уречье: утвержденная редакция. Нет библиотеки Pango." in said
    assert said.count("Пропущено") == 2
    assert not Edition.objects.exclude(pdf_sha256="").exists()
    assert Item.objects.open().get(station__esr="149003").reasons.get().code == "no_map"
    assert Reason.objects.filter(code="order").exists()
    assert norms.current() == norms_before


@pytest.mark.slow
def test_nothing_is_signed_for_a_real_person_with_a_demo_name():
    user = User.objects.create_user("approver", post="Главный инженер")
    Grant.objects.create(user=user, role="approver", division=Division.objects.get(name="Могилевское"))
    assert "Имя approver занято" in load_demo()
    assert not Change.objects.filter(user=user).exists()


def test_a_demo_that_someone_has_worked_on_gets_no_history(demo, actor):
    drafts.save_section(actor("station"), demo, "tracks", "<p>Свой текст.</p>")
    load_demo()
    assert not Edition.objects.exists()


@pytest.mark.slow
def test_synthetic_stations_enter_the_plan(demo, quick_files):
    load_demo(network=20)
    synthetic = Station.objects.search("синтетическая")
    assert Edition.objects.filter(station__in=synthetic).values("approved_on").distinct().count() == 16
    codes = list(Reason.objects.filter(item__station__in=synthetic).values_list("code", flat=True))
    assert codes.count("no_map") == 4
    assert {"expiry", "annual_check"} <= set(codes)


def test_the_facts_are_entered_as_a_user_would_and_logged():
    load_railway()
    log = Change.objects.filter(station__esr="149003")
    assert log.filter(code="facts.tracks").count() == 7
    assert {"station.added", "draft.started", "draft.text"} <= set(log.values_list("code", flat=True))
    assert list(SectionText.objects.values_list("is_addition", flat=True)) == [True] * 4


def test_other_kinds_join_the_demo_once_and_its_users_reach_them(demo, actor):
    assert load_kinds()
    assert not Station.objects.filter(Q(is_demo=False) | Q(track_rows=None)).exists()
    lengths = {
        station.name: {end.neighbour.name: end.section.length_km for end in station.ends.all()}
        for station in Station.objects.filter(esr__in=KINDS)
    }
    assert lengths == {  # by the tariff guide
        "Славное": {"Бобр": 12, "Толочин": 24},
        "Черлена (рзд)": {"Скидель": 10, "Мосты": 18},
        "Бронная Гора": {"Береза Картузская": 17, "Коссово-Полесское": 9, "Белоозерск": 18},
    }
    for name, right in {"reviewer": Right.REVIEW, "approver": Right.APPROVE, "reader": Right.READ}.items():
        assert actor(name).stations(right).filter(esr__in=KINDS).count() == 3
    assert list(actor("station").stations(Right.READ)) == [demo]

    changes = Change.objects.count()
    assert not load_kinds()
    assert Change.objects.count() == changes


@pytest.mark.slow
def test_other_kinds_are_left_out_where_they_would_replace_real_facts(demo, actor):
    drafts.save_section(actor("station"), demo, "tracks", "<p>Свой текст.</p>")
    Track.objects.create(station=Station.objects.create(esr="141938", name="Славное"), number="I")
    assert "заменили бы уже внесенные (Славное)" in load_demo()
    assert Station.objects.count() == 15 + 1


def test_a_line_that_the_demo_would_disorder_is_refused():
    line = Line.objects.create(code="13-099", name="Осиповичи I – Слуцк")
    for esr, name in (("146407", "Осиповичи I"), ("148602", "Слуцк")):
        Station.objects.create(esr=esr, name=name)
    save_line_stops(SYSTEM, line, [{"station": "146407", "km": 99}, {"station": "148602", "km": 0}])
    with pytest.raises(Refused, match="идут не по порядку"):
        load_railway()
    assert line.stops.count() == 2


@pytest.mark.slow
def test_the_demos_complete_stations_have_no_gap_and_no_contradiction(demo, actor):
    load_kinds()
    load_graph(actor("service"))
    maps = {each.esr: Map(snapshot_of(each)) for each in Station.objects.filter(draft__isnull=False)}
    assert {demo.esr, *KINDS} <= maps.keys()
    assert [(esr, gap.label) for esr, each in maps.items() for gap in each.gaps] == []
    today = timezone.localdate()
    assert [(esr, found.text) for esr, each in maps.items() for found in findings(each, today)] == []

    # 2101 passes Уречье, with 7 spare minutes elsewhere; 2102 has only its 9 minutes here.
    reserves = " ".join(text_of(maps[demo.esr].entry("fixed-trains").generated).split())
    assert f"№ 2101 резервами не покрывается: остается {25 - 7} мин" in reserves
    assert f"№ 2102 резервами не покрывается: остается {20 - 9} мин" in reserves
