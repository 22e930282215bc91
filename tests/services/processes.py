"""Real processes for tests: an installation of the product, and whatever runs beside it."""

import os
import re
import signal
import socket
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path
from uuid import uuid4

import psycopg

from tests.services.visitor import Visitor

ROOT = Path(__file__).resolve().parents[2]
PATIENCE_SECONDS = 300


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as spare:
        return spare.getsockname()[1]


def listens(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def wait_until(what, condition):
    """The condition's first true value. The limit only ends a hung test; it measures nothing."""
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not (value := condition()):
        assert time.monotonic() < deadline, f"Gave up waiting until {what}"
        time.sleep(0.2)
    return value


class Process:
    """Leads a process group of its own, so that its children, and nothing else, can be ended with it."""

    def __init__(self, command, log, own_session=True, **options):
        self.log = log
        with log.open("wb") as file:
            self._popen = subprocess.Popen(
                list(map(str, command)),
                stdin=subprocess.DEVNULL,
                stdout=file,
                stderr=subprocess.STDOUT,
                **({"start_new_session": True} if own_session else {"process_group": 0}),
                **options,
            )

    @property
    def pid(self):
        return self._popen.pid

    @property
    def output(self):
        return self.log.read_text(errors="replace")

    @property
    def alive(self):
        return self._popen.poll() is None

    def wait_until(self, what, condition):
        wait_until(what, lambda: condition() or not self.alive)
        assert self.alive, self.output
        return self

    def wait(self):
        return self._popen.wait(PATIENCE_SECONDS)

    def stop(self):
        """As a service manager does. Gives the exit code."""
        self._popen.terminate()
        return self.wait()

    def kill(self):
        """``kill -9`` of the process and its children."""
        if self._popen.returncode is None:  # once it is reaped, its id may be someone else's
            with suppress(ProcessLookupError):
                os.killpg(self._popen.pid, signal.SIGKILL)
            self._popen.wait()


class Installation:
    """A data folder and the processes that share it. Keyword arguments become ``TECHMAP_*`` variables.

    On leaving it as a context, every process is killed, and its output printed for a failed test's report.
    """

    def __init__(self, folder, settings="tests.services.hurried", **variables):
        self.folder = folder
        self.data = folder / "data"
        self.port = free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self.key_prefix = f"techmap-test-{uuid4().hex}:"
        self.certificate = None
        self.passwords = {}
        self.processes = []
        self.own_sessions = True  # Linux may weigh priorities only within a session
        self.environment = {
            **{
                name: value
                for name, value in os.environ.items()
                if not name.startswith(("TECHMAP_", "CELERY_"))
            },
            "DJANGO_SETTINGS_MODULE": settings,
            "PYTHONPATH": str(ROOT),
            "PYTHONUNBUFFERED": "1",
        }
        self.configure(data_dir=self.data, test_key_prefix=self.key_prefix, **variables)

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        for process in reversed(self.processes):
            process.kill()
            print(f"--- {process.log.name}\n{process.output[-4000:]}")

    def configure(self, **variables):
        """For the processes started from now on."""
        self.environment |= {f"TECHMAP_{name.upper()}": str(value) for name, value in variables.items()}

    def start(self, name, *command):
        log = self.folder / f"{len(self.processes)}-{name}.log"
        self.processes.append(Process(command, log, self.own_sessions, cwd=self.folder, env=self.environment))
        return self.processes[-1]

    def techmap(self, *arguments):
        return self.start(arguments[0], sys.executable, ROOT / "manage.py", *arguments)

    def celery(self, role, *arguments):
        return self.start(role, sys.executable, "-m", "celery", "-A", "techmap", role, *arguments)

    def run(self, *arguments):
        """A ``techmap`` command that must succeed. Gives its output."""
        process = self.techmap(*arguments)
        assert process.wait() == 0, process.output
        return process.output

    def shell(self, code):
        """Python with the product's models imported."""
        return self.run("shell", "--verbosity", 0, "--command", code).strip()

    def query(self, statement):
        """Rows from its PostgreSQL database, for what no page shows."""
        with psycopg.connect(self.environment["TECHMAP_DATABASE_URL"]) as database:
            return database.execute(statement).fetchall()

    def load_demo(self, *arguments):
        self.run("migrate", "--verbosity", 0)
        self.note_passwords(self.run("load_demo", *arguments))

    def note_passwords(self, output):
        self.passwords |= dict(re.findall(r"^  (\w+) +(\S+)$", output, re.MULTILINE))

    def serve(self, *arguments):
        server = self.techmap("serve", "--port", self.port, *arguments)
        server.wait_until("the site starts", lambda: self.url in server.output)
        self.note_passwords(server.output)
        return server

    def worker(self, concurrency=1):
        return self.celery("worker", "--concurrency", concurrency, "--loglevel", "info")

    def beat(self):
        return self.celery("beat")

    def redis(self, port):
        """A Redis server of the test's own, which keeps nothing across a restart."""
        server = self.start("redis", "redis-server", "--bind", "127.0.0.1", "--port", port, "--save", "")
        return server.wait_until("Redis starts", lambda: listens(port))

    def visitor(self, username=None, address="127.0.0.1"):
        visitor = Visitor(self.url, self.certificate, address)
        if username:
            visitor.sign_in(username, self.passwords[username])
        return visitor

    def health(self):
        return self.visitor().json("/healthz")
