from __future__ import annotations

from datetime import date
from typing import Any

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone

from stations.models import Line, Station
from stations.schema.table import fingerprint
from techmap.composer.composing.plain_text import DIGEST, Digest
from techmap.composer.graphs import GRAPH, StoredGraph
from techmap.composer.outline.structure import Outline

#: What people are told of a change that an upgrade brought.
RELEASE_NOTE = "Обновление программы"


def _user(*, null: bool = True) -> models.ForeignKey:
    """Empty when a command or a task acted."""
    return models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=null, related_name="+")


class OutlineVersion(models.Model):
    """A published version never changes. The one without a number is the traffic service's working copy."""

    number = models.PositiveIntegerField(null=True, unique=True)
    content = models.JSONField()
    digest = models.CharField(max_length=32, db_index=True)
    note = models.TextField(blank=True)
    published_at = models.DateTimeField(null=True)
    published_by = _user()
    is_from_release = models.BooleanField(default=False, help_text="`migrate` published it, not the service.")

    class Meta:
        ordering = ["number"]

    def __str__(self) -> str:
        return f"Типовая карта, версия {self.number}"

    @property
    def outline(self) -> Outline:
        return Outline.load(self.content, self.number)


class Norm(models.Model):
    """The railway's value of one of the norms that ``techmap.composer.norms`` declares."""

    key = models.CharField(max_length=50, unique=True)
    value = models.DecimalField("Значение", max_digits=10, decimal_places=3)
    source = models.CharField("Источник", max_length=200)
    known_default = models.DecimalField(
        max_digits=10,
        decimal_places=3,
        null=True,
        help_text="The release's value that was last taken or declined.",
    )

    def __str__(self) -> str:
        return self.key

    @property
    def version(self) -> str:
        return fingerprint([float(self.value), self.source])


class NormTable(models.Model):
    """The railway's version of one of ``techmap.composer.norms.NORM_SETS``, once it has its own."""

    key = models.CharField(max_length=50, unique=True)
    source = models.CharField("Источник", max_length=200)
    rows = models.JSONField(default=list)

    def __str__(self) -> str:
        return self.key


class LineGraph(models.Model):
    """A line's published train graph. ``techmap.graphs`` builds it; the maps of its stations print it."""

    line = models.OneToOneField(Line, models.CASCADE, related_name="graph")
    content = models.JSONField(help_text="See techmap.composer.graphs.")
    register_mark = models.CharField(max_length=32, help_text="The facts it was built from.")
    published_at = models.DateTimeField(default=timezone.now)
    published_by = _user()

    def __str__(self) -> str:
        return f"График движения участка {self.line}"

    @property
    def stored(self) -> StoredGraph:
        return GRAPH.load(self.content)


class Draft(models.Model):
    """What a station adds to the outline. It outlives approval, and is the start of the next edition."""

    station = models.OneToOneField(Station, models.CASCADE, related_name="draft")
    started_at = models.DateTimeField(default=timezone.now)
    is_sample = models.BooleanField(default=False, help_text="Any station may copy its edition's text.")
    overrides = models.JSONField(default=list)  # rows of norms that the station sets otherwise
    adopted = models.JSONField(default=list)  # rows of results taken larger than calculated
    charts = models.JSONField(default=dict)  # rows of operations, for each chart that the station changed
    hidden = models.JSONField(default=dict)  # reasons for leaving out generated tables, by their anchors
    explanations = models.JSONField(default=dict)  # of findings, by their statements

    def __str__(self) -> str:
        return f"Проект карты станции {self.station}"


class SectionText(models.Model):
    """The station's text for a subsection of the outline, or a subsection of its own if ``part`` is set."""

    draft = models.ForeignKey(Draft, models.CASCADE, related_name="texts")
    key = models.CharField(max_length=60)
    html = models.TextField(blank=True)
    is_addition = models.BooleanField(
        default=False, help_text="Follows the standard wording, which stays live."
    )
    based_on = models.CharField(max_length=32, blank=True, help_text="The standard wording that it replaced.")
    part = models.CharField(max_length=60, blank=True)
    title = models.CharField(max_length=300, blank=True)

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["draft", "key"], name="one_text_per_subsection")]

    def __str__(self) -> str:
        return self.key


class Picture(models.Model):
    """Never deleted: editions and the log may still show it."""

    station = models.ForeignKey(Station, models.CASCADE, related_name="pictures")
    sha256 = models.CharField(max_length=64, db_index=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["station", "sha256"], name="one_picture_per_station")]

    def __str__(self) -> str:
        return self.sha256


class Submission(models.Model):
    """A snapshot of the draft sent for approval."""

    class Status(models.TextChoices):
        REVIEW = "review", "на рассмотрении"
        RETURNED = "returned", "возвращена на доработку"
        WITHDRAWN = "withdrawn", "отозвана"
        APPROVED = "approved", "утверждена"

    station = models.ForeignKey(Station, models.CASCADE, related_name="submissions")
    status = models.CharField(max_length=20, choices=Status.choices, default=Status.REVIEW)
    snapshot = models.JSONField()
    program = models.CharField(max_length=32, blank=True, help_text="The release that took the snapshot.")
    summary = models.TextField(blank=True, help_text="What changed, for the sheet of changes.")
    submitted_by = _user()
    submitted_at = models.DateTimeField(default=timezone.now)
    closed_by = _user()
    closed_at = models.DateTimeField(null=True)
    closing_reason = models.TextField(blank=True)

    class Meta:
        ordering = ["-pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["station"], condition=models.Q(status="review"), name="one_in_review"
            )
        ]

    def __str__(self) -> str:
        return f"{self.station}: {self.get_status_display()}"


class Agreement(models.Model):
    submission = models.ForeignKey(Submission, models.CASCADE, related_name="agreements")
    user = _user(null=False)
    at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["submission", "user"], name="one_agreement_each")]

    def __str__(self) -> str:
        return str(self.user)


class Comment(models.Model):
    station = models.ForeignKey(Station, models.CASCADE, related_name="comments")
    key = models.CharField(max_length=60)
    text = models.TextField()
    author = _user()
    at = models.DateTimeField(default=timezone.now)
    resolved_by = _user()
    resolved_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.text


class EditionQuerySet(models.QuerySet["Edition"]):
    def light(self) -> EditionQuerySet:
        return self.defer("snapshot", "digest")

    def in_force(self, day: date) -> EditionQuerySet:
        """Latest first, so that a station's first one is the edition in force on that day."""
        return self.filter(effective_from__lte=day).order_by("-number")


class Edition(models.Model):
    """An approved map, frozen. One approved on paper before this system has no snapshot and no files."""

    station = models.ForeignKey(Station, models.PROTECT, related_name="editions")
    number = models.PositiveIntegerField()
    submission = models.OneToOneField(Submission, models.PROTECT, null=True, related_name="edition")
    approved_by = _user()
    approved_on = models.DateField()
    effective_from = models.DateField()
    summary = models.TextField(blank=True)
    snapshot = models.JSONField(null=True)
    digest = models.JSONField(null=True, help_text="The text and results as printed, for comparisons.")
    docx_sha256 = models.CharField(max_length=64, blank=True)
    pdf_sha256 = models.CharField(max_length=64, blank=True)
    html_sha256 = models.CharField(max_length=64, blank=True)
    fragment_sha256 = models.CharField(max_length=64, blank=True, help_text="The HTML for the site's page.")

    objects = EditionQuerySet.as_manager()

    class Meta:
        ordering = ["-number"]
        constraints = [models.UniqueConstraint(fields=["station", "number"], name="one_edition_per_number")]

    def __str__(self) -> str:
        return f"Редакция № {self.number}"

    def save(self, **kwargs: Any) -> None:
        if not self._state.adding:
            raise TypeError("An edition is frozen.")
        super().save(**kwargs)

    def get_absolute_url(self) -> str:
        return reverse("maps:edition", args=[self.station.esr, self.number])

    @property
    def printed(self) -> Digest | None:
        return None if self.digest is None else DIGEST.load(self.digest)

    @property
    def on_paper(self) -> bool:
        return not self.pdf_sha256

    @property
    def files(self) -> dict[str, str]:
        hashes = {kind: getattr(self, f"{kind}_sha256") for kind in ("docx", "pdf", "html", "fragment")}
        return {} if self.on_paper else hashes


class Acknowledgement(models.Model):
    edition = models.ForeignKey(Edition, models.CASCADE, related_name="acknowledgements")
    user = _user(null=False)
    at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["edition", "user"], name="one_acknowledgement_each")]

    def __str__(self) -> str:
        return str(self.user)
