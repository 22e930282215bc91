"""What a calculation hands back: its results, its steps and the legend of its symbols."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from itertools import groupby
from typing import Any

from .declaration import Declaration
from .expression import joined
from .notation import Literal, Math, Operator, Run, Symbol, linear
from .numerals import NO_BREAK_SPACE, unit_after


@dataclass(frozen=True, slots=True)
class Given:
    """An input, or one item of a list, that the formulas use. ``printed`` is how they show it."""

    key: str
    index: int | None
    label: str
    symbol: Symbol
    value: Fraction
    unit: str
    path: str
    printed: str = ""


@dataclass(frozen=True, slots=True)
class Step:
    """One line of the working. A step that ``rounds`` names the direction in its label."""

    key: str
    label: str
    unit: str
    value: Fraction
    symbol: Symbol
    formula: Math
    substituted: Math
    printed: str
    rounds: bool = False

    @property
    def definition(self) -> Math:
        """The line in symbols alone, «τ = t_1 + t_2»."""
        return self.symbol if self.rounds else _equation(self.symbol, self.formula)

    @property
    def math(self) -> Math:
        """The whole line, «τ = … = … = 3,12 мин», without saying anything twice."""
        result = Literal(self.printed)
        if self.rounds and isinstance(self.substituted, Literal) and self.substituted != result:
            line = Run((self.symbol, Operator("="), self.substituted, Operator("≈"), result))
        else:
            working = (self.substituted,) if self.rounds else (self.formula, self.substituted)
            line = _equation(self.symbol, *working, result)
        unit = unit_after(self.printed, self.unit)
        return Run((*line.parts, Literal(NO_BREAK_SPACE + unit))) if unit else line

    def as_json(self) -> dict[str, Any]:
        return {
            "key": self.key,
            "label": self.label,
            "formula": linear(self.definition),
            "substituted": linear(self.substituted),
            "value": _json_number(self.value),
            "unit": self.unit,
        }


@dataclass(frozen=True, slots=True)
class Calculation:
    calculator: Declaration
    results: dict[str, Fraction]
    steps: tuple[Step, ...]
    given: tuple[Given, ...]

    def as_json(self) -> dict[str, Any]:
        return {
            "results": {key: _json_number(value) for key, value in self.results.items()},
            "steps": [step.as_json() for step in self.steps],
        }


def _equation(*sides: Math) -> Run:
    return joined((side for side, _ in groupby(sides)), Operator("="))


def _json_number(value: Fraction) -> int | float:
    return int(value) if value.denominator == 1 else float(value)
