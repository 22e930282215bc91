"""The calculations of a technological map: exact, and each with its printed working."""

from .calculator import Calculator
from .catalogue import CALCULATORS, calculate
from .errors import CalculationError, CycleError
from .half_trips import half_trip_coefficients
from .inputs import Input
from .numerals import format_number
from .scheduling import Operation, Schedule, Slot, schedule
from .working import Calculation, Given, Step

__all__ = [
    "CALCULATORS",
    "Calculation",
    "CalculationError",
    "Calculator",
    "CycleError",
    "Given",
    "Input",
    "Operation",
    "Schedule",
    "Slot",
    "Step",
    "calculate",
    "format_number",
    "half_trip_coefficients",
    "schedule",
]
