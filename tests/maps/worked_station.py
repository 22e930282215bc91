"""A station of round numbers that needs no database, for sums that can be done with a pencil.

Средняя lies between Запад (the odd way) and Восток. Its train is 55·14 + 30 = 800 m long.
"""

from stations.schema.table import numbered
from stations.tables.catalogue import FACT_TABLES
from techmap.composer import catalogue
from techmap.composer.calculations.worksheet import Worksheet
from techmap.composer.graphs import GRAPH, pack
from techmap.composer.snapshot import Snapshot
from techmap.maps.addresses import address_of
from techmap.timetable import model

ESR, WEST, EAST, NORTH = "100000", "100001", "100002", "100003"
NAMES = {WEST: "Запад", EAST: "Восток", NORTH: "Север"}
GENERAL = {"layout": "transverse", "switch_control": "electric", "simultaneous": True}
TRAIN = {
    "wagons": 55,
    "locomotive_m": 30,
    "gross_t": 3300,
    "net_share": 0.6,
    "axle_load_t": 20,
    "locomotive_t": 200,
    "force_kgf": 35000,
    "speed_kmh": 20,
    "starting_force_kgf": 55000,
    "station_grade_permille": 2,
}
_SIDE = {
    "length_km": 12,
    "main_tracks": 1,
    "block_system": "semi",
    "run_odd_min": 15,
    "run_even_min": 12,
    "grade_permille": 7,
    "exit_m": 600,
    "entry_speed_kmh": 40,
    "departure_speed_kmh": 30,
    "block_1_m": 1500,
    "block_2_m": 2000,
    "neighbour_crossing_min": 1,
    "neighbour_arrival_min": 3,
}
# Half the train, the approach and the entry make 2000, 3000 and 4000 m: 3, 4.5 and 6 min at 40 km/h.
_SIDES = {
    WEST: {"direction": "odd", "approach_m": 1000, "entry_m": 600},
    EAST: {"direction": "even", "approach_m": 1600, "entry_m": 1000},
    NORTH: {"direction": "even", "approach_m": 2400, "entry_m": 1200},
}


def side(esr, **changes):
    return {"neighbour": {"esr": esr, "name": NAMES[esr]}, **_SIDE, **_SIDES[esr], **changes}


def both(**changes):
    return [side(WEST, **changes), side(EAST, **changes)]


def _filled(table, rows):
    empty = {c.name: "" if c.kind in ("text", "choice") else None for c in table.columns}
    return numbered({name: row.get(name, blank) for name, blank in empty.items()} for row in rows)


def station(sides=None, general=(), train=(), absent=(), overrides=(), adopted=(), charts=(), **tables):
    sides = both() if sides is None else sides
    facts = {
        "general": [GENERAL | dict(general)],
        "design-train": [TRAIN | dict(train)],
        "block-sections": sides,
        "approaches": sides,
        **{name.replace("_", "-"): rows for name, rows in tables.items()},
    }
    identity = {"esr": ESR, "name": "Средняя", "division": "Минское", "lines": [], "is_demo": False}
    data = {
        "format": 1,
        "station": {**identity, "absent": list(absent)},
        "facts": {key: _filled(table, facts.get(key, [])) for key, table in FACT_TABLES.items()},
        "norms": {},
        "neighbours": {},
        "texts": [],
        "overrides": numbered(overrides),
        "adopted": numbered(adopted),
        "charts": {key: numbered(rows) for key, rows in dict(charts).items()},
    }
    return Snapshot.load(data, locate=address_of)


def with_graph(snapshot, *trains):
    """Published for Восток – Средняя – Запад and Дальняя beyond, each run being 10 minutes.

    A train is its number, its category and its path, with its least stops if it has any.
    """
    names = [NAMES[EAST], "Средняя", NAMES[WEST], "Дальняя"]
    runs = dict.fromkeys(("freight", "pickup", "passenger", "suburban"), (10, 10))
    problem = model.Problem(
        tuple(model.Station(name, 12 * place, 3, 900) for place, name in enumerate(names)),
        (model.Section(1, "semi", runs),) * 3,
        model.Norms(1, 3, 2, 8, start_min=2, stop_min=1),
        tuple(
            model.Train(number, category, "odd" if int(number) % 2 else "even", 0, 800, stops=dict(*stops))
            for number, category, _, *stops in trains
        ),
        cyclic=True,
    )
    stored = pack(model.Graph(problem, {train[0]: train[2] for train in trains}), [EAST, ESR, WEST, "100004"])
    graph = {**GRAPH.dump(stored), "line": 1, "name": "Восток – Дальняя"}
    return Snapshot.load({**snapshot.dump(), "graphs": [graph]}, locate=address_of)


def worked(snapshot, key):
    return catalogue.by_key(Worksheet(snapshot))[key]


def number(snapshot, key, name=""):
    """The value that the map uses, or another result of the same calculation."""
    found = worked(snapshot, key)
    return float((found.result(name) if name else found.value).value)


def operation(code, minutes, after="", **changes):
    row = {"code": code, "name": f"Операция {code}", "minutes": minutes, "source": "", "after": after}
    return {**row, "performer": "Машинист", "before_arrival": False, **changes}
