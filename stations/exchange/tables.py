"""A file read as the new content of one table."""

from collections.abc import Callable, Iterable

from django.db import transaction

from stations.errors import InvalidRows, Refused
from stations.exchange.grids import Line, read_grid, text_of
from stations.exchange.headers import Header, Remark, ignore, problem, refusal
from stations.schema.columns import Column
from stations.schema.table import Row
from stations.tables.base import MAX_ROWS, Table
from stations.tables.differences import differences
from stations.text import fold


def match_rows(
    table: Table, lines: list[Line], current: list[Row], remark: Remark = ignore
) -> dict[int, Row]:
    """The file's rows by number. One named as an existing row takes its id, and its other columns with it."""
    first = table.columns[0]
    waiting: dict[str, list[Row]] = {}
    for row in current:
        namesakes = waiting.setdefault(fold(first.editable(row[first.name])), [])
        namesakes.append(row)
        waiting[fold(table.row_name(row))] = namesakes
        if first.kind == "station":  # named by its code, its name or both
            waiting[row[first.name]["esr"]] = namesakes
    rows: dict[int, Row] = {}
    seen: dict[tuple[str, ...], Row] = {}
    for number, cells in Header(table.columns).rows(lines, names=waiting.keys() - {""}, remark=remark):
        content = tuple(map(text_of, cells.values()))
        namesakes = waiting.get(fold(text_of(cells.get(first.name))), [])
        # A repeated row counts once, unless the table itself holds it twice.
        if content in seen and not (namesakes and _values(namesakes[0]) == seen[content]):
            remark(f"Строка {number} пропущена как повтор.")
        elif any(content):
            stored = namesakes.pop(0) if namesakes else {}
            rows[number] = {**cells, "id": stored.get("id")}
            seen[content] = _values(stored)
    if not rows and current:
        raise Refused("В файле под заголовком нет ни одной строки.")
    if len(rows) > MAX_ROWS:
        raise Refused(f"В таблице может быть не более {MAX_ROWS} строк, а в файле их {len(rows)}.")
    return rows


def _values(row: Row) -> Row:
    return {name: value for name, value in row.items() if name != "id"}


def import_lines(
    table: Table,
    lines: list[Line],
    current: list[Row],
    save: Callable[[list[Row]], list[Row]],
    *,
    dry_run: bool,
    remark: Remark = ignore,
) -> list[str]:
    """Store the rows through the table's own ``save``, all or nothing. Returns the changes in words."""
    rows = match_rows(table, lines, current, remark)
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
