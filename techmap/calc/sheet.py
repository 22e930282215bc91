"""The worksheet on which a calculator reads its inputs and writes its formulas."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction

from .errors import CalculationError
from .expression import NO_FACTOR, NO_TERM, Expression, Rounded, Variable, ZeroDivisorError
from .inputs import Input, Values, parse_symbol
from .notation import Brackets, Literal, Math, Symbol
from .numerals import MINUS, exact, format_number
from .precision import input_places, settle_places, visible_places
from .reading import label_of
from .working import Given, Step


@dataclass(frozen=True, slots=True)
class _Line:
    key: str
    label: str
    unit: str
    formula: Expression
    places: int


class Sheet:
    def __init__(self, inputs: tuple[Input, ...], values: Values) -> None:
        self.values = values
        self.results: dict[str, Fraction] = {}
        self._inputs = {item.key: item for item in inputs}
        self._by_path: dict[str, Variable] = {}
        self._given: dict[Variable, Given] = {}
        self._lines: dict[Variable, _Line] = {}

    def __contains__(self, key: str) -> bool:
        return key in self.values

    def __getitem__(self, key: str) -> Expression:
        return self.number(key, self._inputs[key].default)

    def number(self, key: str, default: float | None) -> Expression:
        """A numeric input. An optional one that changes nothing drops out of the formulas."""
        item = self._inputs[key]
        if key not in self and default == 1:
            return NO_FACTOR
        value = self.values.get(key, exact(default or 0))
        if value == 0 and not item.required:
            return NO_TERM
        return self._variable(key, None, item, value)

    def each(self, key: str, field: str = "") -> list[Expression]:
        """The numbers of a list, or one field of each of its records."""
        item, values = self._inputs[key], self.values[key]
        if field:
            item = next(candidate for candidate in item.fields if candidate.key == field)
            values = [record[field] for record in values]
        return [self._variable(key, index, item, value) for index, value in enumerate(values)]

    def step(
        self, key: str, label: str, symbol: str, unit: str, formula: Expression, places: int = 2
    ) -> Expression:
        """Write a line of the working, and return its value for use in later lines."""
        try:
            variable = Variable(parse_symbol(symbol), formula.value)
        except ZeroDivisorError as error:
            message = f"Нельзя вычислить величину «{label}»: делитель равен нулю."
            paths = list(self._paths_behind(error.divisor)) or [""]
            raise CalculationError(dict.fromkeys(paths, message)) from None
        self._lines[variable] = _Line(key, label, unit, formula, places)
        return NO_TERM if formula is NO_TERM else variable

    def result(
        self, key: str, label: str, symbol: str, unit: str, formula: Expression, places: int = 2
    ) -> Expression:
        """Write a line whose value is also one of the calculator's results."""
        variable = self.step(key, label, symbol, unit, formula, places)
        self.results[key] = variable.value
        return variable

    def working(self) -> tuple[tuple[Step, ...], tuple[Given, ...]]:
        """The steps, and the inputs they use in the order of their first appearance."""
        places = settle_places(
            {variable: line.formula for variable, line in self._lines.items()},
            {variable: input_places(variable.quantity) for variable in self._given}
            | {result: visible_places(result.quantity, line.places) for result, line in self._lines.items()},
        )
        printed = {variable: format_number(variable.quantity, count) for variable, count in places.items()}

        def numeral(variable: Variable) -> Math:
            literal = Literal(printed[variable])
            return Brackets(literal) if literal.text.startswith(MINUS) else literal

        steps = tuple(
            Step(
                key=line.key,
                label=line.label,
                unit=line.unit,
                value=variable.quantity,
                symbol=variable.symbol,
                formula=line.formula.in_symbols(),
                substituted=line.formula.typeset(numeral),
                printed=printed[variable],
                rounds=isinstance(line.formula, Rounded),
            )
            for variable, line in self._lines.items()
        )
        used = dict.fromkeys(each for line in self._lines.values() for each in line.formula.variables())
        given = (replace(self._given[each], printed=printed[each]) for each in used if each in self._given)
        return steps, tuple(given)

    def _variable(self, key: str, index: int | None, item: Input, value: Fraction) -> Variable:
        assert item.symbol is not None, f"{item.key} has no symbol to stand in a formula"
        path, symbol = key, item.symbol
        if index is not None:
            path += f"[{index}]" if item.kind == "numbers" else f"[{index}].{item.key}"
            symbol = Symbol(symbol.letter, f"{symbol.index}{index + 1}")
        if path not in self._by_path:
            variable = self._by_path[path] = Variable(symbol, value)
            unit = "мин от начала суток" if item.kind == "time" else item.unit
            label = label_of(self._inputs.values(), path)
            self._given[variable] = Given(key, index, label, symbol, value, unit, path)
        return self._by_path[path]

    def _paths_behind(self, expression: Expression) -> Iterator[str]:
        for variable in expression.variables():
            if variable in self._given:
                yield self._given[variable].path
            else:
                yield from self._paths_behind(self._lines[variable].formula)
