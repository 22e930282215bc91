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
from techmap.composer import catalogue
from techmap.composer.calculations.charts import INTERVAL_PREFIX, station_chart
from techmap.composer.calculations.intervals import all_intervals, undecided
from techmap.composer.calculations.worksheet import Worked, Worksheet
from techmap.composer.checks import findings
from techmap.composer.checks.work_figures import performers, strangers
from techmap.composer.composing.charts import chart_block
from techmap.composer.composing.interval_charts import interval_chart
from techmap.composer.composing.map import Map
from techmap.composer.composing.working import working
from techmap.composer.draft_columns import REASON, VALUE
from techmap.composer.norms import NORMS
from techmap.composer.snapshot import Known
from techmap.document.html import write_blocks
from techmap.document.tree import Block, Chart, Link, paragraph
from techmap.maps.actions import figures
from techmap.maps.norms import OVERRIDES
from techmap.maps.snapshots import snapshot_of
from techmap.maps.tables import adoption_table
from techmap.maps.views.norms import listed


class AdoptionForm(forms.Form):
    """The table of adopted values checks what is typed."""

    value = forms.CharField(label="Принятое значение, мин")
    reason = forms.CharField(label=REASON.label, help_text=REASON.hint)


def _open(request: HttpRequest, esr: str) -> tuple[Station, Worksheet, dict[str, Any]]:
    station = actor_of(request).station(esr, Right.VIEW)
    sheet = Worksheet(snapshot_of(station))
    return station, sheet, {**station_context(request, station, "figures"), "menu": _menu(sheet).items()}


def _menu(sheet: Worksheet) -> dict[str, list[dict[str, Any]]]:
    """An interval that the station does not have is listed only while the station keeps a chart for it."""
    applying = {interval.chart.key for interval in all_intervals(sheet) if interval.chart}
    menu: dict[str, list[dict[str, Any]]] = {}
    for key, chart in sheet.snapshot.outline.charts.items():
        own, of_interval = key in sheet.snapshot.data.charts, key.startswith(INTERVAL_PREFIX)
        if own or key in applying or not of_interval:
            group = "Графики интервалов" if of_interval else "Технологические графики"
            menu.setdefault(group, []).append({"key": key, "title": chart.title, "own": own})
    return menu


def _table_page(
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
    return uncapitalised(step.label) if step and worked.names_headline else ""


def calculations(request: HttpRequest, esr: str) -> HttpResponse:
    _, sheet, context = _open(request, esr)
    groups = [
        (calculation.title, [(worked, _meaning(worked), _summary(worked)) for worked in group])
        for calculation, group in catalogue.groups(sheet)
    ]
    context |= {
        "groups": groups,
        "findings": findings(Map(sheet.snapshot), timezone.localdate()),
        "undecided": undecided(sheet) if sheet.sides else [sheet.snapshot.empty("block-sections")],
        "current": "results",
    }
    return render(request, "maps/calculations.html", context)


def calculation(request: HttpRequest, esr: str, key: str) -> HttpResponse:
    station, sheet, context = _open(request, esr)
    if (worked := catalogue.by_key(sheet).get(key)) is None:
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
        "adoptable": key in catalogue.adoptable(sheet) and actor.can(Right.EDIT_DRAFT, station),
        "chart": next((each.chart for each in all_intervals(sheet) if each.worked.key == key), None),
        "current": "results",
    }
    return render(request, "maps/calculation.html", context, status=400 if form.errors else 200)


def overrides(request: HttpRequest, esr: str) -> HttpResponseBase:
    station, sheet, context = _open(request, esr)
    page = _table_page(request, station, OVERRIDES, sheet.snapshot.data.overrides, figures.save_overrides)
    replaced = [(NORMS[key].heading, VALUE.show(sheet.railway_norm(key).value)) for key in sheet.overrides]
    context |= {"current": "overrides", "replaced": replaced, "replaced_title": "Нормы дороги для сравнения"}
    return page.respond(request, "maps/figures_sheet.html", context)


def adopted(request: HttpRequest, esr: str) -> HttpResponseBase:
    station, sheet, context = _open(request, esr)
    page = _table_page(
        request, station, adoption_table(sheet), sheet.snapshot.data.adopted, figures.save_adopted
    )
    replaced = [
        (worked.title, with_unit(step.printed, step.unit))
        for worked in catalogue.adoptable(sheet).values()
        if worked.adopted and (step := worked.step())
    ]
    context |= {"current": "adopted", "replaced": replaced, "replaced_title": "Значения по расчету"}
    return page.respond(request, "maps/figures_sheet.html", context)


def chart(request: HttpRequest, esr: str, key: str) -> HttpResponseBase:
    station, sheet, context = _open(request, esr)
    snapshot = sheet.snapshot
    table = figures.chart_table(snapshot, key)
    page = _table_page(request, station, table, snapshot.operations(key), figures.save_chart, key)
    page.suggestions["performer"] = performers(snapshot)
    timed = station_chart(sheet, key)
    placed = timed.schedule
    context |= {
        "chart_key": key,
        "total": format_number(placed.total_min) if placed and not key.startswith(INTERVAL_PREFIX) else "",
        "findings": list(strangers(snapshot, timed)),
        "own": key in snapshot.data.charts,
        "drawn": lambda: write_blocks(_drawn(sheet, key)),
    }
    return page.respond(request, "maps/chart.html", context)


def _drawn(sheet: Worksheet, key: str) -> list[Block]:
    """An interval's chart is drawn for each side that has that interval, with the driver's part."""
    blocks: list[Block] = []
    for interval in all_intervals(sheet):
        if interval.chart and interval.chart.key == key and (drawn := interval_chart(interval)):
            title = Link(interval.worked.title, interval.worked.href)
            blocks += [paragraph(title, style="lead"), Chart(*drawn, landscape=False)]
    return blocks or [chart_block(station_chart(sheet, key), None)]


@require_POST
def reset_chart(request: HttpRequest, esr: str, key: str) -> HttpResponse:
    actor = actor_of(request)
    figures.save_chart(actor, actor.station(esr, Right.VIEW), key, [])
    return redirect("maps:chart", esr, key)


def norms(request: HttpRequest) -> HttpResponseBase:
    return listed(request)
