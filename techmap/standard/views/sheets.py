"""The pages of the outline's tables."""

from collections.abc import Callable
from functools import partial
from typing import Any

from django.http import HttpRequest, HttpResponseBase

from stations.access import actor_of
from stations.views.sheets import Sheet
from techmap.standard import actions, tables, trial, working
from techmap.standard.tables import Listing
from techmap.standard.views.frame import opened, station_choice


def _respond(
    request: HttpRequest,
    read: Callable[..., Listing],
    action: Callable[..., Any],
    *which: str,
    subsection: str = "",
) -> HttpResponseBase:
    """``which`` names the table to ``read`` and to ``action`` alike. A ``subsection`` is previewed below."""
    outline, context = opened(request, "structure" if subsection else "lists")
    listing = read(outline, *which)
    if subsection:
        context |= station_choice(request)
        context |= {
            "found": working.find(outline, subsection),
            "shown": partial(trial.subsection, outline, context["chosen"], subsection),
        }
    save = partial(action, actor_of(request), *which)
    sheet = Sheet(listing.table, listing.rows, save, True, listing.suggestions, listing.typical)
    return sheet.respond(request, "standard/sheet.html", context)


def parts(request: HttpRequest) -> HttpResponseBase:
    return _respond(request, tables.of_parts, actions.rename_parts)


def listed(request: HttpRequest, name: str) -> HttpResponseBase:
    return _respond(request, tables.of_list, actions.save_list, name)


def chart(request: HttpRequest, key: str) -> HttpResponseBase:
    return _respond(request, tables.of_chart, actions.save_chart, key)


def inserts(request: HttpRequest, key: str) -> HttpResponseBase:
    return _respond(request, tables.of_inserts, actions.save_inserts, key, subsection=key)


def columns(request: HttpRequest, key: str, table: str) -> HttpResponseBase:
    return _respond(request, tables.of_columns, actions.save_columns, key, table, subsection=key)
