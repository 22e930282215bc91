"""Keeping block sections in step with the lines, and telling where they are not."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import groupby, pairwise

from stations.access import Actor
from stations.consequences import Consequence
from stations.models import BlockSection, Line, LineStop, SectionEnd, Station
from stations.schema.network import BLOCK_SECTIONS
from stations.schema.table import Row
from stations.text import show_number

Ends = frozenset[int]  # the ids of two stations


@dataclass(frozen=True)
class Stretch:
    """Two neighbouring stops of a line."""

    line: Line
    first: Station
    second: Station
    km: Decimal | None

    @property
    def ends(self) -> Ends:
        return frozenset((self.first.pk, self.second.pk))


def stretches_through(stations: Collection[int]) -> list[Stretch]:
    """Of every line that stops at any of the stations with these ids."""
    lines = LineStop.objects.filter(station__in=stations).values("line")
    stops = LineStop.objects.filter(line__in=lines).select_related("line", "station")
    return [
        Stretch(line, near.station, far.station, _distance(near, far))
        for line, own in groupby(stops.order_by("line__code", "position", "pk"), lambda stop: stop.line)
        for near, far in pairwise(own)
    ]


def _distance(near: LineStop, far: LineStop) -> Decimal | None:
    return None if near.km is None or far.km is None else abs(far.km - near.km) or None


class SectionUpdate:
    """Made before the lines' stops change; ``apply`` then brings their sections into step.

    ``stations`` are the ids of all that stop on these lines, before or after. The caller holds their locks.
    """

    def __init__(self, actor: Actor, lines: Collection[Line], stations: Collection[int]) -> None:
        self.actor, self.lines, self.stations = actor, lines, stations
        self.before = [each for each in stretches_through(stations) if each.line in lines]
        self.changed: set[Ends] = set()

    def apply(self) -> list[Consequence]:
        used: dict[Ends, list[Stretch]] = defaultdict(list)
        for stretch in stretches_through(self.stations):
            used[stretch.ends].append(stretch)
        ends = SectionEnd.objects.filter(station__in=self.stations).order_by("pk")
        stored = {
            frozenset((end.station_id, end.neighbour_id)): end
            for end in ends.select_related("section", "station", "neighbour")
        }
        own = {each.ends: each for users in used.values() for each in users if each.line in self.lines}
        dropped = {each.ends: each for each in self.before if each.ends not in own and each.ends in stored}
        found: list[Consequence] = []
        for pair, stretch in dropped.items():
            found += self._drop(stretch, stored[pair].section, used[pair])
        for pair, stretch in own.items():
            section = stored[pair].section if pair in stored else None
            found += self._use(stretch, section, _length([stretch, *used[pair]]))
        for pair, end in stored.items():
            # Its facts were erased after it was set aside, so there is nothing left to keep.
            if pair not in dropped and end.section.is_set_aside and not end.section.holds_typed_facts():
                found.append(self._remove(end.section, end.station, end.neighbour))
        return found

    def _use(
        self, stretch: Stretch, section: BlockSection | None, km: Decimal | None
    ) -> Iterator[Consequence]:
        first, second = stretch.first, stretch.second
        if section is None:
            BlockSection.between(first, second).take_tariff_length(km)
            self._log(first, second, "", f"добавлен, {_shown(km)}" if km else "добавлен")
            length = f" длиной {_shown(km)}" if km else ""
            text = f"Появляется перегон {first} – {second}{length}; его данные нужно заполнить."
            yield Consequence("section.added", text)
            return
        if section.is_set_aside:
            section.is_set_aside = False
            section.save(update_fields=["is_set_aside"])
            self._log(first, second, "не используется", "используется")
            text = f"Перегон {first} – {second} снова используется, с прежними данными."
            yield Consequence("section.restored", text)
        yield from self._measure(stretch, section, km)

    def _drop(self, stretch: Stretch, section: BlockSection, others: list[Stretch]) -> Iterator[Consequence]:
        first, second = stretch.first, stretch.second
        if others:
            text = f"Перегон {first} – {second} остается: он входит в участок {others[0].line}."
            yield Consequence("section.shared", text)
            yield from self._measure(stretch, section, _length(others))
        elif section.holds_typed_facts():
            section.is_set_aside = True
            section.save(update_fields=["is_set_aside"])
            self._log(first, second, "используется", "не используется")
            text = (
                f"Перегон {first} – {second} перестает использоваться в картах и графиках. Его данные и "
                "данные о подходах сохраняются и вернутся, если эти станции снова станут соседними."
            )
            yield Consequence("section.set_aside", text, serious=True)
        else:
            yield self._remove(section, first, second)

    def _remove(self, section: BlockSection, first: Station, second: Station) -> Consequence:
        section.delete()
        self._log(first, second, "без внесенных данных", "удален")
        return Consequence("section.removed", f"Перегон {first} – {second} удаляется: данных о нем нет.")

    def _measure(self, stretch: Stretch, section: BlockSection, km: Decimal | None) -> Iterator[Consequence]:
        first, second, was = stretch.first, stretch.second, section.length_km
        section.take_tariff_length(km)
        if section.length_km != was:
            before, after = _shown(was), _shown(section.length_km)
            self._log(first, second, before, after, "Длина перегона")
            advice = " Проверьте времена хода." if section.run_odd_min or section.run_even_min else ""
            text = f"Длина перегона {first} – {second}: {before} → {after}.{advice}"
            yield Consequence("section.length", text)

    def _log(self, first: Station, second: Station, before: str, after: str, what: str = "Перегон") -> None:
        self.changed.add(frozenset((first.pk, second.pk)))
        for station, neighbour in ((first, second), (second, first)):
            subject, reason = f"{what} к станции {neighbour}", "Изменены раздельные пункты участка"
            self.actor.log(station, subject, before, after, reason, code=f"facts.{BLOCK_SECTIONS.key}")


def _length(stretches: Sequence[Stretch]) -> Decimal | None:
    """A line without kilometres does not erase the length that another line gives."""
    return next((each.km for each in stretches if each.km), None)


def _shown(km: Decimal | None) -> str:
    return "не указана" if km is None else f"{show_number(km)} км"


def read_mismatches(stations: Sequence[Station]) -> dict[int, list[Row]]:
    """Where a station's sections and its lines disagree, by the station's id.

    A ``kind`` is ``missing`` when a line has no section to that neighbour, ``set_aside``, or ``off_line``
    for a section in use that a line made and no line has now. Only release 0.1.0 left such sections.
    """
    found: dict[int, list[Row]] = {station.pk: [] for station in stations}
    lacking = {
        (near.pk, far.pk): far.name
        for each in stretches_through(list(found))
        for near, far in ((each.first, each.second), (each.second, each.first))
        if near.pk in found
    }
    for station, neighbour, name, is_set_aside, tariff_km in SectionEnd.objects.filter(
        station__in=list(found)
    ).values_list("station", "neighbour", "neighbour__name", "section__is_set_aside", "section__tariff_km"):
        is_on_line = lacking.pop((station, neighbour), None) is not None
        if is_set_aside or (tariff_km and not is_on_line):
            found[station].append({"kind": "set_aside" if is_set_aside else "off_line", "neighbour": name})
    for (station, _), name in lacking.items():
        found[station].append({"kind": "missing", "neighbour": name})
    return found
