"""What a half-trip's name says: where it starts and ends, and so what it is made for."""

import re
from dataclasses import dataclass
from typing import Literal

from stations.schema import references
from stations.schema.references import Facts
from stations.schema.table import Row
from stations.text import fold, stem

_FROM, _TO = ("с", "со", "из", "от"), ("на", "в", "во", "к", "до", "за")
_LOAD = re.compile(r"\bс (\d+ )?(вагон|групп|состав|порожн|гружен)\w*")
_TRACK = re.compile(
    r"\b(?:пут|вытяж|тупик)\w* (\d+\w?|[ivі]+)\b|\b(\d+)(?: ?(?:й|го|му))? (?:\w+ )?(?:пут|вытяж)"
)
_SWITCH = re.compile(r"\b(стрел|светофор|сигнал)\w* (?:перевод\w* )?(м?\d+)\b")
#: Words that name only parts of the station itself.
_OF_STATION = re.compile(
    r"(пут[ьиея]|вытяж|тупик|стрел|перевод|светофор|сигнал|горловин|(не)?четн|главн|прием|отправ|выставочн"
    r"|отсто|погрузочн|выгрузочн|станци|маневров|парк)\w*|м?\d+\w?|[ivі]+|й|го|му|и|или|обратно"
)
#: Words that go with any front, and so tell none from another.
_OF_ANY_FRONT = re.compile(
    r"(пут[ьиея]|фронт|мест[оау]|погрузк|выгрузк|слив|налив|необщ|пользован|подъездн|подач|уборк|вагон)\w*"
    r"|оао|зао|ооо|руп|уп|и|обратно"
)


@dataclass(frozen=True)
class End:
    """Two ends are one place if they are equal. Only a track, a switch or a front is told for certain."""

    kind: Literal["track", "switch", "front", "station", "unknown"]
    name: str

    @property
    def is_certain(self) -> bool:
        return self.kind in ("track", "switch", "front")


def ends(name: str, facts: Facts) -> tuple[End | None, End | None]:
    """Of «С пути 3 на вытяжной путь 6», «На нефтебазу» or «Путь 3 – путь 4». An end may be left untold."""
    _, start, finish = _parts(name)
    return _end(start, facts), _end(finish, facts)


def track_end(number: str, facts: Facts) -> End:
    track = references.find("tracks", number, facts)
    return End("track", fold(track["number"] if track else number))


def _parts(name: str) -> tuple[str, str, str]:
    """What is said before the places, the start and the finish; all folded."""
    parts: tuple[list[str], ...] = ([], [], [])
    current = parts[0]
    for word in _LOAD.sub("", fold(name)).split():
        if word in _FROM or word in _TO:
            current = parts[1] if word in _FROM else parts[2]
        else:
            current.append(word)
    if current is parts[0] and len(sides := re.split(r"\s[-–—]\s|→", name)) == 2:
        return "", fold(sides[0]), fold(sides[1])
    purpose, start, finish = map(" ".join, parts)
    return purpose, start, finish


def _end(text: str, facts: Facts) -> End | None:
    if not text:
        return None
    if not all(map(_OF_STATION.fullmatch, text.split())):
        named = _fronts_named(text, facts)
        return End("front", named[0]) if len(named) == 1 else End("unknown", _stems(text))
    if track := _TRACK.search(text):
        return track_end(track[1] or track[2], facts)
    if switch := _SWITCH.search(text):
        return End("switch", f"{switch[1]} {switch[2]}")
    if "вытяж" in text:
        leads = [each["number"] for each in facts.get("tracks", ()) if each["purpose"] == "lead"]
        return track_end(leads[0], facts) if len(leads) == 1 else End("station", "вытяжка")
    return End("station", _stems(text))


def _stems(text: str) -> str:
    return " ".join(map(stem, text.split()))


def _fronts_named(text: str, facts: Facts) -> list[str]:
    """Those that the text names in full, or else those whose names have all its telling words."""
    names = [each["name"] for each in facts.get("freight-points", ())]
    names += [each["owner"] for each in facts.get("sidings", ())]
    said = {stem(word) for word in text.split() if not _OF_ANY_FRONT.fullmatch(word)}
    words = {name: {stem(w) for w in fold(name).split() if not _OF_ANY_FRONT.fullmatch(w)} for name in names}
    alike = [name for name in names if said and words[name] == said]
    in_full = [name for name in names if words[name] and words[name] < said]
    return alike or in_full or [name for name in names if said and said < words[name]]


def front(row: Row, facts: Facts) -> str | None:
    """The only front that the half-trip goes to or comes from."""
    if row["move"] not in ("", "placing"):
        return None
    purpose, *places = _parts(row["name"])
    told = [end for text in (places if any(places) else [purpose]) if (end := _end(text, facts))]
    names = {end.name for end in told if end.kind == "front"}
    return names.pop() if len(names) == 1 else None


def move(row: Row, facts: Facts) -> str | None:
    """A group is moved only between places that are plainly the station's own."""
    if row["point"] or front(row, facts):
        return "placing"
    purpose = _parts(row["name"])[0]
    start, finish = ends(row["name"], facts)
    if re.search(r"подач|уборк", purpose) or any(
        e and e.kind in ("front", "unknown") for e in (start, finish)
    ):
        return None
    if not (finish or re.search(r"перестановк\w* групп", purpose)):
        return None
    return "other" if row["wagons"] == 0 or re.search(r"обгон|заезд|одиночн", purpose) else "group"
