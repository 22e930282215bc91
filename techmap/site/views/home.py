"""What waits for the person who signed in, by each role that they hold."""

from typing import Any

from django.db.models import Count, Exists, OuterRef, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from stations.access import Right, actor_of
from techmap.maps.models import Acknowledgement, Agreement, Submission
from techmap.maps.status import STATES, with_status
from techmap.standard import updates


def home(request: HttpRequest) -> HttpResponse:
    actor = actor_of(request)
    if not actor.can(Right.VIEW):
        if actor.can(Right.DISPATCH):
            return redirect("forecasts:index")
        if actor.can(Right.READ) or actor.can(Right.ADMINISTER):
            return redirect("station-list" if actor.can(Right.READ) else "accounts:users")
        return render(request, "site/home.html", {"no_role": True})
    waiting = Submission.objects.filter(status=Submission.Status.REVIEW).defer("snapshot").order_by("pk")
    waiting = waiting.select_related("station", "submitted_by").annotate(agreed=Count("agreements"))
    others = waiting.exclude(submitted_by=actor.user_id)
    signed = Acknowledgement.objects.filter(
        user=actor.user_id, edition__station=OuterRef("pk"), edition__number=OuterRef("edition_number")
    )
    context: dict[str, Any] = {
        "own": with_status(actor.stations(Right.EDIT_DRAFT)).annotate(
            has_signed=Exists(signed), remarks=Count("comments", filter=Q(comments__resolved_at=None))
        ),
        "to_review": others.filter(station__in=actor.stations(Right.REVIEW)).exclude(
            Exists(Agreement.objects.filter(submission=OuterRef("pk"), user=actor.user_id))
        ),
        "to_approve": others.filter(station__in=actor.stations(Right.APPROVE)),
    }
    if actor.can(Right.MANAGE):
        context["update_count"] = updates.count()
        everyone = with_status(actor.stations(Right.MANAGE))
        context["totals"] = [
            (key, name, everyone.filter(test).count()) for key, (name, test) in STATES.items()
        ]
    return render(request, "site/home.html", context)
