"""Signs of life: every periodic task records how it ended."""

import logging
from datetime import UTC, datetime, timedelta
from typing import Any

from celery import Task
from celery.exceptions import Ignore
from django.conf import settings
from django.db import DatabaseError
from django.utils import timezone

from techmap.jobs.models import Pulse

logger = logging.getLogger(__name__)

HEARTBEAT = "techmap.jobs.tasks.heartbeat"
SILENCE = timedelta(minutes=3)


class PeriodicTask(Task):
    """Takes no arguments, finds its work in the database, and may run twice at once."""

    title: str  # for the administrator's page
    expires: float = 600  # so that an outage leaves no long backlog of the same message

    def on_success(self, *args: Any) -> None:
        self._record(succeeded_at=timezone.now(), error="")

    def on_failure(self, error: Exception, *args: Any) -> None:
        self._record(error=describe(error))

    def _record(self, **outcome: Any) -> None:
        try:
            Pulse.objects.update_or_create(task=self.name, defaults=outcome)
        except DatabaseError as error:
            logger.error("The outcome of %s was not recorded: %s", self.name, error)


class TurnTask(PeriodicTask):
    """Works for one short turn, and wakes itself if there is more to do.

    A message sent before the last turn began is dropped, since that turn saw what it was about. Otherwise
    each edit and each beat would start one more chain of turns, and other tasks would queue behind them all.
    """

    time_limit = int(settings.STATION_TIME_LIMIT.total_seconds())

    def before_start(self, *args: Any) -> None:
        if sent_at := getattr(self.request, "sent_at", None):
            now = timezone.now()
            since_sent = (datetime.fromtimestamp(sent_at, UTC), now)
            if Pulse.objects.filter(task=self.name, started_at__range=since_sent).exists():
                raise Ignore
            self._record(started_at=now)


def describe(error: Exception) -> str:
    """For the administrator's page, as text that either database can store."""
    return f"{type(error).__name__}: {error}"[:500].replace("\0", "").encode(errors="replace").decode()


def queue_is_alive() -> bool:
    """Whether a message has lately made the whole way from the schedule to a worker."""
    return Pulse.objects.filter(task=HEARTBEAT, succeeded_at__gt=timezone.now() - SILENCE).exists()
