"""Rules that apply to all printed text: no control characters, and no line break before a unit."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

from techmap.document.tree import Break, Caption, Field, Gap, Inline, InlineMath, Section

NBSP = "\u00a0"
DASH = "–"

# Controls, characters that XML forbids, and overrides that would reverse the text around them.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufeff\ufffe\uffff]")
_SPACES = re.compile("[ \t-\r\x85\u2028\u2029]{2,}|[\t-\r\x85\u2028\u2029]")
_UNITS = (
    r"мм|см|км|м[23²³]?|кгс?|тс?|кН|кВт?|В|сут|мин|ч|с|гг?|шт|чел|ваг|усл|ед|руб|тыс|млн|кв|куб|пар[аы]?"
    r"|(?:кило)?метр(?:а|ов)?|тонн[аы]?|минут[аы]?|секунд[аы]?|час(?:а|ов)?|суто?ки?|день|дн(?:я|ей)"
    r"|год(?:а|у)?|лет|месяц(?:а|ев)?|вагон(?:а|ов)?|поезд(?:а|ов)?|ос(?:ь|и|ей)|человека?"
)
_TIED_SPACE = re.compile(
    rf" (?:(?<=\d )(?=(?:{_UNITS})(?![\w-])|[%‰°])|(?<=[№§] )|(?<=усл\. )|(?<=\S )(?=[–—] )"
    r"|(?:(?<=таблице )|(?<=рисунке )|(?<=приложении ))(?=\d|[А-Я]\b))",
)


def clean(text: str) -> str:
    """The text on one line, without what a file cannot hold. Liberation Serif lacks U+2011."""
    return _UNPRINTABLE.sub("", _SPACES.sub(" ", text)).replace("\u2011", "-")


def typeset(text: str) -> str:
    """Clean text with no-break spaces before a unit or a dash, after «№», and before a table's number."""
    return _TIED_SPACE.sub(NBSP, clean(text))


def typeset_inlines(content: tuple[Inline, ...]) -> tuple[Inline, ...]:
    """``typeset`` across inlines, since a number is often a field and its unit the text after it."""
    pieces = list(_pieces(content))
    whole = _TIED_SPACE.sub(NBSP, "".join(pieces))
    tied, start = [], 0
    for piece in pieces:
        tied.append(whole[start : start + len(piece)])
        start += len(piece)
    return _refilled(content, iter(tied))


def _pieces(content: Iterable[Inline]) -> Iterator[str]:
    for inline in content:
        match inline:
            case Field():
                yield from _pieces(inline.content)
            case Break() | Gap() | InlineMath():
                yield "\ufffc"
            case _:
                yield clean(inline.text)


def _refilled(content: Iterable[Inline], pieces: Iterator[str]) -> tuple[Inline, ...]:
    result: list[Inline] = []
    for inline in content:
        if isinstance(inline, Field):
            result.append(Field(clean(inline.name), _refilled(inline.content, pieces)))
            continue
        text = next(pieces)
        if isinstance(inline, Gap):
            result.append(replace(inline, label=typeset(inline.label)))
        elif isinstance(inline, Break | InlineMath) or inline.text == text:
            result.append(inline)
        else:
            result.append(replace(inline, text=text))
    return tuple(result)


def heading_label(section: Section) -> str:
    """«1.2» or «Приложение А»; empty for a section without a number."""
    number = clean(section.number)
    return f"Приложение {number}" if number and section.kind == "appendix" else number


def heading_text(section: Section) -> str:
    """The heading on one line, as the contents and bookmarks show it."""
    return f"{heading_label(section)} {typeset(section.title)}".strip()


def caption_tail(caption: Caption) -> str:
    """What follows a caption's number."""
    return f"{NBSP}{DASH} {typeset(caption.title)}" if caption.title else ""


def caption_text(word: str, caption: Caption) -> str:
    return f"{word}{NBSP}{clean(caption.number)}{caption_tail(caption)}"
