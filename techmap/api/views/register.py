"""Stations, divisions, lines and the log."""

from collections.abc import Sequence
from dataclasses import asdict
from functools import partial
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.db import IntegrityError
from django.db.models import QuerySet
from django.forms.models import model_to_dict
from django.shortcuts import get_object_or_404
from django.urls import path
from django_filters import rest_framework as filters
from drf_spectacular.utils import OpenApiParameter
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.status import is_success

from stations import actions
from stations.access import Right
from stations.consequences import Saved
from stations.errors import Conflict
from stations.forms import LineForm, StationForm
from stations.models import Change, Division, Line, Station
from stations.models.register import StationQuerySet
from stations.schema.table import Row
from stations.tables.cells import find_division
from stations.tables.network import DIVISIONS, LINE_STOPS
from techmap.api.base import FilteredView, Username, View
from techmap.api.errors import Invalid, by_path
from techmap.api.schema import closed_object, operation
from techmap.api.tables import Store, TableView, table_routes
from techmap.maps.status import STATES, with_status


class DivisionField(serializers.CharField):
    """A division goes by its name."""

    def run_validation(self, data: Any = serializers.empty) -> Any:
        name = super().run_validation(data)
        return find_division(name) if name else None


class DivisionFilter(filters.CharFilter):
    def __init__(self, field_name: str) -> None:
        super().__init__(field_name, help_text="A division's name or id.")

    def filter(self, queryset: QuerySet, value: str) -> QuerySet:
        if not value:
            return queryset
        by_id = {str(division.pk): division for division in Division.objects.all()}
        try:
            return super().filter(queryset, by_id.get(value) or find_division(value))
        except ValidationError as error:
            raise Invalid([("division", error.messages[0])]) from None


class StationSerializer(serializers.Serializer):
    esr = serializers.CharField(max_length=6)
    name = serializers.CharField(max_length=200)
    division = DivisionField(allow_null=True, required=False)
    is_demo = serializers.BooleanField(read_only=True, help_text="Its facts are made up.")
    edition_number = serializers.IntegerField(read_only=True, allow_null=True, help_text="In force today.")
    edition_date = serializers.DateField(read_only=True, allow_null=True, help_text="When it was approved.")


class StationFilter(filters.FilterSet):
    search = filters.CharFilter(method="by_words", help_text="Parts of the name or of the code.")
    division = DivisionFilter("division")
    line = filters.ModelChoiceFilter("stops__line", queryset=Line.objects.all(), help_text="A line's id.")
    state = filters.ChoiceFilter(method="by_state", choices=[(key, each[0]) for key, each in STATES.items()])

    def by_words(self, stations: StationQuerySet, name: str, words: str) -> StationQuerySet:
        return stations.search(words)

    def by_state(self, stations: StationQuerySet, name: str, state: str) -> StationQuerySet:
        return stations.filter(STATES[state][1])


def _save(
    view: View, form_class: type[forms.ModelForm], record: Any, sent: dict[str, Any], action: Any
) -> Any:
    """Through the page's own form, so that the rules are the same."""
    kept = model_to_dict(record) if view.request.method == "PATCH" else {}
    form = form_class({**kept, **sent}, instance=record)
    if not form.is_valid():
        raise Invalid(by_path(form.errors))
    try:
        return action(view.actor, form.instance)
    except IntegrityError:
        raise Conflict("Этот код только что занял кто-то другой.") from None


def _station(station: Station, status: int = 200) -> Response:
    return Response(StationSerializer(with_status(Station.objects.filter(pk=station.pk)).get()).data, status)


class Stations(FilteredView):
    queryset = Station.objects.none()
    filterset_class = StationFilter

    @operation(StationSerializer(many=True))
    def get(self, request: Request) -> Response:
        """List the stations that the user may read"""
        # A state tells of the draft, which a reader does not see.
        right = Right.VIEW if request.query_params.get("state") else Right.READ
        self.actor.require(right)
        return self.page(self.filter_queryset(with_status(self.actor.stations(right))), StationSerializer)

    @operation(StationSerializer, body=StationSerializer, status=201)
    def post(self, request: Request) -> Response:
        """Add a station"""
        self.actor.require(Right.MANAGE)
        sent = self.body(StationSerializer)
        return _station(_save(self, StationForm, Station(), sent, actions.save_station), 201)


class OneStation(View):
    @operation(StationSerializer)
    def get(self, request: Request, esr: str) -> Response:
        """Read a station"""
        return _station(self.station(Right.READ))

    @operation(StationSerializer, body=StationSerializer)
    def patch(self, request: Request, esr: str) -> Response:
        """Change a station's code, name or division"""
        station = self.station(Right.MANAGE)
        return _station(_save(self, StationForm, station, self.body(StationSerializer), actions.save_station))

    put = patch


class LineSerializer(serializers.Serializer):
    id = serializers.IntegerField(read_only=True)
    code = serializers.CharField(max_length=20)
    name = serializers.CharField(max_length=200)


class Lines(View):
    @operation(LineSerializer(many=True))
    def get(self, request: Request) -> Response:
        """List the lines"""
        self.actor.require(Right.READ)
        return self.page(Line.objects.all(), LineSerializer)

    @operation(LineSerializer, body=LineSerializer, status=201)
    def post(self, request: Request) -> Response:
        """Add a line"""
        self.actor.require(Right.MANAGE)
        line = _save(self, LineForm, Line(), self.body(LineSerializer), actions.save_line)
        return Response(LineSerializer(line).data, 201)


class OneLine(View):
    @operation(LineSerializer)
    def get(self, request: Request, line: int) -> Response:
        """Read a line"""
        self.actor.require(Right.READ)
        return Response(LineSerializer(get_object_or_404(Line, pk=line)).data)

    @operation(LineSerializer, body=LineSerializer)
    def patch(self, request: Request, line: int) -> Response:
        """Change a line's code or name"""
        self.actor.require(Right.MANAGE)
        found = get_object_or_404(Line, pk=line)
        saved = _save(self, LineForm, found, self.body(LineSerializer), actions.save_line)
        return Response(LineSerializer(saved).data)

    put = patch


class Stops(TableView):
    """The answer to a write tells its consequences. That to DELETE has no body, so a header has the codes."""

    write_query = [
        OpenApiParameter("dry_run", bool, description="Answer with the `consequences`, but store nothing.")
    ]
    write_answer = {
        "consequences": {
            "type": "array",
            "items": closed_object(
                {"code": {"type": "string"}, "text": {"type": "string"}, "serious": {"type": "boolean"}},
                ["code", "text", "serious"],
            ),
        }
    }
    saved: Saved | None = None

    def store(self) -> Store:
        self.actor.require(self.right(Right.VIEW, Right.MANAGE))
        line = get_object_or_404(Line, pk=self.kwargs["line"])

        def save(rows: Sequence[Row], version: str) -> Saved:
            self.saved = actions.save_line_stops(self.actor, line, rows, version, dry_run=self.is_dry_run)
            return self.saved

        return Store(
            partial(LINE_STOPS.rows, line), save, lambda: Line.objects.select_for_update().get(pk=line.pk)
        )

    @property
    def is_dry_run(self) -> bool:
        sent = self.request.query_params.get("dry_run", "false").lower()
        if sent not in ("true", "1", "false", "0"):
            raise Invalid([("dry_run", "Нужно true или false.")])
        return sent in ("true", "1")

    def cells(self, sent: Any, prefix: str = "") -> Row:
        """An answer can be sent back as it is."""
        return super().cells({name: cell for name, cell in sent.items() if name != "consequences"}, prefix)

    def finalize_response(self, request: Request, response: Response, *args: Any, **kwargs: Any) -> Response:
        if self.saved is not None and is_success(response.status_code):
            consequences = self.saved.consequences
            response["Techmap-Consequences"] = ", ".join(dict.fromkeys(each.code for each in consequences))
            if response.data is not None:
                response.data = {**response.data, "consequences": list(map(asdict, consequences))}
            if self.is_dry_run:
                del response["ETag"]
        return super().finalize_response(request, response, *args, **kwargs)


class Divisions(TableView):
    def store(self) -> Store:
        self.actor.require(self.right(Right.READ, Right.MANAGE))
        return Store(
            partial(DIVISIONS.rows, None),
            partial(actions.save_divisions, self.actor),
            lambda: list(Division.objects.select_for_update(no_key=True)),
        )


class ChangeSerializer(serializers.ModelSerializer):
    esr = serializers.CharField(source="station.esr", allow_null=True)
    user = Username()

    class Meta:
        model = Change
        fields = ["id", "at", "esr", "user", "code", "subject", "before", "after", "reason"]


class ChangeFilter(filters.FilterSet):
    user = filters.CharFilter("user__username")
    code = filters.CharFilter("code")
    since = filters.DateFilter("at", "date__gte")
    until = filters.DateFilter("at", "date__lte")


class Log(FilteredView):
    queryset = Change.objects.none()
    filterset_class = ChangeFilter

    @operation(ChangeSerializer(many=True))
    def get(self, request: Request, esr: str = "") -> Response:
        """Read the log, latest first"""
        if not esr:
            self.actor.require(Right.MANAGE)
        changes = self.station().changes if esr else Change.objects
        return self.page(self.filter_queryset(changes.select_related("user", "station")), ChangeSerializer)


routes = [
    path("stations/", Stations.as_view(), name="stations"),
    path("stations/<slug:esr>/", OneStation.as_view(), name="station"),
    path("stations/<slug:esr>/log/", Log.as_view(), name="station-log"),
    path("log/", Log.as_view(), name="log"),
    path("lines/", Lines.as_view(), name="lines"),
    path("lines/<int:line>/", OneLine.as_view(), name="line"),
    *table_routes("lines/<int:line>/stops/", LINE_STOPS, Stops),
    *table_routes("divisions/", DIVISIONS, Divisions),
]
