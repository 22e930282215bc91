"""The Celery application: ``celery -A techmap worker`` and ``celery -A techmap beat``.

The package does not import this module, so whatever needs no tasks starts without Celery and Django.
"""

import os
import time
from datetime import UTC, datetime
from typing import Any

from celery import Celery, signals
from django.conf import settings

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "techmap.settings")

LONG_AGO = datetime(2000, 1, 1, tzinfo=UTC)


def _configuration() -> dict[str, Any]:
    return {
        "broker_url": settings.BROKER_URL or "memory://",
        "broker_connection_retry_on_startup": True,
        "broker_connection_max_retries": None,
        "broker_transport_options": settings.BROKER_OPTIONS,
        "timezone": settings.TIME_ZONE,
        "task_ignore_result": True,
        "task_time_limit": 3600,
        "worker_prefetch_multiplier": 1,
        "worker_cancel_long_running_tasks_on_connection_loss": False,
        # Beat keeps no file: everything runs when it starts.
        "beat_scheduler": "celery.beat:Scheduler",
        "beat_schedule": {
            task: {"task": task, "schedule": period, "last_run_at": LONG_AGO}
            for task, period in settings.TASK_PERIODS.items()
        },
    }


app = Celery("techmap")
app.add_defaults(_configuration)
app.autodiscover_tasks()


@signals.worker_init.connect
@signals.beat_init.connect
def _require_broker(**kwargs: Any) -> None:
    if not settings.BROKER_URL:
        raise SystemExit("Не задан TECHMAP_BROKER_URL. Без брокера фоновые задачи выполняет techmap serve.")


@signals.worker_init.connect
def lower_priority(**kwargs: Any) -> None:
    """When the cores are all busy, pages come first."""
    if hasattr(os, "nice"):
        os.nice(settings.TASK_NICENESS)


@signals.before_task_publish.connect
def _note_time(headers: dict[str, Any], **kwargs: Any) -> None:
    """For ``TurnTask``."""
    headers["sent_at"] = time.time()
