"""The one mechanism behind every editable table: read its rows, and save them as a whole."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Self

from django.core.exceptions import ValidationError
from django.db import models

from stations.errors import CellError, InvalidRows, Refused, Stale
from stations.models.fields import MODELS
from stations.schema.columns import Column
from stations.schema.table import Row, TableSchema, completed, fingerprint, numbered
from stations.tables.cells import parse_cell, plain_cell
from stations.text import fold, quoted

__all__ = ["Table"]

MAX_ROWS = 2000


@dataclass(frozen=True, eq=False)
class _LeadingArguments:
    """The order of ``Table``'s first arguments, which is public. The rest follow as in ``TableSchema``."""

    key: str
    title: str
    model: Any  # None for rows kept in a JSON document
    columns: tuple[Column, ...]
    hint: str = ""
    owner_field: str = "station"


@dataclass(frozen=True, eq=False)
class Table(TableSchema, _LeadingArguments):
    @classmethod
    def of(cls, schema: TableSchema, **storage: Any) -> Self:
        """The declared table over the model that follows it."""
        return cls(**vars(schema), **{"model": MODELS[schema.key], **storage})

    # Storage. Tables over shared or computed records override these.

    def records(self, owner: Any) -> list[Any]:
        records = self.model.objects.filter(**self._owned_by(owner))
        related = [column.name for column in self.columns if column.kind in ("station", "division")]
        return list(records.select_related(*related) if related else records)

    def create(self, owner: Any, values: Row) -> Any:
        return self.model(**self._owned_by(owner))

    def get(self, record: Any, name: str) -> Any:
        return getattr(record, name)

    def put(self, record: Any, values: Row) -> None:
        for name, value in values.items():
            setattr(record, name, value)
        record.save()

    def remove(self, record: Any) -> None:
        try:
            record.delete()
        except models.ProtectedError:
            raise Refused(
                f"Строку {quoted(record)} нельзя удалить: на нее ссылаются другие записи."
            ) from None

    def parse(self, owner: Any, column: Column, typed: object) -> Any:
        return parse_cell(column, typed)

    def identified(self, owner: Any, typed: Sequence[Row], records: Mapping[int, Any]) -> Sequence[Row]:
        """The rows, with an id for each that is known to be a stored one though it came without."""
        return typed

    def validate(self, owner: Any, record: Any | None, values: Row) -> None:
        """Rules that span the columns of a row; raise ``ValidationError({column: message})``."""

    def _owned_by(self, owner: Any) -> dict[str, Any]:
        return {self.owner_field: owner} if self.owner_field else {}

    # Reading

    def row(self, record: Any) -> Row:
        return {"id": record.pk, **{c.name: plain_cell(self.get(record, c.name)) for c in self.columns}}

    def rows(self, owner: Any) -> list[Row]:
        return [self.row(record) for record in self.records(owner)]

    def state(self, rows: list[Row]) -> dict[str, Any]:
        """What the editor holds: every cell as text, and the version it must send back."""
        cells = [{"id": row["id"], **{c.name: c.editable(row[c.name]) for c in self.columns}} for row in rows]
        return {"rows": cells, "version": fingerprint(rows)}

    # Saving

    def save(self, owner: Any, typed: Sequence[Row], version: str | None) -> tuple[list[Row], list[Row]]:
        """Make the table equal to ``typed``, all or nothing. Returns the rows before and after.

        The caller checks the permission, holds the owner's lock and writes the log.
        A column that a row leaves out keeps its value.
        """
        records = {record.pk: record for record in self.records(owner)}
        before = [self.row(record) for record in records.values()]
        self._check_version(before, version)
        parsed = self._parse(owner, typed, dict(records))
        kept = {record.pk for record, _ in parsed if record}
        if self.fixed_rows and (len(kept) != len(records) or len(kept) != len(parsed)):
            raise Refused("В этой таблице нельзя добавлять и удалять строки.")
        for pk in records.keys() - kept:
            self.remove(records[pk])
        for position, (record, values) in enumerate(parsed):
            if hasattr(self.model, "position"):
                values["position"] = position
            if record is None:
                self.put(self.create(owner, values), values)
            elif changed := {name: new for name, new in values.items() if self.get(record, name) != new}:
                self.put(record, changed)
        return before, self.rows(owner)

    def planned(self, owner: Any, typed: Sequence[Row], version: str | None) -> list[Row]:
        """The models' values that ``save`` would store; it refuses the same values. Nothing is written."""
        records = {record.pk: record for record in self.records(owner)}
        self._check_version([self.row(record) for record in records.values()], version)
        return [values for _, values in self._parse(owner, typed, records)]

    def revise(self, current: list[Row], typed: Sequence[Row], version: str | None) -> list[Row]:
        """``save`` for a table kept as plain rows in a JSON document: returns the rows to keep."""
        current = completed(current, self.columns)
        self._check_version(current, version)
        stored = {row["id"]: {c.name: c.editable(row[c.name]) for c in self.columns} for row in current}
        whole = [
            {**stored.get(row["id"], {}), **row} if isinstance(row.get("id"), int) else row for row in typed
        ]
        return numbered(self._plain(values) for _, values in self._parse(None, whole, {}))

    def _check_version(self, current: list[Row], version: str | None) -> None:
        if version is not None and version != fingerprint(current):
            raise Stale("Пока вы работали, эту таблицу изменил кто-то другой.", self.state(current))

    def _plain(self, values: Row) -> Row:
        return {column.name: plain_cell(values[column.name]) for column in self.columns}

    def _parse(
        self, owner: Any, typed: Sequence[Row], unclaimed: dict[int, Any]
    ) -> list[tuple[Any | None, Row]]:
        limit = 1 if self.single else MAX_ROWS
        if len(typed) > limit:
            raise Refused(f"Наибольшее число строк в этой таблице – {limit}, а получено {len(typed)}.")
        parsed, errors = [], []
        for index, cells in enumerate(self.identified(owner, typed, unclaimed)):
            # An unknown id is a row that was deleted and is now being put back.
            record = unclaimed.pop(cells["id"], None) if isinstance(cells.get("id"), int) else None
            if self.single and unclaimed:
                _, record = unclaimed.popitem()
            values, problems = self._parse_row(owner, record, cells)
            parsed.append((record, values))
            errors += [CellError(index, name, message) for name, message in problems.items()]
        if not errors:
            rows = [self._plain(values) for _, values in parsed]
            errors = [error for check in (self._repeats, *self.checks) for error in check(rows)]
        if errors:
            raise InvalidRows(errors)
        return parsed

    def _parse_row(self, owner: Any, record: Any | None, cells: Row) -> tuple[Row, dict[str, str]]:
        values, problems = {}, {}
        for column in self.columns:
            try:
                if record is not None and column.name not in cells:
                    values[column.name] = self.get(record, column.name)
                else:
                    typed = cells.get(column.name, column.editable(column.default))
                    values[column.name] = self.parse(owner, column, typed)
                if record and column.frozen and values[column.name] != self.get(record, column.name):
                    raise ValidationError("В сохраненной строке это значение изменить нельзя.")
            except ValidationError as error:
                problems[column.name] = error.messages[0]
        if not problems:
            try:
                self.validate(owner, record, values)
            except ValidationError as error:
                problems = {name: messages[0] for name, messages in error.message_dict.items()}
        return values, problems

    def _repeats(self, rows: list[Row]) -> Iterator[CellError]:
        first, seen = self.columns[0], dict[tuple[str, ...], int]()
        for index, row in enumerate(rows if self.unique else ()):
            text = first.editable(row[first.name])
            others = (self.column(name).editable(row[name]) for name in self.unique_with)
            if (earlier := seen.setdefault((fold(text) or text, *others), index)) != index:
                yield CellError(
                    index, first.name, f"Значение {quoted(text)} уже есть в строке {earlier + 1}."
                )
