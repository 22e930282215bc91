"""Which stored row each incoming one is, when it comes with no id: from a file, or from a script."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence

from django.core.exceptions import ValidationError

from stations.models import Station
from stations.schema.columns import Column
from stations.schema.table import Row, TableSchema
from stations.tables.cells import parse_cell, plain_cell
from stations.text import fold

#: So many filled cells must agree before a row with another name is taken for a renamed one.
_ENOUGH_TO_RECOGNISE = 2

Likeness = dict[str, str]


def likeness(columns: Iterable[Column], cells: Row, near: Collection[Station] = ()) -> Likeness:
    """Typed cells in a form that is equal for equal values, however each was spelt."""
    return {column.name: fold(_understood(column, cells.get(column.name), near)) for column in columns}


def stored_likeness(columns: Iterable[Column], row: Row) -> Likeness:
    return {column.name: fold(column.editable(row[column.name])) for column in columns}


def _understood(column: Column, typed: object, near: Collection[Station]) -> str:
    try:
        return column.editable(plain_cell(parse_cell(column, typed, near)))
    except ValidationError:  # the save will say what is wrong with it
        return "" if typed is None else str(typed)


def pair(
    table: TableSchema,
    typed: Sequence[Row],
    stored: Sequence[Row],
    *,
    by_order: bool = False,
    renamed: bool = False,
) -> list[Row | None]:
    """For each typed row, the stored one of its name; of several, the one most like it.

    With ``by_order``, namesakes that nothing tells apart are paired in their order. With ``renamed``, a row
    is also paired with the only one that differs from it in nothing but the name.
    """
    key = [table.columns[0].name, *table.unique_with]
    others = [c.name for c in table.columns if c.name not in key and any(c.name in row for row in typed)]
    columns = [table.column(name) for name in (*key, *others)]
    named = [row[c.name] for row in stored for c in columns if c.kind == "station" and row[c.name]]
    near = list(Station.objects.filter(esr__in={cell["esr"] for cell in named}))
    ours = {n: likeness(columns, row, near) for n, row in enumerate(typed)}
    theirs = {n: stored_likeness(columns, row) for n, row in enumerate(stored)}
    found: list[Row | None] = [None] * len(typed)

    def pair_by(names: list[str], *, in_order: bool, least_filled: int = 0) -> None:
        waiting = _grouped(theirs, names)
        for values, indexes in _grouped(ours, names).items():
            twins = waiting.get(values, [])
            if (in_order or len(indexes) == len(twins) == 1) and sum(map(bool, values)) >= least_filled:
                for index, twin in zip(indexes, twins, strict=False):
                    found[index] = stored[twin]
                    del ours[index], theirs[twin]

    pair_by([*key, *others], in_order=True)
    pair_by([*key, *others[:1]], in_order=by_order)
    # A category alone does not tell which train a row is.
    if by_order or table.unique or table.columns[0].kind != "choice":
        pair_by(key, in_order=by_order)
    if renamed:
        pair_by(others, in_order=False, least_filled=_ENOUGH_TO_RECOGNISE)
    return found


def _grouped(rows: dict[int, Likeness], names: list[str]) -> dict[tuple[str, ...], list[int]]:
    groups = defaultdict(list)
    for index, row in rows.items():
        groups[tuple(row[name] for name in names)].append(index)
    return groups
