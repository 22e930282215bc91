"""For the register's own pages, whose views know nothing of graphs, and for tables of times."""

from typing import Any

from django import template

from stations.access import Right, actor_of
from stations.models import Line, Station
from techmap.calc.numerals import format_number
from techmap.graphs import actions, reports
from techmap.maps.models import LineGraph

register = template.Library()


@register.inclusion_tag("graphs/published.html", takes_context=True)
def line_graph(context: template.RequestContext, line: Line) -> dict[str, Any]:
    actor = actor_of(context.request)
    visible = actions.may_see(actor, line)
    report = reports.published(line) if visible else None
    rights = {"editable": actor.can(Right.MANAGE), "dispatches": line in actor.lines(Right.DISPATCH)}
    return {"line": line, "visible": visible, "report": report, **rights}


@register.simple_tag
def graph_dates() -> dict[int, Any]:
    """When each line's graph was published, by the line's id."""
    return dict(LineGraph.objects.values_list("line", "published_at"))


@register.simple_tag
def lines_with_graphs(station: Station) -> list[Line]:
    published = LineGraph.objects.values("line")
    return list(Line.objects.filter(stops__station=station, pk__in=published))


@register.filter
def of_line(by_line: dict[int, Any], line: Line) -> Any:
    return by_line.get(line.pk)


@register.filter
def deviation(minutes: int | None) -> str:
    if minutes is None:
        return "–"
    return ("+" if minutes > 0 else "") + format_number(minutes)
