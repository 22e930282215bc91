"""Taking snapshots of today's state, in a number of queries that does not grow with the stations."""

from collections.abc import Sequence
from typing import Any

from stations.facts import read_facts, read_identities
from stations.models import Station
from techmap.maps import norms
from techmap.maps.models import Draft, SectionText
from techmap.maps.outline import versions
from techmap.maps.snapshot import FORMAT, Snapshot


def snapshot_of(station: Station) -> Snapshot:
    return snapshots_of([station])[station.pk]


def snapshots_of(stations: Sequence[Station]) -> dict[int, Snapshot]:
    common = {"format": FORMAT, "outline": versions.current_reference(), "norms": norms.current()}
    identities, facts = read_identities(stations), read_facts(stations)
    drafts = {d.station_id: d for d in Draft.objects.filter(station__in=stations)}
    return {
        s.pk: Snapshot(
            {
                **common,
                "station": identities[s.pk],
                "facts": facts[s.pk],
                "texts": [],
                "neighbours": {},
                "overrides": [],
                "adopted": [],
                "charts": {},
            }
        )
        for s in stations
    }
