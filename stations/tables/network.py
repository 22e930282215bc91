"""Tables over the network's own records, which stations share."""

from typing import Any

from django.core.exceptions import ValidationError

from stations.models import BlockSection, SectionEnd, Station
from stations.schema import network
from stations.schema.table import Row
from stations.tables.base import Table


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


GENERAL = StationRecord.of(network.GENERAL)
SECTIONS = SectionEnds.of(network.BLOCK_SECTIONS, model=SectionEnd)
APPROACHES = SectionEnds.of(network.APPROACHES)
DIVISIONS = Table.of(network.DIVISIONS, owner_field="")
LINE_STOPS = Table.of(network.LINE_STOPS, owner_field="line")
