"""Bringing a release's default outline into a site's own, piece by piece.

Three outlines take part: the release's, the site's, and the *known* one, which holds each piece of the
default as the site last took or declined it. A piece in which the release differs from the known outline is
news. If the site still has the known piece, nobody there has changed it, and the news is taken unasked.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Literal, NamedTuple

from msgspec import structs

from techmap.composer.outline.structure import LISTS, Content, Part, Subsection

#: The fields of a subsection that make sense only together.
_ASPECTS = {
    "title": ("title",),
    "hint": ("hint",),
    "wording": ("text", "applies", "absent"),
    "inserts": ("inserts",),
    "retired": ("retired",),
}


class Piece(NamedTuple):
    kind: Literal["order", "part", "subsection", "chart", "list"]
    key: str  # for an order, the keys of its parts, joined by "+"
    aspect: str = ""  # of a subsection

    @property
    def subject(self) -> str:
        """What a person decides on as a whole."""
        return f"{self.kind}:{self.key}"


class Merge:
    def __init__(self, known: Content, release: Content) -> None:
        self.known = known
        self.release = _with_dropped_retired(release, known)

    def lacking(self, site: Content) -> list[Piece]:
        """The news that the site does not have."""
        return [piece for piece, (_, ours, new) in self._news(site).items() if ours != new]

    def untouched(self, site: Content) -> list[Piece]:
        """The news for pieces that the site never changed."""
        known, ours = self.known.subsections(), site.subsections()

        def would_hide_edits(piece: Piece) -> bool:
            return piece.aspect == "retired" and ours.get(piece.key) != known.get(piece.key)

        news = self._news(site).items()
        return [piece for piece, (old, own, _) in news if own == old and not would_hide_edits(piece)]

    def known_after(self, *sites: Content) -> Content:
        """The known outline with the news that all of these have."""
        had = [{piece for piece, (_, own, new) in self._news(site).items() if own == new} for site in sites]
        return self.take(
            self.known, [piece for piece in self._news(sites[0]) if all(piece in h for h in had)]
        )

    def take(self, target: Content, pieces: Iterable[Piece]) -> Content:
        """The target with these pieces as the release has them."""
        for piece in pieces:
            target = _with_piece(target, self.release, piece)
        return target

    def _news(self, site: Content) -> dict[Piece, tuple[object, ...]]:
        """Each piece that the release changed: as it is known, as the site has it, and as the release has."""
        outlines = (self.known, site, self.release)
        known, ours, new = (dict(_pieces(each)) for each in outlines)
        found = dict(_orders(outlines)) | {key: (known.get(key), ours.get(key), new[key]) for key in new}
        return {piece: values for piece, values in found.items() if values[0] != values[2]}


def _pieces(content: Content) -> Iterator[tuple[Piece, object]]:
    """Charts come before the subsections that may show them."""
    yield from ((Piece("part", part.key), part.title) for part in content.parts)
    yield from ((Piece("chart", chart.key), chart) for chart in content.charts)
    yield from ((Piece("list", name), getattr(content, name)) for name in LISTS)
    for key, subsection in content.subsections().items():
        for aspect, fields in _ASPECTS.items():
            yield Piece("subsection", key, aspect), [getattr(subsection, name) for name in fields]


def _orders(outlines: tuple[Content, ...]) -> Iterator[tuple[Piece, tuple[object, ...]]]:
    """The order of the subsections that all have. Parts between which one has moved make a single piece."""
    homes = [{s.key: part.key for part in each.parts for s in part.subsections} for each in outlines]
    common = set.intersection(*map(set, homes))
    groups = {part.key: frozenset([part.key]) for part in outlines[0].parts}
    for key in common:
        joined = frozenset[str]().union(*(groups[home[key]] for home in homes))
        groups |= dict.fromkeys(joined, joined)
    for group in dict.fromkeys(groups.values()):
        orders = ([pair for pair in home.items() if pair[0] in common and pair[1] in group] for home in homes)
        yield Piece("order", "+".join(sorted(group))), tuple(orders)


def _with_piece(target: Content, source: Content, piece: Piece) -> Content:
    if piece.kind == "order":
        return _in_order_of(source, target, piece.key.split("+"))
    if piece.kind == "part":
        title = next(part.title for part in source.parts if part.key == piece.key)
        return target.with_parts(lambda p: structs.replace(p, title=title) if p.key == piece.key else p)
    if piece.kind == "chart":
        return target.with_chart(next(chart for chart in source.charts if chart.key == piece.key))
    if piece.kind == "list":
        return structs.replace(target, **{piece.key: getattr(source, piece.key)})
    subsection = source.subsections()[piece.key]
    if piece.key not in target.subsections():
        return _placed_as_in(source, target, subsection)
    return target.with_subsection(piece.key, **{n: getattr(subsection, n) for n in _ASPECTS[piece.aspect]})


def _in_order_of(source: Content, target: Content, parts: list[str]) -> Content:
    """A subsection that the source lacks stays after the one that it followed."""
    ours = {s.key: s for part in target.parts if part.key in parts for s in part.subsections}
    wanted = {part.key: _keys(part) for part in source.parts if part.key in parts}

    def ordered(part: Part) -> Part:
        keys = wanted.get(part.key)
        return (
            part
            if keys is None
            else structs.replace(part, subsections=tuple(ours[k] for k in keys if k in ours))
        )

    result = target.with_parts(ordered)
    for key, subsection in ours.items():
        if key not in result.subsections():
            result = _placed_as_in(target, result, subsection)
    return result


def _placed_as_in(source: Content, target: Content, subsection: Subsection) -> Content:
    """In the part where the source has it, after the nearest earlier subsection that is there in both."""
    home = next(part for part in source.parts if subsection.key in _keys(part))
    present = next(_keys(part) for part in target.parts if part.key == home.key)
    earlier = [key for key in _keys(home)[: _keys(home).index(subsection.key)] if key in present]
    index = present.index(earlier[-1]) + 1 if earlier else 0
    return target.with_placed(subsection, [*present, home.key][index])


def _with_dropped_retired(release: Content, known: Content) -> Content:
    """Stations may have written in a subsection, so one that the release drops is retired, not removed."""
    present = release.subsections()
    for key, subsection in known.subsections().items():
        if key not in present:
            release = _placed_as_in(known, release, structs.replace(subsection, retired=True))
    return release


def _keys(part: Part) -> list[str]:
    return [each.key for each in part.subsections]
