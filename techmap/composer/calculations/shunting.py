"""Half-trips, and the moves that they make up: of a train's group, and to each front and back."""

from dataclasses import dataclass, replace
from fractions import Fraction

from stations.schema import half_trips as names
from stations.schema.half_trips import End
from stations.schema.implied import FRONTS, is_same_front
from stations.schema.table import Row
from stations.text import uncapitalised
from techmap.calc import half_trip_coefficients
from techmap.calc.half_trips import BANDS
from techmap.composer.calculations.worksheet import Worked, Worksheet, once, smallest
from techmap.composer.places import Place
from techmap.composer.snapshot import Known, Snapshot, Value, exact
from techmap.document.tree import Gap

#: The key of each move's result, its title, and its time as a sentence names it.
_MOVES = {
    "group": ("group-move", "Перестановка группы вагонов", "время перестановки"),
    "there": ("way", "Следование к грузовому пункту", "время следования"),
    "back": ("way-back", "Возвращение с грузового пункта", "время возвращения"),
}


@dataclass(frozen=True)
class Leg:
    """A half-trip as a part of a move."""

    worked: Worked
    name: str
    start: End | None = None
    finish: End | None = None


@dataclass(frozen=True)
class Move:
    """Half-trips made one after another. A chart takes their sum in whole minutes."""

    worked: Worked
    purpose: str  # for a sentence: «время перестановки»
    legs: tuple[Leg, ...]
    is_estimated: bool = False  # from a siding's length, for want of its half-trips


@dataclass(frozen=True)
class Way:
    """To a front and back. Both are one move unless the half-trips tell them apart."""

    there: Move
    back: Move


@once
def half_trips(sheet: Worksheet) -> list[Worked]:
    snapshot = sheet.snapshot
    return [
        _half_trip(
            sheet,
            f"half-trip-{row['id']}",
            f"Полурейс: {uncapitalised(row['name'])}",
            row,
            snapshot.number("half-trips", "length_m", row),
            snapshot.number("half-trips", "wagons", row),
        )
        for row in snapshot.rows("half-trips")
    ]


def _half_trip(sheet: Worksheet, key: str, title: str, row: Row, length: Value, wagons: Value) -> Worked:
    a_min, b_min = _coefficients(sheet.snapshot, length)
    return sheet.run(
        key,
        title,
        "shunting.half_trip",
        "exact_min",
        row=row,
        wagons=wagons,
        a_min=a_min,
        b_min=b_min,
        length_m=length,
        speed_kmh=speed_limit(sheet, row),
    )


def _coefficients(snapshot: Snapshot, length: Value) -> tuple[Value, Value]:
    """Beyond the table they are the last band's, so that a longer half-trip is never the quicker."""
    if isinstance(length, Gap):
        return length, length
    norms = snapshot.data.norm_sets["half-trips"]
    bands = sorted((int(row["up_to_m"]), exact(row["a_min"]), exact(row["b_min"])) for row in norms.rows)
    bands = bands or list(BANDS)
    a_min, b_min = half_trip_coefficients(min(length.value, Fraction(bands[-1][0])), bands)
    origin, href = f"норма дороги: {norms.source}", snapshot.address(Place("norms", "half-trips"))
    return Known(a_min, origin, href), Known(b_min, origin, href)


def speed_limit(sheet: Worksheet, row: Row) -> Value:
    """The line's limit, or that of the dangerous goods of the front that the row names, if it is lower."""
    snapshot = sheet.snapshot
    for_goods = [
        snapshot.number("dangerous-goods", "speed_kmh", cargo)
        for cargo in snapshot.rows("dangerous-goods")
        if cargo["speed_kmh"] and is_same_front(cargo["point"], row["point"], snapshot.facts.stored)
    ]
    return smallest(_line_speed(sheet, row), *for_goods)


def _line_speed(sheet: Worksheet, row: Row) -> Value:
    """The row's own, else that of the siding that it names, else the norm."""
    snapshot = sheet.snapshot
    if row.get("speed_kmh"):
        return snapshot.number("half-trips", "speed_kmh", row)
    table, front = front_of(snapshot, row["point"])
    if table == "sidings" and front["speed_kmh"]:
        return snapshot.number(table, "speed_kmh", front)
    return sheet.norm("shunting_speed_kmh")


def front_of(snapshot: Snapshot, point: str) -> tuple[str, Row]:
    """The table and the row of the freight point or siding with this name; both empty if there is none."""
    found = ((table, row) for table in FRONTS if point and (row := snapshot.named(table, point)))
    return next(found, ("", {}))


@once
def _legs(sheet: Worksheet) -> list[Leg]:
    facts = sheet.snapshot.facts.stored
    return [Leg(each, each.row["name"], *names.ends(each.row["name"], facts)) for each in half_trips(sheet)]


def _made_for(sheet: Worksheet, move: str) -> list[Leg]:
    return [leg for leg in _legs(sheet) if leg.worked.row["move"] == move]


@once
def group_move(sheet: Worksheet) -> Move | None:
    """Where a group may go several ways, the longest."""
    legs = _longest(_chains(_made_for(sheet, "group")))
    return _move(sheet, "group", legs) if legs else None


@once
def ways(sheet: Worksheet) -> dict[int, Way]:
    """By the id of the placement. A front that no fact leads to has none."""
    found = {row["id"]: _way(sheet, row) for row in sheet.snapshot.rows("placements")}
    return {key: way for key, way in found.items() if way}


def _way(sheet: Worksheet, placement: Row) -> Way | None:
    point, facts = placement["point"], sheet.snapshot.facts.stored
    own = [leg for leg in _made_for(sheet, "placing") if is_same_front(leg.worked.row["point"], point, facts)]
    outward, homeward = (_longest(_chains(legs)) for legs in _outward_and_homeward(own))
    if outward and homeward:
        return Way(_move(sheet, "there", outward, placement), _move(sheet, "back", homeward, placement))
    if legs := outward or homeward or _to_station_track(sheet, placement):
        there = _move(sheet, "there", legs, placement)
    elif legs := _along_siding(sheet, placement):
        there = replace(_move(sheet, "there", legs, placement), is_estimated=True)
    else:
        return None
    return Way(there, there)


def _outward_and_homeward(legs: list[Leg]) -> tuple[list[Leg], list[Leg]]:
    """The way back starts with a half-trip from the front, and goes on until one leads to the front again."""
    outward: list[Leg] = []
    homeward: list[Leg] = []
    for leg in legs:
        leaves, reaches = (end is not None and end.kind == "front" for end in (leg.start, leg.finish))
        goes_on = bool(homeward) and leg.start == homeward[-1].finish and bool(outward)
        (homeward if (leaves or goes_on) and not reaches else outward).append(leg)
    return outward, homeward


def _station_tracks(snapshot: Snapshot, placement: Row) -> list[Row]:
    """Where the wagons are left, if that is on the station's own tracks."""
    table, front = front_of(snapshot, placement["point"])
    if table == "freight-points":
        return snapshot.referred(table, "track", front)
    if front.get("locomotive") != "owner":
        return []
    named = snapshot.mentions("placements", "handover", placement)
    return [each.row for each in named if each.row and each.table == "tracks"]


def _to_station_track(sheet: Worksheet, placement: Row) -> tuple[Leg, ...]:
    facts = sheet.snapshot.facts.stored
    tracks = [names.track_end(track["number"], facts) for track in _station_tracks(sheet.snapshot, placement)]
    chains = _chains(_made_for(sheet, "group")) if tracks else []
    return _longest([chain for chain in chains if chain[-1].finish in tracks])


def _along_siding(sheet: Worksheet, placement: Row) -> tuple[Leg, ...]:
    """Not where the owner's locomotive takes the wagons over, since nothing says how far ours goes."""
    snapshot, point = sheet.snapshot, placement["point"]
    table, siding = front_of(snapshot, point)
    if table != "sidings" or siding["locomotive"] == "owner":
        return ()
    worked = _half_trip(
        sheet,
        f"siding-trip-{placement['id']}",
        f"Полурейс по длине пути необщего пользования: {point}",
        placement,
        snapshot.number(table, "length_m", siding),
        snapshot.number("placements", "wagons", placement),
    )
    return (Leg(worked, "По всей длине пути необщего пользования"),)


def _chains(legs: list[Leg]) -> list[tuple[Leg, ...]]:
    """For each half-trip, the longest run of half-trips that ends with it and visits no place twice."""
    best: list[tuple[Leg, ...]] = [(leg,) for leg in legs]
    links = [
        (earlier, later)
        for later in range(len(legs))
        for earlier in range(len(legs))
        if earlier != later and _follows(legs[earlier], legs[later], later == earlier + 1)
    ]
    is_growing = True
    while is_growing:
        is_growing = False
        for earlier, later in links:
            chain = (*best[earlier], legs[later])
            if _is_new(legs[later], best[earlier]) and _weight(chain) > _weight(best[later]):
                best[later], is_growing = chain, True
    return best


def _follows(earlier: Leg, later: Leg, is_next_row: bool) -> bool:
    """It starts where the other ends. Where the names cannot tell, the order of the rows does."""
    if earlier.finish and later.start and earlier.finish == later.start:
        return True
    return is_next_row and not all(end and end.is_certain for end in (earlier.finish, later.start))


def _is_new(leg: Leg, chain: tuple[Leg, ...]) -> bool:
    """Neither an alternative to a half-trip of the chain, nor the way back over it."""
    starts = {each.start for each in chain} - {None}
    visited = starts | {each.finish for each in chain} - {None}
    is_within_front = leg.start == leg.finish
    is_repeat = any(each is leg for each in chain)
    return not is_repeat and leg.start not in starts and (is_within_front or leg.finish not in visited)


def _weight(chain: tuple[Leg, ...]) -> tuple[int, Fraction]:
    """A chain with a half-trip of unknown time may be the longest, so it outweighs the rest."""
    values = [leg.worked.value for leg in chain]
    known = [each.value for each in values if isinstance(each, Known)]
    return len(values) - len(known), sum(known, Fraction(0))


def _longest(chains: list[tuple[Leg, ...]]) -> tuple[Leg, ...]:
    return max(chains, key=_weight, default=())


def _move(sheet: Worksheet, kind: str, legs: tuple[Leg, ...], placement: Row | None = None) -> Move:
    key, title, purpose = _MOVES[kind]
    if placement:
        key, title = f"{key}-{placement['id']}", f"{title}: {placement['point']}"
    times = [labelled(leg.worked.value, f"Время {n}-го полурейса") for n, leg in enumerate(legs, 1)]
    return Move(sheet.run(key, title, "chart.sequence", "norm_min", operations_min=times), purpose, legs)


def labelled(value: Value, label: str) -> Value:
    return replace(value, label=label) if isinstance(value, Known) else value


def moves(sheet: Worksheet) -> list[Worked]:
    """Every move that can be timed, after the half-trips that were estimated for them."""
    found = [group_move(sheet), *(move for way in ways(sheet).values() for move in (way.there, way.back))]
    timed = [move for move in found if move and move.worked.calculation]
    estimated = [leg.worked for move in timed if move.is_estimated for leg in move.legs]
    return list({each.key: each for each in (*estimated, *(move.worked for move in timed))}.values())
