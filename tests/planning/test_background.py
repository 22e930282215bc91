"""What people are told while reviews wait or fail, and that no request reviews another station."""

import json
import time
from datetime import timedelta
from io import BytesIO, StringIO

import pytest
from django.core.management import CommandError, call_command
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.template.loader import render_to_string
from django.test import Client
from django.utils import timezone
from icalendar import Calendar
from openpyxl import load_workbook

from stations.access import SYSTEM
from stations.models import Division, Station
from techmap.jobs import scheduler
from techmap.jobs import tasks as job_tasks
from techmap.jobs.claims import Hold
from techmap.maps import program, snapshots
from techmap.maps.actions.approval import register_paper_edition
from techmap.planning import actions, refresh, tasks
from techmap.planning.marks import BACKLOG, mark
from techmap.planning.models import Check, Item, Mark, Reason, Reminder, Sweep
from tests.document.readback import docx_part, squeezed, word_text
from tests.maps.life import approve, change
from tests.planning.test_pages import texts

ITEM, API = "/stations/149003/plan/", "/api/v1/stations/149003/plan/"
WAITS = "План пересчитывается: еще не учтены изменения по 1 станции (Уречье)."
FAILED = "Из-за ошибки не учтены изменения по 1 станции (Уречье); сообщите администратору."


def notice(response):
    assert response.status_code == 200
    return " ".join(texts(response, "//p[@role='status'][contains(@class, 'warning')]"))


def order(station):
    actions.give_order(SYSTEM, [station], "Переработать", timezone.localdate() + timedelta(days=5))


@pytest.fixture
def reviewed(demo):
    refresh.catch_up()
    return demo


@pytest.fixture
def break_snapshot(monkeypatch):
    """From the call on, any batch of snapshots with Уречье in it fails."""
    take = snapshots.read_facts

    def broken(stations, *tables):
        is_ours = not tables and any(each.name == "Уречье" for each in stations)  # not as a neighbour
        return {}["<even>"] if is_ours else take(stations, *tables)

    return lambda: monkeypatch.setattr(snapshots, "read_facts", broken)


def test_only_a_stations_own_plan_reviews_it(demo, signed_in):
    client, everyone = signed_in("service"), set(Station.objects.values_list("pk", flat=True))
    files = [f"/plan/plan.{kind}" for kind in ("xlsx", "docx", "ics")]
    for path in ("/", "/plan/", "/plan/reminders/", demo.get_absolute_url(), "/api/v1/plan/", *files):
        assert client.get(path).status_code == 200
    assert "План пересчитывается" in client.post("/plan/spread/").text
    assert client.post("/api/v1/plan/spread/", {}, "application/json").status_code == 409
    assert (set(BACKLOG.due()), Item.objects.count()) == (everyone, 0)
    assert f"по {len(everyone)} станциям (" in notice(client.get("/"))
    assert f" и еще {len(everyone) - 10})" in notice(client.get("/"))
    assert "нечего" not in client.get("/").text + client.get("/plan/").text
    assert "Оснований" not in client.get(demo.get_absolute_url()).text

    assert (notice(client.get(ITEM)), set(BACKLOG.due())) == ("", everyone - {demo.pk})
    order(demo)
    item = client.get(API).json()
    assert (item["review"], [each["code"] for each in item["reasons"]]) == ("current", ["order", "no_map"])
    assert set(BACKLOG.due()) == everyone - {demo.pk}


def test_a_script_still_spreads_a_plan_that_has_marks(demo):
    assert actions.spread_plan(SYSTEM) == Station.objects.count() - 2  # the line's ends need no map


@pytest.mark.parametrize(("words", "state"), [(WAITS, "waiting"), (FAILED, "set_aside")])
def test_every_list_and_file_says_what_is_missing(reviewed, signed_in, break_snapshot, words, state):
    client = signed_in("service")
    assert notice(client.get("/plan/")) == ""
    order(reviewed)
    if state == "set_aside":
        break_snapshot()
        refresh.catch_up()

    for path in ("/", "/plan/", "/plan/reminders/"):
        assert notice(client.get(path)).startswith(words)
    assert "План этой станции" in render_to_string("planning/station.html", {"station": reviewed})
    listed = client.get("/api/v1/plan/")
    assert (listed["Plan-Waiting"], listed["Plan-Set-Aside"]) == ("1", str(int(state == "set_aside")))
    assert {
        each["esr"]: each["review"] for each in listed.json()["results"] if each["review"] != "current"
    } == {"149003": state}

    _, warning, *_ = load_workbook(BytesIO(client.get("/plan/plan.xlsx").getvalue())).active.values
    assert [cell for cell in warning if cell] == ["План неполный", words]
    text = squeezed(word_text(docx_part(client.get("/plan/plan.docx").getvalue())))
    assert squeezed(words) in text
    assert squeezed("В плане") not in text
    event, *_ = Calendar.from_ical(client.get("/plan/plan.ics").getvalue()).walk("VEVENT")
    assert (event.start, event["description"]) == (timezone.localdate(), words)

    minsk = {"division": Division.objects.get(name="Минское").pk}
    assert notice(client.get("/plan/", minsk)) == ""
    assert "неполный" not in client.get("/plan/plan.ics", minsk).filename
    assert "неполный" in client.get("/plan/plan.ics").filename


def test_nobody_hears_of_stations_that_they_may_not_see(reviewed, signed_in):
    order(Station.objects.get(name="Жодино"))
    client = signed_in("station")
    assert (notice(client.get("/")), client.get("/api/v1/plan/")["Plan-Waiting"]) == ("", "0")


@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize("path", ["/plan/plan.ics", "/api/v1/plan/"])
def test_an_export_waits_for_the_workers(reviewed, signed_in, monkeypatch, path):
    job_tasks.heartbeat.apply()
    order(reviewed)
    monkeypatch.setattr(time, "sleep", lambda seconds: tasks.catch_up.apply())
    text = signed_in("service").get(path).getvalue().decode().replace("\r\n ", "")
    assert "Переработать" in text
    assert "не учтены" not in text


@pytest.mark.parametrize("state", ["waiting", "set_aside"])
def test_a_stations_own_plan_survives_and_says_why_it_is_behind(reviewed, signed_in, break_snapshot, state):
    client = signed_in("service")
    register_paper_edition(SYSTEM, reviewed, timezone.localdate())
    change(reviewed, "sidings", contract_until="31.12.2099")
    Reason.objects.update(sections=[{"key": "tracks", "number": "1.3", "title": "Путевое развитие"}])
    break_snapshot()
    if state == "waiting":
        assert Hold.take(BACKLOG.name, reviewed.pk, is_marked=True)

    words = "пересчитывается" if state == "waiting" else "не удалось пересчитать"
    assert words in notice(client.get(ITEM))
    assert client.get(API).json()["review"] == state
    refused = client.post(f"{API}checks/", {}, "application/json")
    assert (refused.status_code, refused.json()["code"], Check.objects.count()) == (409, f"plan_{state}", 0)

    reviewed.plan_items.all().delete()
    assert "пока неизвестно" in client.get(ITEM).text
    assert (client.get(API).status_code, client.get(API).json()["code"]) == (409, f"plan_{state}")


def test_the_daily_sweep_ends_and_reminds_though_a_station_fails(
    reviewed, signed_in, break_snapshot, settings
):
    settings.STATION_TURN = timedelta(0)
    late = Station.objects.get(name="Жодино")
    register_paper_edition(SYSTEM, late, timezone.localdate() - timedelta(days=400))
    break_snapshot()
    with scheduler.listening(lambda name: None):
        job_tasks.heartbeat.apply(), tasks.sweep.apply()
    assert Client().get("/healthz").json()["sweep"] == "late"

    woken = []
    with scheduler.listening(woken.append):
        for _ in Station.objects.all():
            assert not Sweep.objects.get().finished_at
            tasks.catch_up.apply().get()
    assert len(woken) == Station.objects.count() - 1
    assert Reminder.objects.filter(item__station=late, days_ahead=Reminder.OVERDUE).exists()
    healthy = dict.fromkeys(["status", "database", "queue", "sweep"], "ok")
    assert Client().get("/healthz").json() == healthy | {"set_aside": {"plan": 1, "search": 0}}
    assert texts(signed_in("admin").get("/status/"), "//table[@id='set-aside']//td")[:4] == [
        "Уречье 149003",
        "Учет изменений в плане",
        "KeyError: '<even>'",
        "1",
    ]


def test_a_script_that_runs_the_sweep_with_no_worker_gets_all_of_it(demo, settings):
    settings.STATION_TURN = timedelta(0)
    tasks.sweep()
    assert Sweep.objects.get().finished_at
    assert not BACKLOG.marks.exists()
    assert demo.plan_items.get().reasons.filter(code="no_map").exists()


def test_the_command_prints_the_rest_and_names_the_station_that_failed(demo, break_snapshot):
    break_snapshot()
    with pytest.raises(CommandError, match="149003 Уречье: KeyError: '<even>'") as refusal:
        call_command("plan_revisions", "--json", stdout=(output := StringIO()))
    assert refusal.value.returncode == 1
    assert len(json.loads(output.getvalue())) == Station.objects.count() - 3  # and two that need no map


def test_migrate_marks_the_editions_that_this_release_has_not_composed(demo, quick_files, monkeypatch):
    approve(demo)
    refresh.catch_up()
    call_command("migrate", verbosity=0)
    assert BACKLOG.due() == []
    monkeypatch.setattr(program, "program_mark", lambda: "the next release")
    call_command("migrate", verbosity=0)
    assert BACKLOG.due() == [demo.pk]


@pytest.mark.django_db(transaction=True)
def test_marks_and_sweeps_of_the_first_release_survive(reviewed):
    mark(Station.objects.filter(name="Жодино"))
    try:
        call_command("migrate", "planning", "0001", verbosity=0)
        old = MigrationExecutor(connection).loader.project_state(("planning", "0001_initial")).apps
        old.get_model("planning.Mark").objects.create(station_id=reviewed.pk)
        old.get_model("planning.Sweep").objects.create(day=timezone.localdate(), finished_at=timezone.now())
    finally:
        call_command("migrate", verbosity=0)
    refresh.sweep_if_due()
    assert sorted(Mark.objects.values_list("station__name", flat=True)) == ["Жодино", "Уречье"]


def test_a_filtered_list_counts_and_awaits_only_its_own_stations(reviewed, signed_in):
    order(reviewed)
    client = signed_in("service")
    queries = ["", "?esr=149003", "?esr=141302", "?division=Минское"]
    assert [client.get(f"/api/v1/plan/{each}")["Plan-Waiting"] for each in queries] == ["1", "1", "0", "0"]
