"""How today's facts, norms and outline differ from an edition's, and which subsections each change touches.

What a change touches is found by making that change alone in the edition's snapshot and composing the map
again. There is no table of dependencies to fall out of step with the outline.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from stations.actions import IDENTITY
from stations.schema.table import Row, fingerprint
from stations.tables.base import Table
from stations.tables.catalogue import FACT_TABLES
from stations.tables.differences import Difference, differences
from stations.text import plural
from techmap.composer.composing import Map
from techmap.composer.composing.plain_text import Digest, digest, touched
from techmap.composer.snapshot import Snapshot
from techmap.maps import norms
from techmap.planning.models import Code

#: Past this many changes in a table they are one reason, which keeps the plan readable and the review quick.
MAX_PER_TABLE = 6
_INTERVALS = {"crossing": "скрещения", "arrival": "неодновременного прибытия"}


@dataclass(frozen=True)
class Change:
    key: str
    code: str
    text: str
    parts: dict[str, Any]  # the parts of the snapshot with this change alone made
    always_counts: bool = True  # otherwise only if the printed text differs


class Drift:
    def __init__(self, approved: Snapshot, today: Snapshot) -> None:
        self.approved, self.was, self.now = approved, approved.data, today.data
        self.today = today

    def changes(self) -> Iterator[Change]:
        yield from self._identity()
        for table in FACT_TABLES.values():
            yield from self._table(table)
        yield from self._neighbours()
        yield from self._graphs()
        yield from self._norms()
        yield from self._outline()

    def sections(self, change: Change) -> list[dict[str, str]]:
        changed = digest(Map(self.approved.changed(**change.parts)))
        return [
            {name: section[name] for name in ("key", "number", "title")}
            for section in touched(self._digest, changed)
        ]

    @cached_property
    def _digest(self) -> Digest:
        """Composed afresh, so that a new release's way of printing is no difference."""
        return digest(Map(self.approved))

    def _identity(self) -> Iterator[Change]:
        was, now = self.was["station"], self.now["station"]
        for name, label in {**IDENTITY, "lines": "Участки"}.items():
            if was[name] != now[name]:
                before, after = (", ".join(v) if name == "lines" else v for v in (was[name], now[name]))
                text = f"{label}: {before or 'не указано'} → {after or 'не указано'}"
                yield Change(name, Code.FACTS_CHANGED, text, {"station": {**was, name: now[name]}})

    def _table(self, table: Table) -> Iterator[Change]:
        before, after = self.approved.rows(table.key), self.today.rows(table.key)
        found = list(differences(table, before, after)) if before != after else []

        def change(key: str, text: str, rows: list[Row]) -> Change:
            absent = sorted({*self.was["station"]["absent"], table.key})
            parts = {"facts": {**self.was["facts"], table.key: rows}}
            parts |= {} if rows else {"station": {**self.was["station"], "absent": absent}}
            return Change(f"{table.key}:{key}", Code.FACTS_CHANGED, text, parts)

        if len(found) > MAX_PER_TABLE:
            count = plural(len(found), "изменение", "изменения", "изменений")
            yield change("many", f"{table.title}, {count}: {'; '.join(map(str, found[:3]))} и другие", after)
            return
        for each in found:
            row = each.old or each.new or {}
            which = each.column or ("removed" if each.new is None else "added")
            yield change(f"{row.get('id')}:{which}", str(each), _with(each, before))

    def _neighbours(self) -> Iterator[Change]:
        # A changed norm moves the neighbours' intervals as well; that is no change of facts.
        code = (
            Code.FACTS_CHANGED if self._values(self.was) == self._values(self.now) else Code.OUTLINE_CHANGED
        )
        names = {
            row["neighbour"]["esr"]: row["neighbour"]["name"] for row in self.today.rows("block-sections")
        }
        for esr, name in names.items():
            was, now = (each["neighbours"].get(esr, {}) for each in (self.was, self.now))
            for kind, title in _INTERVALS.items():
                if was.get(kind) != now.get(kind):
                    before = norms.VALUE.show(was.get(kind)) or "не рассчитан"
                    after = f"{norms.VALUE.show(now[kind])} мин" if kind in now else "не рассчитан"
                    own = {k: v for k, v in {**was, kind: now.get(kind)}.items() if v is not None}
                    parts = {"neighbours": {**self.was["neighbours"], esr: own}}
                    text = f"Интервал {title} на соседней станции {name}: {before} → {after}"
                    yield Change(f"neighbour:{esr}:{kind}", code, text, parts, always_counts=False)

    def _graphs(self) -> Iterator[Change]:
        was, now = ({graph["line"]: graph for graph in each.graphs} for each in (self.approved, self.today))
        for line, graph in (was | now).items():
            if was.get(line, {}).get("digest") != now.get(line, {}).get("digest"):
                what = "снят с публикации" if line not in now else "изменен" if line in was else "опубликован"
                graphs = [each for each in {**was, line: now.get(line)}.values() if each]
                text = f"График движения участка {graph['name']} {what}"
                yield Change(
                    f"graph:{line}", Code.FACTS_CHANGED, text, {"graphs": graphs}, always_counts=False
                )

    @staticmethod
    def _values(data: dict[str, Any]) -> dict[str, Any]:
        return {key: norm["value"] for key, norm in data["norms"].items()}

    def _norms(self) -> Iterator[Change]:
        was = self._values(self.was)
        for key, value in self._values(self.now).items():
            if was.get(key, value) != value:
                norm, show = norms.NORMS[key], norms.VALUE.show
                text = f"Норма «{norm.label}»: {show(was[key])} → {show(value)} {norm.unit}".strip()
                parts = {"norms": {**self.was["norms"], key: self.now["norms"][key]}}
                yield Change(f"norm:{key}", Code.OUTLINE_CHANGED, text, parts, always_counts=False)

    def _outline(self) -> Iterator[Change]:
        was, now = self.was["outline"], self.now["outline"]
        if was["digest"] != now["digest"]:
            text = f"Типовая карта: версия {was['number']} → {now['number']}"
            frame_differs = _frame(self.approved) != _frame(self.today)
            yield Change("outline", Code.OUTLINE_CHANGED, text, {"outline": now}, frame_differs)


def _with(difference: Difference, rows: list[Row]) -> list[Row]:
    old, new = difference.old, difference.new
    if old is None or (not rows and new):
        return [*rows, new or {}]
    if new is None:
        return [row for row in rows if row is not old]
    return [{**row, difference.column: new.get(difference.column)} if row is old else row for row in rows]


def _frame(snapshot: Snapshot) -> str:
    """What is printed around the subsections: the parts' titles, the order of things, who signs."""
    outline = snapshot.outline
    parts = [
        (part.title, [each.key for each in part.subsections if not each.retired]) for part in outline.parts
    ]
    return fingerprint([parts, outline.content["signatories"]])
