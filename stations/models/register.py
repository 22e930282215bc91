"""The railway's network: divisions, lines, stations and the block sections between them."""

from __future__ import annotations

from collections.abc import Collection
from decimal import Decimal
from typing import Any

from django.db import models
from django.urls import reverse

from stations.esr import validate_esr
from stations.models.fields import enumerated, follows
from stations.schema import choices, network
from stations.text import bare_name, fold, sort_key


@follows(network.DIVISIONS)
class Division(models.Model):
    position = models.PositiveIntegerField(default=0)

    name: str

    class Meta:
        ordering = ["position", "pk"]

    def __str__(self) -> str:
        return self.name


class StationQuerySet(models.QuerySet["Station"]):
    def search(self, query: str) -> StationQuerySet:
        words = fold(bare_name(query)).split()[:10]
        return self.filter(*(models.Q(search_key__contains=word) for word in words))

    def named_with(self, stations: Collection[Station]) -> StationQuerySet:
        """These, and all whose maps name one of them: neighbours, bases and attached points."""
        return self.filter(
            models.Q(pk__in=[each for station in stations for each in (station.pk, station.base_station_id)])
            | models.Q(base_station__in=stations)
            | models.Q(pk__in=SectionEnd.objects.filter(neighbour__in=stations).values("station"))
        )


@follows(network.GENERAL)
class Station(models.Model):
    """A separation point. The tariff guide gives only its code and name, so the rest may be unknown."""

    Kind = enumerated("Kind", choices.STATION_KINDS)
    Grade = enumerated("Grade", choices.GRADES, "TOP FIRST SECOND THIRD FOURTH FIFTH")
    Layout = enumerated("Layout", choices.LAYOUTS)
    ControlMode = enumerated("ControlMode", choices.CONTROL_MODES)
    SwitchControl = enumerated("SwitchControl", choices.SWITCH_CONTROLS)

    esr = models.CharField("Код ЕСР", max_length=6, unique=True, validators=[validate_esr])
    name = models.CharField("Название", max_length=200)
    division = models.ForeignKey(
        Division, models.PROTECT, null=True, blank=True, related_name="stations", verbose_name="Отделение"
    )
    base_station = models.ForeignKey(
        "self",
        models.SET_NULL,
        null=True,
        blank=True,
        related_name="attached",
        verbose_name="Опорная станция",
    )
    is_demo = models.BooleanField(default=False, help_text="Its facts are made up, and documents say so.")
    absent = models.JSONField(
        default=list, blank=True, help_text="Keys of the tables that are empty on purpose, not unfilled."
    )
    search_key = models.TextField(editable=False)
    sort_key = models.TextField(editable=False, db_index=True)

    kind: str

    objects = StationQuerySet.as_manager()

    class Meta:
        ordering = ["sort_key", "esr"]

    def __str__(self) -> str:
        return self.name

    def save(self, **kwargs: Any) -> None:
        self.make_keys()
        super().save(**kwargs)

    def get_absolute_url(self) -> str:
        return reverse("station", args=[self.esr])

    def make_keys(self) -> None:
        self.search_key = f"{fold(self.name)} {self.esr}"
        self.sort_key = sort_key(self.name)[:1000]


class Line(models.Model):
    code = models.CharField("Номер участка", max_length=20, unique=True)
    name = models.CharField("Название", max_length=200)

    class Meta:
        ordering = ["code"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("stations:line", args=[self.pk])


@follows(network.LINE_STOPS)
class LineStop(models.Model):
    line = models.ForeignKey(Line, models.CASCADE, related_name="stops")
    station = models.ForeignKey(Station, models.CASCADE, related_name="stops", verbose_name="Станция")
    position = models.PositiveIntegerField(default=0)

    km: Decimal | None

    class Meta:
        ordering = ["position", "pk"]

    def __str__(self) -> str:
        return f"{self.line}: {self.station}"


Direction = enumerated("Direction", choices.DIRECTIONS)


@follows(network.BLOCK_SECTIONS, but=("neighbour", "direction"))  # those are read from an end
class BlockSection(models.Model):
    """The track between two stations. It is one record; each station sees it through its own end."""

    Block = enumerated("Block", choices.BLOCK_SYSTEMS)
    Traction = enumerated("Traction", choices.TRACTIONS)

    tariff_km = models.DecimalField(max_digits=10, decimal_places=3, null=True, editable=False)
    odd_from = models.ForeignKey(Station, models.SET_NULL, null=True, related_name="+", editable=False)
    is_set_aside = models.BooleanField(
        default=False,
        editable=False,
        help_text="Its line left it. Its facts are kept, but maps and graphs do not read them.",
    )

    length_km: Decimal | None
    run_odd_min: Decimal | None
    run_even_min: Decimal | None

    def __str__(self) -> str:
        return " – ".join(end.station.name for end in self.ends.all())

    @classmethod
    def between(cls, first: Station, second: Station) -> BlockSection:
        """The section that joins the two stations, made if there is none."""
        if (
            end := SectionEnd.objects.filter(station=first, neighbour=second)
            .select_related("section")
            .first()
        ):
            return end.section
        section = cls.objects.create()
        section.ends.create(station=first, neighbour=second)
        section.ends.create(station=second, neighbour=first)
        return section

    def holds_typed_facts(self) -> bool:
        """In itself or in the approach at either end. A length that follows the kilometres is not typed."""
        if self.odd_from_id is not None or self.length_km not in (None, self.tariff_km):
            return True
        tables = [(self, network.BLOCK_SECTIONS), *((end, network.APPROACHES) for end in self.ends.all())]
        return any(
            getattr(record, column.name) not in (column.blank, column.default)
            for record, table in tables
            for column in table.columns
            if column.name not in ("neighbour", "direction", "length_km")
        )

    def take_tariff_length(self, km: Decimal | None) -> bool:
        """Follow the tariff distance until someone measures the length. A distance of 0 tells nothing."""
        km = km or None
        if km == self.tariff_km:
            return False
        if self.length_km in (None, self.tariff_km):
            self.length_km = km
        self.tariff_km = km
        self.save()
        return True


@follows(network.APPROACHES)
class SectionEnd(models.Model):
    """One side of a station: where a block section meets it, with the distances that intervals need."""

    section = models.ForeignKey(BlockSection, models.CASCADE, related_name="ends")
    station = models.ForeignKey(Station, models.CASCADE, related_name="ends")
    neighbour = models.ForeignKey(Station, models.CASCADE, related_name="+", verbose_name="Соседняя станция")
    position = models.PositiveIntegerField(default=0)

    class Meta:
        ordering = ["position", "pk"]
        constraints = [
            models.UniqueConstraint(fields=["station", "neighbour"], name="one_section_per_neighbour"),
            models.CheckConstraint(
                condition=~models.Q(station=models.F("neighbour")), name="no_loop_section"
            ),
        ]

    def __str__(self) -> str:
        return f"{self.station} – {self.neighbour}"

    @property
    def direction(self) -> str:
        """The direction of trains that leave the station onto this section."""
        if self.section.odd_from_id is None:
            return ""
        return "odd" if self.section.odd_from_id == self.station_id else "even"

    @direction.setter
    def direction(self, value: str) -> None:
        self.section.odd_from_id = {"odd": self.station_id, "even": self.neighbour_id}.get(value)
