"""The period of a parallel freight graph on each section, and the section that limits the line."""

from __future__ import annotations

from fractions import Fraction

from techmap.calc import calculate
from techmap.timetable.model import PASSENGER_CATEGORIES, Problem


def freight_runs(problem: Problem, index: int) -> tuple[int, int] | None:
    """Of the category ``freight``, or failing that of the slowest goods trains, or of any."""
    run_min = problem.sections[index].run_min
    goods = [runs for category, runs in run_min.items() if category not in PASSENGER_CATEGORIES]
    return run_min.get("freight") or max(goods or run_min.values(), key=sum, default=None)


def period_min(
    problem: Problem, index: int, *, one_track: bool = False, extra_min: int = 0
) -> Fraction | None:
    """How long a pair of trains takes up a section, without packets; ``extra_min`` lengthens each run."""
    section, runs = problem.sections[index], freight_runs(problem, index)
    if runs is None:
        return None
    if section.tracks == 2 and not one_track:
        if section.block == "auto":
            return Fraction(problem.headway_min(index))
        return Fraction(max(runs) + extra_min + problem.following_min(index))
    inputs = {
        "run_odd_min": runs[0],
        "run_even_min": runs[1],
        "crossing_a_min": problem.crossing_min(index),
        "arrival_a_min": problem.arrival_min(index),
        "crossing_b_min": problem.crossing_min(index + 1),
        "arrival_b_min": problem.arrival_min(index + 1),
        "start_min": problem.norms.start_min,
        "stop_min": problem.norms.stop_min,
    }
    return calculate("graph.period_by_ends", inputs).results["period_min"] + 2 * extra_min


def limiting_section(problem: Problem) -> int:
    """The index of the section with the longest period."""
    return max(range(len(problem.sections)), key=lambda index: period_min(problem, index) or 0)
