"""The state of the database, the queue and the sweep, for monitoring and for the administrator."""

from datetime import timedelta

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.db import Error as DatabaseFailure
from django.db import connection
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.utils import timezone
from django.views.decorators.cache import never_cache

from stations.access import SYSTEM, Right, actor_of
from stations.models import Station
from techmap.jobs.models import Export, Pulse
from techmap.jobs.pulse import HEARTBEAT, queue_is_alive
from techmap.jobs.scheduler import scheduled_tasks
from techmap.planning import marks, reminders
from techmap.planning.models import Reminder, Sweep
from techmap.search import indexing

#: For so long after midnight, yesterday's sweep still counts.
SWEEP_GRACE = timedelta(minutes=30)
BACKLOGS = (marks.BACKLOG, indexing.BACKLOG)
SET_ASIDE_SHOWN = 50


def _states() -> dict[str, str]:
    now = timezone.now()
    days = [timezone.localdate(now), timezone.localdate(now - SWEEP_GRACE)]
    swept = Sweep.objects.filter(day__in=days).exclude(finished_at=None)
    return {
        "database": "ok",
        "queue": "ok" if queue_is_alive() else "down",
        "sweep": "ok" if swept.exists() else "late",
    }


def _unmailed() -> int:
    unsent = Reminder.objects.filter(mailed_at=None, item__closed_on=None, user__is_active=True)
    users = set(unsent.exclude(user__email="").values_list("user", flat=True))
    return sum(reminders.current(user).filter(mailed_at=None).count() for user in users)


@login_not_required
@never_cache
def healthz(request: HttpRequest) -> JsonResponse:
    """Only the database makes it 503: without background work, the site is still worth serving."""
    try:
        states = _states()
        set_aside = {backlog.name: backlog.failed.count() for backlog in BACKLOGS}
    except DatabaseFailure:
        return JsonResponse(
            {"status": "down", "database": "down", "queue": "unknown", "sweep": "unknown"}, status=503
        )
    answer = {"status": "ok" if set(states.values()) == {"ok"} else "degraded", **states}
    return JsonResponse({**answer, "set_aside": set_aside} if any(set_aside.values()) else answer)


@never_cache
def status(request: HttpRequest) -> HttpResponse:
    actor_of(request).require(Right.ADMINISTER)
    pulses = Pulse.objects.in_bulk()
    context = {
        "states": _states(),
        "database": connection.display_name,
        "has_broker": bool(settings.BROKER_URL),
        "heartbeat": pulses.get(HEARTBEAT),
        "exports": Export.objects.unfinished().count(),
        "sweep": Sweep.objects.exclude(finished_at=None).order_by("finished_at").last(),
        "backlogs": [
            (marks.BACKLOG.title, marks.BACKLOG.arrears(Station.objects.all())),
            (indexing.BACKLOG.title, indexing.arrears(SYSTEM)),
        ],
        "set_aside": [
            (backlog.title, claim)
            for backlog in BACKLOGS
            for claim in backlog.failed.select_related("station").order_by("-failed_at")[:SET_ASIDE_SHOWN]
        ],
        "mail_server": settings.EMAIL_HOST,
        "unmailed": _unmailed() if settings.EMAIL_HOST else 0,
        "tasks": [(task.title, period, pulses.get(task.name)) for task, period in scheduled_tasks()],
    }
    return render(request, "site/status.html", context)
