"""Forecast graphs: their inputs, building them, and the dispatcher's corrections."""

from functools import partial

from django.urls import path
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from techmap.api.base import Username, View
from techmap.api.schema import operation
from techmap.api.tables import Store, TableView, table_routes
from techmap.api.views.graphs import described
from techmap.forecasts import actions
from techmap.forecasts.models import Correction, Forecast
from techmap.forecasts.reports import Report
from techmap.forecasts.tables import LINE_TABLES, Inputs, declare
from techmap.timetable import forecasting

_SEEN = "The `revision` last read; another gets 412."


@extend_schema_field({"type": "string", "pattern": "^([01][0-9]|2[0-3]):[0-5][0-9]$"})
class ClockField(serializers.TimeField):
    def __init__(self) -> None:
        super().__init__("%H:%M", ["%H:%M"])


class ForecastSerializer(serializers.ModelSerializer):
    start = ClockField()

    class Meta:
        model = Forecast
        read_only_fields = ["id", "line", "built_at", "revision"]
        fields = [*read_only_fields, *actions.SETTINGS]


class ForecastGraphSerializer(serializers.Serializer):
    revision = serializers.IntegerField()
    outdated = serializers.BooleanField(help_text="What it was built from has changed since.")
    file = serializers.DictField(help_text="With the corrections in force; `techmap timetable` reads it.")
    report = serializers.DictField(help_text="What `techmap timetable --json` prints.")


class ForecastBuildSerializer(serializers.Serializer):
    revision = serializers.IntegerField(required=False, help_text=_SEEN)


class ArchivedCorrectionSerializer(serializers.ModelSerializer):
    correction = serializers.DictField(source="data")
    user = Username()
    ended_by = Username()

    class Meta:
        model = Correction
        fields = ["id", "correction", "text", "user", "at", "state", "ended_by", "ended_at"]


class CorrectionSerializer(serializers.Serializer):
    revision = serializers.IntegerField(help_text=_SEEN)
    correction = serializers.DictField(help_text="`kind`, `train` and the kind's own keys, as in the file.")


class UndoSerializer(serializers.Serializer):
    revision = serializers.IntegerField(help_text=_SEEN)
    everything = serializers.BooleanField(default=False, help_text="Back to the forecast as it was built.")


def _graph(forecast: Forecast) -> Response:
    made, corrections = actions.current(forecast), forecast.corrections.in_force()
    report = Report(forecast)
    assert report.stored is not None  # ``current`` refuses a forecast that was never built
    shown = {
        "revision": forecast.revision,
        "outdated": report.outdated,
        "file": report.stored.file | {"corrections": [each.data for each in corrections]},
        "report": forecasting.report(made),
    }
    return Response(ForecastGraphSerializer(shown).data)


class ForecastView(View):
    def forecast(self) -> Forecast:
        return actions.find(self.actor, self.kwargs["forecast"])


class Forecasts(ForecastView):
    @operation(ForecastSerializer(many=True))
    def get(self, request: Request, line: int) -> Response:
        """List a line's forecasts, the latest first"""
        found = actions.find_line(self.actor, line).forecasts.defer("built", "tables")
        return self.page(found, ForecastSerializer)

    @operation(ForecastSerializer, body=ForecastSerializer, status=201)
    def post(self, request: Request, line: int) -> Response:
        """Start a forecast"""
        made = actions.create(
            self.actor, actions.find_line(self.actor, line), **self.body(ForecastSerializer)
        )
        return Response(ForecastSerializer(made).data, 201)


class OneForecast(ForecastView):
    @operation(ForecastSerializer)
    def get(self, request: Request, forecast: int) -> Response:
        """Read a forecast's settings"""
        return Response(ForecastSerializer(self.forecast()).data)

    @operation(ForecastSerializer, body=ForecastSerializer)
    def patch(self, request: Request, forecast: int) -> Response:
        """Change its date, period or scheme"""
        actions.change(self.actor, found := self.forecast(), **self.body(ForecastSerializer))
        return Response(ForecastSerializer(found).data)


class Built(ForecastView):
    @operation(ForecastGraphSerializer)
    def get(self, request: Request, forecast: int) -> Response:
        """Read the forecast graph with its corrections"""
        return _graph(self.forecast())

    @operation(ForecastGraphSerializer, body=ForecastBuildSerializer)
    def post(self, request: Request, forecast: int) -> Response:
        """Build the forecast graph

        Earlier corrections stay in the archive, out of force. If data is missing, the error's code is
        `incomplete` and its `gaps` name it.
        """
        actions.build(self.actor, found := self.forecast(), **self.body(ForecastBuildSerializer))
        return _graph(found)


class Corrections(ForecastView):
    @operation(ArchivedCorrectionSerializer(many=True))
    def get(self, request: Request, forecast: int) -> Response:
        """List the archive of corrections"""
        archive = self.forecast().corrections.select_related("user", "ended_by")
        return self.page(archive, ArchivedCorrectionSerializer)

    @operation(ForecastGraphSerializer, body=CorrectionSerializer)
    def post(self, request: Request, forecast: int) -> Response:
        """Correct the forecast graph"""
        found, sent = self.forecast(), self.body(CorrectionSerializer)
        actions.correct(self.actor, found, sent["correction"], sent["revision"])
        return _graph(found)


class Undo(ForecastView):
    @operation(ForecastGraphSerializer, body=UndoSerializer)
    def post(self, request: Request, forecast: int) -> Response:
        """Undo the last correction, or all of them"""
        actions.undo(self.actor, found := self.forecast(), **self.body(UndoSerializer))
        return _graph(found)


class ForecastTable(ForecastView, TableView):
    def store(self) -> Store:
        key = self.table.key.removeprefix("forecast-")
        forecast = None if key in LINE_TABLES else self.forecast()
        line = forecast.line if forecast else actions.find_line(self.actor, self.kwargs["line"])
        return Store(
            lambda: Inputs(line, forecast).rows(key),
            partial(actions.save_table, self.actor, forecast or line, key),
            partial(actions.lock, line, forecast),
        )


_LINE, _FORECAST = "lines/<int:line>/forecasts", "forecasts/<int:forecast>"
routes = [
    path(f"{_LINE}/", Forecasts.as_view(), name="forecasts"),
    path(f"{_FORECAST}/", OneForecast.as_view(), name="forecast"),
    path(f"{_FORECAST}/graph/", Built.as_view(), name="forecast-graph"),
    path(f"{_FORECAST}/corrections/", Corrections.as_view(), name="forecast-corrections"),
    path(f"{_FORECAST}/undo/", Undo.as_view(), name="forecast-undo"),
]
for key, table in declare({}).items():
    prefix = _LINE if key in LINE_TABLES else _FORECAST
    routes += table_routes(f"{prefix}/{key}/", described(table, "forecast"), ForecastTable)
