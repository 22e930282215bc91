"""Explaining findings, and hiding generated tables."""

from dataclasses import dataclass, field

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.http import url_has_allowed_host_and_scheme
from django.views.decorators.http import require_POST

from stations.access import Actor, Right, actor_of
from stations.errors import Refused
from stations.models import Station
from stations.text import tidy_lines
from stations.views.facts import station_context
from techmap.composer.checks.finding import Finding
from techmap.maps.actions import approval
from techmap.maps.actions import findings as actions
from techmap.maps.review import unexplained_first

_FIELD = "explanation-"


@dataclass
class Answers:
    """A form's explanations after the attempt to store them, so that a page can show all that was typed."""

    findings: list[Finding]  # as they were before
    asked: set[str]  # the keys of those that the form had
    changed: dict[str, str]  # what was typed, by key
    refusal: Refused | None = None
    lost: list[str] = field(default_factory=list)  # typed for findings that are gone

    @property
    def fields(self) -> list[tuple[Finding, str]]:
        return [(each, self.changed.get(each.key, each.explanation)) for each in self.findings]

    @property
    def unasked(self) -> bool:
        """Whether there is an unexplained finding that the form did not have."""
        return any(not each.explanation and each.key not in self.asked for each in self.findings)


def take_answers(actor: Actor, station: Station, form: QueryDict) -> Answers:
    """Store the explanations whose findings still stand.

    A field that was left as it was shown is skipped, so that it cannot undo what a colleague wrote meanwhile.
    """
    typed = {name.removeprefix(_FIELD): str(form[name]) for name in form if name.startswith(_FIELD)}
    changed = {
        key: text
        for key, text in typed.items()
        if tidy_lines(text) != tidy_lines(form.get(f"shown-{key}", ""))
    }
    answers = Answers(unexplained_first(actions.findings_of(station)), set(typed), changed)
    standing = {each.key: changed[each.key] for each in answers.findings if each.key in changed}
    answers.lost = [text for key, text in changed.items() if key not in standing and text.strip()]
    try:
        if standing:
            actions.explain(actor, station, standing)
    except Refused as refusal:
        answers.refusal = refusal
    if answers.lost:
        answers.refusal = answers.refusal or actions.FindingGone()
    return answers


def findings(request: HttpRequest, esr: str) -> HttpResponse:
    """Every finding. The short forms of other pages are sent here too, and return to their ``next``."""
    actor = actor_of(request)
    station = actor.station(esr, Right.EDIT_DRAFT if request.method == "POST" else Right.VIEW)
    answers = take_answers(actor, station, request.POST)
    if request.method == "POST" and not answers.refusal:
        back = request.POST.get("next", "")
        messages.success(request, "Сохранено.")
        return redirect(back if _is_our_page(back) else reverse("maps:findings", args=[esr]))
    context = {
        **station_context(request, station, "overview"),
        "answers": answers,
        "under_review": approval.under_review(station),
    }
    status = answers.refusal.status if answers.refusal else 200
    return render(request, "maps/all_findings.html", context, status=status)


def _is_our_page(address: str) -> bool:
    return address.startswith("/") and url_has_allowed_host_and_scheme(address, allowed_hosts=None)


@require_POST
def hide(request: HttpRequest, esr: str, key: str, anchor: str) -> HttpResponse:
    actor = actor_of(request)
    actions.hide_insert(actor, actor.station(esr, Right.VIEW), anchor, request.POST.get("reason", ""))
    return redirect(reverse("maps:section", args=[esr, key]) + "#inserts")


@require_POST
def show(request: HttpRequest, esr: str, key: str, anchor: str) -> HttpResponse:
    actor = actor_of(request)
    actions.show_insert(actor, actor.station(esr, Right.VIEW), anchor)
    return redirect(reverse("maps:section", args=[esr, key]) + "#inserts")
