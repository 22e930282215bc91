"""Russian cases for the names of posts, which stations type as they like, and lists in a sentence."""

from collections.abc import Iterable
from functools import cache, lru_cache
from typing import Any, Literal

import pymorphy3

Case = Literal["nomn", "gent", "datv", "accs", "ablt", "loct"]
CASES: tuple[Case, ...] = ("nomn", "gent", "datv", "accs", "ablt", "loct")
_ADJECTIVE_ENDINGS = ("ый", "ий", "ой", "ая")  # the dictionary also reads «старший» as a noun


@cache
def _analyzer() -> Any:
    return pymorphy3.MorphAnalyzer()


@lru_cache(maxsize=1024)
def declined(post: str, case: Case) -> str:
    """«старшего приемосдатчика», «дежурному по разъезду». Only the leading words in the nominative change."""
    if case == "nomn":
        return post
    if " или " in post:
        return " или ".join(declined(each, case) for each in post.split(" или "))
    words, has_noun = post.split(), False
    for index, word in enumerate(words):
        if word.isupper() or (index and word[0].isupper()):  # an abbreviation or a name
            break
        readings = [each for each in _analyzer().parse(word) if {"nomn", "sing"} in each.tag]
        if has_noun:  # «кассир товарный» goes on, «начальник поста» does not
            readings = [each for each in readings[:1] if each.tag.POS == "ADJF" and "masc" in each.tag]
        if not readings:
            break
        # A masculine post is a person, whose accusative is the genitive.
        form = readings[0].inflect({"gent" if case == "accs" and "masc" in readings[0].tag else case})
        changed = form.word.replace("ё", "е") if form else word
        words[index] = changed.capitalize() if word[0].isupper() else changed
        has_noun = has_noun or not word.endswith(_ADJECTIVE_ENDINGS)
    return " ".join(words)


def joined(names: Iterable[str]) -> str:
    """«2, 3 и 4», each name once."""
    *others, last = list(dict.fromkeys(names)) or [""]
    return f"{', '.join(others)} и {last}" if others else last
