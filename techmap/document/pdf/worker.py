"""The rendering process: answers each job on its standard input until that is closed."""

from __future__ import annotations

import gc
import os
import signal
import sys
import traceback
from queue import SimpleQueue
from threading import Thread
from typing import IO

from techmap.document.pdf.protocol import Failure, Job, Rendered, receive, send

_NO_PANGO = (
    "Не удалось создать PDF: на сервере нет библиотеки Pango. Установите пакеты libpango-1.0-0, "
    "libpangoft2-1.0-0, libharfbuzz-subset0 и fonts-liberation. Выгрузка в DOCX работает и без них."
)
_FAILED = "Не удалось создать PDF: ошибка при верстке документа. Подробности записаны в журнал сервера."


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is the parent's to handle
    replies = os.fdopen(os.dup(sys.stdout.fileno()), "wb", buffering=0)
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # what a library prints must not get into a reply
    jobs: SimpleQueue[Job] = SimpleQueue()
    Thread(target=_listen, args=(os.fdopen(os.dup(0), "rb", buffering=0), jobs), daemon=True).start()

    try:
        from techmap.document.pdf.engine import Engine

        engine = Engine()
    except (OSError, ImportError):
        jobs.get()
        send(replies, Failure(_NO_PANGO, traceback.format_exc()))
        return

    # Layout makes many objects that live until the job ends, so collecting during it is mostly wasted.
    gc.freeze()
    gc.set_threshold(500_000, 5, 5)
    while True:
        job = jobs.get()
        reply: Rendered | Failure
        try:
            reply = engine.render(job)
        except BaseException:  # WeasyPrint's fatal fetching error is not an Exception
            reply = Failure(_FAILED, traceback.format_exc())
        send(replies, reply)
        gc.collect()  # the job's boxes refer to each other, and hold Pango's memory until they are collected


def _listen(requests: IO[bytes], jobs: SimpleQueue[Job]) -> None:
    """Read in a thread of its own, so that the parent's death is noticed even in the middle of a job."""
    try:
        while True:
            jobs.put(receive(requests))
    finally:
        os._exit(0)


if __name__ == "__main__":
    main()
