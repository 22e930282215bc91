"""Starting a draft from the text of a similar station."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import dataclass

from django.contrib import messages
from django.db import transaction
from django.db.models import Exists, OuterRef, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from stations.access import Actor, Right, actor_of
from stations.errors import NotFound, Refused
from stations.facts import Facts, read_facts
from stations.models import Station
from stations.models.register import StationQuerySet
from stations.tables.catalogue import FACT_TABLES
from stations.text import fold, quoted, stem, tidy, uncapitalised
from stations.views.facts import station_context
from techmap.composer.composing.map import Entry, Map
from techmap.composer.composing.texts import with_values
from techmap.document.richtext import read_html, to_html
from techmap.document.traversal import rebuild, text_of
from techmap.document.tree import Block, paragraph
from techmap.maps import snapshots
from techmap.maps.actions import drafts
from techmap.maps.edition_queries import editions_in_force
from techmap.maps.models import SectionText
from techmap.maps.snapshots import snapshot_of

SHOWN = 15
_COLUMNS = {
    "general": ("control_mode", "switch_control"),
    "block-sections": ("block_system", "traction"),
}
_FACILITIES = ("sidings", "freight-points", "shunters", "ticket-offices")


@dataclass(frozen=True)
class Offer:
    """What another station wrote in one subsection, with this station's facts put into its fields."""

    theirs: Entry
    ours: Entry | None  # empty for a subsection that this station does not have
    blocks: tuple[Block, ...]
    names_source: bool

    @property
    def text(self) -> str:
        return text_of(self.blocks)

    @property
    def replaces(self) -> bool:
        return bool(self.ours and self.ours.stored)


def sources(actor: Actor, station: Station) -> StationQuerySet:
    """Stations whose draft or edition the actor may read, and the samples that the traffic service named."""
    has_text = Exists(SectionText.objects.filter(draft__station=OuterRef("pk")))
    approved = editions_in_force().exclude(pdf_sha256="").values("station")
    open_to_read = Q(pk__in=actor.stations(Right.READ)) | Q(draft__is_sample=True)
    found = Station.objects.filter(
        Q(has_text, pk__in=actor.stations(Right.VIEW)) | (open_to_read & Q(pk__in=approved))
    )
    return found.exclude(pk=station.pk).select_related("division")


def by_likeness(station: Station, others: list[Station]) -> list[tuple[Station, list[str]]]:
    """The most alike first, each with what it has in common with this one."""
    facts = read_facts([station, *others], [FACT_TABLES[key] for key in (*_COLUMNS, *_FACILITIES)])
    ours = set(_traits(facts[station.pk]))
    shared = [(other, sorted(ours.intersection(_traits(facts[other.pk])))) for other in others]
    return sorted(shared, key=lambda pair: (-len(pair[1]), pair[0].division_id != station.division_id))


def _traits(facts: Facts) -> Iterator[str]:
    for key, names in _COLUMNS.items():
        columns = [FACT_TABLES[key].column(name) for name in names]
        shown = ((column.name, column.show(row[column.name])) for row in facts[key] for column in columns)
        yield from (f"{text} тяга" if name == "traction" else text for name, text in shown if text)
    for tracks in {row["main_tracks"] for row in facts["block-sections"]} - {None}:
        yield "однопутные перегоны" if tracks == 1 else "двухпутные перегоны"
    yield from (uncapitalised(FACT_TABLES[key].title) for key in _FACILITIES if facts[key])


def offers(actor: Actor, station: Station, source: Station) -> list[Offer]:
    if not sources(actor, station).filter(pk=source.pk).exists():
        raise NotFound("Текст карты этой станции вам недоступен.")
    if actor.can(Right.VIEW, source):
        snapshot = snapshot_of(source)
    else:
        snapshot = snapshots.load(editions_in_force().get(station=source).snapshot)
    ours, name = Map(snapshot_of(station), texts_only=True), set(map(stem, fold(source.name).split()))
    own_by_title = {(each.part.key, fold(each.title)): each for each in ours.entries.values() if each.is_own}
    found = []
    for theirs in Map(snapshot, texts_only=True).entries.values():
        # Pictures stay behind: they show the other station.
        written = (
            rebuild(read_html(theirs.stored["html"]), figure=lambda _: paragraph("")) if theirs.stored else ()
        )
        blocks = with_values(written, ours.words)
        if words := fold(text_of(blocks)).split():
            target = (
                own_by_title.get((theirs.part.key, fold(theirs.title)))
                if theirs.is_own
                else ours.entries.get(theirs.key)
            )
            found.append(Offer(theirs, target, blocks, name <= set(map(stem, words))))
    return found


@transaction.atomic
def copy_texts(actor: Actor, station: Station, source: Station, keys: Collection[str]) -> int:
    """An addition to the standard wording stays an addition. The log keeps any text that is replaced."""
    drafts.start_draft(actor, station)
    chosen = [offer for offer in offers(actor, station, source) if offer.theirs.key in keys]
    if not chosen:
        raise Refused("Отметьте подразделы, текст которых нужно взять.")
    actor.log(
        station,
        f"Взят текст карты станции {source}",
        after="; ".join(o.theirs.heading for o in chosen),
        code="draft.copied",
    )
    for offer in chosen:
        theirs, ours = offer.theirs, offer.ours
        key = ours.key if ours else drafts.add_subsection(actor, station, theirs.part.key, theirs.title)
        standard = ours.standard if ours and theirs.stored and theirs.stored["is_addition"] else ()
        drafts.save_section(actor, station, key, to_html((*standard, *offer.blocks)))
    return len(chosen)


def page(request: HttpRequest, esr: str) -> HttpResponse:
    actor = actor_of(request)
    station = actor.station(esr, Right.EDIT_DRAFT)
    context = station_context(request, station, "editor")
    available = sources(actor, station)
    if not (code := tidy(request.GET.get("from", ""))):
        query = request.GET.get("search", "")
        ranked = by_likeness(station, list(available.search(query)))[:SHOWN]
        return render(request, "intake/similar.html", {**context, "ranked": ranked, "query": query})
    if (source := available.filter(esr=code).first()) is None:
        raise NotFound(f"Текст карты станции {quoted(code)} вам недоступен.")
    if request.method == "POST":
        count = copy_texts(actor, station, source, request.POST.getlist("keys"))
        messages.success(
            request, f"Взят текст подразделов: {count}. Проверьте в нем названия и номера путей."
        )
        return redirect("maps:editor", esr)
    return render(
        request,
        "intake/similar.html",
        {**context, "source": source, "offers": offers(actor, station, source)},
    )
