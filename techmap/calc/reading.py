"""Turns untrusted values into exact ones, collecting every problem on the way."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any

from .inputs import DAY_MIN, MAX_TEXT_LENGTH, Bounds, Input, Problems, Values
from .numerals import Number, exact

# Exact arithmetic would spend hours on 1e999999999, so size is checked before any conversion.
MAX_EXPONENT = 20
MAX_DIGITS = 60

TIME = re.compile(r"([0-9]{1,2})[:.]([0-5][0-9])")
# What a JSON number cannot say: «2/3», «7 1/2», «7,5». «1,000» might be a thousand, so it is not taken.
FRACTION = re.compile(r"([-−]?)(?:([0-9]{1,20}) +)?([0-9]{1,20}) ?/ ?([0-9]{1,20})")
DECIMAL_COMMA = re.compile(r"-?(?![1-9][0-9]{0,2},[0-9]{3}$)[0-9]{1,20},[0-9]{1,20}")
PATH = re.compile(r"(\w+)(?:\[([0-9]{1,9})\])?(?:\.(\w+)(?:\[[0-9]+\])?)?")


class RefusedValueError(ValueError):
    """One value is unusable; the message says why."""


def read_inputs(inputs: Iterable[Input], raw: object, problems: Problems, path: str = "") -> Values:
    """The values that were supplied and are sound. ``None`` counts as not supplied."""
    if not isinstance(raw, Mapping):
        problems[path] = "Нужен набор значений вида «ключ: значение»."
        return {}
    prefix = f"{path}." if path else ""
    declared = {item.key: item for item in inputs}
    values = {}
    for key, item in declared.items():
        if raw.get(key) is not None:
            try:
                values[key] = _read(item, raw[key], problems, prefix + key)
            except RefusedValueError as refusal:
                problems[prefix + key] = str(refusal)
        elif item.required:
            problems[prefix + key] = "Значение не задано."
    for key in raw:
        if key not in declared:
            message = f"Неизвестный параметр. Допустимы: {', '.join(declared)}."
            problems.setdefault(prefix + _printable_key(key), message)
    return values


def read_number(raw: object, bounds: Bounds | None = None) -> Fraction:
    if isinstance(raw, bool):
        raise RefusedValueError("Нужно число, а не логическое значение.")
    if isinstance(raw, str):
        raw = _from_text(raw.strip())
    if not isinstance(raw, Number):
        raise RefusedValueError("Нужно число.")
    value = _from_decimal(Decimal(str(raw))) if isinstance(raw, float | Decimal) else exact(raw)
    _check_magnitude(value)
    if bounds and value not in bounds:
        raise RefusedValueError(f"Допустимые значения: {bounds}.")
    return value


def label_of(inputs: Iterable[Input], path: str) -> str:
    """The Russian name of the input at ``path``, with rows counted from one; empty if there is none."""
    match = PATH.fullmatch(path)
    item = next((item for item in inputs if match and item.key == match[1]), None)
    if not match or not item:
        return ""
    label = f"{item.singular or f'{item.label},'} № {int(match[2]) + 1}" if match[2] else item.label
    field = next((field for field in item.fields if field.key == match[3]), None)
    return f"{label}: {field.label[0].lower()}{field.label[1:]}" if field else label


def _read(item: Input, raw: object, problems: Problems, path: str) -> Any:
    if item.size is None:
        return _read_one(item, raw, problems, path)
    if not isinstance(raw, list | tuple):
        raise RefusedValueError("Нужен список.")
    if Fraction(len(raw)) not in item.size:
        raise RefusedValueError(f"Элементов в списке: {len(raw)}, а должно быть {item.size}.")
    elements = []
    for index, element in enumerate(raw):
        try:
            elements.append(_read_one(item, element, problems, f"{path}[{index}]"))
        except RefusedValueError as refusal:
            problems[f"{path}[{index}]"] = str(refusal)
    return tuple(elements)


def _read_one(item: Input, raw: object, problems: Problems, path: str) -> Any:
    match item.kind:
        case "number" | "numbers":
            return read_number(raw, item.bounds)
        case "text" | "texts":
            return _read_text(raw)
        case "time":
            return _read_time(raw)
        case "flag":
            if not isinstance(raw, bool):
                raise RefusedValueError("Нужно логическое значение: true или false.")
            return raw
        case "records":
            return _read_record(item, raw, problems, path)


def _read_record(item: Input, raw: object, problems: Problems, path: str) -> Values:
    record = read_inputs(item.fields, raw, problems, path)
    if item.check and all(field.key in record for field in item.fields if field.required):
        problems.update({f"{path}.{key}": message for key, message in item.check(record).items()})
    return record


def _read_text(raw: object) -> str:
    if not isinstance(raw, str) or not raw.strip():
        raise RefusedValueError("Нужен непустой текст.")
    if len(raw) > MAX_TEXT_LENGTH:
        raise RefusedValueError(f"Текст должен быть не длиннее {MAX_TEXT_LENGTH} знаков.")
    if not raw.replace("\N{NO-BREAK SPACE}", " ").isprintable():
        raise RefusedValueError("Текст содержит непечатаемые знаки.")
    return raw


def _read_time(raw: object) -> Fraction:
    match = TIME.fullmatch(raw.strip()) if isinstance(raw, str) else None
    if not match or (minutes := int(match[1]) * 60 + int(match[2])) > DAY_MIN:
        raise RefusedValueError("Нужно время суток, записанное текстом: «23:00» или «23.00».")
    return Fraction(minutes)


TOO_LARGE = "Число слишком велико."
TOO_SMALL = "Число слишком близко к нулю."
TOO_LONG = "В числе слишком много знаков."


def _from_text(text: str) -> Number:
    if DECIMAL_COMMA.fullmatch(text):
        return Decimal(text.replace(",", "."))
    if not (match := FRACTION.fullmatch(text)):
        raise RefusedValueError("Нужно число, а не текст. Текстом записывают только дробь: «2/3» или «7,5».")
    sign, units, numerator, denominator = match.groups()
    if not int(denominator):
        raise RefusedValueError("Знаменатель дроби не может быть нулем.")
    size = int(units or 0) + Fraction(int(numerator), int(denominator))
    return -size if sign else size


def _from_decimal(value: Decimal) -> Fraction:
    if not value.is_finite():
        raise RefusedValueError("Нужно конечное число.")
    if value.is_zero():
        return Fraction(0)
    if abs(value.adjusted()) > MAX_EXPONENT:
        raise RefusedValueError(TOO_LARGE if value.adjusted() > 0 else TOO_SMALL)
    if len(value.as_tuple().digits) > MAX_DIGITS:
        raise RefusedValueError(TOO_LONG)
    return Fraction(value)


def _check_magnitude(value: Fraction) -> None:
    if abs(value) > 10**MAX_EXPONENT:
        raise RefusedValueError(TOO_LARGE)
    if 0 < abs(value) < Fraction(1, 10**MAX_EXPONENT):
        raise RefusedValueError(TOO_SMALL)
    if value.denominator > 10 ** (MAX_DIGITS + MAX_EXPONENT):
        raise RefusedValueError(TOO_LONG)


def _printable_key(key: object) -> str:
    if not isinstance(key, str):
        return f"<{type(key).__name__}>"
    key = key[:MAX_TEXT_LENGTH]
    return key if key and key.isprintable() else ascii(key)
