"""Every change to the working copy, and its publication."""

import secrets
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from django.db import transaction

from stations.access import Actor, Right
from stations.errors import Conflict, NotFound, Refused, Stale
from stations.schema.table import Row
from stations.tables.differences import differences
from stations.text import quoted
from techmap.composer.outline.structure import Content, Outline, Subsection
from techmap.maps import outline_versions
from techmap.maps.actions.approval import note as checked_note
from techmap.maps.models import OutlineVersion
from techmap.standard import tables, texts, updates, validation, working_copy
from techmap.standard.tables import Listing
from techmap.standard.working_copy import FIXED_KEYS

__all__ = [
    "add_subsection",
    "bring_back_subsection",
    "decline_update",
    "discard",
    "move_subsection",
    "publish",
    "rename_parts",
    "retire_subsection",
    "revert_subsection",
    "save_chart",
    "save_columns",
    "save_inserts",
    "save_list",
    "save_subsection",
    "take_update",
]

_LOG = "Рабочая копия типовой карты"


@contextmanager
def _alone(actor: Actor) -> Iterator[None]:
    actor.require(Right.MANAGE)
    with transaction.atomic():
        outline_versions.lock()
        yield
        updates.settle()


@dataclass
class _Edit:
    outline: Outline  # as it stands
    content: Content  # what it is to become

    @property
    def is_change(self) -> bool:
        return self.content != self.outline.content


@contextmanager
def _editing(actor: Actor) -> Iterator[_Edit]:
    with _alone(actor):
        outline = working_copy.outline()
        edit = _Edit(outline, outline.content)
        yield edit
        working_copy.store(edit.content)


def _log(actor: Actor, subject: str, before: str = "", after: str = "") -> None:
    actor.log(None, f"{_LOG}. {subject}", before, after, code="outline.edited")


def _placed(content: Content, subsection: Subsection, place: str) -> Content:
    placed = content.with_placed(subsection, place)
    if subsection.key not in placed.subsections():
        raise NotFound("Такого места в типовой карте нет. Обновите страницу и выберите его заново.")
    return placed


def add_subsection(actor: Actor, place: str, title: str) -> str:
    """``place`` is the key of the subsection to stand before, or of the part to end. Returns the new key."""
    with _editing(actor) as edit:
        # A published subsection stays in the outline for good, retired or not, so no key can come twice.
        taken = working_copy.placed(edit.outline)
        while (key := f"added-{secrets.token_hex(4)}") in taken:
            continue
        subsection = Subsection(key, texts.cleaned({"title": title})["title"])
        edit.content = _placed(edit.content, subsection, place)
        _log(actor, "Добавлен подраздел", after=subsection.title)
    return key


def move_subsection(actor: Actor, key: str, place: str) -> None:
    """Stations' texts are kept by key, so they follow the subsection wherever it goes."""
    with _editing(actor) as edit:
        before = working_copy.find(edit.outline, key)
        if place != key:
            edit.content = _placed(edit.content.without(key), before.subsection, place)
        if edit.is_change:
            _log(
                actor,
                "Перенесен подраздел",
                before.heading,
                working_copy.find(Outline(edit.content), key).heading,
            )


def save_subsection(actor: Actor, key: str, typed: Mapping[str, str], version: str | None = None) -> None:
    """Change any of the title, hint, wording and applicability. A field left out keeps its value."""
    with _editing(actor) as edit:
        found = working_copy.find(edit.outline, key)
        current = working_copy.texts(found.subsection)
        changed = texts.changed(current, typed)
        if changed and version is not None and version != working_copy.text_version(found.subsection):
            raise Stale("Пока вы работали, этот подраздел изменил кто-то другой.")
        published = working_copy.texts(
            working_copy.placed(outline_versions.current()).get(key, found).subsection
        )
        for name, value in changed.items():
            # Typed back as it was published, a text gets its spacing back too, and is no change any more.
            stored = published[name] if value == texts.tidied(name, published[name]) else value
            edit.content = edit.content.with_subsection(key, **{name: stored})
            _log(actor, f"{found.heading}: {texts.LABELS[name].lower()}", current[name], value)


def retire_subsection(actor: Actor, key: str) -> None:
    """One that was never published is simply removed: no station can have written in it."""
    with _editing(actor) as edit:
        found = working_copy.find(edit.outline, key)
        if key in FIXED_KEYS:
            raise Refused(f"Подраздел {quoted(found.subsection.title)} обязателен, исключить его нельзя.")
        if key not in working_copy.placed(outline_versions.current()):
            edit.content = edit.content.without(key)
            _log(actor, f"Удален подраздел {found.heading}", before=found.subsection.text)
        elif not found.subsection.retired:
            edit.content = edit.content.with_subsection(key, retired=True)
            _log(actor, f"Исключен подраздел {found.heading}")


def bring_back_subsection(actor: Actor, key: str) -> None:
    with _editing(actor) as edit:
        if (found := working_copy.find(edit.outline, key)).subsection.retired:
            edit.content = edit.content.with_subsection(key, retired=False)
            _log(actor, f"Возвращен подраздел {found.heading}")


def revert_subsection(actor: Actor, key: str, version: str | None = None) -> None:
    """Give a subsection its published texts and inserts again. It stays where it stands."""
    with _editing(actor) as edit:
        found, published = working_copy.find(edit.outline, key), outline_versions.current()
        if key not in working_copy.placed(published):
            raise Refused("Этот подраздел еще не публиковался.")
        if version is not None and version != working_copy.text_version(found.subsection):
            raise Stale("Пока вы работали, этот подраздел изменил кто-то другой. Обновите страницу.")
        original = published.content.subsections()[key]
        fields = {name: getattr(original, name) for name in (*working_copy.TEXT_FIELDS, "inserts")}
        edit.content = edit.content.with_subsection(key, **fields)
        if edit.is_change:
            _log(actor, f"{found.heading}: правки отменены", found.subsection.text, original.text)


def _revise(
    actor: Actor, read: Callable[[Outline], Listing], typed: Sequence[Row], version: str | None
) -> list[Row]:
    with _editing(actor) as edit:
        listing = read(edit.outline)
        revised = listing.table.revise(listing.rows, typed, version)
        if revised != listing.rows:
            edit.content = listing.put([{name: row[name] for name in row if name != "id"} for row in revised])
        rows = read(Outline(edit.content)).rows
        changes = list(differences(listing.table, listing.rows, rows))
        for change in changes:
            _log(actor, change.subject, change.before, change.after)
        if not changes and rows != listing.rows:
            _log(actor, f"{listing.table.title}: изменен порядок строк")
    return rows


def rename_parts(actor: Actor, rows: Sequence[Row], version: str | None = None) -> list[Row]:
    return _revise(actor, tables.of_parts, rows, version)


def save_list(actor: Actor, name: str, rows: Sequence[Row], version: str | None = None) -> list[Row]:
    return _revise(actor, lambda outline: tables.of_list(outline, name), rows, version)


def save_chart(actor: Actor, key: str, rows: Sequence[Row], version: str | None = None) -> list[Row]:
    return _revise(actor, lambda outline: tables.of_chart(outline, key), rows, version)


def save_inserts(actor: Actor, key: str, rows: Sequence[Row], version: str | None = None) -> list[Row]:
    return _revise(actor, lambda outline: tables.of_inserts(outline, key), rows, version)


def save_columns(
    actor: Actor, key: str, fact_table: str, rows: Sequence[Row], version: str | None = None
) -> list[Row]:
    return _revise(actor, lambda outline: tables.of_columns(outline, key, fact_table), rows, version)


def _claim(version: str | None) -> OutlineVersion:
    """The working copy, provided that it is the one that the person was looking at."""
    copy = OutlineVersion.objects.filter(number=None).first()
    if copy is None:
        raise Conflict("Неопубликованных изменений нет: их уже опубликовали или отменили.")
    if version is not None and version != copy.outline.fingerprint():
        raise Stale("Пока вы работали, рабочую копию изменил кто-то другой. Просмотрите изменения еще раз.")
    return copy


def discard(actor: Actor, version: str | None = None) -> None:
    with _alone(actor):
        _claim(version).delete()
        _log(actor, "Все изменения отменены")


def publish(actor: Actor, note: str, version: str | None = None) -> OutlineVersion:
    """Drafts name no version, so they follow at once; submissions and editions name theirs, and stay."""
    with _alone(actor):
        copy = _claim(version)
        copy.note = checked_note(note, "Опишите, что изменилось и почему.")
        if problems := validation.problems(copy.outline):
            raise Refused("\n– ".join(["Типовую карту нельзя опубликовать:", *problems]))
        outline_versions.publish(actor, copy)
    return copy


def _update(outline: Outline, subject: str, version: str | None) -> updates.Update:
    update = updates.find(outline, subject)
    if version is not None and version != update.version:
        raise Stale("Пока вы выбирали, вариант службы изменил кто-то другой. Сравните варианты еще раз.")
    return update


def take_update(actor: Actor, subject: str, version: str | None = None) -> None:
    """Put a release's variant into the working copy, in place of the service's own."""
    with _editing(actor) as edit:
        update = _update(edit.outline, subject, version)
        edit.content = update.taken
        what = f"{_LOG}. {update.title}: принят вариант из обновления"
        before, after = update.text_without("added"), update.text_without("removed")
        actor.log(None, what, before, after, code="outline.update_taken")


def decline_update(actor: Actor, subject: str, version: str | None = None) -> None:
    """Keep the service's variant. It is not asked about again until a release changes that piece again."""
    with _alone(actor):
        update = _update(working_copy.outline(), subject, version)
        updates.remember(update.known)
        what = f"Типовая карта. {update.title}: оставлен вариант службы"
        actor.log(None, what, code="outline.update_declined")
