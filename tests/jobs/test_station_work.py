"""The mechanism under the plan and the index, with work that only notes what it was given."""

import time
from collections import Counter
from dataclasses import replace
from datetime import timedelta
from threading import Event

import pytest
from django.db import connection, transaction
from django.utils import timezone

from stations.models import Station
from techmap.jobs import claims, scheduler
from techmap.jobs.backlog import State
from techmap.jobs.claims import Hold
from techmap.jobs.models import Claim
from techmap.jobs.station_work import StationWork
from techmap.planning.marks import BACKLOG
from techmap.search.indexing import BACKLOG as INDEX
from tests.maps.life import at_once

PATIENCE = 60
commits = pytest.mark.django_db(transaction=True)


class Notes:
    """``during[step, name]`` is called, once, when that step meets that station."""

    def __init__(self):
        self.worked, self.stored, self.reads, self.during = [], [], 0, {}
        self.work = StationWork(BACKLOG, self.read, self.work_out, self.store)

    def read(self, ids):
        self.reads += 1
        names = dict(Station.objects.filter(pk__in=ids).values_list("pk", "name"))
        for name in names.values():
            self.during.get(("read", name), lambda: None)()  # every time, since a batch is read again
        return names

    def work_out(self, name):
        self.worked.append(name)
        self.during.pop(("work", name), lambda: None)()
        return name

    def store(self, pk, name, result):
        self.during.pop(("store", name), lambda: None)()
        self.stored.append(result)


@pytest.fixture
def notes(db, settings):
    """Thirty stations, named by their numbers and not marked."""
    settings.STATION_TURN = timedelta(hours=1)
    Station.objects.bulk_create(Station(esr=f"6000{n:02}", name=str(n)) for n in range(30))
    return Notes()


def only(*names):
    return Station.objects.filter(name__in=names)


def fail():
    raise KeyError("even\0\ud800")


def bad_query():
    with connection.cursor() as cursor:
        cursor.execute("SELECT * FROM no_such_table")


def let_time_pass():
    Claim.objects.update(free_at=timezone.now() - timedelta(seconds=1))


def hold_on(name):
    return Hold.take(BACKLOG.name, only(name).get().pk, is_marked=True)


def test_many_marks_make_one_review_and_stations_are_read_in_batches(notes):
    BACKLOG.mark(Station.objects.all()), BACKLOG.mark(Station.objects.all())
    assert not notes.work.take_turn()
    assert (sorted(map(int, notes.stored)), notes.reads) == (list(range(30)), 2)
    assert not BACKLOG.marks.exists()
    assert not Claim.objects.exists()


def test_a_turn_ends_on_time_and_edits_go_before_a_change_to_all(notes, settings):
    settings.STATION_TURN = timedelta(0)
    BACKLOG.mark(only("3")), BACKLOG.mark(Station.objects.all())
    assert notes.work.take_turn()
    BACKLOG.mark(only("7"))
    assert notes.work.take_turn()
    assert notes.stored == ["3", "7"]
    assert not Claim.objects.exists()


@pytest.mark.parametrize("fault", [fail, bad_query])
@pytest.mark.parametrize("step", ["read", "work", "store"])
def test_a_station_that_fails_is_set_aside_and_the_rest_go_on(notes, step, fault, caplog):
    notes.during[step, "17"] = fault
    BACKLOG.mark(Station.objects.all())
    assert not notes.work.take_turn()
    assert sorted(map(int, notes.stored)) == [n for n in range(30) if n != 17]
    claim = BACKLOG.failed.get()
    assert (claim.station.name, claim.holder, claim.failures) == ("17", None, 1)
    assert ("KeyError: 'even" if fault is fail else "no_such_table") in claim.error
    assert "station 600017 is set aside" in caplog.text
    arrears = BACKLOG.arrears(Station.objects.all())
    assert (arrears.waiting.count, arrears.set_aside.names) == (0, ("17",))
    assert not INDEX.arrears(Station.objects.all())


def test_retries_come_ever_later_and_at_once_on_an_edit(notes):
    notes.during["read", "5"] = fail
    BACKLOG.mark(only("5"))
    minutes = []
    for _ in range(11):
        notes.work.take_turn()
        assert BACKLOG.due() == []
        claim = Claim.objects.get()
        minutes.append((claim.free_at - claim.failed_at) / timedelta(minutes=1))
        let_time_pass()
    assert minutes == [1, 2, 4, 8, 16, 32, 64, 128, 256, 360, 360]

    notes.work.take_turn()
    notes.during.clear()
    BACKLOG.mark(only("5"))
    notes.work.take_turn()
    assert (notes.stored, BACKLOG.state_of(only("5").get())) == (["5"], State.CURRENT)


def test_an_edit_during_the_work_is_not_lost(notes):
    def edit():
        only("5").update(name="new")
        BACKLOG.mark(only("new"))

    notes.during["work", "6"] = edit  # after the batch was read
    notes.during["work", "new"] = lambda: BACKLOG.mark(only("new"))
    BACKLOG.mark(only("5")), BACKLOG.mark(only("6"))
    notes.work.take_turn()
    assert notes.stored == ["6", "5", "new", "new"]


def test_data_read_before_someone_elses_review_is_not_stored_after_it(notes):
    def edit_and_review():
        only("5").update(name="new")
        BACKLOG.mark(only("new"))
        assert notes.work.bring_up_to_date(only("new").get(), 0) == State.CURRENT

    notes.during["work", "6"] = edit_and_review
    BACKLOG.mark(only("5")), BACKLOG.mark(only("6"))
    notes.work.take_turn()
    assert notes.stored == ["new", "6"]
    assert not Claim.objects.exists()


def test_a_dead_workers_station_is_taken_over_when_its_lease_lapses(notes):
    BACKLOG.mark(only("5", "6"))
    assert hold_on("5")
    assert not hold_on("5")
    notes.work.take_turn()
    assert notes.work.bring_up_to_date(only("5").get(), 0) == State.WAITING
    assert notes.stored == ["6"]
    let_time_pass()
    notes.work.take_turn()
    assert notes.stored == ["6", "5"]


def test_a_station_that_kills_two_workers_is_set_aside(notes):
    BACKLOG.mark(only("5"))
    for due in ([only("5").get().pk], []):
        assert hold_on("5")
        let_time_pass()
        assert BACKLOG.due() == due
    assert BACKLOG.failed.get().error == claims.INTERRUPTED


def test_a_worker_that_lost_its_lease_stores_nothing(notes):
    def taken_over():
        let_time_pass()
        BACKLOG.free_lapsed()
        assert hold_on("5")

    notes.during["work", "5"] = taken_over
    BACKLOG.mark(only("5"))
    notes.work.take_turn()
    assert (notes.worked, notes.stored, BACKLOG.marks.count()) == (["5"], [], 1)


def test_a_process_that_is_stopped_gives_its_station_back(notes):
    def interrupt():
        raise KeyboardInterrupt

    notes.during["work", "5"] = interrupt
    BACKLOG.mark(only("5"))
    with pytest.raises(KeyboardInterrupt):
        notes.work.take_turn()
    assert (Claim.objects.count(), BACKLOG.marks.count()) == (0, 1)


@commits
def test_workers_at_once_do_each_station_once(notes):
    BACKLOG.mark(Station.objects.all())
    at_once(*[notes.work.take_turn] * 4)
    assert Counter(notes.worked) == Counter(notes.stored) == {str(n): 1 for n in range(30)}
    assert not Claim.objects.exists()


@commits
def test_a_request_waits_for_the_worker_that_has_its_station(notes, monkeypatch):
    station, claimed, waiting = only("5").get(), Event(), Event()
    notes.during["work", "5"] = lambda: (claimed.set(), waiting.wait(PATIENCE))
    monkeypatch.setattr(time, "sleep", lambda seconds: waiting.set())
    BACKLOG.mark(only("5"))

    def request():
        claimed.wait(PATIENCE)
        return notes.work.bring_up_to_date(station, PATIENCE), list(notes.stored)

    assert at_once(notes.work.take_turn, request) == [False, (State.CURRENT, ["5"])]
    assert notes.worked == ["5"]


@commits
def test_redoing_waits_for_a_held_station_and_does_it_itself(notes, monkeypatch):
    assert hold_on("5")
    monkeypatch.setattr(time, "sleep", lambda seconds: let_time_pass())
    ids = list(only("5", "6").order_by("pk").values_list("pk", flat=True))
    assert list(notes.work.redo(ids)) == ids[::-1]


@commits
def test_long_work_renews_its_lease(notes, settings):
    settings.STATION_LEASE = timedelta(seconds=0.3)

    def until_renewed(name):
        first, deadline = Claim.objects.get().free_at, time.monotonic() + PATIENCE
        while Claim.objects.get().free_at == first:
            assert time.monotonic() < deadline
            time.sleep(0.05)
        return name

    BACKLOG.mark(only("5"))
    replace(notes.work, work_out=until_renewed).take_turn()
    assert notes.stored == ["5"]


@commits
def test_the_task_is_woken_once_and_only_on_commit(notes):
    woken = []
    with scheduler.listening(woken.append):
        with transaction.atomic():
            BACKLOG.mark(only("4"))
            transaction.set_rollback(True)
        with transaction.atomic():
            BACKLOG.mark(only("5")), BACKLOG.mark(only("6"))
            assert woken == []
    assert woken == ["techmap.planning.tasks.catch_up"]
