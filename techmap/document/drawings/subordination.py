"""Who reports to whom, as a tree that grows to the right so that any number of posts fits the page."""

from collections.abc import Sequence

from techmap.document.drawings.canvas import TEXT_MM, Canvas, wrapped
from techmap.document.tree import Drawing

WIDTH_MM = 168
STEP_MM = 12.5
BOX_MM = 10.5
GAP_MM = 8


def subordination(posts: Sequence[tuple[str, str]]) -> Drawing:
    """``posts`` pairs each post with its superior. A superior from outside the station gets a box too."""
    superiors = dict(posts)
    for superior in list(superiors.values()):
        if superior:
            superiors.setdefault(superior, "")
    places = _places(superiors)
    levels = max((level for level, _ in places.values()), default=0) + 1
    pitch = min((WIDTH_MM + GAP_MM - 1) / levels, 70)
    width = pitch * 0.87
    canvas = Canvas()
    for post, (level, row) in places.items():
        x, y = level * pitch + 0.5, row * STEP_MM + 0.5
        if level:
            joint, above = x - (pitch - width) / 2, places[superiors[post]][1] * STEP_MM + 0.5 + BOX_MM / 2
            canvas.line(
                (x - pitch + width, above), (joint, above), (joint, y + BOX_MM / 2), (x, y + BOX_MM / 2)
            )
        canvas.box(x, y, width, BOX_MM)
        lines = wrapped(post, width - 2, lines=2)
        canvas.text(x + width / 2, y + BOX_MM / 2 + TEXT_MM * (0.87 - 0.57 * len(lines)), *lines)
    rows = max((row for _, row in places.values()), default=0)
    return canvas.drawing((levels - 1) * pitch + width + 1, rows * STEP_MM + BOX_MM + 1)


def _places(superiors: dict[str, str]) -> dict[str, tuple[int, int]]:
    """Each post's level and row. Posts that report to each other in a ring start a tree of their own."""
    subordinates: dict[str, list[str]] = {}
    for post, superior in superiors.items():
        subordinates.setdefault(superior, []).append(post)
    places: dict[str, tuple[int, int]] = {}
    row, last_level = -1, 0
    for root in (*subordinates.get("", []), *superiors):
        waiting = [(root, 0)]
        while waiting:
            post, level = waiting.pop()
            if post not in places:
                row += level <= last_level  # the first subordinate stands beside the superior
                places[post], last_level = (level, row), level
                waiting += [(below, level + 1) for below in reversed(subordinates.get(post, []))]
    return places
