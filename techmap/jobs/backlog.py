"""The stations that wait for one kind of background work: a review of the plan, or indexing.

An edit only adds a mark, so it never waits for that work. A station is behind while it has a mark or is set
aside. ``station_work`` works the marks off.
"""

from __future__ import annotations

import time
from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from enum import StrEnum

from django.db import connection, transaction
from django.db.models import Q, QuerySet
from django.utils import timezone

from stations.models import Station
from techmap.jobs import claims
from techmap.jobs.models import Claim, StationMark
from techmap.jobs.pulse import queue_is_alive
from techmap.jobs.scheduler import wake, wake_on_commit

#: A change that marks no more stations than this is taken for an edit that someone is waiting to see.
FEW = 20
#: How many stations a message names.
NAMED = 10
POLL_SECONDS = 0.1


class State(StrEnum):
    CURRENT = "current"
    WAITING = "waiting"
    SET_ASIDE = "set_aside"


@dataclass(frozen=True)
class Group:
    """Stations for a message: how many they are, and the names of the first."""

    count: int = 0
    names: tuple[str, ...] = ()

    @classmethod
    def of(cls, stations: QuerySet[Station]) -> Group:
        names = tuple(stations.order_by("sort_key", "pk").values_list("name", flat=True)[: NAMED + 1])
        return cls(stations.count() if len(names) > NAMED else len(names), names[:NAMED])

    def __bool__(self) -> bool:
        return bool(self.count)

    def __str__(self) -> str:
        unnamed = self.count - len(self.names)
        return ", ".join(self.names) + (f" и еще {unnamed}" if unnamed else "")


@dataclass(frozen=True)
class Arrears:
    """The stations whose stored results may be out of date."""

    waiting: Group = Group()
    set_aside: Group = Group()

    def __bool__(self) -> bool:
        return bool(self.waiting or self.set_aside)


@dataclass(frozen=True)
class Backlog:
    name: str
    title: str  # for the administrator's page
    model: type[StationMark]
    task: str  # the one that takes its turns

    @property
    def marks(self) -> QuerySet[StationMark]:
        return self.model._default_manager.all()

    @property
    def claims(self) -> QuerySet[Claim]:
        return Claim.objects.filter(work=self.name)

    @property
    def failed(self) -> QuerySet[Claim]:
        return self.claims.exclude(error="")

    @property
    def is_behind(self) -> Q:
        """A condition on stations."""
        return Q(pk__in=self.marks.values("station")) | Q(pk__in=self.failed.values("station"))

    def mark(self, stations: QuerySet[Station]) -> None:
        """Call it in the transaction of the change. The task is woken when that commits."""
        if ids := list(stations.order_by().values_list("pk", flat=True).distinct()):
            self.add_marks(ids, is_urgent=len(ids) <= FEW)
            wake_on_commit(self.task)

    def add_marks(self, ids: Collection[int], *, is_urgent: bool = False) -> None:
        """Wakes nothing: for a caller that does the work itself."""
        self.marks.bulk_create([self.model(station_id=pk, is_urgent=is_urgent) for pk in ids], batch_size=400)

    def marks_of(self, ids: Collection[int]) -> dict[int, set[int]]:
        found = defaultdict(set)
        for station, mark in self.marks.filter(station__in=ids).values_list("station", "pk"):
            found[station].add(mark)
        return found

    def due(self, among: QuerySet[Station] | None = None) -> list[int]:
        """The stations that may be claimed now: edited ones, other marked ones, then retries.

        Within the first two, the latest marked comes first.
        """
        self.free_lapsed()
        chosen = Q() if among is None else Q(station__in=among)
        marks = self.marks.filter(chosen).exclude(
            station__in=self.claims.exclude(holder=None).values("station")
        )
        retries = self.claims.filter(chosen, holder=None, free_at__lte=timezone.now())
        ordered = [
            *marks.order_by("-is_urgent", "-pk").values_list("station", flat=True),
            *retries.order_by("free_at").values_list("station", flat=True),
        ]
        return list(dict.fromkeys(ordered))

    def free_lapsed(self) -> None:
        for hold in claims.lapsed(self.name):
            with transaction.atomic():
                if hold.lapse():  # its marks would bring it back at once
                    self.marks.filter(station=hold.station_id).delete()

    def arrears(self, stations: QuerySet[Station]) -> Arrears:
        """Ask before reading the results: a station finished in between would be missed by both."""
        return self.sort_out(stations.filter(self.is_behind))

    def sort_out(self, behind: QuerySet[Station]) -> Arrears:
        failed = self.failed.values("station")
        return Arrears(Group.of(behind.exclude(pk__in=failed)), Group.of(behind.filter(pk__in=failed)))

    def state_of(self, station: Station, marks: Collection[int] | None = None) -> State:
        """With ``marks``, those that came after them do not count."""
        own = self.marks.filter(station=station)
        is_marked = (own if marks is None else own.filter(pk__in=marks)).exists()
        if self.failed.filter(station=station).exists():
            return State.SET_ASIDE
        return State.WAITING if is_marked else State.CURRENT

    def wait_for(self, stations: QuerySet[Station], seconds: float, *, edits_only: bool = False) -> None:
        """Give the workers, if there are any, some time for the marks that these stations have now."""
        marks = self.marks.filter(station__in=stations, **({"is_urgent": True} if edits_only else {}))
        last = marks.order_by("pk").values_list("pk", flat=True).last()
        if last is None or not can_wait() or not queue_is_alive():
            return
        wake(self.task)
        deadline = time.monotonic() + seconds
        while marks.filter(pk__lte=last).exists() and time.monotonic() < deadline:
            time.sleep(POLL_SECONDS)


def can_wait() -> bool:
    """Not inside a transaction, whose locks may be what the other process is waiting for."""
    return not connection.in_atomic_block
