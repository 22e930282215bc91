"""The train graph as a CP-SAT model: one day, one priority, whole routes, the norms' intervals."""

from collections import defaultdict
from itertools import combinations
from typing import NamedTuple

from ortools.sat.python import cp_model

from techmap.timetable.model import Graph

#: No train is held up for longer. A tight bound makes the solver faster.
MAX_DELAY_MIN = 300


class Run(NamedTuple):
    train: object
    entry: object
    leaving: object


def solve(problem, *, workers, limit_s):
    """The best graph found, and whether it is proven to be the best."""
    model, norms = cp_model.CpModel(), problem.norms
    times, runs, stays, arrivals = {}, defaultdict(list), defaultdict(list), defaultdict(list)
    for train in problem.trains:
        calls = times[train.number] = train.times or _variables(model, problem, train)
        for step, section in enumerate(problem.route_sections(train)):
            runs[section].append(Run(train, calls[step][1], calls[step + 1][0]))
        for station, (arrival, departure) in zip(problem.route(train)[1:-1], calls[1:-1], strict=True):
            size = model.new_int_var(1, MAX_DELAY_MIN + 1 + max(train.stops.values(), default=0), "")
            stays[station].append(model.new_interval_var(arrival, size, departure + 1, ""))
            arrivals[station].append(Run(train, arrival, arrival))

    for index, section in enumerate(problem.sections):
        for one, other in _pairs(runs[index]):
            if one.train.direction != other.train.direction:
                if section.tracks == 1:
                    _apart(model, one, other, norms.crossing_min)
            elif section.block == "semi":
                _apart(model, one, other, norms.following_min)
            else:
                order = model.new_bool_var("")
                for first, second, holds in ((one, other, order), (other, one, ~order)):
                    model.add(second.entry >= first.entry + norms.headway_min).only_enforce_if(holds)
                    model.add(second.leaving >= first.leaving + norms.headway_min).only_enforce_if(holds)
    for window in problem.windows:
        for run in runs[window.section]:
            if not run.train.times:
                _apart(model, run, Run(None, window.start, window.end), 0)
    for station, intervals in stays.items():
        model.add_cumulative(intervals, [1] * len(intervals), problem.stations[station].tracks)
        if all(section.tracks == 1 for section in problem.sections[station - 1 : station + 1]):
            for one, other in _pairs(arrivals[station]):
                if one.train.direction != other.train.direction:
                    _apart(model, one, other, norms.arrival_min)
    model.minimize(sum(times[train.number][-1][0] for train in problem.trains if not train.times))

    solver = cp_model.CpSolver()
    solver.parameters.num_workers, solver.parameters.max_time_in_seconds = workers, limit_s
    status = solver.solve(model)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return None, False
    paths = {
        number: tuple(tuple(None if each is None else solver.value(each) for each in call) for call in calls)
        for number, calls in times.items()
    }
    return Graph(problem, paths), status == cp_model.OPTIMAL


def _pairs(runs):
    return [
        (one, other) for one, other in combinations(runs, 2) if not (one.train.times and other.train.times)
    ]


def _apart(model, one, other, interval):
    order = model.new_bool_var("")
    model.add(other.entry >= one.leaving + interval).only_enforce_if(order)
    model.add(one.entry >= other.leaving + interval).only_enforce_if(~order)


def _variables(model, problem, train):
    """A train's times, under the rules that concern it alone."""
    route, norms, soonest = problem.route(train), problem.norms, train.ready

    def minute():
        return model.new_int_var(soonest, soonest + MAX_DELAY_MIN, "")

    calls, stopped = [(None, minute())], 1
    for index, section in zip(route[1:], problem.route_sections(train), strict=True):
        station, entry, run = problem.stations[index], calls[-1][1], problem.run_min(train, section)
        soonest += run
        arrival, departure, stops = minute(), None, 1
        if index != route[-1]:
            planned = train.stops.get(station.name, 0)
            soonest += planned
            departure, stops = minute(), model.new_bool_var("")
            model.add(departure >= arrival + max(planned, 1)).only_enforce_if(stops)
            model.add(departure == arrival).only_enforce_if(~stops)
            if planned:
                model.add(stops == 1)
            if station.useful_m < train.length_m or (train.special and not station.special_track):
                model.add(stops == 0)
        for warning in problem.warnings:
            if warning.section == section:
                warned, during = model.new_bool_var(""), cp_model.Domain(warning.start, warning.end - 1)
                model.add_linear_expression_in_domain(entry, during).only_enforce_if(warned)
                model.add_linear_expression_in_domain(entry, during.complement()).only_enforce_if(~warned)
                run += warning.extra_min * warned
        model.add(arrival == entry + run + norms.start_min * stopped + norms.stop_min * stops)
        calls.append((arrival, departure))
        stopped = stops
    return calls
