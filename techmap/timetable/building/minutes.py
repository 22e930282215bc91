"""Sets of minutes as integers: bit ``t`` stands for minute ``t``."""

from __future__ import annotations

from techmap.timetable.model import DAY_MIN


def span(start: int, end: int) -> int:
    """From ``start`` up to, but without, ``end``."""
    if start < 0:
        start = 0
    return (1 << end) - (1 << start) if end > start else 0


def daily_span(start: int, end: int, horizon: int) -> int:
    """The span on every day up to the horizon."""
    if end <= start:
        return 0
    minutes = ((1 << min(end - start, DAY_MIN)) - 1) << start % DAY_MIN
    covered = DAY_MIN
    while covered < horizon + DAY_MIN:
        minutes |= minutes << covered
        covered *= 2
    return minutes >> DAY_MIN & (1 << horizon) - 1


def earliest(minutes: int) -> int:
    return (minutes & -minutes).bit_length() - 1


def latest(minutes: int) -> int:
    return minutes.bit_length() - 1


def departures(arrivals: int, free: int, least: int) -> int:
    """When a train can leave, if it stands at least so long and only in the free minutes."""
    stood, lasting, length = arrivals & free, free, 1  # ``lasting`` ends runs of ``length`` free minutes
    while least:
        if least & 1:
            stood = stood << length & lasting
        if least := least >> 1:
            lasting &= lasting << length
            length *= 2
    return ((free + stood ^ free) | stood) & free  # the carry runs on to the end of each free run
