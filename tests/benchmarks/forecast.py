"""A three-hour forecast beside the same line's daily graph, and beside OR-Tools CP-SAT."""

import os
from functools import partial

from techmap.timetable import corrections, forecasting
from techmap.timetable.building import build
from techmap.timetable.model import DAY_MIN
from techmap.timetable.reading import read
from techmap.timetable.rules import conflicts
from tests.benchmarks.cpsat import solve
from tests.benchmarks.harness import check, compare, heading, measure, show
from tests.timetable.forecasts import on_daily
from tests.timetable.random_lines import plain_line

SOLVER_LIMIT_S = 30
LINES = {
    "10 stations, single track, 30 trains a day": {"stations": 10, "freight": 28},
    "20 stations, double track, 60 trains a day": {"stations": 20, "freight": 58, "tracks": 2},
}


def run():
    for title, keys in LINES.items():
        heading(title)
        day, graphs = read(plain_line(1, period_min=DAY_MIN, **keys) | {"cyclic": True}), []
        daily = show("daily graph", measure(lambda day=day, to=graphs: to.append(build(day)), repeat=1))
        trains = round(keys["freight"] / 8) + 1  # more than an eighth of the day's
        for scheme in ("bind", "free"):
            data = on_daily(graphs[0], seed=1, trains=trains)
            data["forecast"]["scheme"] = scheme
            cost = show(f"forecast, {scheme}", measure(partial(_rebuild, data), repeat=3))
            compare(f"{scheme} / daily graph", cost, daily, at_most=1)
            forecast = _rebuild(data)
            check("conflicts", len(conflicts(forecast.graph)), at_most=0)
        shift = {"kind": "shift", "train": "2201", "by_min": 1}
        show("100 corrections", measure(partial(corrections.replay, forecast, [shift] * 100), repeat=3))
        if "tracks" not in keys:
            for seed in (1, 2, 3):
                _beside_solver(graphs[0], seed)


def _rebuild(data):
    forecast = forecasting.make(forecasting.read(data))
    forecasting.report(forecast)
    return forecast


def _beside_solver(daily, seed):
    """The solver's model has one priority and the norms' intervals, so the forecast is given the same."""
    data = on_daily(daily, seed)
    data["forecast"] |= {"scheme": "free", "norm_length_m": 1000}
    for train in data["trains"]:
        train["priority"] = 1
    data["trains"][-1]["length_m"], data["trains"][-2]["special"] = 1000, True
    graph = forecasting.make(forecasting.read(data)).graph
    best, proven = solve(graph.problem, workers=os.cpu_count(), limit_s=SOLVER_LIMIT_S)
    if best is None:
        print("  CP-SAT found no graph in its time")
        return
    own, least = (
        sum(
            each.paths[train.number][-1][0] - train.ready for train in graph.problem.trains if not train.times
        )
        for each in (graph, best)
    )
    check(
        f"free forecast's {own} / CP-SAT's ({'proven' if proven else 'not proven'})",
        own / least,
        at_most=1.05,
    )
