"""A line's train graph as it is stored: a timetable file with its paths and the trains' time reserves."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import asdict, replace
from typing import Any

from stations.errors import Refused
from stations.schema.table import fingerprint
from techmap.timetable import reading
from techmap.timetable.indicators import indicators
from techmap.timetable.model import Graph, Times, Unplaced

FORMAT = 1
Stored = dict[str, Any]
_ON_THE_LINE = ("running_reserve_min", "stops_reserve_min")


def pack(graph: Graph, codes: Iterable[str]) -> Stored:
    """``codes`` are its stations'. ``digest`` stands for all the rest, in comparing and caching."""
    placed = [train for train in graph.problem.trains if train.number in graph.paths]
    content = {
        "format": FORMAT,
        "stations": list(codes),
        "timetable": reading.write(graph.problem),
        "paths": {train.number: list(map(list, graph.paths[train.number])) for train in placed},
        "unplaced": list(map(asdict, graph.unplaced)),
        "reserves": _reserves(graph),
    }
    return {**content, "digest": fingerprint(content)}


def unpack(stored: Stored) -> Graph:
    if stored.get("format") != FORMAT:
        raise Refused("График движения записан более новой версией программы. Обновите программу.")
    problem = reading.read(stored["timetable"])
    paths: dict[str, Times] = {
        train.number: tuple(map(tuple, stored["paths"][train.number]))
        for train in problem.trains
        if train.number in stored["paths"]
    }
    return Graph(problem, paths, tuple(Unplaced(**each) for each in stored["unplaced"]))


def _reserves(graph: Graph) -> dict[str, dict[str, int]]:
    """Once published, every path is fixed; the stations say which trains keep to theirs each day."""
    fixed = tuple(replace(train, times=graph.paths.get(train.number)) for train in graph.problem.trains)
    found = indicators(replace(graph, problem=replace(graph.problem, trains=fixed)))["reserves"]
    return {each["number"]: {name: each[name] for name in _ON_THE_LINE} for each in found}
