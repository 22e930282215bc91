"""The page of a station's fact table, which also knows what applies to the station and what is implied."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.http import HttpRequest, HttpResponseBase, JsonResponse
from django.utils.cache import add_never_cache_headers

from stations.facts import facts_of
from stations.models import Station
from stations.renaming import is_named_elsewhere
from stations.schema.columns import Column
from stations.schema.station_facts import StationFacts
from stations.schema.table import fingerprint
from stations.signals import findings_wanted
from stations.tables.assistance import offered, typical_rows
from stations.tables.network import WithNeighbours
from stations.views.table_page import Sheet


@dataclass(frozen=True, kw_only=True)
class FactSheet(Sheet):
    station: Station

    @cached_property
    def facts(self) -> StationFacts:
        return facts_of(self.station)

    def respond(self, request: HttpRequest, template: str, context: dict[str, Any]) -> HttpResponseBase:
        if request.method == "GET" and "findings" in request.GET:
            return self._findings()
        return super().respond(request, template, context)

    def _findings(self) -> JsonResponse:
        """Asked for after a save, which therefore neither waits for the map nor fails with it."""
        answers = findings_wanted.send(Station, station=self.station, table=self.table.key)
        found = [finding for _, answer in answers for finding in answer or ()]
        response = JsonResponse({"version": fingerprint(self.rows), "findings": found})
        add_never_cache_headers(response)
        return response

    def _config(self) -> dict[str, Any]:
        key, column = self.table.key, self.table.column
        guidance = {
            row["id"]: {
                "implied": {n: column(n).show(value) for n, value in self.facts.implied(key, row).items()},
                "idle": self.facts.idle_cells(key, row),
            }
            for row in self.rows
        }
        return super()._config() | {
            "typical": typical_rows(self.table, self.facts),
            "guidance": guidance,
            "hasFindings": True,
            "isNamedElsewhere": is_named_elsewhere(self.table),
        }

    def _column(self, column: Column) -> dict[str, Any]:
        described = super()._column(column) | {
            "applies": self.facts.column_applies(self.table.key, column.name)
        }
        return described | offered(self.table, column, self.facts) if self.editable else described

    def _offers_the_register(self, column: Column) -> bool:
        if isinstance(self.table, WithNeighbours):
            return False
        return column.name == "base_station" or super()._offers_the_register(column)
