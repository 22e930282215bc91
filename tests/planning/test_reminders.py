import socket
from datetime import timedelta

import pytest
from django.db.models import F, Value
from django.db.models.functions import Concat
from django.utils import timezone

from stations.access import SYSTEM
from techmap.accounts.models import User
from techmap.planning import actions, refresh, reminders
from techmap.planning.models import Item, Reminder
from tests.maps.life import at_once

pytestmark = pytest.mark.usefixtures("demo")


@pytest.fixture
def due_in(demo, settings):
    """``due_in(days)``: put the item of Уречье that far ahead, and make the day's reminders."""
    settings.EMAIL_HOST, settings.SITE_URL = "127.0.0.1", "https://techmap.example/"
    User.objects.update(email=Concat(F("username"), Value("@techmap.example")))
    refresh.catch_up(station=demo)

    def put(days):
        Item.objects.update(due=timezone.localdate() + timedelta(days=days))
        reminders.make(timezone.localdate())

    return put


def made():
    return sorted(Reminder.objects.values_list("user__username", "days_ahead"))


@pytest.mark.parametrize(("left", "step"), [(90, 90), (31, 90), (30, 30), (8, 30), (7, 7), (0, 7)])
def test_the_nearest_step_is_made(due_in, left, step):
    due_in(left)
    assert made() == [("station", step)]


def test_none_is_made_early(due_in):
    due_in(91)
    assert made() == []


def test_overdue_goes_to_the_service_and_the_responsible(due_in, demo):
    actions.assign(SYSTEM, demo, User.objects.get(username="reviewer"))
    due_in(-1)
    assert made() == [("reviewer", 0), ("service", 0), ("station", 0)]


def test_a_digest_is_sent_once(due_in, mailoutbox):
    due_in(20)
    assert [reminders.mail_digests(), reminders.mail_digests()] == [1, 0]
    (letter,) = mailoutbox
    assert letter.to == ["station@techmap.example"]
    for expected in (
        "Станция Уречье – срок",
        "Утвержденной карты нет",
        "https://techmap.example/stations/149003/",
    ):
        assert expected in letter.body


@pytest.mark.django_db(transaction=True)
def test_two_workers_send_one_digest(due_in, mailoutbox):
    due_in(20)
    at_once(reminders.mail_digests, reminders.mail_digests)
    assert len(mailoutbox) == 1


def test_a_mail_server_that_is_down_only_delays(due_in, settings, mailoutbox):
    due_in(-1)
    working = settings.EMAIL_BACKEND
    with socket.socket() as silent:  # bound and not listening, so connections are refused
        silent.bind(("127.0.0.1", 0))
        settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
        settings.EMAIL_PORT = silent.getsockname()[1]
        assert reminders.mail_digests() == 0
    settings.EMAIL_BACKEND = working
    assert reminders.mail_digests() == 2
    assert "срок истек" in mailoutbox[0].body


def test_the_claim_of_a_dead_process_runs_out(due_in):
    due_in(20)
    Reminder.objects.update(claimed_until=timezone.now() + timedelta(minutes=1))
    assert reminders.mail_digests() == 0
    Reminder.objects.update(claimed_until=timezone.now() - timedelta(minutes=1))
    assert reminders.mail_digests() == 1


def test_a_moved_date_silences_its_reminder(due_in, demo, actor):
    due_in(5)
    assert reminders.current(actor("station").user_id).count() == 1
    actions.move_date(SYSTEM, demo, timezone.localdate() + timedelta(days=200), "Реконструкция")
    assert (reminders.current(actor("station").user_id).count(), reminders.mail_digests()) == (0, 0)


def test_a_sweep_as_on_a_later_day_alarms_nobody(due_in):
    refresh.sweep(timezone.localdate() + timedelta(days=1000))
    assert made()
    assert reminders.mail_digests() == 0
    refresh.sweep(timezone.localdate())
    assert not Reminder.objects.filter(days_ahead=Reminder.OVERDUE).exists()
