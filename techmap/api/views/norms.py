"""The railway's half-trip table, and confirming the norms with their source."""

from functools import partial

from django.urls import path
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from stations.access import Right
from techmap.api.base import View
from techmap.api.schema import operation
from techmap.api.tables import Store, TableView, table_routes
from techmap.maps import norm_tables, norms
from techmap.maps.actions import norm_sources
from techmap.maps.confirmation import RailwayStandard
from techmap.maps.norm_tables import HALF_TRIPS


class HalfTrips(TableView):
    def store(self) -> Store:
        self.actor.require(self.right(Right.READ, Right.MANAGE))
        return Store(
            norm_tables.half_trip_rows, partial(norm_sources.save_half_trips, self.actor), norms.lock
        )


class NormSourceSerializer(serializers.Serializer):
    def get_fields(self) -> dict[str, serializers.Field]:
        # Declared here, because a serializer has a ``source`` attribute of its own.
        named = serializers.CharField(help_text="The document, as maps print it.")
        return {"source": named, **super().get_fields()}


class HalfTripsSource(View):
    @operation(NormSourceSerializer)
    def get(self, request: Request) -> Response:
        """Read the source of the half-trip table"""
        self.actor.require(Right.READ)
        return Response({"source": norm_tables.stored("half-trips").source})

    @operation(NormSourceSerializer, body=NormSourceSerializer)
    def put(self, request: Request) -> Response:
        """Name the source of the half-trip table

        The table takes other values than the textbook's only once it has one.
        """
        self.actor.require(Right.MANAGE)
        norm_sources.set_table_source(self.actor, "half-trips", self.body(NormSourceSerializer)["source"])
        return self.get(request)

    @operation()
    def delete(self, request: Request) -> Response:
        """Go back to the textbook's half-trip table"""
        norm_sources.reset_half_trips(self.actor)
        return Response(status=204)


class UnconfirmedNormSerializer(serializers.Serializer):
    key = serializers.CharField()
    title = serializers.CharField()
    value = serializers.FloatField()
    unit = serializers.CharField()


class BandSerializer(serializers.Serializer):
    up_to_m = serializers.IntegerField()
    a_min = serializers.FloatField()
    b_min = serializers.FloatField()


class ChartTimeSerializer(serializers.Serializer):
    chart = serializers.CharField()
    operation = serializers.CharField()
    minutes = serializers.FloatField()


class UnconfirmedSerializer(serializers.Serializer):
    is_confirmed = serializers.BooleanField(help_text="Nothing is marked as a textbook value.")
    norms = UnconfirmedNormSerializer(many=True)
    half_trips = BandSerializer(many=True)
    chart_times = ChartTimeSerializer(many=True)
    version = serializers.CharField(help_text="Send it back to confirm exactly these values.")


class ConfirmingSerializer(NormSourceSerializer):
    version = serializers.CharField()


def _unconfirmed() -> Response:
    standard = RailwayStandard.read()
    state = {"is_confirmed": not standard.unconfirmed, "version": standard.version}
    return Response(standard.to_confirm() | state)


class Confirmation(View):
    @operation(UnconfirmedSerializer)
    def get(self, request: Request) -> Response:
        """List the values that are still marked as the textbook's"""
        self.actor.require(Right.READ)
        return _unconfirmed()

    @operation(UnconfirmedSerializer, body=ConfirmingSerializer)
    def post(self, request: Request) -> Response:
        """Confirm them all with one source

        No value changes. The answer is 412 if they are no longer those of `version`.
        """
        self.actor.require(Right.MANAGE)
        norm_sources.confirm_norms(self.actor, **self.body(ConfirmingSerializer))
        return _unconfirmed()


class Withdrawal(View):
    @operation(UnconfirmedSerializer, body=NormSourceSerializer)
    def post(self, request: Request) -> Response:
        """Mark what a source confirmed as the textbook's again

        A value that differs from the textbook's keeps its source.
        """
        self.actor.require(Right.MANAGE)
        norm_sources.withdraw_norms(self.actor, **self.body(NormSourceSerializer))
        return _unconfirmed()


routes = [
    *table_routes("norms/half-trips/", HALF_TRIPS, HalfTrips),
    path("norms/half-trips/source/", HalfTripsSource.as_view(), name="half-trip-norms-source"),
    path("norms/confirmation/", Confirmation.as_view(), name="norms-confirmation"),
    path("norms/withdrawal/", Withdrawal.as_view(), name="norms-withdrawal"),
]
