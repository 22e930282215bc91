"""Ordering exports, fetching them and removing them."""

import shutil
from functools import partial
from pathlib import Path
from typing import BinaryIO
from uuid import UUID

from django.conf import settings
from django.db import transaction
from django.utils import timezone

from stations.access import Actor, Right
from stations.errors import Conflict, Forbidden, NotFound, Refused
from stations.models import Division, Station
from stations.models.register import StationQuerySet
from techmap.jobs.models import Export, ExportItem
from techmap.jobs.scheduler import wake
from techmap.maps import outline_versions
from techmap.maps.models import Edition

__all__ = [
    "MOST_AT_ONCE",
    "RENDERING_TASK",
    "RIGHT_TO",
    "delete_export",
    "export_division",
    "export_part",
    "exportable",
    "open_export",
    "own_export",
    "part_titles",
    "remove_old_exports",
]

RENDERING_TASK = "techmap.jobs.tasks.render_exports"
RIGHT_TO: dict[str, Right] = {Export.Source.EDITIONS: Right.READ, Export.Source.DRAFTS: Right.VIEW}
MOST_AT_ONCE = 3


def exportable(actor: Actor, source: str) -> StationQuerySet:
    """The stations that have such a map, and whose map the actor may see."""
    stations = actor.stations(RIGHT_TO[source])
    if source == Export.Source.DRAFTS:
        return stations.exclude(draft=None)
    return stations.filter(pk__in=Edition.objects.in_force(timezone.localdate()).values("station"))


def part_titles() -> dict[int, str]:
    return dict(
        enumerate((part.title for part in outline_versions.current().parts if part.kind == "part"), 1)
    )


@transaction.atomic
def export_division(actor: Actor, division: Division, source: str, formats: str) -> Export:
    if source not in RIGHT_TO:
        raise Refused("Выгрузить можно действующие редакции (editions) или проекты (drafts).")
    actor.require(RIGHT_TO[source])
    stations = list(exportable(actor, source).filter(division=division).order_by("sort_key"))
    if not stations:
        missing = "проектов карт" if source == Export.Source.DRAFTS else "действующих редакций"
        raise Conflict(f"У доступных вам станций этого отделения нет {missing}.")
    return _order(actor, stations, formats, source=source, division=division)


@transaction.atomic
def export_part(actor: Actor, station: Station, part: int, formats: str) -> Export:
    actor.require(Right.VIEW, station)
    if not exportable(actor, Export.Source.DRAFTS).filter(pk=station.pk).exists():
        raise Conflict(f"Проект карты станции {station} не начат.")
    if part not in part_titles():
        raise NotFound(f"В карте нет раздела {part}.")
    return _order(actor, [station], formats, source=Export.Source.DRAFTS, station=station, part=part)


def _order(actor: Actor, stations: list[Station], formats: str, **what: object) -> Export:
    if formats not in Export.Formats.values:
        raise Refused("Карты выгружаются в формате docx, pdf или в обоих (docx+pdf).")
    under_way = Export.objects.unfinished().filter(user=actor.signatory())
    if same := under_way.filter(formats=formats, **what).first():
        return same
    if under_way.count() >= MOST_AT_ONCE:
        raise Conflict(
            f"У вас уже готовятся {MOST_AT_ONCE} выгрузки. Дождитесь одной из них или отмените ее."
        )
    export = Export.objects.create(user_id=actor.signatory(), formats=formats, **what)
    ExportItem.objects.bulk_create(ExportItem(export=export, station=station) for station in stations)
    actor.log(
        None, "Выгрузка карт", after=f"{export} ({export.get_formats_display()})", code="export.ordered"
    )
    transaction.on_commit(partial(wake, RENDERING_TASK))
    return export


def own_export(actor: Actor, export_id: UUID) -> Export:
    export = Export.objects.filter(pk=export_id, user=actor.signatory()).first()
    if export is None:
        raise NotFound("У вас нет такой выгрузки. Возможно, срок ее хранения истек.")
    return export


def open_export(actor: Actor, export_id: UUID) -> tuple[BinaryIO, str]:
    """The file and its name, for its owner, while they may still see every map in it."""
    export = own_export(actor, export_id)
    if not export.file_name:
        raise Conflict(export.error or "Выгрузка еще не готова.")
    packed = export.items.filter(state=ExportItem.State.READY)
    if closed := packed.exclude(station__in=actor.stations(RIGHT_TO[export.source])).first():
        raise Forbidden(f"У вас больше нет доступа к карте станции {closed.station}. Повторите выгрузку.")
    try:
        return export.path.open("rb"), export.file_name
    except FileNotFoundError:
        raise NotFound("Файла этой выгрузки больше нет на сервере. Повторите выгрузку.") from None


@transaction.atomic
def delete_export(actor: Actor, export_id: UUID) -> None:
    """Also cancels one under way: its worker finds the row gone."""
    export = own_export(actor, export_id)
    transaction.on_commit(partial(shutil.rmtree, export.folder, ignore_errors=True))
    export.delete()


def remove_old_exports() -> None:
    Export.objects.filter(finished_at__lt=timezone.now() - settings.EXPORT_KEPT).delete()
    folders = list(Path(settings.EXPORTS_DIR).glob("*/"))  # before the rows: a folder is younger than its row
    kept = {str(pk) for pk in Export.objects.values_list("pk", flat=True)}
    for folder in folders:
        if folder.name not in kept:
            shutil.rmtree(folder, ignore_errors=True)
