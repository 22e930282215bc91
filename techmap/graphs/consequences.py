"""What a change of lines' stops does to their graphs, and to those of the lines that they meet."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

from django.db.models import Q
from django.dispatch import receiver

from stations.consequences import Consequence
from stations.models import Line, LineStop
from stations.schema.table import Row, TableSchema
from stations.signals import stops_changing
from stations.text import plural
from techmap.graphs.line_facts import Survey
from techmap.graphs.models import GraphDraft
from techmap.graphs.tables import Inputs, declare
from techmap.maps.models import LineGraph


@receiver(stops_changing)
def watch_graphs(stations: Sequence[int], **kwargs: Any) -> Callable[[], Iterator[Consequence]]:
    lines = Line.objects.filter(pk__in=LineStop.objects.filter(station__in=stations).values("line"))
    with_graphs = lines.filter(Q(graph__isnull=False) | Q(graph_draft__isnull=False))
    before = [(Survey(line), _typed_rows(Inputs(line))) for line in with_graphs]

    def consequences() -> Iterator[Consequence]:
        for was, rows in before:
            now = Survey(was.line)
            yield from _graphs(was, now)
            if stranded := stranded_rows(rows, declare(was.names), declare(now.names)):
                text = f"В таблицах графика участка {was.line} {stranded}."
                yield Consequence("graph.rows", text, serious=True)

    return consequences


def _typed_rows(inputs: Inputs) -> dict[str, list[Row]]:
    """Without the running times: those of a lost section are hidden and kept, and hinder nothing."""
    return {key: inputs.rows(key) for key in inputs.tables if key != "runs"}


def _graphs(was: Survey, now: Survey) -> Iterator[Consequence]:
    line = was.line
    if (was.mark, list(was.names)) == (now.mark, list(now.names)):
        return
    published = LineGraph.objects.filter(line=line).values_list("register_mark", flat=True).first()
    drafts = GraphDraft.objects.filter(line=line, built_at__isnull=False)
    built = drafts.values_list("register_mark", flat=True).first()
    if published == now.mark:
        yield Consequence("graph.fits", f"Опубликованный график участка {line} снова соответствует данным.")
    elif published is not None:
        text = (
            f"Опубликованный график участка {line} не соответствует новым данным. "
            "Он остается в картах, пока вы не построите и не опубликуете новый."
        )
        yield Consequence("graph.outdated", text, serious=published == was.mark)
    if built == was.mark != now.mark and built != published:
        text = f"Проект графика участка {line} нужно построить заново."
        yield Consequence("graph.draft_outdated", text, serious=True)
    if now.gaps and not was.gaps:
        count = plural(len(now.gaps), "пробел", "пробела", "пробелов")
        text = f"Построить график участка {line} нельзя, пока не заполнены данные: {count}."
        yield Consequence("graph.incomplete", text, serious=True)


def stranded_rows(
    rows: Mapping[str, Sequence[Row]], before: Mapping[str, TableSchema], after: Mapping[str, TableSchema]
) -> str:
    """In words, the rows that name a station or a section which the line had and has no longer."""
    counts = []
    for key, own in rows.items():
        lost = {c.name: c.choices.keys() - after[key].column(c.name).choices for c in before[key].columns}
        if count := sum(any(row.get(name) in values for name, values in lost.items()) for row in own):
            counts.append(f"«{before[key].title}» – {count}")
    if not counts:
        return ""
    return f"есть строки о станциях и перегонах, которых на нем больше нет: {', '.join(counts)}"
