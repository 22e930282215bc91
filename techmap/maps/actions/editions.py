"""Working with what was approved or remarked on: comments, acknowledgements, and past texts."""

from django.db import transaction
from django.utils import timezone

from stations.access import Actor, Right
from stations.errors import Conflict, NotFound
from stations.models import Station
from stations.text import quoted
from techmap.composer.composing.map import Map
from techmap.document.richtext import to_html
from techmap.maps import snapshots
from techmap.maps.actions import drafts
from techmap.maps.actions.approval import note
from techmap.maps.models import Comment, Draft, Edition
from techmap.maps.snapshots import snapshot_of

__all__ = ["acknowledge", "add_comment", "resolve_comment", "restore_text", "set_sample"]


@transaction.atomic
def add_comment(actor: Actor, station: Station, key: str, text: str) -> Comment:
    actor.require(Right.VIEW, station)
    heading, text = drafts.open_entry(station, key).heading, note(text, "Введите текст замечания.")
    actor.log(station, f"Замечание: {heading}", after=text, code="comment.added")
    return station.comments.create(key=key, text=text, author_id=actor.user_id)


@transaction.atomic
def resolve_comment(actor: Actor, station: Station, comment_id: int) -> Comment:
    actor.require(Right.VIEW, station)
    found = station.comments.filter(pk=comment_id)
    if (comment := found.first()) is None:
        raise NotFound("У этой станции нет такого замечания.")
    if found.filter(resolved_at=None).update(resolved_by=actor.user_id, resolved_at=timezone.now()):
        actor.log(station, "Замечание снято", before=comment.text, code="comment.resolved")
    return found.get()


@transaction.atomic
def acknowledge(actor: Actor, edition: Edition) -> None:
    """A member of the station's staff signs that they have read the edition."""
    actor.require(Right.EDIT_DRAFT, edition.station)
    if edition.acknowledgements.get_or_create(user_id=actor.signatory())[1]:
        actor.log(
            edition.station, f"Ознакомление с редакцией № {edition.number}", code="edition.acknowledged"
        )


@transaction.atomic
def set_sample(actor: Actor, station: Station, is_sample: bool) -> None:
    """Let every station start from the text of this station's edition in force, or no longer."""
    actor.require(Right.MANAGE)
    if Draft.objects.filter(station=station).exclude(is_sample=is_sample).update(is_sample=is_sample):
        actor.log(
            station,
            "Карта отмечена как образец" if is_sample else "Карта больше не образец",
            code="draft.sample",
        )


@transaction.atomic
def restore_text(actor: Actor, edition: Edition, key: str) -> None:
    """Put a subsection's text, as that edition read, into the draft. Facts are not restored."""
    station = edition.station
    draft = drafts.start_draft(actor, station)
    if edition.snapshot is None:
        raise Conflict(f"{edition} утверждена на бумаге, ее текста в системе нет.")
    past = Map(snapshots.load(edition.snapshot), texts_only=True).entry(key)
    today = Map(snapshot_of(station), texts_only=True)
    if key not in today.entries:
        parts = [part.key for part in today.snapshot.outline.parts]
        retired = any(each.key == key for each in today.snapshot.outline.subsections())
        if not retired and past.part.key not in parts:
            raise Conflict(f"Раздела {quoted(past.part.title)} в карте больше нет.")
        draft.texts.create(key=key, title=past.title, part="" if retired else past.part.key, is_addition=True)
    drafts.save_section(actor, station, key, to_html(past.text))
