"""Running a calculator on a map's own numbers, and remembering where each of them came from."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import lru_cache, wraps
from typing import Any, TypeVar

from stations.schema.table import Row
from stations.text import uncapitalised
from techmap.calc import CALCULATORS, Calculation, CalculationError, Step
from techmap.composer.calculations.sides import sides_of
from techmap.composer.norms import NormValue
from techmap.composer.places import Place
from techmap.composer.snapshot import Known, Snapshot, Value, exact
from techmap.document.tree import Gap

T = TypeVar("T")
RESULT = "расчет: "  # how the origin of a calculated value begins


@dataclass(frozen=True)
class Worked:
    """One calculation of the map: done, or waiting for the facts that ``gaps`` name."""

    key: str  # permanent, such as "crossing-149022"
    title: str
    headline: str  # the result that the calculation is made for
    href: str
    calculation: Calculation | None = None
    sources: dict[str, Known] = field(default_factory=dict)  # by the input's path
    gaps: tuple[Gap, ...] = ()
    adopted: Row | None = None  # a larger value that the station takes instead, and why
    row: Row = field(default_factory=dict)  # the fact that it is made for, if there is one for each row
    names_headline: bool = False  # its title does not say which of several results is shown, so pages do

    def step(self, name: str = "") -> Step | None:
        steps = self.calculation.steps if self.calculation else ()
        return next((step for step in reversed(steps) if step.key == (name or self.headline)), None)

    def result(self, name: str = "") -> Value:
        if self.calculation is None:
            return self.gaps[0]
        value = self.calculation.results[name or self.headline]
        return Known(value, f"{RESULT}{uncapitalised(self.title)}", self.href)

    @property
    def adopts(self) -> bool:
        """An adopted value lapses when the calculated one overtakes it."""
        result = self.result()
        return bool(
            self.adopted and isinstance(result, Known) and exact(self.adopted["value"]) > result.value
        )

    @property
    def value(self) -> Value:
        """What the map, and every calculation downstream, uses."""
        if self.adopted and self.adopts:
            return Known(
                exact(self.adopted["value"]), f"принято станцией: {self.adopted['reason']}", self.href
            )
        return self.result()


class Worksheet:
    """One map's calculations. Each is made when it is first asked for."""

    def __init__(self, snapshot: Snapshot) -> None:
        self.snapshot = snapshot
        self.sides = sides_of(snapshot)
        self.overrides = {row["key"]: row for row in snapshot.data.overrides}
        self.done: dict[Callable[[Worksheet], Any], Any] = {}  # what ``once`` remembers
        self.norms_used: set[str] = set()  # the railway's, so that the plan can say which of them matter
        self._adopted = {row["key"]: row for row in snapshot.data.adopted}

    def railway_norm(self, key: str) -> NormValue:
        self.norms_used.add(key)
        return self.snapshot.data.norms[key]

    def norm(self, key: str) -> Known:
        if own := self.overrides.get(key):
            href = self.snapshot.address(Place("overrides", row=own["id"], column="value"))
            return Known(exact(own["value"]), f"норма станции: {own['reason']}", href)
        common, href = self.railway_norm(key), self.snapshot.address(Place("norms", key))
        return Known(exact(common.value), f"норма дороги: {common.source}", href)

    def run(
        self,
        key: str,
        title: str,
        calculator: str,
        headline: str,
        *,
        row: Row | None = None,
        names_headline: bool = False,
        **inputs: Any,
    ) -> Worked:
        """Each input is a ``Value``, a list of them, a list of records of them, or ``None`` to omit it."""
        inputs = {name: value for name, value in inputs.items() if value is not None}
        leaves = dict(_leaves("", inputs))
        worked = Worked(
            key,
            title,
            headline,
            self.snapshot.address(Place("calculation", key)),
            sources={path: leaf for path, leaf in leaves.items() if isinstance(leaf, Known)},
            gaps=tuple(dict.fromkeys(leaf for leaf in leaves.values() if isinstance(leaf, Gap))),
            adopted=self._adopted.get(key),
            row=row or {},
            names_headline=names_headline,
        )
        if worked.gaps:
            return worked
        bare = _bare(inputs)
        try:
            return replace(worked, calculation=_calculated(_Task(calculator, repr(bare), bare)))
        except CalculationError as error:
            return replace(worked, gaps=tuple(_refusals(error, worked.sources, worked.href)))


@dataclass(frozen=True)
class _Task:
    """A calculator with its inputs, as a key of the cache."""

    calculator: str
    spelling: str  # of the inputs, which are exact fractions
    inputs: dict[str, Any] = field(compare=False)


@lru_cache(maxsize=512)
def _calculated(task: _Task) -> Calculation:
    """Neighbours' snapshots and the plan's reviews ask for the same calculations over and over."""
    return CALCULATORS[task.calculator].calculate(task.inputs)


def once(work: Callable[[Worksheet], T]) -> Callable[[Worksheet], T]:
    """Do the work once for each worksheet, however many tables, checks and other calculations ask for it."""

    @wraps(work)
    def remembered(sheet: Worksheet) -> T:
        if work not in sheet.done:
            sheet.done[work] = work(sheet)
        return sheet.done[work]

    return remembered


def _leaves(path: str, value: Any) -> Iterator[tuple[str, Value]]:
    if isinstance(value, dict):
        for name, item in value.items():
            yield from _leaves(f"{path}.{name}" if path else name, item)
    elif isinstance(value, list):
        for index, item in enumerate(value):
            yield from _leaves(f"{path}[{index}]", item)
    else:
        yield path, value


def _bare(value: Any) -> Any:
    if isinstance(value, dict):
        return {name: _bare(item) for name, item in value.items()}
    return list(map(_bare, value)) if isinstance(value, list) else value.value


def _refusals(error: CalculationError, sources: dict[str, Known], href: str) -> Iterator[Gap]:
    for path, message in error.problems.items():
        subject = f"{uncapitalised(error.labels[path])} – " if error.labels.get(path) else ""
        cause = sources[path].href if path in sources else ""
        yield Gap(f"{subject}{uncapitalised(message).rstrip('.')}", cause or href)


def first_gap(*values: object) -> Gap | None:
    return next((value for value in values if isinstance(value, Gap)), None)


def largest(*values: Value) -> Value:
    known = [value for value in values if isinstance(value, Known)]
    return first_gap(*values) or max(known, key=lambda item: item.value)


def smallest(*values: Value) -> Value:
    known = [value for value in values if isinstance(value, Known)]
    return first_gap(*values) or min(known, key=lambda item: item.value)


def constant(value: int, origin: str) -> Known:
    return Known(Fraction(value), origin)
