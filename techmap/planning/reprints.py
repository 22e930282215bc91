"""How an edition would print under today's outline and release, with its facts as they were approved.

A new outline, a release's new norms and the release's own way of printing make one reason together. Finding
it takes a whole map's composing, so the answer is kept until one of the three changes again.
"""

from collections.abc import Iterator

from django.db.models import Exists, OuterRef

from stations.models import Station
from stations.schema.table import fingerprint
from stations.text import uncapitalised
from techmap.composer.composing.map import Map
from techmap.composer.composing.plain_text import digest, touched
from techmap.composer.outline.structure import Outline
from techmap.maps import program
from techmap.maps.models import RELEASE_NOTE, Edition, OutlineVersion
from techmap.planning.drift import Drift, NeighbourChange, listed
from techmap.planning.marks import mark
from techmap.planning.models import Mark, Reprint

_NAMED = 3


def reprint_of(edition: Edition, drift: Drift) -> Reprint:
    neighbours = [each for each in drift.neighbours if not (each.is_edit or drift.service_norms)]
    norms = list(map(drift.norm_text, drift.release_norms))
    marks = {
        "program": program.program_mark(),
        "standard": fingerprint([str(drift.now.outline), norms, [each.text for each in neighbours]]),
    }
    kept = getattr(edition, "reprint", None)
    if kept and marks == {"program": kept.program, "standard": kept.standard}:
        return kept
    found = Reprint(edition=edition, **marks)
    _work_out(found, drift, neighbours)
    fields = ["program", "standard", "text", "sections"]
    Reprint.objects.bulk_create(
        [found], update_conflicts=True, unique_fields=["edition"], update_fields=fields
    )
    return found


def _work_out(reprint: Reprint, drift: Drift, neighbours: list[NeighbourChange]) -> None:
    today = Map(drift.with_standard(drift.release_norms, neighbours).under(drift.today.outline))
    printed = reprint.edition.printed or drift.recomposed
    reprint.sections = listed(printed, digest(today))
    if not reprint.sections and _frame(drift.approved.outline) == _frame(drift.today.outline):
        return
    causes = [drift.norm_text(key) for key in drift.release_norms if key in today.sheet.norms_used]
    if touched(printed, drift.recomposed):
        causes.append("те же данные печатаются иначе")
    release = [f"{RELEASE_NOTE}: {'; '.join(map(uncapitalised, causes))}"] if causes else []
    sentences = [*_outline(drift), *release, *(each.text for each in neighbours), *_gaps(today)]
    reprint.text = ". ".join(sentences) or f"{RELEASE_NOTE}: изменились нормы"


def _outline(drift: Drift) -> Iterator[str]:
    was, now = drift.approved.outline, drift.today.outline
    if was.content != now.content:
        since = OutlineVersion.objects.filter(number__gt=was.number, number__lte=now.number)
        authors = {True: uncapitalised(RELEASE_NOTE), False: "правки службы перевозок"}
        causes = [authors[each] for each in dict.fromkeys(since.values_list("is_from_release", flat=True))]
        cause = f" ({' и '.join(causes)})" if authors[True] in causes else ""
        yield f"Типовая карта: версия {was.number} → {now.number}{cause}"


def _gaps(today: Map) -> Iterator[str]:
    """An edition is approved with no gaps, so these are all new."""
    if labels := list(dict.fromkeys(gap.label for gap in today.gaps)):
        yield f"Нужны новые данные: {'; '.join(labels[:_NAMED])}{' и другие' * (len(labels) > _NAMED)}"


def _frame(outline: Outline) -> object:
    """What is printed around the subsections: the parts' titles, the order of things, who signs."""
    parts = [
        (part.title, [each.key for each in part.subsections if not each.retired]) for part in outline.parts
    ]
    return parts, outline.content.signatories


def mark_after_upgrade() -> None:
    """Queue a review of each station whose latest edition this release has not yet composed."""
    later = Edition.objects.filter(station=OuterRef("station"), number__gt=OuterRef("number"))
    latest = Edition.objects.exclude(pdf_sha256="").exclude(Exists(later))
    unseen = latest.exclude(reprint__program=program.program_mark()).values("station")
    mark(Station.objects.filter(pk__in=unseen).exclude(pk__in=Mark.objects.values("station")))
