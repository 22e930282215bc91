"""Sets of minutes as integers: bit ``t`` stands for minute ``t``."""

from __future__ import annotations

from techmap.timetable.model import DAY_MIN

ALL_MINUTES = -1  # every bit is set; likewise ``~minutes`` is all the other minutes


def span(start: int, end: int) -> int:
    """From ``start`` up to, but without, ``end``."""
    if start < 0:
        start = 0
    return (1 << end) - (1 << start) if end > start else 0


def without(minutes: int, removed: int) -> int:
    """Equal to ``minutes & ~removed``, and faster: Python is slow to combine long negative integers."""
    return minutes ^ (minutes & removed)


def has(minutes: int, minute: int) -> bool:
    return minutes >> minute & 1 == 1


def daily_span(start: int, end: int, horizon: int) -> int:
    """The span on every day up to the horizon."""
    if end <= start:
        return 0
    # Laid from the day before the first, so that a span over midnight covers the first morning too.
    minutes = span(0, min(end - start, DAY_MIN)) << start % DAY_MIN
    covered = DAY_MIN
    while covered < horizon + DAY_MIN:
        minutes |= minutes << covered
        covered *= 2
    return (minutes >> DAY_MIN) & span(0, horizon)


def earliest(minutes: int) -> int:
    lowest_bit = minutes & -minutes
    return lowest_bit.bit_length() - 1


def latest(minutes: int) -> int:
    return minutes.bit_length() - 1


def departures(arrivals: int, free: int, least: int) -> int:
    """When a train can leave, if it stands at least ``least`` minutes and only in the free ones."""
    # The arrivals move on by ``least`` minutes, in steps that double. ``lasting`` holds the minutes that end
    # a run of ``length`` free ones, so an arrival is dropped when its stop would not fit.
    stood, lasting, length = arrivals & free, free, 1
    while least:
        if least & 1:
            stood = stood << length & lasting
        if least := least >> 1:
            lasting &= lasting << length
            length *= 2
    return _to_end_of_run(stood, free)


def _to_end_of_run(starts: int, free: int) -> int:
    """Each of ``starts``, and the free minutes that follow it without a break."""
    carried = (free + starts) ^ free  # the addition's carry flips every bit up to the end of the run
    return (carried | starts) & free
