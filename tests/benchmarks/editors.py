"""Fifty people editing at once for a minute, on SQLite and on PostgreSQL.

They work in pairs, two to a subsection and a table, so saves conflict. Each save adds its own mark.
"""

import json
import random
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path
from statistics import median, quantiles
from time import monotonic, sleep
from urllib.error import HTTPError
from urllib.request import ProxyHandler, Request, build_opener

import lxml.html

from tests.benchmarks.harness import check
from tests.services.conftest import database_url, new_database
from tests.services.processes import Installation

EDITORS = 50
SECONDS = 60
PAUSE_S = (2, 6)  # the editors save after three seconds without typing
CSRF = "x" * 32
SIGN_IN = f"""
import json
from django.test import Client
from tests.benchmarks.network import skip_indexing

skip_indexing()
stations, sessions = list(Station.objects.filter(is_demo=True).exclude(draft=None).order_by("-pk")), []
for number in range({EDITORS}):
    user, station, client = User.objects.create(username=f"editor{{number}}"), stations[number // 2], Client()
    user.grants.create(role="staff", station=station)
    client.force_login(user, "django.contrib.auth.backends.ModelBackend")
    sessions.append([station.esr, client.cookies["sessionid"].value])
print(json.dumps(sessions))
"""


@dataclass
class Editor:
    url: str
    session: str
    acknowledged: list = field(default_factory=list)
    seconds: list = field(default_factory=list)
    conflicts: int = 0
    errors: int = 0

    def ask(self, path, body=None):
        headers = {"Cookie": f"sessionid={self.session}; csrftoken={CSRF}", "X-CSRFToken": CSRF}
        headers |= {"Content-Type": "application/json"} if body else {}
        request = Request(self.url + path, body and json.dumps(body).encode(), headers)
        with build_opener(ProxyHandler({})).open(request, timeout=120) as response:
            return response.read().decode()

    def open(self, path):
        """The state that the page hands to its script."""
        scripts = lxml.html.fromstring(self.ask(path)).xpath("//script[@type='application/json']/text()")
        return json.loads(scripts[0])

    def work(self, number):
        chance, states = random.Random(number), {path: self.open(path) for path in EDITS}
        deadline = monotonic() + SECONDS
        for turn in count():
            sleep(chance.uniform(*PAUSE_S))
            if monotonic() > deadline:
                return
            path, mark = chance.choice(list(EDITS)), f"метка-{number}-{turn}-"
            states[path] = self.save(path, states[path], mark)

    def save(self, path, state, mark):
        while True:
            started = monotonic()
            try:
                state = json.loads(self.ask(path, {"version": state["version"], **EDITS[path](state, mark)}))
            except HTTPError as refusal:
                if refusal.code != 412:
                    self.errors += 1
                    return state
                self.conflicts += 1
                state = json.load(refusal)["current"]
            else:
                self.seconds.append(monotonic() - started)
                self.acknowledged.append((path, mark))
                return state

    def lost(self):
        stored = {path: json.dumps(self.open(path), ensure_ascii=False) for path in EDITS}
        return sum(mark not in stored[path] for path, mark in self.acknowledged)


EDITS = {
    "draft/sections/shunting/": lambda state, mark: {"html": f"{state['html']}<p>{mark}</p>"},
    "facts/winter-measures/": lambda state, mark: {"rows": [*state["rows"], {"measure": mark}]},
}


def run():
    crowd("SQLite")
    with new_database() as name:
        crowd("PostgreSQL", database_url=database_url(name))


def crowd(title, **variables):
    with tempfile.TemporaryDirectory() as folder:
        site = Installation(Path(folder), "techmap.settings", **variables)
        site.load_demo("--network", 400)
        sessions = json.loads(site.shell(SIGN_IN))
        editors = [Editor(f"{site.url}/stations/{esr}/", session) for esr, session in sessions]
        server = site.serve()
        try:
            with ThreadPoolExecutor(EDITORS) as pool:
                list(pool.map(Editor.work, editors, range(EDITORS)))
            lost = sum(editor.lost() for editor in editors)
        finally:
            server.kill()
    seconds = [each for editor in editors for each in editor.seconds]
    print(f"\n{title}: `techmap serve` with its background tasks, 400 stations")
    check("Saves acknowledged", len(seconds))
    check("Conflicts answered and saved again", sum(editor.conflicts for editor in editors))
    check("Median save, s", median(seconds))
    check("95th percentile, s", quantiles(seconds, n=20)[-1])
    check("Errors", sum(editor.errors for editor in editors), at_most=0)
    check("Acknowledged saves lost", lost, at_most=0)
