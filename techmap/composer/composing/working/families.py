"""Like cases: calculations that follow the same formulas, and what they share."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise, takewhile

from techmap.calc import Calculation, Given
from techmap.calc.notation import Brackets, Literal, Math, Power, Ratio, Run
from techmap.composer.calculations.worksheet import RESULT, Worked
from techmap.composer.snapshot import Known


@dataclass(frozen=True)
class Case:
    """A calculation that was done."""

    worked: Worked
    calculation: Calculation

    def source(self, given: Given) -> Known:
        return self.worked.sources.get(given.path) or Known(given.value, "принято в расчете")

    def meaning(self, given: Given) -> str:
        return self.source(given).label or given.label

    def begins_as(self, other: Case) -> bool:
        """Its lines are the other's first lines, and the items of its lists stand for the same things."""
        own, others = self._lines(), other._lines()
        return (
            self.calculation.calculator is other.calculation.calculator
            and own == others[: len(own)]
            and self._inputs() <= other._inputs()
        )

    def _lines(self) -> list[object]:
        return [(s.key, s.label, s.symbol, s.formula, s.unit, s.rounds) for s in self.calculation.steps]

    def _inputs(self) -> set[object]:
        return {(each.path, each.symbol, each.unit, self._role(each)) for each in self.calculation.given}

    def _role(self, given: Given) -> str:
        """Only its meaning tells what an item of a list is, unless its source names a calculation."""
        is_told = given.index is None or self.source(given).origin.startswith(RESULT)
        return "" if is_told else self.meaning(given)


@dataclass(frozen=True)
class Family:
    """The ``model`` has every line of the working. Another case may stop earlier, but never strays."""

    key: str  # permanent: the cases' key without its numbers
    cases: tuple[Case, ...]
    model: Case

    @property
    def title(self) -> str:
        if len(self.cases) == 1:
            return self.model.worked.title
        start, _ = self.case_names()
        return start.removesuffix(":") if start.endswith(":") else self.model.calculation.calculator.title

    def case_names(self) -> tuple[str, list[str]]:
        """What the titles begin with, and what tells each case apart: «Полурейс:», «с пути 3 на путь 6»."""
        titles = [case.worked.title for case in self.cases]
        if len(heads := {title.partition(": ")[0] for title in titles}) == 1:
            start, names = f"{heads.pop()}:", [title.partition(": ")[2] for title in titles]
        else:
            start, names = common_start(titles)
        return start, [name or title for name, title in zip(names, titles, strict=True)]

    def uses(self, given: Given) -> list[tuple[Case, Given]]:
        """One of the model's inputs, in each case that has it."""
        return [
            (case, own) for case in self.cases for own in case.calculation.given if own.path == given.path
        ]

    def varying_inputs(self) -> list[Given]:
        inputs = self.model.calculation.given
        return [given for given in inputs if len({own.printed for _, own in self.uses(given)}) > 1]

    def varying_steps(self) -> list[int]:
        """The positions of the lines that do not read the same in every case."""
        return [
            position
            for position, step in enumerate(self.model.calculation.steps)
            if any(case.calculation.steps[position : position + 1] != (step,) for case in self.cases)
        ]

    def takes_unrounded(self, position: int) -> bool:
        """A result and its rounding share a symbol, so a later formula alone does not tell which it takes."""
        for steps in (
            case.calculation.steps for case in self.cases if position < len(case.calculation.steps)
        ):
            symbols, numbers = (
                set(_leaves(steps[position].formula)),
                set(_leaves(steps[position].substituted)),
            )
            for exact, rounded in pairwise(steps[:position]):
                is_used = rounded.rounds and exact.symbol == rounded.symbol and exact.symbol in symbols
                if is_used and Literal(exact.printed) in numbers and Literal(rounded.printed) not in numbers:
                    return True
        return False


def _leaves(math: Math) -> Iterator[Math]:
    match math:
        case Run(parts):
            for part in parts:
                yield from _leaves(part)
        case Ratio(first, second) | Power(first, second):
            yield from _leaves(Run((first, second)))
        case Brackets(content):
            yield from _leaves(content)
        case _:
            yield math


def families(group: Iterable[Worked]) -> list[Family]:
    """In the order of their first cases. Calculations that wait for facts are left out."""
    cases = [Case(worked, worked.calculation) for worked in group if worked.calculation]
    longest_first = sorted(cases, key=lambda case: -len(case.calculation.steps))
    members: dict[int, list[Case]] = {}
    for case in cases:
        model = next(index for index, other in enumerate(longest_first) if case.begins_as(other))
        members.setdefault(model, []).append(case)
    found, stems = [], Counter[str]()
    for model, like in members.items():
        stem = re.sub(r"-\d+", "", like[0].worked.key)
        stems[stem] += 1
        key = stem if stems[stem] == 1 else f"{stem}-{stems[stem]}"
        found.append(Family(key, tuple(like), longest_first[model]))
    return found


def common_start(phrases: Sequence[str]) -> tuple[str, list[str]]:
    """The words that all the phrases begin with, and the rest of each. A name is never cut in two."""
    split = [phrase.split(" ") for phrase in phrases]
    alike = [words[0] for words in takewhile(lambda words: len(set(words)) == 1, zip(*split, strict=False))]
    shared = [*alike[:1], *takewhile(lambda word: word[:1].islower(), alike[1:])]
    while shared and shared[-1].isalpha() and len(shared[-1]) <= 2:  # a preposition goes with its noun
        shared.pop()
    return " ".join(shared), [" ".join(words[len(shared) :]) for words in split]


def _is_name(words: str) -> bool:
    return words[:1].isupper() or words[:1].isdigit()


def as_list(start: str, rests: Sequence[str]) -> list[str]:
    """The first phrase whole, and the others by their ends. A name keeps its noun: «станции Некраши»."""
    noun = start.rpartition(" ")[2]
    others = (f"{noun} {rest}" if _is_name(rest) and noun.isalpha() else rest for rest in rests[1:])
    return [f"{start} {rests[0]}".strip(), *others]
