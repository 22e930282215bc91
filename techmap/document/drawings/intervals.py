"""The two trains of an interval, as a fragment of the train graph."""

from itertools import pairwise
from typing import Literal

from techmap.document.drawings.canvas import Canvas, Point, height_of, width_of, wrapped
from techmap.document.tree import Drawing

Move = Literal["arrives", "departs", "passes"]
# What a train does at the station, whether it runs down the page, and whether it does so at the neighbour.
Train = tuple[Move, bool, bool]

_TRAINS: dict[str, tuple[Train, Train]] = {
    "crossing": (("passes", True, False), ("departs", False, False)),
    "arrival": (("arrives", True, False), ("passes", False, False)),
    "nonstop_crossing": (("passes", True, False), ("passes", False, False)),
    "following": (("arrives", False, True), ("departs", False, False)),
    "following_nonstop": (("arrives", False, True), ("passes", False, False)),
    "following_arrival": (("arrives", True, False), ("passes", True, False)),
    "following_departure": (("departs", False, False), ("departs", False, False)),
    "departure_then_arrival": (("departs", True, False), ("arrives", True, False)),
    "arrival_then_departure": (("arrives", False, False), ("departs", False, False)),
    "conflicting_arrival": (("departs", True, False), ("arrives", True, False)),
    "conflicting_departure": (("arrives", False, False), ("departs", False, False)),
    "opposite_departure": (("departs", True, False), ("departs", False, False)),
    "headway": (("passes", False, False), ("passes", False, False)),
}
_NAME_MM = 55
_LINE_MM = 86
_RUN_MM = 13  # along the time axis, between the two stations
_INTERVAL_MM = 26
_BEYOND = 0.7  # how much of a run is drawn on the far side of the station


def interval_diagram(kind: str, station: str, neighbour: str, label: str, other: str = "") -> Drawing:
    """On top is the neighbour on the interval's own side; below, any ``other`` whose section a train uses.

    ``label`` is the interval's value.
    """
    names = [wrapped(name, _NAME_MM) for name in (neighbour, station, other) if name]
    heights = [height_of(*name) for name in names]
    left = max(width_of(*name) for name in names) + 3
    span = max(13, *((above + below) / 2 + 2 for above, below in pairwise(heights)))
    beyond = 1 if other else _BEYOND
    neighbour_y = max(3, heights[0] / 2 + 0.5)
    station_y = neighbour_y + span
    ruler_y = station_y + span * beyond + 4
    middle = left + _LINE_MM / 2
    moments = (middle - _INTERVAL_MM / 2, middle + _INTERVAL_MM / 2)

    canvas = Canvas()
    for index, name in enumerate(names):
        y = neighbour_y + index * span
        canvas.line((left, y), (left + _LINE_MM, y), width=0.2)
        canvas.label(left - 2, y, *name, anchor="end")
    for x, order, (move, down, at_neighbour) in zip(moments, "12", _TRAINS[kind], strict=True):
        y = neighbour_y if at_neighbour else station_y
        rise = span if down else -span
        before = 0 if move == "departs" else 1 if down or at_neighbour else beyond
        after = 0 if move == "arrives" else beyond if down else 1
        start: Point = (x - before * _RUN_MM, y - before * rise)
        canvas.arrow(start, (x + after * _RUN_MM, y + after * rise), width=0.45)
        half = (before or after) / 2
        canvas.label(start[0] + half * _RUN_MM - 3.5, start[1] + half * rise, order)
        canvas.line((x, y), (x, ruler_y + 1.5), width=0.15, dashed=True)
        canvas.arrow((middle, ruler_y), (x, ruler_y), width=0.2)
    lowest = station_y + span * beyond + heights[-1] / 2 + 0.5
    value = wrapped(label, _LINE_MM)
    canvas.text(middle, ruler_y + 5, *value)
    return canvas.drawing(left + _LINE_MM + 1, max(ruler_y + 2.5 + height_of(*value), lowest))
