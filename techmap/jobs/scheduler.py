"""Running the tasks without a broker, and waking one ahead of its time with or without."""

import logging
import time
from collections.abc import Iterator
from contextlib import contextmanager
from threading import Event, Thread
from typing import cast

from django.conf import settings
from django.db import connections
from django.utils.module_loading import autodiscover_modules
from kombu.exceptions import OperationalError

from techmap.celery import app
from techmap.jobs.pulse import PeriodicTask

logger = logging.getLogger(__name__)

STOPPING_SECONDS = 20

_alarms: dict[str, Event] = {}


def scheduled_tasks() -> list[tuple[PeriodicTask, float]]:
    """With their periods in seconds."""
    autodiscover_modules("tasks")
    return [(cast(PeriodicTask, app.tasks[name]), period) for name, period in settings.TASK_PERIODS.items()]


@contextmanager
def running() -> Iterator[None]:
    """Stand in for beat and a worker. Each task has a thread, so that a slow one holds up no other."""
    stopping = Event()
    _alarms.update({name: Event() for name in settings.TASK_PERIODS})
    threads = [
        Thread(target=_repeat, args=(task, period, stopping), name=task.name, daemon=True)
        for task, period in scheduled_tasks()
    ]
    for thread in threads:
        thread.start()
    try:
        yield
    finally:
        stopping.set()
        for alarm in _alarms.values():
            alarm.set()
        deadline = time.monotonic() + STOPPING_SECONDS
        for thread in threads:
            thread.join(deadline - time.monotonic())
        _alarms.clear()


def _repeat(task: PeriodicTask, period: float, stopping: Event) -> None:
    alarm = _alarms[task.name]
    while not stopping.is_set():
        try:
            task.apply()  # logs the task's own failure, as a worker does
            connections.close_all()
        except Exception:
            logger.exception("Task %s could not be run", task.name)
        alarm.wait(period)
        alarm.clear()


def wake(name: str) -> None:
    """Ask for a run now. Never waits and never fails: at worst the task runs at its usual time."""
    if settings.BROKER_URL:
        Thread(target=_send, args=(name,), name=f"wake {name}", daemon=True).start()
    elif alarm := _alarms.get(name):
        alarm.set()


def _send(name: str) -> None:
    once = {**settings.BROKER_OPTIONS, "max_retries": 0}
    try:
        with app.connection_for_write(settings.BROKER_URL, transport_options=once) as connection:
            app.send_task(name, connection=connection, retry=False, expires=settings.TASK_PERIODS[name])
    except OperationalError as error:
        logger.warning("The broker is unavailable, so %s will wait for its schedule: %s", name, error)
