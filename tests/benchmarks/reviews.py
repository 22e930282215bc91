"""Home pages, an export and an edit while ten changed norms are taken in at 400 stations.

It runs `techmap serve` alone on SQLite, then with Celery's worker and beat on PostgreSQL and Redis.
TECHMAP_BENCH_STATIONS sets another number of stations.
"""

import json
import os
import re
import tempfile
from collections import Counter
from decimal import Decimal
from pathlib import Path
from statistics import median, quantiles
from time import perf_counter, sleep

import redis

from tests.benchmarks.harness import check
from tests.services.conftest import REDIS, database_url, new_database
from tests.services.processes import Installation, wait_until

STATIONS = int(os.environ.get("TECHMAP_BENCH_STATIONS", "400"))
USERS = ("station", "service")
IDLE_ROUNDS = 60
PAUSE_S = 0.15
GIVE_UP_S = 1800
EDITED = "149003"
EXPORTED = "A draft's export is ready after"
EDIT_SHOWN = "An edit made meanwhile is in the plan after"
REVIEWED, INDEXED = "The plan is up to date after", "The index is up to date after"
# Every edition is to be approved under the old norms. Уречье, which is edited, gets one too.
PREPARE = f"""
import json
from django.db import transaction
from django.utils import timezone
from techmap.planning.refresh import sweep
from techmap.site import demo
from tests.benchmarks.network import give_snapshots, skip_indexing

today = timezone.localdate()
with transaction.atomic():
    passwords = demo.load_railway()
    stations = [*demo.load_network({STATIONS}), Station.objects.get(esr="{EDITED}")]
    Edition.objects.bulk_create(
        Edition(station=station, number=1, approved_on=today, effective_from=today) for station in stations
    )
    give_snapshots()
    skip_indexing()
    sweep(today)
print(json.dumps([passwords, [stations[-1].pk, *stations[-1].ends.values_list("neighbour", flat=True)]]))
"""


def run():
    with tempfile.TemporaryDirectory() as folder:
        measure("`techmap serve` on SQLite", Installation(Path(folder), "tests.benchmarks.watched"))
    with tempfile.TemporaryDirectory() as folder, new_database() as name:
        variables = {"database_url": database_url(name), "broker_url": REDIS}
        site = Installation(Path(folder), "tests.benchmarks.watched", **variables)
        try:
            measure("Celery with two workers on PostgreSQL", site, with_celery=True)
        finally:
            with redis.Redis.from_url(REDIS) as broker:
                for key in broker.scan_iter(f"{site.key_prefix}*"):
                    broker.delete(key)


def measure(title, site, with_celery=False):
    print(f"\n{title}, {STATIONS} stations")
    site.own_sessions = False  # so that the worker's low priority counts, as it does when deployed
    site.run("migrate", "--verbosity", 0)
    site.passwords, edited_ids = json.loads(site.shell(PREPARE).splitlines()[-1])
    try:
        runner = site.serve()
        if with_celery:
            runner, _ = site.worker(concurrency=2), site.beat()
        wait_until("the tasks run", lambda: site.health()["status"] == "ok")
        sleep(5)  # the PDF renderer starts
        visitors = {name: site.visitor(name) for name in (*USERS, "admin")}
        idle = {name: [] for name in USERS}
        for _ in range(IDLE_ROUNDS):
            open_home_pages(visitors, idle)
        busy, moments = take_in_norms(visitors)
        planned = visitors["service"].json("/api/v1/plan/?reason=outline_changed")["count"]
        set_aside = sum(site.health().get("set_aside", {}).values())
    finally:
        for process in site.processes:
            process.kill()

    for name in USERS:
        times = [(median(each), quantiles(each, n=20)[-1]) for each in (idle[name], busy[name])]
        for label, before, during in zip(("median", "95th percentile"), *times, strict=True):
            check(f"Home of {name}, {label}: {before:.0f} → {during:.0f} ms", during / before, at_most=2)
    for label, seconds in moments.items():
        check(f"{label}, s", seconds)
    check("Export ready / plan up to date", moments[EXPORTED] / moments[REVIEWED], at_most=0.5)
    done = Counter(re.findall(r"(plan|search): working on station (\d+)", runner.output))
    for work, label in {"plan": "reviewed", "search": "indexed"}.items():
        counts = [count for (kind, pk), count in done.items() if kind == work and int(pk) not in edited_ids]
        check(f"Stations {label}", len(counts), at_least=STATIONS)
        check(f"Stations {label} twice, apart from the edit's", sum(n > 1 for n in counts), at_most=0)
    check("Maps that the norms put in the plan", planned, at_least=STATIONS)
    check("Stations set aside", set_aside, at_most=0)


def take_in_norms(visitors):
    """The home pages' times until the backlog is worked off, and when each awaited thing was first seen."""
    service, station, admin = (visitors[name] for name in ("service", "station", "admin"))
    service.save_table("/norms/", raise_ten_norms)
    started = perf_counter()
    station.order_division("Могилевское", "drafts", "docx")
    station.save_table(f"/stations/{EDITED}/facts/tracks/", lengthen_a_track)

    def has_no_queue(task):
        return admin.page("/status/").xpath("//tr[td = $task]//*[. = 'все учтено']", task=task)

    awaited = {
        EXPORTED: station.exported_file,
        EDIT_SHOWN: lambda: "1234 м" in station.fetch("/").decode(),
        REVIEWED: lambda: has_no_queue("Учет изменений в плане"),
        INDEXED: lambda: has_no_queue("Обновление поискового указателя"),
    }
    times, moments = {name: [] for name in USERS}, {}
    while waiting := [label for label in awaited if label not in moments]:
        assert perf_counter() - started < GIVE_UP_S, waiting
        for _ in range(3):
            open_home_pages(visitors, times)
        moments |= {label: perf_counter() - started for label in waiting if awaited[label]()}
    return times, {label: moments[label] for label in awaited}


def open_home_pages(visitors, times):
    for name, spent in times.items():
        sleep(PAUSE_S)
        started = perf_counter()
        visitors[name].fetch("/")
        spent.append((perf_counter() - started) * 1000)


def raise_ten_norms(rows):
    for row in rows[:10]:
        row |= {"value": str(Decimal(row["value"].replace(",", ".")) + 1), "source": "Приказ"}


def lengthen_a_track(rows):
    rows[2]["useful_length_m"] = "1234"
