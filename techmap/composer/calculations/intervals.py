"""Station intervals for each side and direction; only those that the side's equipment calls for."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import inf
from typing import Any, Literal

from techmap.calc import format_number
from techmap.composer.calculations.charts import INTERVAL_PREFIX, Timed, time_chart
from techmap.composer.calculations.operation_times import (
    AUTHORITIES,
    hand_routes,
    hand_switches,
    norm_durations,
    on_route,
    route_time,
)
from techmap.composer.calculations.shunting import labelled
from techmap.composer.calculations.sides import DIRECTIONS, Side, only_passes
from techmap.composer.calculations.worksheet import Worked, Worksheet, largest, once
from techmap.composer.closure import closure_of
from techmap.composer.outline.defaults import default_outline
from techmap.composer.snapshot import Known, Value
from techmap.document.tree import Gap

Move = Literal["arrives", "leaves"]


@dataclass(frozen=True)
class Kind:
    """An interval belongs to the side by which its second train arrives or leaves."""

    name: str
    first: Move
    second: Move
    first_elsewhere: bool = False  # the first train uses another side
    calculator: str = ""  # where it is not called as the kind is


KINDS = {
    "crossing": Kind("Интервал скрещения", "arrives", "leaves"),
    "arrival": Kind("Интервал неодновременного прибытия", "arrives", "leaves"),
    "nonstop_crossing": Kind("Интервал безостановочного скрещения", "arrives", "leaves"),
    "following": Kind("Интервал попутного следования с остановкой", "leaves", "leaves"),
    "following_nonstop": Kind(
        "Интервал попутного следования без остановки", "leaves", "leaves", calculator="following"
    ),
    "following_arrival": Kind("Интервал попутного прибытия", "arrives", "arrives"),
    "following_departure": Kind("Интервал попутного отправления", "leaves", "leaves"),
    "departure_then_arrival": Kind(
        "Интервал неодновременного отправления и попутного прибытия", "leaves", "arrives", True
    ),
    "arrival_then_departure": Kind(
        "Интервал неодновременного прибытия и попутного отправления", "arrives", "leaves", True
    ),
    "conflicting_arrival": Kind(
        "Интервал отправления и встречного прибытия по враждебным маршрутам", "leaves", "arrives", True
    ),
    "conflicting_departure": Kind(
        "Интервал прибытия и встречного отправления по враждебным маршрутам", "arrives", "leaves", True
    ),
    "opposite_departure": Kind(
        "Интервал неодновременного отправления в противоположных направлениях", "leaves", "leaves", True
    ),
}
AT_JUNCTIONS = ("conflicting_arrival", "conflicting_departure", "opposite_departure")
#: Those in which the second train is sent off by the station's own operations.
_SENDING_OFF = (
    "crossing",
    "following",
    "following_nonstop",
    "arrival_then_departure",
    "conflicting_departure",
    "opposite_departure",
)
CLOSED = "closed"  # among a neighbour's intervals: the minutes a day for which it is closed
NO_CROSSING = "no_crossing"  # among them too, for a point where trains cannot cross


@dataclass(frozen=True)
class Interval:
    kind: str
    name: str
    side: Side
    direction: str | Gap  # of the second train
    worked: Worked
    chart: Timed | None = None
    others: tuple[Side, ...] = ()  # the other sides that its trains may use; the slowest way is first

    @property
    def moves(self) -> tuple[Move, Move]:
        """What the first and the second train do."""
        if kind := KINDS.get(self.kind):
            return kind.first, kind.second
        is_outward = self.direction == self.side.direction(leaving=True)
        return ("leaves", "leaves") if is_outward else ("arrives", "arrives")


def heading_for(side: Side, move: Move) -> str:
    """«на станцию Некраши», «со стороны разъезда Черлена»."""
    return (
        f"на {side.point.titled('accs')}" if move == "leaves" else f"со стороны {side.point.titled('gent')}"
    )


@once
def all_intervals(sheet: Worksheet) -> list[Interval]:
    return [interval for side in sheet.sides for interval in _side_intervals(sheet, side)]


def between_trains(sheet: Worksheet) -> list[Interval]:
    """No opposing train can arrive at a terminus. That interval only enters the period's formula there."""
    return [each for each in all_intervals(sheet) if each.kind != "arrival" or each.others]


def all_worked(sheet: Worksheet) -> list[Worked]:
    """The times of hand-set routes, and the intervals that rest on them."""
    return [*hand_routes(sheet).values(), *(interval.worked for interval in all_intervals(sheet))]


def intervals_toward(sheet: Worksheet, esr: str) -> dict[str, float]:
    """What the neighbour with this code needs for its graph's period, as this station's map prints it."""
    values = {
        kind: station_interval(sheet, side, kind).worked.value
        for side in sheet.sides
        for kind in ("crossing", "arrival")
        if side.esr == esr
    }
    found = {kind: float(value.value) for kind, value in values.items() if isinstance(value, Known)}
    if only_passes(sheet.sides):
        return found | {NO_CROSSING: 1.0}
    closure = closure_of(sheet.snapshot)
    return found | {CLOSED: float(closure.minutes)} if closure else found


def _side_intervals(sheet: Worksheet, side: Side) -> list[Interval]:
    found = [station_interval(sheet, side, kind) for kind in _kinds(sheet, side)]
    return found + [_headway(sheet, side, direction) for direction in DIRECTIONS if side.block == "auto"]


def undecided(sheet: Worksheet) -> list[Gap]:
    """The missing facts that would tell which further intervals the station needs."""
    facts: list[object] = []
    for side in sheet.sides:
        facts += [side.single, side.block]
        rules = side.approach["opposing_reception"], side.approach["reception_with_departure"]
        if sheet.sides[1:] and None in rules:
            facts.append(sheet.snapshot.plain("general", "simultaneous"))
    return list(dict.fromkeys(fact for fact in facts if isinstance(fact, Gap)))


def _kinds(sheet: Worksheet, side: Side) -> Iterator[str]:
    """The intervals that this side needs. A terminus has no far side, and so none for through trains."""
    general, beyond = sheet.snapshot.record("general"), _far_sides(sheet, side)
    if side.single is True and not only_passes(sheet.sides):
        yield from ("crossing", "arrival")
        # Trains cross without stopping where a second track carries on, unless switches are thrown by hand.
        has_room = any(general.get("layout") == "longitudinal" or far.single is False for far in beyond)
        by_hand = general.get("switch_control") == "manual" or hand_switches(side)
        if has_room and side.block == "auto" and not by_hand:
            yield "nonstop_crossing"
    if side.block in ("semi", *AUTHORITIES):
        yield "following"
        if beyond:
            yield "following_nonstop"
    elif side.block == "auto":
        yield from ("following_arrival", "following_departure")
    yield from (name for name, kind in KINDS.items() if kind.first_elsewhere and _others(sheet, side, name))


def _far_sides(sheet: Worksheet, side: Side) -> list[Side]:
    """Where a train that passes through by this side may come from or go to."""
    others = [other for other in sheet.sides if other.esr != side.esr]
    return [other for other in others if other.section["direction"] != side.section["direction"]] or others


def _others(sheet: Worksheet, side: Side, kind: str) -> list[Side]:
    """The other sides that take part in an interval. Sides of one direction share a throat."""
    if kind in AT_JUNCTIONS:
        own, is_across = side.section["direction"], kind == "opposite_departure"
        known = [each for each in sheet.sides if each.esr != side.esr and own and each.section["direction"]]
        return [each for each in known if sheet.sides[2:] and (each.section["direction"] != own) == is_across]
    beyond = _far_sides(sheet, side)
    match kind:
        case "arrival" | "following_nonstop":
            return beyond
        # The rule is that of the approach from which a train is received.
        case "departure_then_arrival":
            return beyond if side.approach["reception_with_departure"] is False else []
        case "arrival_then_departure":
            return [far for far in beyond if far.approach["reception_with_departure"] is False]
    return []


def station_interval(sheet: Worksheet, side: Side, kind: str) -> Interval:
    """At a junction the norm must hold for every way through, so the slowest of them counts."""

    def minutes(way: Interval) -> float:
        return float(time.value) if isinstance(time := way.worked.result("exact_min"), Known) else inf

    others = _others(sheet, side, kind)
    ways = sorted((_way(sheet, side, far, kind) for far in others or [side]), key=minutes, reverse=True)
    return replace(ways[0], others=tuple(far for way in ways for far in way.others if others))


def _way(sheet: Worksheet, side: Side, far: Side, key: str) -> Interval:
    kind, chart = KINDS[key], _chart(sheet, side, far, key)
    worked = sheet.run(
        f"{key.replace('_', '-')}-{side.esr}",
        f"{kind.name} при следовании второго поезда {heading_for(side, kind.second)}",
        f"interval.{kind.calculator or key}",
        "norm_min",
        operations_min=chart.critical_durations(),
        perception_min=sheet.norm("perception_min"),
        **_running_inputs(sheet, side, far, key),
    )
    return Interval(key, kind.name, side, side.direction(kind.second == "leaves"), worked, chart, (far,))


def _chart(sheet: Worksheet, side: Side, far: Side, kind: str) -> Timed:
    key, durations, throat = INTERVAL_PREFIX + kind.replace("_", "-"), norm_durations(sheet, side), side
    # A train that may run through needs both throats, and the slower one counts.
    if (
        kind == "arrival"
        and (slower := largest(durations["route"], route_time(sheet, far))) != durations["route"]
    ):
        durations["route"], throat = slower, far
    snapshot = sheet.snapshot
    if key not in snapshot.outline.charts:  # the site's outline is older than this interval
        snapshot = snapshot.under(default_outline())
    snapshot = on_route(snapshot, throat)
    seen = sheet if snapshot is sheet.snapshot else Worksheet(snapshot)
    if kind in _SENDING_OFF and side.block in AUTHORITIES and not _hands_over(snapshot.operations(key)):
        return _with_handing_over(seen, key, durations, side)
    return time_chart(seen, key, durations, side)


def _hands_over(operations: list[dict[str, Any]]) -> bool:
    return any(
        row["source"] == "authority" or re.search("жезл|записк", row["name"].lower()) for row in operations
    )


def _with_handing_over(sheet: Worksheet, key: str, durations: dict[str, Value], side: Side) -> Timed:
    """A chart that knows only block working: the handing over goes where it opens the exit signal."""
    handing, signal = durations["authority"], durations["signal"]
    name = f"Вручение машинисту {AUTHORITIES[str(side.block)]}"
    if side.approach["exit_signals"] and isinstance(handing, Known) and isinstance(signal, Known):
        name += " и открытие выходного светофора"
        handing = replace(handing, value=handing.value + signal.value)
    timed = time_chart(sheet, key, durations | {"signal": handing}, side)
    rows = [row | {"name": name} if row["source"] == "signal" else row for row in timed.rows]
    labelled = [
        replace(value, label=row["name"]) if isinstance(value, Known) else value
        for row, value in zip(rows, timed.durations, strict=True)
    ]
    return replace(timed, rows=rows, durations=labelled)


def receives_at_once(side: Side, far: Side) -> bool:
    """Opposing trains from these two approaches. An unknown rule counts as a ban."""
    return far.esr != side.esr and all(each.approach["opposing_reception"] for each in (side, far))


def _running_inputs(sheet: Worksheet, side: Side, far: Side, kind: str) -> dict[str, Any]:
    own = side.train.length
    train = largest(own, far.train.length) if KINDS[kind].first_elsewhere else own

    def entering(by: Side) -> dict[str, Any]:
        distances = {name: by.number(name) for name in ("approach_m", "entry_m")}
        return {"train_m": train, **distances, "speed_kmh": by.number("entry_speed_kmh")}

    leaving = {"blocks_m": side.blocks(2), "speed_kmh": side.number("departure_speed_kmh")}
    # A throat ends at its entry signal at the farthest.
    clearing = {"throat_m": far.number("entry_m"), "departure_speed_kmh": far.number("departure_speed_kmh")}
    match kind:
        case "following_arrival":
            return entering(side)
        # The second train is bound for this side's section, so it comes in at the other end.
        case "arrival" if receives_at_once(side, far):
            return entering(far) | {"approach_m": _counted_approach(sheet, far)}
        case "arrival" | "following_nonstop":
            return entering(far)
        case "departure_then_arrival":
            return entering(side) | {name: far.number(name) for name in ("exit_m", "departure_speed_kmh")}
        case "conflicting_arrival":
            return entering(side) | clearing
        case "opposite_departure":
            return {"train_m": far.train.length, **clearing}
        case "following_departure":
            return {"train_m": train, "exit_m": side.number("exit_m"), **leaving}
        case "nonstop_crossing":
            return leaving
    return {}


def _counted_approach(sheet: Worksheet, far: Side) -> Value:
    whole, share = far.number("approach_m"), sheet.norm("approach_share")
    if isinstance(whole, Gap):
        return whole
    origin = (
        f"{share.origin}; одновременный прием разрешен, поэтому из {format_number(whole.value)} м "
        f"{heading_for(far, 'arrives')} учтено {format_number(100 * share.value)} %"
    )
    return Known(whole.value * share.value, origin, share.href)


def _headway(sheet: Worksheet, side: Side, direction: str) -> Interval:
    blocks = side.blocks(3)
    worked = sheet.run(
        f"headway-{direction}-{side.esr}",
        f"Межпоездной интервал на перегоне {side.name}, {DIRECTIONS[direction]} направление",
        "interval.headway",
        "norm_min",
        blocks_m=blocks,
        train_m=side.train.length,
        speed_kmh=side.running_speed(direction),
        perception_min=sheet.norm("headway_perception_min") if len(blocks) == 2 else None,
    )
    return Interval("headway", "Межпоездной интервал", side, direction, worked)


def spacing(sheet: Worksheet, side: Side, direction: str = "") -> Value:
    """The least time between following trains on the side's section: in one direction, or in the slower.

    Without automatic block it is counted from the first train's arrival at the neighbour.
    """
    if isinstance(side.block, Gap):
        return side.block
    kinds = ("following", "following_nonstop", "headway", "following_departure", "following_arrival")
    found = [each for each in all_intervals(sheet) if each.side.esr == side.esr and each.kind in kinds]
    # While the section's direction is unknown, a station's interval counts both ways.
    meant = (i for i in found if not direction or isinstance(i.direction, Gap) or i.direction == direction)
    longest = largest(*(each.worked.value for each in meant))
    return labelled(longest, "Наибольший из интервалов между попутными поездами")
