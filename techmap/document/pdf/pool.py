"""A few warm rendering processes. WeasyPrint is not thread-safe and can crash, so the site never runs it."""

from __future__ import annotations

import logging
import os
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from threading import BoundedSemaphore, Event, Lock, Timer

from techmap.document.errors import RenderError
from techmap.document.pdf.protocol import Failure, Job, Rendered, receive, send

logger = logging.getLogger(__name__)

WORKER_COMMAND = (sys.executable, "-P", "-m", "techmap.document.pdf.worker")

_PACKAGE_ROOT = str(Path(__file__).resolve().parents[3])


class _Child:
    def __init__(self, command: Sequence[str]) -> None:
        path = os.pathsep.join(filter(None, (os.environ.get("PYTHONPATH"), _PACKAGE_ROOT)))
        try:
            # Not multiprocessing: Celery's workers may not use it, and forking a threaded server is unsafe.
            self.process = subprocess.Popen(
                command,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                bufsize=0,
                env={**os.environ, "PYTHONPATH": path},
            )
        except OSError as error:
            raise RenderError("Не удалось создать PDF: процесс верстки не запускается.") from error
        assert self.process.stdin and self.process.stdout
        self._requests, self._replies = self.process.stdin, self.process.stdout
        self.pages_done = 0

    def render(self, job: Job, time_limit_s: float) -> Rendered:
        expired = Event()

        def expire() -> None:
            expired.set()
            self.process.kill()

        timer = Timer(time_limit_s, expire)
        timer.daemon = True
        timer.start()
        try:
            send(self._requests, job)
            reply: Rendered | Failure = receive(self._replies)
        except (EOFError, OSError) as error:
            if expired.is_set():
                raise RenderError(
                    f"Не удалось создать PDF: верстка не закончилась за {time_limit_s:g} с. "
                    "Повторите попытку или выгрузите документ по разделам."
                ) from error
            raise RenderError(
                "Не удалось создать PDF: процесс верстки аварийно завершился. Повторите попытку."
            ) from error
        finally:
            timer.cancel()
        if isinstance(reply, Failure):
            logger.error("PDF rendering failed:\n%s", reply.detail)
            raise RenderError(reply.message)
        self.pages_done += len(reply.pages)
        return reply

    def close_pipes(self) -> None:
        self._requests.close()
        self._replies.close()

    def stop(self) -> None:
        self.process.kill()
        self.process.wait()
        self.close_pipes()


class Pool:
    """Starts up to ``size`` children on demand. Each is replaced on failing, or after ``pages_per_child``."""

    def __init__(
        self,
        size: int,
        *,
        time_limit_s: float = 120,
        pages_per_child: int = 2000,
        command: Sequence[str] = WORKER_COMMAND,
    ) -> None:
        self.size = size
        self._time_limit_s = time_limit_s
        self._pages_per_child = pages_per_child
        self._command = command
        self._reset()

    def _reset(self) -> None:
        self._seats = BoundedSemaphore(self.size)
        self._lock = Lock()
        self._children: set[_Child] = set()
        self._idle: list[_Child] = []

    @property
    def process_ids(self) -> list[int]:
        with self._lock:
            return [child.process.pid for child in self._children]

    def render(self, job: Job) -> Rendered:
        with self._seats:
            child = self._take()
            reusable = False
            try:
                rendered = child.render(job, self._time_limit_s)
                reusable = child.pages_done < self._pages_per_child
                return rendered
            finally:
                with self._lock:
                    if reusable:
                        self._idle.append(child)
                    else:
                        self._discard(child)

    def close(self) -> None:
        """Stop the idle children. The pool stays usable."""
        with self._lock:
            while self._idle:
                self._discard(self._idle.pop())

    def disown(self) -> None:
        """After a fork the children are the parent's, and our copies of their pipes keep them alive."""
        for child in self._children:
            child.close_pipes()
            child.process.poll()  # finds no such child of ours, and so forgets it
        self._reset()

    def _take(self) -> _Child:
        with self._lock:
            while self._idle:
                child = self._idle.pop()
                if child.process.poll() is None:
                    return child
                self._discard(child)
            child = _Child(self._command)
            self._children.add(child)
            return child

    def _discard(self, child: _Child) -> None:
        self._children.discard(child)
        child.stop()
