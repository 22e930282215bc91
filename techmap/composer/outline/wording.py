"""The language of standard wording: text with named placeholders and conditions, and nothing that runs.

    Станция {станция} имеет {число_путей}.            each line is a paragraph
    # Дежурный по станции:                            a bold lead line
    - принимает поезда;                               a list item
    {если однопутный и не автоблокировка}…{иначе}…{конец}

A condition that the facts cannot decide yields a gap, never one of its branches.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import groupby
from typing import Protocol

from techmap.document.richtext import joined
from techmap.document.tree import Block, Field, Gap, Inline, ItemList, Paragraph, Text

MAX_NESTING = 10
#: Begins the name of the field that stands for a condition which the facts leave open.
UNDECIDED = "если "
Truth = bool | Gap


class WordingError(ValueError):
    """The message says which line is wrong, and how."""


class Vocabulary(Protocol):
    def value(self, name: str) -> Inline: ...

    def truth(self, name: str) -> Truth: ...


@dataclass(frozen=True)
class Placeholder:
    name: str
    line: int


@dataclass
class Choice:
    condition: str
    line: int
    then: list[Node] = field(default_factory=list)
    otherwise: list[Node] = field(default_factory=list)


Node = str | Placeholder | Choice


@lru_cache(maxsize=1024)
def parse(source: str) -> list[Node]:
    root: list[Node] = []
    branches, choices, line = [root], list[Choice](), 1
    for index, piece in enumerate(re.split(r"\{([^{}\n]*)\}", source)):
        word, _, rest = piece.strip().partition(" ")
        if index % 2 == 0:
            if brace := re.search("[{}]", piece):
                line += piece.count("\n", 0, brace.start())
                raise WordingError(f"Строка {line}: у фигурной скобки нет пары.")
            branches[-1].append(piece)
            line += piece.count("\n")
        elif word == "если":
            if len(choices) == MAX_NESTING:
                raise WordingError(f"Строка {line}: условия вложены глубже {MAX_NESTING} уровней.")
            choices.append(Choice(rest.strip(), line))
            branches[-1].append(choices[-1])
            branches.append(choices[-1].then)
        elif word not in ("иначе", "конец") or rest:
            branches[-1].append(Placeholder(piece.strip(), line))
        elif not choices or (word == "иначе" and branches[-1] is choices[-1].otherwise):
            raise WordingError(f"Строка {line}: перед {{{word}}} нет своего {{если …}}.")
        elif word == "иначе":
            branches[-1] = choices[-1].otherwise
        else:
            del branches[-1], choices[-1]
    if choices:
        raise WordingError(f"Строка {choices[-1].line}: условие не закрыто словом {{конец}}.")
    return root


def walk(nodes: list[Node]) -> Iterator[Node]:
    for node in nodes:
        yield node
        if isinstance(node, Choice):
            yield from walk(node.then + node.otherwise)


def terms(condition: str) -> list[list[tuple[str, bool]]]:
    """Alternatives of conjunctions; each term is a name and the truth that it asks for."""

    def split(text: str, word: str) -> list[str]:
        return re.split(rf" {word} (?![^«]*»)", text)  # not inside a quoted post

    return [
        [(term.removeprefix("не ").strip(), not term.startswith("не ")) for term in split(option, "и")]
        for option in split(condition, "или")
    ]


def decide(condition: str, vocabulary: Vocabulary) -> Truth:
    """Three-valued: a gap when a missing fact could tip the answer."""
    if not condition:
        return True
    doubt: Truth = False
    for option in terms(condition):
        truths = [(vocabulary.truth(name), wanted) for name, wanted in option]
        if all(truth == wanted for truth, wanted in truths if isinstance(truth, bool)):
            gap = next((truth for truth, _ in truths if isinstance(truth, Gap)), None)
            if gap is None:
                return True
            doubt = doubt or gap
    return doubt


def render(source: str, vocabulary: Vocabulary) -> tuple[Block, ...]:
    lines: list[list[Inline]] = [[]]
    for piece in _pieces(parse(source), vocabulary):
        if isinstance(piece, str):
            first, *others = piece.split("\n")
            lines[-1].append(Text(first))
            lines += [[Text(text)] for text in others]
        else:
            lines[-1].append(piece)
    blocks: list[Block] = []
    for is_item, group in groupby(_marked(lines), key=lambda line: line[0] == "-"):
        paragraphs = [Paragraph(content, "lead" if mark == "#" else "body") for mark, content in group]
        blocks += [ItemList(tuple((item,) for item in paragraphs))] if is_item else paragraphs
    return tuple(blocks)


def _pieces(nodes: list[Node], vocabulary: Vocabulary) -> Iterator[str | Inline]:
    for node in nodes:
        if isinstance(node, str):
            yield node
        elif isinstance(node, Placeholder):
            yield vocabulary.value(node.name)
        elif isinstance(truth := decide(node.condition, vocabulary), Gap):
            # The gap takes the place of the branch: as a list item if that was one, and spaced like it.
            opening, closing = str(node.then[0]), str(node.then[-1])
            yield "- " if opening.startswith("- ") else " " if opening.startswith((" ", ",")) else ""
            yield Field(UNDECIDED + node.condition, (truth,))
            yield " " if closing.endswith(" ") else ""
        else:
            yield from _pieces(node.then if truth else node.otherwise, vocabulary)


def _marked(lines: list[list[Inline]]) -> Iterator[tuple[str, tuple[Inline, ...]]]:
    """Each line with its mark. A line that is only a gap is dropped if an earlier gap leads to that place."""
    shown: set[str] = set()
    for line in lines:
        mark, content = "", joined(line)
        if content and isinstance(first := content[0], Text) and re.match("[-#] ", first.text + " "):
            mark, content = first.text[0], joined([Text(first.text[2:]), *content[1:]])
        fields = [item for item in content if isinstance(item, Field)]
        gaps = {gap.href or gap.label for item in fields for gap in item.content if isinstance(gap, Gap)}
        is_lone = len(content) == len(fields) == 1 and fields[0].name.startswith(UNDECIDED)
        if content and not (is_lone and gaps <= shown):
            yield mark, content
        shown |= gaps
