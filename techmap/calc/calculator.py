"""A calculator: declared inputs and the function that writes its formulas."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Set
from dataclasses import dataclass, field

from .declaration import Declaration
from .errors import CalculationError
from .inputs import Input, Problems
from .reading import label_of, read_inputs
from .sheet import Sheet
from .working import Calculation

Formulas = Callable[[Sheet], None]
# Given the keys that were supplied, says which are missing or do not go together.
Combination = Callable[[Set[str]], Problems]


@dataclass(frozen=True, slots=True, eq=False)
class Calculator(Declaration):
    formulas: Formulas = field(repr=False)
    combination: Combination | None = field(default=None, repr=False)

    def calculate(self, inputs: Mapping[str, object]) -> Calculation:
        try:
            sheet = self._read(inputs)
            self.formulas(sheet)
        except CalculationError as error:
            error.labels = {path: label_of(self.inputs, path) for path in error.problems}
            raise
        return Calculation(self, sheet.results, *sheet.working())

    def _read(self, inputs: Mapping[str, object]) -> Sheet:
        problems: Problems = {}
        values = read_inputs(self.inputs, inputs, problems)
        if self.combination and isinstance(inputs, Mapping):
            supplied = {item.key for item in self.inputs if inputs.get(item.key) is not None}
            for path, message in self.combination(supplied).items():
                problems.setdefault(path, message)
        if problems:
            raise CalculationError(problems)
        return Sheet(self.inputs, values)


class Group:
    """Calculators under one heading, in the order of their declaration."""

    def __init__(self, heading: str) -> None:
        self.heading = heading
        self.calculators: list[Calculator] = []

    def calculator(
        self, name: str, title: str, description: str, *inputs: Input, combination: Combination | None = None
    ) -> Callable[[Formulas], Formulas]:
        def declare(formulas: Formulas) -> Formulas:
            self.calculators.append(
                Calculator(name, title, self.heading, description, inputs, formulas, combination)
            )
            return formulas

        return declare
