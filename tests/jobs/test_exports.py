import errno
import io
import os
import shutil
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from threading import Barrier

import docx
import pytest
from django.db import connections
from django.utils import timezone

from stations.errors import Conflict, Forbidden, NotFound, Refused
from stations.models import Grant, Station
from techmap.jobs import actions, rendering
from techmap.jobs.lease import Lease, LeaseLost
from techmap.jobs.models import Export
from techmap.maps import outline_versions, printing
from techmap.maps.actions import approval, drafts
from techmap.maps.models import Edition

DRAFTS = ["Верхутино", "Дараганово", "Старые Дороги", "Уречье", "Фаличи"]


def work():
    while rendering.take_turn():
        pass


def expire_leases():
    Export.objects.update(free_at=timezone.now() - timedelta(seconds=1))


def test_drafts_come_in_both_formats_in_the_order_of_names(order, printer, unpack):
    export = order(formats="docx+pdf")
    work()
    files = unpack(export)
    assert [data.decode() for data in files.values()] == [
        f"{kind} of {name}" for name in DRAFTS for kind in ("docx", "pdf")
    ]
    assert "Техкарта 149003 Уречье, проект.pdf" in files
    assert export.file_name == f"{timezone.localdate()} Могилевское отделение, проекты.zip"
    assert list(export.folder.iterdir()) == [export.path]


def test_editions_are_the_stored_files_in_force_today(railway, quick_files, order, actor, unpack):
    today, key = timezone.localdate(), outline_versions.current().parts[1].subsections[0].key
    for effective_from in (today, today + timedelta(days=30)):
        submission = approval.submit(actor("station"), railway, "Уточнения")
        approval.agree(actor("reviewer"), railway, submission.pk)
        approval.approve(actor("approver"), railway, submission.pk, effective_from)
        drafts.save_section(actor("station"), railway, key, f"<p>{effective_from}</p>")
    approval.register_paper_edition(actor("service"), Station.objects.get(name="Фаличи"), today)

    export = order("reader", "editions")
    work()
    files = unpack(export)
    assert files.pop("Техкарта 149003 Уречье, редакция 1.pdf") == printing.edition_file(
        Edition.objects.get(station=railway, number=1), "pdf"
    )
    [note] = files.values()
    assert "Фаличи: Редакция № 1 утверждена на бумаге" in note.decode("utf-8-sig")


def test_one_part_in_one_format_is_a_plain_file(railway, actor):
    export = actions.export_part(actor("station"), railway, 6, "docx")
    work()
    file, name = actions.open_export(actor("station"), export.pk)
    with file:
        paragraphs = docx.Document(io.BytesIO(file.read())).paragraphs
    assert name == "Техкарта 149003 Уречье, проект, раздел 6.docx"
    [heading] = [each.text for each in paragraphs if each.style.name == "Heading 1"]
    assert "зимн" in heading.lower()


def test_only_stations_that_the_user_may_see_are_exported(order, printer, unpack):
    export = order("station")
    work()
    assert list(unpack(export)) == ["Техкарта 149003 Уречье, проект.pdf"]


def test_refusals(railway, order, actor):
    with pytest.raises(Forbidden):
        order("reader", "drafts")
    with pytest.raises(Forbidden):
        actions.export_part(actor("station"), Station.objects.get(name="Фаличи"), 1, "pdf")
    with pytest.raises(Conflict, match="нет действующих редакций"):
        order("reader", "editions")
    with pytest.raises(Conflict, match="не начат"):
        actions.export_part(actor("service"), Station.objects.get(name="Слуцк"), 1, "pdf")
    with pytest.raises(NotFound, match="нет раздела 10"):
        actions.export_part(actor("station"), railway, 10, "pdf")
    with pytest.raises(Refused, match="docx"):
        order(formats="odt")
    assert not Export.objects.exists()

    assert order() == order()
    order(formats="docx"), order(formats="docx+pdf")
    with pytest.raises(Conflict, match="уже готовятся 3"):
        actions.export_part(actor("reviewer"), railway, 1, "pdf")


def test_rights_are_checked_again_when_rendering_and_when_fetching(order, printer, actor):
    done = order("station")
    work()
    waiting = order("station")
    Grant.objects.filter(user__username="station").update(station=Station.objects.get(name="Фаличи"))
    work()
    with pytest.raises(Forbidden, match="Уречье"):
        actions.open_export(actor("station"), done.pk)
    with pytest.raises(Conflict, match="У вас нет права"):
        actions.open_export(actor("station"), waiting.pk)
    assert printer.calls == ["Уречье"]


def test_exports_take_turns(order, printer, settings):
    settings.EXPORT_TURN = timedelta(0)
    long, short = order("reviewer"), order("station")
    rendering.take_turn(), rendering.take_turn()
    progress = {
        each: (each.settled, each.total, bool(each.finished_at)) for each in Export.objects.with_progress()
    }
    assert progress == {long: (2, 5, False), short: (1, 1, True)}


def test_of_workers_that_try_at_once_one_gets_the_export(order):
    order()
    together = Barrier(4)

    def take(_):
        together.wait()
        try:
            return Lease.take()
        finally:
            connections.close_all()

    with ThreadPoolExecutor(4) as workers:
        assert sum(lease is not None for lease in workers.map(take, range(4))) == 1


def test_a_dead_workers_export_resumes_where_it_stopped(order, printer, unpack, settings):
    settings.EXPORT_TURN = timedelta(0)
    export = order()
    rendering.take_turn()
    dead = Lease.take()
    assert not rendering.take_turn()
    expire_leases()
    rendering.take_turn()
    with pytest.raises(LeaseLost):
        dead.finish(error="late")
    work()
    assert len(unpack(export)) == 5
    assert sorted(printer.calls) == DRAFTS


def test_a_map_that_keeps_killing_its_worker_is_given_up(order, printer):
    export = order("station")
    printer.faults["Уречье"] = [SystemExit()] * 9
    for _ in range(3):
        with pytest.raises(SystemExit):
            rendering.take_turn()
        expire_leases()
    work()
    export.refresh_from_db()
    assert "несколько раз прерывалась" in export.error


def test_a_failing_map_is_tried_again_then_left_out_with_its_cause(order, printer, unpack, caplog):
    crash = printing.RenderingFailed("Процесс верстки аварийно завершился.")
    printer.faults = {"Уречье": [crash], "Фаличи": [crash] * 9, "Верхутино": [KeyError("a bug")] * 9}
    export = order()
    work()
    files = unpack(export)
    first, second = files.pop("Не вошли в архив.txt").decode("utf-8-sig").splitlines()
    assert "Верхутино: На сервере произошла ошибка" in first
    assert second.endswith("Фаличи: Процесс верстки аварийно завершился.")
    assert len(files) == 3
    assert "KeyError: 'a bug'" in caplog.text


def test_a_full_disk_ends_the_export_with_its_cause_and_frees_the_space(order, printer, monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    export = order()
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(OSError, match="No space"):
        work()
    export.refresh_from_db()
    assert "Не удалось записать файлы на сервере (No space left on device)" in export.error
    assert not export.folder.exists()


def test_files_lost_half_way_are_made_again(order, printer, unpack, settings):
    settings.EXPORT_TURN = timedelta(0)
    export = order()
    rendering.take_turn()
    shutil.rmtree(export.folder)
    work()
    assert len(unpack(export)) == 5


def test_cancelling_stops_the_worker(order, actor, monkeypatch):
    export, calls = order(), []

    def cancel(*arguments, **options):
        calls.append(1)
        Export.objects.all().delete()
        return b"late"

    monkeypatch.setattr(printing, "snapshot_file", cancel)
    work()
    assert 1 <= len(calls) <= 2
    assert not export.folder.exists()


def test_old_exports_and_stray_folders_are_removed(order, printer, settings):
    old, fresh = order(), order("station")
    work()
    waiting = order()
    Export.objects.filter(pk=old.pk).update(finished_at=timezone.now() - timedelta(days=3, minutes=1))
    (settings.EXPORTS_DIR / "stray").mkdir()
    actions.remove_old_exports()
    assert set(Export.objects.all()) == {fresh, waiting}
    assert list(settings.EXPORTS_DIR.iterdir()) == [fresh.folder]
