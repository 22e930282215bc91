"""Taking snapshots of today's state, in a number of queries that does not grow with the stations."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from stations.facts import Facts, read_facts, read_identities
from stations.models import LineStop, Station
from stations.tables.catalogue import FACT_TABLES
from techmap.composer.calculations.intervals import station_interval
from techmap.composer.calculations.sides import sides_of
from techmap.composer.calculations.worksheet import Worksheet
from techmap.composer.snapshot import FORMAT, Known, Snapshot
from techmap.maps import norms, outline_versions
from techmap.maps.models import Draft, LineGraph, SectionText

TEXT_FIELDS = ("key", "html", "is_addition", "based_on", "part", "title")
_DRAFT_FIELDS = ("overrides", "adopted", "charts")
_FOR_INTERVALS = [FACT_TABLES[key] for key in ("general", "block-sections", "approaches", "design-train")]


def snapshot_of(station: Station) -> Snapshot:
    """Read afresh, whatever the age of the instance."""
    return snapshots_of([Station.objects.select_related("division").get(pk=station.pk)])[station.pk]


def snapshots_of(stations: Sequence[Station]) -> dict[int, Snapshot]:
    """By the stations' ids. Pass them with their divisions selected."""
    facts, identities = read_facts(stations), read_identities(stations)
    crossed = {code for own in facts.values() for code in _single_track_neighbours(own)}
    others = list(Station.objects.filter(esr__in=crossed - {station.esr for station in stations}))
    facts |= read_facts(others, _FOR_INTERVALS)
    drafts = Draft.objects.filter(station__in=list(facts)).values("station", *_DRAFT_FIELDS)
    own_work = {draft.pop("station"): draft for draft in drafts}
    texts: dict[int, list[dict[str, Any]]] = defaultdict(list)
    for text in SectionText.objects.filter(draft__station__in=stations).values(
        "draft__station", *TEXT_FIELDS
    ):
        texts[text.pop("draft__station")].append(text)
    graphs = _graphs(stations)

    common = {"format": FORMAT, "outline": outline_versions.current_reference(), "norms": norms.current()}
    taken = {
        station.esr: Snapshot(
            {
                **common,
                "station": identities.get(station.pk)
                or {"esr": station.esr, "name": station.name, "absent": []},
                "facts": facts[station.pk],
                "texts": texts[station.pk],
                "neighbours": {},
                "graphs": graphs[station.pk],
                **own_work.get(station.pk, {"overrides": [], "adopted": [], "charts": {}}),
            }
        )
        for station in (*stations, *others)
    }
    for station in stations:
        for code in _single_track_neighbours(facts[station.pk]):
            if code in taken and (intervals := _intervals_toward(taken[code], station.esr)):
                taken[station.esr].data["neighbours"][code] = intervals
    return {station.pk: taken[station.esr] for station in stations}


def _graphs(stations: Sequence[Station]) -> dict[int, list[dict[str, Any]]]:
    """By the stations' ids. A line's graph is read once, and its stations share it."""
    stops = LineStop.objects.filter(station__in=stations, line__graph__isnull=False).order_by("line__code")
    published = LineGraph.objects.filter(line__in=stops.values("line"))
    by_line = {
        line: {"line": line, "name": name, **content}
        for line, name, content in published.values_list("line", "line__name", "content")
    }
    found: dict[int, list[dict[str, Any]]] = defaultdict(list)
    for station, line in stops.values_list("station", "line") if by_line else ():
        if line in by_line:
            found[station].append(by_line[line])
    return found


def _single_track_neighbours(facts: Facts) -> list[str]:
    return [row["neighbour"]["esr"] for row in facts["block-sections"] if row["main_tracks"] == 1]


def _intervals_toward(neighbour: Snapshot, esr: str) -> dict[str, float]:
    """The period of the graph needs the intervals at the far end, as that station's own map has them."""
    sheet = Worksheet(neighbour)
    values = {
        kind: station_interval(sheet, side, kind).worked.value
        for side in sides_of(neighbour)
        for kind in ("crossing", "arrival")
        if side.esr == esr
    }
    return {kind: float(value.value) for kind, value in values.items() if isinstance(value, Known)}
