"""Typeset mathematics as a small tree, which the document writers turn into HTML and OMML."""

from __future__ import annotations

from dataclasses import dataclass

__all__ = ["Brackets", "Literal", "Math", "Operator", "Power", "Ratio", "Run", "Symbol", "linear"]


@dataclass(frozen=True, slots=True)
class Symbol:
    """A quantity's letter with an optional lower index: ``Symbol("τ", "ск")``."""

    letter: str
    index: str = ""


@dataclass(frozen=True, slots=True)
class Literal:
    """Upright text: a number formatted for print, a unit, or a function's name."""

    text: str


@dataclass(frozen=True, slots=True)
class Operator:
    """A spaced sign such as ``+``, ``−``, ``·``, ``=`` or ``≈``; a line may break after it."""

    sign: str


@dataclass(frozen=True, slots=True)
class Ratio:
    numerator: Math
    denominator: Math


@dataclass(frozen=True, slots=True)
class Power:
    base: Math
    exponent: Math


@dataclass(frozen=True, slots=True)
class Brackets:
    content: Math


@dataclass(frozen=True, slots=True)
class Run:
    """Parts written one after another."""

    parts: tuple[Math, ...]


Math = Symbol | Literal | Operator | Ratio | Power | Brackets | Run


def linear(math: Math) -> str:
    """The formula on one line, as a terminal or a comparison shows it."""
    match math:
        case Symbol(letter, index):
            return f"{letter}_{index}" if index else letter
        case Literal(text):
            return text
        case Operator(sign):
            return f" {sign} "
        case Ratio(numerator, denominator):
            return f"{_enclosed(numerator)} / {_enclosed(denominator)}"
        case Power(base, exponent):
            return f"{_enclosed(base)}^{_enclosed(exponent)}"
        case Brackets(content):
            return f"({linear(content)})"
        case Run(parts):
            return "".join(map(linear, parts))


def _enclosed(math: Math) -> str:
    return f"({linear(math)})" if isinstance(math, Run | Ratio) else linear(math)
