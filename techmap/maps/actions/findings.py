"""A station's answers for its map: why a contradiction stands, and why a generated table is left out."""

from collections.abc import Mapping

from django.db import transaction
from django.utils import timezone

from stations.access import Actor
from stations.errors import Conflict, NotFound
from stations.models import Station
from stations.text import quoted
from techmap.composer.checks import findings
from techmap.composer.checks.finding import Finding
from techmap.composer.composing.map import Hideable, Map
from techmap.maps.actions.approval import note
from techmap.maps.actions.drafts import start_draft
from techmap.maps.models import Draft
from techmap.maps.signals import draft_changed
from techmap.maps.snapshots import snapshot_of

__all__ = ["FindingGone", "explain", "findings_of", "hide_insert", "show_insert"]


class FindingGone(Conflict):
    code = "finding_gone"

    def __init__(self) -> None:
        super().__init__("Данные изменились, и такого противоречия больше нет. Объяснение не сохранено.")


def findings_of(station: Station) -> list[Finding]:
    return findings(Map(snapshot_of(station)), timezone.localdate())


@transaction.atomic
def explain(actor: Actor, station: Station, explanations: Mapping[str, str]) -> None:
    """Store all of these, by the findings' keys, or none. An empty text takes an explanation back.

    The map does not print explanations, so this withdraws no submission. One under review keeps those that
    it was sent with.
    """
    draft = start_draft(actor, station)
    present = {finding.key: finding for finding in findings_of(station)}
    if explanations.keys() - present.keys():
        raise FindingGone
    for key, typed in explanations.items():
        finding, text = present[key], note(typed)
        if text == finding.explanation:
            continue
        if text:
            draft.explanations[finding.statement] = text
        else:
            del draft.explanations[finding.statement]
        if finding.lapsed:
            del draft.explanations[finding.lapsed.statement]
        subject = "Объяснение противоречия" if text else "Снято объяснение противоречия"
        actor.log(station, subject, finding.explanation, text, finding.text, code="draft.finding_explained")
    draft.save(update_fields=["explanations"])


def _hideable(station: Station, anchor: str) -> Hideable | None:
    return next((each for each in Map(snapshot_of(station)).hideable if each.anchor == anchor), None)


def _no_such_insert(anchor: str) -> NotFound:
    return NotFound(f"В карте нет таблицы, графика или рисунка {quoted(anchor)}.")


@transaction.atomic
def hide_insert(actor: Actor, station: Station, anchor: str, reason: str) -> None:
    """Leave a generated table, chart or figure out of the map, or change the reason why it is left out."""
    draft = start_draft(actor, station)
    if (insert := _hideable(station, anchor)) is None:
        raise _no_such_insert(anchor)
    reason = note(reason, "Укажите, почему это не нужно в карте: причину увидит согласующий.")
    if reason != insert.reason:
        draft.hidden[anchor] = reason
        draft.save(update_fields=["hidden"])
        actor.log(station, f"Скрыто в карте: {insert.title}", reason=reason, code="draft.insert_hidden")
        draft_changed.send(Draft, station=station, actor=actor)


@transaction.atomic
def show_insert(actor: Actor, station: Station, anchor: str) -> None:
    """Also forgets one that the map no longer has."""
    draft, insert = start_draft(actor, station), _hideable(station, anchor)
    if anchor in draft.hidden:
        reason = draft.hidden.pop(anchor)
        draft.save(update_fields=["hidden"])
        subject = f"Возвращено в карту: {insert.title if insert else anchor}"
        actor.log(station, subject, before=reason, code="draft.insert_shown")
        draft_changed.send(Draft, station=station, actor=actor)
    elif insert is None:
        raise _no_such_insert(anchor)
