from datetime import UTC, datetime, timedelta

import pytest
from django.db import OperationalError, connection
from django.test import Client
from django.utils import timezone

from stations.models import Division
from techmap.jobs import rendering, tasks
from techmap.jobs.models import Export, Pulse
from techmap.planning import refresh
from techmap.planning import tasks as plan_tasks
from techmap.planning.models import Sweep

PART = {"order": "part", "part-station": "149003", "part-part": "2", "part-formats": "pdf"}


def test_a_file_is_ordered_watched_and_served_to_its_owner_alone(railway, printer, signed_in):
    owner, other = signed_in("station"), signed_in("service")
    page = owner.post("/exports/", PART, follow=True).text
    assert "в очереди" in page
    assert "Фоновые задачи сейчас не выполняются" in page
    address = f"/exports/{Export.objects.get().pk}"
    assert owner.get(f"{address}/file/").status_code == 409

    rendering.take_turn()
    assert f"{address}/file/" in owner.get("/exports/?progress").text
    assert owner.get(f"{address}/file/").getvalue().decode() == "pdf of Уречье"
    assert address not in other.get("/exports/").text
    assert other.get(f"{address}/file/").status_code == other.post(f"{address}/delete/").status_code == 404
    assert Client().get(f"{address}/file/").status_code == 302

    folder = Export.objects.get().folder
    assert "Выгрузок пока нет" in owner.post(f"{address}/delete/", follow=True).text
    assert not folder.exists()


def test_what_cannot_be_ordered_is_explained(demo, signed_in):
    reader, station = signed_in("reader"), signed_in("station")
    division = {"order": "division", "division-division": demo.division_id, "division-formats": "pdf"}
    assert "проекты" not in reader.get("/exports/").text
    assert reader.post("/exports/", PART).status_code == 400
    assert reader.post("/exports/", division | {"division-source": "drafts"}).status_code == 403
    assert (
        "нет действующих редакций"
        in reader.post("/exports/", division | {"division-source": "editions"}).text
    )
    foreign = {"division-division": Division.objects.get(name="Минское").pk, "division-source": "drafts"}
    for wrong in (division | foreign, PART | {"part-part": "0"}, PART | {"part-station": "\0"}):
        assert 'aria-invalid="true"' in station.post("/exports/", wrong).text
    assert signed_in("admin").get("/exports/").status_code == 403
    assert not Export.objects.exists()


def test_healthz_follows_the_heartbeat_and_the_sweep(db, client):
    def states():
        response = client.get("/healthz")
        assert response.status_code == 200
        return response.json()

    assert states() == {"status": "degraded", "database": "ok", "queue": "down", "sweep": "late"}
    tasks.heartbeat.apply(), plan_tasks.sweep.apply()
    assert states() == {"status": "ok", "database": "ok", "queue": "ok", "sweep": "ok"}
    Pulse.objects.update(succeeded_at=timezone.now() - timedelta(minutes=4))
    assert states() == {"status": "degraded", "database": "ok", "queue": "down", "sweep": "ok"}


@pytest.mark.parametrize(("minute", "state"), [(29, "ok"), (31, "late")])
def test_yesterdays_sweep_counts_for_half_an_hour_after_midnight_in_minsk(
    db, client, monkeypatch, minute, state
):
    now = datetime(2028, 2, 29, 21, minute, tzinfo=UTC)  # 1 March in Minsk
    Sweep.objects.create(day="2028-02-29", finished_at=now - timedelta(days=1))
    monkeypatch.setattr(timezone, "now", lambda: now)
    assert client.get("/healthz").json()["sweep"] == state


def test_healthz_is_503_without_the_database(db, client):
    def refuse(*arguments):
        raise OperationalError("connection refused")

    with connection.execute_wrapper(refuse):
        response = client.get("/healthz")
    assert (response.status_code, response.json()["database"]) == (503, "down")


def test_the_administrator_sees_a_failing_task_until_it_succeeds(demo, signed_in, monkeypatch, settings):
    settings.EMAIL_HOST = "localhost"
    admin = signed_in("admin")
    with monkeypatch.context() as patch:
        patch.setattr(refresh, "take_turn", lambda: {}["<b>"])
        plan_tasks.catch_up.apply()
    assert "KeyError: &#x27;&lt;b&gt;" in admin.get("/status/").text
    plan_tasks.catch_up.apply()
    assert "KeyError" not in admin.get("/status/").text
    assert signed_in("service").get("/status/").status_code == 403
