"""The files of ``deploy/``: the plain server's are run, and the containers' are checked."""

import io
import json
import os
import re
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from urllib.error import HTTPError
from zipfile import ZipFile

import docx
import pypdf
import yaml

from tests.services.mailbox import mailbox
from tests.services.processes import free_port, wait_until
from tests.services.server import DEPLOY, Server, command_of, shipped
from tests.services.visitor import refusal

STATION = "/stations/149003"
SECTION = f"{STATION}/draft/sections/shunting/"
SIGN_IN = "/accounts/sign-in/"
ROLES = ("web", "worker", "beat")


def outcome(action, *arguments):
    try:
        action(*arguments)
    except HTTPError as error:
        with error:
            return error.code
    return 200


def at_once(action, arguments):
    with ThreadPoolExecutor(len(arguments)) as threads:
        return list(threads.map(lambda each: outcome(action, each), arguments))


def test_a_map_goes_through_nginx_gunicorn_and_two_workers(site):
    server = Server(site, https=True)
    server.nginx()
    web, *background = server.web(), server.unit("worker"), server.unit("worker"), server.unit("beat")
    station, reviewer, approver = map(site.visitor, ("station", "reviewer", "approver"))

    with station.open(server.plain_url + SECTION) as response:
        assert response.url == site.url + SECTION
        assert response.headers["Strict-Transport-Security"].startswith("max-age=31536000")
    with station.open(f"{server.plain_url}/healthz") as response:
        assert response.url.startswith("http://")
    assert {cookie.name for cookie in station.cookies if cookie.secure} == {"sessionid", "csrftoken"}
    assert b".sheet" in station.fetch("/static/stations/sheet.css")

    # More requests than one process has threads: of saves from the same version, exactly one wins.
    version, texts = station.section(SECTION)["version"], [f"Маневры по варианту {n}." for n in range(10)]
    statuses = at_once(lambda text: station.save(SECTION, text, version), texts)
    assert sorted(statuses) == [200] + [412] * 9
    text = texts[statuses.index(200)]

    station.send(f"{STATION}/submissions/", {"summary": "Уточнен порядок маневров"})
    [(number,)] = site.query("SELECT max(id) FROM maps_submission")
    submission = f"{STATION}/submissions/{number}/"
    reviewer.post(submission, {"step": "agree"})
    [today] = approver.page(submission).xpath("//input[@name='effective_from']/@value")
    decision = {"step": "approve", "effective_from": today}
    assert sorted(at_once(lambda fields: approver.send(submission, fields), [decision] * 2)) == [200, 409]

    pdf = station.fetch(f"{STATION}/editions/2/map.pdf")
    assert text in " ".join(
        " ".join(page.extract_text() for page in pypdf.PdfReader(io.BytesIO(pdf)).pages).split()
    )
    word = docx.Document(io.BytesIO(station.fetch(f"{STATION}/editions/2/map.docx")))
    assert text in [" ".join(paragraph.text.split()) for paragraph in word.paragraphs]

    station.order_division("Могилевское", "editions", "pdf")
    reviewer.order_division("Могилевское", "drafts", "docx")
    archive = ZipFile(io.BytesIO(wait_until("the editions are packed", station.exported_file)))
    assert archive.read("Техкарта 149003 Уречье, редакция 2.pdf") == pdf
    wait_until("the drafts are packed", reviewer.exported_file)
    assert site.query("SELECT max(attempts) FROM jobs_exportitem") == [(1,)]
    wait_until("the day is swept", lambda: site.health()["status"] == "ok")

    assert web.output.count("Booting worker") == 3
    for process in (web, *background):
        assert process.stop() == 0
        assert "Traceback" not in process.output
    status, page = refusal(station.fetch, "/")
    assert (status, page) == (503, "Сайт временно недоступен. Повторите через несколько минут.\n")


def test_without_certificates_the_first_administrator_is_locked_out_and_let_back_in(empty_site):
    site = empty_site
    server, mail_port = Server(site, https=False), free_port()
    site.configure(email_url=f"smtp://127.0.0.1:{mail_port}")
    site.run("migrate")
    site.note_passwords(site.run("create_admin", "chief", "--email", "chief@example.test"))
    server.nginx(), server.web()

    office = site.visitor(address="127.0.0.2")
    for attempt in range(5):
        office.headers["X-Forwarded-For"] = f"127.0.1.{attempt}"  # the client's own word changes nothing
        status = outcome(office.post, SIGN_IN, {"username": "chief", "password": "wrong"})
    assert status == 429
    assert site.query("SELECT host(ip_address) FROM axes_accessattempt") == [("127.0.0.2",)]
    assert "Пользователи" in site.visitor("chief", "127.0.0.3").page("/accounts/users/").text_content()

    with mailbox(mail_port) as letters:
        office.post("/accounts/password/forgotten/", {"email": "chief@example.test"})
        [letter] = wait_until("the letter comes", lambda: letters)
    with office.open(re.search(rf"{site.url}\S+", letter.get_content())[0]) as response:
        form = response.url.removeprefix(site.url)
    office.post(form, dict.fromkeys(["new_password1", "new_password2"], "длинная фраза для входа"))
    office.sign_in("chief", "длинная фраза для входа")


def test_systemd_accepts_the_units(tmp_path):
    units = [tmp_path / f"techmap-{role}.service" for role in ROLES]
    for unit in units:
        unit.write_text(shipped(f"server/{unit.name}", {"/opt/techmap/bin": Path(sys.executable).parent}))
    verdict = subprocess.run(["systemd-analyze", "verify", *units], capture_output=True, text=True)
    assert verdict.returncode == 0, verdict.stderr
    assert "techmap-" not in verdict.stderr


def compose_config(file, **variables):
    program = ["docker-compose"] if shutil.which("docker-compose") else ["docker", "compose"]
    command = [*program, "--file", file, "config"]
    return subprocess.run(
        command, env={"PATH": os.environ["PATH"], **variables}, capture_output=True, text=True
    )


def test_containers_need_a_password_and_run_the_commands_of_the_units(tmp_path):
    file = shutil.copy(DEPLOY / "containers/compose.yaml", tmp_path)  # away from a developer's .env
    address = {"TECHMAP_SITE_URL": "https://techmap.example.test"}
    refused = compose_config(file, **address)
    assert refused.returncode != 0
    assert "set it to a long random text" in refused.stderr

    accepted = compose_config(file, **address, POSTGRES_PASSWORD="known to this test")
    assert accepted.returncode == 0, accepted.stderr
    services = yaml.safe_load(accepted.stdout)["services"]
    assert [name for name, service in services.items() if "ports" in service] == ["nginx"]

    written = yaml.safe_load(shipped("containers/compose.yaml", {}))["services"]
    commands = {role: written[role]["command"].split() for role in ("worker", "beat")}
    image = shipped("containers/Dockerfile", {"\\\n": "", "0.0.0.0": "127.0.0.1"})
    commands["web"] = json.loads(image.partition("\nCMD ")[2])
    for role in ROLES:
        program, *arguments = command_of(role)
        assert commands[role] == [Path(program).name, *arguments]
