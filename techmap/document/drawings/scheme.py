"""A schematic plan of a station. It shows what there is and what it adjoins; it is not to scale.

Tracks lie in rows. Above the first, between neighbours and below the last are strips, each as high as the
platforms, freight points and sidings in it need, so that nothing is drawn over anything else.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from techmap.document.drawings.canvas import Canvas, height_of, width_of, wrapped
from techmap.document.drawings.strips import FREIGHT_FILL, PLATFORM_FILL, SMALL, Strip, buffer_stop
from techmap.document.tree import Drawing

WIDTH_MM = 250
_NAME_MM = 30  # the neighbours' names, at either edge
_THROAT_X = 40  # where the ladders leave the main tracks
_LADDER_MM = 24
_LABEL_X, _LABEL_MM = 80, 58
_ROMAN = {"i": "1", "ii": "2", "iii": "3", "iv": "4", "v": "5", "vi": "6"}


@dataclass(frozen=True)
class Track:
    number: str
    label: str
    main: bool
    through: bool  # joined at both ends, unlike a dead end
    from_switch: str = ""
    to_switch: str = ""


@dataclass(frozen=True)
class Adjoining:
    """A platform, freight point or siding, and the words that say which track it is at."""

    label: str
    where: str


@dataclass(frozen=True)
class Neighbour:
    name: str
    left: bool


def station_scheme(
    tracks: Sequence[Track],
    neighbours: Sequence[Neighbour],
    platforms: Sequence[Adjoining],
    fronts: Sequence[Adjoining],
    sidings: Sequence[Adjoining],
) -> Drawing:
    ordered, mains = _across(tracks or [Track("", "", main=True, through=True)])
    strips, unplaced = _strips(ordered, mains, platforms, fronts, sidings)
    labels = [wrapped(track.label, _LABEL_MM) for track in ordered]
    clearances = [height_of(*label) / 2 + 0.3 for label in labels]
    names = {
        left: [wrapped(f"на ст. {each.name}", _NAME_MM) for each in neighbours if each.left == left]
        for left in (True, False)
    }

    ys: list[float] = []
    bottom = 0.5
    for strip, clearance in zip(strips, clearances, strict=False):
        ys.append(bottom + strip.height + clearance)
        bottom = ys[-1] + clearance
    headroom = max((height_of(*side[0]) + 2 for side in names.values() if side), default=0)
    ys = [y + max(headroom - ys[mains[0]], 0) for y in ys]

    canvas = Canvas()
    _draw_tracks(canvas, ordered, mains, ys, labels)
    for row, (y, clearance) in enumerate(zip(ys, clearances, strict=True)):
        strips[row].draw(canvas, y - clearance - strips[row].height, ys)
    strips[-1].draw(canvas, ys[-1] + clearances[-1], ys)
    bottom = max(
        ys[-1] + clearances[-1] + strips[-1].height,
        *(_draw_approaches(canvas, side, left, ys[mains[0]], ys[mains[-1]]) for left, side in names.items()),
    )
    return canvas.drawing(WIDTH_MM, _draw_notes(canvas, strips, unplaced, bottom + 2))


def _across(tracks: Sequence[Track]) -> tuple[list[Track], range]:
    """Odd tracks above the main ones and even below, dead ends outermost; and the rows of the main tracks."""
    main = [track for track in tracks if track.main] or [max(tracks, key=lambda track: track.through)]
    others = sorted((track for track in tracks if track not in main), key=lambda track: not track.through)
    above = [track for track in others if re.search(r"[13579]\D*$", track.number)]
    below = [track for track in others if track not in above]
    return [*reversed(above), *main, *below], range(len(above), len(above) + len(main))


def _strips(
    tracks: Sequence[Track],
    mains: range,
    platforms: Sequence[Adjoining],
    fronts: Sequence[Adjoining],
    sidings: Sequence[Adjoining],
) -> tuple[list[Strip], list[Adjoining]]:
    """The strip above each track and one below the last; and the items at no known track."""
    strips = [Strip(outer=place in (0, len(tracks))) for place in range(len(tracks) + 1)]
    unplaced = []

    def outward(row: int) -> Strip:
        return strips[row if row < mains[len(mains) // 2] else row + 1]

    for items, fill in ((platforms, PLATFORM_FILL), (fronts, FREIGHT_FILL)):
        for item in items:
            match sorted(_rows_named(item.where, tracks)):
                case []:
                    unplaced.append(item)
                case [row]:
                    outward(row).boxes.append((item.label, fill))
                case [upper, lower] if lower == upper + 1:
                    strips[lower].boxes.append((item.label, fill))
                case rows:
                    served = ", ".join(tracks[row].number for row in rows)
                    outward(rows[0]).boxes.append((f"{item.label} (пути {served})", fill))
    for siding in sidings:
        if rows := _rows_named(siding.where, tracks):
            outward(rows[0]).sidings.append(siding.label)
            outward(rows[0]).parent_row = rows[0]
        else:
            unplaced.append(siding)
    return strips, unplaced


def _rows_named(words: str, tracks: Sequence[Track]) -> list[int]:
    """The tracks in «I и 3» or «стрелкой № 5 к 4-му пути». A switch's number is not a track's."""
    words = words.casefold()
    words = re.sub(r"\b(?:стр|перевод|сп\b)[^\W\d]*\.?(?: перевод\w*)?[\s№]*(?:\d+(?:/\d+)?)?", " ", words)
    words = re.sub(r"\d+(?:[.,]\d+)?\s*к?м\b", " ", words)
    rows = {track.number.casefold(): row for row, track in enumerate(tracks)}
    rows = {_ROMAN[number]: row for number, row in rows.items() if number in _ROMAN} | rows
    return list(dict.fromkeys(rows[word] for word in re.findall(r"\w+", words) if word in rows))


def _draw_tracks(
    canvas: Canvas, tracks: Sequence[Track], mains: range, ys: Sequence[float], labels: Sequence[list[str]]
) -> None:
    reach = max(ys[mains[0]] - ys[0], ys[-1] - ys[mains[-1]], 1)
    slope = min(1.0, _LADDER_MM / reach)
    for row, (track, y, label) in enumerate(zip(tracks, ys, labels, strict=True)):
        main_y = ys[min(max(row, mains[0]), mains[-1])]
        left = _THROAT_X + abs(y - main_y) * slope
        right = WIDTH_MM - left
        # The label stands in a break in the line, as on a railway's own schemes.
        label_end = _LABEL_X + (width_of(*label) + 3 if track.label else 0)
        canvas.label(_LABEL_X + 1.5, y, *label, anchor="start")
        if row in mains:
            canvas.line((1, y), (_LABEL_X, y), width=0.7)
            canvas.line((label_end, y), (WIDTH_MM - 1, y), width=0.7)
        else:
            canvas.line((_THROAT_X, main_y), (left, y), (_LABEL_X, y), width=0.35)
            if track.through:
                canvas.line((label_end, y), (right, y), (WIDTH_MM - _THROAT_X, main_y), width=0.35)
            else:
                canvas.line((label_end, y), (right, y), width=0.35)
                buffer_stop(canvas, right, y)
        inset = 2 + 3.5 * slope
        for x, switch in ((left + inset, track.from_switch), (right - inset, track.to_switch)):
            # A boundary given in words, such as «упор», is in the table of tracks.
            if number := re.fullmatch(r"\D*(\d{1,3}(?:/\d{1,3})?[^\W\d]?)", switch.strip()):
                canvas.text(x, y - 1.1, number[1], size=SMALL, anchor="start" if x < _LABEL_X else "end")


def _draw_approaches(
    canvas: Canvas, names: Sequence[list[str]], left: bool, first_y: float, last_y: float
) -> float:
    """The first neighbour lies along the main tracks; the others branch off. Returns the lowest point."""

    def x(from_edge: float) -> float:
        return from_edge if left else WIDTH_MM - from_edge

    lowest = last_y
    for index, name in enumerate(names):
        if index:
            lowest += height_of(*name) + 5
            canvas.line((x(1), lowest), (x(_NAME_MM + 2), lowest), (x(_THROAT_X - 2), last_y), width=0.7)
        y = (lowest if index else first_y) - 1.2 - height_of(*name) / 2
        canvas.label(x(1), y, *name, anchor="start" if left else "end")
    return lowest


def _draw_notes(canvas: Canvas, strips: Sequence[Strip], unplaced: Sequence[Adjoining], top: float) -> float:
    """The key, and what could not be drawn. Returns the height of the whole drawing."""
    fills = {fill for strip in strips for _, fill in strip.boxes}
    x = 1.0
    for fill, meaning in ((PLATFORM_FILL, "– пассажирская платформа"), (FREIGHT_FILL, "– грузовой пункт")):
        if fill in fills:
            canvas.box(x, top + 0.5, 9, 3, fill)
            canvas.label(x + 10, top + 2, meaning, size=SMALL, anchor="start")
            x += width_of(meaning, size=SMALL) + 18
    top += 5 if fills else 0
    if unplaced:
        items = "; ".join(f"{item.label} ({item.where})" if item.where else item.label for item in unplaced)
        lines = wrapped(f"Не показаны, так как не указан станционный путь: {items}.", WIDTH_MM - 2, SMALL)
        canvas.text(1, top + SMALL, *lines, size=SMALL, anchor="start")
        top += height_of(*lines, size=SMALL) + 1
    return top
