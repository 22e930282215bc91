"""Running the tasks without a broker, and waking one ahead of its time with or without."""

import logging
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache, partial
from threading import Event, Thread, Timer
from typing import cast

from django.conf import settings
from django.db import connections, transaction
from django.utils.module_loading import autodiscover_modules
from kombu.exceptions import OperationalError

from techmap.celery import app
from techmap.jobs.pulse import PeriodicTask

logger = logging.getLogger(__name__)

STOPPING_SECONDS = 20

_listeners: list[Callable[[str], None]] = []


def scheduled_tasks() -> list[tuple[PeriodicTask, float]]:
    """With their periods in seconds."""
    autodiscover_modules("tasks")
    return [(cast(PeriodicTask, app.tasks[name]), period) for name, period in settings.TASK_PERIODS.items()]


@contextmanager
def listening(listener: Callable[[str], None]) -> Iterator[None]:
    """With no broker, the listener is told the name of each task that this process wakes."""
    _listeners.append(listener)
    try:
        yield
    finally:
        _listeners.remove(listener)


@contextmanager
def running(on_overrun: Callable[[str], None] = lambda name: None) -> Iterator[None]:
    """Stand in for beat and a worker. Each task has a thread, so that a slow one holds up no other."""
    stopping, alarms = Event(), {name: Event() for name in settings.TASK_PERIODS}
    threads = [
        Thread(
            target=_repeat,
            args=(task, period, alarms[task.name], stopping, on_overrun),
            name=task.name,
            daemon=True,
        )
        for task, period in scheduled_tasks()
    ]
    try:
        with listening(lambda name: alarms.get(name, Event()).set()):
            for thread in threads:
                thread.start()
            yield
    finally:
        stopping.set()
        for alarm in alarms.values():
            alarm.set()
        deadline = time.monotonic() + STOPPING_SECONDS
        for thread in filter(Thread.is_alive, threads):
            thread.join(deadline - time.monotonic())


def _repeat(
    task: PeriodicTask, period: float, alarm: Event, stopping: Event, on_overrun: Callable[[str], None]
) -> None:
    while not stopping.is_set():
        watchdog = Timer(task.time_limit or app.conf.task_time_limit, on_overrun, [task.name])
        watchdog.start()
        try:
            task.apply()  # logs the task's own failure, as a worker does
            connections.close_all()
        except Exception:
            logger.exception("Task %s could not be run", task.name)
        watchdog.cancel()
        alarm.wait(period)
        alarm.clear()


def wake(name: str) -> None:
    """Ask for a run now. Never waits and never fails: at worst the task runs at its usual time."""
    if settings.BROKER_URL:
        Thread(target=_send, args=(name,), name=f"wake {name}", daemon=True).start()
    else:
        for listener in _listeners:
            listener(name)


def can_wake() -> bool:
    """False in a script that runs a task itself, with no broker: nothing would take up the rest."""
    return bool(settings.BROKER_URL or _listeners)


def take_turns(name: str, turn: Callable[[], bool]) -> None:
    """Take one turn, which says whether work is left, and queue the next behind the other tasks."""
    while turn():
        if can_wake():
            wake(name)
            break


def wake_on_commit(name: str) -> None:
    """Once, however many times the transaction asks."""
    if all(callback is not _waker(name) for _, callback, *_ in transaction.get_connection().run_on_commit):
        transaction.on_commit(_waker(name))


@cache
def _waker(name: str) -> Callable[[], None]:
    return partial(wake, name)


def _send(name: str) -> None:
    once = {**settings.BROKER_OPTIONS, "max_retries": 0}
    try:
        with app.connection_for_write(settings.BROKER_URL, transport_options=once) as connection:
            app.send_task(name, connection=connection, retry=False, expires=settings.TASK_PERIODS[name])
    except OperationalError as error:
        logger.warning("The broker is unavailable, so %s will wait for its schedule: %s", name, error)
