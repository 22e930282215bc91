"""The editor's pages and requests, and who may use them."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client

from stations.models import Grant, Role, Station
from techmap.accounts.models import User
from techmap.maps import presence
from techmap.maps.actions import drafts
from techmap.maps.models import SectionText

DRAFT = "/stations/149003/draft/"
SECTION = f"{DRAFT}sections/winter-preparation/"


def add_staff(username, station):
    Grant.objects.create(user=User.objects.create(username=username), role=Role.STAFF, station=station)


def save(client, **body):
    return client.post(SECTION, body, content_type="application/json")


def test_a_save_gives_the_next_version_and_refuses_the_old_one(demo, signed_in):
    client = signed_in("station")
    opened = client.get(SECTION).context["config"]["version"]
    saved = save(client, html="<div>Раз</div>", version=opened).json()
    stale = save(client, html="<p>Два</p>", version=opened)
    assert stale.status_code == 412
    assert stale.json()["current"] == {"html": "<p>Раз</p>", "version": saved["version"]}
    assert client.post(f"{SECTION}reset/", {"version": opened}).status_code == 412
    assert save(client, html="<p>Три</p>", version=saved["version"]).json()["html"] == "<p>Три</p>"


def test_bad_requests_are_answered_with_their_cause(demo, signed_in):
    client = signed_in("station")
    assert "«version»" in save(client, html="<p>Без версии</p>").json()["message"]
    assert save(Client(), html="", version="").status_code == 401
    assert client.get(f"{DRAFT}sections/no-such/").status_code == 404
    for files, cause in (({}, "Выберите файл."), ({"file": SimpleUploadedFile("a.png", b"")}, "Файл пуст.")):
        reply = client.post(f"{DRAFT}pictures/", files, headers={"Accept": "application/json"})
        assert (reply.status_code, reply.json()["message"]) == (400, cause)


@pytest.mark.parametrize("username", ["neighbour", "reader", "admin", "reviewer", "approver", "service"])
def test_only_the_stations_staff_edit(demo, actor, signed_in, username):
    add_staff("neighbour", Station.objects.exclude(pk=demo.pk).first())
    key = drafts.add_subsection(actor("station"), demo, "winter", "Щиты")
    version = drafts.section_state(drafts.save_section(actor("station"), demo, key, "Свое.").entry)["version"]
    client, own, before = signed_in(username), f"{DRAFT}sections/{key}/", list(SectionText.objects.values())

    for path in (own, f"{DRAFT}clean/"):
        assert client.post(path, {"html": "Чужое", "version": version}, "application/json").status_code == 403
    forms = [DRAFT, f"{DRAFT}sections/", f"{DRAFT}pictures/", f"{SECTION}reset/", f"{SECTION}keep/"]
    for path in (*forms, f"{own}rename/", f"{own}remove/", f"{own}presence/"):
        assert client.post(path, {"part": "winter", "title": "Чужое"}).status_code == 403, path
    assert list(SectionText.objects.values()) == before

    page, may_look = client.get(own), username in ("reviewer", "approver", "service")
    assert page.status_code == (200 if may_look else 403)
    assert ("Свое." in page.text) is may_look
    assert "data-toolbar" not in page.text


def test_a_title_and_a_text_stay_text(demo, actor, signed_in):
    key = drafts.add_subsection(actor("station"), demo, "winter", "<i>Щиты")
    drafts.save_section(actor("station"), demo, key, "&lt;/script&gt;&lt;i&gt;Щиты")
    for username, path in (
        ("station", f"sections/{key}/"),
        ("reviewer", f"sections/{key}/"),
        ("station", "preview/"),
    ):
        page = signed_in(username).get(DRAFT + path).text
        assert "&lt;i&gt;Щиты" in page
        assert "<i>Щиты" not in page


def test_colleagues_see_each_other_until_one_leaves_or_falls_silent(demo, signed_in, monkeypatch):
    add_staff("deputy", demo)
    chief, deputy = signed_in("station"), signed_in("deputy")

    def others(client, section=SECTION, **form):
        return client.post(f"{section}presence/", form).json()["others"]

    assert others(deputy) == []
    assert others(chief) == ["deputy"]
    assert others(chief, f"{DRAFT}sections/tracks/") == []
    others(deputy, leaving="")
    assert others(chief) == []
    others(deputy)
    monkeypatch.setattr(presence, "FORGOTTEN_AFTER_S", 0)
    assert others(chief) == []
