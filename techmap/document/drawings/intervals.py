"""The two trains of an interval, as a fragment of the train graph."""

from typing import Literal

from techmap.document.drawings.canvas import Canvas, Point, wrapped
from techmap.document.tree import Drawing

Move = Literal["arrives", "departs", "passes"]
# What a train does at the station, whether it runs down the page, and whether it does so at the neighbour.
Train = tuple[Move, bool, bool]

_TRAINS: dict[str, tuple[Train, Train]] = {
    "crossing": (("passes", True, False), ("departs", False, False)),
    "arrival": (("arrives", False, False), ("passes", True, False)),
    "nonstop_crossing": (("passes", True, False), ("passes", False, False)),
    "following": (("arrives", False, True), ("departs", False, False)),
    "following_nonstop": (("arrives", False, True), ("passes", False, False)),
    "following_arrival": (("arrives", True, False), ("passes", True, False)),
    "following_departure": (("departs", False, False), ("departs", False, False)),
    "departure_then_arrival": (("departs", False, False), ("arrives", False, False)),
    "arrival_then_departure": (("arrives", False, False), ("departs", False, False)),
    "headway": (("passes", False, False), ("passes", False, False)),
}
_LEFT, _RIGHT, _NEIGHBOUR_Y, _STATION_Y, _SLOPE = 32, 118, 8.0, 21.0, 13.0
_FIRST_X, _SECOND_X = 62, 88


def interval_diagram(kind: str, station: str, neighbour: str, label: str) -> Drawing:
    """The neighbour's line is on top. ``label`` is the interval's value."""
    canvas = Canvas()
    for y, name in ((_NEIGHBOUR_Y, neighbour), (_STATION_Y, station)):
        canvas.line((_LEFT, y), (_RIGHT, y), width=0.2)
        canvas.text(_LEFT - 2, y + 1, *wrapped(name, _LEFT - 2, lines=2), anchor="end")
    for x, order, (move, down, at_neighbour) in zip((_FIRST_X, _SECOND_X), "12", _TRAINS[kind], strict=True):
        y = _NEIGHBOUR_Y if at_neighbour else _STATION_Y
        rise = _SLOPE if down else -_SLOPE
        start: Point = (x, y) if move == "departs" else (x - _SLOPE, y - rise)
        end: Point = (x, y) if move == "arrives" else (x + _SLOPE, y + rise)
        canvas.arrow(start, end, width=0.45)
        middle = x + _SLOPE / 2 if move == "departs" else x - _SLOPE / 2
        canvas.text(middle - 3, y + (rise if move == "departs" else -rise) / 2 + 1, order)
        canvas.line((x, y), (x, 40), width=0.15, dashed=True)
    canvas.arrow((_FIRST_X, 38.5), (_SECOND_X, 38.5), width=0.2)
    canvas.arrow((_SECOND_X, 38.5), (_FIRST_X, 38.5), width=0.2)
    canvas.text((_FIRST_X + _SECOND_X) / 2, 43, label)
    return canvas.drawing(_RIGHT + 2, 45)
