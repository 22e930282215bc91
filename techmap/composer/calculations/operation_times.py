"""How long the operations of receiving and sending off a train take on one side of the station."""

from stations.schema.table import Row
from techmap.composer.calculations.sides import Side
from techmap.composer.calculations.worksheet import Worked, Worksheet, constant, largest, once
from techmap.composer.snapshot import Known, Snapshot, Value
from techmap.document.tree import Gap

NORM_SOURCES = {
    "route": "норма: приготовление маршрута",
    "control": "норма: контроль прибытия",
    "link": "норма: связь между станциями",
    "authority": "норма: вручение жезла или путевой записки",
    "signal": "норма: открытие светофора",
    "moving_off": "норма: приведение в движение",
}
#: What the driver is handed, in the genitive, where the block system gives no signal to go by.
AUTHORITIES = {"token": "жезла", "telephone": "путевой записки"}
_MANUAL = "route_manual_min"


def norm_durations(sheet: Worksheet, side: Side | None) -> dict[str, Value]:
    """The norms that depend on how the switches are worked and on the side's block system."""
    block = side.block if side else sheet.snapshot.empty("block-sections")
    is_handed = isinstance(block, Gap) or block in AUTHORITIES
    return {
        "route": route_time(sheet, side) if side else _usual_route(sheet),
        "control": _variant(sheet, "control", block),
        "link": _variant(sheet, "link", block),
        "authority": _variant(sheet, "authority", block)
        if is_handed
        else constant(0, "при блокировке жезл и путевая записка не вручаются"),
        "signal": sheet.norm("signal_min"),
        "moving_off": sheet.norm("moving_off_min"),
    }


def _variant(sheet: Worksheet, name: str, kind: str | Gap) -> Value:
    return kind if isinstance(kind, Gap) else sheet.norm(f"{name}_{kind}_min")


def _usual_route(sheet: Worksheet) -> Value:
    control = sheet.snapshot.plain("general", "switch_control")
    return (
        constant(0, "данные станции: стрелок нет") if control == "none" else _variant(sheet, "route", control)
    )


def _is_hand_worked(side: Side) -> bool:
    return side.snapshot.record("general").get("switch_control") == "manual"


def hand_switches(side: Side) -> list[Row]:
    """Those in the side's train routes. Where a hand-worked point names no side for any, all of them."""
    rows = side.snapshot.rows("hand-switches")
    if _is_hand_worked(side) and not any(row["neighbour"] for row in rows):
        return rows
    return side.rows_for("hand-switches")


def on_route(snapshot: Snapshot, side: Side) -> Snapshot:
    """With only this side's hand switches, so that conditions and roles speak of its route alone."""
    if not (switches := snapshot.data.facts["hand-switches"]):
        return snapshot
    used = {row["id"] for row in hand_switches(side)}
    in_route = [row for row in switches if row["id"] in used]
    return snapshot.changed(facts=snapshot.data.facts | {"hand-switches": in_route})


def _is_measured(groups: list[Row]) -> bool:
    return bool(groups) and all(None not in (group["walk_m"], group["count"]) for group in groups)


def unmeasured(sheet: Worksheet) -> list[Side]:
    """The sides whose routes are set by hand, and take the flat norm for want of distances."""
    return [
        side
        for side in sheet.sides
        if (hand_switches(side) or _is_hand_worked(side)) and not _is_measured(hand_switches(side))
    ]


@once
def hand_routes(sheet: Worksheet) -> dict[str, Worked]:
    """By the code of the side's neighbour."""
    return {side.esr: _hand_route(sheet, side) for side in sheet.sides if _is_measured(hand_switches(side))}


def _hand_route(sheet: Worksheet, side: Side) -> Worked:
    def cell(group: Row, column: str) -> Value:
        value = sheet.snapshot.number("hand-switches", column, group)
        origin = f"данные станции: ручные стрелки «{group['numbers']}»"
        return Known(value.value, origin, value.href) if isinstance(value, Known) else value

    return sheet.run(
        f"route-{side.esr}",
        f"Приготовление маршрута с ручными стрелками со стороны {side.point.titled('gent')}",
        "interval.hand_route",
        "exact_min",
        groups=[{name: cell(group, name) for name in ("walk_m", "count")} for group in hand_switches(side)],
        speed_kmh=sheet.norm("walking_speed_kmh"),
        switch_min=sheet.norm("hand_switch_min"),
        central_min=None if _is_hand_worked(side) else _usual_route(sheet),
    )


def route_time(sheet: Worksheet, side: Side) -> Value:
    """A station's own norm for hand switches counts where it is longer than the calculated time."""
    if worked := hand_routes(sheet).get(side.esr):
        return largest(worked.value, sheet.norm(_MANUAL)) if _MANUAL in sheet.overrides else worked.value
    return sheet.norm(_MANUAL) if hand_switches(side) else _usual_route(sheet)
