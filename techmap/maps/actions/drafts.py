"""Starting a draft, and writing its text."""

import re
import secrets
from dataclasses import dataclass, field
from datetime import timedelta
from typing import Any

from django.db import transaction
from django.utils import timezone

from stations.access import Actor, Right, lock
from stations.errors import NotFound, Refused, Stale
from stations.models import Station
from stations.schema.table import fingerprint
from stations.text import quoted, tidy
from techmap.composer.composing.map import Entry, Map
from techmap.composer.composing.texts import without_values, wording_mark
from techmap.document.richtext import RichTextError, read_html, to_html
from techmap.document.traversal import rebuild, text_of
from techmap.document.tree import Block, Figure, Picture, paragraph
from techmap.maps import files, pictures
from techmap.maps.models import Draft, SectionText
from techmap.maps.signals import draft_changed
from techmap.maps.snapshots import snapshot_of

__all__ = [
    "MAX_OWN_SUBSECTIONS",
    "MAX_TITLE",
    "Saved",
    "add_picture",
    "add_subsection",
    "keep_own_wording",
    "open_entry",
    "read_text",
    "remove_subsection",
    "rename_subsection",
    "reset_section",
    "save_section",
    "section_state",
    "start_draft",
]

MAX_TITLE = 300
MAX_OWN_SUBSECTIONS = 200
_SITTING = timedelta(minutes=10)
_SLIP_CHARACTERS = 20


@dataclass(frozen=True)
class Saved:
    entry: Entry
    warnings: list[str] = field(default_factory=list)


def section_state(entry: Entry) -> dict[str, Any]:
    """What an editor holds, and the version that it must send back. Changed facts leave the version alone."""
    return {"html": to_html(entry.text), "version": fingerprint([entry.key, entry.stored])}


@transaction.atomic
def start_draft(actor: Actor, station: Station) -> Draft:
    """Lock the station and give its draft, begun from the outline if there is none."""
    actor.require(Right.EDIT_DRAFT, station)
    lock(station)
    draft, created = Draft.objects.get_or_create(station=station)
    if created:
        actor.log(station, "Начат проект карты", code="draft.started")
    return draft


def open_entry(station: Station, key: str, version: str | None = None) -> Entry:
    entry = Map(snapshot_of(station), texts_only=True).entry(key)
    state = section_state(entry)
    if version is not None and version != state["version"]:
        raise Stale("Пока вы работали, этот подраздел изменил кто-то другой.", state)
    return entry


@transaction.atomic
def save_section(
    actor: Actor, station: Station, key: str, html: str, version: str | None = None, *, seen_wording: str = ""
) -> Saved:
    """Store a subsection's whole text. Standard wording left untouched at its start stays live.

    ``seen_wording`` marks the standard wording that the author had, which may have changed since.
    """
    draft = start_draft(actor, station)
    entry, warnings = open_entry(station, key, version), list[str]()
    blocks = without_values(read_text(station, html, warnings))
    standard = without_values(read_html(to_html(entry.standard)))
    present = wording_mark(entry.standard)
    seen = seen_wording if re.fullmatch("[0-9a-f]{32}", seen_wording) else present
    is_addition = blocks == standard or (seen == present and blocks[: len(standard)] == standard)
    if entry.is_own and entry.stored:  # a retired subsection may come back, and its text with it
        is_addition = entry.stored["is_addition"]
    own = to_html(blocks[len(standard) :] if is_addition else blocks)
    if is_addition and not own and not entry.is_own:
        draft.texts.filter(key=key).delete()
    else:
        stored = entry.stored
        # A replacement remembers the wording that it first replaced, until its author has seen the new one.
        based_on = stored["based_on"] if stored and not stored["is_addition"] else seen
        values = {"html": own, "is_addition": is_addition, "based_on": "" if is_addition else based_on}
        draft.texts.update_or_create(key=key, defaults=values)
    return Saved(_after_change(actor, station, entry), warnings)


def read_text(station: Station, html: str, warnings: list[str]) -> tuple[Block, ...]:
    """Any HTML as blocks. A picture that the station has not uploaded is left out, with a warning."""

    def checked(figure: Figure) -> Block:
        source = figure.image.src if isinstance(figure.image, Picture) else ""
        sha256 = pictures.hash_of(source)
        if sha256 and station.pictures.filter(sha256=sha256).exists():
            return figure
        warnings.append("Рисунок из вставленного текста не сохранен: загрузите его как файл.")
        return paragraph(figure.caption.title if figure.caption else "")

    try:
        return read_html(to_html(rebuild(read_html(html), figure=checked)))
    except RichTextError as error:
        raise Refused(str(error)) from None


def _after_change(actor: Actor, station: Station, before: Entry, reason: str = "") -> Entry:
    after = open_entry(station, before.key)
    if after.stored != before.stored:
        _log_text(
            actor, station, f"Текст: {after.heading}", text_of(before.text), text_of(after.text), reason
        )
        draft_changed.send(Draft, station=station, actor=actor)
    return after


def _log_text(actor: Actor, station: Station, subject: str, old: str, new: str, reason: str) -> None:
    """The autosaves of one sitting make one line, unless that would drop a deleted passage from the log."""
    last = station.changes.first()
    if (
        last
        and (last.code, last.user_id, last.subject, last.after) == ("draft.text", actor.user_id, subject, old)
        and not (reason or last.reason)
        and timezone.now() - last.at < _SITTING
        and _characters_replaced(old, new) <= _SLIP_CHARACTERS
    ):
        old = last.before
        last.delete()
    actor.log(station, subject, old, new, reason, code="draft.text")


def _characters_replaced(old: str, new: str) -> int:
    start = _shared_start(old, new)
    return len(old) - start - _shared_start(old[start:][::-1], new[start:][::-1])


def _shared_start(one: str, other: str) -> int:
    differing = (index for index, (a, b) in enumerate(zip(one, other, strict=False)) if a != b)
    return next(differing, min(len(one), len(other)))


@transaction.atomic
def reset_section(actor: Actor, station: Station, key: str, version: str | None = None) -> Entry:
    """Return to the standard wording. The log keeps the text that goes."""
    draft, entry = start_draft(actor, station), open_entry(station, key, version)
    if entry.is_own:
        raise Refused("У собственного подраздела станции нет типового текста.")
    draft.texts.filter(key=key).delete()
    return _after_change(actor, station, entry, "Возврат к типовому тексту")


@transaction.atomic
def keep_own_wording(actor: Actor, station: Station, key: str) -> None:
    """The author has read the changed standard wording and stays with the station's text."""
    draft, entry = start_draft(actor, station), open_entry(station, key)
    if entry.wording_moved_on:
        draft.texts.filter(key=key).update(based_on=wording_mark(entry.standard))
        actor.log(
            station,
            f"Текст: {entry.heading}",
            reason="Оставлен текст станции после изменения типового",
            code="draft.text",
        )


def _title(typed: str) -> str:
    if not (title := tidy(typed)):
        raise Refused("Укажите название подраздела.")
    if len(title) > MAX_TITLE:
        raise Refused(f"Название должно быть не длиннее {MAX_TITLE} знаков, а введено {len(title)}.")
    return title


@transaction.atomic
def add_subsection(actor: Actor, station: Station, part: str, title: str) -> str:
    """Add the station's own subsection at the end of a part, or its own appendix. Returns its key."""
    draft = start_draft(actor, station)
    if part not in (each.key for each in snapshot_of(station).outline.parts):
        raise NotFound(f"В карте нет раздела {quoted(part)}.")
    if draft.texts.exclude(part="").count() >= MAX_OWN_SUBSECTIONS:
        raise Refused(f"Собственных подразделов может быть не больше {MAX_OWN_SUBSECTIONS}.")
    text = draft.texts.create(
        key=f"own-{secrets.token_hex(4)}", part=part, title=_title(title), is_addition=True
    )
    actor.log(station, "Добавлен подраздел", after=text.title, code="draft.subsection_added")
    draft_changed.send(Draft, station=station, actor=actor)
    return text.key


def _own_text(actor: Actor, station: Station, key: str) -> tuple[SectionText, Entry]:
    draft, entry = start_draft(actor, station), open_entry(station, key)
    if not entry.is_own:
        raise Refused("Подраздел типовой карты нельзя переименовать или удалить.")
    return draft.texts.get(key=key), entry


@transaction.atomic
def rename_subsection(actor: Actor, station: Station, key: str, title: str) -> None:
    text, entry = _own_text(actor, station, key)
    text.title = _title(title)
    if text.title != entry.title:
        text.save()
        actor.log(station, "Название подраздела", entry.title, text.title, code="draft.subsection_renamed")
        draft_changed.send(Draft, station=station, actor=actor)


@transaction.atomic
def remove_subsection(actor: Actor, station: Station, key: str) -> None:
    text, entry = _own_text(actor, station, key)
    text.delete()
    actor.log(
        station,
        f"Удален подраздел {entry.heading}",
        before=text_of(entry.text),
        code="draft.subsection_removed",
    )
    draft_changed.send(Draft, station=station, actor=actor)


def add_picture(actor: Actor, station: Station, data: bytes) -> str:
    """Returns the address by which a text shows the picture."""
    actor.require(Right.EDIT_DRAFT, station)
    sha256 = files.store(pictures.normalised(data))
    station.pictures.get_or_create(sha256=sha256)
    return pictures.address(sha256)
