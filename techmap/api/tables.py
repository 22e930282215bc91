"""Routes for any ``Table``. The table checks the values, exactly as it does for the pages."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

from django.db import transaction
from django.urls import URLPattern, path
from drf_spectacular.utils import OpenApiParameter, extend_schema_view, inline_serializer
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from stations.errors import InvalidRows, NotFound, Stale
from stations.schema.columns import Column
from stations.schema.table import Row, fingerprint
from stations.tables.base import MAX_ROWS, Table
from stations.tables.cells import plain_cell
from stations.tables.matching import pair
from techmap.api.base import UNKNOWN_FIELD, Paging, View, tagged
from techmap.api.errors import Invalid
from techmap.api.schema import Declared, Json, closed_object, if_match, operation


@dataclass(frozen=True)
class Store:
    """One owner's rows. ``lock`` keeps other writers out between ``read`` and ``save``, an action."""

    read: Callable[[], list[Row]]
    save: Callable[[Sequence[Row], str], list[Row]]
    lock: Callable[[], object]


class WholeTable(Paging):
    """One page unless asked otherwise, so that what was read can be put back without losing rows."""

    page_size = MAX_ROWS


class Rows(serializers.Serializer):
    rows = serializers.ListField(child=serializers.DictField(), max_length=MAX_ROWS)


class TableView(View):
    """A subclass says in ``store`` whose rows these are, and checks the right to them."""

    table: Table
    pagination_class = WholeTable
    #: For the schema: the query parameters that a write takes, and the fields that it adds to its answer.
    write_query: ClassVar[Sequence[OpenApiParameter]] = ()
    write_answer: ClassVar[Json] = {}

    def store(self) -> Store:
        raise NotImplementedError

    def cells(self, sent: Any, prefix: str = "") -> Row:
        if problems := list(self._problems(sent)):
            raise Invalid((prefix + name, message) for name, message in problems)
        return dict(sent)

    def _problems(self, sent: Row) -> Iterator[tuple[str, str]]:
        kinds = {"id": "whole", **{column.name: column.kind for column in self.table.columns}}
        for name, value in sent.items():
            if name not in kinds:
                yield name, UNKNOWN_FIELD
            elif isinstance(value, bool) and kinds[name] != "flag":
                yield name, "Логическое значение здесь не подходит."

    def change(self, edit: Callable[[list[Row]], list[Row]], row_id: int | None = None) -> list[Row]:
        """Save what ``edit`` makes of the stored rows. A row's own version is as good as its table's."""
        store = self.store()
        with transaction.atomic():
            store.lock()
            rows = store.read()
            version, target = fingerprint(rows), rows if row_id is None else find(rows, row_id)
            if not self.expects(version, fingerprint(target)):
                current = {"rows" if row_id is None else "row": target, "version": fingerprint(target)}
                raise Stale("Эти данные уже изменил кто-то другой.", current)
            return store.save(edit(rows), version)

    def change_row(self, edit: Callable[[list[Row]], list[Row]], row_id: int | None = None) -> list[Row]:
        try:
            return self.change(edit, row_id)
        except InvalidRows as refusal:
            raise Invalid((error.column, error.message) for error in refusal.errors) from None


def find(rows: list[Row], row_id: int) -> Row:
    for row in rows:
        if row["id"] == row_id:
            return row
    raise NotFound("В этой таблице нет такой строки.")


def _untouched(rows: list[Row]) -> list[Row]:
    return [{"id": row["id"]} for row in rows]


def _emptied(table: Table) -> Row:
    """What replacing a row clears. A script may be older than a column, so that one keeps its value."""
    known_to_all = (each for each in table.columns if not each.supplementary and each.default is None)
    return dict.fromkeys(each.name for each in known_to_all if not each.frozen)


def _over_namesakes(table: Table, rows: list[Row], stored: list[Row]) -> list[Row]:
    """So that a script which keeps no ids loses none of the columns that it does not know."""
    has_sides = table.columns[0].frozen  # these and a single record are matched by the table itself
    if table.single or has_sides or not any(column.supplementary for column in table.columns):
        return rows
    claimed = [row.get("id") for row in rows]
    unknown = [row for row in rows if row.get("id") is None]
    namesakes = iter(pair(table, unknown, [row for row in stored if row["id"] not in claimed]))
    return [
        {**_emptied(table), **row, "id": old["id"]}
        if row.get("id") is None and (old := next(namesakes))
        else row
        for row in rows
    ]


def _one(row: Row, status: int = 200) -> Response:
    return tagged(Response(row, status), fingerprint(row))


class _Whole(TableView):
    def get(self, request: Request, **path: Any) -> Response:
        """list the rows"""
        rows = self.store().read()
        return tagged(self.page(rows), fingerprint(rows))

    def put(self, request: Request, **path: Any) -> Response:
        """replace the table

        Rows take the order given. One with a known `id` keeps the values that it leaves out. One with
        no `id` replaces the stored row of its name, as a PUT of that row would.
        """

        def sent(stored: list[Row]) -> list[Row]:
            rows = [self.cells(row, f"rows[{n}].") for n, row in enumerate(self.body(Rows)["rows"])]
            return _over_namesakes(self.table, rows, stored)

        try:
            rows = self.change(sent)
        except InvalidRows as refusal:
            raise Invalid((f"rows[{e.row}].{e.column}", e.message) for e in refusal.errors) from None
        whole = {"count": len(rows), "next": None, "previous": None, "results": rows}
        return tagged(Response(whole), fingerprint(rows))

    def post(self, request: Request, **path: Any) -> Response:
        """add a row at the end"""
        rows = self.change_row(lambda rows: [*_untouched(rows), {**self.cells(request.data), "id": None}])
        return _one(rows[-1], 201)


class _Row(TableView):
    def get(self, request: Request, id: int, **path: Any) -> Response:
        """read a row"""
        return _one(find(self.store().read(), id))

    def put(self, request: Request, id: int, **path: Any) -> Response:
        """replace a row

        A column that is left out is emptied, unless it is a supplementary one, such as a post's `role`.
        """
        return self._update(id, _emptied(self.table))

    def patch(self, request: Request, id: int, **path: Any) -> Response:
        """change some of a row's values"""
        return self._update(id, {})

    def delete(self, request: Request, id: int, **path: Any) -> Response:
        """delete a row"""
        self.change_row(lambda rows: [row for row in _untouched(rows) if row["id"] != id], id)
        return Response(status=204)

    def _update(self, row_id: int, blank: Row) -> Response:
        def edit(rows: list[Row]) -> list[Row]:
            cells = {**blank, **self.cells(self.request.data), "id": row_id}
            return [cells if row["id"] == row_id else row for row in _untouched(rows)]

        return _one(find(self.change_row(edit, row_id), row_id))


def _column_schema(column: Column) -> Json:
    schema: Json = {"type": "string", "title": column.heading, "nullable": not column.required}
    match column.kind:
        case "text":
            schema["maxLength"] = column.max_length
        case "whole" | "decimal":
            bounds = {"minimum": plain_cell(column.least), "maximum": plain_cell(column.most)}
            schema |= {name: bound for name, bound in bounds.items() if bound is not None}
            schema["type"] = "integer" if column.kind == "whole" else "number"
        case "choice":
            schema["enum"] = [*column.choices, *(() if column.required else ("", None))]
            schema["description"] = "\n".join(f"* `{key}` {name}" for key, name in column.choices.items())
        case "flag":
            schema["type"] = "boolean"
        case "date":
            schema["format"] = "date"
        case "time":
            schema["pattern"] = "^([01][0-9]|2[0-3]):[0-5][0-9]$"
        case "station":
            schema |= closed_object({"esr": {"type": "string"}, "name": {"type": "string"}}, ["esr"])
    return schema


def _sent_station(column: Column) -> Json:
    forms = [
        {"type": "string", "description": "An ЕСР code or a name.", "nullable": not column.required},
        closed_object({"esr": {"type": "string"}, "name": {"type": "string"}}, ["esr"]),
    ]
    return {"title": column.heading, "oneOf": forms}


def table_routes(prefix: str, table: Table, owner: type[TableView]) -> list[URLPattern]:
    """Rows kept in a JSON document have no lasting ids, so such a table is only read and put whole."""
    row = Declared.named(
        f"{table.key} row",
        {"id": {"type": "integer"}, **{column.name: _column_schema(column) for column in table.columns}},
        [column.name for column in table.columns if column.must_be_given],
    )
    row.accepted = {each.name: _sent_station(each) for each in table.columns if each.kind == "station"}
    rows = inline_serializer(f"{row.__name__}s", {"rows": row(many=True)})
    written = row
    if owner.write_answer:
        written = Declared.named(f"{table.key} saved row", row.properties | owner.write_answer, row.needed)
    guarded: dict[str, Any] = {"etag": True, "query": [if_match(), *owner.write_query]}
    left_out = {"post", "delete"} if table.fixed_rows or table.model is None else set()

    def view(methods: type[TableView], **described: Any) -> Any:
        described = {method: each for method, each in described.items() if method not in left_out}
        attributes = {
            "__module__": owner.__module__,
            "table": table,
            "title": table.title,
            "http_method_names": [*described, "head", "options"],
        }
        made: Any = type(row.__name__, (owner, methods), attributes)
        return extend_schema_view(**described)(made).as_view()

    whole = view(
        _Whole,
        get=operation(row(many=True), etag=True),
        put=operation(row(many=True), body=rows, **guarded),
        post=operation(written, body=row, status=201, **guarded),
    )
    one = view(
        _Row,
        get=operation(row, etag=True),
        put=operation(written, body=row, **guarded),
        patch=operation(written, body=row, **guarded),
        delete=operation(query=guarded["query"]),
    )
    routes = [path(prefix, whole, name=table.key)]
    return [*routes, path(f"{prefix}<int:id>/", one, name=f"{table.key}-row")] if table.model else routes
