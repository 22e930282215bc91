"""Places a technological chart's operations in time. Minute 0 is the train's arrival."""

from __future__ import annotations

import graphlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

from .errors import CalculationError, CycleError
from .inputs import Problems
from .reading import RefusedValueError, read_number

ARRIVAL = Fraction(0)


@dataclass(frozen=True, slots=True)
class Operation:
    id: str
    minutes: Fraction
    after: tuple[str, ...] = ()
    before_arrival: bool = False


@dataclass(frozen=True, slots=True)
class Slot:
    """When an operation runs. It is critical if any delay in it would lengthen the chart."""

    start_min: Fraction
    end_min: Fraction
    critical: bool


@dataclass(frozen=True, slots=True)
class Schedule:
    """``slots`` keep the operations' order; ``critical_path`` is one chain that takes ``total_min``."""

    total_min: Fraction
    slots: dict[str, Slot]
    critical_path: tuple[str, ...]


def schedule(operations: Sequence[Operation]) -> Schedule:
    """Start work after arrival as early as its order allows, and work before arrival as late."""
    ordered = _in_working_order(operations)
    on_train = {operation.id: operation for operation in ordered if not operation.before_arrival}

    ends: dict[str, Fraction] = {}
    for operation in on_train.values():
        start = max((ends[name] for name in operation.after if name in on_train), default=ARRIVAL)
        ends[operation.id] = start + operation.minutes
    total = max(ends.values(), default=ARRIVAL)

    deadlines = {operation.id: ARRIVAL if operation.before_arrival else total for operation in ordered}
    for operation in reversed(ordered):
        for name in operation.after:
            deadlines[name] = min(deadlines[name], deadlines[operation.id] - operation.minutes)

    slots = {}
    for operation in operations:
        end = ends.get(operation.id, deadlines[operation.id])
        critical = not operation.before_arrival and end == deadlines[operation.id]
        slots[operation.id] = Slot(end - operation.minutes, end, critical)
    return Schedule(total, slots, _critical_path(on_train, ends, total))


def _critical_path(
    on_train: Mapping[str, Operation], ends: Mapping[str, Fraction], total: Fraction
) -> tuple[str, ...]:
    path = []
    candidates, moment = tuple(reversed(list(on_train))), total
    while (name := next((name for name in candidates if ends.get(name) == moment), None)) is not None:
        path.append(name)
        candidates, moment = on_train[name].after, moment - on_train[name].minutes
    return tuple(reversed(path))


def _in_working_order(operations: Sequence[Operation]) -> list[Operation]:
    """The operations, checked, each following those it waits for."""
    by_id: dict[str, Operation] = {}
    problems: Problems = {}
    for index, operation in enumerate(operations):
        if operation.id in by_id:
            problems[f"operations[{index}].id"] = f"Обозначение «{operation.id}» повторяется."
        by_id.setdefault(operation.id, operation)
    for index, operation in enumerate(operations):
        if message := _duration_problem(operation):
            problems[f"operations[{index}].minutes"] = message
        if message := _order_problem(operation, by_id):
            problems[f"operations[{index}].after"] = message

    sorter = graphlib.TopologicalSorter({name: operation.after for name, operation in by_id.items()})
    try:
        order = list(sorter.static_order())
    except graphlib.CycleError as error:
        raise CycleError(error.args[1][:-1], problems) from None
    if problems:
        raise CalculationError(problems)
    return [by_id[name] for name in order]


def _duration_problem(operation: Operation) -> str:
    try:
        minutes = read_number(operation.minutes)
    except RefusedValueError as refusal:
        return str(refusal)
    return "Продолжительность не может быть отрицательной." if minutes < 0 else ""


def _order_problem(operation: Operation, by_id: Mapping[str, Operation]) -> str:
    if unknown := [name for name in operation.after if name not in by_id]:
        return f"Операция «{operation.id}» следует за операциями, которых нет в графике: {_listed(unknown)}."
    late = [name for name in operation.after if not by_id[name].before_arrival]
    if operation.before_arrival and late:
        return (
            f"Операция «{operation.id}» выполняется до прибытия поезда и не может следовать "
            f"за операциями, которые выполняются после него: {_listed(late)}."
        )
    return ""


def _listed(names: Sequence[str]) -> str:
    return ", ".join(f"«{name}»" for name in names)
