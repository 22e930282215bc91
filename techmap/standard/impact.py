"""How many maps a new outline touches, found without composing any of them.

Only what differs between the outlines is read for each station. Wording is compared exactly. A changed table,
chart or list counts wherever it is asked for, though it may print the same, so the result is an upper bound.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cache

from django.db.models import OuterRef, Subquery
from django.utils import timezone

from stations.facts import Facts, read_facts, read_identities
from stations.models import Station
from stations.schema.table import Row
from stations.tables.catalogue import FACT_TABLES
from techmap.composer.calculations.charts import INTERVAL_PREFIX
from techmap.composer.composing.texts import standard_text
from techmap.composer.outline import wording
from techmap.composer.outline.structure import Insert, Outline, Subsection
from techmap.composer.outline.vocabulary import Words
from techmap.composer.snapshot import FORMAT, Snapshot
from techmap.maps.models import Draft, Edition, EditionQuerySet, SectionText

_BATCH = 100


@dataclass(frozen=True)
class Impact:
    drafts: int
    all_drafts: int
    editions: int
    all_editions: int  # in force and kept in the system
    on_paper: int  # in force, with no text to compare


def measure(before: Outline, after: Outline) -> Impact:
    probe = _Probe(before, after)
    stations = list(Station.objects.exclude(draft=None).select_related("division"))
    in_force = _editions_in_force()
    stored = in_force.exclude(snapshot=None)
    count = stored.count()
    if probe.touches_all:
        drafts, editions = len(stations), count
    else:
        drafts = sum(map(probe.touches, _drafts(stations, before)))
        snapshots = stored.values_list("snapshot", flat=True).iterator(_BATCH)
        editions = sum(probe.touches(Snapshot(data, before)) for data in snapshots if data)
    return Impact(drafts, len(stations), editions, count, in_force.count() - count)


def _editions_in_force() -> EditionQuerySet:
    latest = Edition.objects.in_force(timezone.localdate()).filter(station=OuterRef("station"))
    return Edition.objects.filter(pk=Subquery(latest.values("pk")[:1]))


def _drafts(stations: list[Station], outline: Outline) -> Iterator[Snapshot]:
    """With only what wording can ask about. A fact table is read for all at once, when first needed."""

    @cache
    def read(table: str) -> dict[int, Facts]:
        return read_facts(stations, [FACT_TABLES[table]])

    charts = dict(Draft.objects.values_list("station", "charts"))
    texts: dict[int, list[Row]] = defaultdict(list)
    for text in SectionText.objects.values("draft__station", "key", "is_addition", "title"):
        texts[text["draft__station"]].append(dict(text))
    for pk, identity in read_identities(stations).items():
        own = {"facts": _FactsOnDemand(read, pk), "texts": texts[pk], "charts": charts[pk]}
        yield Snapshot({"format": FORMAT, "station": identity, **own}, outline)


@dataclass(frozen=True)
class _FactsOnDemand:
    read: Callable[[str], dict[int, Facts]]
    station_id: int

    def get(self, table: str, default: list[Row]) -> list[Row]:
        return self.read(table)[self.station_id][table]


class _Probe:
    def __init__(self, before: Outline, after: Outline) -> None:
        self.before, self.after = before, after
        old = {each.key: each for each in before.subsections()}
        self.pairs = [
            (old[each.key], each)
            for each in after.subsections()
            if each.key in old
            and (replace(each, hint=old[each.key].hint) != old[each.key] or self._sources_differ(each))
        ]
        # An interval also enters the neighbour's capacity, so a chart of one's own is no shelter.
        intervals = [key for key in after.charts if key.startswith(INTERVAL_PREFIX)]
        self.touches_all = (
            before.content["signatories"] != after.content["signatories"]
            or [part.title for part in before.parts] != [part.title for part in after.parts]
            or any(before.charts.get(key) != after.charts[key] for key in intervals)
            or any(each.key not in old for each in after.subsections())
        )

    def _sources_differ(self, subsection: Subsection) -> bool:
        return any(_source(self.before, each) != _source(self.after, each) for each in subsection.inserts)

    def touches(self, snapshot: Snapshot) -> bool:
        texts = {text["key"]: text for text in snapshot.data["texts"]}
        if _order(self.before, texts) != _order(self.after, texts):
            return True
        was, now = Snapshot(snapshot.data, self.before), Snapshot(snapshot.data, self.after)
        return any(
            _reading(was, old, texts.get(old.key)) != _reading(now, new, texts.get(new.key))
            for old, new in self.pairs
        )


def _order(outline: Outline, texts: dict[str, Row]) -> list[list[str]]:
    return [[s.key for s in part.subsections if not s.retired or s.key in texts] for part in outline.parts]


def _source(outline: Outline, insert: Insert) -> object:
    """What an insert prints from the outline itself."""
    kind, _, name = insert.show.partition(":")
    if kind == "chart":
        return outline.charts.get(name)
    return outline.content[kind] if kind in ("documents", "abbreviations") else None


def _reading(snapshot: Snapshot, subsection: Subsection, stored: Row | None) -> object:
    """Equal for two subsections only if this station's map prints them alike."""
    if subsection.retired:
        return (stored["title"] or subsection.title, (), []) if stored else None
    words = Words(snapshot)
    text = () if stored and not stored["is_addition"] else standard_text(subsection, words)
    own_charts = {f"chart:{key}" for key in snapshot.data["charts"]}
    inserts = [
        (wanted, insert.show, insert.title, insert.intro, insert.columns)
        + (() if insert.show in own_charts else (_source(snapshot.outline, insert),))
        for insert in (subsection.inserts if wording.decide(subsection.applies, words) is True else ())
        if (wanted := wording.decide(insert.when, words)) is not False
    ]
    return subsection.title, text, inserts
