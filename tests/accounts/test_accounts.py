"""Sign-in and the administrator's pages."""

from datetime import timedelta

import pytest
from axes.models import AccessAttempt
from django.test import Client
from django.utils import timezone

from stations.models import Change, Grant, Role, Station
from techmap.accounts.models import User

PASSWORD = "known to this test"


@pytest.fixture(autouse=True)
def chief(db):
    Grant.objects.create(user=User.objects.create_user("admin", password=PASSWORD), role=Role.ADMIN)
    chief = User.objects.create_user("chief", password=PASSWORD, full_name="Начальник Уречья")
    Grant.objects.create(
        user=chief, role=Role.STAFF, station=Station.objects.create(esr="149003", name="Уречье")
    )
    return chief


def sign_in(username, password=PASSWORD, **fields):
    return Client().post("/accounts/sign-in/", {"username": username, "password": password, **fields})


def lock_out(username):
    return [sign_in(username, "wrong").status_code for _ in range(5)]


def test_sign_in_returns_to_the_page_but_not_to_another_site():
    assert sign_in("chief", next="/lines/").url == "/lines/"
    assert sign_in("chief", next="https://example.org/").url == "/"


def test_five_wrong_passwords_pause_that_user_alone_for_a_while():
    assert lock_out("chief") == [200, 200, 200, 200, 429]
    assert "Вход приостановлен" in sign_in("chief").text
    assert sign_in("admin").status_code == 302
    AccessAttempt.objects.update(attempt_time=timezone.now() - timedelta(minutes=16))
    assert sign_in("chief").status_code == 302


def test_a_new_password_ends_sessions_and_the_lock_out(chief, signed_in):
    session = signed_in("chief")
    lock_out("chief")
    issued = signed_in("admin").post(f"/accounts/users/{chief.pk}/password/")
    assert "no-store" in issued["Cache-Control"]
    assert session.get("/lines/").status_code == 302
    assert sign_in("chief", issued.context["password"]).status_code == 302
    assert not Change.objects.filter(after__contains=issued.context["password"]).exists()


def test_a_user_changes_their_own_password(signed_in):
    client, new = signed_in("chief"), "длинная фраза для входа"

    def change(password, old=PASSWORD):
        fields = {"old_password": old, "new_password1": password, "new_password2": password}
        return client.post("/accounts/password/", fields)

    assert "new_password2" in change("12345").context["form"].errors
    assert "old_password" in change(new, old="wrong").context["form"].errors
    assert change(new).status_code == 302
    assert sign_in("chief", new).status_code == 302


def test_the_administrator_adds_a_user_and_gives_and_takes_a_role(signed_in):
    admin, tracks = signed_in("admin"), "/stations/149003/facts/tracks/"
    issued = admin.post("/accounts/users/new/", {"username": "duty", "is_active": "on"})
    assert sign_in("duty", issued.context["password"]).status_code == 302
    duty = User.objects.get(username="duty")
    for _ in range(2):
        admin.post(f"/accounts/users/{duty.pk}/", {"role": "staff", "station": "уречье"})
    assert signed_in("duty").get(tracks).status_code == 200
    admin.post(f"/accounts/roles/{duty.grants.get().pk}/revoke/")
    assert signed_in("duty").get(tracks).status_code == 403


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"role": "staff"}, "нужно указывать станцию"),
        ({"role": "staff", "station": "Нигде"}, "нет станции «Нигде»"),
        ({"role": "reviewer"}, "нужно указывать отделение"),
        ({"role": "reader", "station": "149003"}, "не нужно указывать станцию"),
    ],
)
def test_a_role_needs_its_own_scope(chief, signed_in, fields, cause):
    assert cause in signed_in("admin").post(f"/accounts/users/{chief.pk}/", fields).text
    assert chief.grants.count() == 1


def test_a_disabled_user_is_out_at_once(chief, signed_in):
    session = signed_in("chief")
    signed_in("admin").post(f"/accounts/users/{chief.pk}/", {"username": "chief"})
    assert session.get("/lines/").status_code == 302
    assert sign_in("chief").status_code == 200


def test_the_last_administrator_stays(signed_in):
    client, grant = signed_in("admin"), Grant.objects.get(role=Role.ADMIN)
    for url in (f"/accounts/users/{grant.user_id}/", f"/accounts/roles/{grant.pk}/revoke/"):
        assert "хотя бы один" in client.post(url, {"username": "admin"}).text
    assert client.get("/accounts/users/").status_code == 200


def test_users_are_found_by_name_role_or_station(chief, signed_in):
    for query in ("начальник", "РАБОТНИК", "уречье"):
        assert list(signed_in("admin").get("/accounts/users/", {"q": query}).context["page"]) == [chief]


def test_only_the_administrator_manages_users(chief, signed_in):
    client, grant = signed_in("chief"), chief.grants.get()
    for url in (
        "users/",
        "users/new/",
        f"users/{chief.pk}/",
        f"users/{chief.pk}/password/",
        f"roles/{grant.pk}/revoke/",
    ):
        assert client.post(f"/accounts/{url}", {"role": "admin"}).status_code == 403
