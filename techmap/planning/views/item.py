"""One station's place in the plan: why it is there, what was done before, and what may be done now."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from stations.access import Actor, Right, actor_of
from stations.errors import Refused
from stations.models import Station
from stations.views.facts import station_context
from techmap.composer.composing.map import Map
from techmap.jobs.backlog import State
from techmap.maps.snapshots import snapshot_of
from techmap.planning import actions, freshness, refresh
from techmap.planning.forms import AssignForm, CheckForm, MoveForm, OrderForm
from techmap.planning.models import Check, Code, Item, Reason
from techmap.planning.views.http import refusal_shown

#: By the button that sends it: the form, and the field that an action's refusal is about.
STEPS = {
    "check": (CheckForm, "remark"),
    "move": (MoveForm, "day"),
    "assign": (AssignForm, "user"),
    "order": (OrderForm, "due"),
}


def item(request: HttpRequest, esr: str) -> HttpResponse:
    actor = actor_of(request)
    station = actor.station(esr, Right.VIEW)
    step = request.POST.get("step", "")
    if request.method == "POST" and step not in STEPS:
        raise Refused("Не указано, что сделать. Обновите страницу и повторите действие.")
    forms: dict[str, Any] = {
        name: form(request.POST if name == step else None) for name, (form, _) in STEPS.items()
    }
    forms["assign"].offer(actions.candidates(station))
    if step and forms[step].is_valid():
        with refusal_shown(forms[step], STEPS[step][1]):
            messages.success(request, _take(actor, station, step, forms[step].cleaned_data))
            return redirect("planning:item", esr)

    state = refresh.bring_up_to_date(station)
    items = Item.objects.filter(station=station).detailed()
    current = items.open().first()
    reasons = list(current.reasons.all()) if current else []
    forms["assign"].initial["user"] = current and current.responsible_id
    codes = {reason.code for reason in reasons}
    # What stopped the review would stop this page too.
    has_links = state == State.CURRENT and any(reason.sections for reason in reasons)
    context = {
        **station_context(request, station, "plan"),
        "behind": freshness.STATION_NOTES[state],
        "item": current,
        "reasons": [(reason, _order_id(reason)) for reason in sorted(reasons, key=lambda each: each.due)],
        "in_draft": _subsections(station) if has_links else (),
        "needs_edition": bool(codes - {Code.ANNUAL_CHECK, Code.CONTRACT_EXPIRY}),
        "check_is_due": Code.ANNUAL_CHECK in codes,
        "may_check": actions.may_check(actor, station)
        and station.editions.exists()
        and Code.FACTS_CHANGED not in codes,
        "past": items.exclude(closed_on=None).order_by("-pk"),
        "checks": Check.objects.filter(edition__station=station)
        .select_related("user", "edition")
        .defer("edition__snapshot", "edition__digest")
        .reverse(),
        "forms": forms,
    }
    return render(request, "planning/item.html", context, status=400 if step else 200)


def _order_id(reason: Reason) -> str:
    return reason.key.removeprefix("order:") if reason.code == Code.ORDER else ""


def _subsections(station: Station) -> set[str]:
    """A reason may touch one that the draft no longer has, and that has no page."""
    return set(Map(snapshot_of(station), texts_only=True).entries)


def _take(actor: Actor, station: Station, step: str, typed: dict[str, Any]) -> str:
    """What was done, in words."""
    if step == "check":
        actions.record_check(actor, station, **typed)
        return "Проверка учтена."
    if step == "move":
        actions.move_date(actor, station, **typed)
        return "Срок перенесен."
    if step == "assign":
        actions.assign(actor, station, typed["user"])
        return "Ответственный назначен." if typed["user"] else "Ответственный не назначен."
    actions.give_order(actor, [station], **typed)
    return "Указание внесено в план."


@require_POST
def cancel_order(request: HttpRequest, esr: str, pk: int) -> HttpResponse:
    actor = actor_of(request)
    actions.cancel_order(actor, actor.station(esr, Right.VIEW), pk)
    messages.success(request, "Указание отменено.")
    return redirect("planning:item", esr)
