"""How long the operations of receiving and sending off a train take on one side of the station."""

from techmap.composer.calculations.sides import Side
from techmap.composer.calculations.worksheet import Worksheet
from techmap.composer.snapshot import Value
from techmap.document.tree import Gap

NORM_SOURCES = {
    "route": "норма: приготовление маршрута",
    "control": "норма: контроль прибытия",
    "link": "норма: связь между станциями",
    "signal": "норма: открытие светофора",
    "moving_off": "норма: приведение в движение",
}


def norm_durations(sheet: Worksheet, side: Side | None) -> dict[str, Value]:
    """The norms that depend on how the switches are worked and on the side's block system."""

    def variant(name: str, kind: str | Gap) -> Value:
        return kind if isinstance(kind, Gap) else sheet.norm(f"{name}_{kind}_min")

    block = side.block if side else sheet.snapshot.empty("block-sections")
    return {
        "route": variant("route", sheet.snapshot.plain("general", "switch_control")),
        "control": variant("control", block),
        "link": variant("link", block),
        "signal": sheet.norm("signal_min"),
        "moving_off": sheet.norm("moving_off_min"),
    }
