"""A station's fact tables, with routes for each one in the catalogue."""

from functools import partial
from typing import Any

from django.urls import path
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from stations import actions
from stations.access import Right, lock, lock_stations
from stations.facts import facts_of
from stations.models import Station
from stations.schema.station_facts import StationFacts
from stations.tables.base import Table
from stations.tables.catalogue import FACT_TABLES, fact_table
from stations.tables.network import SECTIONS
from techmap.api.base import View
from techmap.api.schema import one_of, operation
from techmap.api.tables import Store, TableView, table_routes


class Facts(TableView):
    def store(self) -> Store:
        station = self.station(self.right(Right.VIEW, Right.EDIT_FACTS))
        return Store(
            partial(self.table.rows, station),
            partial(actions.save_facts, self.actor, station, self.table),
            partial(_lock_with_neighbours if self.table is SECTIONS else lock, station),
        )


def _lock_with_neighbours(station: Station) -> None:
    """In the order that the action locks them, or two neighbours could wait for each other."""
    near = [station.pk, *station.ends.values_list("neighbour", flat=True)]
    lock_stations(near)


class TableStateSerializer(serializers.Serializer):
    key = serializers.CharField(read_only=True)
    title = serializers.CharField(read_only=True)
    rows = serializers.IntegerField(read_only=True)
    has_gaps = serializers.BooleanField(read_only=True)
    may_be_absent = serializers.BooleanField(read_only=True)
    absent = serializers.BooleanField(help_text="The table is empty on purpose, and the map says so.")
    applies = serializers.BooleanField(read_only=True, help_text="False if this station does not need it.")


class ImpliedSerializer(serializers.Serializer):
    id = serializers.IntegerField(help_text="The row's.")
    values = serializers.DictField(help_text="By column, as the row would hold them.")


class TableDetailSerializer(TableStateSerializer):
    columns = serializers.ListField(
        child=serializers.CharField(), read_only=True, help_text="Those that apply."
    )
    implied = ImpliedSerializer(many=True, read_only=True, help_text="What empty cells stand for in the map.")


def _state(facts: StationFacts, table: Table) -> dict[str, Any]:
    return {
        "key": table.key,
        "title": table.title,
        "may_be_absent": table.may_be_absent,
        "rows": len(facts.rows(table.key)),
        "has_gaps": facts.lacks(table.key),
        "absent": table.key in facts.absent,
        "applies": facts.applies(table.key),
    }


class Tables(View):
    @operation(TableStateSerializer(many=True))
    def get(self, request: Request, esr: str) -> Response:
        """List the fact tables, with how far each is filled"""
        facts = facts_of(self.station())
        return self.page([_state(facts, table) for table in FACT_TABLES.values()])


class OneTable(View):
    @operation(TableDetailSerializer, query=[one_of("table", FACT_TABLES)])
    def get(self, request: Request, esr: str, table: str) -> Response:
        """Read a table's state, the columns that apply, and the values that its empty cells stand for"""
        facts, declared = facts_of(self.station()), fact_table(table)
        implied = [{"id": row["id"], "values": facts.implied(table, row)} for row in facts.stored[table]]
        detail = {
            "columns": [each.name for each in declared.columns if facts.column_applies(table, each.name)],
            "implied": [each for each in implied if each["values"]],
        }
        return Response(_state(facts, declared) | detail)

    @operation(TableStateSerializer, body=TableStateSerializer, query=[one_of("table", FACT_TABLES)])
    def put(self, request: Request, esr: str, table: str) -> Response:
        """Say that the station has none of these, or take that back"""
        station, declared = self.station(Right.EDIT_FACTS), fact_table(table)
        actions.declare_absent(self.actor, station, declared, self.body(TableDetailSerializer)["absent"])
        return Response(_state(facts_of(station), declared))


routes = [
    path("stations/<slug:esr>/tables/", Tables.as_view(), name="tables"),
    path("stations/<slug:esr>/tables/<slug:table>/", OneTable.as_view(), name="table"),
]
for key, each in FACT_TABLES.items():
    routes += table_routes(f"stations/<slug:esr>/{key}/", each, Facts)
