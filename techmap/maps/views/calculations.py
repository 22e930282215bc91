"""A map's calculations, the norms behind them, and its charts."""

from functools import partial
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.utils import timezone
from django.views.decorators.http import require_POST

from stations.access import Right, actor_of
from stations.errors import InvalidRows, NotFound
from stations.models import Station
from stations.schema.table import Row
from stations.tables.base import Table
from stations.text import quoted, uncapitalised
from stations.views.facts import station_context
from stations.views.table_page import Sheet
from techmap.calc.numerals import format_number, with_unit
from techmap.composer.calculations import Results
from techmap.composer.calculations.charts import INTERVAL_PREFIX
from techmap.composer.calculations.intervals import undecided
from techmap.composer.calculations.worksheet import Worked
from techmap.composer.checks import findings, performers, strangers
from techmap.composer.composing import Map
from techmap.composer.composing.charts import chart_block, interval_chart
from techmap.composer.composing.working import working
from techmap.composer.snapshot import Known, address
from techmap.document.html import write_blocks
from techmap.document.tree import Block, Chart, Link, paragraph
from techmap.maps.actions import figures
from techmap.maps.models import Norm
from techmap.maps.norms import NORMS, OVERRIDES, RAILWAY_NORMS, REASON, VALUE
from techmap.maps.snapshots import snapshot_of
from techmap.maps.tables import adoption_table

# Calculations whose title does not say which of their results is the one shown.
_SEVERAL_RESULTS = ("resistance", "track-", "reserve-", "snow-")


class AdoptionForm(forms.Form):
    """The table of adopted values checks what is typed."""

    value = forms.CharField(label="Принятое значение, мин")
    reason = forms.CharField(label=REASON.label, help_text=REASON.hint)


def _open(request: HttpRequest, esr: str) -> tuple[Station, Results, dict[str, Any]]:
    station = actor_of(request).station(esr, Right.VIEW)
    results = Results(snapshot_of(station))
    return station, results, {**station_context(request, station, "figures"), "menu": _menu(results).items()}


def _menu(results: Results) -> dict[str, list[dict[str, Any]]]:
    """An interval that the station does not have is listed only while the station keeps a chart for it."""
    applying = {interval.chart.key for interval in results.intervals if interval.chart}
    menu: dict[str, list[dict[str, Any]]] = {}
    for key, chart in results.snapshot.outline.charts.items():
        own, of_interval = key in results.snapshot.data["charts"], key.startswith(INTERVAL_PREFIX)
        if own or key in applying or not of_interval:
            group = "Графики интервалов" if of_interval else "Технологические графики"
            menu.setdefault(group, []).append({**chart, "own": own})
    return menu


def _sheet(
    request: HttpRequest, station: Station, table: Table, rows: list[Row], action: Any, *key: str
) -> Sheet:
    actor = actor_of(request)
    return Sheet(table, rows, partial(action, actor, station, *key), actor.can(Right.EDIT_DRAFT, station))


def _summary(worked: Worked) -> str:
    step, value = worked.step(), worked.value
    if not (step and isinstance(value, Known)):
        return ""
    return with_unit(format_number(value.value, 3) if worked.adopts else step.printed, step.unit)


def _meaning(worked: Worked) -> str:
    step = worked.step()
    return uncapitalised(step.label) if step and worked.key.startswith(_SEVERAL_RESULTS) else ""


def calculations(request: HttpRequest, esr: str) -> HttpResponse:
    _, results, context = _open(request, esr)
    groups = [
        (title, [(worked, _meaning(worked), _summary(worked)) for worked in group])
        for (_, title), group in results.groups().items()
    ]
    unknown = dict.fromkeys(gap for side in results.sides for gap in undecided(results.sheet, side))
    context |= {
        "groups": groups,
        "findings": findings(Map(results.snapshot), timezone.localdate()),
        "undecided": list(unknown) if results.sides else [results.snapshot.empty("block-sections")],
        "current": "results",
    }
    return render(request, "maps/calculations.html", context)


def calculation(request: HttpRequest, esr: str, key: str) -> HttpResponse:
    station, results, context = _open(request, esr)
    if (worked := results.by_key().get(key)) is None:
        raise NotFound(f"В проекте карты нет расчета {quoted(key)}.")
    actor, initial = actor_of(request), worked.adopted or {"value": None}
    form = AdoptionForm(
        request.POST if request.method == "POST" else None,
        initial={**initial, "value": VALUE.editable(initial["value"])},
    )
    if form.is_valid():
        try:
            figures.adopt(actor, station, key, **form.cleaned_data)
            return redirect(worked.href)
        except InvalidRows as refusal:
            for error in refusal.errors:
                form.add_error(error.column if error.column in form.fields else None, error.message)
    context |= {
        "worked": worked,
        "meaning": _meaning(worked),
        "form": form,
        "summary": _summary(worked),
        "working": write_blocks(working(worked)),
        "adoptable": key in results.adoptable() and actor.can(Right.EDIT_DRAFT, station),
        "chart": next((each.chart for each in results.intervals if each.worked.key == key), None),
        "current": "results",
    }
    return render(request, "maps/calculation.html", context, status=400 if form.errors else 200)


def overrides(request: HttpRequest, esr: str) -> HttpResponseBase:
    station, results, context = _open(request, esr)
    sheet = _sheet(request, station, OVERRIDES, results.snapshot.data["overrides"], figures.save_overrides)
    replaced = [
        (NORMS[key].heading, VALUE.show(results.sheet.railway_norm(key)["value"]))
        for key in results.sheet.overrides
    ]
    context |= {"current": "overrides", "replaced": replaced, "replaced_title": "Нормы дороги для сравнения"}
    return sheet.respond(request, "maps/figures_sheet.html", context)


def adopted(request: HttpRequest, esr: str) -> HttpResponseBase:
    station, results, context = _open(request, esr)
    sheet = _sheet(
        request, station, adoption_table(results), results.snapshot.data["adopted"], figures.save_adopted
    )
    replaced = [
        (worked.title, with_unit(step.printed, step.unit))
        for worked in results.adoptable().values()
        if worked.adopted and (step := worked.step())
    ]
    context |= {"current": "adopted", "replaced": replaced, "replaced_title": "Значения по расчету"}
    return sheet.respond(request, "maps/figures_sheet.html", context)


def chart(request: HttpRequest, esr: str, key: str) -> HttpResponseBase:
    station, results, context = _open(request, esr)
    snapshot = results.snapshot
    table = figures.chart_table(snapshot, key)
    sheet = _sheet(request, station, table, snapshot.operations(key), figures.save_chart, key)
    sheet.suggestions["performer"] = performers(snapshot)
    timed = results.chart(key)
    placed = timed.schedule
    context |= {
        "chart_key": key,
        "total": format_number(placed.total_min) if placed and not key.startswith(INTERVAL_PREFIX) else "",
        "findings": list(strangers(snapshot, timed)),
        "own": key in snapshot.data["charts"],
        "drawn": lambda: write_blocks(_drawn(results, key)),
    }
    return sheet.respond(request, "maps/chart.html", context)


def _drawn(results: Results, key: str) -> list[Block]:
    """An interval's chart is drawn for each side that has that interval, with the driver's part."""
    blocks: list[Block] = []
    for interval in results.intervals:
        if interval.chart and interval.chart.key == key and (drawn := interval_chart(interval)):
            title = Link(interval.worked.title, interval.worked.href)
            blocks += [paragraph(title, style="lead"), Chart(*drawn, landscape=False)]
    return blocks or [chart_block(results.chart(key), None)]


@require_POST
def reset_chart(request: HttpRequest, esr: str, key: str) -> HttpResponse:
    actor = actor_of(request)
    figures.save_chart(actor, actor.station(esr, Right.VIEW), key, [])
    return redirect("maps:chart", esr, key)


def norms(request: HttpRequest) -> HttpResponseBase:
    actor = actor_of(request)
    actor.require(Right.READ)
    if (key := request.GET.get("norm")) in NORMS:  # a map knows a norm by its key, the table by its row
        return redirect(f"{address('maps:norms')}#value:{Norm.objects.get(key=key).pk}")
    sheet = Sheet(
        RAILWAY_NORMS, RAILWAY_NORMS.rows(None), partial(figures.save_norms, actor), actor.can(Right.MANAGE)
    )
    return sheet.respond(request, "stations/sheet_page.html", {})
