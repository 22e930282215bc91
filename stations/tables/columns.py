"""A column turns what people type into a stored value, and a stored value into what people read.

A value has three forms: the model's own, a plain one for JSON (snapshots, the API), and text.
"""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date, time
from decimal import Decimal
from typing import Any, Literal

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models

from stations import values
from stations.esr import parse_esr
from stations.models import Division, Station
from stations.text import fold, quoted

Kind = Literal["text", "whole", "decimal", "choice", "flag", "date", "time", "station", "division"]
Row = dict[str, Any]

DASHES = ("-", "–", "—")
_KINDS: dict[str, Kind] = {
    "CharField": "text",
    "IntegerField": "whole",
    "DecimalField": "decimal",
    "BooleanField": "flag",
    "DateField": "date",
    "TimeField": "time",
}


@dataclass(frozen=True)
class Column:
    name: str
    label: str
    kind: Kind = "text"
    unit: str = ""
    hint: str = ""
    required: bool = False
    frozen: bool = False  # says which record a row is, so it cannot change once the row is stored
    choices: Mapping[str, str] = field(default_factory=dict)
    least: Decimal | None = None
    most: Decimal | None = None
    max_length: int = 200

    @classmethod
    def of(cls, model: type[models.Model], name: str) -> Column:
        source: Any = model._meta.get_field(name)
        kind = "choice" if source.choices else _KINDS.get(source.get_internal_type())
        label, unit = str(source.verbose_name), ""
        if kind in ("whole", "decimal") and ", " in label:
            label, unit = label.rsplit(", ", 1)
        limits = {type(v): getattr(v, "limit_value", None) for v in reversed(source.validators)}
        return cls(
            name=name,
            label=label,
            kind=kind or source.related_model._meta.model_name,
            unit=unit,
            hint=source.help_text,
            required=not source.blank,
            choices=dict(source.choices or ()),
            least=limits.get(MinValueValidator),
            most=limits.get(MaxValueValidator),
            max_length=source.max_length or cls.max_length,
        )

    @property
    def heading(self) -> str:
        return f"{self.label}, {self.unit}" if self.unit else self.label

    @property
    def is_number(self) -> bool:
        return self.kind in ("whole", "decimal")

    def parse(self, typed: object) -> Any:
        """The model's value for anything typed, pasted, imported or sent, or a ``ValidationError``."""
        if isinstance(typed, dict) and self.kind == "station":
            typed = typed.get("esr")
        if isinstance(typed, dict | list):
            raise ValidationError("Нужно одно значение, а не список или объект.")
        text = "" if typed is None else values.as_text(typed)
        if not text or (text in DASHES and self.kind != "text"):
            if self.required:
                raise ValidationError("Это значение нужно указать.")
            return "" if self.kind in ("text", "choice") else None
        match self.kind:
            case "text":
                return self._text(text)
            case "whole" | "decimal":
                return self._number(typed)
            case "choice":
                return choose(text, self.choices)
            case "flag":
                return values.parse_flag(text)
            case "date":
                return values.parse_date(typed)
            case "time":
                return values.parse_time(typed)
            case "station":
                return find_station(text)
            case "division":
                return find_division(text)

    def _text(self, text: str) -> str:
        if len(text) > self.max_length:
            raise ValidationError(f"Не более {self.max_length} знаков, а введено {len(text)}.")
        return text

    def _number(self, typed: object) -> int | Decimal:
        number = values.parse_number(typed, self.unit, whole=self.kind == "whole")
        if self.least is not None and number < self.least:
            cause = "Значение не может быть отрицательным" if number < 0 else "Значение слишком мало"
            raise ValidationError(f"{cause}: допустимо от {self.with_unit(self.least)}.")
        if self.most is not None and number > self.most:
            raise ValidationError(f"Значение слишком велико: допустимо до {self.with_unit(self.most)}.")
        if self.kind == "whole":
            return int(number)
        # A spreadsheet's binary fraction may be off far behind the comma; a person's digits are not.
        if abs(round(number, 3) - number) > Decimal("1e-9"):
            raise ValidationError("Допустимо не более трех знаков после запятой.")
        return round(number, 3)

    def plain(self, value: Any) -> Any:
        match value:
            case Decimal():
                return int(value) if value == int(value) else float(value)
            case date():
                return value.isoformat()
            case time():
                return f"{value:%H:%M}"
            case Station():
                return {"esr": value.esr, "name": value.name}
            case Division():
                return value.name
        return value

    def show(self, plain: Any) -> str:
        """The text that a document prints."""
        if plain is None or plain == "":
            return ""
        match self.kind:
            case "whole" | "decimal":
                return values.show_number(plain)
            case "choice":
                return self.choices.get(plain, plain)
            case "flag":
                return "да" if plain else "нет"
            case "date":
                return values.show_date(date.fromisoformat(plain))
            case "station":
                return plain["name"]
        return str(plain)

    def editable(self, plain: Any) -> str:
        """The text for an input or an exported cell; it parses back to the same value."""
        return f"{plain['esr']} {plain['name']}" if self.kind == "station" and plain else self.show(plain)

    def with_unit(self, plain: Any) -> str:
        return f"{self.show(plain)} {self.unit}".strip()


def choose(text: str, choices: Mapping[str, str]) -> str:
    """Match a stored value, a label, or the beginning of exactly one label."""
    if text in choices:
        return text
    key = fold(text).replace(" ", "")
    labels = {value: fold(label).replace(" ", "") for value, label in choices.items()}
    found = [value for value, label in labels.items() if label == key] or [
        value for value, label in labels.items() if len(key) > 2 and label.startswith(key)
    ]
    if len(found) == 1:
        return found[0]
    offered = f" Выберите одно из: {'; '.join(choices.values())}." if len(choices) <= 12 else ""
    raise ValidationError(f"Значения {quoted(text)} нет в списке.{offered}")


def find_station(text: str) -> Station:
    if code := re.match(r"[0-9]{5,6}\b", text):
        found = list(Station.objects.filter(esr=parse_esr(code[0])))
    else:
        found = [s for s in Station.objects.search(text) if fold(s.name) == fold(text)]
    if len(found) > 1:
        codes = ", ".join(station.esr for station in found)
        raise ValidationError(f"Станций с названием {quoted(text)} несколько ({codes}): укажите код ЕСР.")
    if not found:
        raise ValidationError(f"В реестре нет станции {quoted(text)}.")
    return found[0]


def find_division(text: str) -> Division:
    divisions = {f"#{division.pk}": division for division in Division.objects.all()}
    names = {key: division.name for key, division in divisions.items()}
    return divisions[choose(re.sub(r"(?i)\s+отделение$", "", text), names)]
