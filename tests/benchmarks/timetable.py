"""The train graph's builder beside OR-Tools CP-SAT, a large day, and the fill mode."""

import json
import os
from dataclasses import replace
from functools import partial
from pathlib import Path

from techmap.timetable.building import build
from techmap.timetable.capacity import limiting_section
from techmap.timetable.filling import fill
from techmap.timetable.model import DAY_MIN
from techmap.timetable.reading import read
from techmap.timetable.rules import conflicts
from tests.benchmarks.cpsat import solve
from tests.benchmarks.harness import check, compare, heading, measure, show
from tests.timetable.random_lines import plain_line, restricted

SAMPLE = os.environ.get("TECHMAP_BENCH_TIMETABLE")  # a file of your own, beside the generated lines
SOLVER_LIMIT_S = 30
SEEDS = (21, 22)  # not those that the search was tuned on


def run():
    sample = json.loads(Path(SAMPLE).read_text("utf-8")) if SAMPLE else None
    if sample:
        _beside_solver("The sample line", read(sample))
    for seed in SEEDS:
        _beside_solver(f"Generated line {seed}", read(plain_line(seed)))
        _beside_solver("The same, with restrictions", read(restricted(plain_line(seed), seed)))

    for title, keys in (
        ("single track, automatic block", {"block": "auto"}),
        ("double track", {"tracks": 2}),
    ):
        heading(f"60 trains, 20 stations, {title}")
        day = read(plain_line(1, stations=20, freight=58, period_min=DAY_MIN, **keys) | {"cyclic": True})
        graph = _measured("build", partial(build, day))
        _measured("check", partial(conflicts, graph))
        check("conflicts", len(conflicts(graph)), at_most=0)
        check("trains unplaced", len(graph.unplaced), at_most=0)
        if not graph.unplaced:
            check("mean of arrival − ready, min", _total(graph) // 58)

    heading("Filling an empty single-track line")
    lines = {f"line {seed}": plain_line(seed) for seed in SEEDS} | ({"the sample": sample} if sample else {})
    for name, data in lines.items():
        line = replace(read(data), trains=())
        graph = _measured(name, partial(fill, line, length_m=780))
        check("conflicts", len(conflicts(graph)), at_most=0)
        check(
            f"{len(graph.paths) // 2} pairs / calculated",
            len(graph.paths) / 2 / _capacity(line),
            at_least=0.9,
        )


def _beside_solver(title, problem):
    heading(title)
    answers = []
    solving = partial(solve, problem, workers=os.cpu_count(), limit_s=SOLVER_LIMIT_S)
    solver = show("CP-SAT", measure(lambda: answers.append(solving()), repeat=1))
    builder = show("builder", measure(partial(build, problem), repeat=3))
    compare("builder / CP-SAT", builder, solver, at_most=0.1)
    (best, proven), graph = answers[0], build(problem)
    check(
        "the builder's conflicts and unplaced trains", len(conflicts(graph)) + len(graph.unplaced), at_most=0
    )
    if best is None:
        print("  CP-SAT found no graph in its time")
        return
    check("CP-SAT's conflicts", len(conflicts(best)), at_most=0)
    check(
        f"CP-SAT's sum of arrival − ready ({'proven' if proven else 'not proven'})",
        _total(best),
    )
    check(f"the builder's {_total(graph)} / CP-SAT's", _total(graph) / _total(best), at_most=1.05)


def _measured(label, action):
    results = []
    show(label, measure(lambda: results.append(action()), repeat=1))
    return results[0]


def _total(graph):
    return sum(
        graph.paths[train.number][-1][0] - train.ready for train in graph.problem.trains if not train.times
    )


def _capacity(line):
    """Trains leave for the limiting section from a stop, and run through at its far end."""
    runs = line.sections[limiting_section(line)].run_min["freight"]
    return DAY_MIN // (sum(runs) + 2 * (line.norms.crossing_min + line.norms.start_min))
