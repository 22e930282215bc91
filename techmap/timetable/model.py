"""A line, its trains and their paths. Times are whole minutes from the first day's midnight."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

DAY_MIN = 1440

Direction = Literal["odd", "even"]
#: Arrival and departure at each station in order of travel. The first arrival and last departure are ``None``.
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
    priority: int | None = None  # lower first; a train without one yields to all that have one
    stops: Mapping[str, int] = field(default_factory=dict)  # the least minutes, by the station's name
    special: bool = False
    times: Times | None = None  # a fixed train keeps these


@dataclass(frozen=True)
class Window:
    section: int
    start: int
    end: int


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
        return stations if train.direction == "odd" else stations[::-1]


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
