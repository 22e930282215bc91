"""Names that refer to nothing: tracks, platforms, fronts, posts and neighbours."""

import re
from collections import defaultdict
from collections.abc import Iterator

from stations.schema.choices import POST_ROLES
from stations.schema.columns import FRONT, POSTS, Column
from stations.schema.facts import TABLES
from stations.schema.implied import FRONTS, section_of
from stations.schema.posts import role_by_name
from stations.schema.table import Row
from stations.text import fold
from techmap.composer import roles
from techmap.composer.checks.finding import Finding, between, cell_of
from techmap.composer.checks.reading import fronts_of_client, has_none, is_known, listed
from techmap.composer.checks.staff import lacks_duty_officer
from techmap.composer.places import Place
from techmap.composer.points import Point
from techmap.composer.snapshot import Snapshot

#: A finding's code, and what is missing in words.
Missing = tuple[str, str]

_REFERRING = [(table.key, column) for table in TABLES.values() for column in table.columns if column.refers]
#: Words such as «любой свободный» name no track, so only a number can be missing.
_LEADING_NUMBER = re.compile(r"(?:\d+|[IVXІ]+)[^\W\d_]?(?!\w)")
_BETWEEN_POSTS = re.compile(r"[,;/]| и | или ")
_FROM_ELSEWHERE = re.compile(r"опорн|соседн|кондуктор|сборного|вывозного|владельц|клиент|предприяти")
_OF_A_NAMED_POINT = re.compile(r"(?:станции|разъезд[ау]|пункт[ау]|пост[ау]|ст\.|ДСП?) +«?([А-ЯЁІ][а-яёі].*)")


def _dangling_names(snapshot: Snapshot) -> Iterator[Finding]:
    cells: dict[Missing, list[Place]] = defaultdict(list)
    for table, column in _REFERRING:
        for row in snapshot.rows(table):
            for missing in _missing_from(snapshot, table, column, row):
                cells[missing].append(cell_of(table, row, column.name))
    for (code, words), places in cells.items():
        tables = {f"«{TABLES[place.key].title}»" for place in places}
        where = f"{'таблицах' if len(tables) > 1 else 'таблице'} {listed(tables)}"
        yield between(code, f"В {where} {words}.", *places)


def _missing_from(snapshot: Snapshot, table: str, column: Column, row: Row) -> Iterator[Missing]:
    text = row[column.name]
    if not fold(text):
        return
    if column.refers == POSTS:
        yield from _missing_posts(snapshot, text)
    elif column.refers == FRONT:
        is_client = table == "clients"
        found = fronts_of_client(snapshot, row) if is_client else snapshot.referred(table, column.name, row)
        if not found and all(is_known(snapshot, each) for each in FRONTS):
            lack = "которого нет ни среди мест общего пользования, ни среди путей необщего пользования"
            yield "unknown_front", f"указано место работы «{text}», {lack}"
    else:
        for mention in snapshot.mentions(table, column.name, row):
            number = None if mention.row else _LEADING_NUMBER.match(mention.name)
            if (
                not number
                or not is_known(snapshot, mention.table)
                or snapshot.named(mention.table, number[0])
            ):
                continue
            if mention.table == "tracks":
                yield "unknown_track", f"указан путь {number[0]}, которого нет в таблице путей"
            else:
                yield "unknown_platform", f"указана платформа {number[0]}, которой нет в таблице платформ"


def _missing_posts(snapshot: Snapshot, text: str) -> Iterator[Missing]:
    """Only posts that a station has of its own. Anyone else is taken to come from outside."""
    if not is_known(snapshot, "staff") or snapshot.named("staff", text):
        return
    for name in _BETWEEN_POSTS.split(text):
        if snapshot.named("staff", name) or _is_from_elsewhere(snapshot, name):
            continue
        role = role_by_name(name)
        if role not in ("", "other") and not _is_accounted_for(snapshot, role):
            yield "unknown_post", f"указан {POST_ROLES[role]}, но такой должности в штате нет"
        elif has_none(snapshot, "staff") and re.search(r"работник\w* (станции|разъезда)", fold(name)):
            yield "unknown_post", "указаны работники станции, но постоянного штата нет"


def _is_from_elsewhere(snapshot: Snapshot, name: str) -> bool:
    point = _OF_A_NAMED_POINT.search(name)
    is_of_another = point is not None and not fold(point[1]).startswith(fold(snapshot.name))
    return is_of_another or bool(_FROM_ELSEWHERE.search(fold(name)))


def _is_accounted_for(snapshot: Snapshot, role: str) -> bool:
    """The staff has it under some name, the base station's chief stands in, or another check tells of it."""
    return bool(
        roles.posts_with(snapshot, role)
        or (role == "chief" and snapshot.record("general").get("base_station"))
        or (role == "duty_officer" and lacks_duty_officer(snapshot))
    )


def _distant_neighbours(snapshot: Snapshot) -> Iterator[Finding]:
    for table in ("traffic", "section-trains", "hand-switches") if snapshot.rows("block-sections") else ():
        for row in snapshot.rows(table):
            if row["neighbour"] and not section_of(row, snapshot.facts.stored):
                yield between(
                    "not_adjacent",
                    f"В таблице «{TABLES[table].title}» указан перегон к "
                    f"{Point.of(row['neighbour']).titled('datv')}, но среди прилегающих такого перегона нет.",
                    cell_of(table, row, "neighbour"),
                )


def _base_station(snapshot: Snapshot) -> Iterator[Finding]:
    general = snapshot.record("general")
    if not (base := general.get("base_station")):
        return
    cell = cell_of("general", general, "base_station")
    if base["esr"] == snapshot.esr:
        yield between(
            "own_base", f"Опорной станцией указан этот же раздельный пункт – {snapshot.name}.", cell
        )
    elif attached := snapshot.data.attached:
        yield between(
            "attached_base",
            f"Пункт прикреплен к станции {Point.of(base).name}, но сам указан опорным для других: "
            f"{listed(Point.named(name).name for name in attached)}.",
            cell,
        )


CHECKS = (_dangling_names, _distant_neighbours, _base_station)
