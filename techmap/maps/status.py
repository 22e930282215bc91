"""Where each station's map stands, as annotations for lists."""

from django.db.models import Exists, OuterRef, Q, Subquery
from django.utils import timezone

from stations.models.register import StationQuerySet
from techmap.maps.models import Draft, Edition, Submission

#: What a list can be narrowed to: the name for people, and the condition on the annotations.
STATES = {
    "none": ("нет ни карты, ни проекта", Q(edition_number=None, has_draft=False)),
    "draft": ("только проект", Q(edition_number=None, has_draft=True)),
    "review": ("на согласовании", Q(last_submission="review")),
    "returned": ("возвращена на доработку", Q(last_submission="returned")),
    "in_force": ("есть действующая редакция", Q(edition_number__isnull=False)),
}


def with_status(stations: StationQuerySet) -> StationQuerySet:
    current = Edition.objects.filter(station=OuterRef("pk")).in_force(timezone.localdate())
    return stations.select_related("division").annotate(
        has_draft=Exists(Draft.objects.filter(station=OuterRef("pk"))),
        last_submission=Subquery(Submission.objects.filter(station=OuterRef("pk")).values("status")[:1]),
        edition_number=Subquery(current.values("number")[:1]),
        edition_date=Subquery(current.values("approved_on")[:1]),
    )
