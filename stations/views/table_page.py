"""The page of any editable table: showing, saving, exporting and importing it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponseBase, JsonResponse
from django.shortcuts import redirect, render
from django.utils.cache import add_never_cache_headers

from stations.errors import Forbidden, Refused
from stations.exchange.spreadsheets import WRITERS
from stations.exchange.tables import export_cells, import_lines, read_table_file
from stations.exchange.uploads import upload_for_preview
from stations.models import Division, Station
from stations.schema.columns import Column
from stations.schema.table import Row, fingerprint
from stations.tables.base import MAX_ROWS, Table
from stations.views.http import download, json_body

__all__ = ["Sheet"]


@dataclass(frozen=True)
class Sheet:
    table: Table
    rows: list[Row]
    save: Callable[[list[Row], str | None], list[Row]]  # an action, which checks the permission
    editable: bool
    suggestions: dict[str, list[str]] = field(default_factory=dict)
    typical: list[Row] = field(default_factory=list)

    def respond(self, request: HttpRequest, template: str, context: dict[str, Any]) -> HttpResponseBase:
        context = {"table": self.table, "editable": self.editable, **context}
        if request.method == "POST":
            if not self.editable:
                raise Forbidden("Эту таблицу вы можете только просматривать.")
            if request.content_type == "application/json":
                return self._save(request)
            return self._import(request, template, context)
        if write := WRITERS.get(kind := request.GET.get("format", "")):
            return download(write(export_cells(self.table.columns, self.rows)), f"{self.table.title}.{kind}")
        response = render(request, template, {**context, "sheet": self._config()})
        add_never_cache_headers(response)  # or «Назад» would bring back rows that have since been edited
        return response

    def _save(self, request: HttpRequest) -> JsonResponse:
        body = json_body(request, rows=list, version=str)
        if not all(isinstance(row, dict) for row in body["rows"]):
            raise Refused("Каждая строка таблицы должна быть объектом.")
        return JsonResponse(self.table.state(self.save(body["rows"], body["version"])))

    def _import(self, request: HttpRequest, template: str, context: dict[str, Any]) -> HttpResponseBase:
        confirmed = "token" in request.POST
        version = request.POST.get("version", "") if confirmed else fingerprint(self.rows)
        remarks: list[str] = []
        try:
            data, token = upload_for_preview(request)
            lines = read_table_file(self.table, data)
            changes = import_lines(
                self.table,
                lines,
                self.rows,
                lambda rows: self.save(rows, version),
                dry_run=not confirmed,
                remark=remarks.append,
            )
        except Refused as refusal:
            return render(
                request, template, {**context, "sheet": self._config(), "refusal": refusal}, status=400
            )
        if confirmed:
            messages.success(request, f"Таблица загружена. Изменений: {len(changes)}.")
            return redirect(request.path)
        preview = {"changes": changes, "remarks": remarks, "token": token, "version": version}
        return render(request, template, {**context, "preview": preview})

    def _config(self) -> dict[str, Any]:
        return {
            **self.table.state(self.rows),
            "title": self.table.title,
            "columns": [self._column(column) for column in self.table.columns],
            "single": self.table.single,
            "fixedRows": self.table.fixed_rows or self.table.single,
            "removalWarning": self.table.removal_warning,
            "maxRows": MAX_ROWS,
            "editable": self.editable,
            "typical": self.typical,
        }

    def _column(self, column: Column) -> dict[str, Any]:
        choices = ["да", "нет"] if column.kind == "flag" else list(column.choices.values())
        offered = self.suggestions.get(column.name, [])
        if column.kind == "division":
            choices = [division.name for division in Division.objects.all()]
        if column.kind == "station" and self.editable and not self.table.fixed_rows:
            offered = [f"{esr} {name}" for esr, name in Station.objects.values_list("esr", "name")]
        return {
            "name": column.name,
            "label": column.label,
            "heading": column.heading,
            "hint": column.hint,
            "kind": column.kind,
            "short": column.kind == "text" and column.max_length <= 40,
            "locked": not self.editable or (column.frozen and self.table.fixed_rows),
            "needed": self.table.model is not None and self.table.is_needed(column),
            "frozen": column.frozen,
            "choices": choices,
            "suggestions": offered,
        }
