"""The conflict checker. It shares no code with the builder, so that each is a test of the other."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby, pairwise
from typing import Literal, NamedTuple

from techmap.timetable.model import DAY_MIN, Graph, Problem, Times, Train, Window, clock

__all__ = ["RULES", "Conflict", "Place", "conflicts", "running_min"]

Place = Literal["station", "section"]

#: Each code's number among the eight rules, and what a breach of it is called.
RULES = {
    "running": (1, "время хода меньше расчетного"),
    "slow": (1, "время хода больше расчетного"),
    "crossing": (2, "не выдержан интервал скрещения"),
    "following": (3, "не выдержан интервал попутного следования"),
    "headway": (3, "не выдержан межпоездной интервал"),
    "arrival": (4, "не выдержан интервал неодновременного прибытия"),
    "tracks": (5, "поездов больше, чем путей"),
    "window": (6, "перегон занят во время «окна»"),
    "length": (7, "поезд длиннее полезной длины путей"),
    "special": (7, "нет пути для стоянки поезда с опасным или негабаритным грузом"),
    "platform": (7, "поезд длиннее пассажирской платформы"),
    "ready": (8, "отправление раньше готовности"),
    "stop": (8, "не выдержана стоянка"),
    "fixed": (8, "изменено заданное время"),
}


@dataclass(frozen=True)
class Conflict:
    trains: tuple[str, ...]  # numbers, the earlier train first
    rule: str  # a key of RULES
    place: Place
    index: int  # of the station or the section
    name: str
    short_min: int  # by how much the rule is missed; 0 where it is no matter of time
    at: int  # in a daily graph, within the first day
    text: str


class _Passage(NamedTuple):
    """A train on a section, or at a station."""

    start: int
    end: int
    train: Train


def conflicts(graph: Graph) -> list[Conflict]:
    """Every breach of the rules by the placed trains, in order of time."""
    check = _Check(graph.problem)
    for train in graph.problem.trains:
        if times := graph.paths.get(train.number):
            check.stops(train, times)
            check.runs(train, times)
    for section in range(len(graph.problem.sections)):
        check.intervals(section)
    for station in range(1, len(graph.problem.sections)):
        check.arrivals(station)
        check.tracks(station)
    return sorted(check.found, key=lambda found: (found.at, found.place, found.index, found.rule))


def running_min(
    problem: Problem, train: Train, section: int, entry: int, *, starts: bool, stops: bool
) -> int:
    """Rule 1: the time on a section for a train that enters it at this minute."""
    minutes = (
        problem.run_min(train, section) + starts * problem.norms.start_min + stops * problem.norms.stop_min
    )
    for warning in problem.warnings:
        since = (entry - warning.start) % DAY_MIN if problem.cyclic else entry - warning.start
        if warning.section == section and 0 <= since < warning.end - warning.start:
            minutes += warning.extra_min
    return minutes


class _Check:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.found: list[Conflict] = []
        self.on_section: dict[int, list[_Passage]] = defaultdict(list)
        self.at_station: dict[int, list[_Passage]] = defaultdict(list)
        self.arriving: dict[int, list[_Passage]] = defaultdict(list)

    def report(self, rule: str, place: Place, index: int, at: int, short: int, *trains: Train) -> None:
        problem, numbers = self.problem, tuple(train.number for train in trains)
        name = problem.stations[index].name if place == "station" else problem.section_name(index)
        who = f"Поезда {', '.join(numbers[:-1])} и {numbers[-1]}" if trains[1:] else f"Поезд {numbers[0]}"
        where = f"{'станция' if place == 'station' else 'перегон'} {name}"
        measure = {"slow": "на", "ready": "на", "fixed": "на", "tracks": "в течение"}.get(
            rule, "– не хватает"
        )
        text = f"{who}, {where}, {clock(at)}: {RULES[rule][1]}" + (f" {measure} {short} мин" if short else "")
        at = at % DAY_MIN if problem.cyclic else at
        self.found.append(Conflict(numbers, rule, place, index, name, short, at, text))

    def stops(self, train: Train, times: Times) -> None:
        """Rules 7 and 8. What is past is a fact, and is not judged."""
        given = train.times or train.past
        first_free = sum(departure is not None for _, departure in train.past)
        for step, (index, call) in enumerate(zip(self.problem.route(train), times, strict=True)):
            station, known = self.problem.stations[index], [minute for minute in call if minute is not None]
            start, end = known[0], known[-1]
            if step:
                self.arriving[index].append(_Passage(start, start, train))
            standing = train.standing_since if step == 0 else None
            self.at_station[index].append(_Passage(start if standing is None else standing, end, train))
            if step < len(given):
                pairs = zip(given[step], call, strict=True)
                if moved := max(abs(a - b) if a is not None and b is not None else 0 for a, b in pairs):
                    self.report("fixed", "station", index, start, moved, train)
            if step < first_free:
                continue
            leaves_by = max(train.ready, standing or 0)
            if step == first_free and call[1] is not None and end < leaves_by:
                self.report("ready", "station", index, end, leaves_by - end, train)
            planned = train.stops.get(station.name, 0)
            if len(known) == 2 and end - start < planned:
                self.report("stop", "station", index, start, planned - (end - start), train)
            if step < len(train.past) or standing is not None or (len(known) == 2 and end <= start):
                continue
            if 0 < index < len(self.problem.sections):
                if station.useful_m is not None and station.useful_m < train.length_m:
                    self.report("length", "station", index, start, 0, train)
                if train.special and not station.special_track:
                    self.report("special", "station", index, start, 0, train)
            platform_m = station.platform_m if planned and train.passenger else None
            if platform_m is not None and platform_m < train.length_m:
                self.report("platform", "station", index, start, 0, train)

    def runs(self, train: Train, times: Times) -> None:
        """Rules 1 and 6. A fixed train may take longer than it needs: that is its reserve."""
        legs = zip(self.problem.route_sections(train), pairwise(times), strict=True)
        for step, (section, ((came, entry), (leaving, goes_on))) in enumerate(legs):
            assert entry is not None and leaving is not None
            passage = _Passage(entry, leaving, train)
            self.on_section[section].append(passage)
            if step + 1 < len(train.past):
                continue
            needed = running_min(
                self.problem, train, section, entry, starts=came != entry, stops=goes_on != leaving
            )
            spare = leaving - entry - needed
            if spare < 0 or (spare > 0 and train.times is None):
                self.report("running" if spare < 0 else "slow", "section", section, entry, abs(spare), train)
            met = list(self.windows_met(section, passage))
            diverted = any(window.track == train.direction for window in met)
            for window in met:
                if window.track is None or (diverted and window.track != train.direction):
                    short = min(leaving - window.start, window.end - entry)
                    self.report("window", "section", section, max(entry, window.start), short, train)

    def windows_met(self, section: int, passage: _Passage) -> Iterator[Window]:
        for window in self.problem.windows:
            if window.section == section:
                start, end = window.start, window.end
                if self.problem.cyclic:  # its first repetition that ends after the entry
                    shift = ((passage.start - end) // DAY_MIN + 1) * DAY_MIN
                    start, end = start + shift, end + shift
                if passage.end > start and passage.start < end:
                    yield Window(section, start, end, window.track)

    def pairs(self, passages: list[_Passage], interval: int) -> Iterator[tuple[_Passage, _Passage]]:
        """Each two that may be less than the interval apart, the earlier first."""
        reach = interval + max((passage.train.extra_interval_min for passage in passages), default=0)
        if self.problem.cyclic:
            passages = [_moved(passage, -(passage.start // DAY_MIN)) for passage in passages]
        passages = sorted(passages, key=lambda passage: passage[:2])
        for position, first in enumerate(passages):
            following = position + 1
            while self.problem.cyclic or following < len(passages):
                days, index = divmod(following, len(passages))
                second = _moved(passages[index], days)
                if second.start >= first.end + reach:
                    break
                yield first, second
                following += 1

    def intervals(self, index: int) -> None:
        """Rules 2 and 3. The train ahead adds for its length."""
        problem, section = self.problem, self.problem.sections[index]
        crossing = {"odd": problem.crossing_min(index), "even": problem.crossing_min(index + 1)}
        following, headway = problem.following_min(index), problem.headway_min(index)
        for first, second in self.pairs(self.on_section[index], max(following, headway, *crossing.values())):
            if first.train.direction != second.train.direction:
                if section.tracks == 2 and not any(
                    window.track == passage.train.direction
                    for passage in (first, second)
                    for window in self.windows_met(index, passage)
                ):
                    continue
                rule, short = "crossing", first.end + crossing[second.train.direction] - second.start
            elif section.block == "semi":
                rule, short = "following", first.end + following - second.start
            else:
                rule, short = "headway", headway - min(second.start - first.start, second.end - first.end)
            short += first.train.extra_interval_min
            if short > 0 and not (rule == "headway" and self.level(first, second, headway)):
                self.report(rule, "section", index, second.start, short, first.train, second.train)

    @staticmethod
    def level(first: _Passage, second: _Passage, interval: int) -> bool:
        """With no interval required two trains may coincide, and then either counts as the one ahead."""
        return first[:2] == second[:2] and interval + second.train.extra_interval_min == 0

    def arrivals(self, index: int) -> None:
        """Rule 4. The train that comes second adds for its length."""
        if any(section.tracks == 2 for section in self.problem.sections[index - 1 : index + 1]):
            return
        interval = self.problem.arrival_min(index)
        for first, second in self.pairs(self.arriving[index], interval):
            short = interval + second.train.extra_interval_min - (second.start - first.start)
            opposing = first.train.direction != second.train.direction
            if short > 0 and opposing and not self.level(second, first, interval):
                self.report("arrival", "station", index, second.start, short, first.train, second.train)

    def tracks(self, index: int) -> None:
        """Rule 5, with one conflict for each unbroken run of crowded minutes."""
        tracks = self.problem.stations[index].tracks
        if tracks is None:
            return
        present: dict[int, list[Train]] = defaultdict(list)
        for start, end, train in sorted(self.at_station[index], key=lambda stay: stay.start):
            for minute in range(start, end + 1):
                present[minute % DAY_MIN if self.problem.cyclic else minute].append(train)
        crowded = sorted(minute for minute, trains in present.items() if len(trains) > tracks)
        runs = [
            [minute for _, minute in run]
            for _, run in groupby(enumerate(crowded), key=lambda pair: pair[1] - pair[0])
        ]
        if self.problem.cyclic and runs[1:] and runs[0][0] == 0 and runs[-1][-1] == DAY_MIN - 1:
            runs = [*runs[1:-1], runs[-1] + runs[0]]
        for run in runs:
            trains = {train.number: train for minute in run for train in present[minute]}
            self.report("tracks", "station", index, run[0], len(run), *trains.values())


def _moved(passage: _Passage, days: int) -> _Passage:
    return _Passage(passage.start + days * DAY_MIN, passage.end + days * DAY_MIN, passage.train)
