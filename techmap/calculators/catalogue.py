"""Finding calculators, and describing them from their declarations."""

from collections.abc import Iterator
from difflib import get_close_matches
from typing import Any

from stations.errors import NotFound
from stations.text import quoted, show_number
from techmap.calc import CALCULATORS, Calculator, Input
from techmap.calc.notation import linear


def by_group() -> dict[str, list[Calculator]]:
    groups: dict[str, list[Calculator]] = {}
    for calculator in CALCULATORS.values():
        groups.setdefault(calculator.group, []).append(calculator)
    return groups


def find(name: str) -> Calculator:
    """The calculator of that name; the refusal suggests near names."""
    if name in CALCULATORS:
        return CALCULATORS[name]
    wanted = name.casefold()
    near = [
        known for known, each in CALCULATORS.items() if wanted in known or wanted in each.title.casefold()
    ] or get_close_matches(wanted, CALCULATORS, cutoff=0.7)
    advice = f"Возможно, нужен: {', '.join(near)}." if near else "Список расчетов: techmap calc"
    raise NotFound(f"Неизвестный расчет {quoted(name)}. {advice}")


def keyed_inputs(calculator: Calculator) -> Iterator[tuple[str, Input]]:
    """Every input under its key, with the fields of records as ``others[].count``."""
    for item in calculator.inputs:
        yield item.key, item
        yield from ((f"{item.key}[].{field.key}", field) for field in item.fields)


def when_absent(item: Input) -> str:
    if item.required:
        return "обязательно"
    if item.kind == "number" and item.default is not None:
        return f"по умолчанию {show_number(item.default)}"
    return "необязательно"


def summary(calculator: Calculator) -> dict[str, Any]:
    return {name: getattr(calculator, name) for name in ("name", "title", "group", "description")}


def declaration(calculator: Calculator) -> dict[str, Any]:
    inputs = [_declared(item) for item in calculator.inputs]
    return {**summary(calculator), "inputs": inputs, "example": calculator.example}


def _declared(item: Input) -> dict[str, Any]:
    return {
        "key": item.key,
        "label": item.label,
        "kind": item.kind,
        "symbol": linear(item.symbol) if item.symbol else "",
        "unit": item.unit,
        "bounds": item.bounds_text,
        "required": item.required,
        "default": item.default,
        "fields": [_declared(field) for field in item.fields],
    }
