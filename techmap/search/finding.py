"""Finding subsections that have every word of a query, in any of its forms."""

import re
from dataclasses import dataclass

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.urls import reverse

from stations.access import Actor, Right
from stations.text import fold, stem
from techmap.maps.edition_queries import editions_in_force
from techmap.search.models import Passage

MAX_WORDS = 12
EXCERPT_WORDS = 45
_WORD = re.compile(r"([^\W_]+)")


@dataclass(frozen=True)
class Hit:
    passage: Passage
    url: str
    excerpt: list[tuple[str, bool]]  # pieces of the best line, and whether each is a word of the query


def stems_of(query: str) -> set[str]:
    return {stem(word) for word in fold(query).split()[:MAX_WORDS]}


def find(actor: Actor, query: str) -> QuerySet[Passage]:
    """In the editions in force that the actor may read, and in the drafts that they may see.

    Where a draft repeats its edition, the subsection is found once, in the draft.
    """
    if not (stems := stems_of(query)):
        return Passage.objects.none()
    in_draft = Q(source__edition=None, source__station__in=actor.stations(Right.VIEW))
    in_edition = Q(source__edition__in=editions_in_force().filter(station__in=actor.stations(Right.READ)))
    repeated = Exists(Passage.objects.filter(in_draft, mark=OuterRef("mark")))
    return (
        Passage.objects.filter(*(Q(stems__contains=f" {each} ") for each in stems))
        .filter(in_draft | (in_edition & ~Q(repeated)))
        .select_related("source__station", "source__edition")
        .defer("stems", "source__edition__snapshot", "source__edition__digest")
        .order_by("source__station__sort_key", "source__station", "position", "pk")
    )


def hit(passage: Passage, query: str) -> Hit:
    esr, edition, stems = passage.source.station.esr, passage.source.edition, stems_of(query)
    if edition:
        url = f"{reverse('maps:edition', args=[esr, edition.number])}#{passage.key}"
    else:
        url = reverse("maps:section", args=[esr, passage.key])
    line = max(
        passage.text.split("\n"), key=lambda line: len(stems.intersection(map(stem, fold(line).split())))
    )
    pieces = [
        (piece, bool(n % 2) and stem(fold(piece)) in stems) for n, piece in enumerate(_WORD.split(line))
    ]
    first = next((n for n, (_, is_match) in enumerate(pieces) if is_match), 0)
    start = max(0, first - EXCERPT_WORDS // 4 * 2)  # words and what is between them take turns
    end = start + 2 * EXCERPT_WORDS
    excerpt = [("…", False)] * (start > 1) + pieces[start:end] + [("…", False)] * (end < len(pieces))
    return Hit(passage, url, excerpt)
