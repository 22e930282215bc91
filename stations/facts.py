"""Stations' facts as plain data, read in a number of queries that does not grow with the stations."""

from collections.abc import Iterable, Sequence
from typing import Any

from django.db.models import prefetch_related_objects

from stations.models import LineStop, SectionEnd, Station
from stations.schema.station_facts import StationFacts
from stations.schema.table import Row
from stations.tables.base import Table
from stations.tables.catalogue import FACT_TABLES

Facts = dict[str, list[Row]]


def read_facts(
    stations: Sequence[Station], tables: Iterable[Table] | None = None, *, with_set_aside: bool = False
) -> dict[int, Facts]:
    """Rows by table key, for each station's id. A section that is set aside is no fact of a map."""
    found: dict[int, Facts] = {station.pk: {} for station in stations}
    prefetch_related_objects(stations, "base_station")
    records: dict[Any, list[tuple[int, Any]]] = {Station: [(station.pk, station) for station in stations]}
    for table in FACT_TABLES.values() if tables is None else tables:
        if table.model not in records:
            query = table.model.objects.filter(station__in=list(found))
            if table.model is SectionEnd:
                query = query.select_related("section", "neighbour")
                query = query if with_set_aside else query.filter(section__is_set_aside=False)
            elif named := [column.name for column in table.columns if column.kind == "station"]:
                query = query.select_related(*named)
            records[table.model] = [(record.station_id, record) for record in query]
        for facts in found.values():
            facts[table.key] = []
        for station_id, record in records[table.model]:
            found[station_id][table.key].append(table.row(record))
    return found


def facts_of(station: Station) -> StationFacts:
    return StationFacts(read_facts([station])[station.pk], station.absent)


def read_identities(stations: Sequence[Station]) -> dict[int, Row]:
    """What the register says of each station outside its tables."""
    found: dict[int, Row] = {
        station.pk: {
            "esr": station.esr,
            "name": station.name,
            "division": station.division.name if station.division else "",
            "lines": [],
            "is_demo": station.is_demo,
            "absent": sorted(station.absent),
        }
        for station in stations
    }
    stops = LineStop.objects.filter(station__in=list(found)).order_by("line__code")
    for station_id, line in stops.values_list("station", "line__name"):
        found[station_id]["lines"].append(line)
    return found
