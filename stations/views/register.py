"""The traffic service's pages for the network itself: stations, lines, divisions and files of them."""

from contextlib import suppress
from functools import partial

from django.contrib import messages
from django.db.models import Count, Max
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render

from stations import actions
from stations.access import Right, actor_of
from stations.consequences import Unconfirmed, shown
from stations.errors import NotFound, Refused
from stations.exchange.register import COLUMNS, import_register, register_rows
from stations.exchange.spreadsheets import WRITERS
from stations.exchange.tables import export_cells
from stations.exchange.uploads import upload_for_preview
from stations.forms import LineForm, StationForm
from stations.models import Change, Line
from stations.tables.network import DIVISIONS, LINE_STOPS
from stations.views.http import download, page_of
from stations.views.table_page import Sheet


def station_form(request: HttpRequest, esr: str = "") -> HttpResponse:
    actor = actor_of(request)
    actor.require(Right.MANAGE)
    station = actor.station(esr, Right.MANAGE) if esr else None
    title = f"Станция {station}" if station else "Новая станция"
    form = StationForm(request.POST if request.method == "POST" else None, instance=station)
    if form.is_valid():
        return redirect(actions.save_station(actor, form.instance))
    return render(request, "site/form.html", {"form": form, "title": title})


def lines(request: HttpRequest) -> HttpResponse:
    actor_of(request).require(Right.VIEW)
    found = Line.objects.annotate(points=Count("stops"), km=Max("stops__km")).order_by("code")
    return render(request, "stations/lines.html", {"lines": found})


def line(request: HttpRequest, pk: int) -> HttpResponseBase:
    actor = actor_of(request)
    actor.require(Right.VIEW)
    found = get_object_or_404(Line, pk=pk)
    save = partial(actions.save_line_stops, actor, found)
    sheet = Sheet(LINE_STOPS, LINE_STOPS.rows(found), save, editable=actor.can(Right.MANAGE), asks_first=True)
    return sheet.respond(request, "stations/line.html", {"line": found})


def line_form(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    actor = actor_of(request)
    actor.require(Right.MANAGE)
    found = None if pk is None else get_object_or_404(Line, pk=pk)
    title = f"Участок {found}" if found else "Новый участок"
    form = LineForm(request.POST if request.method == "POST" else None, instance=found)
    if form.is_valid():
        return redirect(actions.save_line(actor, form.instance))
    return render(request, "site/form.html", {"form": form, "title": title})


def divisions(request: HttpRequest) -> HttpResponseBase:
    actor = actor_of(request)
    actor.require(Right.MANAGE)
    sheet = Sheet(DIVISIONS, DIVISIONS.rows(None), partial(actions.save_divisions, actor), editable=True)
    return sheet.respond(request, "stations/sheet_page.html", {})


def import_file(request: HttpRequest) -> HttpResponse:
    actor = actor_of(request)
    actor.require(Right.MANAGE)
    if request.method != "POST":
        return render(request, "stations/import.html")
    try:
        data, token = upload_for_preview(request)
        if "token" in request.POST:
            with suppress(Unconfirmed):  # the consequences are no longer those that were shown
                report = import_register(actor, data, confirmed=request.POST.get("confirmed"))
                messages.success(request, "Реестр загружен. " + ". ".join(report.summary()) + ".")
                return redirect("station-list")
        report = import_register(actor, data, dry_run=True)
    except Refused as refusal:
        return render(request, "stations/import.html", {"refusal": refusal}, status=400)
    preview = {
        "summary": report.summary(),
        "changes": report.changes,
        "remarks": report.remarks,
        "token": token,
        "is_repeated": "token" in request.POST,
        **shown(report.consequences),
    }
    return render(request, "stations/import.html", {"preview": preview})


def export_file(request: HttpRequest, kind: str) -> HttpResponseBase:
    actor = actor_of(request)
    actor.require(Right.VIEW)
    if kind not in WRITERS:
        raise NotFound("Реестр выгружается в форматах CSV и XLSX.")
    rows = register_rows(actor.stations(Right.VIEW))
    return download(WRITERS[kind](export_cells(COLUMNS, rows)), f"Реестр станций.{kind}")


def log(request: HttpRequest) -> HttpResponse:
    actor_of(request).require(Right.MANAGE)
    page = page_of(request, Change.objects.select_related("user", "station"))
    return render(request, "stations/railway_log.html", {"page": page})
