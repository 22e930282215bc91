"""Checking what is typed into a subsection's fields."""

import re
from collections.abc import Mapping

from stations.errors import Refused
from stations.text import tidy, tidy_lines
from techmap.composer.outline.vocabulary import check_condition, check_wording
from techmap.composer.outline.wording import WordingError

LABELS = {
    "title": "Название",
    "text": "Типовой текст",
    "applies": "Условие применения",
    "absent": "Текст, если условие не выполнено",
    "hint": "Подсказка для станции",
}
_LIMITS = {"title": 300, "text": 50_000, "applies": 1000, "absent": 5000, "hint": 1000}
_EXCERPT = 60


class InvalidTexts(Refused):
    code = "invalid"

    def __init__(self, errors: dict[str, str]) -> None:
        super().__init__("\n".join(f"{LABELS[name]}. {message}" for name, message in errors.items()))
        self.errors = errors


def cleaned(typed: Mapping[str, str]) -> dict[str, str]:
    values = {name: tidied(name, typed[name]) for name in LABELS if name in typed}
    if errors := {name: mistake for name, value in values.items() if (mistake := _mistake(name, value))}:
        raise InvalidTexts(errors)
    return values


def changed(current: Mapping[str, str], typed: Mapping[str, str]) -> dict[str, str]:
    """The fields that now read differently; spacing alone is no change."""
    whole = cleaned({**current, **typed})
    if whole["applies"] and not whole["absent"]:
        raise InvalidTexts(
            {"absent": "Напишите, что печатать в карте станции, для которой условие не выполнено."}
        )
    return {name: value for name, value in whole.items() if value != tidied(name, current[name])}


def tidied(name: str, text: str) -> str:
    return tidy_lines(text) if name in ("text", "absent") else tidy(text)


def _mistake(name: str, value: str) -> str:
    if name == "title" and not value:
        return "Укажите название подраздела."
    if len(value) > _LIMITS[name]:
        return f"Не более {_LIMITS[name]} знаков, а введено {len(value)}."
    try:
        if name == "applies":
            check_condition(value)
        elif name in ("text", "absent"):
            check_wording(value)
    except WordingError as error:
        return _with_excerpt(str(error), value)
    return ""


def _with_excerpt(message: str, source: str) -> str:
    """Long lines wrap in the field, where nobody could count them."""
    if not (found := re.match(r"Строка (\d+):", message)):
        return message
    line = source.split("\n")[int(found[1]) - 1]
    return f"{message} Эта строка: «{line[:_EXCERPT]}{'…' if len(line) > _EXCERPT else ''}»"
