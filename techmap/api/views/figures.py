"""Norms, a station's departures from them, its charts and what is calculated from its facts."""

from functools import partial
from typing import Any

from django.urls import path
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from stations.access import Right, lock
from stations.errors import NotFound
from stations.schema.table import Row
from stations.tables.base import Table
from stations.text import quoted
from techmap.api.base import View
from techmap.api.schema import operation
from techmap.api.tables import Store, TableView, table_routes
from techmap.api.views import norms as norm_tables
from techmap.api.views.calculators import CalculationSerializer
from techmap.api.views.drafts import GapSerializer
from techmap.composer import catalogue, draft_columns
from techmap.composer.calculations.worksheet import Worked, Worksheet
from techmap.composer.snapshot import Known, Snapshot
from techmap.maps import norms
from techmap.maps.actions import figures
from techmap.maps.norms import OVERRIDES, RAILWAY_NORMS
from techmap.maps.snapshots import snapshot_of

# These two offer each station its own choices, so the schema describes those columns as text.
_ADOPTED = Table("adopted", "Принятые значения", None, draft_columns.ADOPTED)
_OPERATIONS = Table("operations", "Операции графика", None, draft_columns.OPERATIONS)


class Norms(TableView):
    def store(self) -> Store:
        self.actor.require(self.right(Right.READ, Right.MANAGE))
        return Store(
            partial(RAILWAY_NORMS.rows, None),
            partial(figures.save_norms, self.actor),
            norms.lock,
        )


class DraftTable(TableView):
    def in_draft(self, read: Any, action: Any, *key: str) -> Store:
        station = self.station(self.right(Right.VIEW, Right.EDIT_DRAFT))
        save = partial(action, self.actor, station, *key)
        return Store(lambda: read(snapshot_of(station)), save, partial(lock, station))


class Overrides(DraftTable):
    def store(self) -> Store:
        return self.in_draft(lambda snapshot: snapshot.data.overrides, figures.save_overrides)


class Adopted(DraftTable):
    def store(self) -> Store:
        return self.in_draft(lambda snapshot: snapshot.data.adopted, figures.save_adopted)


class Operations(DraftTable):
    def store(self) -> Store:
        return self.in_draft(self._rows, figures.save_chart, self.kwargs["chart"])

    def _rows(self, snapshot: Snapshot) -> list[Row]:
        figures.chart_table(snapshot, self.kwargs["chart"])  # refuses an unknown chart
        return snapshot.operations(self.kwargs["chart"])


class ChartSerializer(serializers.Serializer):
    key = serializers.CharField()
    title = serializers.CharField()
    is_own = serializers.BooleanField(help_text="The station has changed the standard operations.")


class Charts(View):
    @operation(ChartSerializer(many=True))
    def get(self, request: Request, esr: str) -> Response:
        """List the technological charts"""
        snapshot = snapshot_of(self.station())
        own, charts = snapshot.data.charts, snapshot.outline.charts
        return self.page([{"key": key, "title": charts[key].title, "is_own": key in own} for key in charts])


class ResultSerializer(serializers.Serializer):
    key = serializers.CharField()
    title = serializers.CharField()
    value = serializers.FloatField(allow_null=True, help_text="What the map uses; null while there are gaps.")
    unit = serializers.CharField()
    is_adopted = serializers.BooleanField(help_text="The station takes it larger than calculated.")
    gaps = GapSerializer(many=True)
    calculation = CalculationSerializer(allow_null=True)


def _result(worked: Worked) -> dict[str, Any]:
    step, value = worked.step(), worked.value
    return {
        "key": worked.key,
        "title": worked.title,
        "value": float(value.value) if isinstance(value, Known) else None,
        "unit": step.unit if step else "",
        "is_adopted": worked.adopts,
        "gaps": GapSerializer(worked.gaps, many=True).data,
        "calculation": worked.calculation.as_json() if worked.calculation else None,
    }


class StationResults(View):
    @operation(ResultSerializer(many=True))
    def get(self, request: Request, esr: str) -> Response:
        """List what is calculated from the station's facts, with the working"""
        return self.page(
            [_result(each) for each in catalogue.by_key(Worksheet(snapshot_of(self.station()))).values()]
        )


class StationResult(View):
    @operation(ResultSerializer)
    def get(self, request: Request, esr: str, result: str) -> Response:
        """Read one of the station's results"""
        if (worked := catalogue.by_key(Worksheet(snapshot_of(self.station()))).get(result)) is None:
            raise NotFound(f"В проекте карты нет расчета {quoted(result)}.")
        return Response(_result(worked))


_STATION = "stations/<slug:esr>/"
routes = [
    *table_routes("norms/", RAILWAY_NORMS, Norms),
    *norm_tables.routes,
    *table_routes(f"{_STATION}norms/", OVERRIDES, Overrides),
    *table_routes(f"{_STATION}adopted/", _ADOPTED, Adopted),
    path(f"{_STATION}charts/", Charts.as_view(), name="charts"),
    *table_routes(f"{_STATION}charts/<slug:chart>/operations/", _OPERATIONS, Operations),
    path(f"{_STATION}calculations/", StationResults.as_view(), name="results"),
    path(f"{_STATION}calculations/<slug:result>/", StationResult.as_view(), name="result"),
]
