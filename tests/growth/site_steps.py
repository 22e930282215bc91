"""What people do on the site before and after the upgrade. Each step runs in a process of its own."""

import re
import sys
from html import unescape
from pathlib import Path

import django

django.setup()

from django.core.management import call_command
from django.test import Client
from django.utils import timezone

from stations.access import SYSTEM, Actor
from stations.actions import save_facts
from stations.models import Station
from stations.tables.catalogue import FACT_TABLES
from techmap.accounts.models import User
from techmap.maps import files, printing
from techmap.maps.actions import approval
from techmap.planning.models import Reason

WITH_SIDINGS, WITHOUT_SIDINGS = "149003", "149126"
GAP = re.compile(r".{0,200}нет данных.{0,50}")
#: Files, other stations, and the outline's editor for subsections that the release leaves alone.
PASSED_BY = re.compile(
    rf"^/static/|\.(docx|pdf|xlsx|csv|ics)$|^/stations/(?!{WITH_SIDINGS})\d"
    r"|^/outline/subsections/(?!tracks|sidings|winter-preparation)"
)


def station(esr):
    return Station.objects.get(esr=esr)


def before():
    call_command("restore", Path(__file__).parents[1] / "backup" / "releases" / "0.1.0.zip")
    for esr in (WITH_SIDINGS, WITHOUT_SIDINGS):
        approval.submit(SYSTEM, station(esr))


def signed_in(username):
    client = Client(HTTP_HOST="localhost")
    client.force_login(User.objects.get(username=username), "django.contrib.auth.backends.ModelBackend")
    return client


def page(client, address):
    response = client.get(address, secure=True, follow=True)
    assert response.status_code == 200, (address, response.status_code)
    return response.getvalue().decode(errors="replace")


def visit_every_page():
    """Every page that some role can reach by links, once."""
    seen = set()
    for username in ("station", "approver", "reviewer", "service", "reader"):
        client, waiting = signed_in(username), ["/", "/plan/"] if username != "reader" else ["/"]
        while waiting:
            for link in map(unescape, re.findall(r'href="(/[^"#?]*)', page(client, waiting.pop()))):
                if link not in seen and not PASSED_BY.search(link):
                    seen.add(link)
                    waiting.append(link)
    return seen


def reasons(esr):
    call_command("plan_revisions")
    return list(
        Reason.objects.filter(item__station__esr=esr, item__closed_on=None).values_list("code", "text")
    )


def approve(esr):
    approver = Actor.of(User.objects.get(username="approver"))
    pending = approval.under_review(station(esr))
    return approval.approve(approver, station(esr), pending.pk, timezone.localdate())


def printed(edition):
    return files.load(edition.fragment_sha256).decode()


def after():
    printing.write_all = lambda document: dict.fromkeys(
        ("docx", "pdf", "html", "fragment"), printing.write(document, "fragment")
    )
    ours = station(WITH_SIDINGS)
    pending = approval.under_review(ours)
    prefix = f"/stations/{WITH_SIDINGS}"

    seen = visit_every_page()
    assert {f"{prefix}/{tail}/" for tail in ("facts/heaters", f"submissions/{pending.pk}", "plan")} <= seen

    found = reasons(WITH_SIDINGS)
    assert sorted(code for code, _ in found if code.endswith("_changed")) == ["outline_changed"], found
    assert "наименьший радиус" in dict(found)["outline_changed"]

    for table in FACT_TABLES.values():
        save_facts(SYSTEM, ours, table, table.state(table.rows(ours))["rows"])
    assert approval.under_review(ours) == pending, "an unchanged save withdrew the submission"

    text = printed(approve(WITHOUT_SIDINGS))
    assert "щебень" in text
    assert "Уклон, ‰" not in text
    assert not GAP.findall(text), GAP.findall(text)

    assert "наименьший радиус" in page(signed_in("approver"), f"{prefix}/submissions/{pending.pk}/").lower()
    try:
        approve(WITH_SIDINGS)
        raise AssertionError("a map with a gap was approved")
    except approval.GapsRemain as refusal:
        assert "наименьший радиус" in str(refusal)

    sidings = FACT_TABLES["sidings"]
    save_facts(SYSTEM, ours, sidings, [{"id": row["id"], "radius_m": 180} for row in sidings.rows(ours)])
    save_facts(SYSTEM, ours, FACT_TABLES["heaters"], [{"name": "Четная", "count": 3}])
    script, tracks = signed_in("station"), f"/api/v1{prefix}/tracks/"  # written before the new columns
    old_row = {"number": "9", "purpose": "main", "useful_length_m": 850}
    added = script.post(tracks, old_row, "application/json", secure=True).json()
    assert added["ballast"] == "stone", added
    script.patch(f"{tracks}{added['id']}/", {"ballast": "sand"}, "application/json", secure=True)
    assert (
        script.put(f"{tracks}{added['id']}/", old_row, "application/json", secure=True).json()["ballast"]
        == "sand"
    )
    script.delete(f"{tracks}{added['id']}/", secure=True)
    assert "Обход: Четная" in page(signed_in("station"), f"{prefix}/calculations/")
    approval.submit(SYSTEM, ours)
    text = re.sub(r"<[^>]+>|\s", "", printed(approve(WITH_SIDINGS)))
    assert "Четная10" in text  # 4 minutes, and 2 for each of 3 switches
    assert "Обход:Четная" in text and "Наименьшийрадиус" in text and "нетданных" not in text
    assert not [code for code, _ in reasons(WITH_SIDINGS) if code.endswith("_changed")]


if __name__ == "__main__":
    {"before": before, "after": after}[sys.argv[1]]()
