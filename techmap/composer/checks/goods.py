"""Fronts against their tracks, their clients and the wagons placed on them."""

import re
from collections.abc import Iterator
from datetime import date

from stations.schema.implied import implied, is_same_front
from stations.schema.table import Row
from stations.text import fold, show_date, show_number
from techmap.composer.checks.finding import Finding, between, cell_of
from techmap.composer.checks.reading import (
    cargoes_meet,
    front_name,
    front_table,
    fronts_of_client,
    has_none,
    listed,
    shown,
)
from techmap.composer.norms import WAGON_M
from techmap.composer.snapshot import Known, Snapshot

#: A front or a norm whose cargo is given so loosely takes any client's.
_ANY_CARGO = re.compile(r"^$|\b(груз|разн|проч|люб|друг|все\b|др\b)")


def _takes(row: Row, cargo: str) -> bool:
    return not cargo or bool(_ANY_CARGO.search(fold(row["cargo"]))) or cargoes_meet(row["cargo"], cargo)


def _wagons_m(wagons: int) -> str:
    return f"{wagons} ваг. по {WAGON_M} м – {wagons * WAGON_M} м"


def _fronts_against_tracks(snapshot: Snapshot) -> Iterator[Finding]:
    for point in snapshot.rows("freight-points"):
        tracks, wagons = snapshot.referred("freight-points", "track", point), point["front_wagons"] or 0
        lengths = [track["useful_length_m"] for track in tracks]
        if tracks and all(lengths) and wagons * WAGON_M > sum(lengths):
            yield between(
                "front_too_long",
                f"Фронт {front_name(point)} ({_wagons_m(wagons)}) длиннее пути "
                f"{listed(track['number'] for track in tracks)} ({sum(lengths)} м).",
                cell_of("freight-points", point, "front_wagons"),
                *(cell_of("tracks", track, "useful_length_m") for track in tracks),
            )
        for track in tracks:
            if track["purpose"] in ("main", "safety"):
                yield between(
                    "front_on_wrong_track",
                    f"Грузовой пункт {front_name(point)} указан на пути {track['number']}, назначение "
                    f"которого – {shown('tracks', 'purpose', track)}.",
                    cell_of("freight-points", point, "track"),
                    cell_of("tracks", track, "purpose"),
                )
    for siding in snapshot.rows("sidings"):
        if siding["length_m"] and (wagons := siding["front_wagons"] or 0) * WAGON_M > siding["length_m"]:
            yield between(
                "front_too_long",
                f"Фронт {front_name(siding)} ({_wagons_m(wagons)}) длиннее всего пути необщего пользования "
                f"({siding['length_m']} м).",
                cell_of("sidings", siding, "front_wagons"),
                cell_of("sidings", siding, "length_m"),
            )


def _placements(snapshot: Snapshot) -> Iterator[Finding]:
    for placement in snapshot.rows("placements"):
        for front in snapshot.referred("placements", "point", placement):
            if front["front_wagons"] and (placement["wagons"] or 0) > front["front_wagons"]:
                yield between(
                    "front_overfilled",
                    f"На фронт {front_name(front)} подается {placement['wagons']} ваг., а вмещает он "
                    f"{front['front_wagons']}.",
                    cell_of("placements", placement, "wagons"),
                    cell_of(front_table(front), front, "front_wagons"),
                )
            if trouble := _wrong_locomotive(snapshot, placement, front):
                yield between(
                    "wrong_locomotive",
                    f"Для подачи на фронт {front_name(front)} указан локомотив «{placement['locomotive']}», "
                    f"но {trouble}.",
                    cell_of("placements", placement, "locomotive"),
                    *([cell_of("sidings", front, "locomotive")] if "locomotive" in front else ()),
                )


def _wrong_locomotive(snapshot: Snapshot, placement: Row, front: Row) -> str:
    named, serving = fold(placement["locomotive"]), front.get("locomotive")
    if "владельц" in named:
        return "этот путь обслуживает локомотив перевозчика" if serving == "railway" else ""
    if "сборн" in named and has_none(snapshot, "pickup-trains"):
        return "со сборными поездами станция не работает"
    is_attached = snapshot.record("general").get("base_station")
    if "маневров" in named and has_none(snapshot, "shunters") and not is_attached and serving != "owner":
        return "маневровых средств у станции нет"
    own = [series for shunter in snapshot.rows("shunters") if (series := fold(shunter["series"]))]
    is_own = any(series in named for series in own)
    if own and not is_own and serving != "owner" and re.fullmatch(r"(маневровый )?\w+ ?\d+\w?", named):
        return "среди маневровых средств станции такой серии нет"
    # The railway's locomotive may bring an owner's wagons as far as an exchange track.
    is_railways = is_own or re.search(r"сборн|перевозчик|станци", named)
    goes_too_far = is_railways and serving == "owner" and "фронт" in fold(placement["handover"])
    return "этот путь обслуживает локомотив владельца" if goes_too_far else ""


def _half_trips(snapshot: Snapshot) -> Iterator[Finding]:
    for trip in snapshot.rows("half-trips"):
        wagons = trip["wagons"] or 0
        for mention in snapshot.mentions("half-trips", "name", trip):
            track = mention.row if mention.table == "tracks" else None
            if track and track["useful_length_m"] and wagons * WAGON_M > track["useful_length_m"]:
                yield between(
                    "group_too_long",
                    f"Состав полурейса «{trip['name']}» ({_wagons_m(wagons)}) длиннее пути {track['number']} "
                    f"({track['useful_length_m']} м).",
                    cell_of("half-trips", trip, "wagons"),
                    cell_of("tracks", track, "useful_length_m"),
                )
        for front in snapshot.referred("half-trips", "point", trip):
            if front.get("speed_kmh") and (trip["speed_kmh"] or 0) > front["speed_kmh"]:
                yield between(
                    "over_speed_limit",
                    f"Для полурейса «{trip['name']}» указана скорость {trip['speed_kmh']} км/ч, а на пути "
                    f"{front_name(front)} допускается {front['speed_kmh']} км/ч.",
                    cell_of("half-trips", trip, "speed_kmh"),
                    cell_of("sidings", front, "speed_kmh"),
                )


def _by_front(snapshot: Snapshot, table: str) -> list[tuple[Row, Row]] | None:
    """Each row with its front; ``None`` if there are none, or a row's front cannot be told."""
    found = [(row, snapshot.referred(table, "point", row)) for row in snapshot.rows(table)]
    return [(row, fronts[0]) for row, fronts in found] if found and all(each for _, each in found) else None


def _clients(snapshot: Snapshot) -> Iterator[Finding]:
    placements, norms = _by_front(snapshot, "placements"), _by_front(snapshot, "handling")
    for client in snapshot.rows("clients"):
        fronts, cargo = fronts_of_client(snapshot, client), client["cargo"]
        place = cell_of("clients", client, "place")
        if fronts and not any(_takes(front, cargo) for front in fronts):
            theirs = listed(f"для фронта {front_name(front)} – «{front['cargo']}»" for front in fronts)
            yield between(
                "foreign_cargo",
                f"У клиента {front_name(client)} указан груз «{cargo}», а {theirs}.",
                cell_of("clients", client, "cargo"),
                *(cell_of(front_table(front), front, "cargo") for front in fronts),
            )
            continue
        for front in fronts if client["loaded"] or client["unloaded"] else ():
            is_served = front.get("locomotive") != "owner"
            if placements and is_served and all(each is not front for _, each in placements):
                text = f"На фронте {front_name(front)} есть работа, а подача и уборка не указаны."
                yield between("no_placement", text, cell_of("placements"), place)
            is_here = _takes(front, cargo)
            if norms and is_here and not any(each is front and _takes(norm, cargo) for norm, each in norms):
                what = f" с грузом «{cargo}»" if cargo else ""
                text = f"На фронте {front_name(front)} есть работа{what}, а нормы на грузовую операцию нет."
                yield between("no_handling_norm", text, cell_of("handling"), place)


def _operations(snapshot: Snapshot) -> Iterator[Finding]:
    stored = snapshot.facts.stored
    for norm in stored["handling"]:
        done = norm["operation"] and implied("handling", norm | {"operation": ""}, stored).get("operation")
        if {done, norm["operation"]} == {"loading", "unloading"}:
            there = [c for c in stored["clients"] if is_same_front(c["place"], norm["point"], stored)]
            yield between(
                "wrong_operation",
                f"Норма для фронта «{norm['point']}» дана на операцию "
                f"«{shown('handling', 'operation', norm)}», а клиенты этот груз там только "
                f"{'грузят' if done == 'loading' else 'выгружают'}.",
                cell_of("handling", norm, "operation"),
                *(
                    cell_of("clients", client, "loaded" if done == "loading" else "unloaded")
                    for client in there
                ),
            )


def _local_wagons(snapshot: Snapshot) -> Iterator[Finding]:
    """A wagon is loaded, unloaded, or both."""
    if not snapshot.rows("clients"):
        return
    local = snapshot.number("general", "local_wagons_per_day")
    loaded, unloaded = snapshot.total("clients", "loaded"), snapshot.total("clients", "unloaded")
    if not (isinstance(local, Known) and isinstance(loaded, Known) and isinstance(unloaded, Known)):
        return
    least, most = max(loaded.value, unloaded.value), loaded.value + unloaded.value
    if not least <= local.value <= most:
        given, out, into, low, high = (
            show_number(float(each)) for each in (local.value, loaded.value, unloaded.value, least, most)
        )
        yield between(
            "local_wagons",
            f"Местных вагонов указано {given} в сутки, а при погрузке {out} и выгрузке {into} их должно быть "
            + (f"{low}." if least == most else f"от {low} до {high}."),
            cell_of("general", snapshot.record("general"), "local_wagons_per_day"),
        )


def _no_way_to_bring_wagons(snapshot: Snapshot) -> Iterator[Finding]:
    is_alone = not snapshot.record("general").get("base_station")
    has_work = any(client["loaded"] or client["unloaded"] for client in snapshot.rows("clients"))
    if has_work and is_alone and has_none(snapshot, "pickup-trains", "serviced-trains", "shunters"):
        text = (
            "Клиенты грузят или выгружают вагоны, а доставлять их нечем: нет ни сборных и вывозных поездов, "
            "ни поездов с обработкой, ни маневрового локомотива."
        )
        yield between("no_delivery", text, cell_of("pickup-trains"))


def expired_contracts(snapshot: Snapshot, today: date) -> Iterator[Finding]:
    for siding in snapshot.rows("sidings"):
        if siding["contract_until"] and (until := date.fromisoformat(siding["contract_until"])) < today:
            yield between(
                "contract_expired",
                f"Срок договора с владельцем пути ({siding['owner']}) истек {show_date(until)}.",
                cell_of("sidings", siding, "contract_until"),
            )


CHECKS = (
    _fronts_against_tracks,
    _placements,
    _half_trips,
    _clients,
    _operations,
    _local_wagons,
    _no_way_to_bring_wagons,
)
