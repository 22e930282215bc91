"""``techmap serve`` as a real process on SQLite, with no broker."""

import io
import os
import signal
import socket
import subprocess
import sys
from pathlib import Path
from zipfile import ZipFile

import pytest

from tests.services.processes import ROOT

AS_AFTER_A_WEEK_OFF = """
from datetime import timedelta
from django.utils import timezone
from techmap.site.demo import load_railway
print(load_railway()["reviewer"])
then = timezone.now() - timedelta(days=7)
Sweep.objects.create(day=then.date(), finished_at=then)
"""


@pytest.fixture
def site(installation, tmp_path):
    with installation(tmp_path, settings="techmap.settings") as site:
        yield site


def test_serve_catches_up_on_the_sweep_and_exports_by_itself(site):
    site.run("migrate")
    site.passwords["reviewer"] = site.shell(AS_AFTER_A_WEEK_OFF)
    server = site.serve()
    server.wait_until("the day is swept", lambda: site.health()["status"] == "ok")

    reviewer = site.visitor("reviewer")
    reviewer.order_division("Минское", "drafts", "docx")
    server.wait_until("the archive is ready", reviewer.exported_file)
    names = ZipFile(io.BytesIO(reviewer.exported_file())).namelist()
    assert [name.split(" ", 2)[2] for name in names] == ["Жодино, проект.docx", "Смолевичи, проект.docx"]

    assert server.stop() == 0
    assert "Traceback" not in server.output
    assert site.shell("print(Reason.objects.filter(code='no_map').exists())") == "True"


def task_processes(server):
    children = " ".join(each.read_text() for each in Path(f"/proc/{server.pid}/task").glob("*/children"))
    return [
        int(pid) for pid in children.split() if b"jobs.process" in Path(f"/proc/{pid}/cmdline").read_bytes()
    ]


def test_the_process_for_tasks_is_woken_by_edits_replaced_if_killed_and_stopped_with_serve(site):
    site.environment["DJANGO_SETTINGS_MODULE"] = "tests.benchmarks.quiet"  # nothing runs by the clock
    site.run("migrate")
    site.passwords["service"] = site.shell(
        "from techmap.site.demo import load_railway; print(load_railway()['service'])"
    )
    server = site.serve()
    server.wait_until("the process starts", lambda: task_processes(server))
    [first] = task_processes(server)
    os.kill(first, signal.SIGKILL)
    server.wait_until("another sweeps the day", lambda: site.health()["status"] == "ok")
    assert "ended with code -9" in server.output

    service = site.visitor("service")
    service.save_table(
        "/stations/149003/facts/sidings/", lambda rows: rows[0].update(contract_until="01.02.2020")
    )
    server.wait_until("the plan has the edit", lambda: "до 01.02.2020" in service.fetch("/").decode())
    [second] = task_processes(server)
    assert server.stop() == 0
    assert not Path(f"/proc/{second}").exists()


def test_a_busy_port_is_named(site):
    with socket.create_server(("127.0.0.1", site.port)):
        server = site.techmap("serve", "--port", site.port)
        assert server.wait() == 1
    assert f"Не удалось открыть 127.0.0.1:{site.port}" in server.output


@pytest.mark.parametrize("role", ["worker", "beat"])
def test_celery_will_not_idle_without_a_broker(site, role):
    process = site.celery(role)
    assert process.wait() != 0
    assert "Не задан TECHMAP_BROKER_URL" in process.output


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("broker_url", "127.0.0.1:6379"),
        ("email_url", "smtp://me:secret@127.0.0.1:x"),
        ("site_url", "localhost"),
    ],
)
def test_a_wrong_setting_is_named(site, name, value):
    site.configure(**{name: value})
    process = site.techmap("migrate")
    assert process.wait() == 1
    assert process.output.startswith(f"TECHMAP_{name.upper()} должен")
    assert "secret" not in process.output


@pytest.mark.parametrize(
    ("code", "unwanted"),
    [
        ("import techmap.calc.catalogue, techmap.document.docx", ["celery", "django"]),
        (
            "from techmap.cli import main; sys.argv = ['techmap', 'calc']; main()",
            ["celery", "techmap.settings"],
        ),
    ],
)
def test_calculations_load_no_background_machinery(code, unwanted):
    script = f"import sys; {code}; assert not sys.modules.keys() & {unwanted}"
    subprocess.run([sys.executable, "-c", script], cwd=ROOT, check=True, capture_output=True)
