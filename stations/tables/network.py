"""Tables over the network's own records, which stations share."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

from django.core.exceptions import ValidationError

from stations.models import BlockSection, SectionEnd, Station
from stations.schema import network
from stations.schema.columns import Column
from stations.schema.table import Row
from stations.tables.base import Table
from stations.tables.cells import parse_cell


class StationRecord(Table):
    """The station's own row."""

    def records(self, owner: Station) -> list[Station]:
        return [owner]

    def validate(self, owner: Station, record: Station | None, values: Row) -> None:
        if problem := base_problem(owner, values.get("base_station")):
            raise ValidationError({"base_station": problem})


def base_problem(station: Station, base: Station | None) -> str:
    if base == station:
        return "Станция не может быть опорной для самой себя."
    if base and base.pk != station.base_station_id and base.base_station_id == station.pk:
        return f"Пункт {base} сам прикреплен к этой станции."
    return ""


def _neighbours(station: Station) -> list[Station]:
    return [end.neighbour for end in station.ends.select_related("neighbour")]


class _PrefersNeighbours(Table):
    """A name that the register has twice means the station next door."""

    def parse(self, owner: Station, column: Column, typed: object) -> Any:
        return parse_cell(column, typed, _neighbours(owner) if column.kind == "station" and typed else ())


class WithNeighbours(_PrefersNeighbours):
    """Rows that speak of one of the station's sections. One that outlives its section is still saved."""

    def validate(self, owner: Station, record: Any | None, values: Row) -> None:
        neighbour = values["neighbour"]
        if neighbour is None or (record and record.neighbour == neighbour):
            return
        if neighbour not in (neighbours := _neighbours(owner)):
            advice = f"Соседние: {', '.join(map(str, neighbours))}." if neighbours else "Перегонов у нее нет."
            raise ValidationError({"neighbour": f"Пункт {neighbour} не соседний для этой станции. {advice}"})


class SectionEnds(_PrefersNeighbours):
    """A station's sides. Columns of the block section are written to the record it shares."""

    def records(self, owner: Station) -> list[SectionEnd]:
        return list(owner.ends.select_related("section", "neighbour"))

    def identified(
        self, owner: Station, typed: Sequence[Row], records: Mapping[int, SectionEnd]
    ) -> Sequence[Row]:
        """A side is known by its neighbour, so a row without an id does not make its section anew."""
        ids = {end.neighbour: pk for pk, end in records.items()}
        rows = [dict(row) for row in typed]
        for row in rows:
            if not (isinstance(row.get("id"), int) and row["id"] in records):
                with suppress(ValidationError):
                    row["id"] = ids.get(self.parse(owner, network.NEIGHBOUR, row.get("neighbour")))
        return rows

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


GENERAL = StationRecord.of(network.GENERAL)
SECTIONS = SectionEnds.of(network.BLOCK_SECTIONS, model=SectionEnd)
APPROACHES = SectionEnds.of(network.APPROACHES)
DIVISIONS = Table.of(network.DIVISIONS, owner_field="")
LINE_STOPS = Table.of(network.LINE_STOPS, owner_field="line")
