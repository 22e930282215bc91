"""Who reports to whom, as a tree that grows to the right so that any number of posts fits the page."""

from collections.abc import Sequence
from itertools import groupby

from techmap.document.drawings.canvas import Canvas, Point, height_of, wrapped
from techmap.document.tree import Drawing

WIDTH_MM = 168
MAX_BOX_MM = 70
GAP_MM = 7
ROW_GAP_MM = 2
MAX_COLUMNS = 4  # a deeper tree is drawn as an indented list
_EDGE_MM = 0.5


def subordination(posts: Sequence[tuple[str, str]]) -> Drawing:
    """``posts`` pairs each post with its superior. A superior from outside the station gets a box too."""
    superiors = {post: superior for post, superior in posts if post}
    for superior in filter(None, list(superiors.values())):
        superiors.setdefault(superior, "")
    levels = _levels(superiors)
    deepest = max(levels.values(), default=0)
    indented = deepest >= MAX_COLUMNS
    room = WIDTH_MM - 2 * _EDGE_MM
    if indented:
        pitch = min(GAP_MM, (room - MAX_BOX_MM) / deepest)
        width = min(room - deepest * pitch, 1.5 * MAX_BOX_MM)
    else:
        width = min((room - deepest * GAP_MM) / (deepest + 1), MAX_BOX_MM)
        pitch = width + GAP_MM

    canvas = Canvas()
    outlets: dict[str, tuple[Point, ...]] = {}  # from a superior's box to the trunk of the subordinates
    top = _EDGE_MM
    for row in [[post] for post in levels] if indented else _rows(levels):
        texts = [wrapped(_title(post, superiors[post], levels[post]), width - 3) for post in row]
        height = max(height_of(*text) for text in texts) + 3
        middle = top + height / 2
        for post, text in zip(row, texts, strict=True):
            x = _EDGE_MM + levels[post] * pitch
            if levels[post]:
                outlet = outlets[superiors[post]]
                canvas.line(*outlet, (outlet[-1][0], middle), (x, middle))
            canvas.box(x, top, width, height)
            canvas.label(x + width / 2, middle, *text)
            beside = ((x + width, middle), (x + width + GAP_MM / 2, middle))
            outlets[post] = ((x + pitch / 2, top + height),) if indented else beside
        top += height + ROW_GAP_MM
    return canvas.drawing(deepest * pitch + width + 2 * _EDGE_MM, max(top - ROW_GAP_MM + _EDGE_MM, 1))


def _title(post: str, superior: str, level: int) -> str:
    """The link that closes a ring has no line, so it is given in words."""
    return f"{post} (подчиняется: {superior})" if superior and superior != post and not level else post


def _rows(levels: dict[str, int]) -> list[list[str]]:
    """The first subordinate stands beside the superior, so along a row the level rises with the position."""
    chains = groupby(enumerate(levels), lambda placed: placed[0] - levels[placed[1]])
    return [[post for _, post in chain] for _, chain in chains]


def _levels(superiors: dict[str, str]) -> dict[str, int]:
    """Each post's level, in the order of drawing: a superior, then everyone under them."""
    subordinates: dict[str, list[str]] = {}
    for post, superior in superiors.items():
        subordinates.setdefault(superior, []).append(post)
    levels: dict[str, int] = {}
    for start in superiors:
        waiting = [] if start in levels else [(_head(start, superiors), 0)]
        while waiting:
            post, level = waiting.pop()
            if post not in levels:
                levels[post] = level
                waiting += [(below, level + 1) for below in reversed(subordinates.get(post, []))]
    return levels


def _head(post: str, superiors: dict[str, str]) -> str:
    """The top of the post's chain of command, or the post at which the chain enters a ring."""
    passed = set()
    while superiors[post] and post not in passed:
        passed.add(post)
        post = superiors[post]
    return post
