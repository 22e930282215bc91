"""Technological charts: their operations as a table, where durations come from, and the schedule."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction

from stations.errors import CellError
from stations.schema.columns import Column
from stations.schema.table import Row
from stations.tables.base import Table
from stations.text import uncapitalised
from techmap.calc import CalculationError, CycleError, Operation, Schedule, schedule
from techmap.composer.calculations.sides import Side
from techmap.composer.calculations.worksheet import Worksheet
from techmap.composer.snapshot import Known, Value, address, exact
from techmap.document.tree import Gap

INTERVAL_PREFIX = "interval-"
MAX_OPERATIONS = 100
NORM_SOURCES = {
    "route": "норма: приготовление маршрута",
    "control": "норма: контроль прибытия",
    "link": "норма: связь между станциями",
    "signal": "норма: открытие светофора",
    "moving_off": "норма: приведение в движение",
}
WORK_SOURCES = {
    "half_trip": "самый долгий полурейс",
    "placing": "самая долгая подача и уборка",
    "handling": "самая долгая грузовая операция",
}


@dataclass(frozen=True)
class Timed:
    """A chart with every duration looked up. It has a schedule unless one of them is a gap."""

    key: str
    title: str
    rows: list[Row]
    durations: list[Value]
    schedule: Schedule | None

    @property
    def gaps(self) -> list[Gap]:
        return list(dict.fromkeys(value for value in self.durations if isinstance(value, Gap)))

    def critical_durations(self) -> list[Value]:
        if self.schedule is None:
            return list(self.gaps)
        by_code = dict(zip((row["code"] for row in self.rows), self.durations, strict=True))
        return [by_code[code] for code in self.schedule.critical_path]


def norm_durations(sheet: Worksheet, side: Side | None) -> dict[str, Value]:
    """The norms that depend on how the switches are worked and on the side's block system."""

    def variant(name: str, kind: str | Gap) -> Value:
        return kind if isinstance(kind, Gap) else sheet.norm(f"{name}_{kind}_min")

    block = side.block if side else sheet.snapshot.empty("block-sections")
    return {
        "route": variant("route", sheet.snapshot.plain("general", "switch_control")),
        "control": variant("control", block),
        "link": variant("link", block),
        "signal": sheet.norm("signal_min"),
        "moving_off": sheet.norm("moving_off_min"),
    }


def time_chart(sheet: Worksheet, key: str, sources: Mapping[str, Value]) -> Timed:
    snapshot = sheet.snapshot
    rows, href = snapshot.operations(key), address("maps:chart", snapshot.esr, key)
    typed = "график станции" if key in snapshot.data["charts"] else "типовой график: учебное значение"
    durations: list[Value] = []
    for row in rows:
        lost = Gap(f"продолжительность операции «{uncapitalised(row['name'])}»", href)
        value = (
            sources.get(row["source"], lost) if row["source"] else Known(exact(row["minutes"]), typed, href)
        )
        durations.append(replace(value, label=row["name"]) if isinstance(value, Known) else value)
    minutes = [value.value for value in durations if isinstance(value, Known)]
    placed = schedule(list(map(_operation, rows, minutes))) if len(minutes) == len(rows) else None
    return Timed(key, snapshot.outline.charts[key]["title"], rows, durations, placed)


def _operation(row: Row, minutes: Fraction) -> Operation:
    after = tuple(re.findall(r"[^,;\s]+", row["after"]))
    return Operation(row["code"], minutes, after, bool(row["before_arrival"]))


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


def _in_order(rows: list[Row]) -> Iterator[CellError]:
    codes = [row["code"] for row in rows]
    if rows and all(row["before_arrival"] for row in rows):
        yield CellError(
            len(rows) - 1, "before_arrival", "Хотя бы одна операция должна идти после начала отсчета."
        )
    try:
        schedule([_operation(row, Fraction(1)) for row in rows])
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
    columns = (
        Column("code", "Код", required=True, max_length=10),
        Column("name", "Операция", required=True, max_length=300),
        Column("minutes", "Время", "decimal", "мин", least=Decimal(0), most=Decimal(1440)),
        Column("source", "Или из расчета", "choice", choices=sources),
        Column("performer", "Исполнитель", required=True),
        Column("after", "После операций", hint="Коды через запятую", max_length=40),
        Column("before_arrival", "Заранее", "flag", hint="До прибытия поезда или подачи вагонов"),
    )
    hint = "Операции без предшественников начинаются сразу; общее время – самая долгая цепочка."
    checks = (_one_duration, _in_order)
    return Table(key, title, columns, hint, of_row=f"операции {{}} («{title}»)", unique=True, checks=checks)
