"""The pages of the outline's tables."""

from collections.abc import Callable
from functools import partial
from typing import Any

from django.http import HttpRequest, HttpResponseBase

from stations.access import actor_of
from stations.models import Station
from stations.views.table_page import Sheet
from techmap.composer.outline.structure import Outline
from techmap.maps.models import Draft
from techmap.standard import actions, tables, validation, working_copy
from techmap.standard.tables import Listing
from techmap.standard.views.frame import opened, station_choice


def _respond(
    request: HttpRequest,
    read: Callable[..., Listing],
    action: Callable[..., Any],
    *which: str,
    below: Callable[[Outline, Station | None], dict[str, Any]] | None = None,
) -> HttpResponseBase:
    """``which`` names the table to both ``read`` and ``action``; ``below`` gives the preview under it."""
    outline, context = opened(request, "lists")
    listing = read(outline, *which)
    if below:
        context |= station_choice(request)
        context |= below(outline, context["chosen"])
    save = partial(action, actor_of(request), *which)
    sheet = Sheet(listing.table, listing.rows, save, True, listing.suggestions, listing.typical)
    return sheet.respond(request, "standard/sheet.html", context)


def _subsection(key: str, outline: Outline, station: Station | None) -> dict[str, Any]:
    """The template calls what is costly, so that a save does not wait for it."""
    shown = partial(validation.subsection, outline, station, key)
    return {"tab": "structure", "found": working_copy.find(outline, key), "shown": shown}


def _chart(key: str, outline: Outline, station: Station | None) -> dict[str, Any]:
    keepers = Draft.objects.filter(charts__has_key=key)
    return {"drawn": partial(validation.chart, outline, station, key), "keepers": keepers.count}


def parts(request: HttpRequest) -> HttpResponseBase:
    return _respond(request, tables.of_parts, actions.rename_parts)


def listed(request: HttpRequest, name: str) -> HttpResponseBase:
    return _respond(request, tables.of_list, actions.save_list, name)


def chart(request: HttpRequest, key: str) -> HttpResponseBase:
    return _respond(request, tables.of_chart, actions.save_chart, key, below=partial(_chart, key))


def inserts(request: HttpRequest, key: str) -> HttpResponseBase:
    return _respond(request, tables.of_inserts, actions.save_inserts, key, below=partial(_subsection, key))


def columns(request: HttpRequest, key: str, table: str) -> HttpResponseBase:
    return _respond(
        request, tables.of_columns, actions.save_columns, key, table, below=partial(_subsection, key)
    )
