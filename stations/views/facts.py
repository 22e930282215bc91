"""A station's fact tables and its log."""

from functools import partial
from typing import Any

from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from stations import actions
from stations.access import Right, actor_of
from stations.models import SectionEnd, Station
from stations.schema.station_facts import StationFacts
from stations.tables.catalogue import GROUPS, fact_table
from stations.views.fact_sheet import FactSheet
from stations.views.http import page_of


def station_context(request: HttpRequest, station: Station, tab: str) -> dict[str, Any]:
    """What ``stations/station.html``, the frame of every station page, needs."""
    return {"station": station, "may": actor_of(request).rights(station), "tab": tab}


def table(request: HttpRequest, esr: str, key: str) -> HttpResponseBase:
    actor = actor_of(request)
    station = actor.station(esr, Right.VIEW)
    declared = fact_table(key)
    sheet = FactSheet(
        actions.as_seen_by(actor, declared),
        declared.rows(station),
        partial(actions.save_facts, actor, station, declared),
        editable=actor.can(Right.EDIT_FACTS, station),
        station=station,
    )
    # The template calls these, so a save does not read the other tables.
    context = station_context(request, station, "facts") | {
        "menu": lambda: _menu(sheet.facts, key),
        "why_not": lambda: sheet.facts.why_not(key),
    }
    if declared.model is SectionEnd:
        context["set_aside"] = station.ends.filter(section__is_set_aside=True).select_related("neighbour")
    return sheet.respond(request, "stations/facts.html", context)


def _menu(facts: StationFacts, current: str) -> list[tuple[str, list[dict[str, Any]]]]:
    groups = {
        group: [
            {"table": table, "state": _state(facts, table.key)}
            for table in tables
            if facts.applies(table.key) or table.key == current
        ]
        for group, tables in GROUPS.items()
    }
    return [(group, items) for group, items in groups.items() if items]


def _state(facts: StationFacts, key: str) -> str:
    if key in facts.absent or not facts.applies(key):
        return "absent"
    return "gaps" if facts.lacks(key) else "complete" if facts.rows(key) else "optional"


@require_POST
def absent(request: HttpRequest, esr: str, key: str) -> HttpResponse:
    actor = actor_of(request)
    station = actor.station(esr, Right.VIEW)
    actions.declare_absent(actor, station, fact_table(key), request.POST.get("absent") == "yes")
    return redirect("stations:facts", esr, key)


def log(request: HttpRequest, esr: str) -> HttpResponse:
    station = actor_of(request).station(esr, Right.VIEW)
    page = page_of(request, station.changes.select_related("user"))
    return render(request, "stations/log.html", {**station_context(request, station, "log"), "page": page})
