"""A calculator's form, made from its declaration.

A list is a table whose columns repeat one name in the query (``others.count=4&others.count=1``), so rows
come and go without being renumbered.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import zip_longest
from typing import Any

from django.core.exceptions import ValidationError
from django.http import QueryDict

from stations.text import show_number, tidy
from stations.values import parse_flag, parse_number, parse_time
from techmap.calc import Calculation, CalculationError, Calculator, Input
from techmap.calc.reading import FRACTION
from techmap.calculators.catalogue import when_absent


@dataclass
class Entry:
    """One box of the form. ``path`` is how the calculator names it in a refusal."""

    item: Input
    name: str
    path: str = ""
    text: str = ""
    error: str = ""

    @property
    def placeholder(self) -> str:
        if self.item.kind == "number":
            return "" if self.item.required else when_absent(self.item)
        return {"time": "23:00", "texts": "через «;»"}.get(self.item.kind, "")

    @property
    def is_blank(self) -> bool:
        return not self.text or (self.item.kind == "flag" and self.text == "нет")

    def value(self) -> object:
        """Text that cannot be parsed is passed on as it is, so that other boxes are still checked."""
        if not self.text:
            return None
        try:
            match self.item.kind:
                case "number" | "numbers" if not FRACTION.fullmatch(self.text):
                    return parse_number(self.text, self.item.unit)
                case "time":
                    return f"{parse_time(self.text):%H:%M}"
                case "flag":
                    return parse_flag(self.text)
                case "texts":
                    return [part.strip() for part in self.text.split(";") if part.strip()]
        except ValidationError as error:
            self.error = error.messages[0]
        return self.text


@dataclass
class Rows:
    """A list of numbers or of records. Blank rows are left out."""

    item: Input
    rows: list[list[Entry]] = field(default_factory=list)
    error: str = ""

    @classmethod
    def read(cls, item: Input, query: QueryDict) -> "Rows":
        table = cls(item)
        columns = table.blank_row
        for texts in zip_longest(*(query.getlist(column.name) for column in columns), fillvalue=""):
            row = table.blank_row
            for entry, text in zip(row, texts, strict=True):
                entry.path = entry.name.replace(item.key, f"{item.key}[{len(table.rows)}]", 1)
                entry.text = tidy(str(text))
            if not all(entry.is_blank for entry in row):
                table.rows.append(row)
        return table

    @property
    def path(self) -> str:
        return self.item.key

    @property
    def blank_row(self) -> list[Entry]:
        columns = [Entry(column, f"{self.item.key}.{column.key}") for column in self.item.fields]
        return columns or [Entry(self.item, self.item.key)]

    def value(self) -> list[object]:
        if self.item.fields:
            return [{entry.item.key: entry.value() for entry in row} for row in self.rows]
        return [entry.value() for [entry] in self.rows]


class CalculatorForm:
    """Calculates with the query's values, or with the example when the query has none."""

    def __init__(self, calculator: Calculator, query: QueryDict) -> None:
        keys = {item.key for item in calculator.inputs}
        self.is_example = keys.isdisjoint(name.partition(".")[0] for name in query)
        if self.is_example:
            query = as_query(calculator, calculator.example)
        self.controls = [_control(item, query) for item in calculator.inputs]
        self.errors: list[str] = []
        self.calculation: Calculation | None = None
        try:
            self.calculation = calculator.calculate({each.path: each.value() for each in self.controls})
        except CalculationError as error:
            self._place(error.problems)

    def _place(self, problems: Mapping[str, str]) -> None:
        places = {control.path: control for control in self.controls}
        for control in self.controls:
            if isinstance(control, Rows):
                places |= {entry.path: entry for row in control.rows for entry in row}
        for path, message in problems.items():
            if place := places.get(path) or places.get(path.rpartition("[")[0]):
                place.error = place.error or message
            else:
                self.errors.append(message)


def _control(item: Input, query: QueryDict) -> Entry | Rows:
    if item.kind in ("numbers", "records"):
        return Rows.read(item, query)
    return Entry(item, item.key, item.key, tidy(query.get(item.key, "")))


def as_query(calculator: Calculator, inputs: Mapping[str, Any]) -> QueryDict:
    """The query that opens the calculator's page with these inputs."""
    query = QueryDict(mutable=True)
    for item in calculator.inputs:
        value = inputs.get(item.key)
        if item.kind == "records":
            for column in item.fields:
                texts = [_text(column, row.get(column.key)) for row in value or ()]
                query.setlist(f"{item.key}.{column.key}", texts)
        elif item.kind == "numbers":
            query.setlist(item.key, [_text(item, number) for number in value or ()])
        else:
            query[item.key] = _text(item, value)
    return query


def _text(item: Input, value: Any) -> str:
    if value is None:
        return ""
    match item.kind:
        case "number" | "numbers":
            return show_number(value)
        case "flag":
            return "да" if value else "нет"
        case "texts":
            return "; ".join(value)
    return str(value)
