"""What several checks read from the facts alike, and how they name it."""

import re
from collections.abc import Iterable

from stations.schema import references
from stations.schema.columns import PLACES
from stations.schema.facts import TABLES
from stations.schema.implied import FRONTS
from stations.schema.table import Row
from stations.text import fold, sort_key, stem
from techmap.composer.closure import minute_of
from techmap.composer.grammar import joined
from techmap.composer.points import Point
from techmap.composer.snapshot import Snapshot
from techmap.timetable.model import DAY_MIN

Span = tuple[str, str]
#: The category of traffic and routes to which each kind of passenger line belongs.
CATEGORY_OF_LINES = {
    "international": "passenger",
    "interregional": "passenger",
    "regional": "regional",
    "city": "regional",
}


def is_known(snapshot: Snapshot, table: str) -> bool:
    """The table has rows, or is empty on purpose."""
    return isinstance(snapshot.has(table), bool)


def has_none(snapshot: Snapshot, *tables: str) -> bool:
    return all(snapshot.has(table) is False for table in tables)


def shown(table: str, column: str, row: Row) -> str:
    return TABLES[table].column(column).show(row[column])


def listed(names: Iterable[str]) -> str:
    """In an order of their own, so that a finding's text does not depend on the order of rows."""
    return joined(sorted(names, key=lambda name: (name[:1].isdigit(), sort_key(name))))


def section_name(snapshot: Snapshot, row: Row) -> str:
    return f"{snapshot.name} – {Point.of(row['neighbour']).name}"


def passenger_train_name(train: Row) -> str:
    """Follows «поезда» or «поездов»."""
    return f"№ {train['numbers']}" if train["numbers"] else f"«{shown('passenger-trains', 'lines', train)}»"


def minutes_of(span: Span) -> set[int]:
    """The minutes of the day that it covers, across midnight if need be; all of them if its ends meet."""
    start, end = map(minute_of, span)
    return {minute % DAY_MIN for minute in range(start, start + ((end - start) % DAY_MIN or DAY_MIN))}


def says_round_the_clock(text: str) -> bool:
    return bool(re.search(r"(?<!не )\b(круглосут|круглые сутки|непрерывн)|^24 (ч|7)", fold(text)))


def front_name(front: Row) -> str:
    """A freight point in quotes; an owner as it is, since most have quotes of their own."""
    name = front.get("owner") or front["name"]
    return name if "«" in name or '"' in name else f"«{name}»"


def front_table(front: Row) -> str:
    return "sidings" if "owner" in front else "freight-points"


def fronts_of_client(snapshot: Snapshot, client: Row) -> list[Row]:
    """Its place may name several fronts, or only say that the client works on its own siding."""
    if named := snapshot.referred("clients", "place", client):
        return named
    mentioned = references.mentions(PLACES, client["place"], snapshot.facts.stored)
    fronts = [snapshot.named(each.table, each.name) for each in mentioned if each.table in FRONTS]
    if not fronts and re.search(r"необщ|подъездн|собствен", fold(client["place"])):
        fronts = [snapshot.named("sidings", client["name"])]
    return [front for front in fronts if front]


def cargoes_meet(one: str, other: str) -> bool:
    """Whether two lists of cargoes have a word in common, in any of its forms."""

    def roots(text: str) -> set[str]:
        words = (word for word in fold(text).split() if len(word) > 2 and not word.startswith("класс"))
        return {stem(word)[:4] for word in words}

    return any(a.startswith(b) or b.startswith(a) for a in roots(one) for b in roots(other))
