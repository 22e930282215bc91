"""The list of stations, and one station's overview."""

from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone

from stations.access import Right, actor_of
from stations.errors import Refused
from stations.models import Division, Line, Station
from stations.views.facts import station_context
from stations.views.http import page_of
from techmap.composer.checks import findings
from techmap.composer.composing.facts import station_drawing
from techmap.composer.composing.map import Map
from techmap.composer.composing.plain_text import digest, touched
from techmap.document.html import write_blocks
from techmap.document.tree import Figure
from techmap.maps import edition_queries
from techmap.maps.models import Draft, Edition
from techmap.maps.snapshots import snapshot_of
from techmap.maps.status import STATES, with_status


class Filters(forms.Form):
    search = forms.CharField(
        label="Название или код", required=False, widget=forms.SearchInput({"autofocus": True})
    )
    division = forms.ModelChoiceField(Division.objects, label="Отделение", required=False, empty_label="все")
    line = forms.ModelChoiceField(Line.objects, label="Участок", required=False, empty_label="все")
    state = forms.ChoiceField(
        label="Карта",
        required=False,
        choices=[("", "любая"), *((key, name) for key, (name, _) in STATES.items())],
    )


def station_list(request: HttpRequest) -> HttpResponse:
    actor = actor_of(request)
    actor.require(Right.READ)
    form = Filters(request.GET)
    if not actor.can(Right.VIEW):
        del form.fields["state"]
    form.is_valid()
    chosen = form.cleaned_data
    found = actor.stations(Right.READ).search(chosen.get("search", ""))
    if chosen.get("division"):
        found = found.filter(division=chosen["division"])
    if chosen.get("line"):
        found = found.filter(stops__line=chosen["line"])
    found = with_status(found)
    if chosen.get("state"):
        found = found.filter(STATES[chosen["state"]][1])
    return render(request, "site/stations.html", {"form": form, "page": page_of(request, found)})


def station(request: HttpRequest, esr: str) -> HttpResponse:
    actor = actor_of(request)
    found = actor.station(esr, Right.READ)
    current = edition_queries.in_force(found)
    context = {**station_context(request, found, "overview"), "in_force": current}
    if actor.can(Right.VIEW, found):
        latest = found.editions.defer("snapshot").first()
        context |= _work_in_progress(found, latest)
        context["coming"] = latest if latest and latest != current else None
        context["unread"] = latest and not latest.acknowledgements.filter(user=actor.user_id).exists()
    return render(request, "site/station.html", context)


def _work_in_progress(station: Station, latest: Edition | None) -> dict[str, Any]:
    composed = Map(snapshot_of(station))
    printed, unreadable = None, ""
    try:
        printed = latest.printed if latest else None
    except Refused as refusal:  # the rest of the page does not need it
        unreadable = str(refusal)
    has_tracks = bool(composed.snapshot.rows("tracks"))
    return {
        "latest": latest,
        "unreadable": unreadable,
        "started": Draft.objects.filter(station=station).exists(),
        "total": len(composed.entries),
        "ready": sum(not entry.gaps for entry in composed.entries.values()),
        "findings": findings(composed, timezone.localdate()),
        "differing": len(touched(printed, digest(composed))) if printed else None,
        "submission": station.submissions.defer("snapshot").first(),
        "comments": station.comments.filter(resolved_at=None),
        "scheme": write_blocks([Figure(station_drawing(composed.snapshot), landscape=True)])
        if has_tracks
        else "",
    }
