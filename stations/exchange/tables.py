"""A file read as the new content of one table."""

from collections import Counter
from collections.abc import Callable, Iterable

from django.db import transaction

from stations.errors import InvalidRows, Refused
from stations.exchange.grids import Line, read_grid, text_of
from stations.exchange.headers import Header, Remark, ignore, problem, refusal
from stations.renaming import is_named_elsewhere
from stations.schema.columns import Column
from stations.schema.table import Row
from stations.tables.base import MAX_ROWS, Table
from stations.tables.differences import differences
from stations.tables.matching import likeness, pair, stored_likeness
from stations.text import fold


def match_rows(
    table: Table, lines: list[Line], current: list[Row], remark: Remark = ignore, *, renames: bool = True
) -> dict[int, Row]:
    """The file's rows by number. One named as an existing row takes its id, and its other columns with it."""
    rows: dict[int, Row] = {}
    seen, allowed = Counter[tuple[str, ...]](), dict[tuple[str, ...], int]()
    for number, cells in Header(table.columns).rows(lines, names=_names(table, current), remark=remark):
        if not any(content := tuple(map(text_of, cells.values()))):
            continue
        seen[content] += 1
        if seen[content] == 2:
            allowed[content] = _times_held(table, cells, current)
        if seen[content] > allowed.get(content, 1):
            remark(f"Строка {number} пропущена как повтор.")
        else:
            rows[number] = cells
    if not rows and current:
        raise Refused("В файле под заголовком нет ни одной строки.")
    if len(rows) > MAX_ROWS:
        raise Refused(f"В таблице может быть не более {MAX_ROWS} строк, а в файле их {len(rows)}.")
    renamed = renames and is_named_elsewhere(table)
    stored = pair(table, list(rows.values()), current, by_order=True, renamed=renamed)
    return {n: {**rows[n], "id": row and row["id"]} for n, row in zip(rows, stored, strict=True)}


def _names(table: Table, current: list[Row]) -> set[str]:
    first = table.columns[0]
    cells = [row[first.name] for row in current]
    codes = {cell["esr"] for cell in cells} if first.kind == "station" else set()
    return {fold(spell(cell)) for cell in cells for spell in (first.editable, first.show)} - {""} | codes


def _times_held(table: Table, cells: Row, current: list[Row]) -> int:
    """A repeated row counts once, unless the table itself repeats a row of its name."""
    columns, name = [table.column(each) for each in cells], table.columns[0].name
    wanted = likeness(columns, cells).get(name)
    held = (stored_likeness(columns, row) for row in current if not table.unique)
    return max(Counter(tuple(row.values()) for row in held if row.get(name) == wanted).values(), default=1)


def _beyond_the_file(table: Table, rows: Iterable[Row], current: list[Row]) -> list[Row]:
    """A file with no column for the section cannot speak of the rows of single sections, so they stay."""
    unspoken = set(table.unique_with).difference(*rows)
    return [row for row in current if any(row[name] for name in unspoken)]


def import_lines(
    table: Table,
    lines: list[Line],
    current: list[Row],
    save: Callable[[list[Row]], list[Row]],
    *,
    dry_run: bool,
    remark: Remark = ignore,
    renames: bool = True,
) -> list[str]:
    """Store the rows through the table's own ``save``, all or nothing. Returns the changes in words.

    With ``renames``, a track, platform, front or post that differs only in its name is taken as renamed.
    """
    rows = match_rows(table, lines, current, remark, renames=renames)
    kept = _beyond_the_file(table, rows.values(), current)
    for row in kept:
        remark(f"Строка «{table.row_name(row)}» остается как есть: в файле нет столбца для таких строк.")
    try:
        with transaction.atomic():
            after = save([*rows.values(), *({"id": row["id"]} for row in kept)])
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
