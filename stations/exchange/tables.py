"""A file read as the new content of one table."""

from collections.abc import Callable, Iterable

from django.db import transaction

from stations.errors import InvalidRows, Refused
from stations.exchange.grids import Line, read_grid, text_of
from stations.exchange.headers import Header, problem, refusal
from stations.tables.base import MAX_ROWS, Table
from stations.tables.columns import Column, Row
from stations.tables.differences import differences
from stations.text import fold


def match_rows(table: Table, lines: list[Line], current: list[Row]) -> dict[int, Row]:
    """The file's rows by number. One named as an existing row takes its id, and its other columns with it."""
    first = table.columns[0]
    waiting: dict[str, list[int]] = {}
    for row in current:
        ids = waiting.setdefault(fold(first.editable(row[first.name])), [])
        waiting[fold(table.row_name(row))] = ids  # a station is named with or without its code
        ids.append(row["id"])
    rows: dict[int, Row] = {}
    seen = set()
    for number, cells in Header(table.columns).rows(lines):
        content = tuple(map(text_of, cells.values()))
        twins = waiting.get(fold(text_of(cells.get(first.name))))
        if twins:
            rows[number] = {**cells, "id": twins.pop(0)}
        elif any(content) and content not in seen:
            rows[number] = cells
        seen.add(content)
    if not rows and current:
        raise Refused("В файле под заголовком нет ни одной строки.")
    if len(rows) > MAX_ROWS:
        raise Refused(f"В таблице может быть не более {MAX_ROWS} строк, а в файле их {len(rows)}.")
    return rows


def import_lines(
    table: Table,
    lines: list[Line],
    current: list[Row],
    save: Callable[[list[Row]], list[Row]],
    *,
    dry_run: bool,
) -> list[str]:
    """Store the rows through the table's own ``save``, all or nothing. Returns the changes in words."""
    rows = match_rows(table, lines, current)
    try:
        with transaction.atomic():
            after = save(list(rows.values()))
            transaction.set_rollback(dry_run)
    except InvalidRows as invalid:
        numbers = list(rows)
        raise refusal(
            [problem(numbers[e.row], table.column(e.column), e.message) for e in invalid.errors]
        ) from None
    return list(map(str, differences(table, current, after)))


def read_table_file(table: Table, data: bytes) -> list[Line]:
    return read_grid(data, Header(table.columns).score)


def export_cells(columns: Iterable[Column], rows: Iterable[Row]) -> list[list[object]]:
    """A header and rows; numbers stay numbers so that a spreadsheet can add them up."""
    columns = list(columns)
    return [
        [column.heading for column in columns],
        *([row[c.name] if c.is_number else c.editable(row[c.name]) for c in columns] for row in rows),
    ]
