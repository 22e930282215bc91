"""Snapshots in the site: opening stored ones, and taking today's in a fixed number of queries."""

from collections import defaultdict
from collections.abc import Sequence

from msgspec import to_builtins

from stations.facts import Facts, read_facts, read_identities
from stations.models import LineStop, Station
from stations.sections import read_mismatches
from stations.tables.catalogue import FACT_TABLES
from techmap.composer.calculations.intervals import intervals_toward
from techmap.composer.calculations.worksheet import Worksheet
from techmap.composer.snapshot import Snapshot
from techmap.composer.snapshot_format import SNAPSHOT, Intervals, StationText
from techmap.formats import Json
from techmap.maps import norms, outline_versions
from techmap.maps.addresses import address_of
from techmap.maps.models import Draft, LineGraph, SectionText

__all__ = ["snapshot_of"]

#: The tables from which a station's neighbour calculates its intervals.
INTERVAL_TABLES = (
    "general",
    "block-sections",
    "approaches",
    "design-train",
    "section-trains",
    "hand-switches",
)
_FROM_THE_DRAFT = ("overrides", "adopted", "charts", "hidden", "explanations")


def load(stored: object) -> Snapshot:
    """With the site's own outlines and addresses. Every snapshot in the site is made here."""
    return Snapshot.load(stored, outline_versions.load, address_of)


def snapshot_of(station: Station) -> Snapshot:
    """Read afresh, whatever the age of the instance."""
    return snapshots_of([Station.objects.select_related("division").get(pk=station.pk)])[station.pk]


def snapshots_of(stations: Sequence[Station], *, with_neighbours: bool = True) -> dict[int, Snapshot]:
    """By the stations' ids. Pass them with their divisions selected.

    The neighbours' intervals take most of the time, and only the calculation of capacity needs them.
    """
    facts, identities = read_facts(stations), read_identities(stations)
    crossed = {code for own in facts.values() for code in single_track_neighbours(own) if with_neighbours}
    others = list(Station.objects.filter(esr__in=crossed - {station.esr for station in stations}))
    facts |= read_facts(others, [FACT_TABLES[key] for key in INTERVAL_TABLES])
    drafts = Draft.objects.filter(station__in=list(facts)).values("station", *_FROM_THE_DRAFT)
    figures = {draft["station"]: draft for draft in drafts}
    texts, graphs, standard = _texts(stations), _graphs(stations), _standard()
    mismatches, attached = read_mismatches(stations), _attached(stations)
    taken = {
        station.esr: load(
            {
                **standard,
                **figures.get(station.pk, {}),
                "station": identities.get(station.pk) or {"esr": station.esr, "name": station.name},
                "facts": facts[station.pk],
                "texts": texts[station.pk],
                "graphs": graphs[station.pk],
                "mismatches": mismatches.get(station.pk, []),
                "attached": attached[station.pk],
            }
        )
        for station in (*stations, *others)
    }
    near = {code: taken[code] for code in crossed & taken.keys()}
    return {s.pk: taken[s.esr].changed(neighbours=_neighbours(taken[s.esr], near)) for s in stations}


def blank() -> Snapshot:
    """A station that has entered nothing."""
    return load({**_standard(), "station": {"esr": "000000", "name": "Новая"}})


def _standard() -> Json:
    """What every station's snapshot holds alike."""
    common = {
        "outline": outline_versions.current_reference(),
        "norms": norms.current(),
        "norm_sets": norms.current_sets(),
    }
    return {"format": SNAPSHOT.number, **to_builtins(common)}


def _texts(stations: Sequence[Station]) -> dict[int, list[Json]]:
    found: dict[int, list[Json]] = defaultdict(list)
    stored = SectionText.objects.filter(draft__station__in=stations)
    for text in stored.values("draft__station", *StationText.__annotations__):
        found[text.pop("draft__station")].append(text)
    return found


def _attached(stations: Sequence[Station]) -> dict[int, list[str]]:
    found: dict[int, list[str]] = defaultdict(list)
    for base, name in Station.objects.filter(base_station__in=stations).values_list("base_station", "name"):
        found[base].append(name)
    return found


def _graphs(stations: Sequence[Station]) -> dict[int, list[Json]]:
    """By the stations' ids. Each line's graph is read from the database once."""
    stops = LineStop.objects.filter(station__in=stations, line__graph__isnull=False).order_by("line__code")
    published = LineGraph.objects.filter(line__in=stops.values("line"))
    by_line = {
        line: {"line": line, "name": name, **content}
        for line, name, content in published.values_list("line", "line__name", "content")
    }
    found: dict[int, list[Json]] = defaultdict(list)
    for station, line in stops.values_list("station", "line") if by_line else ():
        if line in by_line:
            found[station].append(by_line[line])
    return found


def single_track_neighbours(facts: Facts) -> list[str]:
    return [row["neighbour"]["esr"] for row in facts["block-sections"] if row["main_tracks"] == 1]


def _neighbours(snapshot: Snapshot, near: dict[str, Snapshot]) -> dict[str, Intervals]:
    """The period of a single-track graph needs the intervals at the section's far end."""
    codes = [code for code in single_track_neighbours(snapshot.data.facts) if code in near]
    found = {code: intervals_toward(Worksheet(near[code]), snapshot.esr) for code in codes}
    return {code: intervals for code, intervals in found.items() if intervals}
