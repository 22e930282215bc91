"""A release's wording and norms that wait for the traffic service's choice, because it has its own."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

from stations.errors import Conflict
from stations.schema.table import fingerprint
from techmap.composer.comparison import Mark
from techmap.composer.outline import defaults
from techmap.composer.outline.merging import Merge, Piece
from techmap.composer.outline.structure import Content, Outline
from techmap.maps import norms, outline_versions
from techmap.maps.models import OutlineVersion
from techmap.standard import changes, tables, working_copy
from techmap.standard.models import KnownDefault


@dataclass(frozen=True)
class Update:
    """One subsection, chart, list, title or order in which the working copy lacks the release's news."""

    subject: str
    pieces: list[Piece]
    merge: Merge
    ours: Outline

    @cached_property
    def taken(self) -> Content:
        """The working copy if the update is taken."""
        return self.merge.take(self.ours.content, self.pieces)

    @cached_property
    def known(self) -> Content:
        """The known default once the update is decided."""
        return self.merge.take(self.merge.known, self.pieces)

    @cached_property
    def differences(self) -> list[changes.Change]:
        """From the service's variant to the release's."""
        return changes.between(self.ours, Outline(self.taken))

    def text_without(self, mark: Mark) -> str:
        """Where they differ, the service's variant (without "added") or the release's (without "removed")."""
        return "\n".join(each.difference.without(mark).text() for each in self.differences)

    def news(self) -> list[changes.Change]:
        """From the earlier default to the release's."""
        return changes.between(Outline(self.merge.known), Outline(self.known))

    @property
    def version(self) -> str:
        """Of the two variants as they are shown, less the numbers, which other decisions may shift."""
        shown = (each.difference for each in self.differences)
        return fingerprint([repr((each.lines, each.tables)) for each in shown])

    @property
    def title(self) -> str:
        kind, key, _ = self.pieces[0]
        outline = Outline(self.taken)
        if kind == "subsection":
            return (working_copy.placed(self.ours).get(key) or working_copy.find(outline, key)).heading
        if kind == "chart":
            return outline.charts[key].title
        if kind == "list":
            return tables.LISTS[key].title
        parts = ", ".join(
            f"«{g.heading}»" for g in working_copy.groups(self.ours) if g.part.key in key.split("+")
        )
        return f"Название раздела {parts}" if kind == "part" else f"Порядок подразделов: {parts}"


def merge() -> Merge:
    known = KnownDefault.objects.first() or OutlineVersion.objects.get(number=1)
    return Merge(Outline.load(known.content).content, defaults.default_outline().content)


def waiting(ours: Outline) -> dict[str, Update]:
    """By subject. ``ours`` is the working copy."""
    merging, pieces = merge(), defaultdict(list)
    for piece in merging.lacking(ours.content):
        pieces[piece.subject].append(piece)
    return {subject: Update(subject, each, merging, ours) for subject, each in pieces.items()}


def count() -> int:
    return len(waiting(working_copy.outline())) + len(norms.with_new_default())


def find(ours: Outline, subject: str) -> Update:
    if (update := waiting(ours).get(subject)) is None:
        raise Conflict("По этому обновлению решение уже принято.")
    return update


def remember(known: Content) -> None:
    KnownDefault.objects.update_or_create(pk=1, defaults={"content": Outline(known).dump()})


def settle() -> None:
    """News counts as taken once it is published; until then, discarding the working copy offers it again."""
    merging = merge()
    known = merging.known_after(outline_versions.current().content, working_copy.outline().content)
    if known != merging.known:
        remember(known)
