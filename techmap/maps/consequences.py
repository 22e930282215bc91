"""What a change of lines' stops does to drafts, submissions and editions."""

import logging
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from django.db.models import Q
from django.dispatch import receiver

from stations.consequences import Consequence
from stations.models import Station
from stations.schema.network import APPROACHES, BLOCK_SECTIONS
from stations.signals import stops_changing
from stations.tables.differences import differences
from techmap.composer.snapshot import Snapshot
from techmap.maps import snapshots
from techmap.maps.models import Draft, Edition, Submission

logger = logging.getLogger(__name__)


@receiver(stops_changing)
def watch_maps(stations: Sequence[int], **kwargs: Any) -> Callable[[], Iterator[Consequence]]:
    drafted = set(Draft.objects.filter(station__in=stations).values_list("station", flat=True))
    approved = Edition.objects.filter(station__in=stations).values("station")
    mapped = list(Station.objects.filter(Q(pk__in=drafted) | Q(pk__in=approved)).select_related("division"))
    submissions = Submission.objects.filter(station__in=stations)
    waiting = list(submissions.filter(status=Submission.Status.REVIEW).values_list("pk", flat=True))
    before = snapshots.snapshots_of(mapped) if mapped else {}

    def consequences() -> Iterator[Consequence]:
        after = snapshots.snapshots_of(mapped) if mapped else {}
        closed = submissions.filter(pk__in=waiting, status=Submission.Status.WITHDRAWN)
        withdrawn = set(closed.values_list("station", flat=True))
        for station in mapped:
            was, now = before[station.pk], after[station.pk]
            parts = _differing(was, now)
            if parts and station.pk in drafted:
                yield from _draft(station, was, now, parts)
            if station.pk in withdrawn:
                text = f"{station}: карта отзывается с согласования, ее придется отправить заново."
                yield Consequence("map.withdrawn", text, serious=True)
            if parts and (edition := station.editions.defer("digest").first()):
                yield from _edition_if_readable(edition, was, now)

    return consequences


def _differing(was: Snapshot, now: Snapshot) -> list[str]:
    """Of the parts of a map that the lines decide."""
    differs = {
        "участки": was.station.lines != now.station.lines,
        "перегоны": any(
            any(differences(table, was.data.facts[table.key], now.data.facts[table.key]))
            for table in (BLOCK_SECTIONS, APPROACHES)
        ),
        "интервалы соседних станций": any(
            was.data.neighbours.get(esr) != now.data.neighbours.get(esr)
            for esr in _neighbours(was) & _neighbours(now)
        ),
        "графики движения": _graphs(was) != _graphs(now),
    }
    return [part for part, changed in differs.items() if changed]


def _neighbours(snapshot: Snapshot) -> set[str]:
    return {row["neighbour"]["esr"] for row in snapshot.rows(BLOCK_SECTIONS.key)}


def _graphs(snapshot: Snapshot) -> dict[int, str]:
    return {graph.line: graph.digest for graph in snapshot.data.graphs}


def _draft(station: Station, was: Snapshot, now: Snapshot, parts: list[str]) -> Iterator[Consequence]:
    text = f"{station}: в проекте карты меняются {', '.join(parts)}."
    yield Consequence("map.draft", text, serious=_neighbours(was) != _neighbours(now))
    lost = _neighbours(was) - _neighbours(now)
    # The key of a result for one side ends in the neighbour's code.
    if count := sum(row["key"].rpartition("-")[2] in lost for row in now.data.adopted):
        text = f"{station}: перестают действовать интервалы, принятые для прежних перегонов ({count})."
        yield Consequence("map.adopted", text, serious=True)


def _edition_if_readable(edition: Edition, was: Snapshot, now: Snapshot) -> list[Consequence]:
    """One station's damaged record must not stop the editing of its line."""
    try:
        return list(_edition(edition, was, now))
    except Exception:
        logger.exception("Edition %s of station %s cannot be compared", edition.number, now.esr)
        text = (
            f"{now.name}: редакцию № {edition.number} не удалось сравнить с новыми данными. "
            "Сообщите администратору."
        )
        return [Consequence("map.unreadable", text, serious=True)]


def _edition(edition: Edition, was: Snapshot, now: Snapshot) -> Iterator[Consequence]:
    if edition.snapshot is None:
        text = (
            f"{now.name}: карта утверждена на бумаге и сама в план переработки не попадает; "
            "если нужно, дайте указание."
        )
        yield Consequence("map.on_paper", text)
        return
    approved, name = snapshots.load(edition.snapshot), f"{now.name}: редакция № {edition.number}"
    if _differing(approved, now):
        text = f"{name} расходится с новыми данными, и карта попадает в план переработки."
        yield Consequence("map.planned", text, serious=not _differing(approved, was))
    else:
        yield Consequence("map.matches", f"{name} снова соответствует участкам и перегонам.")
