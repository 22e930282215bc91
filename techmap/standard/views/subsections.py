"""The structure of the working copy, and the page of one subsection."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.template.loader import render_to_string
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from stations.access import Right, actor_of
from stations.errors import NotFound, Stale
from techmap.composer.composing.inserts import offered
from techmap.composer.outline.structure import Outline
from techmap.composer.outline.vocabulary import CONDITIONS, PLACEHOLDERS
from techmap.maps.models import SectionText
from techmap.standard import actions, changes, texts, validation, working_copy
from techmap.standard.forms import SubsectionForm
from techmap.standard.views.frame import chosen_station, opened, station_choice
from techmap.standard.working_copy import Group, Placed


def index(request: HttpRequest) -> HttpResponse:
    _, context = opened(request, "structure")
    typed, status = request.POST, 200
    if request.method == "POST":
        try:
            key = actions.add_subsection(actor_of(request), typed.get("place", ""), typed.get("title", ""))
            return redirect("standard:subsection", key)
        except (texts.InvalidTexts, NotFound) as refusal:
            context["refusal"], status = refusal, 400
    context |= {"typed": typed, "rows": [(group, _with_steps(group)) for group in context["groups"]]}
    return render(request, "standard/index.html", context, status=status)


def _with_steps(group: Group) -> list[tuple[Placed, str, str]]:
    """Each subsection with the places one step up and one step down, where there are such."""
    places = ["", *(member.key for member in group.members), group.part.key, ""]
    return [(member, places[index], places[index + 3]) for index, member in enumerate(group.members)]


@never_cache
def subsection(request: HttpRequest, key: str) -> HttpResponse:
    outline, context = opened(request, "structure")
    if request.method == "POST" and key not in working_copy.placed(outline):
        context["typed"] = [(label, request.POST.get(name)) for name, label in texts.LABELS.items()]
        return render(request, "standard/gone.html", context, status=409)
    found, status = working_copy.find(outline, key), 200
    version = working_copy.text_version(found.subsection)
    form = SubsectionForm(initial={**working_copy.texts(found.subsection), "version": version})
    if request.method == "POST":
        form = SubsectionForm(request.POST)
        try:
            if form.is_valid():
                typed = form.cleaned_data
                actions.save_subsection(actor_of(request), key, typed, typed["version"])
                messages.success(request, "Сохранено в рабочей копии. Станции увидят это после публикации.")
                return redirect("standard:subsection", key)
        except texts.InvalidTexts as refusal:
            for name, message in refusal.errors.items():
                form.add_error(name, message)
        except Stale as refusal:
            # Having seen the other person's text, the author may save over it.
            form = SubsectionForm({**request.POST.dict(), "version": version})
            overwritten = changes.between(outline, validation.with_typed(outline, key, typed))
            context |= {"stale": refusal, "overwritten": overwritten}
        status = 412 if "stale" in context else 400
    published = working_copy.placed(context["published"]).get(key)
    context |= station_choice(request)
    context |= {
        "found": found,
        "form": form,
        "version": version,
        "is_fixed": key in working_copy.FIXED_KEYS,
        "update": context["updates"].get(f"subsection:{key}"),
        "is_new": published is None,
        "is_edited": published and published.subsection != found.subsection,
        "authors": SectionText.objects.filter(key=key).count(),
        "inserts": _inserts(outline, found),
        "placeholders": PLACEHOLDERS.items(),
        "conditions": CONDITIONS.items(),
        "shown": validation.subsection(outline, context["chosen"], key),
    }
    return render(request, "standard/subsection.html", context, status=status)


def _inserts(outline: Outline, found: Placed) -> list[dict[str, Any]]:
    names = offered(outline)
    return [
        {"name": names.get(each.show, each.show), "insert": each, kind: source}
        for each in found.subsection.inserts
        for kind, _, source in [each.show.partition(":")]
    ]


@require_POST
def try_out(request: HttpRequest, key: str) -> JsonResponse:
    """The preview of a form that is still being typed. Nothing is saved."""
    actor_of(request).require(Right.MANAGE)
    outline = validation.with_typed(working_copy.outline(), key, request.POST.dict())
    shown = validation.subsection(outline, chosen_station(request), key)
    return JsonResponse({"html": render_to_string("standard/shown.html", {"shown": shown})})


@require_POST
def move(request: HttpRequest, key: str) -> HttpResponse:
    actions.move_subsection(actor_of(request), key, request.POST.get("place", ""))
    if "step" in request.POST:
        return redirect(f"{reverse('standard:index')}#{key}")
    messages.success(request, "Подраздел перенесен. Тексты станций перейдут вместе с ним.")
    return redirect("standard:subsection", key)


@require_POST
def retire(request: HttpRequest, key: str) -> HttpResponse:
    actions.retire_subsection(actor_of(request), key)
    if key in working_copy.placed(working_copy.outline()):
        return redirect("standard:subsection", key)
    messages.success(request, "Подраздел удален.")
    return redirect("standard:index")


@require_POST
def bring_back(request: HttpRequest, key: str) -> HttpResponse:
    actions.bring_back_subsection(actor_of(request), key)
    return redirect("standard:subsection", key)


@require_POST
def revert(request: HttpRequest, key: str) -> HttpResponse:
    actions.revert_subsection(actor_of(request), key, request.POST.get("version", ""))
    return redirect("standard:subsection", key)
