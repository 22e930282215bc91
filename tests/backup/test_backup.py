import errno
import json
import os
import stat
from concurrent.futures import ThreadPoolExecutor
from zipfile import ZipFile

import pytest
from django.apps import apps
from django.core.management import CommandError, call_command
from django.db import connection
from django.db.migrations.recorder import MigrationRecorder

from stations.models import Change
from techmap.backup import archive, schema
from techmap.maps import files
from techmap.maps.actions import drafts
from techmap.maps.models import Edition, Picture, SectionText
from tests.backup.sites import records, run, start_afresh


def test_the_archive_is_private_and_holds_every_table_but_the_transient(backup):
    with ZipFile(backup) as archived:
        manifest = json.loads(archived.read("manifest.json"))

    assert stat.S_IMODE(backup.stat().st_mode) == 0o600
    assert list(backup.parent.iterdir()) == [backup]
    assert (manifest["product"], manifest["format"]) == ("techmap", 1)
    assert {t["label"]: t["rows"] for t in manifest["tables"]} == {k: len(v) for k, v in records().items()}
    assert "maps.0001_initial" in manifest["migrations"]


def test_no_saved_table_points_into_one_that_is_left_out():
    saved = set(schema.saved_tables(apps).values())

    assert {f.related_model for m in saved for f in m._meta.concrete_fields if f.is_relation} <= saved


def test_saves_go_on_during_a_backup_and_none_is_half_in_it(store, demo, actor, path, monkeypatch):
    """A save writes a text and a line of the log. Their tables are copied at different times."""
    staff, add_table, saved = actor("station"), archive.Writer.add_table, []
    sections = {"accounts.user": "general", "maps.sectiontext": "tracks", "stations.change": "shunting"}

    def save(label):
        try:
            drafts.save_section(staff, demo, sections[label], f"<p>После {label}</p>")
            saved.append(label)
        finally:
            connection.close()

    def add_table_then_save(writer, label, *rest):
        add_table(writer, label, *rest)
        if label in sections:
            with ThreadPoolExecutor() as elsewhere:
                elsewhere.submit(save, label).result()

    before = records()
    monkeypatch.setattr(archive.Writer, "add_table", add_table_then_save)
    run("backup", path)

    assert len(saved) == Change.objects.count() - len(before["stations.change"]) == 3
    assert SectionText.objects.filter(html__contains="После stations.change").exists()
    start_afresh()
    run("restore", path)
    assert records() == before


def test_a_full_disk_leaves_the_earlier_backup_and_nothing_else(backup, monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    earlier = backup.read_bytes()
    monkeypatch.setattr(os, "fsync", full)

    with pytest.raises(CommandError, match=r"Не удалось записать .*копия.zip: No space left"):
        run("backup", backup)
    assert list(backup.parent.iterdir()) == [backup]
    assert backup.read_bytes() == earlier


def test_only_an_earlier_backup_is_replaced(store, path):
    run("backup", path)
    first = path.stat().st_ino
    run("backup", path)
    assert path.stat().st_ino != first

    path.write_text("notes")
    for target, message in [
        (path, "уже существует"),
        (path.parent, "не обычный файл"),
        (path.parent / "absent" / "x.zip", "No such file or directory"),
    ]:
        with pytest.raises(CommandError, match=message):
            run("backup", target)
    assert path.read_text() == "notes"


def test_a_database_newer_than_the_program_is_refused(store, path):
    recorder = MigrationRecorder(connection)
    recorder.record_applied("maps", "9999_later")
    try:
        with pytest.raises(CommandError, match=r"новее программы \(миграция maps.9999_later\)"):
            run("backup", path)
    finally:
        recorder.record_unapplied("maps", "9999_later")
    assert not list(path.parent.iterdir())


def spoil(edition):
    files.path_of(edition.pdf_sha256).write_bytes(b"rotten")
    files.path_of(Picture.objects.get().sha256).unlink()


def test_bad_files_are_named_and_the_rest_is_saved_beside_the_good_backup(edition, backup):
    good = backup.read_bytes()
    spoil(edition)

    with pytest.raises(CommandError, match="Копия неполная") as failure:
        run("backup", backup)

    lines = [
        f"Станция 149003, редакция № 1, PDF: файл {files.path_of(edition.pdf_sha256)} поврежден.",
        f"Станция 149003, рисунок: файл {files.path_of(Picture.objects.get().sha256)} отсутствует.",
    ]
    assert str(failure.value).splitlines()[1:-1] == lines
    assert failure.value.returncode == 3
    assert backup.read_bytes() == good

    start_afresh()
    output = run("restore", f"{backup}.incomplete")
    assert "Копия была неполной" in output
    assert f"{edition.pdf_sha256} отсутствует" in output
    assert files.load(Edition.objects.get().docx_sha256).startswith(b"docx")


def test_verify_editions_names_each_bad_file(edition, capsys):
    assert json.loads(run("verify_editions", "--json")) == {"editions": 1, "pictures": 1, "problems": []}
    spoil(edition)

    with pytest.raises(CommandError, match="Неисправных файлов: 2"):
        call_command("verify_editions")
    assert "Станция 149003, редакция № 1, PDF" in capsys.readouterr().out

    with pytest.raises(CommandError):
        call_command("verify_editions", "--json")
    picture = Picture.objects.get().sha256
    assert json.loads(capsys.readouterr().out)["problems"] == [
        {
            "sha256": edition.pdf_sha256,
            "kind": "pdf",
            "station": "149003",
            "edition": 1,
            "problem": "damaged",
        },
        {"sha256": picture, "kind": "picture", "station": "149003", "edition": None, "problem": "missing"},
    ]
