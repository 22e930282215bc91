"""``techmap serve`` on SQLite, killed during saves and run out of room."""

import errno
import io
import json
import resource
import shutil
import sqlite3
import subprocess
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from itertools import count

import psycopg
import pypdf
import pytest
from django.contrib.sessions.backends.db import SessionStore
from django.db import OperationalError
from django.test import Client

from techmap.accounts.models import User
from techmap.site.outages import outage_behind
from tests.services.processes import Installation, wait_until
from tests.services.visitor import refusal

SECTION = "/stations/149003/draft/sections/shunting/"
SUBMISSION = "/stations/149022/submissions/1/"
EDITION = "/stations/149022/editions/1/map.pdf"
PREPARE = """
from stations.access import SYSTEM
from techmap.maps.actions.approval import submit
from techmap.site.demo import load_railway
for name, password in load_railway().items():
    print(f"  {name} {password}")
submit(SYSTEM, Station.objects.get(esr="149022"))
"""


@pytest.fixture(scope="module")
def original(installation, tmp_path_factory):
    with installation(tmp_path_factory.mktemp("faults"), settings="techmap.settings") as site:
        site.run("migrate")
        site.note_passwords(site.run("shell", "--command", PREPARE))
    return site


@contextmanager
def copy_of(original, folder):
    with Installation(folder, settings="techmap.settings") as site:
        shutil.copytree(original.data, site.data, dirs_exist_ok=True)
        site.passwords = original.passwords
        yield site


def save_until_stopped(editor, acknowledged):
    """Adds each text that the site acknowledges to the list."""
    version = editor.section(SECTION)["version"]
    for number in count(len(acknowledged)):
        version = editor.save(SECTION, f"Правка {number}.", version)
        acknowledged.append(f"<p>Правка {number}.</p>")
        assert number < 2000, "Nothing stopped the saves"


def test_a_kill_during_saves_loses_none_that_was_acknowledged(original, tmp_path):
    with copy_of(original, tmp_path) as site, ThreadPoolExecutor() as threads:
        server, editor, acknowledged = site.serve(), site.visitor("station"), []
        saving = threads.submit(save_until_stopped, editor, acknowledged)
        wait_until("saves are flowing", lambda: len(acknowledged) >= 10 or saving.done())
        assert not saving.done(), saving.exception()
        server.kill()
        assert saving.exception()

        site.serve()
        kept = editor.section(SECTION)
        assert kept["html"] in (acknowledged[-1], f"<p>Правка {len(acknowledged)}.</p>")  # the one in flight
        editor.save(SECTION, "После перезапуска.", kept["version"])


@pytest.fixture
def no_room(tmp_path):
    """``with no_room(server)``: the data folder is a small tmpfs, filled up.

    Where mounting is not permitted, the server may not grow any file instead.
    """
    data = tmp_path / "data"
    data.mkdir()

    @contextmanager
    def filled(server):
        with suppress(OSError), (data / "filler").open("wb", buffering=0) as filler:
            for _ in range(33 * 256):
                filler.write(bytes(4096))
        yield
        (data / "filler").unlink()

    @contextmanager
    def limited(server):
        before = resource.prlimit(server.pid, resource.RLIMIT_FSIZE)
        resource.prlimit(server.pid, resource.RLIMIT_FSIZE, (1, before[1]))
        yield
        resource.prlimit(server.pid, resource.RLIMIT_FSIZE, before)

    mount = ["mount", "-t", "tmpfs", "-o", "size=32m", "tmpfs", data]
    if subprocess.run(mount, capture_output=True).returncode:
        yield limited
    else:
        yield filled
        subprocess.run(["umount", "--lazy", data], check=True)


def test_a_full_disk_refuses_writing_allows_reading_and_passes(original, tmp_path, no_room):
    with copy_of(original, tmp_path) as site:
        server = site.serve()
        editor, approver = site.visitor("station"), site.visitor("approver")
        acknowledged = [editor.section(SECTION)["html"]]
        # Rendering processes that start under a limit would inherit it.
        approver.fetch("/stations/149022/draft/map.pdf")

        with no_room(server):
            status, reply = refusal(save_until_stopped, editor, acknowledged)
            # SQLite reports a limit on file size as a failed write, not as a full disk.
            expected = (507, "disk_full") if site.data.is_mount() else (503, "database_unavailable")
            assert (status, json.loads(reply)["code"]) == expected

            status, page = refusal(approver.approve, SUBMISSION)
            assert status == 507
            assert "На сервере закончилось место" in page

            kept = editor.section(SECTION)
            assert kept["html"] == acknowledged[-1]
            for path in ("/", "/stations/149003/", "/stations/149003/draft/preview/"):
                assert "Уречье" in editor.page(path).text_content()
            assert refusal(approver.fetch, EDITION)[0] == 404

        editor.save(SECTION, "Место появилось.", kept["version"])
        approver.approve(SUBMISSION)
        assert pypdf.PdfReader(io.BytesIO(approver.fetch(EDITION))).pages


@pytest.mark.parametrize(
    ("cause", "status", "words"),
    [
        (psycopg.errors.DiskFull(), 507, "закончилось место"),
        (OSError(errno.EDQUOT, "Disk quota exceeded"), 507, "закончилось место"),
        (psycopg.errors.AdminShutdown(), 503, "База данных временно недоступна"),
    ],
)
def test_a_sign_in_that_cannot_be_stored_names_the_cause(db, monkeypatch, cause, status, words):
    def fail(*arguments, **options):
        try:
            raise cause
        except Exception as error:
            raise OperationalError from error

    User.objects.create_user("chief", password="known to this test")
    monkeypatch.setattr(SessionStore, "save", fail)
    fields = {"username": "chief", "password": "known to this test"}
    response = Client(raise_request_exception=False).post("/accounts/sign-in/", fields)
    assert (response.status_code, response["Retry-After"]) == (status, "30")
    assert words in response.text


def test_a_mistake_in_a_query_is_no_outage():
    with pytest.raises(sqlite3.OperationalError) as mistake:
        sqlite3.connect(":memory:").execute("SELECT * FROM missing")
    assert outage_behind(mistake.value) is None
