"""Running a calculator on a map's own numbers, and remembering where each of them came from."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any

from stations.schema.table import Row
from stations.text import uncapitalised
from techmap.calc import CALCULATORS, Calculation, CalculationError, Step
from techmap.composer.snapshot import Known, Snapshot, Value, address, exact
from techmap.document.tree import Gap
from techmap.maps.norms import NORMS, TEXTBOOK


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

    def step(self, name: str = "") -> Step | None:
        steps = self.calculation.steps if self.calculation else ()
        return next((step for step in reversed(steps) if step.key == (name or self.headline)), None)

    def result(self, name: str = "") -> Value:
        if self.calculation is None:
            return self.gaps[0]
        value = self.calculation.results[name or self.headline]
        return Known(value, f"расчет: {uncapitalised(self.title)}", self.href)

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
    def __init__(self, snapshot: Snapshot) -> None:
        self.snapshot = snapshot
        self.overrides = {row["key"]: row for row in snapshot.data["overrides"]}
        self._adopted = {row["key"]: row for row in snapshot.data["adopted"]}

    def railway_norm(self, key: str) -> Row:
        """A snapshot older than the norm itself takes its default."""
        return self.snapshot.data["norms"].get(key) or {"value": NORMS[key].default, "source": TEXTBOOK}

    def norm(self, key: str) -> Known:
        if own := self.overrides.get(key):
            href = f"{address('maps:overrides', self.snapshot.esr)}#value:{own['id']}"
            return Known(exact(own["value"]), f"норма станции: {own['reason']}", href)
        common, href = self.railway_norm(key), f"{address('maps:norms')}?norm={key}"
        return Known(exact(common["value"]), f"норма дороги: {common['source']}", href)

    def blank(self, key: str, title: str, headline: str, *gaps: Gap) -> Worked:
        href = address("maps:calculation", self.snapshot.esr, key)
        return Worked(
            key, title, headline, href, gaps=tuple(dict.fromkeys(gaps)), adopted=self._adopted.get(key)
        )

    def run(self, key: str, title: str, calculator: str, headline: str, **inputs: Any) -> Worked:
        """Each input is a ``Value``, a list of them, a list of records of them, or ``None`` to omit it."""
        inputs = {name: value for name, value in inputs.items() if value is not None}
        leaves = dict(_leaves("", inputs))
        worked = self.blank(
            key, title, headline, *(leaf for leaf in leaves.values() if isinstance(leaf, Gap))
        )
        sources = {path: leaf for path, leaf in leaves.items() if isinstance(leaf, Known)}
        if worked.gaps:
            return replace(worked, sources=sources)
        try:
            return replace(
                worked, sources=sources, calculation=CALCULATORS[calculator].calculate(_bare(inputs))
            )
        except CalculationError as error:
            return replace(worked, sources=sources, gaps=tuple(_refusals(error, sources, worked.href)))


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


def constant(value: int, origin: str) -> Known:
    return Known(Fraction(value), origin)
