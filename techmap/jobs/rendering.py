"""Working on exports in short turns, so that a long one holds up neither the sweep nor other exports."""

import logging
import shutil
from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import suppress
from functools import partial
from typing import Any

from django.conf import settings
from django.db import Error as DatabaseFailure
from django.db import connections, transaction
from django.utils import timezone

from stations.access import Actor
from stations.errors import NotFound, Refused
from stations.views.http import safe_filename
from techmap.atomic import whole_file
from techmap.jobs.actions import RIGHT_TO
from techmap.jobs.lease import Lease, LeaseLost
from techmap.jobs.models import Export, ExportItem
from techmap.jobs.packing import pack
from techmap.maps import printing
from techmap.maps.models import Edition
from techmap.maps.snapshots import snapshot_of

logger = logging.getLogger(__name__)

#: While one map is composed here, the other keeps the child processes busy. Only these are in memory.
MAPS_AT_ONCE = 2
ATTEMPTS = 3

INTERRUPTED = "Подготовка карты несколько раз прерывалась. Сообщите администратору."
UNEXPECTED = "На сервере произошла ошибка. Подробности записаны в журнал сервера; сообщите администратору."

State = ExportItem.State


def take_turn() -> bool:
    """Advance the export that has waited longest. False if none is waiting."""
    lease = Lease.take()
    if lease is None:
        return False
    with suppress(LeaseLost):
        try:
            _render_some(lease)
            if lease.export.items.filter(state=State.PENDING).exists():
                lease.release()
            else:
                pack(lease)
        except OSError as error:
            cause = error.strerror or error
            lease.finish(error=f"Не удалось записать файлы на сервере ({cause}). Сообщите администратору.")
            shutil.rmtree(lease.export.folder, ignore_errors=True)
            raise
    if not Export.objects.filter(pk=lease.export.pk).exists():  # cancelled while files were being written
        shutil.rmtree(lease.export.folder, ignore_errors=True)
    return True


def _render_some(lease: Lease) -> None:
    """At least one map, and more until the turn is over."""
    turn_ends = timezone.now() + settings.EXPORT_TURN
    actor = Actor.of(lease.export.user)
    pending = list(lease.export.items.filter(state=State.PENDING).select_related("station").reverse())
    under_way: dict[Future[dict[str, str]], ExportItem] = {}
    with ThreadPoolExecutor(MAPS_AT_ONCE, "export") as executor:
        while pending or under_way:
            while pending and len(under_way) < MAPS_AT_ONCE:
                item = pending.pop()
                if item.attempts >= ATTEMPTS:
                    _update(lease, item, state=State.OMITTED, problem=item.problem or INTERRUPTED)
                else:
                    # Counted beforehand, or a map that kills its worker would be tried forever.
                    _update(lease, item, attempts=item.attempts + 1)
                    under_way[executor.submit(_write_files, actor, item)] = item
            done, _ = wait(under_way, settings.EXPORT_LEASE.total_seconds() / 3, FIRST_COMPLETED)
            lease.renew()
            for future in done:
                _settle(lease, under_way.pop(future), future)
            if timezone.now() >= turn_ends:
                pending.clear()


def _settle(lease: Lease, item: ExportItem, future: Future[dict[str, str]]) -> None:
    """A failure that may pass leaves the station pending, for a later turn."""
    try:
        names = future.result()
    except printing.RenderingFailed as failure:
        _update(lease, item, problem=str(failure))
    except Refused as refusal:
        _update(lease, item, state=State.OMITTED, problem=str(refusal))
    except (OSError, DatabaseFailure):
        raise  # no fault of this map
    except Exception:
        logger.exception("The map of %s could not be exported", item.station.esr)
        _update(lease, item, problem=UNEXPECTED)
    else:
        _update(lease, item, state=State.READY, names=names, problem="")


@transaction.atomic
def _update(lease: Lease, item: ExportItem, **changes: Any) -> None:
    lease.renew()
    ExportItem.objects.filter(pk=item.pk).update(**changes)


def _write_files(actor: Actor, item: ExportItem) -> dict[str, str]:
    """Runs in a thread of its own. Gives the files' names in the archive."""
    export, station = item.export, item.station
    actor.require(RIGHT_TO[export.source], station)
    try:
        make, edition = _find_map(item)
        for kind in sorted(export.kinds, key=lambda kind: kind != "pdf"):  # the DOCX takes its page numbers
            data = make(kind)
            with whole_file(item.path(kind), parents=True) as file:
                file.write(data)
    finally:
        connections.close_all()
    part = f"раздел {export.part}" if export.part else ""
    return {kind: safe_filename(printing.file_name(station, kind, edition, part)) for kind in export.kinds}


def _find_map(item: ExportItem) -> tuple[Callable[[str], bytes], Edition | None]:
    """A draft is read once, so that its two files agree even if it is being edited."""
    export, station = item.export, item.station
    if export.source == Export.Source.DRAFTS:
        snapshot, imprint = snapshot_of(station), printing.draft_imprint(station)
        return partial(printing.snapshot_file, snapshot, imprint, part=str(export.part or "")), None
    edition = station.editions.light().in_force(timezone.localdate()).first()
    if edition is None:
        raise NotFound("Действующей редакции нет.")
    return partial(printing.edition_file, edition), edition
