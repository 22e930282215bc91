"""Widths of text in Times New Roman, close enough to choose columns and to guess at page numbers."""

from __future__ import annotations

import re
from functools import lru_cache

from techmap.document.layout.paper import MM_PER_PT

# Advance widths in thousandths of the font size, rounded up. Liberation Serif has the same.
_CHARACTERS_BY_WIDTH = {
    200: "'",
    225: "|",
    250: " ,.\xa0",
    300: "/:;\\ijltі²³",
    350: "!()-I[]`frІ·",
    400: "Jsз°",
    425: '"гτ',
    450: "?acezаестэё",
    475: "^вья",
    500: "#$*0123456789_bdghknopquvxy{}клорухў«»–",
    525: "Збдчъ",
    550: "~ийнпц≈",
    575: "+<=>FPSБРЬ−×",
    600: "Г",
    625: "ELTZЕТЁ",
    650: "Чмф",
    675: "BCRВКСЭЯы",
    700: "ДЛж",
    725: "ADGHKNOQUVXYwАИЙНОПУХЦЪЎ",
    750: "ю",
    775: "шщ",
    800: "&mФ",
    850: "%",
    875: "Ы",
    900: "MЖМ",
    925: "@",
    950: "W",
    975: "№",
    1000: "—‰",
    1025: "ШЩ",
    1050: "Ю",
}
_WIDTHS = {character: width for width, group in _CHARACTERS_BY_WIDTH.items() for character in group}
_UNKNOWN_WIDTH = 700
_BREAK = re.compile(r" |(?<=[^\W\d]{3}-)(?=[^\W\d]{3})")

BOLD_FACTOR = 1.1


@lru_cache(maxsize=20_000)
def _word_width(word: str) -> int:
    return sum(_WIDTHS.get(character, _UNKNOWN_WIDTH) for character in word)


def _mm(width: float, font_pt: float) -> float:
    return width / 1000 * font_pt * MM_PER_PT


def text_mm(text: str, font_pt: float) -> float:
    """The width of the text on one line."""
    words = text.split(" ")
    return _mm(sum(map(_word_width, words)) + _WIDTHS[" "] * (len(words) - 1), font_pt)


def longest_word_mm(text: str, font_pt: float) -> float:
    """The narrowest column in which no word of the text is broken."""
    return _mm(max(map(_word_width, _BREAK.split(text))), font_pt)


def count_lines(text: str, font_pt: float, width_mm: float, indent_mm: float = 0) -> int:
    """How many lines the text takes when it is wrapped at spaces."""
    unit_mm = _mm(1, font_pt)
    limit = max(width_mm, 1) / unit_mm
    space = _WIDTHS[" "]
    lines, used = 0, indent_mm / unit_mm
    for line in text.split("\n"):
        lines += 1
        for word in line.split(" "):
            width = _word_width(word) * 0.98  # undo the rounding up
            if used and used + width > limit:
                lines, used = lines + 1, 0
            lines += int(width // limit)
            used += width % limit + space
        used = 0
    return lines
