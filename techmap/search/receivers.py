"""An edit outdates the index of the station's draft, under the station's lock."""

from typing import Any

from django.dispatch import receiver

from stations.models import Station
from stations.signals import facts_changed
from techmap.maps.signals import draft_changed
from techmap.search.models import Indexed


@receiver(facts_changed)
def after_facts(stations: list[Station], **kwargs: Any) -> None:
    Indexed.objects.filter(station__in=stations, edition=None).exclude(standard="").update(standard="")


@receiver(draft_changed)
def after_draft(station: Station, **kwargs: Any) -> None:
    after_facts([station])
