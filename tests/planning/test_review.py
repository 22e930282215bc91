import json
from datetime import date, timedelta
from io import StringIO

import pytest
from django.core.management import CommandError, call_command
from django.utils import timezone

from stations.access import SYSTEM
from stations.actions import save_facts
from stations.errors import Conflict, Forbidden, Refused
from stations.models import Station
from stations.tables.catalogue import FACT_TABLES
from techmap.accounts.models import User
from techmap.maps.actions import approval, drafts
from techmap.planning import actions, refresh
from techmap.planning.marks import BACKLOG
from techmap.planning.models import Item, Mark, Periods, Reminder, Sweep
from tests.maps.life import approve, at_once, change
from tests.planning.planned import set_norm


def after(days):
    return timezone.localdate() + timedelta(days=days)


def item_of(station):
    assert refresh.bring_up_to_date(station) == "current"
    return station.plan_items.open().first()


def reasons(station, day=None):
    if day:
        Mark.objects.create(station=station)
    refresh.catch_up(station=station, today=day)
    assert BACKLOG.state_of(station) == "current"
    return [reason for item in station.plan_items.open() for reason in item.reasons.all()]


def codes(station, day=None):
    return [reason.code for reason in reasons(station, day)]


@pytest.fixture
def approved(demo, quick_files):
    change(demo, "sidings", contract_until="31.12.2099")
    change(demo, "tracks", "3", useful_length_m="850")
    approve(demo)
    assert reasons(demo) == []
    return demo


@pytest.fixture
def bare(db):
    return Station.objects.create(esr="141707", name="Крупки")


def on_paper(station, day):
    approval.register_paper_edition(SYSTEM, station, day)


def test_a_new_station_needs_a_map_and_its_date_does_not_drift(bare):
    assert [(each.code, each.due) for each in reasons(bare)] == [("no_map", after(180))]
    assert reasons(bare, after(30))[0].due == after(180)


def test_a_marshalling_yard_needs_none(bare):
    change(bare, "general", kind="marshalling")
    assert reasons(bare) == []


def test_a_paper_map_closes_the_item(bare):
    assert codes(bare) == ["no_map"]
    on_paper(bare, after(-10))
    assert codes(bare) == []
    assert bare.plan_items.get().outcome == "Учтена карта, утвержденная на бумаге"


@pytest.mark.parametrize(
    ("approved_on", "months", "check", "expiry"),
    [
        (date(2020, 2, 29), 12, date(2021, 2, 28), date(2025, 2, 28)),
        (date(2020, 2, 29), 48, date(2024, 2, 29), date(2025, 2, 28)),
        (date(2019, 8, 31), 6, date(2020, 2, 29), date(2024, 8, 31)),
        (date(2021, 12, 31), 4, date(2022, 4, 30), date(2026, 12, 31)),
    ],
)
def test_leap_days_and_month_ends(bare, approved_on, months, check, expiry):
    actions.save_periods(SYSTEM, Periods(check_months=months))
    on_paper(bare, approved_on)
    assert {each.code: each.due for each in reasons(bare, expiry)} == {
        "annual_check": check,
        "expiry": expiry,
    }


def test_a_reason_enters_the_plan_its_lead_time_ahead(bare):
    on_paper(bare, date(2022, 6, 1))
    assert codes(bare, date(2023, 3, 2)) == []  # 91 days before 1 June
    assert codes(bare, date(2023, 3, 3)) == ["annual_check"]
    assert "expiry" not in codes(bare, date(2026, 5, 31))
    assert "expiry" in codes(bare, date(2026, 6, 1))


def test_checked_with_no_changes_is_an_outcome(demo, actor):
    change(demo, "sidings", contract_until="31.12.2099")
    on_paper(demo, after(-400))
    assert codes(demo) == ["annual_check"]
    with pytest.raises(Forbidden):
        actions.record_check(actor("reader"), demo)
    actions.record_check(actor("station"), demo, "Сверено с ТРА")
    assert codes(demo) == []
    assert demo.plan_items.first().outcome == "Проверена, изменений нет"
    assert codes(demo, after(360)) == ["annual_check"]


def test_a_changed_fact_says_what_it_touches_and_leaves_when_undone(approved, actor):
    change(approved, "tracks", "3", useful_length_m="1050")
    (reason,) = reasons(approved)
    assert (reason.code, reason.due) == ("facts_changed", after(30))
    assert reason.text == "Полезная длина пути 3: 850 → 1050 м"
    assert [each["number"] for each in reason.sections if "." in each["number"]] == ["1.3", "3.3"]
    with pytest.raises(Conflict, match="новая редакция"):
        actions.record_check(actor("station"), approved)
    change(approved, "tracks", "3", useful_length_m="850")
    assert item_of(approved) is None


def test_a_second_change_keeps_the_first_deadline(approved):
    change(approved, "tracks", "3", useful_length_m="1050")
    reasons(approved)
    change(approved, "tracks", "3", useful_length_m="1100")
    (reason,) = reasons(approved, after(10))
    assert (reason.text, reason.due) == ("Полезная длина пути 3: 850 → 1100 м", after(30))


def test_a_shared_section_reaches_both_stations(approved):
    neighbour = Station.objects.get(name="Верхутино")
    approve(neighbour)
    change(neighbour, "block-sections", "Уречье", length_km="12,5")
    for station in (approved, neighbour):
        assert any("10 → 12,5 км" in each.text for each in reasons(station))


def test_a_neighbours_interval_touches_the_capacity(approved):
    change(Station.objects.get(name="Верхутино"), "hand-switches", walk_m="400")
    found = reasons(approved)
    assert {each.code for each in found} == {"facts_changed"}
    assert all("соседней станции Верхутино" in each.text for each in found)
    assert all("capacity" in [section["key"] for section in each.sections] for each in found)


def test_removed_and_added_rows(approved):
    table = FACT_TABLES["rooms"]
    first, *others = table.rows(approved)
    save_facts(SYSTEM, approved, table, [*({"id": row["id"]} for row in others), {"name": "Буфет"}])
    assert sorted(each.text.split(": ")[1] for each in reasons(approved)) == [
        "добавлена строка «Буфет»",
        f"удалена строка «{first['name']}»",
    ]


def test_many_changes_in_a_table_are_one_reason(approved):
    change(approved, "records", kept_by="Сторож", medium="")
    (reason,) = reasons(approved)
    assert reason.text.startswith("Формы учета, ")


def test_the_drafts_text_is_no_reason(approved):
    drafts.save_section(SYSTEM, approved, "general", "<p>Черновик</p>")
    assert reasons(approved, after(1)) == []


def test_a_norm_counts_only_where_it_is_used(approved):
    set_norm("window_double_min", "150")  # Уречье has single track on both sides
    assert reasons(approved) == []
    set_norm("window_single_min", "90")
    (reason,) = reasons(approved)
    assert (reason.code, reason.text.endswith("60 → 90 мин")) == ("outline_changed", True)
    assert "capacity" in [each["key"] for each in reason.sections]


def test_a_contract_ending(demo, quick_files):
    change(demo, "sidings", contract_until=after(100).isoformat())
    approve(demo)
    assert codes(demo, after(9)) == []
    assert {(each.code, each.due) for each in reasons(demo, after(10))} == {("contract_expiry", after(100))}


def test_an_edition_closes_only_what_it_covers(approved, actor):
    change(approved, "tracks", "3", useful_length_m="1050")
    actions.give_order(actor("service"), [approved], "Учесть новый график", after(60))
    assert codes(approved) == ["facts_changed", "order"]
    submission = approval.submit(actor("station"), approved)
    (late,) = actions.give_order(actor("service"), [approved], "Дано после отправки", after(70))
    approval.approve(actor("approver"), approved, submission.pk, after(5))
    assert [each.text for each in reasons(approved)] == ["Дано после отправки"]
    actions.cancel_order(actor("service"), approved, late.pk)
    assert item_of(approved) is None


def test_approval_is_the_items_outcome(approved):
    change(approved, "tracks", "3", useful_length_m="1050")
    item = item_of(approved)
    approve(approved)
    assert item_of(approved) is None
    item.refresh_from_db()
    assert item.outcome == "Утверждена редакция № 2"


def test_a_moved_date_outlives_sweeps_but_hides_no_new_reason(approved, actor):
    change(approved, "tracks", "3", useful_length_m="1050")
    with pytest.raises(Refused, match="причину"):
        actions.move_date(actor("service"), approved, after(200), "")
    with pytest.raises(Forbidden):
        actions.move_date(actor("station"), approved, after(200), "Некогда")
    actions.move_date(actor("service"), approved, after(200), "После реконструкции")
    refresh.sweep(after(1))
    assert item_of(approved).due == after(200)
    actions.give_order(SYSTEM, [approved], "Срочно", after(20))
    assert item_of(approved).due == after(20)


def test_only_someone_with_access_is_made_responsible(demo, actor):
    with pytest.raises(Refused, match="нет доступа"):
        actions.assign(actor("service"), demo, User.objects.get(username="reader"))
    actions.assign(actor("service"), demo, User.objects.get(username="reviewer"))
    refresh.sweep(after(1))
    assert item_of(demo).responsible.username == "reviewer"


def test_spreading_a_division(demo, actor):
    refresh.catch_up()
    actions.move_date(SYSTEM, demo, after(400), "Реконструкция")
    actions.spread(actor("service"), demo.division)
    items = Item.objects.open().filter(station__division=demo.division)
    assert all(item.planned_on <= item.due for item in items)
    assert len({item.planned_on.month for item in items.exclude(station=demo)}) >= 6
    assert items.get(station=demo).planned_on == after(400)


@pytest.mark.django_db(transaction=True)
def test_sweeps_at_once_and_again_make_nothing_twice(demo):
    refresh.sweep(after(0))
    Item.objects.all().delete()
    at_once(lambda: refresh.sweep(after(0)), lambda: refresh.sweep(after(0)))
    at_once(lambda: refresh.sweep(after(170)), lambda: refresh.sweep(after(170)))
    refresh.sweep(after(170))
    assert Item.objects.count() == Station.objects.count() - 2  # the line's ends are district stations
    assert Reminder.objects.filter(item__station=demo, made_on=after(170)).count() == 1
    assert not BACKLOG.arrears(Station.objects.all())


def test_the_sweep_runs_once_a_day(bare):
    refresh.sweep_if_due()
    refresh.sweep_if_due()
    assert (Mark.objects.count(), Sweep.objects.get().finished_at) == (2, None)  # one is the new station's
    refresh.take_turn()
    finished = Sweep.objects.get().finished_at
    refresh.sweep_if_due()
    assert finished is not None
    assert (Mark.objects.count(), Sweep.objects.get().finished_at) == (0, finished)
    refresh.sweep(after(500))
    assert not Sweep.objects.exists()


def test_the_command_prints_the_items(approved):
    change(approved, "tracks", "3", useful_length_m="1050")
    call_command("plan_revisions", "--json", stdout=(output := StringIO()))
    (item,) = [each for each in json.loads(output.getvalue()) if each["esr"] == "149003"]
    assert item["due"] == after(30).isoformat()
    assert {"tracks", "capacity"} <= set(item["reasons"][0]["sections"])


@pytest.mark.parametrize("day", ["2026-02-30", "завтра", "", "9999-12-31"])
def test_the_command_refuses_a_bad_day(db, day):
    with pytest.raises(CommandError, match="--today"):
        call_command("plan_revisions", "--today", day)
