"""The blank form: the grid, the hours, the stations with their kilometres, and the legend."""

from __future__ import annotations

from collections.abc import Iterator, Sequence, Set

from techmap.calc.numerals import exact, format_number
from techmap.document.drawings import svg
from techmap.document.drawings.canvas import Point, width_of
from techmap.timetable.drawing import marks
from techmap.timetable.drawing.frame import Frame
from techmap.timetable.drawing.labels import CAP_HEIGHT, spread
from techmap.timetable.drawing.trains import stroke
from techmap.timetable.journeys import KIND_NAMES
from techmap.timetable.model import Station

NAME_MM = 3.2

_GRID_COLOUR = "#6fa287"  # the forms are printed in green, so that black paths stand out
_FAINT_COLOUR = "#b3d1c0"
_SMALL_MM = 2.7
_WIDEST_NAME_MM = 42
_LEADER_MM = 3


def margin_mm(stations: Sequence[Station]) -> float:
    """The width of the names and kilometres."""
    names = width_of(*(_shortened(station.name) for station in stations), size=NAME_MM)
    return 1.1 * names + _kilometres_mm(stations) + _LEADER_MM + 1


def _kilometres_mm(stations: Sequence[Station]) -> float:
    return width_of("км", *map(_kilometre, stations), size=_SMALL_MM) + 2.5


def _kilometre(station: Station) -> str:
    return format_number(exact(station.km), 1)


def _shortened(name: str) -> str:
    while width_of(name, size=NAME_MM) > _WIDEST_NAME_MM:
        name = name[:-2] + "…"
    return name


def grid(frame: Frame, stations: Sequence[Station], highlight: str) -> str:
    def uprights(*past_the_hour: int) -> Iterator[list[Point]]:
        for minute in range(frame.start_min, frame.end_min + 1):
            if minute % 60 in past_the_hour:
                yield [(frame.x(minute), frame.top), (frame.x(minute), frame.bottom)]

    across = [[(frame.left, y), (frame.right, y)] for y in frame.levels]
    chosen = [line for line, station in zip(across, stations, strict=True) if station.name == highlight]
    return svg.element(
        "g",
        svg.path(chosen, "#dcebfa", 4.6),
        svg.path(uprights(10, 20, 40, 50), _FAINT_COLOUR, 0.12),
        svg.path(uprights(30), _GRID_COLOUR, 0.14, stroke_dasharray="1.5 1"),
        svg.path(uprights(0), _GRID_COLOUR, 0.32),
        svg.path(across[1:-1], _GRID_COLOUR, 0.2),
        svg.path([across[0], across[-1]], _GRID_COLOUR, 0.4),
    )


def hours(frame: Frame, *baselines: float) -> str:
    labels = (
        svg.text(frame.x(minute), y, str(minute // 60 % 24 or (24 if minute == frame.end_min else 0)))
        for minute in range(frame.start_min, frame.end_min + 1)
        if minute % 60 == 0
        for y in baselines
    )
    return svg.element("g", *labels, font_size=NAME_MM, font_weight="bold", data_axis="hours")


def names(frame: Frame, stations: Sequence[Station], highlight: str) -> str:
    """Names too close to read are moved apart, with a leader to each one's line."""
    size = min(NAME_MM, (frame.bottom - frame.top) / len(stations))
    small, edge = min(size, _SMALL_MM), frame.left - _LEADER_MM
    places = spread(frame.levels, size)
    places = [
        min(max(y, frame.top + index * size), frame.bottom - (len(places) - 1 - index) * size)
        for index, y in enumerate(places)
    ]
    parts = [svg.text(edge - 0.5, frame.top - 3, "км", font_size=_SMALL_MM, font_style="italic")]
    for station, level, y in zip(stations, frame.levels, places, strict=True):
        weight = "bold" if station.name == highlight else None
        baseline, x = y + size * CAP_HEIGHT / 2, edge - _kilometres_mm(stations)
        parts += [
            svg.text(x, baseline, _shortened(station.name), font_size=size, font_weight=weight),
            svg.text(edge - 0.5, baseline, _kilometre(station), font_size=small, font_style="italic"),
            svg.path([[(edge, y), (frame.left, level)]], _GRID_COLOUR, 0.2),
        ]
    return svg.element("g", *parts, text_anchor="end", data_axis="stations")


def legend(y: float, shown: Set[str]) -> tuple[str, float]:
    """Of what the graph holds, on one line. Also tells its width."""
    line, box = [[(0.0, 0.0), (8.0, 0.0)]], (0.0, -1.4, 8.0, 1.4)
    entries: list[tuple[str, str, str]] = [
        (kind, name, stroke(line, kind)) for kind, name in KIND_NAMES.items()
    ]
    entries += [
        ("under", "нормативный график", stroke(line, "freight", pale=True)),
        ("link", "оборот локомотива", svg.path([[(0, 1), (0, -1), (8, -1), (8, 1)]], marks.LINK_COLOUR, 0.2)),
        ("window", "«окно»", marks.hatched(box)),
        ("warning", "предупреждение", marks.tinted(box)),
        ("conflict", "конфликт", marks.ring(6, 0)),
        ("outside", "вне периода прогноза", marks.shaded(box)),
    ]
    x, parts = 1.0, []
    for key, name, sample in entries:
        if key in shown:
            parts.append(
                svg.element("g", sample, svg.text(9.2, 0.9, name), transform=f"translate({x:.2f} {y:.2f})")
            )
            x += 13 + width_of(name, size=_SMALL_MM)
    return svg.element(
        "g", *parts, font_size=_SMALL_MM, text_anchor="start", font_family=svg.FONT, data_axis="legend"
    ), x
