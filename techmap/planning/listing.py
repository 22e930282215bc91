"""A plan item as scripts get it, from the command and from the API."""

from typing import Any

from techmap.planning.models import Item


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
