"""A line, its trains and their paths. Times are whole minutes from the first day's midnight."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

__all__ = [
    "DAY_MIN",
    "PASSENGER_CATEGORIES",
    "Direction",
    "Graph",
    "Norms",
    "Problem",
    "Section",
    "SpeedWarning",
    "Station",
    "Times",
    "Train",
    "Unplaced",
    "Window",
    "clock",
]

DAY_MIN = 1440
PASSENGER_CATEGORIES = frozenset({"passenger", "suburban"})

Direction = Literal["odd", "even"]
#: Arrival and departure at each station in order of travel, with ``None`` for the first and the last.
Times = tuple[tuple[int | None, int | None], ...]


@dataclass(frozen=True)
class Norms:
    crossing_min: int
    arrival_min: int
    following_min: int
    headway_min: int
    start_min: int
    stop_min: int


@dataclass(frozen=True)
class Station:
    """The line's ends hold any number of trains of any length. An interval here replaces the norm."""

    name: str
    km: float
    tracks: int | None = None
    useful_m: float | None = None
    special_track: bool = False
    crossing_min: int | None = None
    arrival_min: int | None = None
    platform_m: float | None = None  # not checked when unknown


@dataclass(frozen=True)
class Section:
    """An interval given here replaces the norm."""

    tracks: Literal[1, 2]
    block: Literal["semi", "auto"]
    run_min: Mapping[str, tuple[int, int]]  # by category: odd and even, without starting and stopping
    following_min: int | None = None
    headway_min: int | None = None


@dataclass(frozen=True)
class Train:
    """Odd trains run from the line's first station to its last."""

    number: str
    category: str
    direction: Direction
    ready: int
    length_m: float
    priority: int | None = None  # lower first; without one a passenger train is first and any other last
    stops: Mapping[str, int] = field(default_factory=dict)  # the least minutes, by the station's name
    special: bool = False
    times: Times | None = None  # a fixed train keeps these
    origin: str | None = None  # a station's name, for a train over part of the line
    destination: str | None = None
    standing_since: int | None = None  # it holds a track at its origin from this minute
    past: Times = ()  # the first times, which are facts; with no last departure, it still stands there
    run_min: Mapping[int, int] = field(default_factory=dict)  # by section, in place of the category's
    extra_interval_min: int = 0  # what its length adds to the intervals

    @property
    def passenger(self) -> bool:
        return self.category in PASSENGER_CATEGORIES

    @property
    def on_line(self) -> bool:
        """It is already under way, or holds a track."""
        return bool(self.past) or self.standing_since is not None


@dataclass(frozen=True)
class Window:
    section: int
    start: int
    end: int
    track: Direction | None = None  # of two tracks only this one is closed, and its trains take the other


@dataclass(frozen=True)
class SpeedWarning:
    section: int
    start: int
    end: int
    extra_min: int


@dataclass(frozen=True)
class Problem:
    """What a timetable file holds."""

    stations: tuple[Station, ...]
    sections: tuple[Section, ...]
    norms: Norms
    trains: tuple[Train, ...]
    windows: tuple[Window, ...] = ()
    warnings: tuple[SpeedWarning, ...] = ()
    cyclic: bool = False
    turnround_min: int = 15

    def route(self, train: Train) -> range:
        """The indexes of the stations that a train's times refer to, in order of travel."""
        stations = range(len(self.stations))
        if train.direction == "even":
            stations = stations[::-1]
        if train.origin is None and train.destination is None:
            return stations
        names = [self.stations[index].name for index in stations]
        first = 0 if train.origin is None else names.index(train.origin)
        last = len(names) - 1 if train.destination is None else names.index(train.destination)
        return stations[first : last + 1]

    def route_sections(self, train: Train) -> list[int]:
        """The indexes of the sections that a train runs over, in order of travel."""
        route = self.route(train)
        return list(route[:-1] if train.direction == "odd" else route[1:])

    def run_min(self, train: Train, section: int) -> int:
        """Without starting, stopping and warnings."""
        if section in train.run_min:
            return train.run_min[section]
        return self.sections[section].run_min[train.category][train.direction == "even"]

    def section_name(self, section: int) -> str:
        return f"{self.stations[section].name} – {self.stations[section + 1].name}"

    def crossing_min(self, station: int) -> int:
        return _own_or(self.stations[station].crossing_min, self.norms.crossing_min)

    def arrival_min(self, station: int) -> int:
        return _own_or(self.stations[station].arrival_min, self.norms.arrival_min)

    def following_min(self, section: int) -> int:
        return _own_or(self.sections[section].following_min, self.norms.following_min)

    def headway_min(self, section: int) -> int:
        return _own_or(self.sections[section].headway_min, self.norms.headway_min)


def _own_or(own: int | None, norm: int) -> int:
    return norm if own is None else own


@dataclass(frozen=True)
class Unplaced:
    number: str
    reason: str


@dataclass(frozen=True)
class Graph:
    """A problem with its trains placed."""

    problem: Problem
    paths: Mapping[str, Times]  # by the train's number
    unplaced: tuple[Unplaced, ...] = ()


def clock(minute: int) -> str:
    """The time of day, as 07:05."""
    return "{:02}:{:02}".format(*divmod(minute % DAY_MIN, 60))
