"""Reminders of the plan's dates, in the site and by e-mail."""

import logging
from collections import defaultdict
from datetime import date, timedelta
from smtplib import SMTPDataError, SMTPRecipientsRefused

from django.conf import settings
from django.core import mail
from django.db.models import Exists, F, OuterRef, Q, QuerySet
from django.template.loader import render_to_string
from django.utils import timezone

from stations.access import Actor, Right
from stations.models import Grant, Role
from stations.text import plural
from techmap.accounts.models import User
from techmap.planning.models import Item, Periods, Reminder

logger = logging.getLogger(__name__)
CLAIM = timedelta(minutes=10)


def make(today: date) -> None:
    """Give each item the reminder of the nearest step that it has reached; missed steps are not made up."""
    Reminder.objects.filter(made_on__gt=max(today, timezone.localdate())).delete()  # left by a sweep "as on"
    steps = Periods.current().reminder_days
    staff, service = defaultdict[int | None, set[int]](set), set[int]()
    for grant in Grant.objects.filter(role__in=[Role.STAFF, Role.SERVICE], user__is_active=True):
        (staff[grant.station_id] if grant.role == Role.STAFF else service).add(grant.user_id)
    made = []
    for item in (
        Item.objects.open().filter(due__lte=today + timedelta(days=steps[-1])).select_related("responsible")
    ):
        left = (item.due - today).days
        step = Reminder.OVERDUE if left < 0 else min(days for days in steps if left <= days)
        users = staff[item.station_id] | (service if left < 0 else set())
        if item.responsible and Actor.of(item.responsible).can(Right.VIEW, item.station):
            users.add(item.responsible.pk)
        made += [
            Reminder(user_id=user, item=item, due=item.due, days_ahead=step, made_on=today) for user in users
        ]
    Reminder.objects.bulk_create(made, batch_size=500, ignore_conflicts=True)


def _holding() -> QuerySet[Reminder]:
    """Those whose item is still open with that date, and that no later step has replaced."""
    made = Reminder.objects.filter(made_on__lte=timezone.localdate())
    later = made.filter(
        user=OuterRef("user"),
        item=OuterRef("item"),
        due=OuterRef("due"),
        days_ahead__lt=OuterRef("days_ahead"),
    )
    return made.filter(~Exists(later), item__closed_on=None, item__due=F("due"))


def current(user_id: int | None) -> QuerySet[Reminder]:
    return _holding().filter(user=user_id).select_related("item__station").prefetch_related("item__reasons")


def mail_digests() -> int:
    """Send each person one letter with their new reminders. Returns how many were sent.

    A reminder is claimed for a while, and marked as sent only after the server took the letter.
    So a mail server that is down delays it, and a crash can at worst repeat it.
    """
    if not settings.EMAIL_HOST:
        return 0
    sent = 0
    waiting = _holding().filter(mailed_at=None).values("user")
    for user in User.objects.filter(pk__in=waiting, is_active=True).exclude(email=""):
        try:
            sent += _mail(user)
        except (SMTPRecipientsRefused, SMTPDataError, ValueError) as error:  # the last is a bad address
            logger.warning("The digest of %s was refused: %s", user.username, error)
        except OSError as error:
            logger.warning("The mail server is unavailable; reminders will wait: %s", error)
            break
    return sent


def _mail(user: User) -> bool:
    now = timezone.now()
    unsent = Reminder.objects.filter(user=user, mailed_at=None)
    if not unsent.filter(Q(claimed_until=None) | Q(claimed_until__lt=now)).update(claimed_until=now + CLAIM):
        return False
    claimed = unsent.filter(claimed_until=now + CLAIM)
    try:
        reminders = list(current(user.pk).filter(pk__in=claimed))
        if reminders:
            context = {"reminders": reminders, "site": settings.SITE_URL.rstrip("/")}
            stations = plural(len(reminders), "станция", "станции", "станций")
            body = render_to_string("planning/digest.txt", context)
            mail.send_mail(f"Сроки переработки технологических карт: {stations}", body, None, [user.email])
            claimed.filter(pk__in=[each.pk for each in reminders]).update(mailed_at=timezone.now())
    finally:
        claimed.update(claimed_until=None)
    return bool(reminders)
