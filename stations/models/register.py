"""The railway's network: divisions, lines, stations and the block sections between them."""

from __future__ import annotations

from decimal import Decimal
from typing import Any

from django.db import models
from django.urls import reverse

from stations.esr import validate_esr
from stations.models import fields
from stations.text import fold, sort_key


class Division(models.Model):
    name = fields.name("Отделение")
    position = models.PositiveIntegerField(default=0)

    class Meta:
        ordering = ["position", "pk"]

    def __str__(self) -> str:
        return self.name


class StationQuerySet(models.QuerySet["Station"]):
    def search(self, query: str) -> StationQuerySet:
        return self.filter(*(models.Q(search_key__contains=word) for word in fold(query).split()[:10]))


class Station(models.Model):
    """A separation point. The tariff guide gives only its code and name, so the rest may be unknown."""

    class Kind(models.TextChoices):
        INTERMEDIATE = "intermediate", "промежуточная станция"
        DISTRICT = "district", "участковая станция"
        FREIGHT = "freight", "грузовая станция"
        PASSENGER = "passenger", "пассажирская станция"
        MARSHALLING = "marshalling", "сортировочная станция"
        LOOP = "loop", "разъезд"
        OVERTAKING = "overtaking", "обгонный пункт"
        POST = "post", "путевой пост"

    class Grade(models.TextChoices):
        TOP = "top", "внеклассная"
        FIRST = "1", "1"
        SECOND = "2", "2"
        THIRD = "3", "3"
        FOURTH = "4", "4"
        FIFTH = "5", "5"

    class Layout(models.TextChoices):
        TRANSVERSE = "transverse", "поперечная"
        LONGITUDINAL = "longitudinal", "продольная"
        SEMI_LONGITUDINAL = "semi_longitudinal", "полупродольная"

    class ControlMode(models.TextChoices):
        LOCAL = "local", "станционное управление"
        DISPATCHER = "dispatcher", "диспетчерское управление"

    class SwitchControl(models.TextChoices):
        ELECTRIC = "electric", "электрическая централизация"
        MICROPROCESSOR = "microprocessor", "микропроцессорная централизация"
        MANUAL = "manual", "ручное управление"

    esr = models.CharField("Код ЕСР", max_length=6, unique=True, validators=[validate_esr])
    name = fields.name("Название")
    division = models.ForeignKey(
        Division, models.PROTECT, null=True, blank=True, related_name="stations", verbose_name="Отделение"
    )
    kind = fields.choice("Характер работы", Kind)
    grade = fields.choice("Класс", Grade)
    layout = fields.choice("Схема путевого развития", Layout)
    hours = fields.text("Режим работы", hint="Например: круглосуточно")
    control_mode = fields.choice("Способ управления", ControlMode)
    switch_control = fields.choice("Управление стрелками", SwitchControl)
    simultaneous = fields.flag("Одновременные прием и отправление разрешены")
    operations = fields.text("Открытые операции", hint="По Тарифному руководству № 4, например: Б 1,3")
    local_wagons_per_day = fields.decimal(
        "Местные вагоны, ваг./сут", "0.01", "2000", "Сколько вагонов в сутки проходит грузовые операции"
    )
    is_demo = models.BooleanField(default=False, help_text="Its facts are made up, and documents say so.")
    absent = models.JSONField(
        default=list, blank=True, help_text="Keys of the tables that are empty on purpose, not unfilled."
    )
    search_key = models.TextField(editable=False)
    sort_key = models.TextField(editable=False, db_index=True)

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
    name = fields.name("Название")

    class Meta:
        ordering = ["code"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("stations:line", args=[self.pk])


class LineStop(models.Model):
    line = models.ForeignKey(Line, models.CASCADE, related_name="stops")
    station = models.ForeignKey(Station, models.CASCADE, related_name="stops", verbose_name="Станция")
    km = fields.decimal("От начала участка, км", "0", "5000")
    position = models.PositiveIntegerField(default=0)

    class Meta:
        ordering = ["position", "pk"]

    def __str__(self) -> str:
        return f"{self.line}: {self.station}"


class Direction(models.TextChoices):
    ODD = "odd", "нечетное"
    EVEN = "even", "четное"


class BlockSection(models.Model):
    """The track between two stations. It is one record; each station sees it through its own end."""

    class Block(models.TextChoices):
        AUTO = "auto", "автоблокировка"
        SEMI = "semi", "полуавтоматическая блокировка"

    class Traction(models.TextChoices):
        DIESEL = "diesel", "тепловозная"
        ELECTRIC = "electric", "электрическая"

    length_km = fields.decimal("Длина, км", "0.1", "500")
    tariff_km = models.DecimalField(max_digits=10, decimal_places=3, null=True, editable=False)
    main_tracks = fields.whole("Число главных путей", 1, 4)
    block_system = fields.choice("Средства сигнализации и связи", Block)
    traction = fields.choice("Тяга", Traction)
    odd_from = models.ForeignKey(Station, models.SET_NULL, null=True, related_name="+", editable=False)
    run_odd_min = fields.decimal("Время хода нечетное, мин", "0.5", "600", "Без разгона и замедления")
    run_even_min = fields.decimal("Время хода четное, мин", "0.5", "600", "Без разгона и замедления")
    grade_permille = fields.decimal("Расчетный подъем, ‰", "0", "40")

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


class SectionEnd(models.Model):
    """One side of a station: where a block section meets it, with the distances that intervals need."""

    section = models.ForeignKey(BlockSection, models.CASCADE, related_name="ends")
    station = models.ForeignKey(Station, models.CASCADE, related_name="ends")
    neighbour = models.ForeignKey(Station, models.CASCADE, related_name="+", verbose_name="Соседняя станция")
    position = models.PositiveIntegerField(default=0)

    entry_m = fields.whole("От входного светофора до оси, м", 1, 5000)
    exit_m = fields.whole("От оси до выходного светофора, м", 1, 5000)
    approach_m = fields.whole("Участок приближения, м", 1, 5000, "Тормозной путь или блок-участок")
    entry_speed_kmh = fields.whole("Скорость входа, км/ч", 5, 200)
    departure_speed_kmh = fields.whole("Скорость выхода, км/ч", 5, 200)
    block_1_m = fields.whole("Первый блок-участок, м", 100, 10000, "Только при автоблокировке")
    block_2_m = fields.whole("Второй блок-участок, м", 100, 10000, "Только при автоблокировке")
    block_3_m = fields.whole("Третий блок-участок, м", 100, 10000, "Если поезда разграничены тремя")
    neighbour_crossing_min = fields.whole(
        "Интервал скрещения у соседа, мин", 1, 60, "Только если соседняя станция не ведет свои данные"
    )
    neighbour_arrival_min = fields.whole(
        "Интервал прибытия у соседа, мин", 1, 60, "Только если соседняя станция не ведет свои данные"
    )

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
        return Direction.ODD.value if self.section.odd_from_id == self.station_id else Direction.EVEN.value

    @direction.setter
    def direction(self, value: str) -> None:
        self.section.odd_from_id = {"odd": self.station_id, "even": self.neighbour_id}.get(value)
