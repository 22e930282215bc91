"""A schematic plan of a station. It shows what there is and what it adjoins; it is not to scale."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from techmap.document.drawings.canvas import Canvas, wrapped
from techmap.document.tree import Drawing

WIDTH_MM = 250
STEP_MM = 13
SMALL = 3.0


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
    ordered, first_main, last_main = _across(tracks)
    canvas = Canvas()
    deepest = max(first_main, len(ordered) - 1 - last_main, 1)
    inset = min(9.0, 45 / deepest)
    ys = {track.number: 12.0 + row * STEP_MM for row, track in enumerate(ordered)}
    for row, track in enumerate(ordered):
        depth = max(first_main - row, row - last_main, 0)
        toward_main = STEP_MM if row < first_main else -STEP_MM
        _draw_track(canvas, track, ys[track.number], 36 + depth * inset, inset, toward_main if depth else 0)
    for left in (True, False):
        names = [f"на {neighbour.name}" for neighbour in neighbours if neighbour.left == left]
        lines = [line for name in names for line in wrapped(name, 32, lines=2)]
        y = 12 + first_main * STEP_MM - 2.5 - 4 * (len(lines) - 1)
        canvas.text(2 if left else WIDTH_MM - 2, max(y, 4), *lines, anchor="start" if left else "end")
    bottom = 12.0 + (len(ordered) - 1) * STEP_MM + 9
    unplaced = _draw_beside(canvas, [*platforms, *fronts], ys, len(platforms))
    for number, siding in enumerate(sidings):
        y = bottom + 4 + number * 9
        at = _track_named(siding.where, ys)
        x = 158 - min(number * 5, 60)
        if at is not None:
            canvas.line((x, ys[at]), (x + 6, y), width=0.25, dashed=True)
        _dead_end(canvas, x + 6, WIDTH_MM - 6, y)
        canvas.text(
            x + 9, y - 1.5, *wrapped(siding.label, WIDTH_MM - x - 16, SMALL, 1), size=SMALL, anchor="start"
        )
    notes = [line for item in unplaced for line in wrapped(f"{item.label}: путь не указан", 140, SMALL, 1)]
    canvas.text(2, bottom + 3, *notes, size=SMALL, anchor="start")
    return canvas.drawing(WIDTH_MM, bottom + max(9 * len(sidings), 4 * len(notes) + 2))


def _across(tracks: Sequence[Track]) -> tuple[list[Track], int, int]:
    """Odd tracks above the main ones and even below, dead ends outermost; and the rows of the main tracks."""
    main = [track for track in tracks if track.main] or list(tracks[:1])
    others = sorted((track for track in tracks if track not in main), key=lambda track: not track.through)
    above = [track for track in others if re.search(r"[13579]\D*$", track.number)]
    below = [track for track in others if track not in above]
    return [*reversed(above), *main, *below], len(above), len(above) + len(main) - 1


def _draw_track(
    canvas: Canvas, track: Track, y: float, left: float, inset: float, toward_main: float
) -> None:
    right = WIDTH_MM - left
    if not toward_main:
        canvas.line((2, y), (WIDTH_MM - 2, y), width=0.7)
    else:
        canvas.line((left - inset, y + toward_main), (left, y), width=0.35)
        if track.through:
            canvas.line((left, y), (right, y), (right + inset, y + toward_main), width=0.35)
        else:
            _dead_end(canvas, left, 172, y)
    canvas.text(WIDTH_MM / 2, y - 1.3, *wrapped(track.label, 90, lines=1))
    switches = [(left + 2, track.from_switch), (right - 2, track.to_switch if track.through else "")]
    for x, switch in switches:
        canvas.text(
            x, y - 1.2, *wrapped(switch, 14, SMALL, 1), size=SMALL, anchor="start" if x < 125 else "end"
        )


def _dead_end(canvas: Canvas, left: float, right: float, y: float) -> None:
    canvas.line((left, y), (right, y), width=0.35)
    canvas.line(
        (right + 1.2, y - 1.6), (right, y - 1.6), (right, y + 1.6), (right + 1.2, y + 1.6), width=0.35
    )


def _draw_beside(
    canvas: Canvas, items: Sequence[Adjoining], ys: dict[str, float], shaded: int
) -> list[Adjoining]:
    """Boxes under their track, or between the two that they serve. Returns those with no known track."""
    rows: dict[float, list[int]] = {}
    unplaced = []
    for index, item in enumerate(items):
        if served := [ys[word] for word in re.findall(r"\w+", item.where) if word in ys]:
            rows.setdefault(min(served), []).append(index)
        else:
            unplaced.append(item)
    for y, indices in rows.items():
        width = min(66, 72 / len(indices))
        for place, index in enumerate(indices):
            x = 84 + place * width
            canvas.box(x, y + 1.8, width - 2, 4.6, "#ddd" if index < shaded else "#fff")
            canvas.text(x + width / 2 - 1, y + 5.1, *wrapped(items[index].label, width, SMALL, 1), size=SMALL)
    return unplaced


def _track_named(words: str, ys: dict[str, float]) -> str | None:
    named = re.search(r"(?i)\bпут\w* (?:№ ?)?(\w+)", words)
    return named[1] if named and named[1] in ys else None
