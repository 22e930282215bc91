"""A calculator's inputs from JSON, with every number exactly as it was written."""

import json
import re
from decimal import Decimal, InvalidOperation
from typing import Any

from stations.errors import Refused
from stations.exchange.grids import decode
from stations.text import quoted

MAX_BYTES = 1024 * 1024


def read_json(data: bytes) -> dict[str, Any]:
    """NaN and huge numbers are let through: the calculator refuses them under their input's name."""
    if len(data) > MAX_BYTES:
        raise Refused("Исходные данные больше допустимого 1 МБ.")
    text = decode(data).lstrip("\ufeff").rstrip("\x1a")
    if not text.strip():
        raise Refused("Исходные данные пусты: нужен объект JSON.")
    try:
        inputs = json.loads(
            text, parse_int=_number, parse_float=_number, parse_constant=Decimal, object_pairs_hook=_object
        )
    except json.JSONDecodeError as error:
        raise Refused(f"Ошибка в JSON, строка {error.lineno}, знак {error.colno}: {_cause(error)}.") from None
    except RecursionError:
        raise Refused("Списки и объекты JSON вложены слишком глубоко.") from None
    if not isinstance(inputs, dict):
        raise Refused('Нужен один объект JSON вида {"ключ": значение}.')
    return inputs


def _number(text: str) -> Decimal:
    try:
        return Decimal(text)
    except InvalidOperation:
        raise Refused(f"У числа {quoted(text)} слишком большой порядок.") from None


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    values = {}
    for key, value in pairs:
        if key in values:
            raise Refused(f"Ключ {quoted(key)} повторяется: оставьте одно значение.")
        values[key] = value
    return values


def _cause(error: json.JSONDecodeError) -> str:
    before, rest = error.doc[: error.pos], error.doc[error.pos :].strip()
    if not rest or error.msg.startswith("Unterminated"):
        return "текст оборван, не закрыта скобка или кавычка"
    if error.msg == "Extra data":
        return "лишний текст после значения; нужен ровно один объект"
    if re.search(r"[0-9],$", before[-2:]) and rest[0].isdigit():
        return "дробную часть числа отделяют точкой, а не запятой"
    if before.rstrip()[-1:].isdigit() and re.match(r"/\s*[0-9]", rest):
        return 'дробь заключают в кавычки: "2/3"'
    if re.match(r",\s*[\]}]", rest) or (before.rstrip().endswith(",") and rest[0] in "]}"):
        return "лишняя запятая перед скобкой"
    if rest[0] in "'«“„”":
        return 'ключи и текст заключают в прямые двойные кавычки (")'
    if rest.startswith(("//", "/*", "#")):
        return "комментарии не допускаются"
    if error.msg.startswith("Expecting ','"):
        return f"пропущена запятая или скобка перед {quoted(rest.splitlines()[0])}"
    return f"не удалось прочитать {quoted(rest.splitlines()[0])}"
