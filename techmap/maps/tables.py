"""A draft's tables whose choices depend on the station: its adopted values and its charts' operations."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

from stations.errors import CellError
from stations.schema.columns import Column
from stations.schema.table import Row
from stations.tables.base import Table
from techmap.calc import CalculationError, CycleError, format_number, schedule
from techmap.composer import catalogue
from techmap.composer.calculations.charts import INTERVAL_PREFIX, WORK_SOURCES, operation_of
from techmap.composer.calculations.operation_times import NORM_SOURCES
from techmap.composer.calculations.worksheet import Worksheet
from techmap.composer.draft_columns import ADOPTED, OPERATIONS
from techmap.composer.outline.vocabulary import check_condition
from techmap.composer.outline.wording import WordingError
from techmap.composer.snapshot import Known, exact

MAX_OPERATIONS = 100
#: Sources as release 0.1.0 showed them, and as scripts may still send them.
_FORMER_LABELS = {
    "самый долгий полурейс": "half_trip",
    "самая долгая подача и уборка": "placing",
    "самая долгая грузовая операция": "handling",
}


class _Operations(Table):
    def revise(self, current: list[Row], typed: Sequence[Row], version: str | None) -> list[Row]:
        sources = (_FORMER_LABELS.get(str(row.get("source")).lower()) for row in typed)
        rows = [
            row | {"source": source} if source else row for row, source in zip(typed, sources, strict=True)
        ]
        return super().revise(current, rows, version)


def adoption_table(sheet: Worksheet) -> Table:
    adoptable = catalogue.adoptable(sheet)
    stored = {row["key"]: row for row in sheet.snapshot.data.adopted}
    # A result that the map no longer has stays in the list, so that its row can be seen and deleted.
    choices = {key: f"больше не рассчитывается ({key})" for key in stored}
    choices |= {key: worked.title for key, worked in adoptable.items()}

    def larger(rows: list[Row]) -> Iterator[CellError]:
        for index, row in enumerate(rows):
            worked = adoptable.get(row["key"])
            if worked is None or row["value"] == stored.get(row["key"], {}).get("value"):
                continue
            if isinstance(result := worked.result(), Known) and exact(row["value"]) <= result.value:
                message = (
                    f"Принять можно только значение больше расчетного: {format_number(result.value)} мин."
                )
                yield CellError(index, "value", message)

    columns = _offering(ADOPTED, "key", choices)
    hint = "Интервал или время полурейса можно принять больше расчетного. Оно и идет в дальнейшие расчеты."
    return Table("adopted", "Принятые значения", None, columns, hint, unique=True, checks=(larger,))


def _one_duration(rows: list[Row]) -> Iterator[CellError]:
    for index, row in enumerate(rows):
        if (row["minutes"] is None) == (not row["source"]):
            yield CellError(
                index, "minutes", "Укажите что-то одно: либо минуты, либо расчет, из которого они берутся."
            )
        if re.search(r"[,;\s]", row["code"]):
            yield CellError(index, "code", "В коде операции не должно быть пробелов и запятых.")
    if len(rows) > MAX_OPERATIONS:
        yield CellError(MAX_OPERATIONS, "name", f"В графике может быть не больше {MAX_OPERATIONS} операций.")


def _known_conditions(rows: list[Row]) -> Iterator[CellError]:
    for index, row in enumerate(rows):
        try:
            check_condition(row["when"])
        except WordingError as error:
            yield CellError(index, "when", str(error))


def _in_order(rows: list[Row]) -> Iterator[CellError]:
    codes = [row["code"] for row in rows]
    if rows and all(row["before_arrival"] for row in rows):
        yield CellError(
            len(rows) - 1, "before_arrival", "Хотя бы одна операция должна идти после начала отсчета."
        )
    try:
        schedule([operation_of(row, Fraction(1)) for row in rows])
    except CalculationError as error:
        for path, message in error.problems.items():
            if found := re.fullmatch(r"operations\[(\d+)]\.after", path):
                yield CellError(int(found[1]), "after", message)
            elif isinstance(error, CycleError) and path == "operations":
                yield from (CellError(codes.index(code), "after", message) for code in error.ids)


def operations_table(key: str, title: str, half_trips: list[Row], stored: Iterable[Row] = ()) -> Table:
    """The table in which a chart is edited. Its rows may take their minutes from the station's half-trips."""
    own = {f"half-trip-{row['id']}": f"полурейс {n}: {row['name']}" for n, row in enumerate(half_trips, 1)}
    sources = NORM_SOURCES if key.startswith(INTERVAL_PREFIX) else NORM_SOURCES | WORK_SOURCES | own
    # A deleted half-trip stays in the list while a row uses it, so that the other rows can still be saved.
    lost = dict.fromkeys(row["source"] for row in stored if row["source"] and row["source"] not in sources)
    sources = sources | {source: f"удаленный полурейс ({n})" for n, source in enumerate(lost, 1)}
    columns = _offering(OPERATIONS, "source", sources)
    hint = "Операции без предшественников начинаются сразу; общее время – самая долгая цепочка."
    checks = (_one_duration, _known_conditions, _in_order)
    return _Operations(
        key, title, None, columns, hint, of_row=f"операции {{}} («{title}»)", unique=True, checks=checks
    )


def _offering(columns: tuple[Column, ...], name: str, choices: dict[str, str]) -> tuple[Column, ...]:
    return tuple(replace(c, kind="choice", choices=choices) if c.name == name else c for c in columns)
