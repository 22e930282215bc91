"""Tables over the network's own records, which stations share."""

from dataclasses import replace
from itertools import pairwise
from typing import Any

from django.core.exceptions import ValidationError

from stations.models import BlockSection, Direction, Division, Line, LineStop, SectionEnd, Station
from stations.tables.base import Table, columns_of
from stations.tables.columns import Column, Row


class StationRecord(Table):
    """The station's own row."""

    def records(self, owner: Station) -> list[Station]:
        return [owner]


class SectionEnds(Table):
    """A station's sides. Columns of the block section are written to the record it shares."""

    def records(self, owner: Station) -> list[SectionEnd]:
        return list(owner.ends.select_related("section", "neighbour"))

    def validate(self, owner: Station, record: SectionEnd | None, values: Row) -> None:
        if values["neighbour"] == owner:
            raise ValidationError({"neighbour": "Перегон соединяет две разные станции."})

    def create(self, owner: Station, values: Row) -> SectionEnd:
        return BlockSection.between(owner, values["neighbour"]).ends.get(station=owner)

    def get(self, record: SectionEnd, name: str) -> Any:
        return getattr(self._holder(record, name), name)

    def put(self, record: SectionEnd, values: Row) -> None:
        for name, value in values.items():
            setattr(self._holder(record, name), name, value)
        record.save()
        if any(name == "direction" or not hasattr(record, name) for name in values):
            record.section.save()

    def remove(self, record: SectionEnd) -> None:
        record.section.delete()

    @staticmethod
    def _holder(end: SectionEnd, name: str) -> SectionEnd | BlockSection:
        return end if hasattr(SectionEnd, name) else end.section


_NEIGHBOUR = replace(Column.of(SectionEnd, "neighbour"), frozen=True)

GENERAL = StationRecord(
    "general",
    "Общие сведения",
    Station,
    tuple(column for column in columns_of(Station) if column.name not in ("esr", "name", "division")),
    of_row="",
    single=True,
    fixed_rows=True,
    optional=("local_wagons_per_day",),
)
SECTIONS = SectionEnds(
    "block-sections",
    "Прилегающие перегоны",
    SectionEnd,
    (
        _NEIGHBOUR,
        Column(
            "direction",
            "Направление",
            "choice",
            hint="Для поездов, отправляемых на перегон",
            choices=dict(Direction.choices),
        ),
        *columns_of(BlockSection),
    ),
    hint="Перегон общий для двух станций: соседняя станция увидит те же значения. "
    "Добавляет и удаляет перегоны служба перевозок.",
    of_row="перегона к станции {}",
    removal_warning="Перегон исчезнет и у соседней станции, вместе с данными о подходах. Удалить?",
    unique=True,
)
APPROACHES = SectionEnds(
    "approaches",
    "Подходы к станции",
    SectionEnd,
    (_NEIGHBOUR, *columns_of(SectionEnd)[1:]),
    hint="Расстояния и скорости с каждой стороны станции. По ним рассчитываются интервалы.",
    of_row="со стороны станции {}",
    fixed_rows=True,
    optional=("block_1_m", "block_2_m", "block_3_m", "neighbour_crossing_min", "neighbour_arrival_min"),
)

DIVISIONS = Table("divisions", "Отделения", Division, columns_of(Division), owner_field="", unique=True)
LINE_STOPS = Table(
    "stops",
    "Раздельные пункты участка",
    LineStop,
    columns_of(LineStop),
    hint="По порядку от начала участка. Между соседними пунктами создаются перегоны.",
    owner_field="line",
    unique=True,
)


def join_stops(line: Line) -> int:
    """Give every two neighbours on the line a block section. Returns how many were made or changed."""
    stops, changed = list(line.stops.select_related("station")), 0
    known = set(SectionEnd.objects.filter(station__stops__line=line).values_list("station", "neighbour"))
    for first, second in pairwise(stops):
        distance = None if first.km is None or second.km is None else abs(second.km - first.km)
        updated = BlockSection.between(first.station, second.station).take_tariff_length(distance)
        changed += updated or (first.station_id, second.station_id) not in known
    return changed
