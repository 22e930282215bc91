"""A map's calculations, the norms behind them, and its charts."""

from functools import partial
from typing import Any

from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from stations.access import Right, actor_of
from stations.errors import NotFound
from stations.models import Station
from stations.tables.base import Table
from stations.tables.columns import Row
from stations.text import quoted
from stations.views.facts import station_context
from stations.views.sheets import Sheet
from techmap.calc import format_number
from techmap.document.html import write_blocks
from techmap.document.tree import Block, Chart, Link, paragraph
from techmap.maps.actions import figures
from techmap.maps.calculations import Results
from techmap.maps.calculations.adoption import adoption_table
from techmap.maps.calculations.charts import INTERVAL_PREFIX
from techmap.maps.calculations.intervals import undecided
from techmap.maps.calculations.worksheet import Worked
from techmap.maps.composing.charts import chart_block, interval_chart
from techmap.maps.composing.working import working
from techmap.maps.norms import OVERRIDES, RAILWAY_NORMS
from techmap.maps.snapshot import Known, Snapshot
from techmap.maps.taking import snapshot_of


def _open(request: HttpRequest, esr: str) -> tuple[Station, Results, dict[str, Any]]:
    station = actor_of(request).station(esr, Right.VIEW)
    snapshot = snapshot_of(station)
    menu: dict[str, list[dict[str, Any]]] = {}
    for key, chart in snapshot.outline.charts.items():
        group = "Графики интервалов" if key.startswith(INTERVAL_PREFIX) else "Технологические графики"
        menu.setdefault(group, []).append({**chart, "own": key in snapshot.data["charts"]})
    return station, Results(snapshot), {**station_context(request, station, "figures"), "menu": menu.items()}


def _sheet(
    request: HttpRequest, station: Station, table: Table, rows: list[Row], action: Any, *key: str
) -> Sheet:
    actor = actor_of(request)
    return Sheet(table, rows, partial(action, actor, station, *key), actor.can(Right.EDIT_DRAFT, station))


def _summary(worked: Worked) -> str:
    step, value = worked.step(), worked.value
    if not (step and isinstance(value, Known)):
        return ""
    return f"{format_number(value.value, 3) if worked.adopts else step.printed} {step.unit}".strip()


def calculations(request: HttpRequest, esr: str) -> HttpResponse:
    _, results, context = _open(request, esr)
    groups = [(title, [(w, _summary(w)) for w in group]) for (_, title), group in results.groups().items()]
    unknown = dict.fromkeys(gap for side in results.sides for gap in undecided(results.sheet, side))
    context |= {
        "groups": groups,
        "undecided": list(unknown) if results.sides else [results.snapshot.empty("block-sections")],
        "current": "results",
    }
    return render(request, "maps/calculations.html", context)


def calculation(request: HttpRequest, esr: str, key: str) -> HttpResponse:
    station, results, context = _open(request, esr)
    if (worked := results.by_key().get(key)) is None:
        raise NotFound(f"В проекте карты нет расчета {quoted(key)}.")
    context |= {
        "worked": worked,
        "summary": _summary(worked),
        "working": write_blocks(working(worked)),
        "adoptable": key in results.adoptable() and actor_of(request).can(Right.EDIT_DRAFT, station),
        "chart": next((each.chart for each in results.intervals if each.worked.key == key), None),
        "current": "results",
    }
    return render(request, "maps/calculation.html", context)


def overrides(request: HttpRequest, esr: str) -> HttpResponseBase:
    station, results, context = _open(request, esr)
    sheet = _sheet(request, station, OVERRIDES, results.snapshot.data["overrides"], figures.save_overrides)
    return sheet.respond(request, "maps/figures_sheet.html", {**context, "current": "overrides"})


def adopted(request: HttpRequest, esr: str) -> HttpResponseBase:
    station, results, context = _open(request, esr)
    sheet = _sheet(
        request, station, adoption_table(results), results.snapshot.data["adopted"], figures.save_adopted
    )
    return sheet.respond(request, "maps/figures_sheet.html", {**context, "current": "adopted"})


def chart(request: HttpRequest, esr: str, key: str) -> HttpResponseBase:
    station, results, context = _open(request, esr)
    snapshot = results.snapshot
    table = figures.chart_table(snapshot, key)
    sheet = _sheet(request, station, table, snapshot.operations(key), figures.save_chart, key)
    sheet.suggestions["performer"] = _performers(snapshot)
    context |= {
        "chart_key": key,
        "own": key in snapshot.data["charts"],
        "drawn": lambda: write_blocks(_drawn(results, key)),
    }
    return sheet.respond(request, "maps/chart.html", context)


def _performers(snapshot: Snapshot) -> list[str]:
    return [row["name"] for row in snapshot.rows("staff") + snapshot.outline.rows("outsiders")]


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
    sheet = Sheet(
        RAILWAY_NORMS, RAILWAY_NORMS.rows(None), partial(figures.save_norms, actor), actor.can(Right.MANAGE)
    )
    return sheet.respond(request, "stations/sheet_page.html", {})
