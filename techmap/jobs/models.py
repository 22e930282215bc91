from __future__ import annotations

from datetime import datetime
from pathlib import Path
from uuid import uuid4

from django.conf import settings
from django.db import models
from django.utils import timezone

from stations.models import Division, Station


class Pulse(models.Model):
    """How a periodic task last ended."""

    task = models.CharField(max_length=100, primary_key=True)
    started_at = models.DateTimeField(null=True, help_text="Of the last turn, for a task that takes turns.")
    succeeded_at = models.DateTimeField(null=True)
    error = models.TextField(blank=True, help_text="Of the last run, if it failed.")

    def __str__(self) -> str:
        return self.task


class StationMark(models.Model):
    """A station needs another look. Each backlog has a table of these."""

    station = models.ForeignKey(Station, models.CASCADE, related_name="+")
    is_urgent = models.BooleanField(default=False, help_text="Made by an edit, not by a change to many.")

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return str(self.station)


class Claim(models.Model):
    """A station that a process is working on, or whose work failed. Success deletes the row."""

    work = models.CharField(max_length=20, help_text="The name of a backlog.")
    station = models.ForeignKey(Station, models.CASCADE, related_name="+")
    holder = models.UUIDField(null=True)
    free_at = models.DateTimeField(help_text="When the holder's lease lapses; with none, when to try again.")
    failures = models.PositiveIntegerField(default=0, help_text="In a row.")
    failed_at = models.DateTimeField(null=True)
    error = models.TextField(blank=True, help_text="The station is set aside while it has one.")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["work", "station"], name="one_claim_per_station")]

    def __str__(self) -> str:
        return f"{self.work}: {self.station}"


class ExportQuerySet(models.QuerySet["Export"]):
    def unfinished(self) -> ExportQuerySet:
        return self.filter(finished_at=None)

    def with_progress(self) -> ExportQuerySet:
        settled = ~models.Q(items__state=ExportItem.State.PENDING)
        return self.annotate(total=models.Count("items"), settled=models.Count("items", filter=settled))


class Export(models.Model):
    """Files that a user ordered: a division's maps, or one part of a station's draft."""

    class Source(models.TextChoices):
        EDITIONS = "editions", "действующие редакции"
        DRAFTS = "drafts", "проекты"

    class Formats(models.TextChoices):
        BOTH = "docx+pdf", "DOCX и PDF"
        DOCX = "docx", "DOCX"
        PDF = "pdf", "PDF"

    id = models.UUIDField(primary_key=True, default=uuid4)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    division = models.ForeignKey(Division, models.CASCADE, null=True, related_name="+")
    station = models.ForeignKey(Station, models.CASCADE, null=True, related_name="+")
    part = models.PositiveSmallIntegerField(null=True, help_text="Its number; given with a station.")
    source = models.CharField(max_length=10, choices=Source.choices)
    formats = models.CharField(max_length=10, choices=Formats.choices)
    created_at = models.DateTimeField(default=timezone.now)

    holder = models.UUIDField(null=True, help_text="The turn that has it, or had it last.")
    free_at = models.DateTimeField(default=timezone.now, help_text="When a worker may take it next.")

    finished_at = models.DateTimeField(null=True)
    error = models.TextField(blank=True)
    file_name = models.CharField(max_length=200, blank=True)
    size = models.PositiveBigIntegerField(default=0)

    objects = ExportQuerySet.as_manager()

    class Meta:
        ordering = ["-created_at"]

    def __str__(self) -> str:
        if self.station:
            return f"Станция {self.station}, проект, раздел {self.part}"
        return f"{self.division} отделение, {self.get_source_display()}"

    @property
    def kinds(self) -> list[str]:
        return self.formats.split("+")

    @property
    def folder(self) -> Path:
        return Path(settings.EXPORTS_DIR) / str(self.pk)

    @property
    def path(self) -> Path:
        return self.folder / "result"

    @property
    def kept_until(self) -> datetime | None:
        return self.finished_at + settings.EXPORT_KEPT if self.finished_at else None


class ExportItem(models.Model):
    """One station's share of an export. What is ready stays ready, whatever happens to the worker."""

    class State(models.TextChoices):
        PENDING = "pending"
        READY = "ready"
        OMITTED = "omitted"

    export = models.ForeignKey(Export, models.CASCADE, related_name="items")
    station = models.ForeignKey(Station, models.CASCADE, related_name="+")
    state = models.CharField(max_length=10, choices=State.choices, default=State.PENDING)
    attempts = models.PositiveSmallIntegerField(default=0)
    names = models.JSONField(default=dict, help_text="Its files' names in the archive, by format.")
    problem = models.TextField(blank=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.station}: {self.problem}" if self.problem else str(self.station)

    def path(self, kind: str) -> Path:
        return self.export.folder / "maps" / f"{self.pk}.{kind}"
