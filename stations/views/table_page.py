"""The page of any editable table: showing, saving, exporting and importing it."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from functools import partial
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponseBase, JsonResponse
from django.shortcuts import redirect, render
from django.utils.cache import add_never_cache_headers

from stations.consequences import Consequence, Saved, Unconfirmed, shown
from stations.errors import Forbidden, Refused
from stations.exchange.grids import Line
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
    save: Callable[..., list[Row]]  # an action, which takes rows and a version and checks the permission
    editable: bool
    suggestions: dict[str, list[str]] = field(default_factory=dict)
    typical: list[Row] = field(default_factory=list)
    asks_first: bool = False  # the action also takes ``confirmed``, and gives rows with consequences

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
        try:
            rows = self._store(body["rows"], body["version"], body.get("confirmed"))
        except Unconfirmed as question:
            reply = {"code": question.code, "message": str(question), "current": self.table.state(self.rows)}
            return JsonResponse(reply | question.details(), status=question.status)
        told = {"consequences": list(map(asdict, rows.consequences))} if isinstance(rows, Saved) else {}
        return JsonResponse(self.table.state(rows) | told)

    def _store(self, rows: list[Row], version: str, confirmed: str | None) -> list[Row]:
        return self.save(rows, version, confirmed=confirmed) if self.asks_first else self.save(rows, version)

    def _import(self, request: HttpRequest, template: str, context: dict[str, Any]) -> HttpResponseBase:
        was_previewed = "token" in request.POST
        version = request.POST.get("version", "") if was_previewed else fingerprint(self.rows)
        try:
            data, token = upload_for_preview(request)
            lines = read_table_file(self.table, data)
            if was_previewed:
                with suppress(Unconfirmed):  # the consequences are no longer those that were shown
                    save = partial(self._store, version=version, confirmed=request.POST.get("confirmed"))
                    changes = import_lines(self.table, lines, self.rows, save, dry_run=False)
                    messages.success(request, f"Таблица загружена. Изменений: {len(changes)}.")
                    return redirect(request.path)
            preview = self._preview(lines, version) | {"token": token, "is_repeated": was_previewed}
        except Refused as refusal:
            return render(
                request, template, {**context, "sheet": self._config(), "refusal": refusal}, status=400
            )
        return render(request, template, {**context, "preview": preview})

    def _preview(self, lines: list[Line], version: str) -> dict[str, Any]:
        remarks: list[str] = []
        consequences: list[Consequence] = []

        def save(rows: list[Row]) -> list[Row]:
            saved = self.save(rows, version)
            consequences.extend(saved.consequences if isinstance(saved, Saved) else ())
            return saved

        changes = import_lines(self.table, lines, self.rows, save, dry_run=True, remark=remarks.append)
        return {"changes": changes, "remarks": remarks, "version": version, **shown(consequences)}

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
            "asksFirst": self.asks_first,
        }

    def _column(self, column: Column) -> dict[str, Any]:
        choices = ["да", "нет"] if column.kind == "flag" else list(column.choices.values())
        offered = self.suggestions.get(column.name, [])
        if column.kind == "division":
            choices = [division.name for division in Division.objects.all()]
        if column.kind == "station" and self.editable and self._offers_the_register(column):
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

    def _offers_the_register(self, column: Column) -> bool:
        return not self.table.fixed_rows
