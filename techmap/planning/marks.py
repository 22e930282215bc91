"""Marking stations whose plan items need another look. ``review`` works the marks off."""

from django.db.models import QuerySet

from stations.models import Station
from techmap.planning.models import Mark


def mark(stations: QuerySet[Station]) -> None:
    ids = stations.order_by().values_list("pk", flat=True).distinct()
    Mark.objects.bulk_create([Mark(station_id=pk) for pk in ids], batch_size=500)
