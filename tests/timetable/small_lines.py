"""A line to work out on paper: А – Б – В, ten minutes a section, and a minute to start or stop."""

from techmap.timetable.reading import read
from tests.timetable.random_lines import NORMS


def train(number, ready=0, **keys):
    """An odd number makes an odd train."""
    direction = "odd" if number % 2 else "even"
    return {
        "number": str(number),
        "category": "freight",
        "direction": direction,
        "ready": ready,
        "length_m": 700,
    } | keys


def file(*trains, station=None, section=None, **keys):
    """``station`` changes the keys of Б, and ``section`` those of both sections."""
    runs = {"freight": [10, 10], "passenger": [6, 6]}
    return {
        "stations": [
            {"name": "А", "km": 0},
            {"name": "Б", "km": 10, "tracks": 2, "useful_m": 850} | (station or {}),
            {"name": "В", "km": 20},
        ],
        "sections": [
            {"tracks": 1, "block": "semi", "run_min": dict(runs)} | (section or {}) for _ in range(2)
        ],
        "norms": dict(NORMS),
        "trains": list(trains),
    } | keys


def problem(*trains, **keys):
    return read(file(*trains, **keys))


def through(leaves):
    return (None, leaves), (leaves + 11, leaves + 11), (leaves + 22, None)


def stopping(leaves, stands):
    return (None, leaves), (leaves + 12, leaves + 12 + stands), (leaves + 24 + stands, None)


def period(start, end, section=0, **keys):
    return {"section": section, "from": start, "to": end} | keys
