"""Every route, with every role."""

import re
from datetime import time

import pytest
from django.db import connection, transaction
from django.test import Client
from django.urls import get_resolver, reverse
from django.utils import timezone

from stations.access import SYSTEM, Actor
from stations.models import Division, Grant, Line, Role, Station
from stations.tables.catalogue import FACT_TABLES
from techmap.accounts.models import User
from techmap.api.actions import create_token
from techmap.api.models import Token
from techmap.composer import catalogue
from techmap.composer.calculations.worksheet import Worksheet
from techmap.forecasts import actions as forecasts
from techmap.graphs import actions as graphs
from techmap.jobs import actions as jobs
from techmap.maps import norms, pictures
from techmap.maps.actions import approval, drafts, editions
from techmap.maps.snapshots import snapshot_of
from techmap.planning import refresh
from techmap.planning.actions import give_order
from tests.backup.sites import picture
from tests.maps.life import approve
from tests.site.access_table import ACCESS, EVERYONE

WRITES = ("post", "put", "patch", "delete")
#: For routes that read their input before the action checks the right.
BODIES = {
    "maps:section": {"html": "<p>Текст.</p>", "version": "0"},
    "maps:calculation": {"value": "99", "reason": "Причина"},
    "maps:add": {"part": "characteristics", "title": "Новый"},
    "intake:settle": {"discard": "yes"},
    "standard:move": {"place": "general"},
    "api:return": {"reason": "Причина"},
    "api:approve": {"effective_from": timezone.localdate().isoformat()},
}
JSON_PAGES = {"maps:section"}


def all_routes(patterns=None, prefix="", parameters=()):
    for each in get_resolver().url_patterns if patterns is None else patterns:
        names = (*parameters, *each.pattern.converters)
        if hasattr(each, "url_patterns"):
            yield from all_routes(
                each.url_patterns, prefix + (f"{each.namespace}:" if each.namespace else ""), names
            )
        else:
            yield f"{prefix}{each.name}", (names, getattr(each.callback, "cls", None))


ROUTES = dict(all_routes())


def methods_of(name):
    api_view = ROUTES[name][1]
    return [each for each in ("get", *WRITES) if hasattr(api_view, each)] if api_view else ["get", "post"]


def a_row(table, station):
    beside = {"neighbour": station.ends.first().neighbour} if hasattr(table.model, "neighbour") else {}
    return [{"id": table.model.objects.create(station=station, **beside).pk}]


def belongings(station):
    """One of everything that a station's addresses name by id: by parameter, or by route."""
    approve(station)
    comment = editions.add_comment(SYSTEM, station, "tracks", "Замечание").pk
    order = give_order(SYSTEM, [station], "Указание", timezone.localdate())[0].pk
    own = drafts.add_subsection(SYSTEM, station, "characteristics", "Свой")
    drafts.save_section(SYSTEM, station, own, "<p>Текст.</p>")
    submission = approval.submit(SYSTEM, station).pk
    rows = {key: table.rows(station) or a_row(table, station) for key, table in FACT_TABLES.items()}
    return {
        "comment": comment,
        "order": order,
        "submission": submission,
        "maps:resolve": {"pk": comment},
        "maps:submission": {"pk": submission},
        "maps:rename": {"key": own},
        "maps:remove": {"key": own},
        "planning:cancel-order": {"pk": order},
        "intake:settle": {"pk": station.tray.create(title="Отрывок", html="<p>Текст.</p>").pk},
        **{f"api:{key}-row": {"id": found[0]["id"]} for key, found in rows.items()},
    }


@pytest.fixture
def values(demo, quick_files):
    other = Station.objects.create(esr="141707", name="Крупки")
    User.objects.create(username="outsider").grants.create(role=Role.STAFF, station=other)
    nobody, chief = User.objects.create(username="nobody"), User.objects.get(username="station")
    create_token(SYSTEM, chief)
    export = jobs.export_part(Actor.of(chief), demo, 1, "docx")
    export.folder.mkdir(parents=True)
    export.path.write_bytes(b"file")
    export.finished_at, export.file_name = timezone.now(), "map.docx"
    export.save()
    snapshot, stop = snapshot_of(demo), demo.stops.get()
    chart, result = next(iter(snapshot.outline.charts)), next(iter(catalogue.by_key(Worksheet(snapshot))))
    graphs.save_table(
        SYSTEM, stop.line, "trains", [{"number": "2001", "category": "freight", "ready": "1:00"}]
    )
    graphs.build(SYSTEM, stop.line)
    graphs.publish(SYSTEM, stop.line)
    forecast = forecasts.create(SYSTEM, stop.line, date=timezone.localdate(), start=time(0))
    forecasts.build(SYSTEM, forecast)
    elsewhere = Line.objects.exclude(pk=stop.line_id).get()
    User.objects.create(username="stranger").grants.create(role=Role.DISPATCHER, line=elsewhere)
    found = {
        **belongings(demo),
        **{"esr": demo.esr, "key": "tracks", "kind": "html", "number": 1, "line": stop.line_id},
        **{"chart": chart, "result": result, "table": "tracks", "name": "interval.crossing"},
        **{"anchor": "tracks-table-tracks", "finding": "0" * 16, "words": "окно"},
        **{"uidb64": "MQ", "token": "spent", "pk": nobody.pk},
        "sha256": pictures.hash_of(drafts.add_picture(SYSTEM, demo, picture())),
        "accounts:revoke-role": {"pk": Grant.objects.get(role=Role.READER).pk},
        "stations:export": {"kind": "csv"},
        "api:graph-file": {"kind": "svg"},
        **{
            name: {"pk": stop.line_id, "kind": "svg", "key": "trains"} for name in ROUTES if "graphs:" in name
        },
        **{name: {"pk": forecast.pk, "key": "trains"} for name in ROUTES if "forecasts:" in name},
        "forecasts:line": {"pk": stop.line_id},
        "forecast": forecast.pk,
        "planning:file": {"kind": "ics"},
        "maps:calculation": {"key": result},
        "standard:list": {"name": "signatories"},
        "api:revoke-token": {"pk": Token.objects.get().pk},
        "api:stops-row": {"id": stop.pk},
        "api:divisions-row": {"id": Division.objects.first().pk},
        "api:norms-row": {"id": norms.RAILWAY_NORMS.rows(None)[0]["id"]},
        **{name: {"pk": stop.line_id} for name in ("stations:line", "stations:edit-line")},
        **{name: {"key": chart} for name in ("maps:chart", "maps:reset-chart", "standard:chart")},
        **{name: {"pk": export.pk} for name in ("jobs:export-file", "jobs:delete-export")},
    }
    refresh.catch_up()
    return found


def address(name, values):
    return reverse(
        name, kwargs={each: values.get(name, {}).get(each) or values[each] for each in ROUTES[name][0]}
    )


def ask(client, method, name, values):
    """The answer, and whether the request wrote anything. What it wrote is rolled back."""
    body = {} if method == "get" else {"data": BODIES.get(name, {})}
    if body and (name.startswith("api:") or name in JSON_PAGES):
        body["content_type"] = "application/json"
    statements = []

    def note(execute, sql, *arguments):  # Django's own log of queries takes no more than 9,000
        statements.append(sql)
        return execute(sql, *arguments)

    with transaction.atomic(), connection.execute_wrapper(note):
        response = getattr(client, method)(address(name, values), **body)
        transaction.set_rollback(True)
    return response, any(re.match("INSERT|UPDATE|DELETE", sql) for sql in statements)


def is_refusal(response):
    return response.status_code in (401, 403, 404, 405) or "/sign-in/?next=" in response.get("Location", "")


def test_every_route_is_in_the_table():
    assert sorted(ROUTES.keys() ^ ACCESS.keys()) == []


def test_a_write_is_noticed(values, signed_in):
    client = signed_in("station")
    assert [ask(client, method, "maps:add", values)[1] for method in ("get", "post")] == [False, True]


@pytest.mark.slow
@pytest.mark.parametrize("person", sorted(EVERYONE))
def test_each_role_gets_what_is_its_own_and_nothing_else(values, signed_in, person):
    client, wrong = Client() if person == "anonymous" else signed_in(person), []
    session = {key: cookie.value for key, cookie in client.cookies.items()}
    for name, (readers, writers) in ACCESS.items():
        for method in methods_of(name):
            client.cookies.load(session)  # signing out is one of the routes
            response, wrote = ask(client, method, name, values)
            if person in (readers if method == "get" else writers):
                takes_no_writes = method != "get" and response.status_code == 405
                is_right = takes_no_writes or (response.status_code < 500 and not is_refusal(response))
            else:
                is_right = is_refusal(response) and not wrote
            if not is_right:
                wrong.append(f"{method} {name}: {response.status_code}")
    assert not wrong, ", ".join(wrong)


def test_another_stations_id_under_ones_own_station_is_not_found(values, signed_in, demo):
    other = Station.objects.get(name="Старые Дороги")
    theirs = belongings(other)
    user = User.objects.get(username="station")
    user.grants.create(role=Role.SERVICE)
    for role in (Role.REVIEWER, Role.APPROVER):
        user.grants.create(role=role, division=demo.division)
    client, ids = signed_in("station"), {"pk", "id", "comment", "order", "submission"}
    names = [name for name, (parameters, _) in ROUTES.items() if "esr" in parameters and ids & {*parameters}]
    assert len(names) > len(FACT_TABLES)
    assert [name for name in names if address(name, values) == address(name, values | theirs)] == []
    answers = {
        f"{method} {name}": ask(client, method, name, values | theirs)
        for name in names
        for method in methods_of(name)
    }
    assert [each for each, (_, wrote) in answers.items() if wrote] == []
    del answers["post intake:settle"]  # it returns to the tray, with a message
    assert [each for each, (got, _) in answers.items() if got.status_code not in (404, 405)] == []
