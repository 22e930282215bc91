"""How many maps a new outline touches, found without composing any of them.

Only the subsections that differ are looked at for each station. Wording is compared exactly. A changed table,
chart or list counts wherever it is asked for, though it may print the same, so the result is an upper bound.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from msgspec import structs

from stations.models import Station
from techmap.composer.calculations.charts import INTERVAL_PREFIX
from techmap.composer.composing.texts import standard_text
from techmap.composer.outline import wording
from techmap.composer.outline.structure import Insert, Outline, Subsection
from techmap.composer.outline.vocabulary import Words
from techmap.composer.snapshot import Snapshot
from techmap.composer.snapshot_format import StationText
from techmap.maps import snapshots
from techmap.maps.edition_queries import editions_in_force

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
    in_force = editions_in_force()
    stored = in_force.exclude(snapshot=None)
    count = stored.count()
    if probe.touches_all:
        drafts, editions = len(stations), count
    else:
        drafts = sum(map(probe.touches, _drafts(stations)))
        approved = stored.values_list("snapshot", flat=True).iterator(_BATCH)
        editions = sum(probe.touches(snapshots.load(each)) for each in approved)
    return Impact(drafts, len(stations), editions, count, in_force.count() - count)


def _drafts(stations: list[Station]) -> Iterator[Snapshot]:
    for start in range(0, len(stations), _BATCH):
        yield from snapshots.snapshots_of(stations[start : start + _BATCH], with_neighbours=False).values()


class _Probe:
    def __init__(self, before: Outline, after: Outline) -> None:
        self.before, self.after = before, after
        old = {each.key: each for each in before.subsections()}
        self.pairs = [
            (old[each.key], each)
            for each in after.subsections()
            if each.key in old
            and (
                structs.replace(each, hint=old[each.key].hint) != old[each.key] or self._sources_differ(each)
            )
        ]
        # An interval also enters the neighbour's capacity, so it touches even a station with its own chart.
        intervals = [key for key in after.charts if key.startswith(INTERVAL_PREFIX)]
        self.touches_all = (
            before.content.signatories != after.content.signatories
            or [part.title for part in before.parts] != [part.title for part in after.parts]
            or any(before.charts.get(key) != after.charts[key] for key in intervals)
            or any(each.key not in old for each in after.subsections())
        )

    def _sources_differ(self, subsection: Subsection) -> bool:
        return any(_source(self.before, each) != _source(self.after, each) for each in subsection.inserts)

    def touches(self, snapshot: Snapshot) -> bool:
        texts = {text["key"]: text for text in snapshot.data.texts}
        if _order(self.before, texts) != _order(self.after, texts):
            return True
        was, now = snapshot.under(self.before), snapshot.under(self.after)
        return any(
            _reading(was, old, texts.get(old.key)) != _reading(now, new, texts.get(new.key))
            for old, new in self.pairs
        )


def _order(outline: Outline, texts: dict[str, StationText]) -> list[list[str]]:
    return [[s.key for s in part.subsections if not s.retired or s.key in texts] for part in outline.parts]


def _source(outline: Outline, insert: Insert) -> object:
    """What an insert prints from the outline itself."""
    kind, _, name = insert.show.partition(":")
    if kind == "chart":
        return outline.charts.get(name)
    return getattr(outline.content, kind) if kind in ("documents", "abbreviations") else None


def _reading(snapshot: Snapshot, subsection: Subsection, stored: StationText | None) -> object:
    """Equal for two subsections only if this station's map prints them alike."""
    if subsection.retired:
        return (stored["title"] or subsection.title, (), []) if stored else None
    words = Words(snapshot)
    text = () if stored and not stored["is_addition"] else standard_text(subsection, words)
    own_charts = {f"chart:{key}" for key in snapshot.data.charts}
    inserts = [
        (wanted, insert.show, insert.title, insert.intro, insert.columns)
        + (() if insert.show in own_charts else (_source(snapshot.outline, insert),))
        for insert in (subsection.inserts if wording.decide(subsection.applies, words) is True else ())
        if (wanted := wording.decide(insert.when, words)) is not False
    ]
    return subsection.title, text, inserts
