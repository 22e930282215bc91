from __future__ import annotations

from django.db import models
from django.utils import timezone

from stations.models import Station


class TrayQuerySet(models.QuerySet["TrayItem"]):
    def waiting(self) -> TrayQuerySet:
        return self.filter(is_placed=False)


class TrayItem(models.Model):
    """A passage of a Word file that waits to be placed by hand.

    A placed one keeps its row, without the text, so that the same file does not bring it back.
    """

    station = models.ForeignKey(Station, models.CASCADE, related_name="tray")
    fingerprint = models.CharField(max_length=32)
    title = models.CharField(max_length=300)
    html = models.TextField(blank=True, help_text="Rich text, as in a subsection.")
    reason = models.TextField(help_text="Why it was not placed.")
    file_name = models.CharField(max_length=255)
    is_placed = models.BooleanField(default=False)

    objects = TrayQuerySet.as_manager()

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["station", "fingerprint"], name="one_of_each_passage")]

    def __str__(self) -> str:
        return self.title


class ImportedFile(models.Model):
    """Lets a repeated import leave alone what was edited since the first."""

    station = models.ForeignKey(Station, models.CASCADE, related_name="imported_files")
    sha256 = models.CharField(max_length=64)
    keys = models.JSONField(default=list, help_text="The subsections that it went into.")
    at = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["station", "sha256"], name="one_record_per_file")]

    def __str__(self) -> str:
        return self.sha256
