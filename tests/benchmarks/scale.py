"""Pages and the daily sweep at 400 and at 4,000 stations, over loopback."""

import json
import tempfile
from contextlib import ExitStack
from pathlib import Path
from statistics import median, quantiles
from time import perf_counter

from tests.benchmarks.harness import check
from tests.services.processes import Installation

SIZES = (400, 4000)
REQUESTS = 100
PAGES = {
    "Station list": "/stations/",
    "Station search": "/stations/?search=1",
    "Editor": "/stations/149003/draft/sections/tracks/",
    "Plan dashboard": "/plan/",
}
SWEEP = """
import json, resource, time
from django.utils import timezone
from techmap.planning.refresh import sweep
from tests.benchmarks.network import give_snapshots, skip_indexing

give_snapshots()
skip_indexing()
started = time.perf_counter()
sweep(timezone.localdate())
spent = time.perf_counter() - started
print(json.dumps([Station.objects.count(), spent, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024]))
"""


def run():
    with ExitStack() as stack:
        sites = [installed(stack, size) for size in SIZES]
        time_sweeps(sites)
        for site in sites:
            stack.callback(site.serve().kill)
        time_pages([site.visitor("service") for site in sites])


def installed(stack, size):
    site = Installation(Path(stack.enter_context(tempfile.TemporaryDirectory())), "tests.benchmarks.quiet")
    site.load_demo("--network", size)
    return site


def time_sweeps(sites):
    print("\nThe daily sweep")
    each = []
    for site in sites:
        stations, seconds, peak_mb = json.loads(site.shell(SWEEP))
        check(f"{stations} stations, s", seconds)
        check(f"{stations} stations, peak MB", round(peak_mb))
        each.append(seconds / stations)
    check("Time per station, 4,000 / 400", each[1] / each[0], at_most=1.1)


def time_pages(visitors):
    """The two sites are asked in turn, so that whatever disturbs one disturbs the other."""
    for name, path in PAGES.items():
        print(f"\n{name}, {REQUESTS} requests to each site")
        times = [[], []]
        for _ in range(REQUESTS + 1):
            for visitor, spent in zip(visitors, times, strict=True):
                started = perf_counter()
                visitor.fetch(path)
                spent.append((perf_counter() - started) * 1000)
        slow = [quantiles(spent[1:], n=20)[-1] for spent in times]
        for size, spent, p95 in zip(SIZES, times, slow, strict=True):
            check(f"{size} stations: median {median(spent):.0f} ms; 95th percentile, ms", p95)
        check("95th percentile, 4,000 / 400", slow[1] / slow[0], at_most=2)
