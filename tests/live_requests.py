"""A page may save as its test ends. That request and the clearing of the database would deadlock."""

from contextlib import contextmanager
from threading import Condition


class LiveRequests:
    def __init__(self):
        self.changed, self.running = Condition(), 0

    def counting(self, handle):
        def counted(*arguments):
            self._add(1)
            try:
                return handle(*arguments)
            finally:
                self._add(-1)

        return counted

    def _add(self, count):
        with self.changed:
            self.running += count
            self.changed.notify_all()

    @contextmanager
    def held_off(self):
        """Waits for the live server's requests to end, and lets no new one begin."""
        with self.changed:
            assert self.changed.wait_for(lambda: not self.running, timeout=120), "A request never ended"
            yield
