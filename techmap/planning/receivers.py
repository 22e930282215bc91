"""Whatever can put a map out of date marks its station, in the same transaction."""

from typing import Any

from django.db.models import Q
from django.db.models.signals import post_save, pre_save
from django.dispatch import receiver

from stations.models import SectionEnd, Station
from stations.signals import facts_changed
from techmap.maps.models import Edition
from techmap.maps.signals import draft_changed, edition_recorded, standard_changed
from techmap.planning.marks import mark


@receiver(facts_changed)
def after_facts(stations: list[Station], **kwargs: Any) -> None:
    """The neighbours' capacity uses this station's intervals; a base and its points name each other."""
    ids = [station.pk for station in stations]
    neighbours = SectionEnd.objects.filter(station__in=ids).values("neighbour")
    bases = Station.objects.filter(pk__in=ids).values("base_station")
    mark(
        Station.objects.filter(
            Q(pk__in=ids) | Q(pk__in=neighbours) | Q(pk__in=bases) | Q(base_station__in=ids)
        )
    )


@receiver(pre_save, sender=Station)
def before_detaching(instance: Station, raw: bool, **kwargs: Any) -> None:
    """Once the point is saved, nothing leads to the base station that it had."""
    if instance.pk and not raw:
        mark(Station.objects.filter(Q(attached=instance.pk) & ~Q(pk=instance.base_station_id)))


@receiver(draft_changed)
def after_draft(station: Station, **kwargs: Any) -> None:
    """A draft's own norms and adopted results set the intervals that its neighbours use."""
    mark(Station.objects.filter(ends__neighbour=station))


@receiver(standard_changed)
def after_standard(**kwargs: Any) -> None:
    mark(Station.objects.filter(editions__isnull=False))


@receiver(edition_recorded)
def after_edition(edition: Edition, **kwargs: Any) -> None:
    mark(Station.objects.filter(pk=edition.station_id))


@receiver(post_save, sender=Station)
def after_new_station(instance: Station, created: bool, raw: bool, **kwargs: Any) -> None:
    if created and not raw:
        mark(Station.objects.filter(pk=instance.pk))
