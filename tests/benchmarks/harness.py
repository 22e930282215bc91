"""Measuring time and memory, and reporting ratios against their targets.

heading("Ten times the rows")
small = show("100 rows", measure(lambda: read(hundred)))
large = show("1000 rows", measure(lambda: read(thousand)))
compare("1000 rows / 100 rows", large, small, at_most=12)
"""

import gc
import os
import tracemalloc
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from statistics import median
from threading import Event, Thread
from time import perf_counter, process_time, thread_time

MB = 2**20
_SAMPLE_EVERY_S = 0.02
_LABEL = 58


@dataclass(frozen=True)
class Cost:
    """Of this process and its descendants. ``peak_mb`` is the sum of their resident memory."""

    wall_s: float
    cpu_s: float
    peak_mb: float

    def __add__(self, later):
        return Cost(self.wall_s + later.wall_s, self.cpu_s + later.cpu_s, max(self.peak_mb, later.peak_mb))


def measure(action, *, repeat=5, before=lambda: None):
    """The median times and the highest memory of ``repeat`` calls. ``before`` precedes each, unmeasured."""
    costs = []
    for _ in range(repeat):
        before()
        costs.append(_once(action))
    return summary(costs)


def summary(costs):
    return Cost(
        median(cost.wall_s for cost in costs),
        median(cost.cpu_s for cost in costs),
        max(cost.peak_mb for cost in costs),
    )


def allocated_mb(action):
    """The peak of Python's own allocations in one call: exact, but blind to C libraries and children."""
    gc.collect()
    tracemalloc.start()
    try:
        action()
        return tracemalloc.get_traced_memory()[1] / MB
    finally:
        tracemalloc.stop()


def resident_mb():
    """A child that is just starting still shows its parent's memory, at the same size and stack address."""
    pages = {(fields[20], fields[25]): int(fields[21]) for fields in _family()}
    return sum(pages.values()) * os.sysconf("SC_PAGE_SIZE") / MB


def heading(title):
    print(f"\n{title:<{_LABEL + 2}}{'wall, s':>9}{'CPU, s':>9}{'peak, MB':>10}")


def show(label, cost):
    print(f"  {label:<{_LABEL}}{cost.wall_s:9.3f}{cost.cpu_s:9.3f}{cost.peak_mb:10.0f}")
    return cost


def compare(label, cost, base, *, at_most=None):
    """The ratio of wall times is judged. That of CPU times is steadier on a busy machine."""
    wall, cpu = cost.wall_s / base.wall_s, cost.cpu_s / base.cpu_s
    print(f"  {label:<{_LABEL}}{wall:8.3f}×{cpu:8.3f}×{'':10}{_verdict(wall, at_most, None)}".rstrip())


def check(label, value, *, at_most=None, at_least=None):
    """Any other figure, with its target if it has one."""
    figure = f"{value:9d}" if isinstance(value, int) else f"{value:9.3f}"
    print(f"  {label:<{_LABEL}}{figure}{'':19}{_verdict(value, at_most, at_least)}".rstrip())


def _verdict(value, at_most, at_least):
    if at_most is not None:
        return f"  at most {at_most:g}: {'met' if value <= at_most else 'MISSED'}"
    if at_least is not None:
        return f"  at least {at_least:g}: {'met' if value >= at_least else 'MISSED'}"
    return ""


def _once(action):
    gc.collect()
    watch = _MemoryWatch()
    watch.start()
    children_s, own_s, started = _children_cpu_s(), process_time(), perf_counter()
    try:
        action()
        wall_s = perf_counter() - started
    finally:
        watch.finished.set()
        watch.join()
    cpu_s = process_time() - own_s - watch.cpu_s + _children_cpu_s() - children_s
    return Cost(wall_s, cpu_s, max(watch.peak_mb, resident_mb()))


class _MemoryWatch(Thread):
    def __init__(self):
        super().__init__(daemon=True)
        self.finished = Event()
        self.peak_mb = self.cpu_s = 0.0

    def run(self):
        while not self.finished.wait(_SAMPLE_EVERY_S):
            self.peak_mb = max(self.peak_mb, resident_mb())
        self.cpu_s = thread_time()


def _children_cpu_s():
    """Of the descendants that are running, and of those that have been waited for."""
    own, *descendants = _family()
    ticks = [*own[13:15], *(count for fields in descendants for count in fields[11:15])]
    return sum(map(int, ticks)) / os.sysconf("SC_CLK_TCK")


def _family():
    """The fields of /proc/PID/stat after the name, for this process and then for its descendants."""
    family, waiting = [], [str(os.getpid())]
    while waiting:
        process = Path("/proc", waiting.pop())
        with suppress(OSError):  # it has just ended
            family.append((process / "stat").read_text().rpartition(")")[2].split())
            for thread in (process / "task").iterdir():
                with suppress(OSError):
                    waiting += (thread / "children").read_text().split()
    return family
