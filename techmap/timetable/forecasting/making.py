"""Making a forecast: the day's fixed trains first, then the others by either scheme."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from fractions import Fraction

from techmap.timetable.forecasting import binding, schedule
from techmap.timetable.forecasting.consists import fitted
from techmap.timetable.forecasting.model import Entry, Forecast, Recovery, Request, Scheme, Slot
from techmap.timetable.forecasting.times import arrival, departure, lay, reach_min, unhindered
from techmap.timetable.model import DAY_MIN, Graph, Train, Unplaced

#: When more than this share of the normative paths is wanted, trains are bound to them.
BINDING_SHARE = Fraction(70, 100)
#: Fixed trains are kept for so long after the period and the last arrival, which leaves room for corrections.
MARGIN_MIN = 360


@dataclass
class _Roster:
    """The trains of one forecast."""

    trains: list[Train] = field(default_factory=list)
    timetable: list[Train] = field(default_factory=list)  # the fixed trains, as they should run
    refused: dict[str, str] = field(default_factory=dict)
    recoveries: list[Recovery] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def add(self, request: Request, entry: Entry, missing: str | None, since: int, until: int) -> None:
        train = entry.train
        if missing and (train.on_line or train.times):  # it runs whatever is known of it
            self.notes.append(f"Поезд {train.number}. {missing}; принято время хода его категории")
        elif missing:
            self.refused[train.number] = missing
        elif entry.series is None and request.run_tables and not (train.times or train.passenger):
            self.notes.append(
                f"Поезд {train.number}. Не указаны масса и серия локомотива; принято время хода его категории"
            )
        if train.times is None:
            self.trains.append(train)
            return
        runs = schedule.runs(request, entry, since, until)
        self.timetable += runs
        if entry.late_min or train.past:
            first, recovery = schedule.catch_up(request, entry, runs[0])
            runs = [first, *runs[1:]]
            self.recoveries += [recovery] if recovery else []
        self.trains += runs


def make(request: Request) -> Forecast:
    """The same request always gives the same forecast. Its corrections are not applied."""
    settings, line = request.settings, request.line
    fitting = [fitted(request, entry) for entry in request.entries]
    reach = reach_min(replace(line, trains=tuple(train for train, _ in fitting)))
    limit = _limit(request, [train for train, _ in fitting])
    roster = _Roster()
    for entry, (train, missing) in zip(request.entries, fitting, strict=True):
        roster.add(request, replace(entry, train=train), missing, settings.start - reach, limit + MARGIN_MIN)
    scheduled = {train.number for train in roster.timetable}
    top = min((train.priority for train in roster.trains if train.priority is not None), default=0)
    trains = [
        train
        if train.times
        else replace(
            train,
            ready=max(train.ready, settings.start),
            priority=top - 1 if train.number in scheduled and train.priority is None else train.priority,
        )
        for train in roster.trains
    ]
    problem = replace(line, trains=tuple(train for train in trains if train.number not in roster.refused))

    paths = [
        run for path in request.paths for run in schedule.repeated(path, settings.start - DAY_MIN, limit)
    ]
    unscheduled = binding.in_turn(problem, (each for each in problem.trains if each.number not in scheduled))
    freight = [train for train in unscheduled if not train.passenger]
    waiting = [train for train in freight if not train.on_line]
    offered, wanted = _use(request, paths, roster.timetable, waiting)
    scheme: Scheme = "bind" if offered and request.paths and wanted > BINDING_SHARE * offered else "free"
    scheme = scheme if settings.scheme == "auto" else settings.scheme
    if scheme == "bind":
        graph, bound = binding.bind(binding.Slots(problem, paths, settings.end), waiting)
    else:
        graph, bound = lay(problem), {}

    reasons = {each.number: each.reason for each in graph.unplaced} | roster.refused
    movable = [train.number for train in trains if train.times is None and train.number in graph.paths]
    for number in movable:
        if arrival(graph.paths[number]) > limit:
            reasons[number] = "Для поезда нет нитки в течение суток после периода прогноза и окончания «окон»"
    arrivals = [arrival(graph.paths[number]) for number in movable if number not in reasons]
    until = max([settings.end, *arrivals]) + MARGIN_MIN
    laid = {train.number: train for train in graph.problem.trains if train.number not in reasons}
    kept = [
        laid.get(each.number, each) for each in trains if not each.times or departure(each.times) <= until
    ]
    timetable = [train for train in roster.timetable if departure(train.times or ()) <= until]
    return Forecast(
        request,
        scheme,
        offered,
        wanted,
        Graph(
            replace(line, trains=tuple(kept)),
            {train.number: graph.paths[train.number] for train in kept if train.number not in reasons},
            tuple(Unplaced(each.number, reasons[each.number]) for each in kept if each.number in reasons),
        ),
        _normative(request, timetable, [path for path in paths if departure(path.times or ()) <= until]),
        until,
        frozenset(scheduled),
        binding.planned(binding.Slots(problem, paths, settings.end), freight)
        | {train.number: Slot(train.number, train.times or ()) for train in roster.timetable},
        {number: slot for number, slot in bound.items() if number not in reasons},
        tuple(roster.recoveries),
        tuple(roster.notes),
    )


def _limit(request: Request, trains: list[Train]) -> int:
    """The latest arrival: a day after the period, the last ready train and the windows in their way."""
    free = (arrival(unhindered(request.line, train)) for train in trains if train.times is None)
    last = max([request.settings.end, *free])
    return max([last, *(each.end for each in request.line.windows if each.start < last + DAY_MIN)]) + DAY_MIN


def _use(
    request: Request, paths: list[Train], timetable: list[Train], waiting: list[Train]
) -> tuple[int, int]:
    """The freight paths that begin in the period, and the trains that want one; fixed trains are both."""
    period = range(request.settings.start, request.settings.end)
    fixed = sum(departure(train.times or ()) in period for train in timetable if not train.passenger)
    offered = sum(departure(path.times or ()) in period for path in paths)
    return fixed + offered, fixed + sum(train.ready in period for train in waiting)


def _normative(request: Request, timetable: list[Train], paths: list[Train]) -> Graph:
    trains = {train.number: train for train in timetable}
    for path in paths:
        named = schedule.dated(path, request.settings)
        trains.setdefault(named.number, named)
    problem = replace(request.line, trains=tuple(trains.values()), windows=(), warnings=())
    return Graph(problem, {number: train.times or () for number, train in trains.items()})
