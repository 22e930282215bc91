"""The import of a Word map with its preview, and the tray."""

from __future__ import annotations

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from stations.access import Actor, Right, actor_of
from stations.errors import Refused, Stale
from stations.exchange.uploads import MAX_UPLOAD_BYTES, MB, upload_for_preview
from stations.models import Station
from stations.views.facts import station_context
from stations.views.http import page_of
from techmap.composer.composing.map import Map
from techmap.document.html import write_blocks
from techmap.document.richtext import read_html
from techmap.document.traversal import rebuild, text_of
from techmap.document.tree import Block, Figure, paragraph
from techmap.intake import actions
from techmap.intake.word.headings import split_number
from techmap.intake.word.plan import Plan, make_plan
from techmap.maps.snapshots import snapshot_of

_TRAY_PAGE = 20


def word(request: HttpRequest, esr: str) -> HttpResponse:
    """The form; on upload, the preview; on the preview's own form, the import."""
    actor = actor_of(request)
    station = actor.station(esr, Right.EDIT_DRAFT)
    context = {**station_context(request, station, "editor"), "limit_mb": MAX_UPLOAD_BYTES // MB}
    if request.method != "POST":
        return render(request, "intake/upload.html", context)
    try:
        data, token = upload_for_preview(request)
        plan = make_plan(actor, station, data)
    except Refused as refusal:
        return render(request, "intake/upload.html", {**context, "refusal": refusal}, status=400)
    confirmed = "token" in request.POST
    name = request.POST.get("name", "") if confirmed else str(request.FILES["file"])
    choices = {index: actions.proposed(passage) for index, passage in enumerate(plan.passages)}
    facts = [index for index in plan.sound_offers if not plan.map.snapshot.rows(plan.offers[index].table.key)]
    facts, status = facts + plan.known_offers, 200
    if confirmed:
        choices |= _posted_choices(request.POST, plan)
        facts = [index for index in range(len(plan.offers)) if str(index) in request.POST.getlist("facts")]
        try:
            if request.POST.get("version") != plan.version:
                raise Stale("Пока вы смотрели, проект или данные изменились. Проверьте загрузку еще раз.")
            return _finish(request, station, actions.import_map(actor, station, plan, name, choices, facts))
        except Refused as refusal:
            context["refusal"], status = refusal, refusal.status
    preview = {**_preview(plan, choices), "token": token, "name": name, "facts": facts}
    return render(request, "intake/preview.html", {**context, **preview}, status=status)


def _posted_choices(form: QueryDict, plan: Plan) -> dict[int, actions.Choice]:
    return {
        index: actions.Choice(str(form[f"place-{index}"]), f"adds-{index}" in form)
        for index in range(len(plan.passages))
        if f"place-{index}" in form
    }


def _finish(request: HttpRequest, station: Station, report: actions.Report) -> HttpResponse:
    messages.success(request, f"Файл загружен. {report.summary}")
    if report.not_kept:
        messages.warning(request, f"Не перенесено: {'; '.join(report.not_kept[:20])}.")
    return redirect("intake:tray" if report.counts[2] else "maps:editor", station.esr)


def _shown(blocks: tuple[Block, ...]) -> str:
    """The file's pictures are not on the site yet, so the preview only names them."""

    def named(figure: Figure) -> Block:
        return paragraph(f"[рисунок{f': {figure.caption.title}' if figure.caption else ''}]", style="note")

    return write_blocks(rebuild(blocks, figure=named))


def _preview(plan: Plan, choices: dict[int, actions.Choice]) -> dict[str, Any]:
    rows = [
        {
            "index": index,
            "passage": passage,
            "choice": choices[index],
            "start": text_of(passage.blocks[:3], " ")[:300],
            "html": _shown(passage.blocks),
        }
        for index, passage in enumerate(plan.passages)
        if not plan.is_in_draft(passage)
    ]
    return {
        "plan": plan,
        "map": plan.map,
        "rows": rows,
        "same": len(plan.passages) - len(rows),
        "present": [(entry, write_blocks(entry.text)) for entry in plan.map.entries.values()],
    }


@never_cache
def tray(request: HttpRequest, esr: str) -> HttpResponse:
    station = actor_of(request).station(esr, Right.EDIT_DRAFT)
    page = page_of(request, station.tray.waiting(), _TRAY_PAGE)
    context = {
        **station_context(request, station, "editor"),
        "map": Map(snapshot_of(station), texts_only=True),
        "page": page,
        "items": [(item, write_blocks(read_html(item.html)), split_number(item.title)[1]) for item in page],
    }
    return render(request, "intake/tray.html", context)


@require_POST
def settle(request: HttpRequest, esr: str, pk: int) -> HttpResponse:
    actor = actor_of(request)
    station = actor.station(esr, Right.EDIT_DRAFT)
    try:
        messages.success(request, _settled(actor, station, pk, request.POST))
    except Refused as refusal:
        messages.error(request, str(refusal))
    return redirect("intake:tray", esr)


def _settled(actor: Actor, station: Station, pk: int, form: QueryDict) -> str:
    if "discard" in form:
        actions.discard(actor, station, pk)
        return "Фрагмент удален. Его текст остался в журнале."
    if "part" in form:
        entry = actions.place_apart(actor, station, pk, form.get("part", ""), form.get("title", ""))
        return f"Создан подраздел «{entry.heading}»."
    if not form.get("key"):
        raise Refused("Выберите подраздел.")
    return (
        f"Фрагмент добавлен в подраздел «{actions.place(actor, station, pk, form.get('key', '')).heading}»."
    )
