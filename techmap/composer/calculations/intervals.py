"""Station intervals for each side and direction; only those that the side's equipment calls for."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import inf
from typing import Any

from techmap.composer.calculations.charts import INTERVAL_PREFIX, Timed, time_chart
from techmap.composer.calculations.operation_times import norm_durations
from techmap.composer.calculations.sides import DIRECTIONS, Side, sides_of, train_length
from techmap.composer.calculations.worksheet import Worked, Worksheet, once
from techmap.composer.snapshot import Known
from techmap.document.tree import Gap

#: For each kind: its calculator, its name, and whether the second train leaves onto the side's section.
KINDS = {
    "crossing": ("crossing", "Интервал скрещения", True),
    "arrival": ("arrival", "Интервал неодновременного прибытия", True),
    "nonstop_crossing": ("nonstop_crossing", "Интервал безостановочного скрещения", True),
    "following": ("following", "Интервал попутного следования с остановкой", True),
    "following_nonstop": ("following", "Интервал попутного следования без остановки", True),
    "following_arrival": ("following_arrival", "Интервал попутного прибытия", False),
    "following_departure": ("following_departure", "Интервал попутного отправления", True),
    "departure_then_arrival": (
        "departure_then_arrival",
        "Интервал неодновременного отправления и попутного прибытия",
        False,
    ),
    "arrival_then_departure": (
        "arrival_then_departure",
        "Интервал неодновременного прибытия и попутного отправления",
        True,
    ),
}


@dataclass(frozen=True)
class Interval:
    kind: str
    name: str
    side: Side
    direction: str | Gap  # of the second train
    worked: Worked
    chart: Timed | None = None


@once
def all_intervals(sheet: Worksheet) -> list[Interval]:
    return [interval for side in sheet.sides for interval in _side_intervals(sheet, side)]


def intervals_toward(sheet: Worksheet, esr: str) -> dict[str, float]:
    """What the neighbour with this code needs for its graph's period, as this station's map prints it."""
    values = {
        kind: station_interval(sheet, side, kind).worked.value
        for side in sheet.sides
        for kind in ("crossing", "arrival")
        if side.esr == esr
    }
    return {kind: float(value.value) for kind, value in values.items() if isinstance(value, Known)}


def _side_intervals(sheet: Worksheet, side: Side) -> list[Interval]:
    found = [station_interval(sheet, side, kind) for kind in _kinds(sheet, side)]
    return found + [_headway(sheet, side, direction) for direction in DIRECTIONS if side.block == "auto"]


def undecided(sheet: Worksheet) -> list[Gap]:
    """The missing facts that would tell which further intervals the station needs."""
    facts: list[object] = []
    for side in sheet.sides:
        facts += [side.single, side.block]
        if _far_sides(side):
            facts.append(sheet.snapshot.plain("general", "simultaneous"))
    return list(dict.fromkeys(fact for fact in facts if isinstance(fact, Gap)))


def _kinds(sheet: Worksheet, side: Side) -> Iterator[str]:
    """The intervals that this side needs. A terminus has no far side, and so none for through trains."""
    general, beyond = sheet.snapshot.record("general"), _far_sides(side)
    if side.single is True:
        yield from ("crossing", "arrival")
        # Trains cross without stopping where a second track carries on, unless switches are thrown by hand.
        has_room = any(general.get("layout") == "longitudinal" or far.single is False for far in beyond)
        if has_room and side.block == "auto" and general.get("switch_control") != "manual":
            yield "nonstop_crossing"
    if side.block in ("semi", "token", "telephone"):
        yield "following"
        if beyond:
            yield "following_nonstop"
    elif side.block == "auto":
        yield from ("following_arrival", "following_departure")
    if beyond and general.get("simultaneous") is False:
        yield from ("departure_then_arrival", "arrival_then_departure")


def _far_sides(side: Side) -> list[Side]:
    """Where a train that passes through by this side may come from or go to."""
    others = [other for other in sides_of(side.snapshot) if other.esr != side.esr]
    return [other for other in others if other.section["direction"] != side.section["direction"]] or others


def station_interval(sheet: Worksheet, side: Side, kind: str) -> Interval:
    """At a junction the norm must hold for every way through, so the slowest of them counts."""
    calculator, name, leaving = KINDS[kind]
    slug = kind.replace("_", "-")
    chart = time_chart(sheet, INTERVAL_PREFIX + slug, norm_durations(sheet, side), side)
    ways = [
        sheet.run(
            f"{slug}-{side.esr}",
            f"{name} со стороны станции {side.neighbour}",
            f"interval.{calculator}",
            "norm_min",
            operations_min=chart.critical_durations(),
            perception_min=sheet.norm("perception_min"),
            **_running_inputs(side, far, kind),
        )
        for far in _far_sides(side) or [side]
    ]
    slowest = max(ways, key=lambda way: t.value if isinstance(t := way.result("exact_min"), Known) else inf)
    return Interval(kind, name, side, side.direction(leaving), slowest, chart)


def _running_inputs(side: Side, far: Side, kind: str) -> dict[str, Any]:
    train = train_length(side.snapshot)

    def entering(by: Side) -> dict[str, Any]:
        distances = {name: by.number(name) for name in ("approach_m", "entry_m")}
        return {"train_m": train, **distances, "speed_kmh": by.number("entry_speed_kmh")}

    leaving = {"blocks_m": side.blocks(2), "speed_kmh": side.number("departure_speed_kmh")}
    match kind:
        case "following_arrival":
            return entering(side)
        case "arrival" | "following_nonstop":
            # The second train is bound for this side's section, so it comes in at the other end.
            return entering(far)
        case "departure_then_arrival":
            return entering(side) | {name: far.number(name) for name in ("exit_m", "departure_speed_kmh")}
        case "following_departure":
            return {"train_m": train, "exit_m": side.number("exit_m"), **leaving}
        case "nonstop_crossing":
            return leaving
    return {}


def _headway(sheet: Worksheet, side: Side, direction: str) -> Interval:
    blocks = side.blocks(3)
    worked = sheet.run(
        f"headway-{direction}-{side.esr}",
        f"Межпоездной интервал на перегоне {side.name}, {DIRECTIONS[direction]} направление",
        "interval.headway",
        "norm_min",
        blocks_m=blocks,
        train_m=train_length(side.snapshot),
        speed_kmh=side.running_speed(direction),
        perception_min=sheet.norm("headway_perception_min") if len(blocks) == 2 else None,
    )
    return Interval("headway", "Межпоездной интервал", side, direction, worked)
