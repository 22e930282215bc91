"""Who holds which role, and who changed what."""

from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import models
from django.utils import timezone

from stations.models.register import Division, Line, Station


class Role(models.TextChoices):
    STAFF = "staff", "работник станции"
    REVIEWER = "reviewer", "согласующий"
    APPROVER = "approver", "утверждающий"
    SERVICE = "service", "служба перевозок"
    DISPATCHER = "dispatcher", "поездной диспетчер"
    READER = "reader", "читатель"
    ADMIN = "admin", "администратор"


#: What a role is held over. The other roles cover the whole railway.
SCOPES: dict[str, str] = {
    Role.STAFF: "station",
    Role.REVIEWER: "division",
    Role.APPROVER: "division",
    Role.DISPATCHER: "line",
}


class Grant(models.Model):
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="grants")
    role = models.CharField("Роль", max_length=20, choices=Role.choices)
    station = models.ForeignKey(
        Station, models.CASCADE, null=True, blank=True, related_name="grants", verbose_name="Станция"
    )
    division = models.ForeignKey(
        Division, models.PROTECT, null=True, blank=True, related_name="grants", verbose_name="Отделение"
    )
    line = models.ForeignKey(
        Line, models.CASCADE, null=True, blank=True, related_name="grants", verbose_name="Участок"
    )

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        scope = self.station or self.division or self.line
        return f"{self.get_role_display()} ({scope})" if scope else self.get_role_display()

    def clean(self) -> None:
        if not self.role:
            return
        role = self.get_role_display()
        for scope, label in (("station", "станцию"), ("division", "отделение"), ("line", "участок")):
            needed = SCOPES.get(self.role) == scope
            if needed != (getattr(self, scope) is not None):
                verb = "нужно" if needed else "не нужно"
                raise ValidationError({scope: f"Для роли «{role}» {verb} указывать {label}."})


class Change(models.Model):
    """A line of the log. ``before`` and ``after`` are what a person would have read."""

    station = models.ForeignKey(Station, models.CASCADE, null=True, related_name="changes")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    at = models.DateTimeField(default=timezone.now)
    code = models.CharField(
        max_length=60, blank=True, help_text="The kind of entry; programs match on this alone."
    )
    subject = models.TextField()
    before = models.TextField(blank=True)
    after = models.TextField(blank=True)
    reason = models.TextField(blank=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.subject
