"""The editor: the outline beside one subsection's text."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from stations.access import Right, actor_of
from stations.exchange.uploads import read_upload
from stations.models import Station
from stations.tables.catalogue import FACT_TABLES
from stations.views.facts import station_context
from stations.views.http import json_body
from techmap.composer.checks import findings
from techmap.composer.composing.inserts import KINDS
from techmap.composer.composing.map import Entry, Map
from techmap.composer.composing.texts import wording_mark
from techmap.composer.outline.vocabulary import PLACEHOLDERS
from techmap.document.html import write_blocks
from techmap.document.richtext import to_html
from techmap.document.tree import Block, paragraph, plain_text
from techmap.maps import presence as company
from techmap.maps.actions import drafts
from techmap.maps.models import Draft, Submission
from techmap.maps.snapshots import snapshot_of


def editor(request: HttpRequest, esr: str) -> HttpResponse:
    """What is left to do in the map as a whole."""
    actor = actor_of(request)
    station = actor.station(esr, Right.VIEW)
    if request.method == "POST":
        drafts.start_draft(actor, station)
        return redirect("maps:editor", esr)
    composed = Map(snapshot_of(station))
    context = {
        **station_context(request, station, "editor"),
        "map": composed,
        "started": Draft.objects.filter(station=station).exists(),
        "findings": findings(composed, timezone.localdate()),
        "hidden": [each for each in composed.hideable if each.reason],
        "unfinished": [entry for entry in composed.entries.values() if entry.gaps],
        "moved_on": [entry for entry in composed.entries.values() if entry.wording_moved_on],
        "commented": _commented(station),
        "first": next(iter(composed.entries.values()), None),
    }
    return render(request, "maps/editor.html", context)


@never_cache  # or «Назад» would bring back a text that has since been edited
def section(request: HttpRequest, esr: str, key: str) -> HttpResponse:
    actor = actor_of(request)
    station = actor.station(esr, Right.VIEW)
    if request.method == "POST":
        body = json_body(request, html=str, version=str)
        seen = str(body.get("wording", ""))
        saved = drafts.save_section(actor, station, key, body["html"], body["version"], seen_wording=seen)
        return JsonResponse({**drafts.section_state(saved.entry), "warnings": saved.warnings})
    composed = Map(snapshot_of(station))
    entry, order = composed.entry(key), list(composed.entries.values())
    place, shown = order.index(entry), [insert.show for insert in entry.declared.inserts]
    context = {
        **station_context(request, station, "editor"),
        "map": composed,
        "entry": entry,
        "previous": order[place - 1] if place else None,
        "next": order[place + 1] if place + 1 < len(order) else None,
        "text": write_blocks(entry.text),
        "standard": write_blocks(entry.standard),
        "generated": write_blocks(_generated(entry)),
        "findings": [each for each in findings(composed, timezone.localdate()) if each.insert in shown],
        "sources": _sources(composed, entry, shown),
        "config": _config(composed, entry),
        "comments": station.comments.filter(key=key).select_related("author", "resolved_by"),
        "commented": _commented(station),
        "under_review": station.submissions.filter(status=Submission.Status.REVIEW).exists(),
    }
    return render(request, "maps/section.html", context)


def _commented(station: Station) -> set[str]:
    return set(station.comments.filter(resolved_at=None).values_list("key", flat=True))


def _generated(entry: Entry) -> list[Block]:
    blocks = list(entry.generated)
    for child in entry.children:
        blocks += [paragraph(f"{child.number} {child.title}", style="lead"), *child.blocks]
    return blocks


def _sources(composed: Map, entry: Entry, shown: list[str]) -> dict[str, str]:
    """Where the subsection's tables and charts are edited: the title for each address."""
    tables = [key for show in shown if show in KINDS for key in KINDS[show].tables]
    esr = composed.snapshot.esr
    return {
        **{composed.snapshot.href(key): FACT_TABLES[key].title for key in tables},
        **{reverse("maps:chart", args=[esr, chart.key]): f"График «{chart.title}»" for chart in entry.charts},
    }


def _config(composed: Map, entry: Entry) -> dict[str, Any]:
    esr = composed.snapshot.esr
    return {
        **drafts.section_state(entry),
        "wording": wording_mark(entry.standard),
        "label": f"Текст подраздела {entry.heading}",
        "picturesUrl": reverse("maps:pictures", args=[esr]),
        "cleanUrl": reverse("maps:clean", args=[esr]),
        "presenceUrl": reverse("maps:presence", args=[esr, entry.key]),
        "fields": [
            {"name": name, "description": description, "value": plain_text([composed.words.value(name)])}
            for name, description in PLACEHOLDERS.items()
        ],
    }


@require_POST
def presence(request: HttpRequest, esr: str, key: str) -> JsonResponse:
    actor = actor_of(request)
    actor.station(esr, Right.EDIT_DRAFT)
    leaving = "leaving" in request.POST
    others = company.announce(f"{esr}/{key}", actor.signatory(), str(request.user), leaving=leaving)
    return JsonResponse({"others": others})


@require_POST
def reset(request: HttpRequest, esr: str, key: str) -> HttpResponse:
    actor = actor_of(request)
    drafts.reset_section(actor, actor.station(esr, Right.VIEW), key, request.POST.get("version", ""))
    messages.success(request, "Возвращен типовой текст. Прежний текст остался в журнале.")
    return redirect("maps:section", esr, key)


@require_POST
def keep(request: HttpRequest, esr: str, key: str) -> HttpResponse:
    actor = actor_of(request)
    drafts.keep_own_wording(actor, actor.station(esr, Right.VIEW), key)
    return redirect("maps:section", esr, key)


@require_POST
def add(request: HttpRequest, esr: str) -> HttpResponse:
    actor = actor_of(request)
    station = actor.station(esr, Right.VIEW)
    key = drafts.add_subsection(actor, station, request.POST.get("part", ""), request.POST.get("title", ""))
    return redirect("maps:section", esr, key)


@require_POST
def rename(request: HttpRequest, esr: str, key: str) -> HttpResponse:
    actor = actor_of(request)
    drafts.rename_subsection(actor, actor.station(esr, Right.VIEW), key, request.POST.get("title", ""))
    return redirect("maps:section", esr, key)


@require_POST
def remove(request: HttpRequest, esr: str, key: str) -> HttpResponse:
    actor = actor_of(request)
    drafts.remove_subsection(actor, actor.station(esr, Right.VIEW), key)
    messages.success(request, "Подраздел удален. Его текст остался в журнале.")
    return redirect("maps:editor", esr)


@require_POST
def upload_picture(request: HttpRequest, esr: str) -> JsonResponse:
    actor = actor_of(request)
    station = actor.station(esr, Right.EDIT_DRAFT)
    return JsonResponse({"src": drafts.add_picture(actor, station, read_upload(request))})


@require_POST
def clean(request: HttpRequest, esr: str) -> JsonResponse:
    """Pasted HTML as it would be stored."""
    station, warnings = actor_of(request).station(esr, Right.EDIT_DRAFT), list[str]()
    blocks = drafts.read_text(station, json_body(request, html=str)["html"], warnings)
    return JsonResponse({"html": to_html(blocks), "warnings": warnings})
