"""A line's train graph as it is stored: a timetable file with its paths and the trains' time reserves."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from msgspec import Struct, structs

from stations.schema.table import fingerprint
from techmap.formats import Format, Json
from techmap.timetable import reading
from techmap.timetable.indicators import indicators
from techmap.timetable.model import Graph, Times, Unplaced

_ON_THE_LINE = ("running_reserve_min", "stops_reserve_min")


class StoredGraph(Struct, frozen=True, kw_only=True):
    stations: tuple[str, ...]  # their codes, in the timetable's order
    timetable: Json  # a timetable file, as `techmap timetable` reads it
    paths: dict[str, Times]
    unplaced: tuple[Unplaced, ...]
    reserves: dict[str, dict[str, int]]  # by train, then by the reserve's name
    digest: str = ""  # stands for all the rest in comparing and caching; an upgrade leaves it as it is
    normative: bool = False  # the traffic service said so when it published the graph

    def as_normative(self) -> StoredGraph:
        return structs.replace(self, normative=True, digest=fingerprint([self.digest, "normative"]))

    def graph(self) -> Graph:
        problem = reading.read(self.timetable)
        paths = {
            train.number: self.paths[train.number] for train in problem.trains if train.number in self.paths
        }
        return Graph(problem, paths, self.unplaced)


class PublishedGraph(StoredGraph, frozen=True, kw_only=True):
    """As a snapshot holds it, with its line's id and name."""

    format: int
    line: int
    name: str


GRAPH = Format("график движения", StoredGraph)


def pack(graph: Graph, codes: Iterable[str]) -> StoredGraph:
    """``codes`` are those of its stations."""
    placed = [train.number for train in graph.problem.trains if train.number in graph.paths]
    stored = StoredGraph(
        stations=tuple(codes),
        timetable=reading.write(graph.problem),
        paths={number: graph.paths[number] for number in placed},
        unplaced=tuple(graph.unplaced),
        reserves=_reserves(graph),
    )
    content = GRAPH.dump(stored)
    del content["digest"], content["normative"]
    return structs.replace(stored, digest=fingerprint(content))


def _reserves(graph: Graph) -> dict[str, dict[str, int]]:
    """For every placed train, as if its path were fixed: a station may list any of them as a fixed train."""
    fixed = tuple(replace(train, times=graph.paths.get(train.number)) for train in graph.problem.trains)
    found = indicators(replace(graph, problem=replace(graph.problem, trains=fixed)))["reserves"]
    return {each["number"]: {name: each[name] for name in _ON_THE_LINE} for each in found}
