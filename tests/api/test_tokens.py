import io
import re
from datetime import timedelta

import pytest
from django.core.management import CommandError, call_command
from django.test import Client
from django.utils import timezone

from stations.models import Change
from techmap.accounts.models import User
from techmap.api.models import Token
from techmap.api.urls import urlpatterns

PAGE = "/api/v1/tokens/"


def new_token(*arguments):
    call_command("create_token", *arguments, stdout=(output := io.StringIO()))
    return output.getvalue()


def ask(secret):
    return Client().get("/api/v1/stations/", headers={"Authorization": f"Token {secret.strip()}"})


def test_command_prints_a_working_token_that_is_stored_nowhere(demo):
    printed = new_token("station", "--days", "30", "--name", "АСУС")
    assert re.fullmatch(r"[0-9a-f]{64}\n", printed)
    assert [each["esr"] for each in ask(printed).json()["results"]] == ["149003"]
    assert printed.strip() not in str([*Token.objects.values(), *Change.objects.values()])
    token = Token.objects.get()
    assert (token.name, (token.expires_at - timezone.now()).days) == ("АСУС", 29)


def test_command_names_the_cause_of_a_refusal(demo):
    User.objects.filter(username="reader").update(is_active=False)
    for arguments, cause in [
        (["nobody"], "Пользователя «nobody» нет"),
        (["reader"], "отключен"),
        (["station", "--days", "0"], "от 1 до 3650"),
        (["station", "--days", "9" * 30], "от 1 до 3650"),
    ]:
        with pytest.raises(CommandError, match=cause):
            new_token(*arguments)
    assert not Token.objects.exists()


def test_token_stops_working(demo):
    expired, orphaned = new_token("station", "--days", "1"), new_token("reader")
    Token.objects.filter(user__username="station").update(expires_at=timezone.now() - timedelta(seconds=1))
    User.objects.filter(username="reader").update(is_active=False)
    for secret, cause in [(expired, "срок истек"), (orphaned, "отключен"), ("", "нет"), ("é x", "нет")]:
        answer = ask(secret)
        assert (answer.status_code, answer.json()["code"]) == (401, "authentication_failed")
        assert cause in answer.json()["message"]


def test_only_the_schema_and_its_page_are_open(db, client):
    for route in urlpatterns:
        address = "/api/v1/" + re.sub("<.*?>", "1", str(route.pattern))
        if route.name == "tokens":
            assert client.get(address).url.startswith("/accounts/")
        elif route.name not in ("schema", "docs"):
            for answer in (client.get(address), client.post(address)):
                assert (answer.status_code, answer.json()["code"]) == (401, "not_authenticated"), address


def test_session_needs_csrf_to_write(demo, signed_in):
    client = signed_in("station")
    client.handler.enforce_csrf_checks = True
    address, row = "/api/v1/stations/149003/tracks/", {"number": "77"}
    assert client.get(address).status_code == 200
    refused = client.post(address, row, "application/json")
    assert (refused.status_code, refused.json()["code"]) == (403, "csrf_failed")
    client.get("/api/v1/docs/")
    headers = {"X-CSRFToken": client.cookies["csrftoken"].value}
    assert client.post(address, row, "application/json", headers=headers).status_code == 201


def test_owner_and_administrator_revoke_and_nobody_else(demo, signed_in):
    owner = signed_in("station")
    first, second = (owner.post(PAGE, {"name": name}).context["secret"] for name in ("Первый", "Второй"))
    assert first not in owner.get(PAGE).text
    assert "Первый" not in signed_in("service").get(PAGE).text
    assert "Первый" in signed_in("admin").get(PAGE).text
    one, other = (f"{PAGE}{token.pk}/revoke/" for token in Token.objects.order_by("pk"))
    assert signed_in("service").post(one).status_code == 404
    assert (
        Client().post(PAGE, {"name": "Еще"}, headers={"Authorization": f"Token {first}"}).status_code == 302
    )
    assert ask(first).status_code == 200
    owner.post(one)
    assert [ask(first).status_code, ask(second).status_code] == [401, 200]
    signed_in("admin").post(other)
    assert "отозван" in ask(second).json()["message"]
