"""A row of a forecast's trains, as a train of the forecast file."""

from __future__ import annotations

from dataclasses import dataclass, replace
from datetime import timedelta
from typing import Any

from stations.schema.table import Row
from techmap.composer.closure import minute_of
from techmap.forecasts.models import Forecast
from techmap.forecasts.tables import href
from techmap.graphs.line_facts import Survey
from techmap.graphs.problems import TypedTrain
from techmap.graphs.tables import Inputs as GraphInputs
from techmap.timetable import reading
from techmap.timetable.forecasting.times import departure, minutes, moved, moved_train
from techmap.timetable.model import DAY_MIN, Problem, Times, Train, clock


@dataclass(frozen=True)
class Ground:
    """What every train of one forecast is read against."""

    forecast: Forecast
    survey: Survey
    daily: GraphInputs
    line: Problem


def nearest(of_day: int, minute: int) -> int:
    """A time of day on whichever day brings it closest to this minute."""
    return minute + (of_day - minute + DAY_MIN // 2) % DAY_MIN - DAY_MIN // 2


class ForecastTrain(TypedTrain):
    """It is typed as in the daily graph, but its times are facts if it is already on the line."""

    def __init__(self, ground: Ground, row: Row, calls: list[Row]) -> None:
        super().__init__(ground.survey, ground.daily, ground.line, row, calls)
        self.forecast = ground.forecast

    def entry(self, normative: Train | None) -> dict[str, Any]:
        """``normative`` is the train of this number with its daily times, if it is to keep them."""
        row, extra = self.row, dict[str, Any]()
        timed = any(call["arrival"] or call["departure"] for call in self.calls)
        if row["on_line"] and not timed:
            raise self._lacks("он на участке, но на вкладке «Стоянки и время» нет его времени", "on_line")
        if timed and not (row["on_line"] or row["fixed"]):
            raise self._lacks(
                "у него указано время; отметьте «Уже на участке» или «Твердая нитка»", "on_line"
            )
        if normative and (row["on_line"] or not timed):
            train = self._kept(normative)
        elif row["fixed"] and (row["on_line"] or not timed):
            raise self._lacks("в нормативном графике нет нитки с таким номером", "fixed")
        elif row["fixed"]:
            train = self.train()
            day = self.forecast.date + timedelta(self.forecast.minute(train.ready) // DAY_MIN)
            extra["calendar"] = {"dates": [day.isoformat()]}
        else:
            train = self.train()
            train = moved_train(train, self.forecast.minute(self._first(train)) - self._first(train))
        late_min = self._late_min(train)
        if train.passenger:  # the forecast never moves it, so it comes with the times expected
            train = moved_train(train, late_min)
        elif train.times:
            extra |= {"late_min": late_min, "service_reserve_min": row["service_reserve_min"]}
        extra |= {"mass_t": row["mass_t"], "series": row["series"].upper()}
        (written,) = reading.write(replace(self.line, trains=(train,)))["trains"]
        return written | {key: value for key, value in extra.items() if value}

    @staticmethod
    def _first(train: Train) -> int:
        if train.standing_since is not None:
            return train.standing_since
        return departure(train.past) if train.past else train.ready

    def _late_min(self, train: Train) -> int:
        row = self.row
        if row["late_min"] and train.times is None:
            raise self._lacks("опоздание указывают только для поезда с твердой ниткой", "late_min")
        if row["late_min"] and train.past:
            raise self._lacks("опоздание поезда на участке определяется по его времени", "late_min")
        if row["late_min"] or train.times is None or train.past or not row["ready"]:
            return row["late_min"] or 0
        due = departure(train.times) if train.passenger else train.ready
        return max(nearest(minute_of(row["ready"]), due) - due, 0)

    def _kept(self, normative: Train) -> Train:
        row = self.row
        train = replace(
            normative,
            length_m=row["length_m"] or normative.length_m,
            priority=row["priority"] or normative.priority,
            special=normative.special if row["special"] is None else row["special"],
        )
        if not (timed := self._timed_calls(train.direction)):
            return train
        if train.passenger:
            raise self._lacks("для пассажирского поезда укажите опоздание или твердую нитку", "on_line")
        route = [self.line.stations[index].name for index in self.line.route(train)]
        for call in timed:
            if self.survey.names[call["station"]] not in route[:-1]:
                raise self._lacks("эта станция – конечная или не входит в его маршрут", "station", call)
        facts, step = self._facts(train, timed), route.index(self.survey.names[timed[0]["station"]])
        if step:  # what was not typed is taken to have been as late as the first fact
            due = train.times or ()
            came = self._arrival(timed[0], facts)
            facts = (*moved(due[:step], came - (due[step][0] or 0)), (came, facts[0][1]), *facts[1:])
        elif facts[0][1] is None:
            raise self._lacks("он еще не отправился; укажите опоздание", "departure", timed[0])
        first = minutes(facts)[0]
        return replace(train, past=moved(facts, self.forecast.minute(first) - first))

    def _timed(self, train: Train, timed: list[Row]) -> Train:
        if not self.row["on_line"]:
            return super()._timed(train, timed)
        facts, ready = self._facts(train, timed), self.row["ready"]
        standing = facts[0][1] is None
        last = self._arrival(timed[0], facts) if standing else minutes(facts)[-1]
        self.row = self.row | {"origin": timed[0]["station"], "ready": clock(last)}
        train = self._free(train)
        if len(facts) >= len(self.line.route(train)):
            raise self._lacks("он уже прибыл на станцию назначения", "station", timed[-1])
        train = replace(train, ready=max(nearest(minute_of(ready), last), last) if ready else last)
        return replace(train, standing_since=last) if standing else replace(train, past=facts)

    def _facts(self, train: Train, timed: list[Row]) -> Times:
        """From the first typed station. With no last departure, the train still stands there."""
        leaves = timed[-1]["departure"]
        if len(timed) == 1:
            return ((None, minute_of(leaves) if leaves else None),)
        names = [self.survey.names[call["station"]] for call in timed]
        *behind, (came, _) = self._times(replace(train, origin=names[0], destination=names[-1]), timed, names)
        left = nearest(minute_of(leaves), came or 0) if leaves else None
        if left is not None and left < (came or 0):
            raise self._lacks("отправление раньше прибытия", "departure", timed[-1])
        return (*behind, (came, left))

    @staticmethod
    def _arrival(call: Row, facts: Times) -> int:
        came, left = minute_of(call["arrival"] or call["departure"]), facts[0][1]
        return came if left is None else left - (left - came) % DAY_MIN

    def _href(self, key: str, row: Row, column: str) -> str:
        return href(self.forecast, key, row, column)
