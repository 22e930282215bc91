"""Which editions a person may read, and what two of a station's maps are compared from."""

from django.db.models import Exists, OuterRef
from django.utils import timezone

from stations.access import Actor, Right
from stations.errors import Forbidden, NotFound
from stations.models import Station
from stations.text import quoted
from techmap.composer.composing.map import Map
from techmap.composer.composing.plain_text import Digest, digest
from techmap.maps import printing, snapshots
from techmap.maps.models import Edition, EditionQuerySet
from techmap.maps.snapshots import snapshot_of

DRAFT = "draft"


def in_force(station: Station) -> Edition | None:
    return station.editions.light().in_force(timezone.localdate()).first()


def editions_in_force() -> EditionQuerySet:
    """Today's, one for each station that has any."""
    begun = Edition.objects.in_force(timezone.localdate())
    return begun.exclude(
        Exists(begun.filter(station=OuterRef("station"), number__gt=OuterRef("number")))
    ).order_by()


def readable_editions(actor: Actor, station: Station) -> EditionQuerySet:
    """A reader sees the edition in force; those who work on the map see them all."""
    actor.require(Right.READ, station)
    editions = station.editions.light()
    if actor.can(Right.VIEW, station):
        return editions
    return editions.filter(pk__in=editions.in_force(timezone.localdate()).values("pk")[:1])


def readable_edition(actor: Actor, station: Station, number: int) -> Edition:
    readable, edition = readable_editions(actor, station), printing.find_edition(station, number)
    if not readable.filter(pk=edition.pk).exists():
        raise Forbidden("Вам доступна только действующая редакция карты.")
    return edition


def digest_of(station: Station, which: str) -> Digest:
    """``which`` is ``draft``, an edition's number, or ``submission-`` and its id."""
    number = which.removeprefix("submission-")
    if which == DRAFT:
        return digest(Map(snapshot_of(station)))
    if number.isascii() and number.isdigit() and len(number) < 10:
        if number != which and (submission := station.submissions.filter(pk=number).first()):
            return digest(Map(snapshots.load(submission.snapshot)))
        if number == which and (stored := printing.find_edition(station, int(number)).printed):
            return stored
    raise NotFound(f"Сравнить с {quoted(which)} нельзя: текста такой редакции в системе нет.")
