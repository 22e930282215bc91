"""Signs of life: every periodic task records how it ended."""

import logging
from datetime import timedelta
from typing import Any

from celery import Task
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
        self._record(error=f"{type(error).__name__}: {error}"[:500].replace("\0", ""))

    def _record(self, **outcome: Any) -> None:
        try:
            Pulse.objects.update_or_create(task=self.name, defaults=outcome)
        except DatabaseError as error:
            logger.error("The outcome of %s was not recorded: %s", self.name, error)


def queue_is_alive() -> bool:
    """Whether a message has lately made the whole way from the schedule to a worker."""
    return Pulse.objects.filter(task=HEARTBEAT, succeeded_at__gt=timezone.now() - SILENCE).exists()
