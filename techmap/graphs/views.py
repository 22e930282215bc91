"""The graph for those who read it, and the traffic service's pages for making it."""

from functools import partial
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from stations.access import actor_of
from stations.errors import Refused
from stations.exchange.uploads import upload_for_preview
from stations.views.http import download
from stations.views.table_page import Sheet
from techmap.graphs import actions, files, reports
from techmap.graphs.line_facts import Survey
from techmap.graphs.problems import Incomplete, problem_of, strays
from techmap.graphs.tables import Inputs


def graph(request: HttpRequest, pk: int) -> HttpResponse:
    return render(request, "graphs/graph.html", {"line": actions.find_line(actor_of(request), pk)})


def file(request: HttpRequest, pk: int, kind: str, draft: bool = False) -> HttpResponseBase:
    line = actions.find_line(actor_of(request), pk, to_edit=draft)
    report = reports.require(line, draft=draft)
    return download(files.write(report, kind), files.name(report, kind))


def _frame(inputs: Inputs) -> dict[str, Any]:
    pk = inputs.line.pk
    tabs = [
        ("График", reverse("graphs:draft", args=[pk])),
        *((table.title, inputs.href(key)) for key, table in inputs.tables.items()),
        ("Загрузка расписания", reverse("graphs:import", args=[pk])),
    ]
    return {"line": inputs.line, "tabs": tabs}


def draft(request: HttpRequest, pk: int) -> HttpResponse:
    line = actions.find_line(actor_of(request), pk, to_edit=True)
    survey, inputs, gaps = Survey(line), Inputs(line), []
    try:
        problem_of(survey, inputs)
    except Incomplete as incomplete:
        gaps = incomplete.gaps
    report, published = reports.built(inputs, survey), reports.published(line, survey)
    context = {
        "version": inputs.version,
        "gaps": gaps,
        "strays": strays(inputs),
        "survey": survey,
        "report": report,
        "published": published,
        "is_published": bool(report and published and report.is_published_as(published)),
    }
    return render(request, "graphs/draft.html", _frame(inputs) | context)


def table(request: HttpRequest, pk: int, key: str) -> HttpResponseBase:
    actor = actor_of(request)
    inputs = Inputs(actions.find_line(actor, pk, to_edit=True))
    numbers = {"number": [row["number"] for row in inputs.rows("trains")]} if key == "calls" else {}
    save = partial(actions.save_table, actor, inputs.line, key)
    sheet = Sheet(inputs.table(key), inputs.rows(key), save, editable=True, suggestions=numbers)
    return sheet.respond(request, "graphs/table.html", _frame(inputs))


def import_timetable(request: HttpRequest, pk: int) -> HttpResponse:
    actor = actor_of(request)
    inputs = Inputs(actions.find_line(actor, pk, to_edit=True))
    page = partial(render, request, "graphs/import.html")
    if request.method != "POST":
        return page(_frame(inputs))
    confirmed = "token" in request.POST
    version = request.POST.get("version", "") if confirmed else inputs.version
    try:
        data, token = upload_for_preview(request)
        read = actions.import_timetable(actor, inputs.line, data, version, dry_run=not confirmed)
    except Refused as refusal:
        return page(_frame(inputs) | {"refusal": refusal}, status=refusal.status)
    if confirmed:
        messages.success(
            request, f"Расписание загружено. Поездов добавлено или изменено: {len(read.changes)}."
        )
        return redirect("graphs:draft", pk)
    preview = {"changes": read.changes, "remarks": read.remarks, "token": token, "version": version}
    return page(_frame(inputs) | {"preview": preview})


@require_POST
def build(request: HttpRequest, pk: int) -> HttpResponse:
    actor = actor_of(request)
    line = actions.find_line(actor, pk, to_edit=True)
    try:
        actions.build(actor, line, request.POST.get("version", ""), fill="fill" in request.POST)
    except Refused as refusal:
        messages.error(request, str(refusal))
    return redirect("graphs:draft", pk)


@require_POST
def publish(request: HttpRequest, pk: int) -> HttpResponse:
    actor = actor_of(request)
    line = actions.find_line(actor, pk, to_edit=True)
    try:
        actions.publish(actor, line, request.POST.get("digest", ""), normative="normative" in request.POST)
    except Refused as refusal:
        messages.error(request, str(refusal))
        return redirect("graphs:draft", pk)
    messages.success(request, "График опубликован и включен в проекты карт станций участка.")
    return redirect(line)


@require_POST
def withdraw(request: HttpRequest, pk: int) -> HttpResponse:
    actor = actor_of(request)
    actions.withdraw(actor, actions.find_line(actor, pk, to_edit=True))
    messages.success(request, "График снят с публикации.")
    return redirect("graphs:draft", pk)
