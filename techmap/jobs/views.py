from typing import Any
from uuid import UUID

from django.db.models import Prefetch
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from stations.access import Actor, Right, actor_of
from stations.errors import Conflict, Refused
from techmap.jobs import actions
from techmap.jobs.forms import DivisionForm, OrderForm, PartForm
from techmap.jobs.models import Export, ExportItem
from techmap.jobs.pulse import queue_is_alive


@never_cache
def exports(request: HttpRequest) -> HttpResponse:
    actor = actor_of(request)
    actor.require(Right.READ)
    if "progress" in request.GET:
        return render(request, "jobs/progress.html", _progress(actor))

    kinds: list[type[OrderForm]] = [DivisionForm, PartForm] if actor.can(Right.VIEW) else [DivisionForm]
    forms = [
        kind(actor, request.POST if request.POST.get("order") == kind.prefix else None) for kind in kinds
    ]
    if request.method == "POST" and not any(form.is_bound for form in forms):
        raise Refused("Такой вид выгрузки вам недоступен.")
    for form in forms:
        if form.is_valid():
            try:
                form.place()
            except Conflict as conflict:
                form.add_error(None, str(conflict))
            else:
                return redirect("jobs:exports")
    return render(request, "jobs/exports.html", {"forms": forms, **_progress(actor)})


def _progress(actor: Actor) -> dict[str, Any]:
    omitted = ExportItem.objects.filter(state=ExportItem.State.OMITTED).select_related("station")
    own = list(
        Export.objects.filter(user=actor.signatory())
        .with_progress()
        .select_related("division", "station")
        .prefetch_related(Prefetch("items", omitted, "omitted"))
        .order_by("-created_at")
    )
    under_way = any(export.finished_at is None for export in own)
    return {"exports": own, "under_way": under_way, "stalled": under_way and not queue_is_alive()}


@require_safe
@never_cache
def export_file(request: HttpRequest, pk: UUID) -> FileResponse:
    file, name = actions.open_export(actor_of(request), pk)
    return FileResponse(file, as_attachment=True, filename=name)


@require_POST
def delete_export(request: HttpRequest, pk: UUID) -> HttpResponse:
    actions.delete_export(actor_of(request), pk)
    return redirect("jobs:exports")
