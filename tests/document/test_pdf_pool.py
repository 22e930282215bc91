"""The rendering processes: their limits, failures and lifetime."""

import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from techmap.document.errors import RenderError
from techmap.document.pdf.pool import Pool
from techmap.document.pdf.protocol import Job

JOB = Job("<p>Уречье</p>")

# The real worker with a stand-in for WeasyPrint, which does what the job's text says.
STAND_IN = """
import os, sys, time, types
from techmap.document.pdf import protocol, worker

class Engine:
    def render(self, job):
        print("noise from a library")
        if job.html == "hang":
            time.sleep(600)
        if job.html == "crash":
            os._exit(1)
        return protocol.Rendered(f"{os.getpid()} {job.html}".encode(), (protocol.PageMarks({}, ()),))

sys.modules["techmap.document.pdf.engine"] = types.SimpleNamespace(Engine=Engine)
worker.main()
"""
WITHOUT_PANGO = """
import cffi
from techmap.document.pdf import worker

def refuse(self, name, *flags):
    raise OSError(f"cannot load library {name}")

cffi.FFI.dlopen = refuse
worker.main()
"""


@pytest.fixture
def make_pool():
    pools = []

    def make(size=1, script=STAND_IN, **options):
        pools.append(Pool(size, command=(sys.executable, "-c", script), **options))
        return pools[-1]

    yield make
    for pool in pools:
        pool.close()


def process_id(rendered):
    return int(rendered.data.split()[0])


def run_python(script):
    """Returns only when every process that shares the script's stderr, its children too, has ended."""
    root = Path(__file__).parents[2]
    return subprocess.run(
        [sys.executable, "-c", script], cwd=root, capture_output=True, text=True, timeout=60
    )


def test_a_child_is_kept_warm_until_it_has_done_its_share(make_pool):
    pool = make_pool(pages_per_child=2)
    first, second, third = (process_id(pool.render(JOB)) for _ in range(3))
    assert first == second != third
    assert pool.process_ids == [third]


def test_threads_share_a_bounded_pool_and_each_gets_its_own_answer(make_pool):
    pool = make_pool(size=2)
    with ThreadPoolExecutor(8) as threads:
        results = list(threads.map(pool.render, (Job(str(n) * 100_000) for n in range(24))))
    assert [result.data.split()[1].decode() for result in results] == [str(n) * 100_000 for n in range(24)]
    assert len(set(map(process_id, results))) <= 2


def test_a_hung_child_is_killed(make_pool):
    pool = make_pool(time_limit_s=1)
    with pytest.raises(RenderError, match="не закончилась за 1 с"):
        pool.render(Job("hang"))
    assert pool.process_ids == []


def test_a_crash_is_reported_and_the_next_job_is_served(make_pool):
    pool = make_pool()
    with pytest.raises(RenderError, match="аварийно"):
        pool.render(Job("crash"))
    assert pool.render(JOB).data.endswith(JOB.html.encode())


def test_a_child_that_died_while_idle_is_replaced_unnoticed(make_pool):
    pool = make_pool()
    first = process_id(pool.render(JOB))
    os.kill(first, signal.SIGKILL)
    os.waitpid(first, 0)
    assert process_id(pool.render(JOB)) != first


def test_without_pango_the_error_names_the_packages(make_pool):
    with pytest.raises(RenderError, match=r"libpango-1\.0-0"):
        make_pool(script=WITHOUT_PANGO).render(JOB)


def test_a_busy_child_ends_with_its_parent():
    result = run_python(f"""
import os, sys, threading
from techmap.document.pdf.pool import Pool
from techmap.document.pdf.protocol import Job

pool = Pool(1, command=(sys.executable, "-c", {STAND_IN!r}))
pool.render(Job("start"))
threading.Timer(0.3, os._exit, [7]).start()
pool.render(Job("hang"))
""")
    assert result.returncode == 7


def test_a_forked_worker_starts_its_own_child_and_no_parent_loads_weasyprint():
    result = run_python("""
import multiprocessing, sys
from techmap.document import pdf
from techmap.document.tree import Document

def export(title):
    return pdf.write_pdf(Document(title, "", ())).page_count, set(pdf._pool.process_ids)

pdf.warm_up()
_, ours = export("До")
with multiprocessing.get_context("fork").Pool(1) as workers:  # daemonic, as Celery's are
    pages, theirs = workers.apply(export, ["В работнике"])
print(pages, ours & theirs, export("После")[0], "weasyprint" in sys.modules)
""")
    assert result.stdout == "1 set() 1 False\n", result.stderr
