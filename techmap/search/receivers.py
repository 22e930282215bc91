"""An edit marks its station for indexing, in the same transaction."""

from typing import Any

from django.dispatch import receiver

from stations.models import Station
from stations.signals import facts_changed
from techmap.jobs.scheduler import wake_on_commit
from techmap.maps.models import Edition
from techmap.maps.signals import draft_changed, edition_recorded, standard_changed
from techmap.search.indexing import BACKLOG


@receiver(facts_changed)
def after_facts(stations: list[Station], **kwargs: Any) -> None:
    BACKLOG.mark(Station.objects.filter(pk__in=[station.pk for station in stations]))


@receiver(draft_changed)
def after_draft(station: Station, **kwargs: Any) -> None:
    after_facts([station])


@receiver(edition_recorded)
def after_edition(edition: Edition, **kwargs: Any) -> None:
    after_facts([edition.station])


@receiver(standard_changed)
def after_standard(**kwargs: Any) -> None:
    """No marks: the index records the outline and norms that each draft was indexed under."""
    wake_on_commit(BACKLOG.task)
