"""Builds a forecast's input file from the register, the normative graph and the forecast's tables."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace
from itertools import pairwise
from typing import Any

from django.db.models import Max
from django.urls import reverse

from stations.models.facts import Platform
from stations.schema.table import Row
from stations.text import fold
from techmap.composer.closure import minute_of
from techmap.document.tree import Gap
from techmap.forecasts.models import Forecast
from techmap.forecasts.tables import Inputs, href, weekdays
from techmap.forecasts.trains import ForecastTrain, Ground
from techmap.graphs import reports
from techmap.graphs.line_facts import Survey
from techmap.graphs.problems import Incomplete, line_of
from techmap.graphs.table_store import former_name
from techmap.graphs.tables import Inputs as GraphInputs
from techmap.timetable import forecasting
from techmap.timetable.model import DAY_MIN, Graph, Problem
from techmap.timetable.reading import TimetableError

File = dict[str, Any]

#: The length of a window or warning that has no times: long enough to cover every train of the forecast.
_ALWAYS_MIN = 4 * DAY_MIN


def file_of(forecast: Forecast) -> File:
    """What ``techmap timetable`` reads. Raises ``Incomplete`` with everything that is missing."""
    return _FileBuilder(forecast).file()


class _FileBuilder:
    def __init__(self, forecast: Forecast) -> None:
        self.forecast, self.inputs = forecast, Inputs(forecast.line, forecast)
        self.survey, self.daily = Survey(forecast.line), GraphInputs(forecast.line)
        self.sections = [f"{near}-{far}" for near, far in pairwise(self.survey.names)]
        self.gaps: list[Gap] = []

    def file(self) -> File:
        normative = self._normative()
        file: File = forecasting.from_daily(normative) | {"forecast": self._settings()}
        self._add_trains(file, normative)
        for key, own in (("windows", "track"), ("warnings", "extra_min")):
            file[key] = file.get(key, []) + self._restrictions(normative.problem, key, own)
        for row in sorted(self.inputs.rows("run-times"), key=lambda row: row["mass_t"]):
            if row["section"] in self.sections:
                table = file["sections"][self.sections.index(row["section"])].setdefault("run_table", {})
                times = table.setdefault(row["series"].upper(), [])
                times.append([row["mass_t"], row["odd_min"], row["even_min"]])
        if self.forecast.scheme == Forecast.Scheme.BIND and not file["paths"]:
            label = "В нормативном графике нет свободных грузовых ниток: выберите другую схему расчета"
            self.gaps.append(Gap(label, reverse("forecasts:settings", args=[self.forecast.pk])))
        if self.gaps:
            raise Incomplete(self.gaps)
        try:
            forecasting.read(file)
        except TimetableError as error:
            raise Incomplete(
                [Gap(f"Недопустимое значение: {error}", href(self.forecast, "trains"))]
            ) from None
        return file

    def _normative(self) -> Graph:
        """The published graph's paths, with today's stations and sections from the register."""
        page = reverse("graphs:graph", args=[self.forecast.line_id])
        if (report := reports.published(self.forecast.line, self.survey)) is None:
            raise Incomplete([Gap("Служба перевозок еще не опубликовала нормативный график участка", page)])
        line, published = line_of(self.survey, self.daily), report.graph.problem
        if [each.name for each in line.stations] != [each.name for each in published.stations]:
            label = "Станции участка изменились: служба перевозок должна заново опубликовать его график"
            raise Incomplete([Gap(label, page)])
        platforms = Platform.objects.filter(station__stops__line=self.forecast.line).order_by()
        longest = dict(platforms.values_list("station__esr").annotate(Max("length_m")))
        stations = zip(self.survey.names, line.stations, strict=True)
        sections = zip(published.sections, line.sections, strict=True)
        line = replace(
            line,
            stations=tuple(replace(station, platform_m=longest.get(code)) for code, station in stations),
            sections=tuple(replace(new, run_min={**old.run_min, **new.run_min}) for old, new in sections),
            trains=published.trains,
        )
        return replace(report.graph, problem=line)

    def _settings(self) -> File:
        forecast, (summer,) = self.forecast, self.inputs.rows("summer")
        length = self.survey.freight_length_m
        return {
            "date": forecast.date.isoformat(),
            "from": forecast.start_min,
            "period_min": forecast.period_min,
            "scheme": forecast.scheme,
            "summer": [summer["first"][5:], summer["last"][5:]],
            **({} if isinstance(length, Gap) else {"norm_length_m": length}),
        }

    def _add_trains(self, file: File, normative: Graph) -> None:
        """A train typed into the forecast replaces the normative train with the same number."""
        entries = {fold(entry["number"]): entry for entry in file["trains"]}
        daily = {
            fold(train.number): replace(train, times=normative.paths[train.number])
            for train in normative.problem.trains
            if train.number in normative.paths
        }
        calls = defaultdict(list)
        for call in self.inputs.rows("calls"):
            calls[fold(call["number"])].append(call)
        ground = Ground(self.forecast, self.survey, self.daily, normative.problem)
        for row in self.inputs.rows("trains"):
            key = fold(row["number"])
            kept = daily.get(key) if row["fixed"] or key in entries else None
            try:
                entries[key] = ForecastTrain(ground, row, calls.pop(key, [])).entry(kept)
            except Incomplete as incomplete:
                self.gaps += incomplete.gaps
        for call, *_ in calls.values():
            self._miss(f"Поезд № {call['number']}: его нет на вкладке «Поезда»", "calls", call, "number")
        for row in self.inputs.rows("calendar"):
            if "times" in (entry := entries.get(fold(row["number"]), {})):
                days = {"season": row["season"], "days": row["days"], "weekdays": weekdays(row["weekdays"])}
                entry.setdefault("calendar", {name: value for name, value in days.items() if value})
        fixed = {key for key, entry in entries.items() if "times" in entry}
        file["trains"] = list(entries.values())
        file["paths"] = [path for path in file["paths"] if fold(path["number"]) not in fixed]

    def _restrictions(self, line: Problem, key: str, own: str) -> list[File]:
        found, title = [], self.inputs.table(key).title
        for row in self.inputs.rows(key):
            if row["section"] not in self.sections:
                lost = former_name(row["section"])
                self._miss(f"{title}: перегона {lost} больше нет на участке", key, row, "section")
                continue
            section, (start, end) = self.sections.index(row["section"]), self._period(row)
            if row.get("track") and line.sections[section].tracks == 1:
                label = f"{title}: перегон {line.section_name(section)} однопутный, путь не указывают"
                self._miss(label, key, row, "track")
            elif end > 0:
                found.append({"section": section, "from": max(start, 0), "to": end, own: row[own] or None})
        return found

    def _period(self, row: Row) -> tuple[int, int]:
        """A restriction's start and end, in the forecast's minutes. Its typed times have no date.

        If it would begin after the forecast's period while yesterday's still holds, yesterday's is meant.
        """
        if not row["start"]:
            return 0, _ALWAYS_MIN
        start = self.forecast.minute(minute_of(row["start"]))
        end = start + (minute_of(row["end"]) - start) % DAY_MIN
        since = self.forecast.start_min
        if end - DAY_MIN > since and start >= since + self.forecast.period_min:
            return start - DAY_MIN, end - DAY_MIN
        return start, end

    def _miss(self, label: str, key: str, row: Row, column: str) -> None:
        self.gaps.append(Gap(label, href(self.forecast, key, row, column)))
