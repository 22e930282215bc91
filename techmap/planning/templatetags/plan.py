"""The plan's pieces of other apps' pages."""

from datetime import date
from typing import Any

from django import template
from django.db.models import Count, Q
from django.utils import timezone

from stations.access import Right, actor_of
from stations.models import Station
from stations.text import plural, show_date
from techmap.planning import freshness, reminders, selection
from techmap.planning.marks import BACKLOG
from techmap.planning.models import Item

register = template.Library()

SHOWN_AT_HOME = 5
SOON_DAYS = 30


@register.inclusion_tag("planning/due.html")
def due(day: date) -> dict[str, Any]:
    """A date, and how near it is if that matters."""
    left = (day - timezone.localdate()).days
    days = plural(abs(left), "день", "дня", "дней")
    remark = f"просрочено на {days}" if left < 0 else f"через {days}" if left else "сегодня"
    return {"day": show_date(day), "remark": remark if left <= SOON_DAYS else "", "is_overdue": left < 0}


@register.filter
def heading(section: dict[str, str]) -> str:
    """Of a section that a reason touches. An appendix has a letter for its number."""
    number, title = section["number"], section["title"]
    return f"Приложение {number}. {title}" if number.isalpha() else f"{number} {title}".strip()


@register.simple_tag(takes_context=True)
def unread_reminders(context: template.RequestContext) -> int:
    return reminders.current(actor_of(context.request).user_id).filter(read_at=None).count()


@register.inclusion_tag("planning/home_card.html", takes_context=True)
def home_card(context: template.RequestContext) -> dict[str, Any]:
    """The nearest items of the user's own station, divisions or railway."""
    actor, today = actor_of(context.request), timezone.localdate()
    behind = freshness.in_words(BACKLOG.arrears(actor.stations(Right.VIEW)))
    items = selection.visible(actor)
    month = selection.month_span(today.replace(day=1), today)
    counts = items.aggregate(
        total=Count("pk"),
        overdue=Count("pk", filter=Q(due__lt=today)),
        this_month=Count("pk", filter=month.test),
        mine=Count("pk", filter=Q(responsible=actor.user_id)),
        unassigned=Count("pk", filter=Q(responsible=None)),
    )
    return {
        **counts,
        "items": selection.in_order(items, today).detailed()[:SHOWN_AT_HOME],
        "month": month,
        "behind": behind,
        "user_id": actor.user_id,
        "may_manage": actor.can(Right.MANAGE),
    }


@register.inclusion_tag("planning/station_card.html")
def station_card(station: Station) -> dict[str, Any]:
    behind = freshness.STATION_NOTES[BACKLOG.state_of(station)]
    item = Item.objects.open().detailed().filter(station=station).first()
    return {"station": station, "item": item, "behind": behind}
