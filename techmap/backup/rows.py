"""A table's rows as JSON lines that mean the same on SQLite and PostgreSQL.

Django's serializers would cut microseconds, mistake JSON's null for SQL's, and save row by row.
"""

import json
from base64 import b64encode
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import date, time, timedelta
from decimal import Decimal
from typing import Any
from uuid import UUID

from django.db import connection, transaction
from django.db.models import Field, JSONField, Model, TextField
from django.db.models.functions import Cast
from django.utils.duration import duration_iso_string

ROWS_AT_ONCE = 50  # an edition's row is a whole map
BYTES_AT_ONCE = 500_000


@contextmanager
def snapshot() -> Iterator[None]:
    """Every read inside sees the same moment, and no writer waits."""
    if connection.vendor == "postgresql":
        with transaction.atomic(durable=True):
            _execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
            yield
    else:
        _execute("BEGIN DEFERRED")  # atomic() would take the write lock
        try:
            yield
        finally:
            connection.connection.rollback()


def fields(model: type[Model]) -> dict[str, Field]:
    return {f.attname: f for f in model._meta.local_concrete_fields if not f.generated}


def dump(model: type[Model]) -> Iterator[bytes]:
    """A JSON column goes as its text, so its keys keep their order."""
    columns = [Cast(name, TextField()) if _is_json(f) else name for name, f in fields(model).items()]
    for row in model._base_manager.order_by("pk").values_list(*columns).iterator(ROWS_AT_ONCE):
        yield json.dumps(row, default=_as_text, ensure_ascii=False, separators=(",", ":")).encode() + b"\n"


def load(model: type[Model], columns: list[str], lines: Iterable[bytes]) -> None:
    """Plain INSERTs: no default, ``auto_now`` or signal gets to change a value."""
    quote, known = connection.ops.quote_name, fields(model)
    targets = [known[name] for name in columns]
    names, places = ", ".join(quote(str(f.column)) for f in targets), ", ".join(["%s"] * len(targets))
    insert = f"INSERT INTO {quote(model._meta.db_table)} ({names}) VALUES ({places})"
    with connection.cursor() as cursor:

        def prepared(field: Field, value: Any) -> Any:
            if value is None or _is_json(field):
                return value
            return field.get_db_prep_save(field.to_python(value), cursor.db)

        for batch in _batches(lines):
            rows = [[prepared(*cell) for cell in zip(targets, json.loads(n), strict=True)] for n in batch]
            cursor.executemany(insert, rows)


def last_id(model: type[Model]) -> int:
    """Editions remember facts by id, so a deleted row's id must not be given out again."""
    if not model._meta.auto_field:
        return 0
    if connection.vendor == "postgresql":
        found = _execute("SELECT pg_sequence_last_value(%s)", _sequence(model))
    else:
        found = _execute("SELECT seq FROM sqlite_sequence WHERE name = %s", model._meta.db_table)
    highest = model._base_manager.order_by("-pk").values_list("pk", flat=True).first()
    return max(found or 0, highest or 0)


def set_last_id(model: type[Model], value: int) -> None:
    if connection.vendor == "postgresql":
        _execute("SELECT setval(%s, %s)", _sequence(model), value)
    else:
        _execute("DELETE FROM sqlite_sequence WHERE name = %s", model._meta.db_table)
        _execute("INSERT INTO sqlite_sequence (name, seq) VALUES (%s, %s)", model._meta.db_table, value)


def _sequence(model: type[Model]) -> str:
    table = connection.ops.quote_name(model._meta.db_table)
    return _execute("SELECT pg_get_serial_sequence(%s, %s)", table, model._meta.pk.column)


def _execute(statement: str, *parameters: Any) -> Any:
    """Gives the first value of the answer, if there is one."""
    with connection.cursor() as cursor:
        cursor.execute(statement, parameters)
        return row[0] if cursor.description and (row := cursor.fetchone()) else None


def _is_json(field: Field) -> bool:
    return isinstance(field, JSONField)


def _as_text(value: object) -> str:
    match value:
        case date() | time():
            return value.isoformat()
        case Decimal() | UUID():
            return str(value)
        case timedelta():
            return duration_iso_string(value)
        case bytes() | memoryview():
            return b64encode(value).decode()
    raise TypeError(f"A backup cannot hold a {type(value).__name__}.")


def _batches(lines: Iterable[bytes]) -> Iterator[list[bytes]]:
    batch, size = [], 0
    for line in lines:
        batch.append(line)
        size += len(line)
        if size >= BYTES_AT_ONCE:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch
