"""A stored graph with all that pages, files and the API say about it."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import Any

from stations.errors import NotFound
from stations.models import Line
from techmap.composer.graphs import GRAPH, StoredGraph
from techmap.document.html import write_blocks
from techmap.graphs.line_facts import Survey
from techmap.graphs.tables import Inputs
from techmap.maps.models import LineGraph
from techmap.timetable import printing, rules
from techmap.timetable.drawing import draw
from techmap.timetable.indicators import indicators
from techmap.timetable.model import Graph

_REGISTER = "После построения графика изменились данные станций, перегонов или нормы."
_TABLES = "После построения графика изменились поезда, стоянки, времена хода или параметры."


@dataclass(frozen=True)
class Report:
    stored: StoredGraph
    survey: Survey
    at: datetime
    outdated: str  # the cause, if what it was built from has changed
    is_draft: bool = False
    filled: bool = False

    @property
    def line(self) -> Line:
        return self.survey.line

    @property
    def digest(self) -> str:
        return self.stored.digest

    def is_published_as(self, published: Report) -> bool:
        """Whether that is this draft, marked as normative or not."""
        return published.digest in (self.digest, self.stored.as_normative().digest)

    @property
    def is_demo(self) -> bool:
        return any(stop.station.is_demo for stop in self.survey.stops)

    @cached_property
    def graph(self) -> Graph:
        return self.stored.graph()

    @cached_property
    def conflicts(self) -> list[rules.Conflict]:
        """The builder makes none, so these are among the trains that keep a timetable."""
        return rules.conflicts(self.graph)

    @cached_property
    def indicators(self) -> dict[str, Any]:
        return indicators(self.graph)

    @property
    def pairs(self) -> int:
        ways = [train.direction for train in self.graph.problem.trains if train.number in self.graph.paths]
        return min(ways.count("odd"), ways.count("even"))

    @property
    def svg(self) -> str:
        return draw(self.graph, conflicts=self.conflicts).svg

    @property
    def tables_html(self) -> str:
        return write_blocks(printing.tables(self.graph))


def published(line: Line, survey: Survey | None = None) -> Report | None:
    if (found := LineGraph.objects.filter(line=line).first()) is None:
        return None
    survey = survey or Survey(line)
    return Report(found.stored, survey, found.published_at, _REGISTER * (found.register_mark != survey.mark))


def built(inputs: Inputs, survey: Survey | None = None) -> Report | None:
    draft = inputs.draft
    if draft.built is None or draft.built_at is None:
        return None
    survey = survey or Survey(inputs.line)
    cause = _REGISTER * (draft.register_mark != survey.mark) or _TABLES * (
        draft.tables_mark != inputs.version
    )
    return Report(GRAPH.load(draft.built), survey, draft.built_at, cause, is_draft=True, filled=draft.filled)


def require(line: Line, *, draft: bool = False) -> Report:
    if report := built(Inputs(line)) if draft else published(line):
        return report
    raise NotFound(f"График движения участка {line} еще не {'построен' if draft else 'опубликован'}.")
