"""The dispatcher's pages."""

from datetime import timedelta
from functools import partial
from typing import Any

from django.contrib import messages
from django.db.models import Count, Q
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from stations.access import Right, actor_of
from stations.errors import Refused
from stations.views.http import page_of
from stations.views.table_page import Sheet
from techmap.forecasts import actions
from techmap.forecasts.forms import WAYS, AddForm, SettingsForm, correction_of
from techmap.forecasts.models import Correction, Forecast
from techmap.forecasts.reports import Board, Report
from techmap.forecasts.tables import Inputs, declare, href
from techmap.maps.models import LineGraph


def index(request: HttpRequest) -> HttpResponse:
    actor = actor_of(request)
    actor.require(Right.DISPATCH)
    lines = list(actor.lines(Right.DISPATCH))
    if len(lines) == 1:
        return redirect("forecasts:line", lines[0].pk)
    published = set(LineGraph.objects.values_list("line", flat=True))
    lines.sort(key=lambda line: line.pk not in published)
    return render(request, "forecasts/index.html", {"lines": lines, "published": published})


def line(request: HttpRequest, pk: int) -> HttpResponse:
    actor = actor_of(request)
    found, soon = actions.find_line(actor, pk), timezone.localtime() + timedelta(hours=1)
    initial = {"date": soon.date(), "start": f"{soon:%H}:00"}
    form = SettingsForm(request.POST if request.method == "POST" else None, initial=initial)
    if form.is_valid():
        return redirect(href(actions.create(actor, found, **form.cleaned_data), "trains"))
    corrected = Count("corrections", filter=Q(corrections__state=Correction.State.IN_FORCE))
    listed = found.forecasts.defer("built", "tables").annotate(corrected=corrected)
    page = page_of(request, listed.order_by("-date", "-start", "-pk"))
    return render(request, "forecasts/line.html", {"line": found, "form": form, "page": page})


def _frame(found: Forecast) -> dict[str, Any]:
    tabs = [
        ("График", found.get_absolute_url()),
        *((table.title, href(found, key)) for key, table in declare({}).items()),
        ("Параметры", reverse("forecasts:settings", args=[found.pk])),
        ("Архив", reverse("forecasts:archive", args=[found.pk])),
    ]
    return {"forecast": found, "line": found.line, "tabs": tabs}


@never_cache
def forecast(request: HttpRequest, pk: int) -> HttpResponse:
    found = actions.find(actor_of(request), pk)
    report = Report(found)
    context = _frame(found) | {"report": report, "last": found.corrections.in_force().last()}
    if report.made:
        context |= {"board": Board(report.made), "ways": WAYS, "add_form": AddForm(report.made)}
        context["is_demo"] = found.line.stops.filter(station__is_demo=True).exists()
    return render(request, "forecasts/forecast.html", context)


def settings(request: HttpRequest, pk: int) -> HttpResponse:
    actor = actor_of(request)
    found = actions.find(actor, pk)
    initial = {name: getattr(found, name) for name in actions.SETTINGS}
    form = SettingsForm(request.POST if request.method == "POST" else None, initial=initial)
    if form.is_valid():
        actions.change(actor, found, **form.cleaned_data)
        return redirect(found)
    return render(request, "forecasts/settings.html", _frame(found) | {"form": form})


def table(request: HttpRequest, pk: int, key: str) -> HttpResponseBase:
    actor = actor_of(request)
    found = actions.find(actor, pk)
    inputs = Inputs(found.line, found)
    offered = {"series": sorted({row["series"] for row in inputs.rows("run-times")})}
    if key == "calls":
        offered["number"] = [row["number"] for row in inputs.rows("trains")]
    save = partial(actions.save_table, actor, found, key)
    sheet = Sheet(inputs.table(key), inputs.rows(key), save, editable=True, suggestions=offered)
    return sheet.respond(request, "forecasts/table.html", _frame(found))


def archive(request: HttpRequest, pk: int) -> HttpResponse:
    found = actions.find(actor_of(request), pk)
    page = page_of(request, found.corrections.select_related("user", "ended_by").reverse())
    return render(request, "forecasts/archive.html", _frame(found) | {"page": page})


def _revision(request: HttpRequest) -> int:
    """A form without one matches no state."""
    text = request.POST.get("revision", "")
    return int(text) if text.isdecimal() and len(text) < 10 else -1


@require_POST
def build(request: HttpRequest, pk: int) -> HttpResponse:
    actor = actor_of(request)
    found = actions.find(actor, pk)
    try:
        actions.build(actor, found, _revision(request))
    except Refused as refusal:
        messages.error(request, str(refusal))
    return redirect(found)


@require_POST
def correct(request: HttpRequest, pk: int) -> HttpResponse:
    actor = actor_of(request)
    found = actions.find(actor, pk)
    actions.check_revision(found, revision := _revision(request))
    actions.correct(actor, found, correction_of(actions.current(found), request.POST), revision)
    return redirect(found)


@require_POST
def undo(request: HttpRequest, pk: int) -> HttpResponse:
    actor = actor_of(request)
    found = actions.find(actor, pk)
    actions.undo(actor, found, _revision(request), everything="everything" in request.POST)
    return redirect(found)
