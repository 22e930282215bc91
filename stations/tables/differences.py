"""What differs between two states of a table, in words: for the log, import previews and the plan."""

from collections.abc import Iterator
from dataclasses import dataclass

from stations.schema.table import Row, TableSchema
from stations.text import uncapitalised


@dataclass(frozen=True)
class Difference:
    """One changed cell, or a whole added or removed row when ``column`` is empty."""

    subject: str
    before: str
    after: str
    old: Row | None
    new: Row | None
    column: str = ""
    unit: str = ""

    def __str__(self) -> str:
        if not self.column:
            return self.subject
        after = f"{self.after} {self.unit}".strip() if self.after else "не указано"
        return f"{self.subject}: {self.before or 'не указано'} → {after}"


def differences(table: TableSchema, before: list[Row], after: list[Row]) -> Iterator[Difference]:
    """The order of rows is no difference, and neither is a row deleted and typed in again."""
    for old, new in _pairs(table, before, after):
        if old is not None and new is not None:
            yield from _changed_cells(table, old, new)
        elif new is not None:
            subject = f"{table.title}: добавлена строка «{table.row_name(new)}»"
            yield Difference(subject, "", _summary(table, new), None, new)
        elif old is not None:
            subject = f"{table.title}: удалена строка «{table.row_name(old)}»"
            yield Difference(subject, _summary(table, old), "", old, None)


def _pairs(
    table: TableSchema, before: list[Row], after: list[Row]
) -> Iterator[tuple[Row | None, Row | None]]:
    if table.single:
        yield next(iter(before), {}), next(iter(after), {})
        return
    for key in (lambda row: _summary(table, row), lambda row: row["id"], table.row_name):
        waiting: dict[object, list[Row]] = {}
        for row in before:
            waiting.setdefault(key(row), []).append(row)
        unmatched = []
        for row in after:
            if twins := waiting.get(key(row)):
                yield twins.pop(0), row
            else:
                unmatched.append(row)
        before, after = [row for rows in waiting.values() for row in rows], unmatched
    yield from ((row, None) for row in before)
    yield from ((None, row) for row in after)


def _changed_cells(table: TableSchema, old: Row, new: Row) -> Iterator[Difference]:
    for column in table.columns:
        was, now = column.show(old.get(column.name)), column.show(new.get(column.name))
        if was != now:
            whose = table.of_row.format(table.row_name(old))
            is_the_name = column is table.columns[0] and not table.single
            subject = (
                f"{table.title}: {uncapitalised(column.label)}"
                if is_the_name
                else f"{column.label} {whose}".strip()
            )
            yield Difference(subject, was, now, old, new, column.name, column.unit)


def _summary(table: TableSchema, row: Row) -> str:
    cells = ((column, row.get(column.name)) for column in table.columns)
    return "; ".join(
        f"{column.label}: {column.with_unit(value)}" for column, value in cells if column.show(value)
    )
