import datetime as dt

from django.conf import settings
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.urls import reverse
from django.utils import timezone

from stations.models import Line
from techmap.forecasts.serialization import FORECAST, StoredForecast
from techmap.timetable.model import DAY_MIN, clock

#: A typed time has no date. It is read as lying within the 24 hours that begin this long before the forecast.
LOOK_BACK_MIN = 480


class LineTables(models.Model):
    """The tables that all of a line's forecasts share."""

    line = models.OneToOneField(Line, models.CASCADE, related_name="forecast_tables")
    tables = models.JSONField(default=dict, help_text="Rows, by the keys of techmap.forecasts.tables.")

    def __str__(self) -> str:
        return f"Таблицы прогнозов участка {self.line}"


class Forecast(models.Model):
    class Scheme(models.TextChoices):
        AUTO = "auto", "по занятости ниток"
        BIND = "bind", "привязка к ниткам"
        FREE = "free", "свободная прокладка"

    line = models.ForeignKey(Line, models.PROTECT, related_name="forecasts")
    date = models.DateField(
        "Дата", validators=[MinValueValidator(dt.date(2001, 1, 1)), MaxValueValidator(dt.date(2100, 1, 1))]
    )
    start = models.TimeField("Начало")
    period_min = models.PositiveSmallIntegerField(
        "Период, мин", default=180, validators=[MinValueValidator(30), MaxValueValidator(720)]
    )
    scheme = models.CharField("Схема расчета", max_length=4, choices=Scheme.choices, default=Scheme.AUTO)
    tables = models.JSONField(default=dict, help_text="Rows, by the keys of techmap.forecasts.tables.")
    built = models.JSONField(null=True, help_text="See techmap.forecasts.serialization.")
    built_at = models.DateTimeField(null=True)
    revision = models.PositiveIntegerField(default=0, help_text="Grows with each build, correction and undo.")

    class Meta:
        ordering = ["-date", "-start", "-pk"]

    def __str__(self) -> str:
        return f"Прогноз участка {self.line} на {self.period}"

    def get_absolute_url(self) -> str:
        return reverse("forecasts:forecast", args=[self.pk])

    @property
    def stored(self) -> StoredForecast | None:
        return None if self.built is None else FORECAST.load(self.built)

    @property
    def start_min(self) -> int:
        return 60 * self.start.hour + self.start.minute

    @property
    def period(self) -> str:
        return f"{self.date:%d.%m.%Y}, {clock(self.start_min)}–{clock(self.start_min + self.period_min)}"

    def minute(self, of_day: int) -> int:
        """A time of day as minutes from the date's midnight."""
        earliest = self.start_min - LOOK_BACK_MIN
        return earliest + (of_day - earliest) % DAY_MIN


class CorrectionQuerySet(models.QuerySet["Correction"]):
    def in_force(self) -> "CorrectionQuerySet":
        return self.filter(state=Correction.State.IN_FORCE)


class Correction(models.Model):
    """An entry in a forecast's history of corrections. Undoing one changes its state; it is never deleted."""

    class State(models.TextChoices):
        IN_FORCE = "in_force", "действует"
        UNDONE = "undone", "отменена"
        REBUILT = "rebuilt", "снята новым построением"

    forecast = models.ForeignKey(Forecast, models.CASCADE, related_name="corrections")
    data = models.JSONField(help_text="As techmap.timetable.corrections reads it.")
    text = models.TextField()
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    at = models.DateTimeField(default=timezone.now)
    state = models.CharField(max_length=10, choices=State.choices, default=State.IN_FORCE)
    ended_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    ended_at = models.DateTimeField(null=True)

    objects = CorrectionQuerySet.as_manager()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.text
