"""A station's facts, one model per table. Their columns come from ``stations.schema.facts``."""

from django.db import models

from stations.models.fields import follows
from stations.models.register import Station
from stations.schema import facts


class Fact(models.Model):
    station = models.ForeignKey(Station, models.CASCADE, related_name="%(class)s_rows")
    position = models.PositiveIntegerField(default=0)

    class Meta:
        abstract = True
        ordering = ["position", "pk"]

    def __str__(self) -> str:
        return f"{self._meta.verbose_name} {self.pk}"


@follows(facts.TRACKS)
class Track(Fact): ...


@follows(facts.DEVICES)
class Device(Fact): ...


@follows(facts.PLATFORMS)
class Platform(Fact): ...


@follows(facts.FREIGHT_POINTS)
class FreightPoint(Fact): ...


@follows(facts.SIDINGS)
class Siding(Fact): ...


@follows(facts.SHUNTERS)
class Shunter(Fact): ...


@follows(facts.TRAFFIC)
class Traffic(Fact): ...


@follows(facts.STAFF)
class Post(Fact): ...


@follows(facts.INFORMATION)
class InformationFlow(Fact): ...


@follows(facts.SYSTEMS)
class InformationSystem(Fact): ...


@follows(facts.ROUTES)
class Route(Fact): ...


@follows(facts.DESIGN_TRAIN)
class DesignTrain(Fact):
    """The freight train that intervals, capacity and norms of mass and length are calculated for."""

    class Meta(Fact.Meta):
        constraints = [models.UniqueConstraint(fields=["station"], name="one_design_train")]


@follows(facts.PICKUP_TRAINS)
class PickupTrain(Fact): ...


@follows(facts.FIXED_TRAINS)
class FixedTrain(Fact): ...


@follows(facts.PASSENGER_TRAINS)
class PassengerTrain(Fact): ...


@follows(facts.CLIENTS)
class Client(Fact): ...


@follows(facts.PLACEMENTS)
class Placement(Fact): ...


@follows(facts.HALF_TRIPS)
class HalfTrip(Fact): ...


@follows(facts.DWELL)
class DwellElement(Fact): ...


@follows(facts.HANDLING)
class HandlingNorm(Fact): ...


@follows(facts.WINTER_MEASURES)
class WinterMeasure(Fact): ...


@follows(facts.CLEARING)
class ClearingArea(Fact): ...


@follows(facts.SNOW_RESOURCES)
class SnowResource(Fact): ...


@follows(facts.ROOMS)
class Room(Fact): ...


@follows(facts.TICKET_OFFICES)
class TicketOffice(Fact): ...


@follows(facts.RECORDS)
class RecordForm(Fact): ...


@follows(facts.REPORTS)
class Report(Fact): ...
