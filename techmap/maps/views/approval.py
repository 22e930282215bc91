"""Sending a map for approval, and deciding on it."""

from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.http import require_POST

from stations.access import Actor, Right, actor_of
from stations.errors import Forbidden, Refused
from stations.models import Station
from stations.views.facts import station_context
from techmap.composer.composing.map import Map
from techmap.maps import printing, snapshots
from techmap.maps.actions import approval, editions
from techmap.maps.forms import ApprovalForm, ReturnForm
from techmap.maps.review import review_of
from techmap.maps.snapshots import snapshot_of
from techmap.maps.views.findings import take_answers


@require_POST
def submit(request: HttpRequest, esr: str) -> HttpResponse:
    """A form with ``ask`` is first shown the findings that have no explanation; one without it is not."""
    actor = actor_of(request)
    station, summary = actor.station(esr, Right.EDIT_DRAFT), request.POST.get("summary", "")
    answers, refusal = take_answers(actor, station, request.POST), None
    if not (answers.refusal or ("ask" in request.POST and answers.unasked)):
        try:
            approval.submit(actor, station, summary)
            messages.success(request, "Карта отправлена на согласование.")
            return redirect(station)
        except Refused as error:
            refusal = error
    context = {
        **station_context(request, station, "overview"),
        "answers": answers,
        "summary": summary,
        "refusal": refusal,
        "gaps": refusal.gaps if isinstance(refusal, approval.GapsRemain) else Map(snapshot_of(station)).gaps,
        "must_explain": settings.REQUIRE_EXPLANATIONS,
    }
    refusal = refusal or answers.refusal
    return render(request, "maps/sending.html", context, status=refusal.status if refusal else 200)


def submission(request: HttpRequest, esr: str, pk: int) -> HttpResponse:
    """The map exactly as it was sent, with the decisions open to this user."""
    actor = actor_of(request)
    station = actor.station(esr, Right.VIEW)
    found = get_object_or_404(station.submissions.select_related("submitted_by", "closed_by"), pk=pk)
    step = request.POST.get("step", "")
    approval_form = ApprovalForm(
        request.POST if step == "approve" else None, initial={"effective_from": timezone.localdate()}
    )
    return_form = ReturnForm(request.POST if step == "return" else None)
    refusal = None
    try:
        if request.method == "POST" and (
            done := _decide(actor, station, pk, step, approval_form, return_form)
        ):
            messages.success(request, done)
            return redirect(station)
    except Forbidden:
        raise
    except Refused as error:
        refusal = error
        found.refresh_from_db()
    snapshot = snapshots.load(found.snapshot)
    composed = Map(snapshot)
    context = {
        **station_context(request, station, "overview"),
        "submission": found,
        "is_author": found.submitted_by_id == actor.user_id,
        "has_agreed": found.agreements.filter(user=actor.user_id).exists(),
        "approval_form": approval_form,
        "return_form": return_form,
        "refusal": refusal,
        "review": review_of(found, composed),
        "gaps": composed.gaps if found.status == found.Status.REVIEW else [],
        "gaps_notice": approval.NEW_GAPS,
        "comments": station.comments.filter(resolved_at=None),
        "previous": station.editions.light().exclude(pdf_sha256="").exclude(submission__gte=pk).first(),
        "document": printing.snapshot_file(snapshot, printing.draft_imprint(station), "fragment").decode(),
    }
    status = refusal.status if refusal else 400 if request.method == "POST" else 200
    return render(request, "maps/submission.html", context, status=status)


def _decide(
    actor: Actor, station: Station, pk: int, step: str, approving: ApprovalForm, returning: ReturnForm
) -> str:
    """What was done, in words; nothing if a form has errors."""
    if step == "agree":
        approval.agree(actor, station, pk)
        return "Карта согласована."
    if step == "withdraw":
        approval.withdraw(actor, station, pk)
        return "Карта отозвана."
    if returning.is_valid():
        approval.send_back(actor, station, pk, returning.cleaned_data["reason"])
        return "Карта возвращена на доработку."
    if approving.is_valid():
        return f"{approval.approve(actor, station, pk, approving.cleaned_data['effective_from'])} утверждена."
    return ""


@require_POST
def comment(request: HttpRequest, esr: str, key: str) -> HttpResponse:
    actor = actor_of(request)
    editions.add_comment(actor, actor.station(esr, Right.VIEW), key, request.POST.get("text", ""))
    return redirect(reverse("maps:section", args=[esr, key]) + "#comments")


@require_POST
def resolve(request: HttpRequest, esr: str, pk: int) -> HttpResponse:
    actor = actor_of(request)
    resolved = editions.resolve_comment(actor, actor.station(esr, Right.VIEW), pk)
    return redirect(reverse("maps:section", args=[esr, resolved.key]) + "#comments")
