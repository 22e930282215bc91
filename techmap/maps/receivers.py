"""What follows from an edit, whoever makes it, and what the register asks of maps."""

from dataclasses import replace
from typing import Any

from django.dispatch import receiver
from django.utils import timezone

from stations.access import Actor
from stations.models import Station
from stations.renaming import REASON, Renaming
from stations.schema.choices import WORK_ROLES
from stations.schema.columns import POSTS
from stations.signals import facts_changed, findings_wanted, rows_renamed
from stations.text import fold
from techmap.composer.checks import findings
from techmap.composer.composing.map import Map
from techmap.composer.draft_columns import OPERATIONS
from techmap.maps.actions.approval import void_if_edited
from techmap.maps.models import Draft, Submission
from techmap.maps.signals import draft_changed
from techmap.maps.snapshots import snapshot_of

_PERFORMER = next(replace(column, refers=POSTS) for column in OPERATIONS if column.name == "performer")
#: In a chart these are roles, even where a post has the same name.
_ROLES = {fold(label) for label in WORK_ROLES.values()}


@receiver(facts_changed)
def after_facts(stations: list[Station], actor: Actor, **kwargs: Any) -> None:
    waiting = Submission.objects.filter(status=Submission.Status.REVIEW).values("station")
    changed = {station.pk for station in stations}
    for station in Station.objects.filter(pk__in=waiting).order_by("pk"):
        if station.pk in changed:
            void_if_edited(actor, station)


@receiver(draft_changed)
def after_draft(station: Station, actor: Actor, **kwargs: Any) -> None:
    void_if_edited(actor, station)


@receiver(rows_renamed)
def rename_performers(renaming: Renaming, actor: Actor, **kwargs: Any) -> None:
    """In the charts that the station has made its own. The outline's name roles, not posts."""
    station = renaming.station
    draft = Draft.objects.filter(station=station).first() if renaming.table.key == "staff" else None
    if draft is None:
        return
    where, is_changed = "Технологические графики", False
    for key, operations in draft.charts.items():
        for row in operations:
            was = row["performer"]
            row["performer"] = renaming.follow(
                ("chart", key, row["id"]), where, _PERFORMER, was, spared=_ROLES
            )
            if row["performer"] != was:
                is_changed = True
                subject = f"Исполнитель операции «{row['name']}»"
                actor.log(station, subject, was, row["performer"], REASON, code="draft.chart")
    if is_changed:
        draft.save(update_fields=["charts"])
        renaming.report(where)
        draft_changed.send(Draft, station=station, actor=actor)


@receiver(findings_wanted)
def findings_on_table(station: Station, table: str, **kwargs: Any) -> list[dict[str, Any]]:
    found = []
    for finding in findings(Map(snapshot_of(station)), timezone.localdate()):
        places = [
            each for each in (finding.place, *finding.also) if (each.page, each.key) == ("facts", table)
        ]
        if places:
            cells = [{"row": place.row, "column": place.column} for place in places if place.column]
            found.append({"text": finding.text, "explanation": finding.explanation, "cells": cells})
    return found
