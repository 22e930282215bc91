"""What people type into a cell as a model's value, and a model's value as plain data."""

import re
from collections.abc import Collection, Mapping
from datetime import date, time
from decimal import Decimal
from typing import Any

from django.core.exceptions import ValidationError

from stations import values
from stations.esr import parse_esr
from stations.models import Division, Station
from stations.schema.columns import Column
from stations.text import bare_name, fold, quoted

DASHES = ("-", "–", "—")


def parse_cell(column: Column, typed: object, near: Collection[Station] = ()) -> Any:
    """The model's value for anything typed, pasted, imported or sent, or a ``ValidationError``.

    A station's name is looked for among those ``near`` before the whole register.
    """
    if isinstance(typed, dict) and column.kind == "station":
        typed = typed.get("esr")
    if isinstance(typed, dict | list):
        raise ValidationError("Нужно одно значение, а не список или объект.")
    text = "" if typed is None else values.as_text(typed)
    if not text or (text in DASHES and column.kind != "text"):
        if column.required:
            raise ValidationError("Это значение нужно указать.")
        return column.blank
    match column.kind:
        case "text":
            return _text(column, text)
        case "whole" | "decimal":
            return _number(column, typed)
        case "choice":
            return choose(text, column.choices)
        case "flag":
            return values.parse_flag(text)
        case "date":
            return values.parse_date(typed)
        case "time":
            return values.parse_time(typed)
        case "station":
            return find_station(text, near)
        case "division":
            return find_division(text)


def _text(column: Column, text: str) -> str:
    if len(text) > column.max_length:
        raise ValidationError(f"Не более {column.max_length} знаков, а введено {len(text)}.")
    return text


def _number(column: Column, typed: object) -> int | Decimal:
    number = values.parse_number(typed, column.unit, whole=column.kind == "whole")
    if column.least is not None and number < column.least:
        cause = "Значение не может быть отрицательным" if number < 0 else "Значение слишком мало"
        raise ValidationError(f"{cause}: допустимо от {column.with_unit(column.least).rstrip('.')}.")
    if column.most is not None and number > column.most:
        raise ValidationError(
            f"Значение слишком велико: допустимо до {column.with_unit(column.most).rstrip('.')}."
        )
    if column.kind == "whole":
        return int(number)
    # Spreadsheets store 0.1 as 0.1000000000000000055; such noise is not a fourth decimal place.
    if abs(round(number, 3) - number) > Decimal("1e-9"):
        raise ValidationError("Допустимо не более трех знаков после запятой.")
    return round(number, 3)


def plain_cell(value: Any) -> Any:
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


def find_station(text: str, near: Collection[Station] = ()) -> Station:
    if code := re.match(r"[0-9]{5,6}\b", text):
        found = list(Station.objects.filter(esr=parse_esr(code[0])))
    else:
        far_end = text.rpartition(" – ")[2]  # a map names a section by both its ends
        found = (
            _called(text, near) or _called(far_end, near) or _called(text, list(Station.objects.search(text)))
        )
    if len(found) > 1:
        codes = ", ".join(station.esr for station in found)
        raise ValidationError(f"Станций с названием {quoted(text)} несколько ({codes}): укажите код ЕСР.")
    if not found:
        raise ValidationError(f"В реестре нет станции {quoted(text)}.")
    return found[0]


def _called(text: str, stations: Collection[Station]) -> list[Station]:
    alike = [each for each in stations if fold(bare_name(each.name)) == fold(bare_name(text))]
    exact = [each for each in stations if fold(each.name) == fold(text)]
    return exact or alike


def find_division(text: str) -> Division:
    divisions = {f"#{division.pk}": division for division in Division.objects.all()}
    names = {key: division.name for key, division in divisions.items()}
    return divisions[choose(re.sub(r"(?i)\s+отделение$", "", text), names)]
