"""The site on PostgreSQL, killed at the worst moment or cut off from its database."""

import io
import json
from concurrent.futures import ThreadPoolExecutor

import psycopg
import pypdf

from tests.services.conftest import database_url
from tests.services.visitor import refusal

SECTION = "/stations/149003/draft/sections/shunting/"
UNDER_REVIEW = "SELECT id FROM maps_submission WHERE status = 'review'"
EDITIONS = (
    "SELECT number FROM maps_edition e JOIN stations_station s ON s.id = e.station_id WHERE esr = '149022'"
)
HELD_UP = """
SELECT 1 FROM pg_locks made JOIN pg_locks waiting USING (pid, database)
WHERE made.relation = 'maps_edition'::regclass AND made.mode = 'RowExclusiveLock' AND NOT waiting.granted
  AND database = (SELECT oid FROM pg_database WHERE datname = current_database())
"""


def test_a_kill_in_the_middle_of_an_approval_leaves_no_half_of_an_edition(site):
    server = site.serve()
    approver = site.visitor("approver")
    [(number,)] = site.query(UNDER_REVIEW)
    submission = f"/stations/149022/submissions/{number}/"

    with (
        psycopg.connect(site.environment["TECHMAP_DATABASE_URL"]) as obstacle,
        ThreadPoolExecutor() as threads,
    ):
        obstacle.execute("LOCK TABLE stations_change IN SHARE MODE")
        attempt = threads.submit(approver.approve, submission)
        server.wait_until("the edition is inserted, and the log is not", lambda: site.query(HELD_UP))
        server.kill()
    assert isinstance(attempt.exception(), OSError)
    assert site.query(EDITIONS) == [(1,)]  # the one on paper
    assert site.query(UNDER_REVIEW) == [(number,)]

    site.serve()
    assert "утверждена" in approver.approve(submission).text_content()
    assert sorted(site.query(EDITIONS)) == [(1,), (2,)]
    assert pypdf.PdfReader(io.BytesIO(approver.fetch("/stations/149022/editions/2/map.pdf"))).pages


def test_a_lost_database_is_named_and_work_resumes_when_it_is_back(site):
    site.serve()
    station = site.visitor("station")
    version = station.section(SECTION)["version"]
    [(name,)] = site.query("SELECT current_database()")

    with psycopg.connect(database_url("postgres"), autocommit=True) as postgres:
        postgres.execute(f"ALTER DATABASE {name} ALLOW_CONNECTIONS false")
        postgres.execute(
            "SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE datname = %s", [name]
        )
        status, page = refusal(station.fetch, SECTION)
        assert status == 503
        assert "База данных временно недоступна" in page
        status, reply = refusal(station.save, SECTION, "Текст во время сбоя.", version)
        assert (status, json.loads(reply)["code"]) == (503, "database_unavailable")
        status, reply = refusal(site.health)
        assert (status, json.loads(reply)["database"]) == (503, "down")
        postgres.execute(f"ALTER DATABASE {name} ALLOW_CONNECTIONS true")

    station.save(SECTION, "Текст во время сбоя.", version)
    assert station.section(SECTION)["html"] == "<p>Текст во время сбоя.</p>"
