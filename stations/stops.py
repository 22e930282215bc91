"""The one way in which lines' stops change, whether from a page, a file, the API or a program.

Consequences are observed, not predicted: the change is made, and a preview then rolls it back.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from stations.access import Actor, lock_stations
from stations.consequences import TOPICS, Consequence
from stations.models import Line, LineStop, SectionEnd, Station
from stations.sections import SectionUpdate
from stations.signals import facts_changed, stops_changing
from stations.text import show_number


@dataclass
class Outcome:
    """Filled in when the change ends."""

    consequences: list[Consequence] = field(default_factory=list)
    sections_changed: int = 0


@contextmanager
def changing_stops(actor: Actor, planned: Mapping[Line, Sequence[Station]]) -> Iterator[Outcome]:
    """Store the stops inside this block, in a transaction that holds the lines' locks.

    ``planned`` has the stations that each line will stop at. All the lines change as one, so a section
    that passes from one of them to another stays in use.
    """
    before = list(LineStop.objects.filter(line__in=planned).select_related("line", "station"))
    stopping = {stop.station_id for stop in before} | {s.pk for chain in planned.values() for s in chain}
    # A neighbour shares a section, and its capacity uses the intervals at the section's far end.
    near = stopping | set(SectionEnd.objects.filter(station__in=stopping).values_list("neighbour", flat=True))
    stations = lock_stations(near)
    sections, outcome = SectionUpdate(actor, set(planned), stopping), Outcome()
    answers: list[tuple[Any, Any]] = stops_changing.send(Line, stations=sorted(near))

    yield outcome

    found = [_left(stop) for stop in before if stop.station not in planned[stop.line]] + sections.apply()
    after = list(LineStop.objects.filter(line__in=planned).select_related("line", "station"))
    known = _out_of_order(before)
    found += [each for each in _out_of_order(after) if each not in known]
    changed = stopping.union(*sections.changed)
    facts_changed.send(Station, stations=[each for each in stations if each.pk in changed], actor=actor)
    found += [consequence for _, observe in answers for consequence in observe()]
    outcome.consequences = sorted(found, key=lambda each: list(TOPICS).index(each.topic))
    outcome.sections_changed = len(sections.changed)


def _left(stop: LineStop) -> Consequence:
    text = f"Станция {stop.station} исключается из участка {stop.line}, но остается в реестре."
    return Consequence("stop.removed", text, serious=True)


def _out_of_order(stops: list[LineStop]) -> list[Consequence]:
    """Kilometres may rise or fall along a line, but not both: that is a typing error or a misplaced row."""
    found = []
    for line in dict.fromkeys(stop.line for stop in stops):
        marked = [(stop.km, stop.station.name) for stop in stops if stop.line == line and stop.km is not None]
        for trio in zip(marked, marked[1:], marked[2:], strict=False):
            first, middle, last = (km for km, _ in trio)
            if (middle - first) * (last - middle) < 0:
                listed = ", ".join(f"{name} – {show_number(km)}" for km, name in trio)
                text = f"Километры участка {line} идут не по порядку: {listed}."
                found.append(Consequence("stop.out_of_order", text, serious=True))
    return found
