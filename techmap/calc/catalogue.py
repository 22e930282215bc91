"""Every calculator, by name."""

from __future__ import annotations

from collections.abc import Mapping
from types import MappingProxyType

from .calculator import Calculator
from .capacity import CAPACITY
from .errors import CalculationError
from .intervals import INTERVALS
from .speeds import SPEEDS
from .station_work import STATION_WORK
from .traction import TRACTION
from .working import Calculation

GROUPS = (INTERVALS, CAPACITY, SPEEDS, TRACTION, STATION_WORK)

CALCULATORS: Mapping[str, Calculator] = MappingProxyType(
    {calculator.name: calculator for group in GROUPS for calculator in group.calculators}
)


def calculate(name: str, inputs: Mapping[str, object]) -> Calculation:
    """Run the named calculator, or raise ``CalculationError`` naming every bad input."""
    if name not in CALCULATORS:
        raise CalculationError({"": f"Неизвестный расчет «{name}». Доступны: {', '.join(CALCULATORS)}."})
    return CALCULATORS[name].calculate(inputs)
