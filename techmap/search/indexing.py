"""Keeping the index up with the maps, a few seconds' work at a time."""

import time
from collections.abc import Iterator

from django.db import transaction
from django.db.models import Exists, OuterRef, QuerySet
from msgspec import to_builtins

from stations.access import lock
from stations.models import Station
from stations.schema.table import fingerprint
from stations.text import fold, stem
from techmap.composer.comparison import for_people
from techmap.composer.composing.map import Map
from techmap.composer.composing.plain_text import Digest, digest
from techmap.maps import norms, outline_versions
from techmap.maps.edition_queries import editions_in_force
from techmap.maps.models import Edition
from techmap.maps.program import program_mark
from techmap.maps.snapshots import snapshot_of
from techmap.search.models import Indexed, Passage


def catch_up(editions_of: QuerySet[Station], drafts_of: QuerySet[Station], seconds: float) -> int:
    """Index these stations' maps until the time is spent. Returns how many maps still wait."""
    standard = fingerprint(
        to_builtins([outline_versions.current_reference(), norms.current(), program_mark()])
    )
    editions = editions_in_force().filter(station__in=editions_of, indexed=None).exclude(pdf_sha256="")
    indexed = Indexed.objects.filter(station=OuterRef("pk"), edition=None)
    drafts = drafts_of.exclude(draft=None).exclude(Exists(indexed.filter(standard=standard)))
    just_edited_first = drafts.order_by(Exists(indexed.filter(standard="")).desc(), "pk")
    jobs: list[tuple[int, int | None]] = [
        *editions.values_list("station", "pk"),
        *((pk, None) for pk in just_edited_first.values_list("pk", flat=True)),
    ]
    deadline = time.monotonic() + seconds
    for done, (station_id, edition_id) in enumerate(jobs):
        if done and time.monotonic() > deadline:
            return len(jobs) - done
        station = Station.objects.get(pk=station_id)
        if edition_id:
            _index_edition(station, Edition.objects.defer("snapshot").get(pk=edition_id))
        else:
            _index_draft(station, standard)
    return 0


def _index_edition(station: Station, edition: Edition) -> None:
    passages = list(_passages(station, edition.printed or Digest([])))
    with transaction.atomic():
        lock(station)
        Indexed.objects.filter(station=station, edition__number__lte=edition.number).delete()
        _store(Indexed.objects.create(station=station, edition=edition), passages)


def _index_draft(station: Station, standard: str) -> None:
    snapshot = snapshot_of(station)
    passages = list(_passages(station, digest(Map(snapshot))))
    with transaction.atomic():
        lock(station)
        is_current = snapshot_of(station).data == snapshot.data
        source, _ = Indexed.objects.update_or_create(
            station=station, edition=None, defaults={"standard": standard if is_current else ""}
        )
        _store(source, passages)


def _store(source: Indexed, passages: list[Passage]) -> None:
    source.passages.all().delete()
    for passage in passages:
        passage.source = source
    Passage.objects.bulk_create(passages)


def _passages(station: Station, printed: Digest) -> Iterator[Passage]:
    for position, section in enumerate(printed.sections):
        lines = list(map(for_people, section.lines))
        for table in section.tables:
            rows = [table.header, *(cells for _, cells in table.rows)]
            lines += [table.title, *("; ".join(filter(None, cells)) for cells in rows)]
        text = "\n".join(filter(None, lines))
        stems = sorted({stem(word) for word in set(fold(f"{section.title} {text}").split())})
        yield Passage(
            key=section.key,
            position=position,
            heading=section.heading,
            text=text,
            mark=fingerprint([station.pk, section.key, text]),
            stems=f" {' '.join(stems)} ",
        )
