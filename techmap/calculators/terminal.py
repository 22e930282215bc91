"""The catalogue, a calculator's reference and a calculation as lines of plain text."""

import json
from collections.abc import Iterator

from techmap.calc import CALCULATORS, Calculation, Calculator
from techmap.calc.notation import linear
from techmap.calc.numerals import with_unit
from techmap.calculators.catalogue import by_group, keyed_inputs, when_absent


def catalogue_lines() -> Iterator[str]:
    width = max(map(len, CALCULATORS))
    for group, calculators in by_group().items():
        yield group
        yield from (f"  {each.name:{width}}  {each.title}" for each in calculators)
        yield ""
    yield "Исходные данные и пример: techmap calc ИМЯ"


def reference_lines(calculator: Calculator) -> Iterator[str]:
    yield from (calculator.title, calculator.description, "", "Исходные данные")
    inputs = dict(keyed_inputs(calculator))
    width = max(map(len, inputs))
    for key, item in inputs.items():
        yield f"  {key:{width}}  {item.label}{', ' + item.unit if item.unit else ''}"
        yield f"  {'':{width}}  {item.bounds_text}; {when_absent(item)}"
    yield from ("", "Пример", f"  {example_json(calculator)}", "")
    yield f"Расчет: techmap calc {calculator.name} ФАЙЛ"


def example_json(calculator: Calculator) -> str:
    return json.dumps(calculator.example, ensure_ascii=False)


def calculation_lines(calculation: Calculation) -> Iterator[str]:
    yield from (calculation.calculator.title, "", "Исходные данные")
    for given in calculation.given:
        yield f"  {linear(given.symbol)} = {with_unit(given.printed, given.unit)} – {given.label}"
    yield from ("", "Расчет")
    for step in calculation.steps:
        yield from (f"  {step.label}:", f"    {linear(step.math)}")
    yield from ("", "Результаты")
    for step in calculation.steps:
        if step.key in calculation.results:
            yield f"  {step.key} = {with_unit(step.printed, step.unit)} – {step.label}"
