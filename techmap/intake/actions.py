"""Importing a Word map, and placing what it left in the tray."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from django.db import transaction

from stations.access import Actor
from stations.errors import NotFound, Refused, Stale
from stations.models import Station
from stations.schema.table import fingerprint
from stations.text import fold, quoted, tidy
from techmap.composer.composing.map import Entry, Map
from techmap.document.richtext import MAX_CHARACTERS, read_html, to_html
from techmap.document.traversal import text_of
from techmap.document.tree import Block, paragraph
from techmap.intake.models import TrayItem
from techmap.intake.word.block_matching import contains, shape
from techmap.intake.word.headings import split_number
from techmap.intake.word.passages import Passage, titled
from techmap.intake.word.plan import Plan
from techmap.maps import files, pictures
from techmap.maps.actions import drafts
from techmap.maps.snapshots import snapshot_of

__all__ = ["SKIP", "TRAY", "Choice", "Report", "discard", "import_map", "place", "place_apart", "proposed"]

#: Places for a passage besides a subsection. No subsection's key has a colon.
TRAY, SKIP = ":tray", ":skip"


@dataclass(frozen=True)
class Choice:
    place: str
    adds: bool = False


@dataclass
class Report:
    """What went where. Its fields are the keys of ``import_map --json``."""

    esr: str
    file: str
    own_export: bool
    sections: list[dict[str, Any]] = field(default_factory=list)
    tray: list[dict[str, Any]] = field(default_factory=list)
    skipped: list[dict[str, Any]] = field(default_factory=list)
    facts: list[dict[str, Any]] = field(default_factory=list)
    not_kept: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @property
    def counts(self) -> tuple[int, int, int]:
        """Of changed subsections, changed fact tables and new passages in the tray."""
        return (
            sum(section["action"] != "unchanged" for section in self.sections),
            sum(offer["imported"] and bool(offer["changes"]) for offer in self.facts),
            sum(item["new"] for item in self.tray),
        )

    @property
    def summary(self) -> str:
        words = "Изменено подразделов: {}, таблиц данных: {}. Добавлено в лоток фрагментов: {}."
        return words.format(*self.counts) if any(self.counts) else "Проект не изменился."


def proposed(passage: Passage) -> Choice:
    return Choice(SKIP if passage.left_out else passage.key or TRAY, passage.adds)


@transaction.atomic
def import_map(
    actor: Actor,
    station: Station,
    plan: Plan,
    file_name: str,
    choices: Mapping[int, Choice] | None = None,
    facts: Collection[int] = (),
) -> Report:
    """Carry out a plan, all or nothing. ``choices`` and ``facts`` go by its passages' and offers' indexes."""
    drafts.start_draft(actor, station)
    if replace(plan, map=Map(snapshot_of(station), texts_only=True)).version != plan.version:
        raise Stale("Пока файл читался, проект изменил кто-то другой. Повторите загрузку.")
    file_name = tidy(file_name)[:255]
    report = Report(station.esr, file_name, plan.is_ours, not_kept=plan.omissions, notes=list(plan.notes))
    taken = _store_facts(actor, station, plan, facts, report)
    placed: dict[str, list[Passage]] = defaultdict(list)
    for index, read in enumerate(plan.passages):
        choice = (choices or {}).get(index) or proposed(read)
        passage = replace(read, blocks=tuple(b for b in read.blocks if id(b) not in taken), adds=choice.adds)
        if read.blocks and not passage.blocks:  # all of it has become facts
            continue
        if choice.place == SKIP:
            if not plan.is_in_draft(read):
                report.skipped.append({"heading": read.heading, "key": read.key, "reason": read.reason})
        elif choice.place == TRAY:
            _put_in_tray(station, plan, passage, report)
        else:
            placed[plan.map.entry(choice.place).key].append(passage)
    for key, passages in placed.items():
        _write(actor, station, plan, plan.map.entry(key), passages, report)
    record, _ = station.imported_files.get_or_create(sha256=plan.sha256)
    record.keys = sorted({*record.keys, *placed})
    record.save()
    if any(report.counts):
        actor.log(
            station, "Загружена карта из Word", after=file_name, reason=report.summary, code="draft.imported"
        )
    return report


def _store_facts(
    actor: Actor, station: Station, plan: Plan, chosen: Collection[int], report: Report
) -> set[int]:
    """Returns the identities of the tables that the map will now print from the facts."""
    taken, filled = set(), set()
    for index, offer in enumerate(plan.offers):
        if index in chosen:
            if offer.table.key in filled:
                raise Refused(f"Для данных «{offer.table.title}» отмечено несколько таблиц. Оставьте одну.")
            offer.store(actor, station, dry_run=False)
            filled.add(offer.table.key)
            taken.add(id(offer.source))
            if offer.remarks:
                reason = "Таблица загружена в данные станции не полностью. " + " ".join(offer.remarks[:5])
                rest = Passage(
                    f"Таблица «{offer.table.title}»", (offer.source,), reason=reason, is_titled=False
                )
                _put_in_tray(station, plan, rest, report)
        report.facts.append(
            {
                "table": offer.table.key,
                "title": offer.table.title,
                "imported": index in chosen,
                "changes": offer.changes,
                "remarks": offer.remarks,
                "problem": offer.problem,
            }
        )
    return taken


def _stored_html(station: Station, plan: Plan, blocks: tuple[Block, ...]) -> str:
    html = to_html(blocks)
    for sha256 in pictures.hashes_in(html):
        if data := plan.pictures.get(pictures.address(sha256)):
            station.pictures.get_or_create(sha256=files.store(data))
    return html


def _put_in_tray(station: Station, plan: Plan, passage: Passage, report: Report) -> None:
    html = _stored_html(station, plan, titled(passage))
    values = {
        "title": passage.heading[: drafts.MAX_TITLE],
        "reason": passage.reason or "Отложено при загрузке.",
    }
    item, is_new = station.tray.get_or_create(
        fingerprint=fingerprint(html), defaults={**values, "html": html, "file_name": report.file}
    )
    report.tray.append({"id": item.pk, **values, "new": is_new, "text": text_of(titled(passage))})


def _write(
    actor: Actor, station: Station, plan: Plan, entry: Entry, passages: list[Passage], report: Report
) -> None:
    adds = all(passage.adds for passage in passages)
    blocks = entry.text if adds else ()
    for passage in passages:
        is_alone = len(passages) == 1 and passage.key == entry.key
        is_namesake = fold(split_number(passage.heading)[1]) == fold(entry.title)
        more = passage.blocks if is_alone or is_namesake else titled(passage)
        if adds and contains(entry.text, more):
            continue
        if len(to_html(blocks + more)) > MAX_CHARACTERS:
            _put_in_tray(station, plan, replace(passage, reason="Текст не помещается в подраздел."), report)
        else:
            blocks += more
    action = "unchanged" if shape(blocks) == shape(entry.text) else "added" if adds else "replaced"
    if action != "unchanged":
        if not report.counts[0]:  # a line in between keeps the log from merging this with the last edit
            actor.log(
                station, "Начата загрузка карты из Word", after=report.file, code="draft.import_started"
            )
        report.notes += drafts.save_section(
            actor, station, entry.key, _stored_html(station, plan, blocks)
        ).warnings
    report.sections.append(
        {
            "key": entry.key,
            "title": entry.heading,
            "headings": [passage.heading for passage in passages],
            "action": action,
            "replaced_own_text": action == "replaced"
            and not contains(blocks, entry.text)
            and bool(entry.stored),
        }
    )


def _waiting_item(actor: Actor, station: Station, pk: int) -> TrayItem:
    drafts.start_draft(actor, station)
    if (item := station.tray.waiting().filter(pk=pk).first()) is None:
        raise NotFound("Этого фрагмента в лотке уже нет.")
    return item


def _append(actor: Actor, station: Station, item: TrayItem, key: str, *, under_own_title: bool) -> Entry:
    entry, blocks = drafts.open_entry(station, key), read_html(item.html)
    if under_own_title and shape(blocks[:1]) == shape([paragraph(item.title, style="lead")]):
        blocks = blocks[1:]
    saved = drafts.save_section(actor, station, key, to_html(entry.text + blocks))
    item.is_placed, item.html = True, ""
    item.save()
    return saved.entry


@transaction.atomic
def place(actor: Actor, station: Station, pk: int, key: str) -> Entry:
    """Put a passage of the tray after a subsection's text."""
    return _append(actor, station, _waiting_item(actor, station, pk), key, under_own_title=False)


@transaction.atomic
def place_apart(actor: Actor, station: Station, pk: int, part: str, title: str) -> Entry:
    """Make a passage of the tray the station's own subsection at the end of a part."""
    item = _waiting_item(actor, station, pk)
    return _append(
        actor, station, item, drafts.add_subsection(actor, station, part, title), under_own_title=True
    )


@transaction.atomic
def discard(actor: Actor, station: Station, pk: int) -> None:
    """The log keeps its text, and importing the file again brings it back."""
    item = _waiting_item(actor, station, pk)
    actor.log(
        station,
        f"Удален из лотка фрагмент {quoted(item.title)}",
        before=text_of(read_html(item.html)),
        code="draft.tray_item_removed",
    )
    item.delete()
