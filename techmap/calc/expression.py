"""Formulas as trees that both compute their value and typeset themselves.

A formula is written with Python's operators. What stands for a variable is left to the caller, so the
same tree gives the exact value, the value from printed numbers, the symbols and the numbers put in.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from math import ceil, floor, prod

from . import notation
from .notation import Brackets, Literal, Math, Operator, Ratio, Run, Symbol
from .numerals import MINUS, exact, format_number

ValueOf = Callable[["Variable"], Fraction]
MathOf = Callable[["Variable"], Math]

CONSTANT_PLACES = 10


class ZeroDivisorError(ZeroDivisionError):
    def __init__(self, divisor: Expression) -> None:
        super().__init__("the divisor is zero")
        self.divisor = divisor


class Expression(ABC):
    @abstractmethod
    def evaluate(self, value_of: ValueOf) -> Fraction: ...

    @abstractmethod
    def typeset(self, math_of: MathOf) -> Math: ...

    def operands(self) -> tuple[Expression, ...]:
        return ()

    def variables(self) -> Iterator[Variable]:
        """The variables in the order of reading, with repeats."""
        for operand in self.operands():
            yield from operand.variables()

    @property
    def value(self) -> Fraction:
        return self.evaluate(lambda variable: variable.quantity)

    def in_symbols(self) -> Math:
        return self.typeset(lambda variable: variable.symbol)

    def __add__(self, other: Operand) -> Expression:
        return total((self, _lift(other)))

    def __radd__(self, other: float) -> Expression:
        return _lift(other) + self

    def __sub__(self, other: Operand) -> Expression:
        return self if other is NO_TERM else Difference(self, _lift(other))

    def __rsub__(self, other: float) -> Expression:
        return _lift(other) - self

    def __mul__(self, other: Operand) -> Expression:
        if NO_TERM in (self, other):
            return NO_TERM
        if self is NO_FACTOR:
            return _lift(other)
        return self if other is NO_FACTOR else Product((self, _lift(other)))

    def __rmul__(self, other: float) -> Expression:
        return _lift(other) * self

    def __truediv__(self, other: Operand) -> Expression:
        return self if other is NO_FACTOR else Quotient(self, _lift(other))

    def __rtruediv__(self, other: float) -> Expression:
        return _lift(other) / self

    def __pow__(self, exponent: int) -> Expression:
        return Power(self, exponent)


Operand = Expression | float


@dataclass(frozen=True, eq=False)
class Constant(Expression):
    number: float

    def evaluate(self, value_of: ValueOf) -> Fraction:
        return exact(self.number)

    def typeset(self, math_of: MathOf) -> Math:
        return Literal(format_number(exact(self.number), CONSTANT_PLACES))


# What an absent optional input stands for. The operators drop these, so no formula shows «+ 0» or «· 1».
NO_TERM: Expression = Constant(0)
NO_FACTOR: Expression = Constant(1)


@dataclass(frozen=True, eq=False)
class Variable(Expression):
    """An input or an earlier result. Two variables are the same only if they are one object."""

    symbol: Symbol
    quantity: Fraction

    def evaluate(self, value_of: ValueOf) -> Fraction:
        return value_of(self)

    def typeset(self, math_of: MathOf) -> Math:
        return math_of(self)

    def variables(self) -> Iterator[Variable]:
        yield self


@dataclass(frozen=True, eq=False)
class Sum(Expression):
    """Terms added up; ``abbreviation`` (such as Σt_i) stands for them in the formula in symbols."""

    terms: tuple[Expression, ...]
    abbreviation: Symbol | None = None

    def operands(self) -> tuple[Expression, ...]:
        return self.terms

    def evaluate(self, value_of: ValueOf) -> Fraction:
        return sum((term.evaluate(value_of) for term in self.terms), Fraction(0))

    def typeset(self, math_of: MathOf) -> Math:
        parts = [term.typeset(math_of) for term in self.terms]
        if self.abbreviation and all(isinstance(part, Symbol) for part in parts):
            return self.abbreviation
        return joined(parts, Operator("+"))


@dataclass(frozen=True, eq=False)
class Difference(Expression):
    minuend: Expression
    subtrahend: Expression

    def operands(self) -> tuple[Expression, ...]:
        return (self.minuend, self.subtrahend)

    def evaluate(self, value_of: ValueOf) -> Fraction:
        return self.minuend.evaluate(value_of) - self.subtrahend.evaluate(value_of)

    def typeset(self, math_of: MathOf) -> Math:
        return joined((self.minuend.typeset(math_of), _grouped(self.subtrahend, math_of)), Operator(MINUS))


@dataclass(frozen=True, eq=False)
class Product(Expression):
    factors: tuple[Expression, ...]

    def operands(self) -> tuple[Expression, ...]:
        return self.factors

    def evaluate(self, value_of: ValueOf) -> Fraction:
        return prod((factor.evaluate(value_of) for factor in self.factors), start=Fraction(1))

    def typeset(self, math_of: MathOf) -> Math:
        return joined((_grouped(factor, math_of) for factor in self.factors), Operator("·"))


@dataclass(frozen=True, eq=False)
class Quotient(Expression):
    dividend: Expression
    divisor: Expression

    def operands(self) -> tuple[Expression, ...]:
        return (self.dividend, self.divisor)

    def evaluate(self, value_of: ValueOf) -> Fraction:
        divisor = self.divisor.evaluate(value_of)
        if divisor == 0:
            raise ZeroDivisorError(self.divisor)
        return self.dividend.evaluate(value_of) / divisor

    def typeset(self, math_of: MathOf) -> Math:
        return Ratio(self.dividend.typeset(math_of), self.divisor.typeset(math_of))


@dataclass(frozen=True, eq=False)
class Power(Expression):
    base: Expression
    exponent: int

    def operands(self) -> tuple[Expression, ...]:
        return (self.base,)

    def evaluate(self, value_of: ValueOf) -> Fraction:
        return self.base.evaluate(value_of) ** self.exponent

    def typeset(self, math_of: MathOf) -> Math:
        base = self.base.typeset(math_of)
        if not isinstance(self.base, Variable | Constant):
            base = Brackets(base)
        return notation.Power(base, Literal(str(self.exponent)))


@dataclass(frozen=True, eq=False)
class Extremum(Expression):
    choose: Callable[[Iterable[Fraction]], Fraction]
    candidates: tuple[Expression, ...]

    def operands(self) -> tuple[Expression, ...]:
        return self.candidates

    def evaluate(self, value_of: ValueOf) -> Fraction:
        return self.choose(candidate.evaluate(value_of) for candidate in self.candidates)

    def typeset(self, math_of: MathOf) -> Math:
        arguments = joined((candidate.typeset(math_of) for candidate in self.candidates), Literal("; "))
        return Run((Literal(self.choose.__name__), Brackets(arguments)))


@dataclass(frozen=True, eq=False)
class Rounded(Expression):
    """A value taken to a multiple. It has no sign of its own: the step's label gives the direction."""

    operand: Expression
    direction: Callable[[Fraction], int]
    multiple: int

    def operands(self) -> tuple[Expression, ...]:
        return (self.operand,)

    def evaluate(self, value_of: ValueOf) -> Fraction:
        return Fraction(self.direction(self.operand.evaluate(value_of) / self.multiple) * self.multiple)

    def typeset(self, math_of: MathOf) -> Math:
        return self.operand.typeset(math_of)


def total(terms: Iterable[Expression], abbreviation: Symbol | None = None) -> Expression:
    present = tuple(term for term in terms if term is not NO_TERM)
    if len(present) > 1:
        return Sum(present, abbreviation)
    return present[0] if present else NO_TERM


def least(*candidates: Expression) -> Expression:
    return Extremum(min, candidates)


def greatest(*candidates: Expression) -> Expression:
    return Extremum(max, candidates)


def not_negative(operand: Expression) -> Expression:
    """The operand itself, shown as max(0; …) only when the limit takes effect."""
    return Extremum(max, (Constant(0), operand)) if operand.value < 0 else operand


def rounded_up(operand: Expression) -> Expression:
    return Rounded(operand, ceil, 1)


def rounded_down(operand: Expression, multiple: int = 1) -> Expression:
    return Rounded(operand, floor, multiple)


def joined(parts: Iterable[Math], separator: Math) -> Run:
    """One flat run of the parts, so that a line can break at any of its operators."""
    flat: list[Math] = []
    for part in parts:
        if flat:
            flat.append(separator)
        flat.extend(part.parts if isinstance(part, Run) else (part,))
    return Run(tuple(flat))


def _lift(operand: Operand) -> Expression:
    return operand if isinstance(operand, Expression) else Constant(operand)


def _grouped(operand: Expression, math_of: MathOf) -> Math:
    math = operand.typeset(math_of)
    return Brackets(math) if isinstance(operand, Sum | Difference) and isinstance(math, Run) else math
