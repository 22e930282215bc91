"""Passenger trains against their tracks and platforms, and ticket offices against their staff."""

from collections.abc import Iterator

from stations.schema.implied import hours_in
from stations.schema.table import Row
from techmap.composer.checks.finding import Finding, between, cell_of
from techmap.composer.checks.reading import (
    CATEGORY_OF_LINES,
    is_known,
    listed,
    minutes_of,
    passenger_train_name,
    shown,
)
from techmap.composer.checks.staff import minutes_at_work, minutes_covered, ticket_sellers
from techmap.composer.snapshot import Snapshot

TRAINS = "passenger-trains"


def _calling(snapshot: Snapshot) -> list[Row]:
    return [train for train in snapshot.rows(TRAINS) if train["stop_min"] != 0]


def _tracks_named(tracks: list[Row]) -> str:
    """«пути 3 и пути 4», which follows «у» and «на» alike."""
    return listed(f"пути {track['number']}" for track in tracks)


def _too_long(snapshot: Snapshot) -> Iterator[Finding]:
    for train in _calling(snapshot):
        length, name = train["length_m"] or 0, passenger_train_name(train)
        for platform in snapshot.referred(TRAINS, "platform", train):
            if (platform["length_m"] or length) < length:
                yield Finding(
                    "short_platform",
                    f"Платформа {platform['number']} ({platform['length_m']} м) короче состава "
                    f"({length} м) поездов {name}.",
                    cell_of("platforms", platform, "length_m"),
                    f"table:{TRAINS}",
                    (cell_of(TRAINS, train, "length_m"),),
                )
        for track in snapshot.referred(TRAINS, "track", train):
            if (track["useful_length_m"] or length) < length:
                yield between(
                    "short_passenger_track",
                    f"Путь {track['number']} ({track['useful_length_m']} м) короче состава ({length} м) "
                    f"поездов {name}, которые на нем останавливаются.",
                    cell_of(TRAINS, train, "track"),
                    cell_of("tracks", track, "useful_length_m"),
                )


def _away_from_platform(snapshot: Snapshot) -> Iterator[Finding]:
    for train in _calling(snapshot) if is_known(snapshot, "platforms") else ():
        named, name = snapshot.referred(TRAINS, "platform", train), passenger_train_name(train)
        platforms = named or snapshot.rows("platforms")
        beside = [snapshot.referred("platforms", "tracks", platform) for platform in platforms]
        served = [track for tracks in beside for track in tracks]
        away = [track for track in snapshot.referred(TRAINS, "track", train) if track not in served]
        if not away or not all(beside):
            continue
        cells = cell_of(TRAINS, train, "platform"), cell_of(TRAINS, train, "track")
        if named:
            stands = (
                f"платформа {platform['number']} расположена у {_tracks_named(tracks)}"
                for platform, tracks in zip(named, beside, strict=True)
            )
            yield between(
                "wrong_platform",
                f"Поезда {name} останавливаются на {_tracks_named(away)}, "
                f"а указанная для них {listed(stands)}.",
                *cells,
                *(cell_of("platforms", platform, "tracks") for platform in named),
            )
        elif train["stop_min"] and not train["platform"] and train["work"] != "locomotive_change":
            text = f"Поезда {name} останавливаются на {_tracks_named(away)}, где нет платформы."
            yield between("no_platform", text, *reversed(cells))


def _off_route(snapshot: Snapshot) -> Iterator[Finding]:
    for train in snapshot.rows(TRAINS):
        category = CATEGORY_OF_LINES.get(train["lines"])
        routes = [route for route in snapshot.rows("routes") if route["category"] == category]
        by_route = [snapshot.referred("routes", "tracks", route) for route in routes]
        allowed = [track for tracks in by_route for track in tracks]
        off = [track for track in snapshot.referred(TRAINS, "track", train) if track not in allowed]
        if off and routes and all(by_route):
            yield between(
                "off_route",
                f"Поезда {passenger_train_name(train)} указаны на {_tracks_named(off)}, "
                f"а пути приема поездов категории «{shown('routes', 'category', routes[0])}» – "
                f"{listed(track['number'] for track in allowed)}.",
                cell_of(TRAINS, train, "track"),
                *(cell_of("routes", route, "tracks") for route in routes),
            )


def _work_without_a_stop(snapshot: Snapshot) -> Iterator[Finding]:
    for train in snapshot.rows(TRAINS):
        if train["work"] and train["stop_min"] == 0:
            yield between(
                "work_without_stop",
                f"Поезда {passenger_train_name(train)} следуют без остановки, а для них указана работа: "
                f"{shown(TRAINS, 'work', train)}.",
                cell_of(TRAINS, train, "stop_min"),
                cell_of(TRAINS, train, "work"),
            )


def _platforms(snapshot: Snapshot) -> Iterator[Finding]:
    for platform in snapshot.rows("platforms"):
        tracks = {track["number"] for track in snapshot.referred("platforms", "tracks", platform)}
        is_island, kind = platform["kind"].endswith("island"), cell_of("platforms", platform, "kind")
        opening = f"Платформа {platform['number']} – {shown('platforms', 'kind', platform)}"
        if platform["kind"] and len(tracks) > (2 if is_island else 1):
            text = f"{opening}, а расположена у путей {listed(tracks)}."
            yield between("platform_kind", text, kind, cell_of("platforms", platform, "tracks"))
        if is_island and platform["way_across"] == "none":
            text = f"{opening}, а перехода через пути к ней нет."
            yield between("no_way_across", text, cell_of("platforms", platform, "way_across"), kind)


def _ticket_offices(snapshot: Snapshot) -> Iterator[Finding]:
    sellers = ticket_sellers(snapshot)
    covered = minutes_covered(sellers)
    for office in snapshot.rows("ticket-offices"):
        name, minutes = f"«{office['name']}»", minutes_at_work(office["hours"])
        hours = cell_of("ticket-offices", office, "hours")
        pause = minutes_of(span) if (span := hours_in(office["breaks"])) else set()
        if minutes and not pause <= minutes:
            text = f"{name}: перерыв «{office['breaks']}» выходит за время работы «{office['hours']}»."
            yield between("break_outside_hours", text, cell_of("ticket-offices", office, "breaks"), hours)
        if office["kind"] != "office":
            continue
        if not sellers and is_known(snapshot, "staff"):
            text = f"{name} – билетная касса, а билетного кассира в штате нет."
            yield between("no_cashier", text, cell_of("ticket-offices", office, "kind"), cell_of("staff"))
        elif minutes and covered and not minutes - pause <= covered:
            theirs = listed(f"«{post['hours']}»" for post in sellers)
            yield between(
                "cashier_hours",
                f"{name}: время работы – «{office['hours']}», а режим работы кассира – {theirs}.",
                hours,
                *(cell_of("staff", post, "hours") for post in sellers),
            )


CHECKS = (_too_long, _away_from_platform, _off_route, _work_without_a_stop, _platforms, _ticket_offices)
