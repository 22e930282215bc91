"""Telling a neighbour's edit from a release's new formula.

A snapshot holds its neighbours' intervals, not their facts. So when a release arrives, and before anyone
edits anything, those intervals are calculated afresh and kept. What differs from them later is an edit.
"""

import logging
from collections.abc import Callable
from functools import cache

from django.db import transaction
from django.db.models import Exists, OuterRef, Q

from stations.models import Station
from techmap.composer.calculations.intervals import intervals_toward
from techmap.composer.calculations.worksheet import Worksheet
from techmap.composer.snapshot import Snapshot
from techmap.composer.snapshot_format import Intervals
from techmap.maps import program, snapshots
from techmap.maps.models import Edition, Submission
from techmap.planning.models import Baseline, Code, Reason

logger = logging.getLogger(__name__)


def edited_kinds(submission: Submission, approved: Snapshot, esr: str) -> set[str]:
    """The kinds of this neighbour's intervals that its edits have changed since the submission."""
    was, now = _baseline(submission, approved, _read).get(esr, {}), _intervals(_read(esr), approved)
    return {kind for kind in was.keys() | now.keys() if was.get(kind) != now.get(kind)}


def keep_after_upgrade() -> None:
    """For the maps under review and the latest editions."""
    later = Edition.objects.filter(station=OuterRef("station"), number__gt=OuterRef("edition__number"))
    compared = Q(status=Submission.Status.REVIEW) | Q(~Exists(later), edition__isnull=False)
    mark, read = program.program_mark(), cache(_read)
    for submission in (
        Submission.objects.filter(compared).exclude(program=mark).exclude(baseline__program=mark)
    ):
        try:
            with transaction.atomic():
                _baseline(submission, snapshots.load(submission.snapshot), read)
        except Exception:  # its review will meet the same fault, and set that station alone aside
            logger.exception("The neighbours' intervals of submission %s cannot be calculated", submission.pk)


def _read(esr: str) -> Snapshot | None:
    found = list(Station.objects.filter(esr=esr).select_related("division"))
    return next(iter(snapshots.snapshots_of(found, with_neighbours=False).values()), None)


def _intervals(neighbour: Snapshot | None, approved: Snapshot) -> Intervals:
    """From the neighbour's facts of today, under the approved map's norms and outline."""
    if neighbour is None:
        return {}
    as_approved = neighbour.changed(norms=approved.data.norms).under(approved.outline)
    return intervals_toward(Worksheet(as_approved), approved.esr)


def _baseline(
    submission: Submission, approved: Snapshot, read: Callable[[str], Snapshot | None]
) -> dict[str, Intervals]:
    mark = program.program_mark()
    if submission.program == mark:
        return approved.data.neighbours
    kept = Baseline.objects.filter(submission=submission).first()
    if kept and kept.program == mark:
        return kept.intervals
    codes = snapshots.single_track_neighbours(approved.data.facts)
    intervals = {esr: _intervals(read(esr), approved) for esr in codes}
    earlier = kept.intervals if kept else approved.data.neighbours
    for esr, kind in _edits_in_plan(submission):  # those made before the upgrade stay edits
        intervals.setdefault(esr, {}).pop(kind, None)
        if kind in earlier.get(esr, {}):
            intervals[esr][kind] = earlier[esr][kind]
    Baseline.objects.update_or_create(
        submission=submission, defaults={"program": mark, "intervals": intervals}
    )
    return intervals


def _edits_in_plan(submission: Submission) -> list[list[str]]:
    """Pairs of a neighbour and a kind of interval, from keys such as ``2:neighbour:149022:crossing``."""
    reasons = Reason.objects.filter(item__station=submission.station_id, item__closed_on=None)
    keys = reasons.filter(code=Code.FACTS_CHANGED, key__contains=":neighbour:").values_list("key", flat=True)
    return [key.split(":")[2:] for key in keys if key.split(":")[1] == "neighbour"]
