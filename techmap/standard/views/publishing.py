"""The working copy as a whole: its preview, its changes, its publication, and the versions before it."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from stations.access import Right, actor_of
from stations.errors import NotFound, Refused
from stations.views.http import page_of
from techmap.maps.models import OutlineVersion
from techmap.standard import actions, changes, impact, validation
from techmap.standard.views.frame import opened, station_choice


def preview(request: HttpRequest) -> HttpResponse:
    outline, context = opened(request, "preview")
    context |= station_choice(request)
    context["document"] = validation.whole_map(outline, context["chosen"])
    return render(request, "standard/preview.html", context)


@never_cache
def review(request: HttpRequest) -> HttpResponse:
    actor, note, refusal = actor_of(request), request.POST.get("note", ""), None
    actor.require(Right.MANAGE)
    if request.method == "POST":
        try:
            published = actions.publish(actor, note, request.POST.get("version", ""))
            messages.success(request, f"Версия {published.number} опубликована. Проекты карт перешли на нее.")
            return redirect("standard:version", published.number)
        except Refused as error:
            refusal = error
    outline, context = opened(request, "changes")
    context |= {"note": note, "refusal": refusal, "version": outline.fingerprint()}
    if outline.number is None:
        context |= {
            "impact": impact.measure(context["published"], outline),
            "warnings": list(validation.warnings(context["published"], outline)),
        }
    return render(request, "standard/changes.html", context, status=refusal.status if refusal else 200)


@require_POST
def discard(request: HttpRequest) -> HttpResponse:
    actions.discard(actor_of(request), request.POST.get("version", ""))
    messages.success(request, "Неопубликованные изменения отменены.")
    return redirect("standard:index")


def history(request: HttpRequest) -> HttpResponse:
    _, context = opened(request, "history")
    published = OutlineVersion.objects.exclude(number=None).defer("content").select_related("published_by")
    context["page"] = page_of(request, published.order_by("-number"))
    return render(request, "standard/history.html", context)


def version(request: HttpRequest, number: int) -> HttpResponse:
    _, context = opened(request, "history")
    if (found := OutlineVersion.objects.filter(number=number).first()) is None:
        raise NotFound(f"У типовой карты нет версии {number}.")
    previous = OutlineVersion.objects.filter(number=number - 1).first() or found
    context |= {
        "version": found,
        "listed": changes.between(previous.outline, found.outline),
    }
    return render(request, "standard/version.html", context)
