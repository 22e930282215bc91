"""Requests generated from the schema meet no server error, and get the answers that it promises."""

import io
from collections import Counter
from datetime import time

import pytest
import schemathesis
from django.core.management import call_command
from django.core.wsgi import get_wsgi_application
from django.db import connection, transaction
from django.utils import timezone
from hypothesis import HealthCheck, Phase, given, seed, settings
from schemathesis import GenerationMode
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi.checks import response_schema_conformance

from stations.access import SYSTEM
from stations.models import Grant, Role
from stations.tables.catalogue import FACT_TABLES
from techmap.accounts.models import User
from techmap.api.actions import create_token
from techmap.composer import catalogue
from techmap.composer.calculations.worksheet import Worksheet
from techmap.composer.composing.map import Map
from techmap.forecasts import actions as forecasts
from techmap.maps.actions import approval, editions
from techmap.maps.snapshots import snapshot_of
from techmap.planning.actions import give_order
from tests.maps.life import approve

EXAMPLES = 3


def test_schema_is_valid_and_made_without_warnings():
    call_command("spectacular", "--validate", "--fail-on-warn", stdout=(output := io.StringIO()))
    for route in (
        "stations/{esr}/tracks/{id}/",
        "stations/{esr}/draft/sections/{key}/",
        "calculations/{name}/",
    ):
        assert f"/api/v1/{route}:" in output.getvalue()


def real_ids(station):
    approve(station)
    snapshot = snapshot_of(station)
    key = next(iter(Map(snapshot).entries))
    return {
        "esr": station.esr,
        "key": key,
        "kind": "html",
        "number": 1,
        "line": station.stops.first().line_id,
        "forecast": forecasts.create(
            SYSTEM, station.stops.first().line, date=timezone.localdate(), start=time(9)
        ).pk,
        "chart": next(iter(snapshot.outline.charts)),
        "result": next(iter(catalogue.by_key(Worksheet(snapshot)))),
        "comment": editions.add_comment(SYSTEM, station, key, "Уточните").pk,
        "order": give_order(SYSTEM, [station], "Переработать", timezone.localdate())[0].pk,
        "submission": approval.submit(SYSTEM, station).pk,
    }


def a_row(client, address, headers):
    """The table's first. An empty fact table is given one."""
    if rows := client.get(address, headers=headers).json()["results"]:
        return rows[0]
    first = FACT_TABLES[address.split("/")[-2]].columns[0]
    cell = "Верхутино" if first.kind == "station" else next(iter(first.choices), "1")
    return client.post(address, {first.name: cell}, content_type="application/json", headers=headers).json()


@pytest.mark.slow
def test_generated_requests(demo, client, quick_files, monkeypatch):
    user = User.objects.get(username="service")
    Grant.objects.create(user=user, role=Role.STAFF, station=demo)
    for role in (Role.REVIEWER, Role.APPROVER):
        Grant.objects.create(user=user, role=role, division=demo.division)
    headers = {"Authorization": f"Token {create_token(SYSTEM, user)}", "Host": "localhost", "If-Match": "*"}
    ids, statuses = real_ids(demo), Counter()
    # The end of a request would close the connection, and the test's transaction with it.
    monkeypatch.setattr(connection, "close_if_unusable_or_obsolete", lambda: None)
    schema = schemathesis.openapi.from_dict(client.get("/api/v1/schema/").json())
    schema.app = get_wsgi_application()

    def exercise(operation, mode):
        known = {name: value for name, value in ids.items() if f"{{{name}}}" in operation.path}
        if operation.path.endswith("{id}/"):
            known["id"] = a_row(client, operation.path.removesuffix("{id}/").format(**ids), headers)["id"]

        @seed(1)
        @settings(
            max_examples=EXAMPLES,
            deadline=None,
            database=None,
            phases=[Phase.generate],
            suppress_health_check=list(HealthCheck),
        )
        @given(operation.as_strategy(generation_mode=mode))
        def send(case):
            case.path_parameters = {**(case.path_parameters or {}), **known}
            with transaction.atomic():
                answer = case.call(headers=headers)
                transaction.set_rollback(True)
            statuses[answer.status_code] += 1
            case.validate_response(answer, checks=[not_a_server_error, response_schema_conformance])

        send()

    operations = [each.ok() for each in schema.get_all_operations()]
    for operation in operations:
        exercise(operation, GenerationMode.POSITIVE)
        if operation.method == "post" and len(operation.body):
            exercise(operation, GenerationMode.NEGATIVE)
    assert statuses[200] + statuses[201] + statuses[204] > len(operations)
    assert statuses[404] < statuses.total() / 5
