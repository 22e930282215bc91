"""Narrowing the plan and counting it, in a number of queries that does not grow with the stations."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import date

from dateutil.relativedelta import relativedelta
from django.db.models import Count, Q
from django.db.models.functions import Coalesce, Least
from django.utils.dates import MONTHS

from stations.access import Actor, Right
from techmap.planning.models import Code, Item, ItemQuerySet, Reason

OVERDUE, LATER = "overdue", "later"
MONTHS_SHOWN = 12
#: ``Item.planned_on`` in SQL.
_DAY = Least(Coalesce("scheduled_on", "due"), "due")


@dataclass(frozen=True)
class Span:
    """A column of the plan. ``test`` is a condition on the items that ``visible`` gives."""

    key: str
    name: str
    short: str
    test: Q
    year: int | None = None


@dataclass(frozen=True)
class Load:
    """How many maps a division has in each span."""

    division_id: int | None
    name: str
    counts: list[tuple[Span, int]]

    @property
    def total(self) -> int:
        return sum(count for _, count in self.counts)


def visible(actor: Actor) -> ItemQuerySet:
    """The open items that the actor may see. Spans test their ``day``."""
    items = Item.objects.open().filter(station__in=actor.stations(Right.VIEW))
    return items.alias(day=_DAY)


def in_order(items: ItemQuerySet, today: date) -> ItemQuerySet:
    """The overdue first, then in the order of work."""
    return items.alias(in_time=Q(due__gte=today)).order_by("in_time", _DAY, "station__sort_key", "pk")


def month_span(first: date, today: date) -> Span:
    """Work that was planned for an earlier month and is not yet overdue falls to the present one."""
    test = Q(due__gte=today, day__lt=first + relativedelta(months=1))
    if first != today.replace(day=1):
        test &= Q(day__gte=max(first, today))
    name = str(MONTHS[first.month]).lower()
    return Span(f"{first:%Y-%m}", f"{name} {first.year}", name[:3], test, first.year)


def spans(today: date) -> list[Span]:
    """Every open item is in exactly one."""
    *months, end = (today + relativedelta(day=1, months=ahead) for ahead in range(MONTHS_SHOWN + 1))
    return [
        Span(OVERDUE, "просрочено", "проср.", Q(due__lt=today)),
        *(month_span(first, today) for first in months),
        Span(LATER, "позже", "позже", Q(day__gte=end)),
    ]


def by_division(items: ItemQuerySet, today: date) -> list[Load]:
    columns = spans(today)
    rows = (
        items.values_list("station__division", "station__division__name", "station__division__position")
        .annotate(**{f"span_{n}": Count("pk", filter=span.test) for n, span in enumerate(columns)})
        .order_by()
    )
    return [
        Load(pk, name or "Отделение не указано", list(zip(columns, counts, strict=True)))
        for pk, name, _, *counts in sorted(rows, key=lambda row: (row[0] is None, row[2], row[0]))
    ]


def summed(loads: list[Load], today: date) -> Load:
    counts = [(span, sum(load.counts[n][1] for load in loads)) for n, span in enumerate(spans(today))]
    return Load(None, "Всего", counts)


def by_reason(items: ItemQuerySet) -> list[tuple[Code, int]]:
    """A map with two reasons of one kind counts once."""
    reasons = Reason.objects.filter(item__in=items.order_by()).order_by()
    counts = dict(reasons.values_list("code").annotate(maps=Count("item", distinct=True)))
    return [(code, counts.get(code, 0)) for code in Code]
