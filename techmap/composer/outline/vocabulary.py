"""The names that standard wording may use, and their meaning for one station."""

import re
from difflib import get_close_matches

from stations.text import capitalised, quoted
from techmap.composer.outline import conditions, placeholders, wording
from techmap.composer.outline.phrases.people import CASE_ENDINGS
from techmap.composer.outline.reading import Missing
from techmap.composer.outline.wording import Truth, WordingError
from techmap.composer.snapshot import Snapshot
from techmap.document.tree import Field, Gap, Text

#: The number of a table or figure. Only the sentence that introduces it may use this name.
NUMBER = "номер"
_CASE_ENDING = re.compile(f"_({'|'.join(CASE_ENDINGS)})$")
PLACEHOLDERS = {name: item.description for name, item in placeholders.DEFINITIONS.items()} | {
    "должность «Приемосдатчик»": "Как в штате называются должности с ролью, указанной в кавычках"
}
CONDITIONS = {name: item.description for name, item in conditions.DEFINITIONS.items()} | {
    "в_штате «Дежурный по станции»": "В штате есть должность с такой ролью или с таким названием"
}


class Words:
    """A snapshot as a ``wording.Vocabulary``. What is missing or unknown is a gap, never an exception."""

    def __init__(self, snapshot: Snapshot) -> None:
        self.snapshot = snapshot
        self._truths: dict[str, Truth] = {}  # the wording asks the same questions hundreds of times

    def value(self, name: str) -> Field:
        key = _key(name)
        if (read := placeholders.reader(key)) is None:
            return Field(name, (Gap(f"неизвестное поле {quoted(name)}"),))
        try:
            text = read(self.snapshot)
        except Missing as missing:
            gap = missing.gap
            if gap.label.startswith("таблица"):
                # Within a sentence, the name of the value reads better than that of its empty table.
                gap = Gap(_CASE_ENDING.sub("", key).replace("_", " "), gap.href)
            return Field(name, (gap,))
        return Field(name, (Text(text if key == name else capitalised(text)),))

    def truth(self, name: str) -> Truth:
        if name not in self._truths:
            self._truths[name] = self._test(name)
        return self._truths[name]

    def _test(self, name: str) -> Truth:
        if post := conditions.ON_STAFF.fullmatch(name):
            return conditions.on_staff(self.snapshot, post[1])
        if name not in conditions.DEFINITIONS:
            return Gap(f"неизвестное условие {quoted(name)}")
        return conditions.DEFINITIONS[name].test(self.snapshot)


def check_wording(source: str, *, numbered: bool = False) -> None:
    """Raise ``WordingError`` at the first mistake. ``numbered`` allows ``{номер}``, as an intro does."""
    for node in wording.walk(wording.parse(source)):
        if isinstance(node, wording.Choice):
            if problem := _condition_problem(node.condition):
                raise WordingError(f"Строка {node.line}: {problem}")
        elif isinstance(node, wording.Placeholder):
            if node.name == NUMBER and not numbered:
                raise WordingError(
                    f"Строка {node.line}: поле «{NUMBER}» есть только в ссылке на таблицу или рисунок."
                )
            if node.name != NUMBER and placeholders.reader(_key(node.name)) is None:
                raise WordingError(
                    f"Строка {node.line}: поля {quoted(node.name)} нет.{_advice(node.name, PLACEHOLDERS)}"
                )


def check_condition(condition: str) -> None:
    """For ``applies`` and ``when``, where an empty condition means "always"."""
    if condition and (problem := _condition_problem(condition)):
        raise WordingError(capitalised(problem))


def _condition_problem(condition: str) -> str:
    if not condition:
        return "после слова «если» нет условия."
    for option in wording.terms(condition):
        for name, _ in option:
            if name not in conditions.DEFINITIONS and not conditions.ON_STAFF.fullmatch(name):
                return f"условия {quoted(name)} нет.{_advice(name, CONDITIONS)}"
    return ""


def _key(name: str) -> str:
    return name[:1].lower() + name[1:]


def _advice(name: str, known: dict[str, str]) -> str:
    return "".join(f" Возможно, нужно «{match}»." for match in get_close_matches(name.lower(), known, 1))
