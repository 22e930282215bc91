"""What follows from an edit, whoever makes it."""

from typing import Any

from django.dispatch import receiver

from stations.access import Actor
from stations.models import Station
from stations.signals import facts_changed
from techmap.maps.actions.approval import void_if_edited
from techmap.maps.models import Submission
from techmap.maps.signals import draft_changed


@receiver(facts_changed)
def after_facts(stations: list[Station], actor: Actor, **kwargs: Any) -> None:
    waiting = Submission.objects.filter(status=Submission.Status.REVIEW).values("station")
    changed = {station.pk for station in stations}
    for station in Station.objects.filter(pk__in=waiting).order_by("pk"):
        if station.pk in changed:
            void_if_edited(actor, station)


@receiver(draft_changed)
def after_draft(station: Station, actor: Actor, **kwargs: Any) -> None:
    void_if_edited(actor, station)
