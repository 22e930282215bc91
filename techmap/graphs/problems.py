"""From a line's register and the graph's own tables to the problem that the builder solves."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise
from typing import Any

from stations.errors import Refused
from stations.schema.table import Row
from stations.text import fold
from techmap.composer.closure import minute_of
from techmap.document.tree import Gap
from techmap.graphs.line_facts import FREIGHT_CATEGORIES, Survey
from techmap.graphs.table_store import former_name
from techmap.graphs.tables import Inputs
from techmap.timetable import reading
from techmap.timetable.model import DAY_MIN, PASSENGER_CATEGORIES, Direction, Problem, Section, Times, Train

#: A longer wait between two of a train's times is taken for a slip, not for a passage through midnight.
LONGEST_STEP_MIN = 720


class Incomplete(Refused):
    code = "incomplete"

    def __init__(self, gaps: Iterable[Gap]) -> None:
        self.gaps = list(dict.fromkeys(gaps))
        more = f" и еще {len(self.gaps) - 3}" if len(self.gaps) > 3 else ""
        super().__init__(f"Для графика не хватает данных. {'; '.join(g.label for g in self.gaps[:3])}{more}.")

    def details(self) -> dict[str, Any]:
        return {"gaps": [{"label": gap.label, "href": gap.href} for gap in self.gaps]}


def line_of(survey: Survey, inputs: Inputs) -> Problem:
    """The line's daily problem without its trains."""
    if survey.problem is None:
        raise Incomplete(survey.gaps)
    special = {survey.names.get(row["station"]) for row in inputs.rows("special-tracks")}
    return replace(
        survey.problem,
        stations=tuple(replace(s, special_track=s.name in special) for s in survey.problem.stations),
        sections=tuple(map(_with_runs, survey.problem.sections, inputs.rows("runs"))),
        turnround_min=inputs.rows("settings")[0]["turnround_min"],
    )


def problem_of(survey: Survey, inputs: Inputs) -> Problem:
    """The line's daily problem. Raises ``Incomplete`` with every fact that is missing."""
    line, calls = line_of(survey, inputs), defaultdict(list)
    for call in inputs.rows("calls"):
        calls[fold(call["number"])].append(call)
    trains, gaps = [], []
    for row in inputs.rows("trains"):
        try:
            trains.append(TypedTrain(survey, inputs, line, row, calls[fold(row["number"])]).train())
        except Incomplete as incomplete:
            gaps += incomplete.gaps
    if gaps:
        raise Incomplete(gaps)
    try:  # what is stored must read back, so the file's limits hold here too
        return reading.read(reading.write(replace(line, trains=tuple(trains))))
    except reading.TimetableError as error:
        raise Incomplete([Gap(f"Недопустимое значение: {error}", inputs.href("trains"))]) from None


def strays(inputs: Inputs) -> list[str]:
    """The numbers that have stops or times but no row among the trains."""
    known = {fold(row["number"]) for row in inputs.rows("trains")}
    return list(dict.fromkeys(c["number"] for c in inputs.rows("calls") if fold(c["number"]) not in known))


def onward(clocks: Sequence[str]) -> list[int]:
    """Times of day in order of travel, as minutes that run on past midnight."""
    return list(accumulate(map(minute_of, clocks), lambda last, minute: last + (minute - last) % DAY_MIN))


def direction_by_number(number: str) -> Direction | None:
    digits = re.search("[0-9]+", number)
    return None if digits is None else "odd" if int(digits[0]) % 2 else "even"


def _with_runs(section: Section, row: Row) -> Section:
    typed = {kind: (row[f"{kind}_odd_min"], row[f"{kind}_even_min"]) for kind in sorted(PASSENGER_CATEGORIES)}
    return replace(
        section, run_min={**section.run_min, **{k: pair for k, pair in typed.items() if all(pair)}}
    )


class TypedTrain:
    """One row of the trains' table with its calls."""

    def __init__(self, survey: Survey, inputs: Inputs, line: Problem, row: Row, calls: list[Row]) -> None:
        self.survey, self.inputs, self.line, self.row, self.calls = survey, inputs, line, row, calls

    def train(self) -> Train:
        row = self.row
        direction = row["direction"] or direction_by_number(row["number"])
        if direction is None:
            raise self._lacks("направление", "direction")
        train = Train(
            row["number"],
            row["category"],
            direction,
            0,
            self._length(),
            row["priority"],
            special=bool(row["special"]),
        )
        train = self._timed(train, timed) if (timed := self._timed_calls(direction)) else self._free(train)
        on_the_way = {self.line.stations[index].name for index in self.line.route(train)[1:-1]}
        stops = {
            self.survey.names[call["station"]]: call["stop_min"] for call in self.calls if call["stop_min"]
        }
        return replace(train, stops={name: least for name, least in stops.items() if name in on_the_way})

    def _timed_calls(self, direction: Direction) -> list[Row]:
        """In order of travel."""
        codes = list(self.survey.names)[:: 1 if direction == "odd" else -1]
        for call in self.calls:
            if call["station"] not in codes:
                raise self._lacks(
                    f"станции {former_name(call['station'])} больше нет на участке", "station", call
                )
        timed = [call for call in self.calls if call["arrival"] or call["departure"]]
        return sorted(timed, key=lambda call: codes.index(call["station"]))

    def _length(self) -> float:
        category = self.row["category"]
        if category in FREIGHT_CATEGORIES:
            usual = self.survey.freight_length_m
        else:
            usual = self.inputs.rows("settings")[0][f"{category}_m"]
        length = self.row["length_m"] or usual
        if length is None or isinstance(length, Gap):
            raise self._lacks("длина, своя или обычная на вкладке «Параметры»", "length_m")
        return length

    def _free(self, train: Train) -> Train:
        row = self.row
        if not row["ready"]:
            raise self._lacks("время готовности к отправлению или расписание", "ready")
        for column in ("origin", "destination"):
            if row[column] and row[column] not in self.survey.names:
                raise self._lacks(f"станции {former_name(row[column])} больше нет на участке", column)
        origin, destination = (self.survey.names.get(row[column]) for column in ("origin", "destination"))
        train = replace(train, ready=minute_of(row["ready"]), origin=origin, destination=destination)
        if len(self.line.route(train)) < 2:
            raise self._lacks("станция назначения должна следовать за станцией отправления", "destination")
        runs, table = self.inputs.rows("runs"), self.inputs.table("runs")
        gaps = [
            Gap(
                f"Время хода по перегону {self.line.section_name(at)}: {table.column(column).label.lower()}",
                self.inputs.href("runs", runs[at], column),
            )
            for at in self.line.route_sections(train)
            for column in (f"{train.category}_odd_min", f"{train.category}_even_min")
            if train.category not in self.line.sections[at].run_min and not runs[at][column]
        ]
        if gaps:
            raise Incomplete(gaps)
        return train

    def _timed(self, train: Train, timed: list[Row]) -> Train:
        """It runs from its first time to its last. Where no running time is typed, its own is the norm."""
        if len(timed) < 2:
            raise self._lacks("в расписании нужно время хотя бы по двум станциям", "arrival", timed[0])
        names = [self.survey.names[call["station"]] for call in timed]
        train = replace(train, origin=names[0], destination=names[-1])
        times, norms = self._times(train, timed, names), self.line.norms
        own = {}
        for at, (before, after) in zip(self.line.route_sections(train), pairwise(times), strict=True):
            if train.category not in self.line.sections[at].run_min:
                added = (before[0] != before[1]) * norms.start_min + (after[0] != after[1]) * norms.stop_min
                own[at] = max((after[0] or 0) - (before[1] or 0) - added, 1)
        return replace(train, ready=times[0][1] or 0, times=times, run_min=own)

    def _times(self, train: Train, timed: list[Row], names: list[str]) -> Times:
        """A station that the timetable leaves out is passed at a time in proportion to its distance."""
        clocks = [
            c[one] or c[other] for c in timed for one, other in pairwise(("arrival", "departure", "arrival"))
        ]
        minutes = onward(clocks[1:-1])
        route = [self.line.stations[index] for index in self.line.route(train)]
        places = [[station.name for station in route].index(name) for name in names]
        times: list[tuple[int | None, int | None]] = [(None, minutes[0])]
        for leg, (start, end) in enumerate(pairwise(places)):
            left, came, *leaves = minutes[2 * leg : 2 * leg + 3]
            longest = max([came - left, *(each - came for each in leaves)])
            if came - left < end - start or longest > LONGEST_STEP_MIN:
                cause = f"время по станции {names[leg + 1]} не следует за предыдущим; проверьте и направление"
                raise self._lacks(cause, "arrival", timed[leg + 1])
            passes = left
            for place in range(start + 1, end):
                share = (route[place].km - route[start].km) / (route[end].km - route[start].km)
                passes = min(max(left + round((came - left) * share), passes + 1), came - (end - place))
                times.append((passes, passes))
            times.append((came, leaves[0] if leaves else None))
        return tuple(times)

    def _href(self, key: str, row: Row, column: str) -> str:
        return self.inputs.href(key, row, column)

    def _lacks(self, what: str, column: str, call: Row | None = None) -> Incomplete:
        href = self._href("calls" if call else "trains", call or self.row, column)
        return Incomplete([Gap(f"Поезд № {self.row['number']}: {what}", href)])
