"""A line's train graph: its tables, building and publishing it, and its files."""

from dataclasses import asdict, replace
from functools import partial

from django.http import HttpResponseBase
from django.urls import path
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from stations.models import Line
from stations.tables.base import Table
from stations.views.http import download
from techmap.api.base import View
from techmap.api.schema import FILE, one_of, operation
from techmap.api.tables import Store, TableView, table_routes
from techmap.graphs import actions, files, reports
from techmap.graphs.tables import Inputs, declare
from techmap.maps.models import LineGraph


class ListedGraphSerializer(serializers.Serializer):
    line = serializers.IntegerField(source="line_id")
    name = serializers.CharField(source="line.name")
    published_at = serializers.DateTimeField()


class GraphSerializer(serializers.Serializer):
    line = serializers.IntegerField()
    digest = serializers.CharField(help_text="Changes with the graph's content.")
    at = serializers.DateTimeField(help_text="When it was published or, for a draft, built.")
    outdated = serializers.BooleanField(help_text="What it was built from has changed since.")
    normative = serializers.BooleanField(help_text="It was published as the normative graph.")
    notices = serializers.ListField(
        child=serializers.CharField(), help_text="Facts that a graph cannot allow for, such as closing hours."
    )
    timetable = serializers.DictField(help_text="The timetable file that `techmap timetable` reads.")
    trains = serializers.ListField(child=serializers.DictField(), help_text="`number` and `times`.")
    unplaced = serializers.ListField(child=serializers.DictField(), help_text="`number` and `reason`.")
    conflicts = serializers.ListField(child=serializers.DictField())
    indicators = serializers.DictField()
    pairs = serializers.IntegerField(help_text="The placed trains of the direction that has fewer.")
    capacity_pairs = serializers.IntegerField(allow_null=True, help_text="The least that the maps calculate.")


class GraphBuildSerializer(serializers.Serializer):
    fill = serializers.BooleanField(default=False, help_text="Add as many freight pairs as fit.")


class GraphPublicationSerializer(serializers.Serializer):
    digest = serializers.CharField(max_length=32, help_text="Of the draft that is meant; another gets 412.")
    normative = serializers.BooleanField(default=False, help_text="Otherwise maps call it «расчетный».")


def _shown(report: reports.Report) -> Response:
    capacity = report.survey.capacity
    shown = {
        "line": report.line.pk,
        "digest": report.digest,
        "at": report.at,
        "outdated": bool(report.outdated),
        "normative": report.stored.normative,
        "notices": report.survey.notices,
        "timetable": report.stored.timetable,
        "trains": [{"number": number, "times": times} for number, times in report.graph.paths.items()],
        "unplaced": list(map(asdict, report.stored.unplaced)),
        "conflicts": list(map(asdict, report.conflicts)),
        "indicators": report.indicators,
        "pairs": report.pairs,
        "capacity_pairs": capacity.pairs if capacity else None,
    }
    return Response(GraphSerializer(shown).data)


class LineView(View):
    def line(self, *, to_edit: bool = True) -> Line:
        return actions.find_line(self.actor, self.kwargs["line"], to_edit=to_edit)


class Graphs(View):
    @operation(ListedGraphSerializer(many=True))
    def get(self, request: Request) -> Response:
        """List the published graphs"""
        found = LineGraph.objects.select_related("line").defer("content").order_by("line__code")
        return self.page(found.filter(line__in=actions.visible_lines(self.actor)), ListedGraphSerializer)


class Published(LineView):
    @operation(GraphSerializer)
    def get(self, request: Request, line: int) -> Response:
        """Read the published graph"""
        return _shown(reports.require(self.line(to_edit=False)))

    @operation(GraphSerializer, body=GraphPublicationSerializer)
    def put(self, request: Request, line: int) -> Response:
        """Publish the draft"""
        found, body = self.line(), self.body(GraphPublicationSerializer)
        actions.publish(self.actor, found, body["digest"], normative=body["normative"])
        return _shown(reports.require(found))

    @operation()
    def delete(self, request: Request, line: int) -> Response:
        """Withdraw the published graph"""
        actions.withdraw(self.actor, self.line())
        return Response(status=204)


class Built(LineView):
    @operation(GraphSerializer)
    def get(self, request: Request, line: int) -> Response:
        """Read the graph that was last built"""
        return _shown(reports.require(self.line(), draft=True))

    @operation(GraphSerializer, body=GraphBuildSerializer)
    def post(self, request: Request, line: int) -> Response:
        """Build the graph from the register and its tables

        If facts are missing, the error's code is `incomplete` and its `gaps` name them.
        """
        actions.build(self.actor, found := self.line(), fill=self.body(GraphBuildSerializer)["fill"])
        return _shown(reports.require(found, draft=True))


class GraphFile(LineView):
    @operation(FILE, query=[one_of("kind", files.FORMATS)])
    def get(self, request: Request, line: int, kind: str) -> HttpResponseBase:
        """Download the published graph"""
        report = reports.require(self.line(to_edit=False))
        return download(files.write(report, kind), files.name(report, kind))


class GraphTable(LineView, TableView):
    def store(self) -> Store:
        line, key = self.line(), self.table.key.removeprefix("graph-")
        return Store(
            lambda: Inputs(line).rows(key),
            partial(actions.save_table, self.actor, line, key),
            partial(actions.lock, line),
        )


def described(table: Table, owner: str) -> Table:
    """Each line has its own choice of stations, so the schema can only say that they are codes."""
    columns = (replace(c, kind="text") if c.kind == "choice" and not c.choices else c for c in table.columns)
    return replace(table, key=f"{owner}-{table.key}", columns=tuple(columns))


_GRAPH = "lines/<int:line>/graph"
routes = [
    path("graphs/", Graphs.as_view(), name="graphs"),
    path(f"{_GRAPH}/", Published.as_view(), name="graph"),
    path(f"{_GRAPH}/draft/", Built.as_view(), name="graph-draft"),
    path(f"{_GRAPH}/files/<slug:kind>/", GraphFile.as_view(), name="graph-file"),
]
for key, table in declare({}).items():
    routes += table_routes(f"{_GRAPH}/{key}/", described(table, "graph"), GraphTable)
