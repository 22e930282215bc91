"""Made-up timetable files, the same for the same seed."""

from itertools import accumulate
from random import Random

NORMS = {
    "crossing_min": 1,
    "arrival_min": 4,
    "following_min": 4,
    "headway_min": 10,
    "start_min": 1,
    "stop_min": 1,
}


def plain_line(seed, *, stations=10, freight=10, period_min=460, tracks=1, block="semi"):
    """Freight trains ready through the period, one a pick-up train, and two fixed passenger trains."""
    random = Random(seed)
    lengths = [random.randint(5, 19) for _ in range(stations - 1)]
    places = [{"name": f"Станция {at}", "km": km} for at, km in enumerate(accumulate([0, *lengths]))]
    for place in places[1:-1]:
        place["tracks"], place["useful_m"] = random.choice((2, 2, 3)), random.choice((850, 850, 1050))
        place["special_track"] = random.random() < 0.3
    sections = [
        {
            "tracks": tracks,
            "block": block,
            "run_min": {"passenger": [round(km * 0.7), round(km * 0.8)], "freight": [km, round(km * 1.1)]},
        }
        for km in lengths
    ]
    first = _passenger("6001", "odd", random.randint(20, 60), sections)
    second = _passenger("6002", "even", first["times"][-1][0] + random.randint(20, 60), sections)
    trains = [
        {
            "number": str(2001 + at),
            "category": "freight",
            "direction": ("odd", "even")[at % 2],
            "ready": ready,
            "length_m": 780,
            "priority": 3,
        }
        for at, ready in enumerate(sorted(random.randrange(period_min) for _ in range(freight)))
    ]
    if trains[2:]:
        served = random.sample(places[1:-1], min(2, stations - 2))
        trains[2] |= {"number": "3401", "length_m": 400, "stops": {place["name"]: 20 for place in served}}
    return {
        "stations": places,
        "sections": sections,
        "norms": dict(NORMS),
        "trains": [first, second, *trains],
    }


def _passenger(number, direction, ready, sections):
    times = [[None, ready]]
    for section in sections if direction == "odd" else sections[::-1]:
        arrival = times[-1][1] + section["run_min"]["passenger"][direction == "even"] + 2
        times.append([arrival, arrival + 1])
    times[-1][1] = None
    train = {"number": number, "category": "passenger", "direction": direction, "ready": ready}
    return train | {"length_m": 150, "priority": 1, "times": times}


def restricted(data, seed):
    """With a window, two warnings, a long train and a special one. The fixed trains are clear of them."""
    random = Random(seed)
    trains = [dict(train) for train in data["trains"]]
    long, special = random.sample([each for each in trains if "times" not in each and "stops" not in each], 2)
    long["length_m"], special["special"] = 1000, True
    gaps, last = len(data["sections"]), max(train["ready"] for train in trains)

    def clear(minutes):
        while True:
            section, start = random.randrange(gaps), random.randrange(last)
            steps = [
                (each["times"], section if each["direction"] == "odd" else gaps - 1 - section)
                for each in trains
                if "times" in each
            ]
            if all(times[at + 1][0] <= start or times[at][1] >= start + minutes for times, at in steps):
                return {"section": section, "from": start, "to": start + minutes}

    warnings = [clear(120) | {"extra_min": random.randint(2, 5)} for _ in range(2)]
    return data | {"trains": trains, "windows": [clear(60)], "warnings": warnings}


def wild_line(seed):
    """A small line with every key of the format in play. Its fixed trains may conflict."""
    random = Random(seed)
    stations, cyclic = random.randint(2, 7), random.random() < 0.5
    data = plain_line(
        seed, stations=stations, freight=random.randint(1, 9), period_min=random.choice((60, 300))
    )
    shift = random.choice((0, 1300))

    def maybe(record, share, **values):
        record.update((key, value) for key, value in values.items() if random.random() < share)

    def period():
        start = shift + random.randrange(300)
        return {
            "section": random.randrange(stations - 1),
            "from": start,
            "to": start + random.randint(1, 200),
        }

    data["norms"] = {key: random.choice((0, value, value, value + 2)) for key, value in NORMS.items()}
    for place in data["stations"]:
        maybe(place, 0.2, crossing_min=random.randrange(6), arrival_min=random.randrange(8))
        maybe(place, 0.2, platform_m=random.choice((100, 400)), tracks=1)
    for section in data["sections"]:
        maybe(section, 0.4, tracks=2, block="auto")
        maybe(section, 0.2, following_min=random.randrange(8), headway_min=random.randrange(12))
    data["windows"] = [period() for _ in range(random.randrange(4))]
    for window in data["windows"]:
        if data["sections"][window["section"]]["tracks"] == 2:
            maybe(window, 0.8, track=random.choice(("odd", "even")))
    data["warnings"] = [period() | {"extra_min": random.randrange(25)} for _ in range(random.randrange(4))]
    for train in data["trains"]:
        train["ready"] += shift
        maybe(train, 0.25, extra_interval_min=random.randint(1, 3))
        if "times" in train:
            train["times"] = [[minute and minute + shift for minute in call] for call in train["times"]]
            continue
        maybe(
            train, 0.15, special=True, length_m=1000, category="passenger", priority=random.choice((None, 2))
        )
        maybe(train, 0.2, run_min=[random.choice((None, random.randint(1, 40))) for _ in data["sections"]])
        names = [place["name"] for place in data["stations"]][:: 1 if train["direction"] == "odd" else -1]
        if "stops" not in train and random.random() < 0.3:
            first, last = sorted(random.sample(range(stations), 2))
            train["from"], train["to"], names = names[first], names[last], names[first : last + 1]
            maybe(train, 0.5, standing_since=max(train["ready"] - random.randrange(30), 0))
        elif random.random() < 0.2:
            ready = train["ready"] = train["ready"] + 30
            second = [[ready - 2, random.choice((None, ready - 2, ready))]]
            train["past"] = [[None, ready - 15], *second * (stations > 2 and random.random() < 0.7)]
    return data | {"cyclic": cyclic}
