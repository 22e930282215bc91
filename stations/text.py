"""Text to show and to compare. SQLite folds case for ASCII only, so search and sort keys are made here."""

import re
import unicodedata
from datetime import date
from decimal import Decimal
from functools import lru_cache

import snowballstemmer

_INVISIBLE = re.compile("[\x00-\x08\x0e-\x1f\x7f-\x9f\u00ad\u200b-\u200f\ufeff\ud800-\udfff\ufffe\uffff]")
_ALPHABET = "абвгдежзиійклмнопрстуўфхцчшщъыьэюя"
_PREFIXES = ("при", "под", "над", "раз", "пер", "про")  # too short to tell «прием» from «при»
_KIND_WORD = re.compile(
    r"(?i)^(?:(?:станция|разъезд|обгонный пункт|путевой пост) |(?:ст|рзд)(?:\. ?| ))(?=\S)"
)
_KIND_MARK = re.compile(r"(?i)(?<=\S) ?\((?:рзд|обп|пп)\.?\)$")
_PLACES = {letter: f"c{place:02}" for place, letter in enumerate(_ALPHABET)}


def tidy(text: str) -> str:
    """One line with single spaces and no invisible characters."""
    return " ".join(unicodedata.normalize("NFC", _INVISIBLE.sub("", text)).split())


def tidy_lines(text: str) -> str:
    return "\n".join(map(tidy, text.splitlines())).strip()


def fold(text: str) -> str:
    """The key for searching and matching: no case, no punctuation, «ё» as «е»."""
    return " ".join(re.findall(r"[^\W_]+", tidy(text).casefold().replace("ё", "е")))


def bare_name(text: str) -> str:
    """A point's name without its kind: «Черлена» for «разъезд Черлена» and for «Черлена (рзд)»."""
    return _KIND_MARK.sub("", _KIND_WORD.sub("", tidy(text)))


def sort_key(text: str) -> str:
    """Letters and digits that every database collation orders alike; «Путь 2» precedes «Путь 10»."""
    return "".join(map(_token_key, re.findall(r"[0-9]+|.", fold(text))))


def _token_key(token: str) -> str:
    if token[0] in "0123456789":
        return "b" + token.zfill(8)
    return "a" if token == " " else _PLACES.get(token) or f"d{ord(token):06}"


def quoted(value: object) -> str:
    """A value for a message, cut short if it is long."""
    text = tidy(str(value))
    return f"«{text[:40]}…»" if len(text) > 41 else f"«{text}»"


def plural(count: int, one: str, few: str, many: str) -> str:
    """«1 путь», «2 пути», «5 путей»."""
    if count % 10 == 1 and count % 100 != 11:
        return f"{count} {one}"
    return f"{count} {few if count % 10 in (2, 3, 4) and count % 100 not in (12, 13, 14) else many}"


def show_number(number: Decimal | float) -> str:
    return f"{Decimal(str(number)).normalize():f}".replace(".", ",")


def show_date(day: date) -> str:
    return f"{day:%d.%m.%Y}"


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def uncapitalised(text: str) -> str:
    """For use inside a sentence; an abbreviation keeps its capitals."""
    return text if text[1:2].isupper() else text[:1].lower() + text[1:]


@lru_cache(maxsize=100_000)
def stem(word: str) -> str:
    """What the forms of a folded Russian word share.

    Snowball cuts «сигнал» further than «сигналы», so it is applied until nothing changes; and it
    knows no fleeting vowels («стрелок», «стрелка»).
    """
    stemmer = snowballstemmer.stemmer("russian")  # one for each call: a stemmer is not safe in threads
    while (shorter := stemmer.stemWord(word)) != word and len(shorter) > 2 and shorter not in _PREFIXES:
        word = shorter
    return re.sub("(?<=..[^аеиоуыэюя])[ое](?=[кц]$)", "", word)
