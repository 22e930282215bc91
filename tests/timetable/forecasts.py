"""Forecast files: on the small line, where a freight train takes 22 minutes, and made up from a seed."""

from functools import cache
from random import Random

from techmap.timetable import forecasting
from techmap.timetable.building import build
from techmap.timetable.model import DAY_MIN
from techmap.timetable.reading import read
from tests.timetable import small_lines
from tests.timetable.random_lines import plain_line, wild_line
from tests.timetable.small_lines import through, train

MONDAY = "2026-12-21"


def file(*trains, settings=None, **keys):
    """From 10:00 on Monday the 21st."""
    return small_lines.file(*trains, forecast={"date": MONDAY, "from": 600} | (settings or {}), **keys)


def made(*trains, **keys):
    return forecasting.make(forecasting.read(file(*trains, **keys)))


def path(number, leaves, rank=None, times=None):
    direction = "odd" if number % 2 else "even"
    return {"number": str(number), "direction": direction, "times": times or through(leaves), "class": rank}


def passenger(number, leaves, **keys):
    times = [[None, leaves], [leaves + 7, leaves + 7], [leaves + 14, None]]
    return train(number, leaves, category="passenger", length_m=200, times=times) | keys


def on_daily(graph, seed, *, start=600, trains=6):
    """Trains of every sort, a window and a warning, over a line's daily graph."""
    random, data = Random(seed), forecasting.from_daily(graph)
    for section in data["sections"]:
        odd, even = section["run_min"]["freight"]
        section["run_table"] = {
            "2ТЭ10": [[3000, odd - 1, even - 1], [4500, odd, even], [6000, odd + 2, even + 2]]
        }
    for index in range(trains):
        data["trains"].append(
            train(
                2201 + index,
                start + random.randrange(150),
                length_m=random.choice((600, 780, 780, 1000)),
                mass_t=random.choice((2500, 4000, 4000, 4400)),
                series="2ТЭ10",
                priority=random.choice((2, 3, 3)),
                special=random.random() < 0.15,
            )
        )
    closed, slowed = random.sample(range(len(data["sections"])), 2)
    return data | {
        "forecast": {"date": MONDAY, "from": start},
        "windows": [small_lines.period(start + 60, start + 120, closed)],
        "warnings": [small_lines.period(start, start + 90, slowed, extra_min=3)],
    }


@cache
def _daily(seed):
    line = plain_line(seed, stations=5, freight=24, period_min=DAY_MIN)
    return build(read(line | {"cyclic": True}), effort=0)


def random_file(seed, scheme):
    """Odd seeds put every key of a timetable in play; even ones begin near midnight on a daily graph."""
    random = Random(seed)
    if seed % 2 == 0:
        data = on_daily(_daily(seed % 6), seed, start=random.choice((0, 20, 1380)))
        start = data["forecast"]["from"]
        data["trains"].append(train(2301, start - 5, past=[[None, start - random.randint(1, 5)]]))
    else:
        data = wild_line(seed)
        del data["cyclic"]
        trains = [each for each in data["trains"] if "times" not in each]
        plain = [train(3001 + at, at * 47) for at in range(30)]
        line = data | {"trains": plain, "windows": [], "warnings": [], "cyclic": True}
        data["paths"] = forecasting.from_daily(build(read(line), effort=0))["paths"]
        data["forecast"] = {"date": MONDAY, "from": min(DAY_MIN - 1, *(each["ready"] for each in trains))}
    data["forecast"]["scheme"] = scheme
    return data
