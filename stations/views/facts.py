"""A station's fact tables and its log."""

from functools import partial
from typing import Any

from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from stations import actions
from stations.access import Right, actor_of
from stations.facts import read_facts
from stations.models import SectionEnd, Station
from stations.tables.assistance import suggestions, typical_rows
from stations.tables.catalogue import GROUPS, fact_table
from stations.views.http import page_of
from stations.views.table_page import Sheet


def station_context(request: HttpRequest, station: Station, tab: str) -> dict[str, Any]:
    """What ``stations/station.html``, the frame of every station page, needs."""
    return {"station": station, "may": actor_of(request).rights(station), "tab": tab}


def table(request: HttpRequest, esr: str, key: str) -> HttpResponseBase:
    actor = actor_of(request)
    station = actor.station(esr, Right.VIEW)
    declared = fact_table(key)
    sheet = Sheet(
        actions.as_seen_by(actor, declared),
        declared.rows(station),
        partial(actions.save_facts, actor, station, declared),
        editable=actor.can(Right.EDIT_FACTS, station),
        suggestions=suggestions(declared, station),
        typical=typical_rows(declared),
    )
    context = {**station_context(request, station, "facts"), "menu": partial(_menu, station)}
    if declared.model is SectionEnd:
        context["set_aside"] = station.ends.filter(section__is_set_aside=True).select_related("neighbour")
    return sheet.respond(request, "stations/facts.html", context)


def _menu(station: Station) -> list[tuple[str, list[dict[str, Any]]]]:
    facts = read_facts([station])[station.pk]
    return [
        (
            group,
            [
                {"table": table, "state": _state(table.key, station, table.missing(facts[table.key]))}
                for table in tables
            ],
        )
        for group, tables in GROUPS.items()
    ]


def _state(key: str, station: Station, missing: bool) -> str:
    return "absent" if key in station.absent else "gaps" if missing else "complete"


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
