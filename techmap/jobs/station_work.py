"""Working off a backlog: each station is claimed, and one that fails is set aside while the rest go on.

A station's marks are read before its data, and only those are removed with the result. So an edit that
arrives meanwhile keeps its mark, and any number of processes may work at once.
"""

import logging
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext, suppress
from dataclasses import dataclass
from functools import cache, partial
from typing import Any, Generic, TypeVar

from django.conf import settings
from django.db import Error as DatabaseFailure
from django.db import connection, transaction
from django.db.models import QuerySet

from stations.models import Station
from techmap.jobs.backlog import POLL_SECONDS, Backlog, State, can_wait
from techmap.jobs.claims import Hold
from techmap.jobs.lease import LeaseLost
from techmap.jobs.pulse import describe
from techmap.jobs.scheduler import wake_on_commit

logger = logging.getLogger(__name__)

#: Stations whose data is read together, in one set of queries.
BATCH = 25

Case = TypeVar("Case")
Result = TypeVar("Result")


@dataclass(frozen=True)
class StationWork(Generic[Case, Result]):
    backlog: Backlog
    read: Callable[[Sequence[int]], Mapping[int, Case]]  # by the stations' ids
    work_out: Callable[[Case], Result]  # the slow part, which holds no lock
    store: Callable[[int, Case, Result], None]  # in a transaction, under the station's lock

    def take_turn(self) -> bool:
        """Do at least one station, and more until the turn is over. Returns whether any are left."""
        turn_ends = time.monotonic() + settings.STATION_TURN.total_seconds()
        while ids := self.backlog.due()[:BATCH]:
            for _ in self._run(ids):
                if time.monotonic() >= turn_ends:
                    break
            if time.monotonic() >= turn_ends:
                return bool(self.backlog.due())
        return False

    def work_off(self, among: QuerySet[Station] | None = None) -> None:
        """Do every station that is due now, however long it takes. Not for requests."""
        for ids in _batches(self.backlog.due(among)):
            list(self._run(ids))

    def redo(self, ids: Sequence[int]) -> Iterator[int]:
        """Do each of these in this process, marked or not, and yield it. Waits for those that others hold."""
        while ids:
            self.backlog.free_lapsed()
            done = set()
            for batch in _batches(ids):
                marked = self.backlog.marks_of(batch)
                self.backlog.add_marks([pk for pk in batch if pk not in marked])
                for pk in self._run(batch):
                    done.add(pk)
                    yield pk
            left = set(ids) - done
            ids = [pk for pk in Station.objects.values_list("pk", flat=True) if pk in left and can_wait()]
            time.sleep(POLL_SECONDS if ids else 0)

    def bring_up_to_date(self, station: Station, patience_s: float) -> State:
        """Do one station now, or wait for the process that has it. Says how it stands as of this call."""
        backlog, only = self.backlog, Station.objects.filter(pk=station.pk)
        asked = backlog.marks_of([station.pk])[station.pk]
        deadline = time.monotonic() + patience_s
        while not (backlog.due(only) and list(self._run([station.pk]))):
            is_held_up = backlog.marks.filter(pk__in=asked).exists()
            if not (is_held_up and can_wait() and time.monotonic() < deadline):
                break
            time.sleep(POLL_SECONDS)
        if asked and backlog.marks.filter(station=station).exists():
            wake_on_commit(backlog.task)  # a worker woken by that mark may have found the station held
        return backlog.state_of(station, asked)

    def _run(self, ids: Sequence[int]) -> Iterator[int]:
        """Yields each station that it finished or set aside. It skips those that others have or have done."""
        backlog = self.backlog
        marks = backlog.marks_of(ids)
        troubled = set(backlog.claims.filter(station__in=ids).values_list("station", flat=True))
        # Read under the first claim, so that a process that dies reading leaves a trace.
        together = cache(partial(self._read_together, [pk for pk in marks if pk not in troubled]))

        def read(pk: int) -> Case:
            cases = {} if pk in troubled else together()
            return cases[pk] if pk in cases else self.read([pk])[pk]

        for pk in ids:
            hold = Hold.take(backlog.name, pk, is_marked=bool(marks.get(pk)))
            if hold and self._attempt(hold, marks.get(pk, set()), read):
                yield pk

    def _read_together(self, ids: Sequence[int]) -> Mapping[int, Case]:
        """Nothing if it fails: each station is then read alone, which shows whose fault it is."""
        if len(ids) > 1:
            with suppress(Exception), _contained():
                return self.read(ids)
        return {}

    def _attempt(self, hold: Hold, seen: set[int], read: Callable[[int], Case]) -> bool:
        pk, marks = hold.station_id, self.backlog.marks.filter(pk__in=seen)
        try:
            if marks.count() < len(seen):  # someone has done it since, perhaps from later data than ours
                hold.release()
                return False
            logger.info("%s: working on station %s", self.backlog.name, pk)
            with hold.renewed(), _contained():
                case = read(pk)
                result = self.work_out(case)
                with transaction.atomic():
                    list(Station.objects.filter(pk=pk).select_for_update(no_key=True).values("pk"))
                    hold.finish()
                    self.store(pk, case, result)
                    marks.delete()
        except LeaseLost:
            return False
        except Exception as error:
            # If the database itself is down, this raises too, and the lease lapses.
            with transaction.atomic():
                if not hold.set_aside(describe(error)):
                    return False
                marks.delete()
            esr = Station.objects.filter(pk=pk).values_list("esr", flat=True).first()
            logger.exception("%s: station %s is set aside", self.backlog.name, esr)
        except BaseException:  # the process is being stopped
            with suppress(DatabaseFailure):
                hold.release()
            raise
        return True


def _batches(ids: Sequence[int]) -> list[Sequence[int]]:
    return [ids[start : start + BATCH] for start in range(0, len(ids), BATCH)]


def _contained() -> AbstractContextManager[Any]:
    """Inside a caller's transaction, a savepoint, so that one station's failed query does not abort it."""
    return transaction.atomic() if connection.in_atomic_block else nullcontext()
