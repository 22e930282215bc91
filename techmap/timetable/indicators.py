"""A graph's indicators, ready for JSON. Every formula is a calculator's, so the maps cannot disagree."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise
from typing import Any

from techmap.calc import CalculationError, calculate
from techmap.calc.numerals import exact, round_half_up
from techmap.timetable.capacity import period_min
from techmap.timetable.journeys import Call, Journey, journeys
from techmap.timetable.model import DAY_MIN, Graph, Problem, Train, clock
from techmap.timetable.rules import running_min
from techmap.timetable.turnround import turnround

__all__ = ["indicators"]

Json = dict[str, Any]


def indicators(graph: Graph) -> Json:
    """A figure that cannot be calculated, such as the speed of no trains, is ``None``."""
    problem, placed = graph.problem, journeys(graph)
    length_km = exact(problem.stations[-1].km) - exact(problem.stations[0].km)
    through = [journey for journey in placed if len(journey.calls) == len(problem.stations)]
    freight = [journey for journey in through if not journey.train.passenger]
    return {
        "placed": len(placed),
        "unplaced": len(graph.unplaced),
        "total_min": sum(each.arrival - each.train.ready for each in placed if each.train.times is None),
        "length_km": json_number(length_km, 3),
        "directions": {side: list(map(_row, _going(side, through))) for side in ("odd", "even")},
        "speeds": {
            "odd": _speeds(_going("odd", freight), length_km),
            "even": _speeds(_going("even", freight), length_km),
            "freight": _speeds(freight, length_km),
            "passenger": _speeds([journey for journey in through if journey.train.passenger], length_km),
        },
        "capacity": _capacity(problem, placed),
        "turnround": _turnround(graph),
        "reserves": [_reserve(problem, journey) for journey in placed if journey.train.times],
    }


def _going(direction: str, some: Sequence[Journey]) -> list[Journey]:
    return [journey for journey in some if journey.train.direction == direction]


def json_number(value: Fraction, places: int = 2) -> int | float:
    rounded = round_half_up(value, places)
    return int(rounded) if rounded.denominator == 1 else float(rounded)


def _results(calculator: str, **inputs: object) -> dict[str, Fraction]:
    """Empty for inputs beyond the calculator's bounds: a headway of zero, a section closed all day."""
    try:
        return calculate(calculator, inputs).results
    except CalculationError:
        return {}


def _row(journey: Journey) -> Json:
    return {
        "number": journey.number,
        "kind": journey.kind,
        "departure": journey.departure,
        "arrival": journey.arrival,
        "journey_min": journey.minutes,
        "dwell_min": journey.dwell_min,
        "moving_min": journey.minutes - journey.dwell_min,
    }


def _speeds(some: Sequence[Journey], length_km: Fraction) -> Json | None:
    if any(journey.minutes >= DAY_MIN for journey in some):  # the calculator takes times of day
        return None
    results = _results(
        "speed.section",
        length_km=length_km,
        trains=[{"departure": clock(each.departure), "arrival": clock(each.arrival)} for each in some],
        dwell_h=Fraction(sum(journey.dwell_min for journey in some), 60),
    )
    figures = {key: json_number(value, 3 if key == "coefficient" else 2) for key, value in results.items()}
    return {"trains": len(some), **figures} if figures else None


def _capacity(problem: Problem, placed: Sequence[Journey]) -> Json | None:
    """Of the limiting section, with the trains that the graph lays over it."""
    sections = [found for index in range(len(problem.sections)) if (found := _section(problem, index))]
    if not sections:
        return None
    limiting = min(sections, key=lambda section: section["exact_pairs"])
    over = [each for each in placed if limiting["section"] in problem.route_sections(each.train)]
    laid = {}
    for name, passenger in (("freight", False), ("passenger", True)):
        own = [journey for journey in over if journey.train.passenger == passenger]
        laid[f"{name}_trains"] = len(own)
        laid[f"{name}_pairs"] = min(len(_going(side, own)) for side in ("odd", "even"))
    return limiting | laid | {"sections": sections}


def _section(problem: Problem, index: int) -> Json | None:
    """The capacity for a parallel graph of freight trains, without packets."""
    section, closed_min = problem.sections[index], _closed_min(problem, index)
    period = period_min(problem, index)
    if period is None:
        return None
    if section.tracks == 1:
        pairs = _results("capacity.single_track", period_min=period, window_min=closed_min).get("exact_pairs")
    else:
        pairs = _results("capacity.double_track", headway_min=period, window_min=closed_min).get(
            "exact_trains"
        )
    if closed_min == DAY_MIN:
        pairs = Fraction(0)
    if pairs is None:
        return None
    return {
        "section": index,
        "name": problem.section_name(index),
        "period_min": json_number(period),
        "window_min": closed_min,
        "exact_pairs": json_number(pairs),
        "pairs": int(pairs),
    }


def _closed_min(problem: Problem, section: int) -> int:
    """Only a daily graph's windows come every day, and so reduce the capacity."""
    windows = [window for window in problem.windows if problem.cyclic and window.section == section]
    return len({minute % DAY_MIN for window in windows for minute in range(window.start, window.end)})


def _turnround(graph: Graph) -> Json:
    plan, stations = turnround(graph), graph.problem.stations
    return {
        "least_min": graph.problem.turnround_min,
        "locomotives": plan.locomotives,
        "light_runs": sum(link.light for link in plan.links),
        "links": [
            {
                "station": stations[link.arriving.destination].name,
                "arriving": link.arriving.number,
                "arrival": link.arriving.arrival,
                "leaving": link.leaving.number,
                "departure": link.leaving.departure,
                "minutes": link.minutes,
                "light_to": stations[link.leaving.origin].name if link.light else None,
            }
            for link in plan.links
        ],
    }


def line_reserves(problem: Problem, journey: Journey, step: int = 0) -> tuple[int, int]:
    """The spare minutes in the runs and in the stops, from the departure of this call onwards."""
    train, running, standing = journey.train, 0, 0
    for here, there in pairwise(journey.calls[step:]):
        starts = here is journey.calls[0] or here.dwell_min > 0
        stops = there is journey.calls[-1] or there.dwell_min > 0
        section = min(here.station, there.station)
        needed = running_min(problem, train, section, here.departure, starts=starts, stops=stops)
        running += max(there.arrival - here.departure - needed, 0)
        standing += spare_stop_min(problem, train, there)
    return running, standing


def spare_stop_min(problem: Problem, train: Train, call: Call) -> int:
    """A passenger train's stop with no least time given is all for its passengers."""
    least = train.stops.get(problem.stations[call.station].name, call.dwell_min * train.passenger)
    return max(call.dwell_min - least, 0)


def _reserve(problem: Problem, journey: Journey) -> Json:
    """The reserve in servicing at a station lies in that station's chart, which a graph does not know."""
    train, (running, standing) = journey.train, line_reserves(problem, journey)
    parts = {
        "running_reserve_min": running,
        "stops_reserve_min": standing,
        "waiting_reserve_min": max(journey.departure - train.ready, 0),
    }
    sums = _results("reserve.delay", delay_min=0, **parts)
    totals = {key: int(sums[key]) if sums else None for key in ("line_reserve_min", "station_reserve_min")}
    return {"number": train.number, "kind": journey.kind, **parts, **totals}
