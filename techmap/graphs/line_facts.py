"""A line as the register and its stations' maps describe it: a timetable problem without trains."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from math import ceil

from stations.models import Line, LineStop
from stations.schema.table import fingerprint
from techmap.composer.calculations.capacity import section_capacities
from techmap.composer.calculations.intervals import spacing, station_interval
from techmap.composer.calculations.sides import DesignTrain, Side
from techmap.composer.calculations.worksheet import Worksheet
from techmap.composer.closure import closure_of
from techmap.composer.snapshot import Known, Value
from techmap.document.tree import Gap
from techmap.maps.snapshots import snapshots_of
from techmap.timetable import reading
from techmap.timetable.model import Norms, Problem, Section, Station

#: The categories whose running times come from the register.
FREIGHT_CATEGORIES = ("freight", "pickup")


def stops_of(line: Line) -> list[LineStop]:
    """The stops in the odd direction, which is taken from the first block section where it is set."""
    stops = list(line.stops.select_related("station__division").prefetch_related("station__ends__section"))
    for near, far in pairwise(stops):
        for end in near.station.ends.all():
            if end.neighbour_id == far.station_id and end.direction:
                return stops if end.direction == "odd" else stops[::-1]
    return stops


def names_of(stops: Sequence[LineStop]) -> dict[str, str]:
    """Names by ЕСР code. Stations of the same name get their code added."""
    counts = Counter(stop.station.name for stop in stops)
    return {
        s.esr: s.name if counts[s.name] == 1 else f"{s.name} ({s.esr})"
        for s in (stop.station for stop in stops)
    }


@dataclass(frozen=True)
class Capacity:
    """The least that the maps calculate for any of the line's block sections."""

    pairs: int
    section: str


class Survey:
    """``problem`` is ``None`` while ``gaps`` name facts that are missing.

    The engine takes one value for a station or a section where the maps have one for each side, end or
    direction. The largest of them is taken, rounded up, so a graph keeps every interval that is printed.
    """

    def __init__(self, line: Line) -> None:
        self.line = line
        self.stops = stops_of(line)
        self.names = names_of(self.stops)
        snapshots = snapshots_of([stop.station for stop in self.stops])
        self._sheets = [Worksheet(snapshots[stop.station_id]) for stop in self.stops]
        self.gaps: list[Gap] = []
        problem = self._problem()
        self.gaps = list(dict.fromkeys(self.gaps))
        self.problem = None if self.gaps else problem

    @property
    def rows(self) -> list[tuple[LineStop, Station, Section | None]]:
        """Each station with the section that follows it."""
        if self.problem is None:
            return []
        return list(zip(self.stops, self.problem.stations, (*self.problem.sections, None), strict=True))

    @property
    def notices(self) -> list[str]:
        """What the register says and a graph cannot allow for."""
        return [
            f"Пункт {self.names[sheet.snapshot.esr]} закрыт {closure}, но график строится так, будто он "
            "открыт круглосуточно. Проверьте, что в эти часы на прилегающих к нему перегонах находится "
            "не больше поездов, чем допускает объединенный перегон, и что на нем нет скрещений и обгонов."
            for sheet in self._sheets
            if (closure := closure_of(sheet.snapshot))
        ]

    @cached_property
    def mark(self) -> str:
        """Changes with any fact that a graph is built from, and with no other."""
        length = self.freight_length_m
        facts = self.problem and reading.write(self.problem)
        return fingerprint([facts, None if isinstance(length, Gap) else length])

    @cached_property
    def freight_length_m(self) -> float | Gap:
        """The longest of the design trains that the stations have for this line's sections."""
        lengths = []
        for index, sheet in enumerate(self._sheets):
            trains = [side.train for side in sheet.sides if side.esr in self._neighbours(index)]
            lengths += [train.length for train in trains or [DesignTrain(sheet.snapshot)]]
        if known := [float(length.value) for length in lengths if isinstance(length, Known)]:
            return max(known)
        return next((gap for gap in lengths if isinstance(gap, Gap)), self._line_gap("раздельные пункты"))

    @cached_property
    def capacity(self) -> Capacity | None:
        """``None`` until every section's capacity is calculated in the map of at least one of its ends."""
        found: dict[frozenset[str], list[Capacity]] = {}
        for index, sheet in enumerate(self._sheets):
            for section in section_capacities(sheet):
                pairs, side = section.available.value, section.side
                if side.esr in self._neighbours(index) and isinstance(pairs, Known):
                    ends = frozenset((sheet.snapshot.esr, side.esr))
                    found.setdefault(ends, []).append(Capacity(int(pairs.value), side.name))
        if not found or len(found) < len(self.stops) - 1:
            return None
        return min((each for ends in found.values() for each in ends), key=lambda each: each.pairs)

    def _problem(self) -> Problem | None:
        if not 2 <= len(self.stops) <= reading.MAX_STATIONS:
            self.gaps.append(self._line_gap(f"раздельные пункты: нужно от 2 до {reading.MAX_STATIONS}"))
            return None
        joined = [self._joined(index) for index in range(len(self.stops) - 1)]
        ends = [pair for pair in joined if pair]
        if len(ends) < len(joined):
            return None
        sections = tuple(self._section(index, *pair) for index, pair in enumerate(ends))
        stations = tuple(self._station(index, km, ends) for index, km in enumerate(self._kilometres()))

        def norm(key: str) -> int:
            return max(ceil(sheet.norm(key).value) for sheet in self._sheets)

        def most(values: Iterable[int | None]) -> int:
            return max((value or 0 for value in values), default=0)

        norms = Norms(
            most(station.crossing_min for station in stations),
            most(station.arrival_min for station in stations),
            most(section.following_min for section in sections),
            most(section.headway_min for section in sections),
            norm("start_min"),
            norm("stop_min"),
        )
        return Problem(stations, sections, norms, (), cyclic=True)

    def _kilometres(self) -> list[float]:
        """Each stop's distance from the station where odd trains start."""
        marks = [stop.km for stop in self.stops if stop.km is not None]
        steps = [after - before for before, after in pairwise(marks)]
        if unknown := [stop for stop in self.stops if stop.km is None]:
            self.gaps += (self._line_gap(f"километр станции {s.station}", f"#km:{s.pk}") for s in unknown)
            return [0.0] * len(self.stops)
        if not (all(step > 0 for step in steps) or all(step < 0 for step in steps)):
            self.gaps.append(self._line_gap("километры раздельных пунктов должны возрастать по порядку"))
        return [float(abs(mark - marks[0])) for mark in marks]

    def _joined(self, index: int) -> tuple[Side, Side] | None:
        near, far = self._sheets[index : index + 2]
        sides = [
            side
            for own, other in ((near, far), (far, near))
            for side in own.sides
            if side.esr == other.snapshot.esr
        ]
        if len(sides) == 2:
            return sides[0], sides[1]
        self._miss(index, Gap(f"перегон к станции {far.snapshot.name}", near.snapshot.href("block-sections")))
        return None

    def _section(self, index: int, near: Side, far: Side) -> Section:
        direction = near.direction(leaving=True)
        if direction == "even":
            label = f"направление перегона к станции {near.neighbour} противоположно остальным на участке"
            direction = Gap(label, near.snapshot.href("block-sections", near.section, "direction"))
        for fact in (direction, near.single, near.block):
            if isinstance(fact, Gap):
                self._miss(index, fact)
        odd, even = (self._whole(index, near.number(f"run_{way}_min")) or 1 for way in ("odd", "even"))

        ends = () if isinstance(near.block, Gap) else ((index, near), (index + 1, far))
        apart = max((self._whole(at, spacing(self._sheets[at], side)) or 0 for at, side in ends), default=0)
        # Under a token or by telephone a section holds one train, as under semi-automatic block.
        return Section(
            1 if near.single is True else 2,
            "auto" if near.block == "auto" else "semi",
            dict.fromkeys(FREIGHT_CATEGORIES, (odd, even)),
            None if near.block == "auto" else apart,
            apart if near.block == "auto" else None,
        )

    def _station(self, index: int, km: float, ends: list[tuple[Side, Side]]) -> Station:
        sheet = self._sheets[index]
        snapshot, name = sheet.snapshot, self.names[sheet.snapshot.esr]
        # Each of its sides on the line, with the same section as the neighbour sees it.
        sides = [(far, near) for near, far in ends[:index][-1:]] + ends[index : index + 1]
        single = [(own, theirs) for own, theirs in sides if own.single is True]

        def interval(kind: str) -> int | None:
            """Where the station's own facts are missing, the value entered by its neighbour is used."""
            values = []
            for own, theirs in single:
                value = station_interval(self._sheets[index], own, kind).worked.value
                told = theirs.neighbours_interval(kind)
                values.append(told if isinstance(value, Gap) and isinstance(told, Known) else value)
            return max((self._whole(index, value) or 0 for value in values), default=None)

        if len(sides) == 1:
            return Station(name, km, crossing_min=interval("crossing"))
        if not (tracks := snapshot.train_tracks()):
            self._miss(index, Gap("главные и приемо-отправочные пути", snapshot.href("tracks")))
        loops = [track for track in tracks if track["purpose"] == "receiving"] or tracks
        longest = max(
            (self._whole(index, snapshot.number("tracks", "useful_length_m", t)) or 0 for t in loops),
            default=0,
        )
        return Station(
            name,
            km,
            len(tracks),
            max(longest - ceil(sheet.norm("allowance_m").value), 0),
            crossing_min=interval("crossing"),
            arrival_min=interval("arrival") if len(single) == 2 else None,
        )

    def _neighbours(self, index: int) -> set[str]:
        return {self.stops[at].station.esr for at in (index - 1, index + 1) if 0 <= at < len(self.stops)}

    def _whole(self, index: int, value: Value) -> int | None:
        if isinstance(value, Known):
            return ceil(value.value)
        self._miss(index, value)
        return None

    def _miss(self, index: int, gap: Gap) -> None:
        self.gaps.append(Gap(f"{self.stops[index].station}: {gap.label}", gap.href))

    def _line_gap(self, label: str, cell: str = "") -> Gap:
        return Gap(f"Участок: {label}", self.line.get_absolute_url() + cell)
