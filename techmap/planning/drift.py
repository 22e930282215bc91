"""How today's facts, norms and outline differ from an edition's, and which subsections each change touches.

What a change touches is found by making that change alone in the edition's snapshot and composing the map
again. There is no table of dependencies to fall out of step with the outline.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property

from msgspec import structs

from stations.actions import IDENTITY
from stations.schema.facts import TABLES
from stations.schema.network import APPROACHES, BLOCK_SECTIONS
from stations.schema.table import Row, TableSchema, numbered
from stations.tables.differences import Difference, differences
from stations.text import plural
from techmap.composer.composing.map import Map
from techmap.composer.composing.plain_text import Digest, digest, touched
from techmap.composer.draft_columns import VALUE
from techmap.composer.norms import NORMS, TEXTBOOK
from techmap.composer.snapshot import Snapshot
from techmap.maps import norm_tables
from techmap.maps.norm_tables import HALF_TRIPS
from techmap.planning.models import Code

#: Past this many changes in a table they are one reason, which keeps the plan readable and the review quick.
MAX_PER_TABLE = 6
_NAMED = 3
_INTERVALS = {"crossing": "скрещения", "arrival": "неодновременного прибытия"}

Sections = list[dict[str, str]]


@dataclass(frozen=True)
class Change:
    key: str
    code: str
    text: str
    snapshot: Snapshot  # the edition's, with this change alone made
    always_counts: bool = True  # otherwise only if the printed text differs


@dataclass(frozen=True)
class NeighbourChange:
    esr: str
    kind: str
    text: str
    is_edit: bool  # the neighbour's staff caused it, not the norms, the outline or a release

    @property
    def key(self) -> str:
        return f"neighbour:{self.esr}:{self.kind}"


class Drift:
    """``changes`` are those that people made in facts and norms. ``reprint`` covers the rest.

    ``edited_kinds`` says, for a neighbour's code, which of its intervals its own edits have changed.
    """

    def __init__(
        self,
        approved: Snapshot,
        today: Snapshot,
        edited_kinds: Callable[[str], set[str]] = lambda esr: set(),
    ) -> None:
        self.approved, self.today = approved, today
        self.was, self.now = approved.data, today.data
        moved = [key for key in NORMS if self.was.norms[key].value != self.now.norms[key].value]
        # Only a release can change a value that is still marked as the textbook's.
        self.release_norms = [
            k for k in moved if self.was.norms[k].source == self.now.norms[k].source == TEXTBOOK
        ]
        self.service_norms = [key for key in moved if key not in self.release_norms]
        self.neighbours = list(self._neighbours(edited_kinds))

    def changes(self) -> Iterator[Change]:
        yield from self._identity()
        yield from self._attached()
        for table in TABLES.values():
            yield from self._table(table)
            yield from self._absence(table)
        for each in self.neighbours:
            if each.is_edit:
                yield Change(each.key, Code.FACTS_CHANGED, each.text, self.with_standard([], [each]), False)
        yield from self._graphs()
        yield from self._norms()
        yield from self._half_trips()

    def sections(self, change: Change) -> Sections:
        return listed(self.recomposed, digest(Map(change.snapshot)))

    @cached_property
    def recomposed(self) -> Digest:
        """The edition as this release prints it, so that a change is not blamed for what the release does."""
        return digest(Map(self.approved))

    def with_standard(self, norms: list[str], neighbours: list[NeighbourChange]) -> Snapshot:
        """The edition's snapshot with today's values of these norms and of these neighbours' intervals."""
        intervals = {esr: dict(each) for esr, each in self.was.neighbours.items()}
        for each in neighbours:
            intervals.setdefault(each.esr, {}).pop(each.kind, None)
            if (minutes := self.now.neighbours.get(each.esr, {}).get(each.kind)) is not None:
                intervals[each.esr][each.kind] = minutes
        values = self.was.norms | {key: self.now.norms[key] for key in norms}
        return self.approved.changed(norms=values, neighbours=intervals)

    def norm_text(self, key: str) -> str:
        was, now = (VALUE.show(each.norms[key].value) for each in (self.was, self.now))
        return f"Норма «{NORMS[key].label}»: {was} → {now} {NORMS[key].unit}".strip()

    def _identity(self) -> Iterator[Change]:
        for name, label in {**IDENTITY, "lines": "Участки"}.items():
            was, now = getattr(self.was.station, name), getattr(self.now.station, name)
            if was != now:
                before, after = (", ".join(value) if name == "lines" else value for value in (was, now))
                text = f"{label}: {before or 'не указано'} → {after or 'не указано'}"
                station = structs.replace(self.was.station, **{name: now})
                yield Change(name, Code.FACTS_CHANGED, text, self.approved.changed(station=station))

    def _attached(self) -> Iterator[Change]:
        was, now = self.was.attached, self.now.attached
        for name in sorted({*was} ^ {*now}):
            what, names = ("прикреплен", now) if name in now else ("больше не прикреплен", was)
            # Only this point comes or goes, in the place that it has in the register's order.
            attached = [each for each in dict.fromkeys((*names, *was)) if (each in was) != (each == name)]
            text = f"Пункт {name} {what} к станции"
            yield Change(
                f"attached:{name}", Code.FACTS_CHANGED, text, self.approved.changed(attached=attached)
            )

    def _absence(self, table: TableSchema) -> Iterator[Change]:
        """Of a table that was and is empty. Where rows came or went, they are the change."""
        was, now = (table.key in each.station.absent for each in (self.was, self.now))
        if was != now and not (self.was.facts[table.key] or self.now.facts[table.key]):
            text = f"{table.title}: {'поставлена' if now else 'снята'} отметка, что на станции их нет"
            snapshot = self._with_absent(self.approved, table, is_absent=now)
            yield Change(f"{table.key}:absent", Code.FACTS_CHANGED, text, snapshot, False)

    def _table(self, table: TableSchema) -> Iterator[Change]:
        before, after = self.was.facts[table.key], self.now.facts[table.key]
        found = list(differences(table, before, after)) if before != after else []
        # A side comes, goes and is renamed with its block section: that is one change, not two.
        if table is APPROACHES:
            found = [each for each in found if each.column not in ("", "neighbour")]

        found = [each for each in found if not self._was_implied(table, each)]

        def change(key: str, text: str, rows: list[Row]) -> Change:
            return Change(f"{table.key}:{key}", Code.FACTS_CHANGED, text, self._with_rows(table, rows))

        if len(found) > MAX_PER_TABLE:
            yield change("many", _several(table.title, list(map(str, found))), after)
            return
        for each in found:
            row = each.old or each.new or {}
            which = each.column or ("removed" if each.new is None else "added")
            yield change(f"{row.get('id')}:{which}", str(each), _with(each, before))

    def _was_implied(self, table: TableSchema, difference: Difference) -> bool:
        """Typing what the empty cell already stood for changes nothing."""
        old, new, column = difference.old, difference.new, difference.column
        if not (old and new) or difference.before:
            return False
        meant = next(row for row in self.approved.rows(table.key) if row["id"] == old["id"])
        return meant[column] == new[column]

    def _with_rows(self, table: TableSchema, rows: list[Row]) -> Snapshot:
        facts = self.was.facts | {table.key: rows}
        if table is BLOCK_SECTIONS:
            facts[APPROACHES.key] = self._approaches_of(rows)
        is_absent = not rows and (table.key in self.now.station.absent or not table.may_be_empty)
        return self._with_absent(self.approved.changed(facts=facts), table, is_absent=is_absent)

    def _with_absent(self, snapshot: Snapshot, table: TableSchema, *, is_absent: bool) -> Snapshot:
        others = tuple(key for key in self.was.station.absent if key != table.key)
        absent = (*others, table.key) if is_absent else others
        return snapshot.changed(station=structs.replace(self.was.station, absent=absent))

    def _approaches_of(self, sections: list[Row]) -> list[Row]:
        """As the edition has them; a section added since comes with its approach of today."""
        known = {row["id"]: row for each in (self.now, self.was) for row in each.facts[APPROACHES.key]}
        return [known[row["id"]] | {"neighbour": row["neighbour"]} for row in sections if row["id"] in known]

    def _neighbours(self, edited_kinds: Callable[[str], set[str]]) -> Iterator[NeighbourChange]:
        for row in self.today.rows(BLOCK_SECTIONS.key):
            esr, name = row["neighbour"]["esr"], row["neighbour"]["name"]
            was, now = (each.neighbours.get(esr, {}) for each in (self.was, self.now))
            edited = edited_kinds(esr) if was != now else set()
            for kind, title in _INTERVALS.items():
                if was.get(kind) != now.get(kind):
                    before = VALUE.show(was.get(kind)) or "не рассчитан"
                    after = f"{VALUE.show(now[kind])} мин" if kind in now else "не рассчитан"
                    text = f"Интервал {title} на соседней станции {name}: {before} → {after}"
                    yield NeighbourChange(esr, kind, text, kind in edited)

    def _graphs(self) -> Iterator[Change]:
        was, now = ({graph.line: graph for graph in each.graphs} for each in (self.was, self.now))
        for line, graph in (was | now).items():
            if line not in was or line not in now or was[line].digest != now[line].digest:
                what = self._graph_event(graph.name, line in was, line in now)
                graphs = [each for each in {**was, line: now.get(line)}.values() if each]
                text = f"График движения участка {graph.name} {what}"
                yield Change(
                    f"graph:{line}", Code.FACTS_CHANGED, text, self.approved.changed(graphs=graphs), False
                )

    def _graph_event(self, line: str, was_printed: bool, is_printed: bool) -> str:
        """A graph also comes and goes with the station's place on the line."""
        if not is_printed:
            return "снят с публикации" if line in self.now.station.lines else "больше не входит в карту"
        if was_printed:
            return "изменен"
        return "опубликован" if line in self.was.station.lines else "теперь входит в карту"

    def _norms(self) -> Iterator[Change]:
        """The neighbours' intervals move with the norms, so they are listed here when the service set any."""
        keys, code = self.service_norms, Code.OUTLINE_CHANGED
        neighbours = [each for each in self.neighbours if keys and not each.is_edit]
        if len(keys) > MAX_PER_TABLE:
            text = _several("Нормы дороги", [self.norm_text(key).removeprefix("Норма ") for key in keys])
            yield Change("norm:many", code, text, self.with_standard(keys, neighbours), False)
            return
        for key in keys:
            yield Change(f"norm:{key}", code, self.norm_text(key), self.with_standard([key], []), False)
        for each in neighbours:
            yield Change(each.key, code, each.text, self.with_standard([], [each]), False)

    def _half_trips(self) -> Iterator[Change]:
        """With the edition's source, so that only the maps whose own half-trips move are touched."""
        was, now = (each.norm_sets["half-trips"] for each in (self.was, self.now))
        before, after = (numbered(norm_tables.bands(each)) for each in (was, now))
        if before != after:
            title = HALF_TRIPS.title
            texts = [str(each).removeprefix(f"{title}: ") for each in differences(HALF_TRIPS, before, after)]
            text = _several(title, texts) if len(texts) > _NAMED else f"{title}: {'; '.join(texts)}"
            tables = self.was.norm_sets | {"half-trips": structs.replace(was, rows=now.rows)}
            yield Change(
                "half-trip-norms", Code.OUTLINE_CHANGED, text, self.approved.changed(norm_sets=tables), False
            )


def listed(before: Digest, after: Digest) -> Sections:
    """The subsections that read differently, as a reason stores them."""
    return [{"key": each.key, "number": each.number, "title": each.title} for each in touched(before, after)]


def _several(title: str, texts: list[str]) -> str:
    count = plural(len(texts), "изменение", "изменения", "изменений")
    return f"{title}, {count}: {'; '.join(texts[:_NAMED])} и другие"


def _with(difference: Difference, rows: list[Row]) -> list[Row]:
    old, new = difference.old, difference.new
    if old is None or (not rows and new):
        return [*rows, new or {}]
    if new is None:
        return [row for row in rows if row is not old]
    return [{**row, difference.column: new.get(difference.column)} if row is old else row for row in rows]
