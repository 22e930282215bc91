"""A timetable file merged into a line's tables of trains and calls."""

from __future__ import annotations

import re
from collections import defaultdict
from dataclasses import dataclass, field
from itertools import pairwise

from stations.errors import InvalidRows, Refused
from stations.exchange.headers import refusal
from stations.schema.table import Row
from stations.text import fold
from techmap.graphs.problems import LONGEST_STEP_MIN, direction_by_number, onward
from techmap.graphs.tables import CATEGORIES, Inputs
from techmap.graphs.timetable_formats import Calls, read_calls

#: The first and last number of each category's range; any other number is a freight train's.
_RANGES = {"passenger": (1, 998), "pickup": (3401, 3598), "suburban": (6001, 7998)}


@dataclass
class Timetable:
    """The two tables as they are with the file's trains in them."""

    trains: list[Row]
    calls: list[Row]
    changes: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)


def read_timetable(data: bytes, inputs: Inputs) -> Timetable:
    result = Timetable([], [])
    trains = {fold(row["number"]): row for row in inputs.rows("trains")}
    calls: dict[str, list[Row]] = defaultdict(list)
    for call in inputs.rows("calls"):
        calls[fold(call["number"])].append(call)
    problems = []
    for number, times in read_calls(data, inputs.names, result.remarks.append).items():
        if len(times) < 2:
            result.remarks.append(f"Поезд № {number} пропущен: у него есть время только по одной станции.")
            continue
        direction, codes = _course(number, times, inputs)
        if slip := _slip(times, codes):
            problems.append(
                f"Поезд № {number}: время по станции {inputs.names[slip]} не следует за предыдущим."
            )
            continue
        key = fold(number)
        old = trains.get(key)
        train = {**(old or {"number": number, "category": _category(number)}), "direction": direction}
        own = _calls(train["number"], times, codes, calls[key])
        if old and _timed(own) == _timed(calls[key]):
            continue
        what = "новое расписание" if old else f"добавлен, {CATEGORIES[train['category']]}"
        first, last = (
            f"{inputs.names[code]} {times[code][at]}" for code, at in ((codes[0], 1), (codes[-1], 0))
        )
        result.changes.append(f"Поезд № {number}: {what}, {first} – {last}")
        trains[key], calls[key] = train, own
    if problems:
        raise refusal(problems)
    result.trains = _checked(inputs, "trains", list(trains.values()))
    result.calls = _checked(inputs, "calls", [call for own in calls.values() for call in own])
    return result


def _category(number: str) -> str:
    digits = re.search("[0-9]+", number)
    value = int(digits[0]) if digits else 0
    return next((name for name, (first, last) in _RANGES.items() if first <= value <= last), "freight")


def _minutes(times: Calls, codes: list[str]) -> list[int]:
    """From the first departure to the last arrival."""
    return onward([clock for code in codes for clock in times[code]][1:-1])


def _course(number: str, times: Calls, inputs: Inputs) -> tuple[str, list[str]]:
    """The times tell the direction: a through train may keep a number of the other parity."""
    odd = [code for code in inputs.names if code in times]
    ways = {"odd": odd, "even": odd[::-1]}

    def oddness(direction: str) -> tuple[int, bool]:
        minutes = _minutes(times, ways[direction])
        return minutes[-1] - minutes[0], direction != direction_by_number(number)

    direction = min(ways, key=oddness)
    return direction, ways[direction]


def _slip(times: Calls, codes: list[str]) -> str | None:
    """The first station whose time does not follow from the one before."""
    for step, (before, after) in enumerate(pairwise(_minutes(times, codes))):
        if after - before > LONGEST_STEP_MIN or (after == before and step % 2 == 0):
            return codes[step // 2 + 1]
    return None


def _calls(number: str, times: Calls, codes: list[str], old: list[Row]) -> list[Row]:
    """The least stops that were typed stay."""
    least = {call["station"]: call["stop_min"] for call in old}
    return [
        {
            "number": number,
            "station": code,
            "stop_min": least.get(code),
            "arrival": None if code == codes[0] else times[code][0],
            "departure": None if code == codes[-1] else times[code][1],
        }
        for code in codes
    ]


def _timed(calls: list[Row]) -> dict[str, tuple[str, str]]:
    return {c["station"]: (c["arrival"], c["departure"]) for c in calls if c["arrival"] or c["departure"]}


def _checked(inputs: Inputs, key: str, rows: list[Row]) -> list[Row]:
    table = inputs.table(key)
    try:
        return table.revise([], rows, None)
    except InvalidRows as invalid:
        first = invalid.errors[0]
        raise Refused(
            f"Таблица «{table.title}», поезд № {rows[first.row]['number']}. {first.message}"
        ) from None
