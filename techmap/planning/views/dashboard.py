"""The plan as a whole: its page and its files."""

from dataclasses import dataclass
from typing import Any

from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import render
from django.utils import timezone

from stations.access import Right, actor_of
from stations.errors import Refused
from stations.text import show_date
from stations.views.http import download, page_of
from techmap.planning import exports, freshness, selection
from techmap.planning.forms import Filters
from techmap.planning.marks import BACKLOG

OVERDUE_SHOWN = 5
BAR_PX, LABEL_PX = 112, 18


@dataclass(frozen=True)
class Bar:
    """Whole numbers only: a template would print a fraction with a decimal comma."""

    subject: Any
    count: int
    length: int

    @property
    def top(self) -> int:
        return LABEL_PX + BAR_PX - self.length


def _bars(counts: list[tuple[Any, int]], longest: int) -> list[Bar]:
    most = max(1, *(count for _, count in counts))
    return [Bar(subject, count, -(-longest * count // most)) for subject, count in counts]


def _filters(request: HttpRequest) -> Filters:
    actor = actor_of(request)
    actor.require(Right.VIEW)
    return Filters(request.GET, actor, timezone.localdate())


def dashboard(request: HttpRequest) -> HttpResponse:
    filters = _filters(request)
    behind = freshness.in_words(BACKLOG.arrears(filters.stations()))
    today = filters.today
    items = selection.in_order(filters.items(), today).detailed()
    overdue = items.filter(due__lt=today)
    loads = selection.by_division(filters.items(but="month"), today)
    totals = selection.summed(loads, today)
    context = {
        "form": filters,
        "chosen": filters.cleaned_data,
        "in_words": filters.in_words(),
        "today": today,
        "behind": behind,
        "formats": exports.FORMATS,
        "overdue": overdue[:OVERDUE_SHOWN],
        "overdue_count": overdue.count(),
        "loads": loads,
        "totals": totals,
        "chart_height": BAR_PX + LABEL_PX,
        "month_bars": _bars(totals.counts, BAR_PX),
        "reason_bars": _bars(selection.by_reason(filters.items(but="reason")), 100),
        "page": page_of(request, items),
    }
    return render(request, "planning/dashboard.html", context)


def plan_file(request: HttpRequest, kind: str) -> HttpResponseBase:
    filters = _filters(request)
    if filters.errors:  # a file cannot show that a filter was ignored
        names = ", ".join(f"«{filters[name].label}»" for name in filters.errors)
        raise Refused(f"Отбор устарел или указан неверно: {names}. Откройте план и выберите заново.")
    site = request.build_absolute_uri("/").removesuffix("/")
    behind = freshness.in_words(freshness.after_waiting(filters.stations()))
    today, chosen = filters.today, filters.in_words()
    data = exports.export(filters.items(), kind, today, chosen=chosen, site=site, behind=behind)
    name = f"План переработки техкарт на {show_date(today)}{' (неполный)' if behind else ''}"
    response = download(data, f"{name}.{kind}")
    if kind == "ics":
        response["Content-Type"] = "text/calendar; charset=utf-8"
    return response
