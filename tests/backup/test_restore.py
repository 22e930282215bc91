import hashlib
import random
import re
from contextlib import suppress
from decimal import Decimal
from zipfile import ZipFile

import pytest
from django.core.management import CommandError
from django.db import connection

from stations.errors import Refused
from stations.models import Division
from stations.models.facts import Track
from techmap.accounts.models import User
from techmap.backup import archive
from techmap.maps.models import Norm
from techmap.planning.models import Mark
from tests.backup.sites import records, rewrite, run, start_afresh, stored_files

TRACKS = "tables/stations.track.jsonl"


def test_everything_comes_back_and_no_id_is_given_out_twice(edition, path):
    run("plan_revisions")
    track = Track.objects.latest("pk")
    Track.objects.filter(pk=track.pk).delete()
    before = records(), stored_files()
    run("backup", path)
    start_afresh()

    run("restore", path)

    assert Mark.objects.filter(station=edition.station).delete()[0] == 1  # to work out its reprint again
    assert (records(), stored_files()) == before
    deleted, track.pk = track.pk, None
    track.save()
    assert track.pk == deleted + 1


def edited(change):
    return lambda path: rewrite(path, change)


def with_member(name):
    return edited(lambda members, manifest: members.update({name: b""}))


def with_manifest(**values):
    return edited(lambda members, manifest: manifest.update(values))


def another_zip(path):
    with ZipFile(path, "w") as other:
        other.writestr("manifest.json", '{"name": "an extension"}')


SPOILED = [
    ("не найден", lambda path: path.unlink()),
    ("не является резервной копией", lambda path: path.write_bytes(b"")),
    ("не является резервной копией", lambda path: path.write_bytes(b"SQLite format 3\0")),
    ("не является резервной копией", another_zip),
    ("скопирован не до конца", lambda path: path.write_bytes(path.read_bytes()[:-30])),
    ("более новой версией программы (9.0)", with_manifest(format=2, release="9.0", tables=None)),
    ("более новой версией", with_manifest(migrations=["maps.9999_later"])),
    ("составлена неверно", with_manifest(tables=None)),
    ("другой сборкой", edited(lambda _, manifest: manifest["tables"][0]["columns"].pop())),
    (f"сумма файла {TRACKS}", with_member(TRACKS)),
    (f"нет файла {TRACKS}", edited(lambda members, _: members.pop(TRACKS))),
    ("нет файла files/", edited(lambda members, manifest: members.pop(f"files/{manifest['files'][0]}"))),
    ("посторонний файл '../outside'", with_member("../outside")),
    ("посторонний файл '/outside'", with_member("/outside")),
    (
        "посторонний файл 'files/../x'",
        edited(lambda m, manifest: (m.update({"files/../x": b""}), manifest["files"].append("../x"))),
    ),
]


def test_a_bad_archive_is_refused_before_anything_changes(backup):
    good = backup.read_bytes()
    start_afresh()
    before = records()

    for message, spoil in SPOILED:
        backup.write_bytes(good)
        spoil(backup)
        with pytest.raises(CommandError, match=re.escape(message)):
            run("restore", backup)

    assert (records(), stored_files()) == (before, {})


def test_a_flipped_bit_is_noticed_or_changes_nothing(store, path):
    def content():
        with archive.opened(path) as source:
            source.verify()
            return source.manifest, [list(source.lines(table)) for table in source.manifest.tables]

    run("backup", path)
    good, expected, chance, unnoticed = path.read_bytes(), content(), random.Random(1), 0
    for _ in range(200):
        data = bytearray(good)
        data[chance.randrange(len(data))] ^= 1 << chance.randrange(8)
        path.write_bytes(data)
        with suppress(Refused):
            assert content() == expected
            unnoticed += 1  # a date or an attribute in the ZIP's own headers
    assert unnoticed < 50


def test_a_database_with_anything_but_the_defaults_is_refused(backup):
    def refused(table):
        before = records(), stored_files()
        with pytest.raises(CommandError, match=f"База данных не пуста.*{table}"):
            run("restore", backup)
        assert (records(), stored_files()) == before
        start_afresh()

    refused("и другие")
    User.objects.create(username="admin")
    refused("accounts_user")
    Norm.objects.filter(key="start_min").update(value=Decimal(3), source="приказ")
    refused("maps_norm")
    Division.objects.create(name="Седьмое", position=6)
    refused("stations_division")
    with connection.cursor() as cursor:
        cursor.execute("CREATE TABLE payroll (id integer)")
        try:
            refused("payroll")
        finally:
            cursor.execute("DROP TABLE payroll")


def test_after_a_failure_midway_it_can_be_run_again(backup, tmp_path):
    def repeat_a_track(members, manifest):
        members[TRACKS] *= 2
        entry = next(table for table in manifest["tables"] if table["label"] == "stations.track")
        entry["sha256"] = hashlib.sha256(members[TRACKS]).hexdigest()

    original, failing = (records(), stored_files()), tmp_path / "failing.zip"
    failing.write_bytes(backup.read_bytes())
    rewrite(failing, repeat_a_track)
    start_afresh()
    empty = records()

    with pytest.raises(CommandError, match=r"(?s)таблица stations.track.*База данных не изменена"):
        run("restore", failing)
    assert records() == empty

    run("restore", backup)
    assert (records(), stored_files()) == original
