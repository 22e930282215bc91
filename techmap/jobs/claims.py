"""A process's hold on one station's work, and setting aside a station whose work fails."""

from __future__ import annotations

import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from datetime import timedelta
from threading import Event, Thread
from uuid import UUID, uuid4

from django.conf import settings
from django.db import Error as DatabaseFailure
from django.db import IntegrityError, connection, transaction
from django.db.models import QuerySet
from django.utils import timezone

from techmap.jobs.lease import LeaseLost
from techmap.jobs.models import Claim

FIRST_RETRY, LONGEST_RETRY = timedelta(minutes=1), timedelta(hours=6)
INTERRUPTED = "Обработка не завершилась: процесс был остановлен или не уложился в отведенное время."


@dataclass(frozen=True)
class Hold:
    """Every change is conditional on the holder, so a process that lost its hold can change nothing."""

    work: str
    station_id: int
    holder: UUID

    @classmethod
    def take(cls, work: str, station_id: int, *, is_marked: bool) -> Hold | None:
        """Of processes that try at once, one gets it. With no mark, only a retry that is due is taken."""
        hold, now = cls(work, station_id, uuid4()), timezone.now()
        lease = {"holder": hold.holder, "free_at": now + settings.STATION_LEASE}
        free = Claim.objects.filter(work=work, station=station_id, holder=None)
        if not is_marked:
            return hold if free.filter(free_at__lte=now).update(**lease) else None
        try:
            with transaction.atomic():
                Claim.objects.create(work=work, station_id=station_id, **lease)
        except IntegrityError:
            return hold if free.update(**lease) else None
        return hold

    @property
    def _row(self) -> QuerySet[Claim]:
        return Claim.objects.filter(work=self.work, station=self.station_id, holder=self.holder)

    def finish(self) -> None:
        """Call it in the transaction that stores the result."""
        if not self._row.delete()[0]:
            raise LeaseLost

    def release(self) -> None:
        """Give the station back untried."""
        self._row.filter(failures=0).delete()
        self._row.update(holder=None, free_at=timezone.now())

    def set_aside(self, error: str) -> bool:
        """Each failure in a row doubles the wait for the next try. False if the hold was lost."""
        now, failures = timezone.now(), self._row.values_list("failures", flat=True).first() or 0
        delay = min(FIRST_RETRY * 2 ** min(failures, 20), LONGEST_RETRY)
        outcome = {"failures": failures + 1, "error": error, "failed_at": now, "free_at": now + delay}
        return bool(self._row.update(holder=None, **outcome))

    def lapse(self) -> bool:
        """End a dead process's hold. Returns whether that set the station aside.

        One death is put down to a restart. After a second, the station is the likely cause.
        """
        expired = self._row.filter(free_at__lte=timezone.now())
        if expired.filter(failures=0).update(holder=None, failures=1):
            return False
        return expired.exists() and self.set_aside(INTERRUPTED)

    @contextmanager
    def renewed(self) -> Iterator[None]:
        """Keep the lease alive while the work lasts, up to the time limit."""
        finished = Event()
        if not connection.in_atomic_block:  # otherwise no other connection can see the claim
            Thread(target=self._renew, args=(finished,), name="lease", daemon=True).start()
        try:
            yield
        finally:
            finished.set()

    def _renew(self, finished: Event) -> None:
        limit = time.monotonic() + settings.STATION_TIME_LIMIT.total_seconds()
        while not finished.wait(settings.STATION_LEASE.total_seconds() / 3) and time.monotonic() < limit:
            with suppress(DatabaseFailure):  # the work itself meets the outage and reports it
                self._row.update(free_at=timezone.now() + settings.STATION_LEASE)
            connection.close()


def lapsed(work: str) -> list[Hold]:
    claims = Claim.objects.filter(work=work, free_at__lte=timezone.now())
    return [Hold(work, each.station_id, each.holder) for each in claims if each.holder]
