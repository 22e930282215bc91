"""A real worker and beat on PostgreSQL and Redis, watched through the site as its users would."""

import io
import re
import socket
from zipfile import ZipFile

import docx
import pypdf

from tests.services.mailbox import mailbox
from tests.services.processes import free_port, wait_until

HEALTHY = {"status": "ok", "database": "ok", "queue": "ok", "sweep": "ok"}
#: The demo's stations with a draft in the Могилевское division.
DRAFTS = ["Верхутино", "Дараганово", "Старые Дороги", "Уречье", "Фаличи"]

GIVE_ORDER = """
from datetime import timedelta
from django.utils import timezone
Order.objects.create(
    station=Station.objects.get(esr="149003"),
    text="Уточнить порядок закрепления",
    due=timezone.localdate() + timedelta(days=5),
)
User.objects.filter(username="station").update(email="station@example.test")
"""
MARK_ALL_AND_SEND = """
from techmap.celery import app
from techmap.planning.marks import BACKLOG
BACKLOG.add_marks(Station.objects.values_list("pk", flat=True))
for _ in range(30):
    app.send_task(BACKLOG.task)
"""


def expect_whole_archive(data, kind):
    archive = ZipFile(io.BytesIO(data))
    for station, name in zip(DRAFTS, archive.namelist(), strict=True):
        file = io.BytesIO(archive.read(name))
        if kind == "pdf":
            text = pypdf.PdfReader(file).metadata.title
        else:
            text = docx.Document(file).core_properties.title
        assert name.endswith(f"{station}, проект.{kind}")
        assert text.endswith(station)


def test_two_beats_sweep_and_remind_once_though_the_mail_server_starts_late(site):
    port = free_port()
    site.configure(email_url=f"smtp://127.0.0.1:{port}", email_from="techmap@example.test", site_url=site.url)
    site.shell(GIVE_ORDER)
    site.serve()
    assert site.health() == HEALTHY | {"status": "degraded", "queue": "down", "sweep": "late"}

    worker = site.worker(concurrency=2)
    site.beat(), site.beat()
    worker.wait_until("the day is swept", lambda: site.health() == HEALTHY)
    worker.wait_until("mailing fails", lambda: "mail server is unavailable" in worker.output)

    with mailbox(port) as letters:
        wait_until("a letter comes", lambda: letters)
        runs = worker.output.count("mail_digests[")
        wait_until("mailing runs several times more", lambda: worker.output.count("mail_digests[") > runs + 8)
    [letter] = letters
    assert (letter["From"], letter["To"]) == ("techmap@example.test", "station@example.test")
    assert "Уточнить порядок закрепления" in letter.get_content()
    assert f"{site.url}/stations/149003/" in letter.get_content()
    assert "raised unexpected" not in worker.output


def test_an_export_outlives_a_worker_killed_in_the_middle_of_it(site):
    site.serve()
    reviewer = site.visitor("reviewer")
    reviewer.order_division("Могилевское", "drafts", "pdf")
    worker, _ = site.worker(), site.beat()
    worker.wait_until("some maps are done", lambda: (reviewer.export_progress() or [0])[0])
    being_rendered = "SELECT 1 FROM jobs_exportitem WHERE state = 'pending' AND attempts > 0"
    worker.wait_until("two more are being rendered", lambda: len(site.query(being_rendered)) == 2)
    worker.kill()
    assert site.query(being_rendered)
    ready = site.query("SELECT id FROM jobs_exportitem WHERE state = 'ready'")

    site.worker(concurrency=2)
    expect_whole_archive(wait_until("the archive is ready", reviewer.exported_file), "pdf")
    attempts = dict(site.query("SELECT id, attempts FROM jobs_exportitem"))
    assert {attempts[pk] for (pk,) in ready} == {1}
    assert max(attempts.values()) == 2


def test_a_broker_that_is_down_only_delays_an_export(site):
    port = free_port()
    site.configure(broker_url=f"redis://127.0.0.1:{port}/0")
    broker = site.redis(port)
    server, worker, beat = site.serve(), site.worker(), site.beat()
    worker.wait_until("the queue works", lambda: site.health() == HEALTHY)

    broker.kill()
    reviewer = site.visitor("reviewer")
    assert "в очереди" in reviewer.order_division("Могилевское", "drafts", "docx").text_content()
    wait_until("the site logs it", lambda: "broker is unavailable" in server.output)
    wait_until("the worker misses it", lambda: "Cannot connect" in worker.output)
    assert reviewer.exported_file() is None

    site.redis(port)
    expect_whole_archive(wait_until("the archive is ready", reviewer.exported_file), "docx")
    assert worker.alive
    assert beat.alive


def test_a_broker_that_never_answers_holds_up_no_request(site):
    with socket.create_server(("127.0.0.1", 0)) as mute:
        site.configure(broker_url=f"redis://127.0.0.1:{mute.getsockname()[1]}/0")
        server = site.serve()
        assert (
            "в очереди" in site.visitor("reviewer").order_division("Минское", "drafts", "pdf").text_content()
        )
        assert "broker is unavailable" not in server.output  # the answer came while it was still waited for
        wait_until("the site gives up on it", lambda: "broker is unavailable" in server.output)


def test_an_order_wakes_the_worker_without_waiting_for_beat(site):
    site.serve()
    worker = site.worker()
    worker.wait_until("the worker starts", lambda: " ready." in worker.output)
    reader = site.visitor("station")
    reader.order_division("Могилевское", "editions", "pdf")
    [name] = ZipFile(io.BytesIO(wait_until("the archive is ready", reader.exported_file))).namelist()
    assert name == "Техкарта 149003 Уречье, редакция 1.pdf"
    assert worker.stop() == 0


def test_workers_review_each_station_once_and_an_edit_wakes_them(site):
    site.shell(MARK_ALL_AND_SEND)
    worker = site.worker(concurrency=3)
    worker.wait_until("all are reviewed", lambda: not site.query("SELECT 1 FROM planning_mark"))
    reviewed = sorted(map(int, re.findall(r"plan: working on station (\d+)", worker.output)))
    assert reviewed == [pk for (pk,) in site.query("SELECT id FROM stations_station ORDER BY id")]
    worker.wait_until("spare messages are dropped", lambda: worker.output.count("] ignored") >= 25)

    site.serve()  # and no beat
    station = site.visitor("station")
    station.save_table("/stations/149003/facts/tracks/", lambda rows: rows[2].update(useful_length_m="1234"))
    worker.wait_until("the plan has the edit", lambda: "1234 м" in station.fetch("/").decode())
    worker.wait_until("the search has it", lambda: "<mark>1234" in station.fetch("/search/?q=1234").decode())
