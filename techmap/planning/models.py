from __future__ import annotations

from datetime import date

from django.conf import settings
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils import timezone

from stations.models import Station
from techmap.jobs.models import StationMark
from techmap.maps.models import Edition, Submission


def _period(label: str, default: int, least: int, most: int) -> models.PositiveIntegerField[int, int]:
    validators = [MinValueValidator(least), MaxValueValidator(most)]
    return models.PositiveIntegerField(label, default=default, validators=validators)


class Periods(models.Model):
    """The traffic service's settings, in one row. A reason enters the plan its lead time before it is due."""

    validity_years = _period("Срок действия карты, лет", 5, 1, 20)
    check_months = _period("Периодичность проверки, мес.", 12, 1, 60)
    no_map_days = _period("Срок разработки первой карты, дней", 180, 1, 1500)
    facts_days = _period("Срок переработки после изменения данных, дней", 30, 1, 730)
    outline_days = _period("Срок переработки после изменения типовой карты или норм, дней", 180, 1, 730)
    expiry_lead_days = _period("Включать в план до окончания срока действия за, дней", 365, 1, 1500)
    check_lead_days = _period("Включать в план до проверки за, дней", 90, 1, 365)
    contract_lead_days = _period("Включать в план до окончания договора за, дней", 90, 1, 730)
    first_reminder_days = _period("Первое напоминание за, дней", 90, 1, 730)
    second_reminder_days = _period("Второе напоминание за, дней", 30, 1, 730)
    last_reminder_days = _period("Последнее напоминание за, дней", 7, 1, 730)

    def __str__(self) -> str:
        return "Сроки плана"

    @classmethod
    def current(cls) -> Periods:
        return cls.objects.first() or cls(pk=1)

    @property
    def reminder_days(self) -> list[int]:
        return sorted({self.first_reminder_days, self.second_reminder_days, self.last_reminder_days})


class ItemQuerySet(models.QuerySet["Item"]):
    def open(self) -> ItemQuerySet:
        return self.filter(closed_on=None)

    def detailed(self) -> ItemQuerySet:
        return self.select_related("station__division", "responsible").prefetch_related("reasons")


class Item(models.Model):
    """A station's place in the plan. It is open while it has a reason; a station has one open at most."""

    station = models.ForeignKey(Station, models.CASCADE, related_name="plan_items")
    opened_on = models.DateField()
    due = models.DateField(db_index=True, help_text="The earliest date of its reasons.")
    edition_number = models.PositiveIntegerField(default=0, help_text="The latest one when last reviewed.")
    scheduled_on = models.DateField(null=True, help_text="Where spreading the work put it.")
    responsible = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    closed_on = models.DateField(null=True)
    outcome = models.TextField(blank=True)

    objects = ItemQuerySet.as_manager()

    class Meta:
        ordering = ["due", "station__sort_key"]
        constraints = [
            models.UniqueConstraint(
                fields=["station"], condition=models.Q(closed_on=None), name="one_open_item_per_station"
            )
        ]

    def __str__(self) -> str:
        return f"План: {self.station}"

    @property
    def planned_on(self) -> date:
        """When the work is to be done: never after it is due."""
        return min(self.scheduled_on or self.due, self.due)


class Code(models.TextChoices):
    NO_MAP = "no_map", "карты нет"
    EXPIRY = "expiry", "истекает срок действия"
    ANNUAL_CHECK = "annual_check", "ежегодная проверка"
    FACTS_CHANGED = "facts_changed", "изменились данные"
    OUTLINE_CHANGED = "outline_changed", "изменились типовая карта или нормы"
    CONTRACT_EXPIRY = "contract_expiry", "истекает договор"
    ORDER = "order", "указание службы перевозок"


class Reason(models.Model):
    item = models.ForeignKey(Item, models.CASCADE, related_name="reasons")
    key = models.CharField(max_length=200, help_text="Tells the same reason from one sweep to the next.")
    code = models.CharField(max_length=20, choices=Code.choices)
    text = models.TextField()
    sections = models.JSONField(default=list, help_text="What it touches: key, number and title of each.")
    since = models.DateField()
    deadline = models.DateField()
    moved_to = models.DateField(null=True)
    moved_because = models.TextField(blank=True)

    class Meta:
        ordering = ["deadline", "pk"]
        constraints = [models.UniqueConstraint(fields=["item", "key"], name="one_reason_per_key")]

    def __str__(self) -> str:
        return self.text

    @property
    def due(self) -> date:
        return self.moved_to or self.deadline


class Order(models.Model):
    """The traffic service's order to revise a map. An edition submitted after it fulfils it."""

    station = models.ForeignKey(Station, models.CASCADE, related_name="orders")
    text = models.TextField()
    due = models.DateField()
    given_at = models.DateTimeField(default=timezone.now)
    is_cancelled = models.BooleanField(default=False)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.text


class Check(models.Model):
    """A yearly check that found nothing to change."""

    edition = models.ForeignKey(Edition, models.CASCADE, related_name="checks")
    checked_on = models.DateField()
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    remark = models.TextField(blank=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return "Проверена, изменений нет"


class Reprint(models.Model):
    """How an edition would print today with its own facts. Derived; ``reprints`` keeps it up to date."""

    edition = models.OneToOneField(Edition, models.CASCADE, related_name="reprint")
    program = models.CharField(max_length=32, help_text="The release that worked it out.")
    standard = models.CharField(max_length=32, help_text="The outline and norms that it was worked out for.")
    text = models.TextField(blank=True, help_text="Why it prints differently; empty if it does not.")
    sections = models.JSONField(default=list)

    def __str__(self) -> str:
        return self.text


class Baseline(models.Model):
    """The neighbours' intervals of a submitted map, as a later release calculates them. See ``baselines``."""

    submission = models.OneToOneField(Submission, models.CASCADE, related_name="baseline")
    program = models.CharField(max_length=32, help_text="The release that calculated them.")
    intervals = models.JSONField(help_text="Minutes, by the neighbour's code and the kind of interval.")

    def __str__(self) -> str:
        return str(self.submission)


class Mark(StationMark):
    """A station's item needs another look."""


class Sweep(models.Model):
    """A day's review of every station."""

    day = models.DateField(unique=True)
    last_mark = models.BigIntegerField(default=0, help_text="It is over when no mark up to this id is left.")
    finished_at = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return str(self.day)


class Reminder(models.Model):
    OVERDUE = 0

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="reminders")
    item = models.ForeignKey(Item, models.CASCADE, related_name="reminders")
    due = models.DateField()
    days_ahead = models.PositiveIntegerField(help_text="Which of the reminders this is; 0 when overdue.")
    made_on = models.DateField()
    read_at = models.DateTimeField(null=True)
    mailed_at = models.DateTimeField(null=True)
    claimed_until = models.DateTimeField(null=True, help_text="A process is mailing it until then.")

    class Meta:
        ordering = ["due", "pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["user", "item", "due", "days_ahead"], name="one_reminder_per_step"
            )
        ]

    def __str__(self) -> str:
        return f"{self.item}: {self.due}"
