"""What every page of the editor shares."""

from typing import Any

from django.http import HttpRequest

from stations.access import Right, actor_of
from stations.models import Station
from techmap.composer.calculations.charts import INTERVAL_PREFIX
from techmap.composer.outline.structure import Outline, StandardChart
from techmap.maps import norms, outline_versions
from techmap.standard import changes, tables, updates, validation, working_copy

_CHOSEN = "standard-station"


def opened(request: HttpRequest, tab: str) -> tuple[Outline, dict[str, Any]]:
    actor_of(request).require(Right.MANAGE)
    outline, published = working_copy.outline(), outline_versions.current()
    found = changes.between(published, outline)
    charts: dict[str, list[StandardChart]] = {}
    for key, chart in outline.charts.items():
        group = "Графики интервалов" if key.startswith(INTERVAL_PREFIX) else "Технологические графики"
        charts.setdefault(group, []).append(chart)
    waiting = updates.waiting(outline)
    return outline, {
        "updates": waiting,
        "update_count": len(waiting) + len(norms.with_new_default()),
        "tab": tab,
        "published": published,
        "changes": found,
        "badges": {change.href: change.badge or "изменен" for change in found},
        "groups": working_copy.groups(outline),
        "lists": tables.LISTS.values(),
        "charts": charts.items(),
    }


def chosen_station(request: HttpRequest) -> Station | None:
    """The station to preview on, remembered from page to page. None is one that has entered nothing."""
    esr = request.POST.get("station", request.GET.get("station"))
    if esr is not None:
        station = actor_of(request).station(esr, Right.VIEW) if esr else None
        if request.session.get(_CHOSEN) != esr:
            request.session[_CHOSEN] = esr
        return station
    if _CHOSEN in request.session:
        return Station.objects.filter(esr=request.session[_CHOSEN]).first()
    return validation.sample()


def station_choice(request: HttpRequest) -> dict[str, Any]:
    return {"chosen": chosen_station(request), "stations": Station.objects.values_list("esr", "name")}
