"""Choosing between the service's variants and those that a release brought."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from stations.access import Right, actor_of
from stations.errors import Conflict, Refused, Stale
from techmap.composer.draft_columns import VALUE
from techmap.composer.norms import NORMS
from techmap.maps import norms
from techmap.maps.actions import figures
from techmap.maps.models import Norm
from techmap.standard import actions
from techmap.standard.views.frame import opened

_KEPT = "Оставлен вариант службы."
#: By what is decided and the button pressed.
_DECISIONS = {
    ("outline", "take"): (
        actions.take_update,
        "Вариант из обновления внесен в рабочую копию. Станции увидят его после публикации.",
    ),
    ("outline", "keep"): (actions.decline_update, _KEPT),
    ("norm", "take"): (figures.take_default_norm, "Норма изменена. Проекты карт пересчитаны."),
    ("norm", "keep"): (figures.decline_default_norm, _KEPT),
}


@never_cache
def index(request: HttpRequest) -> HttpResponse:
    _, context = opened(request, "updates")
    context["norms"] = [_shown(norm) for norm in norms.with_new_default()]
    return render(request, "standard/updates.html", context)


def _shown(norm: Norm) -> dict[str, object]:
    return {
        "stored": norm,
        "heading": NORMS[norm.key].heading,
        "ours": VALUE.show(float(norm.value)),
        "earlier": VALUE.show(float(norm.known_default)) if norm.known_default is not None else "",
        "new": VALUE.show(NORMS[norm.key].default),
    }


@require_POST
def decide(request: HttpRequest) -> HttpResponse:
    actor, typed = actor_of(request), request.POST
    actor.require(Right.MANAGE)
    if (decision := _DECISIONS.get((typed.get("kind", ""), typed.get("choice", "")))) is None:
        raise Refused("Выберите один из двух вариантов.")
    action, done = decision
    try:
        action(actor, typed.get("key", ""), typed.get("version", ""))
        messages.success(request, done)
    except (Conflict, Stale) as refusal:
        messages.error(request, str(refusal))
    return redirect("standard:updates")
