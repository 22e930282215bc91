"""Every change to a line's graph. Only the traffic service makes them, and each is logged."""

from __future__ import annotations

from collections.abc import Sequence

from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone

from stations.access import Actor, Right
from stations.actions import announce
from stations.errors import Conflict, Forbidden, NotFound, Refused, Stale
from stations.models import Line, LineStop, Station
from stations.schema.table import Row
from stations.text import plural
from techmap.composer.graphs import GRAPH, StoredGraph, pack
from techmap.document.tree import Gap
from techmap.graphs.line_facts import Survey
from techmap.graphs.models import GraphDraft
from techmap.graphs.problems import Incomplete, problem_of
from techmap.graphs.table_store import lock_line
from techmap.graphs.tables import Inputs
from techmap.graphs.timetables import Timetable, read_timetable
from techmap.maps.models import LineGraph
from techmap.timetable import building, filling, reading
from techmap.timetable.model import Graph, Problem

__all__ = [
    "build",
    "find_line",
    "import_timetable",
    "lock",
    "may_see",
    "publish",
    "save_table",
    "visible_lines",
    "withdraw",
]

_STALE = "Пока вы работали, поезда или времена хода изменил кто-то другой. Обновите страницу."


def visible_lines(actor: Actor) -> QuerySet[Line]:
    """A dispatcher's own, and those whose graph the actor finds in a station's map anyway."""
    if not actor.can(Right.DISPATCH):
        actor.require(Right.READ)
    read = LineStop.objects.filter(station__in=actor.stations(Right.READ)).values("line")
    return Line.objects.filter(Q(pk__in=read) | Q(pk__in=actor.lines(Right.DISPATCH)))


def may_see(actor: Actor, line: Line) -> bool:
    return visible_lines(actor).filter(pk=line.pk).exists()


def find_line(actor: Actor, pk: int, *, to_edit: bool = False) -> Line:
    if to_edit:
        actor.require(Right.MANAGE)
    visible, line = visible_lines(actor), Line.objects.filter(pk=pk).first()
    if line is None:
        raise NotFound("В реестре нет такого участка.")
    if not visible.filter(pk=pk).exists():
        raise Forbidden(
            f"График участка {line} доступен его диспетчерам и тем, кто работает с его станциями."
        )
    return line


def lock(line: Line) -> Inputs:
    """Inside a transaction, wait until no one else is changing this line, and read its tables."""
    lock_line(line)
    return Inputs(line)


@transaction.atomic
def save_table(
    actor: Actor, line: Line, key: str, rows: Sequence[Row], version: str | None = None
) -> list[Row]:
    actor.require(Right.MANAGE)
    return lock(line).save(actor, key, rows, version, code="graph.table")


@transaction.atomic
def import_timetable(
    actor: Actor, line: Line, data: bytes, version: str | None = None, *, dry_run: bool = False
) -> Timetable:
    """Give the file's trains its times, adding those that are new. Other trains stay as they are."""
    actor.require(Right.MANAGE)
    inputs = lock(line)
    if version not in (None, inputs.version):
        raise Stale(_STALE)
    timetable = read_timetable(data, inputs)
    if timetable.changes and not dry_run:
        inputs.draft.tables |= {"trains": timetable.trains, "calls": timetable.calls}
        inputs.draft.save()
        actor.log(
            None,
            f"График участка {line}: загружено расписание",
            after="; ".join(timetable.changes),
            code="graph.imported",
        )
    return timetable


def build(actor: Actor, line: Line, version: str | None = None, *, fill: bool = False) -> GraphDraft:
    """The search runs outside any transaction. Nobody but the traffic service sees the result yet."""
    actor.require(Right.MANAGE)
    survey, inputs = Survey(line), Inputs(line)
    if version not in (None, inputs.version):
        raise Stale(_STALE)
    problem = problem_of(survey, inputs)
    if not (fill or problem.trains):
        raise Refused("В графике нет поездов. Внесите их в таблицу «Поезда» или загрузите расписание.")
    graph = _filled(problem, survey, inputs) if fill else building.build(problem)
    if len(graph.problem.trains) > reading.MAX_TRAINS:
        raise Refused(f"В графике может быть не более {reading.MAX_TRAINS} поездов.")
    with transaction.atomic():
        now = lock(line)
        if now.version != inputs.version:
            raise Stale(_STALE)
        draft = now.draft
        built = pack(graph, survey.names)
        draft.built, draft.filled, draft.built_at = GRAPH.dump(built), fill, timezone.now()
        draft.register_mark, draft.tables_mark = survey.mark, inputs.version
        draft.save()
        actor.log(
            None,
            f"График участка {line} {'заполнен' if fill else 'построен'}",
            after=_size(built),
            code="graph.built",
        )
    return draft


def _filled(problem: Problem, survey: Survey, inputs: Inputs) -> Graph:
    if isinstance(length := survey.freight_length_m, Gap):
        raise Incomplete([length])
    minutes = inputs.rows("settings")[0]["pickup_stop_min"]
    stops = {s.name: minutes for s in problem.stations[1:-1] if (s.useful_m or 0) >= length}
    return filling.fill(problem, length_m=length, pickup_stops=stops if minutes else None)


@transaction.atomic
def publish(actor: Actor, line: Line, digest: str | None = None, *, normative: bool = False) -> LineGraph:
    """Put the built graph on the line's page and in its stations' drafts. ``digest`` says which was seen.

    Maps call it «расчетный» unless it is marked as the ``normative`` one.
    """
    actor.require(Right.MANAGE)
    inputs = lock(line)
    draft = inputs.draft
    if draft.built is None:
        raise Conflict("График еще не построен.")
    built = GRAPH.load(draft.built)
    if digest not in (None, built.digest):
        raise Stale("Пока вы работали, график построил заново кто-то другой. Проверьте его.")
    if (draft.register_mark, draft.tables_mark) != (Survey(line).mark, inputs.version):
        raise Conflict("После построения графика изменились исходные данные. Постройте его заново.")
    if not built.paths:
        raise Conflict("В графике не проложен ни один поезд.")
    before = LineGraph.objects.filter(line=line).first()
    built = built.as_normative() if normative else built
    published, _ = LineGraph.objects.update_or_create(
        line=line,
        defaults={
            "content": GRAPH.dump(built),
            "register_mark": draft.register_mark,
            "published_at": timezone.now(),
            "published_by_id": actor.user_id,
        },
    )
    was = _size(before.stored) if before else ""
    actor.log(None, f"График участка {line} опубликован", was, _size(built), code="graph.published")
    announce(actor, Station.objects.filter(stops__line=line))
    return published


@transaction.atomic
def withdraw(actor: Actor, line: Line) -> None:
    """The tables and the built graph stay, and approved editions keep the graph that they printed."""
    actor.require(Right.MANAGE)
    lock(line)
    if not LineGraph.objects.filter(line=line).delete()[0]:
        raise Conflict(f"У участка {line} нет опубликованного графика.")
    actor.log(None, f"График участка {line} снят с публикации", code="graph.withdrawn")
    announce(actor, Station.objects.filter(stops__line=line))


def _size(stored: StoredGraph) -> str:
    unplaced = f", не проложено: {len(stored.unplaced)}" if stored.unplaced else ""
    return (
        plural(len(stored.paths), "поезд", "поезда", "поездов")
        + unplaced
        + ", нормативный" * stored.normative
    )
