"""Keeping the index up with the maps, in the background."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from django.db.models import Q, QuerySet
from msgspec import to_builtins

from stations.access import Actor, Right
from stations.models import Station
from stations.schema.table import fingerprint
from stations.text import fold, stem
from techmap.composer.comparison import for_people
from techmap.composer.composing.map import Map
from techmap.composer.composing.plain_text import Digest, digest
from techmap.composer.snapshot import Snapshot
from techmap.jobs.backlog import Arrears, Backlog
from techmap.jobs.station_work import StationWork
from techmap.maps import norms, outline_versions
from techmap.maps.edition_queries import editions_in_force
from techmap.maps.models import Draft, Edition
from techmap.maps.program import program_mark
from techmap.maps.snapshots import snapshots_of
from techmap.search.models import Indexed, IndexMark, Passage

BACKLOG = Backlog("search", "Обновление поискового указателя", IndexMark, "techmap.search.tasks.index")

#: The passages of an edition, and of the draft under ``None``.
Passages = dict[Edition | None, list[Passage]]


@dataclass(frozen=True)
class Maps:
    """What a station has to be indexed."""

    station: Station
    standard: str
    draft: Snapshot | None
    edition: Edition | None


def take_turn() -> bool:
    """Returns whether more stations wait."""
    _mark_outdated()
    return StationWork(BACKLOG, _read, _work_out, _store).take_turn()


def catch_up() -> None:
    """Index everything here and now. For scripts, not for requests."""
    _mark_outdated()
    StationWork(BACKLOG, _read, _work_out, _store).work_off()


def arrears(actor: Actor) -> Arrears:
    """The stations where this person's search may miss something."""
    drafts = Q(pk__in=actor.stations(Right.VIEW).exclude(draft=None)) & (_old_draft() | BACKLOG.is_behind)
    editions = Q(pk__in=actor.stations(Right.READ)) & Q(pk__in=_new_editions().values("station"))
    return BACKLOG.sort_out(Station.objects.filter(drafts | editions))


def _mark_outdated() -> None:
    """What no edit announces: a new standard or release, an edition's first day, a restored backup."""
    outdated = Station.objects.filter(_old_draft() | Q(pk__in=_new_editions().values("station")))
    BACKLOG.add_marks(list(outdated.exclude(BACKLOG.is_behind).values_list("pk", flat=True)))


def current_standard() -> str:
    return fingerprint(to_builtins([outline_versions.current_reference(), norms.current(), program_mark()]))


def _old_draft() -> Q:
    indexed = Indexed.objects.filter(edition=None, standard=current_standard())
    return Q(pk__in=Draft.objects.values("station")) & ~Q(pk__in=indexed.values("station"))


def _new_editions() -> QuerySet[Edition]:
    return editions_in_force().filter(indexed=None).exclude(pdf_sha256="")


def _read(ids: Sequence[int]) -> dict[int, Maps]:
    standard = current_standard()  # before the snapshots, so that it is never newer than they are
    stations = Station.objects.filter(pk__in=ids).select_related("division")
    drafts = snapshots_of(list(stations.exclude(draft=None)))
    new = _new_editions().filter(station__in=ids).defer("snapshot", "digest")
    editions = {edition.station_id: edition for edition in new}
    return {each.pk: Maps(each, standard, drafts.get(each.pk), editions.get(each.pk)) for each in stations}


def _work_out(maps: Maps) -> Passages:
    found: Passages = {}
    if maps.edition:
        found[maps.edition] = list(_passages(maps.station, maps.edition.printed or Digest([])))
    if maps.draft:
        found[None] = list(_passages(maps.station, digest(Map(maps.draft))))
    return found


def _store(station_id: int, maps: Maps, found: Passages) -> None:
    for edition, passages in found.items():
        if edition:
            Indexed.objects.filter(station=station_id, edition__number__lt=edition.number).delete()
        source, _ = Indexed.objects.update_or_create(
            station_id=station_id, edition=edition, defaults={"standard": "" if edition else maps.standard}
        )
        _replace(source, passages)


def _replace(source: Indexed, passages: list[Passage]) -> None:
    """Writes only those that differ, which after an edit is one or two of a map's dozens."""
    new = {(each.position, each.heading, each.mark, each.stems): each for each in passages}
    stored = source.passages.values_list("pk", "position", "heading", "mark", "stems")
    source.passages.filter(pk__in=[row[0] for row in stored if not new.pop(row[1:], None)]).delete()
    for passage in new.values():
        passage.source = source
    Passage.objects.bulk_create(new.values())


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
