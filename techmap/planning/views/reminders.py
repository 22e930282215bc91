from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from stations.access import Right, actor_of
from stations.views.http import page_of
from techmap.planning import actions, freshness
from techmap.planning.marks import BACKLOG
from techmap.planning.reminders import current


def reminders(request: HttpRequest) -> HttpResponse:
    actor = actor_of(request)
    actor.require(Right.VIEW)
    if request.method == "POST":
        actions.read_reminders(actor)
        return redirect("planning:reminders")
    found = current(actor.user_id)
    context = {
        "behind": freshness.in_words(BACKLOG.arrears(actor.stations(Right.VIEW))),
        "page": page_of(request, found.order_by("-made_on", "due", "pk")),
        "unread": found.filter(read_at=None).count(),
    }
    return render(request, "planning/reminders.html", context)
