"""A station's facts, one model per table. Their columns come from ``stations.schema``."""

from django.db import models

from stations.models.fields import follows
from stations.models.register import Station
from stations.schema import equipment, goods, people, services, trains


class Fact(models.Model):
    station = models.ForeignKey(Station, models.CASCADE, related_name="%(class)s_rows")
    position = models.PositiveIntegerField(default=0)

    class Meta:
        abstract = True
        ordering = ["position", "pk"]

    def __str__(self) -> str:
        return f"{self._meta.verbose_name} {self.pk}"


@follows(equipment.TRACKS)
class Track(Fact): ...


@follows(equipment.DEVICES)
class Device(Fact): ...


@follows(equipment.PLATFORMS)
class Platform(Fact): ...


@follows(equipment.FREIGHT_POINTS)
class FreightPoint(Fact): ...


@follows(equipment.SIDINGS)
class Siding(Fact): ...


@follows(equipment.SHUNTERS)
class Shunter(Fact): ...


@follows(trains.TRAFFIC)
class Traffic(Fact):
    neighbour = models.ForeignKey(
        Station, models.CASCADE, null=True, blank=True, related_name="+", verbose_name="Соседняя станция"
    )


@follows(people.STAFF)
class Post(Fact): ...


@follows(people.INFORMATION)
class InformationFlow(Fact): ...


@follows(people.SYSTEMS)
class InformationSystem(Fact): ...


@follows(trains.ROUTES)
class Route(Fact): ...


@follows(trains.DESIGN_TRAIN)
class DesignTrain(Fact):
    """The freight train that intervals, capacity and norms of mass and length are calculated for."""

    class Meta(Fact.Meta):
        constraints = [models.UniqueConstraint(fields=["station"], name="one_design_train")]


@follows(trains.PICKUP_TRAINS)
class PickupTrain(Fact): ...


@follows(trains.FIXED_TRAINS)
class FixedTrain(Fact): ...


@follows(trains.PASSENGER_TRAINS)
class PassengerTrain(Fact): ...


@follows(goods.CLIENTS)
class Client(Fact): ...


@follows(goods.PLACEMENTS)
class Placement(Fact): ...


@follows(goods.HALF_TRIPS)
class HalfTrip(Fact): ...


@follows(goods.DWELL)
class DwellElement(Fact): ...


@follows(goods.HANDLING)
class HandlingNorm(Fact): ...


@follows(services.WINTER_MEASURES)
class WinterMeasure(Fact): ...


@follows(services.CLEARING)
class ClearingArea(Fact): ...


@follows(services.SNOW_RESOURCES)
class SnowResource(Fact): ...


@follows(services.ROOMS)
class Room(Fact): ...


@follows(services.TICKET_OFFICES)
class TicketOffice(Fact): ...


@follows(people.RECORDS)
class RecordForm(Fact): ...


@follows(people.REPORTS)
class Report(Fact): ...


@follows(equipment.HAND_SWITCHES)
class HandSwitchGroup(Fact):
    neighbour = models.ForeignKey(
        Station, models.CASCADE, null=True, blank=True, related_name="+", verbose_name="Соседняя станция"
    )


@follows(equipment.SPECIAL_TRACKS)
class SpecialTrack(Fact): ...


@follows(equipment.SECURING)
class SecuringNorm(Fact): ...


@follows(people.PERFORMERS)
class Performer(Fact): ...


@follows(people.SHUNTING_AREAS)
class ShuntingArea(Fact): ...


@follows(people.SIGNATORIES)
class ExtraSignatory(Fact): ...


@follows(trains.SECTION_TRAINS)
class SectionTrain(Fact):
    neighbour = models.ForeignKey(Station, models.CASCADE, related_name="+", verbose_name="Соседняя станция")


@follows(trains.SERVICED_TRAINS)
class ServicedTrain(Fact): ...


@follows(goods.DANGEROUS_GOODS)
class DangerousCargo(Fact): ...
