"""Which part or subsection a heading's wording names, whatever its number, word forms or spelling."""

from __future__ import annotations

import re
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache
from pathlib import Path

import yaml

from stations.text import fold
from stations.text import stem as word_stem
from techmap.composer.composing.map import Map

LIKELY, SURE = 0.66, 0.8
LONGEST_HEADING = 300

_SAME_PART_BONUS = 0.12
_SMALL_WORDS = frozenset("и в во на с со о об по для при к ко от из за у а ее их его без ст ж д".split())  # noqa: SIM905
#: Words that old titles add or drop freely.
_FILLERS = "станция станции железнодорожной промежуточной порядок организация технология работа особенности"
_FILLER_WEIGHT = 0.2
#: Titles that any chapter of any document may have.
GENERIC = frozenset(("provisions", "abbreviations", "general", "documents", "working"))
#: Latin look-alikes, Belarusian letters, and the hard sign that typewriters replaced.
_RESPELT = str.maketrans("aceopxykmthbъіў", "асеорхукмтнвьиу")
_NUMBER = re.compile(
    r"\s*(?:(?i:раздел|подраздел|глава|часть|§)\s*)?"
    r"(?:(?P<steps>(?:[А-Я]\.)?\d{1,2}(?:\. ?\d{1,2})*)(?!\d)|[IVXХІ]{1,4}(?=[.) ]))[\s.):–—-]*"
    r"|\s*(?P<appendix>(?i:приложение))\s*(?:№\s*)?(?:\d{1,2}|[А-ЯA-Z])?(?!\w)[\s.:–—-]*"
    r"(?:\((?i:обязательное|справочное|рекомендуемое)\)\s*)?"
)


@dataclass(frozen=True)
class Place:
    key: str
    part: str
    is_part: bool
    is_front: bool
    titles: tuple[frozenset[str], ...]  # its own first


@dataclass(frozen=True)
class Match:
    place: Place
    score: float
    says_more: bool  # the heading has words that none of the place's titles has


def split_number(text: str) -> tuple[int, str]:
    """How many steps the heading's number has (0 without one), and the words after it."""
    if not (number := _NUMBER.match(text)):
        return 0, text
    return (number["steps"] or "").count(".") + 1, text[number.end() :]


def is_appendix(text: str) -> bool:
    return bool((number := _NUMBER.match(text)) and number["appendix"])


def _stems(text: str) -> frozenset[str]:
    text = re.sub(r"(?<!\w)(?:\w ){3,}\w(?!\w)", lambda spaced: spaced[0].replace(" ", ""), text)
    text = re.sub(r"(?i)(?<=[бдз])['’\"](?=[еёюя])", "ъ", text)
    return frozenset(
        word_stem(word) for word in fold(text).translate(_RESPELT).split() if word not in _SMALL_WORDS
    )


@cache
def _wordings() -> dict[str, list[str]]:
    return yaml.safe_load(Path(__file__).with_name("wordings.yaml").read_text(encoding="utf-8"))


class Matcher:
    def __init__(self, composed: Map) -> None:
        self._places: list[Place] = []
        for part, _, entries in composed.parts:
            titles = {part.key: part.title} if part.kind == "part" and entries else {}
            for key, title in (titles | {entry.key: entry.title for entry in entries}).items():
                spellings = tuple(map(_stems, (title, *_wordings().get(key, ()))))
                self._places.append(Place(key, part.key, key in titles, part.kind == "front", spellings))
        self._known = {stem for place in self._places for title in place.titles for stem in title}
        self._fillers = _stems(_FILLERS)
        self._station = _stems(composed.snapshot.name) - self._known
        self._nearest: dict[str, str] = {}

    def best(self, title: str, part: str, depth: int) -> Match | None:
        """``part`` is the part being read, and ``depth`` the heading's level, 0 if unknown."""
        stems = frozenset(map(self._corrected, _stems(title) - self._station))
        ranked = []
        for place in self._places:
            score = max(self._likeness(stems, each) - 0.01 * bool(n) for n, each in enumerate(place.titles))
            at_home = place.part == part and not place.is_part
            if place.key in GENERIC and part and not at_home and depth != 1:
                continue
            if score + _SAME_PART_BONUS * at_home >= LIKELY:
                fits_depth = depth and place.is_part == (depth == 1)
                rank = score + _SAME_PART_BONUS * (at_home and depth != 1) + 0.08 * fits_depth
                says_more = bool(stems.difference(self._fillers, *place.titles))
                ranked.append((rank, Match(place, score, says_more)))
        return max(ranked, key=lambda pair: pair[0])[1] if ranked else None

    def _corrected(self, stem: str) -> str:
        """A slip of the keyboard, or a form that the stemmer cuts differently."""
        if stem in self._known or not 5 <= len(stem) <= 25:
            return stem
        if stem not in self._nearest:
            alike = sorted(each for each in self._known if each[0] == stem[0])
            self._nearest[stem] = next(iter(get_close_matches(stem, alike, 1, 0.84)), stem)
        return self._nearest[stem]

    def _likeness(self, one: frozenset[str], other: frozenset[str]) -> float:
        """Dice's coefficient, with little weight for fillers."""

        def weight(stems: frozenset[str]) -> float:
            return len(stems) - (1 - _FILLER_WEIGHT) * len(stems & self._fillers)

        return 2 * weight(shared) / (weight(one) + weight(other)) if (shared := one & other) else 0
