"""Required and available capacity for each six hours of a forecast."""

from __future__ import annotations

from collections import Counter
from fractions import Fraction

from techmap.calc import calculate
from techmap.timetable.capacity import period_min
from techmap.timetable.forecasting.model import Forecast
from techmap.timetable.indicators import Json, json_number
from techmap.timetable.journeys import Kind, kind_of
from techmap.timetable.model import Problem, clock

BLOCK_MIN = 360


def capacity(forecast: Forecast) -> list[Json]:
    """Each block of six hours from the start, with the figures of the section that has the least to spare."""
    settings, problem, blocks = forecast.request.settings, forecast.graph.problem, []
    for start in range(settings.start, settings.end, BLOCK_MIN):
        block = range(start, start + BLOCK_MIN)
        figures = [
            (available, _required(forecast, section, block), section)
            for section in range(len(problem.sections))
            if (available := _available(problem, section, block)) is not None
        ]
        if figures:
            available, required, section = min(figures, key=lambda each: each[0] - each[1])
            name = problem.section_name(section)
            shortage = (
                f"С {clock(block.start)} до {clock(block.stop)} потребная пропускная способность "
                f"перегона {name} больше наличной"
            )
            blocks.append(
                {
                    "from": block.start,
                    "to": block.stop,
                    "section": section,
                    "name": name,
                    "required_pairs": json_number(required),
                    "available_pairs": json_number(available),
                    "shortage": shortage if required > available else None,
                }
            )
    return blocks


def _available(problem: Problem, section: int, block: range) -> Fraction | None:
    """Each minute gives its share of a period: longer under a warning or on one track, none when closed."""
    windows = [each for each in problem.windows if each.section == section]
    warnings = [each for each in problem.warnings if each.section == section]
    states = Counter(
        (
            frozenset(each.track for each in windows if each.start <= minute < each.end),
            sum(each.extra_min for each in warnings if each.start <= minute < each.end),
        )
        for minute in block
    )
    pairs = Fraction(0)
    for (closed, extra_min), count in states.items():
        if None not in closed and len(closed) < 2:
            period = period_min(problem, section, one_track=bool(closed), extra_min=extra_min)
            if not period:
                return None
            pairs += count / period
    return pairs


def _required(forecast: Forecast, section: int, block: range) -> Fraction:
    """Of the busier direction. A fixed train counts when it enters the section, any other when ready."""
    problem, removal = forecast.graph.problem, forecast.request.settings.removal
    counts: dict[str, Counter[Kind]] = {"odd": Counter(), "even": Counter()}
    for train in problem.trains:
        sections = problem.route_sections(train)
        if section in sections[max(len(train.past) - 1, 0) :]:
            fixed = train.times if train.number in forecast.scheduled else None
            if (fixed[sections.index(section)][1] if fixed else train.ready) in block:
                counts[train.direction][kind_of(train)] += 1
    return max(
        calculate(
            "capacity.required",
            {
                "freight_pairs": count["freight"],
                "others": [{"count": count[kind], "removal": share} for kind, share in removal.items()],
            },
        ).results["exact_pairs"]
        for count in counts.values()
    )
