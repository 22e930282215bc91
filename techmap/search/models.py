"""The index. All of it can be made again from the maps."""

from django.db import models

from stations.models import Station
from techmap.jobs.models import StationMark
from techmap.maps.models import Edition


class Indexed(models.Model):
    """One edition, or a station's draft if there is no edition."""

    station = models.ForeignKey(Station, models.CASCADE, related_name="+")
    edition = models.OneToOneField(Edition, models.CASCADE, null=True, related_name="indexed")
    standard = models.CharField(max_length=32, blank=True, help_text="A draft's outline, norms and release.")

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["station"], condition=models.Q(edition=None), name="one_indexed_draft"
            )
        ]

    def __str__(self) -> str:
        return f"{self.station}: {self.edition or 'проект'}"


class IndexMark(StationMark):
    """A station's maps need indexing again."""


class Passage(models.Model):
    """A subsection as it is printed."""

    source = models.ForeignKey(Indexed, models.CASCADE, related_name="passages")
    key = models.CharField(max_length=60)
    position = models.PositiveIntegerField()
    heading = models.TextField()
    text = models.TextField(help_text="A line for each paragraph and table row.")
    mark = models.CharField(
        max_length=32, db_index=True, help_text="Equal where a draft repeats its edition."
    )
    stems = models.TextField(help_text="Each once, between spaces.")

    def __str__(self) -> str:
        return self.heading
