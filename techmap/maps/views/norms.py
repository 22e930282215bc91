"""The railway's norms: their values, the half-trip table, and confirming them with a source."""

from functools import partial

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from stations.access import Right, actor_of
from stations.errors import Refused
from stations.text import fold
from stations.views.table_page import Sheet
from techmap.composer.draft_columns import VALUE
from techmap.composer.norms import NORMS, TEXTBOOK
from techmap.maps import norm_tables
from techmap.maps.actions import figures, norm_sources
from techmap.maps.confirmation import RailwayStandard, worded_as_textbook
from techmap.maps.models import Norm
from techmap.maps.norm_tables import HALF_TRIPS
from techmap.maps.norms import RAILWAY_NORMS


def listed(request: HttpRequest, words: str = "") -> HttpResponseBase:
    """With ``words``, only the norms that have them in their names. The editor saves to the page's path."""
    actor = actor_of(request)
    actor.require(Right.READ)
    if (key := request.GET.get("norm")) in NORMS:  # a map knows a norm by its key, the table by its row
        return redirect(f"{reverse('maps:norms')}#value:{Norm.objects.get(key=key).pk}")
    if "find" in request.GET:
        sought = fold(request.GET["find"])[:100]
        return redirect("norms:found", sought) if sought else redirect("maps:norms")
    keys = [key for key, norm in NORMS.items() if all(w in fold(norm.label) for w in fold(words).split())]
    save = partial(figures.save_norms, actor, keys=keys)
    page = Sheet(RAILWAY_NORMS, RAILWAY_NORMS.rows(keys), save, actor.can(Right.MANAGE))
    context = {"tab": "values", "words": words, "count": len(keys), "total": len(NORMS)}
    return page.respond(request, "norms/values.html", context)


def half_trips(request: HttpRequest) -> HttpResponseBase:
    actor = actor_of(request)
    actor.require(Right.READ)
    save, source = partial(norm_sources.save_half_trips, actor), norm_tables.stored("half-trips").source
    page = Sheet(HALF_TRIPS, norm_tables.half_trip_rows(), save, actor.can(Right.MANAGE))
    context = {"tab": "half-trips", "source": source, "has_source": source != TEXTBOOK}
    return page.respond(request, "norms/half_trips.html", context)


@require_POST
def half_trips_source(request: HttpRequest) -> HttpResponse:
    actor = actor_of(request)
    actor.require(Right.MANAGE)
    try:
        if "reset" in request.POST:
            norm_sources.reset_half_trips(actor)
            messages.success(request, "Возвращена учебная таблица.")
        else:
            norm_sources.set_table_source(actor, "half-trips", request.POST.get("source", ""))
            messages.success(request, "Источник сохранен. Он печатается в расчетах полурейсов.")
    except Refused as refusal:
        messages.error(request, str(refusal))
    return redirect("norms:half-trips")


@never_cache
def confirmation(request: HttpRequest) -> HttpResponse:
    actor, typed = actor_of(request), request.POST
    actor.require(Right.MANAGE)
    refusal = None
    if request.method == "POST":
        try:
            if "withdraw" in typed:
                norm_sources.withdraw_norms(actor, typed["withdraw"])
                messages.success(request, "Подтверждение отменено: эти нормы снова печатаются как учебные.")
            else:
                norm_sources.confirm_norms(actor, typed.get("source", ""), typed.get("version", ""))
                messages.success(request, "Нормы подтверждены: в проектах карт печатается их источник.")
            return redirect("norms:confirmation")
        except Refused as error:
            refusal = error
    standard = RailwayStandard.read()
    context = {
        "tab": "confirmation",
        "refusal": refusal,
        "typed": typed.get("source", ""),
        "standard": standard,
        "reminders": worded_as_textbook(),
        "sources": [(each, standard.withdrawable(each.source)) for each in standard.confirmed],
        **{name: list(map(_shown, rows)) for name, rows in standard.to_confirm().items()},
    }
    return render(request, "norms/confirmation.html", context, status=refusal.status if refusal else 200)


def _shown(row: dict[str, object]) -> dict[str, str]:
    return {name: value if isinstance(value, str) else VALUE.show(value) for name, value in row.items()}
