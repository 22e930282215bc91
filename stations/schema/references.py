"""Finding the tracks, platforms, fronts and posts that a cell names.

A reference is stored as the text that was typed or sent. It is matched whenever it is read, so text from
any release, file or script counts as soon as its row exists.
"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache

from stations.schema.columns import Reference
from stations.schema.facts import TABLES
from stations.schema.table import Row
from stations.text import fold

Facts = Mapping[str, list[Row]]

_ROMAN = {"i": "1", "ii": "2", "iii": "3", "iv": "4", "v": "5", "vi": "6"}
_LOOK_ALIKES = str.maketrans("іaвbceopx", "iаввсеорх")
_NUMBER = r"(?:\d+[^\W\d_]?|[IVІ]+[^\W\d_]?)(?!\w)"
_NUMBERS = rf"(?:№\s*)?{_NUMBER}(?:\s*(?:,|и|[-–])\s*(?:№\s*)?{_NUMBER})*"
_AFTER_THE_WORD = re.compile(rf"(?<!\w)[Пп]ут(?:ь|и|ей|ем|ям|ях|ями)\s+({_NUMBERS})")
_LIST_ITEM = re.compile(r"(?:(?!\sи\s|\sили\s)[^,;])+")
_LIST_FILLER = re.compile(r"(?i)\s*(?:(?:и|или)\s+)?(?:(?:пут[ьи]|платформ[аы])\s*)?(?:№\s*)?")
_LEGAL_FORMS = {"оао", "зао", "ооо", "одо", "руп", "уп", "чуп", "куп", "кусп", "спк", "ип", "ао", "гп"}
_MAX_RANGE = 50


@dataclass(frozen=True)
class Mention:
    """``text[start:end]`` names this row. Without a row, it names something that the table lacks."""

    name: str
    start: int
    end: int
    table: str
    row: Row | None
    is_in_range: bool = False  # «4» of «3–5»: it has no text of its own


def mentions(reference: Reference, text: str, facts: Facts) -> list[Mention]:
    """In the order of the text."""
    if not fold(text):
        return []
    if reference.form == "one":
        table, row = find_any(reference.tables, text, facts)
        return [Mention(text, 0, len(text), table, row)]
    if reference.form == "list":
        return list(_listed(reference.tables[0], text, 0, facts))
    found = list(_names_in(text, [table for table in reference.tables if table != "tracks"], facts))
    if "tracks" in reference.tables:
        for match in _AFTER_THE_WORD.finditer(text):
            found += _listed("tracks", match[1], match.start(1), facts)
    return sorted(found, key=lambda mention: mention.start)


def find(table: str, name: str, facts: Facts) -> Row | None:
    return find_any((table,), name, facts)[1]


def find_any(tables: tuple[str, ...], name: str, facts: Facts) -> tuple[str, Row | None]:
    """The row of this name, or else the only one whose name is spelt otherwise but means the same."""
    rows = [(table, row) for table in tables for row in facts.get(table, ())]
    keys, wanted = [_keys(TABLES[table].row_name(row)) for table, row in rows], _keys(name)
    exact, loose = ([row for row, own in zip(rows, keys, strict=True) if own[n] == wanted[n]] for n in (0, 1))
    return exact[0] if exact else loose[0] if len(loose) == 1 else (tables[0], None)


@lru_cache(maxsize=4096)
def _keys(name: str) -> tuple[str, str]:
    """The exact key and the loose one, by which «I» and «1» are alike, as are «ОАО «Торф»» and «Торф»."""
    words = [word for word in fold(name).translate(_LOOK_ALIKES).split() if word not in _LEGAL_FORMS]
    return fold(name), "".join(_ROMAN.get(word, word) for word in words) or fold(name)


def _listed(table: str, text: str, offset: int, facts: Facts) -> Iterator[Mention]:
    if row := find(table, text, facts):  # a name may have a comma or a dash in it
        yield Mention(text, offset, offset + len(text), table, row)
        return
    for item in _LIST_ITEM.finditer(text):
        filler = _LIST_FILLER.match(item[0])
        skipped = filler.end() if filler else 0
        name = re.sub(r"\s*\(.*", "", item[0][skipped:]).rstrip(" .")
        start = offset + item.start() + skipped
        if row := find(table, name, facts):
            yield Mention(name, start, start + len(name), table, row)
        elif (ends := re.fullmatch(r"(\d+) ?[-–] ?(\d+)", name)) and 0 < _span(ends) <= _MAX_RANGE:
            for number in map(str, range(int(ends[1]), int(ends[2]) + 1)):
                yield Mention(number, start, start + len(name), table, find(table, number, facts), True)
        elif re.fullmatch(rf"{_NUMBER}(?:\s+{_NUMBER})+", name):
            for word in re.finditer(r"\S+", name):
                yield Mention(
                    word[0], start + word.start(), start + word.end(), table, find(table, word[0], facts)
                )
        elif fold(name):
            yield Mention(name, start, start + len(name), table, None)


def _span(ends: re.Match[str]) -> int:
    return int(ends[2]) - int(ends[1])


def _names_in(text: str, tables: list[str], facts: Facts) -> Iterator[Mention]:
    """Whole names, the longest first: «Оператор при дежурном» is not also «Оператор»."""
    rows = [(TABLES[table].row_name(row), table, row) for table in tables for row in facts.get(table, ())]
    plain, taken = text.lower().replace("ё", "е"), list[range]()
    for name, table, row in sorted(rows, key=lambda each: -len(each[0])):
        words = fold(name).split()
        if not words or words[0] not in plain or len(plain) != len(text):
            continue
        opening = '[«"]?' if name[0] in '«"' else ""
        closing = '[»"]?' if name[-1] in '»"' else r"\)?" if name[-1] == ")" else ""
        pattern = opening + r"(?<!\w)" + r"[\W_]+".join(map(re.escape, words)) + r"(?!\w)" + closing
        for match in re.finditer(pattern, plain):
            if not any(match.start() < span.stop and span.start < match.end() for span in taken):
                taken.append(range(*match.span()))
                yield Mention(text[match.start() : match.end()], *match.span(), table, row)
