from threading import Event, Semaphore

import pytest

from techmap.celery import app
from techmap.jobs import rendering, scheduler
from techmap.mailserver import mail_settings
from techmap.planning import refresh, tasks

SWEEP, RENDER = "techmap.planning.tasks.sweep", "techmap.jobs.tasks.render_exports"
PATIENCE = 60


def test_beat_and_serve_have_every_task_in_one_schedule():
    ours = {task.name: period for task, period in scheduler.scheduled_tasks()}
    assert ours == {entry["task"]: entry["schedule"] for entry in app.conf.beat_schedule.values()}
    assert ours.keys() == {name for name in app.tasks if name.startswith("techmap.")}


def test_a_failure_is_logged_and_the_task_runs_again(transactional_db, settings, monkeypatch, caplog):
    runs = Semaphore(0)

    def fail():
        runs.release()
        raise RuntimeError("the sweep broke")

    settings.TASK_PERIODS = {SWEEP: 0.01}
    monkeypatch.setattr(refresh, "sweep_if_due", fail)
    with scheduler.running():
        assert runs.acquire(timeout=PATIENCE) and runs.acquire(timeout=PATIENCE)
    assert "RuntimeError: the sweep broke" in caplog.text
    assert "Traceback" in caplog.text


def test_a_task_is_woken_while_an_export_is_stuck(transactional_db, settings, monkeypatch):
    sweeps, stuck, freed = Semaphore(0), Event(), Event()
    settings.TASK_PERIODS = {RENDER: 3600, SWEEP: 3600}
    monkeypatch.setattr(rendering, "take_turn", lambda: stuck.set() or not freed.wait())
    monkeypatch.setattr(refresh, "sweep_if_due", sweeps.release)
    with scheduler.running():
        assert stuck.wait(PATIENCE) and sweeps.acquire(timeout=PATIENCE)
        scheduler.wake(SWEEP)
        assert sweeps.acquire(timeout=PATIENCE)
        freed.set()


@pytest.mark.parametrize(
    ("url", "expected"),
    [
        ("smtp://localhost", ("localhost", 25, "", "", False, False)),
        ("smtp+tls://map%40rw:007%2F@localhost", ("localhost", 587, "map@rw", "007/", True, False)),
        ("smtp+ssl://[::1]:2465", ("::1", 2465, "", "", False, True)),
    ],
)
def test_mail_addresses(url, expected):
    names = ("HOST", "PORT", "HOST_USER", "HOST_PASSWORD", "USE_TLS", "USE_SSL")
    assert mail_settings(url) == {f"EMAIL_{name}": value for name, value in zip(names, expected, strict=True)}


def test_a_turn_that_overruns_is_reported(transactional_db, settings, monkeypatch):
    overrun, reported = Event(), []
    settings.TASK_PERIODS = {tasks.catch_up.name: 3600}
    monkeypatch.setattr(tasks.catch_up, "time_limit", 0.01)
    monkeypatch.setattr(refresh, "take_turn", lambda: not overrun.wait(PATIENCE))
    with scheduler.running(on_overrun=lambda name: (reported.append(name), overrun.set())):
        assert overrun.wait(PATIENCE)
    assert reported == ["techmap.planning.tasks.catch_up"]
