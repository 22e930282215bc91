"""The process in which ``techmap serve`` runs the tasks when there is no broker.

In the server's own process they would hold the interpreter's lock, and every page would wait for them. The
server sends the names of tasks to wake on standard input. When that ends, so does the process.
"""

import logging
import os
import signal
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from queue import Empty, SimpleQueue
from threading import Event, Thread

import django
from django.conf import settings

from techmap.celery import lower_priority

logger = logging.getLogger("techmap.jobs.process")

RESTART_SECONDS = 3
#: A thread gives up the interpreter's lock at each query, and waits this long to get it back from a busy one.
SWITCH_SECONDS = 0.001


@contextmanager
def running() -> Iterator[None]:
    """Keep the process running, and pass on to it the tasks that are woken here."""
    from techmap.jobs import scheduler

    stopping, woken = Event(), SimpleQueue[str]()
    patience_s = scheduler.STOPPING_SECONDS + 5
    keeper = Thread(target=_keep, args=(stopping, woken, patience_s), name="tasks", daemon=True)
    keeper.start()
    try:
        with scheduler.listening(woken.put):
            yield
    finally:
        stopping.set()
        woken.put("")
        keeper.join(patience_s + 1)


def _keep(stopping: Event, woken: SimpleQueue[str], patience_s: float) -> None:
    while not stopping.is_set():
        try:
            code = _run_once(stopping, woken, patience_s)
        except OSError as error:
            logger.error("The process for background tasks did not start: %s", error)
            stopping.wait(RESTART_SECONDS)
        else:
            if not stopping.wait(RESTART_SECONDS):
                logger.error("The process for background tasks ended with code %s; starting another", code)


def _run_once(stopping: Event, woken: SimpleQueue[str], patience_s: float) -> int:
    command = [sys.executable, "-P", "-m", "techmap.jobs.process", settings.SITE_URL]
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)}
    with subprocess.Popen(command, stdin=subprocess.PIPE, bufsize=0, env=environment) as child:
        assert child.stdin
        while child.poll() is None and not stopping.is_set():
            with suppress(Empty, OSError):
                child.stdin.write(f"{woken.get(timeout=1)}\n".encode())
        child.stdin.close()
        try:
            child.wait(patience_s)
        except subprocess.TimeoutExpired:
            child.kill()
    return child.returncode


def _give_up(task: str) -> None:
    """A thread cannot be stopped, so the process ends, as a Celery worker's would. The server replaces it."""
    logger.error("Task %s has overrun its time limit", task)
    os._exit(1)


def main(site_url: str) -> None:
    signal.signal(signal.SIGINT, lambda *_: None)  # Ctrl+C reaches the server too, which then stops us
    signal.signal(signal.SIGTERM, lambda *_: sys.exit())
    sys.setswitchinterval(SWITCH_SECONDS)
    django.setup()
    settings.SITE_URL = site_url
    lower_priority()
    from techmap.jobs import scheduler

    with scheduler.running(on_overrun=_give_up):
        for line in sys.stdin:
            scheduler.wake(line.strip())


if __name__ == "__main__":
    main(sys.argv[1])
