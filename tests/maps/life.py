"""Steps in the life of a map, for tests that start after them."""

import threading
from concurrent.futures import ThreadPoolExecutor

from django.db import connection
from django.utils import timezone

from stations.access import SYSTEM, Actor
from stations.actions import save_facts
from stations.errors import Refused
from stations.tables.catalogue import FACT_TABLES
from techmap.accounts.models import User
from techmap.maps.actions import approval


def approve(station, today=None):
    today = today or timezone.localdate()
    submission = approval.submit(SYSTEM, station)
    approver = Actor.of(User.objects.get(username="approver"))
    return approval.approve(approver, station, submission.pk, today, today=today)


def change(station, key, name=None, by=SYSTEM, **cells):
    """Type into one row of a fact table, found by its first column."""
    table = FACT_TABLES[key]
    rows = [
        {"id": row["id"], **(cells if name in (None, table.row_name(row)) else {})}
        for row in table.rows(station)
    ]
    save_facts(by, station, table, rows)


def at_once(*steps):
    """Run the steps in threads with connections of their own. A refusal is returned, not raised."""
    start = threading.Barrier(len(steps))

    def run(step):
        start.wait()
        try:
            return step()
        except Refused as refusal:
            return refusal
        finally:
            connection.close()

    with ThreadPoolExecutor(len(steps)) as pool:
        return list(pool.map(run, steps))
