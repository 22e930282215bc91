"""A plan item as scripts get it, from the command and from the API."""

from typing import Any

from django.db.models import Case, Value, When

from techmap.jobs.backlog import State
from techmap.planning.marks import BACKLOG
from techmap.planning.models import Item, ItemQuerySet


def with_review(items: ItemQuerySet) -> ItemQuerySet:
    """Gives each item the ``review`` state of its station, which ``as_json`` needs."""
    state = Case(
        When(station__in=BACKLOG.failed.values("station"), then=Value(State.SET_ASIDE.value)),
        When(station__in=BACKLOG.marks.values("station"), then=Value(State.WAITING.value)),
        default=Value(State.CURRENT.value),
    )
    return items.detailed().annotate(review=state)


def as_json(item: Item) -> dict[str, Any]:
    station = item.station
    return {
        "id": item.pk,
        "esr": station.esr,
        "name": station.name,
        "division": station.division.name if station.division else None,
        "due": item.due.isoformat(),
        "planned_on": item.planned_on.isoformat(),
        "responsible": item.responsible.username if item.responsible else None,
        "review": vars(item)["review"],
        "reasons": [
            {
                "code": reason.code,
                "text": reason.text,
                "due": reason.due.isoformat(),
                "sections": [section["key"] for section in reason.sections],
            }
            for reason in item.reasons.all()
        ],
    }
