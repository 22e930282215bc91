"""Getting in without a password: the letter's link, and the command that makes an administrator."""

import io
import re
import threading
from datetime import datetime, timedelta

import pytest
from django.contrib.auth.tokens import default_token_generator
from django.core.management import CommandError, call_command
from django.test import Client
from django.utils import timezone

from stations.models import Change
from techmap.accounts.models import User
from tests.services.processes import free_port

FORGOTTEN = "/accounts/password/forgotten/"
SITE = "https://maps.example.test"
NEW = "длинная фраза для входа"


@pytest.fixture(autouse=True)
def chief(transactional_db, settings):
    settings.EMAIL_HOST, settings.SITE_URL = "127.0.0.1", SITE
    return User.objects.create_user("chief", "chief@example.test", "forgotten")


def ask(email="chief@example.test", address="127.0.0.1"):
    response = Client(REMOTE_ADDR=address).post(FORGOTTEN, {"email": email}, follow=True)
    for thread in threading.enumerate():
        if thread.name == "password reset":
            thread.join()
    return response


def link_in(letter):
    return re.search(rf"{SITE}(\S+)", letter.body)[1]


def sign_in(password, username="chief"):
    return Client().post("/accounts/sign-in/", {"username": username, "password": password}).status_code


def test_the_link_sets_a_password_once_and_ends_sessions_and_the_lock_out(mailoutbox, signed_in):
    session, client = signed_in("chief"), Client()
    assert [sign_in("wrong") for _ in range(5)][-1] == 429
    ask("Chief@Example.test")
    [letter] = mailoutbox
    assert letter.to == ["chief@example.test"]

    form = client.get(link_in(letter)).url
    weak = client.post(form, {"new_password1": "12345", "new_password2": "12345"})
    assert "new_password2" in weak.context["form"].errors
    assert (
        "Пароль изменен" in client.post(form, {"new_password1": NEW, "new_password2": NEW}, follow=True).text
    )
    assert "Ссылка недействительна" in Client().get(link_in(letter)).text
    assert sign_in(NEW) == 302
    assert session.get("/accounts/password/").status_code == 302
    assert Change.objects.first().subject == "Пользователь chief задал новый пароль по ссылке из письма"


def test_the_link_dies_after_an_hour_or_with_the_account(mailoutbox, monkeypatch):
    ask()
    link = link_in(mailoutbox[0])
    with monkeypatch.context() as later:
        later.setattr(default_token_generator, "_now", lambda: datetime.now() + timedelta(minutes=61))
        assert "Ссылка недействительна" in Client().get(link).text
    assert Client().get(link).status_code == 302
    User.objects.update(is_active=False)
    assert "Ссылка недействительна" in Client().get(link).text


def test_the_answer_is_the_same_for_any_address_and_with_the_mail_server_down(mailoutbox, settings, caplog):
    def answer(email):
        response = ask(email)
        return response.redirect_chain, list(map(str, response.context["messages"]))

    User.objects.create_user("gone", "gone@example.test", "forgotten", is_active=False)
    usual = answer("chief@example.test")
    assert answer("nobody@example.test") == answer("gone@example.test") == usual
    assert len(mailoutbox) == 1
    settings.EMAIL_BACKEND, settings.EMAIL_PORT = "django.core.mail.backends.smtp.EmailBackend", free_port()
    assert answer("chief@example.test") == usual
    assert "did not take a password reset letter" in caplog.text


def test_a_user_gets_three_letters_an_hour_and_a_client_ten_tries(mailoutbox):
    assert [ask().status_code for _ in range(11)] == [200] * 10 + [429]
    assert ask(address="127.0.0.2").status_code == 200
    assert len(mailoutbox) == 3
    Change.objects.update(at=timezone.now() - timedelta(minutes=61))
    ask(address="127.0.0.2")
    assert len(mailoutbox) == 4


def test_with_no_mail_server_the_page_points_to_the_administrator(mailoutbox, settings):
    settings.EMAIL_HOST = ""
    assert FORGOTTEN in Client().get("/accounts/sign-in/").text
    assert "Обратитесь к администратору" in ask().text
    assert not mailoutbox


def test_the_command_makes_an_administrator_but_takes_over_no_one(signed_in):
    call_command("create_admin", stdout=(output := io.StringIO()))
    assert sign_in(output.getvalue().split()[-1], "admin") == 302
    assert signed_in("admin").get("/accounts/users/").status_code == 200
    with pytest.raises(CommandError, match="уже существует"):
        call_command("create_admin", "chief")
    with pytest.raises(CommandError, match="имя пользователя"):
        call_command("create_admin", "two words")
