"""The daily graph set against the calendar: which fixed trains run, and what becomes of a late one."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterator
from dataclasses import replace

from techmap.calc import calculate
from techmap.timetable.forecasting.model import Entry, Recovery, Request, Settings
from techmap.timetable.forecasting.times import arrival, departure, minutes, moved_train
from techmap.timetable.indicators import line_reserves
from techmap.timetable.journeys import journeys
from techmap.timetable.model import DAY_MIN, Graph, Problem, Times, Train

_MOST_MIN = 7 * DAY_MIN  # that the calculator takes


def repeated(train: Train, since: int, until: int) -> Iterator[Train]:
    """A daily train on each day on which it is under way between these minutes."""
    times = train.times or ()
    first, last = -((arrival(times) - since) // DAY_MIN), (until - departure(times)) // DAY_MIN
    return (moved_train(train, day * DAY_MIN) for day in range(first, last + 1))


def day_of(train: Train, settings: Settings) -> dt.date:
    return settings.date + dt.timedelta(departure(train.times or ()) // DAY_MIN)


def dated(train: Train, settings: Settings) -> Train:
    """Tells one day's run of a daily train from another's."""
    return replace(train, number=f"{train.number} ({day_of(train, settings):%d.%m})")


def runs(request: Request, entry: Entry, since: int, until: int) -> list[Train]:
    """A fixed train's runs by its calendar. The first keeps the plain number; a late run comes first."""
    settings, train = request.settings, _with_stops(request.line, replace(entry.train, past=()))
    found = [
        run
        for run in repeated(train, since, until)
        if entry.calendar.holds(day_of(run, settings), settings.summer)
    ]
    if entry.late_min or entry.train.past:
        middle = settings.start + min(settings.period_min, DAY_MIN) // 2
        due = departure(entry.train.past) if entry.train.past else middle - entry.late_min
        late = moved_train(train, round((due - departure(train.times or ())) / DAY_MIN) * DAY_MIN)
        found = [late, *(run for run in found if run != late)]
    return [*found[:1], *(dated(run, settings) for run in found[1:])]


def _with_stops(line: Problem, train: Train) -> Train:
    """Unless it lists its stops, a passenger train serves every station at which it stands."""
    if not train.passenger or train.stops:
        return train
    calls = zip(line.route(train)[1:-1], (train.times or ())[1:-1], strict=True)
    stops = {
        line.stations[at].name: (goes or 0) - (comes or 0) for at, (comes, goes) in calls if comes != goes
    }
    return replace(train, stops=stops)


def catch_up(request: Request, entry: Entry, run: Train) -> tuple[Train, Recovery | None]:
    """A late train keeps its times if the station makes up the delay; otherwise it is to be laid anew."""
    times, past = run.times or (), entry.train.past
    if past:
        facts = minutes(past)
        delay, waiting = facts[-1] - minutes(times)[len(facts) - 1], 0
        due = minutes(times)[len(facts)]
        if facts == minutes(times)[: len(facts)] and due >= request.settings.start:
            return replace(run, past=past), None
        if past[-1][1] is None:  # it still stands there
            delay = max(delay, request.settings.start - due)
        train = replace(
            run, times=None, past=past, standing_since=None, ready=due if delay <= 0 else facts[-1]
        )
    else:
        delay, waiting = entry.late_min, max(departure(times) - run.ready, 0)
        ready = run.ready + max(delay - entry.service_reserve_min, 0)
        train = run if ready <= departure(times) else replace(run, times=None, ready=ready)
    if delay <= 0:
        return train, None
    running, standing = _reserves_ahead(request.line, run, past)
    parts = {
        "running_reserve_min": running,
        "stops_reserve_min": standing,
        "service_reserve_min": entry.service_reserve_min,
        "waiting_reserve_min": waiting if entry.waiting_reserve_min is None else entry.waiting_reserve_min,
    }
    bounded = {key: min(value, _MOST_MIN) for key, value in (parts | {"delay_min": delay}).items()}
    sums = {key: int(value) for key, value in calculate("reserve.delay", bounded).results.items()}
    line, station, residual = sums["line_reserve_min"], sums["station_reserve_min"], sums["residual_min"]
    absorbed = bounded["delay_min"] - residual
    # The reserve that the train comes to first is spent first.
    on_line = min(absorbed, line) if past else max(absorbed - station, 0)
    return train, Recovery(run.number, delay, line, station, on_line, absorbed - on_line, delay - absorbed)


def _reserves_ahead(line: Problem, run: Train, past: Times) -> tuple[int, int]:
    (journey,) = journeys(Graph(replace(line, trains=(run,)), {run.number: run.times or ()}))
    step = max(len(past) - 1, 0)
    running, standing = line_reserves(line, journey, step)
    if past and past[-1][1] is None:
        call = journey.calls[step]
        standing += max(call.dwell_min - run.stops.get(line.stations[call.station].name, 0), 0)
    return running, standing
