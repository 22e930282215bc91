"""The notice on the traffic service's pages that some norms are still the textbook's."""

from typing import Any

from django import template

from techmap.maps.confirmation import RailwayStandard

register = template.Library()

NAMED = 4


@register.inclusion_tag("norms/notice.html")
def unconfirmed_norms() -> dict[str, Any]:
    standard = RailwayStandard.read()
    titles = standard.unconfirmed.titles
    return {
        "count": len(titles),
        "named": titles[:NAMED],
        "more": len(titles) > NAMED,
        "is_remainder": bool(standard.confirmed),
    }
