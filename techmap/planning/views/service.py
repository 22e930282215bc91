"""The traffic service's pages: spreading the work, orders and periods."""

from typing import Any

from django.contrib import messages
from django.forms import BaseForm
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.urls import reverse

from stations.access import Actor, Right, actor_of
from stations.text import plural
from techmap.planning import actions
from techmap.planning.forms import PeriodsForm, SpreadForm, WideOrderForm
from techmap.planning.models import Code, Periods
from techmap.planning.views.http import refusal_shown


def _manager(request: HttpRequest) -> tuple[Actor, QueryDict | None]:
    """With what they sent, if anything."""
    actor = actor_of(request)
    actor.require(Right.MANAGE)
    return actor, request.POST if request.method == "POST" else None


def _page(
    request: HttpRequest, form: BaseForm, template: str = "site/form.html", **words: Any
) -> HttpResponse:
    return render(request, template, {"form": form, **words}, status=400 if form.is_bound else 200)


def spread(request: HttpRequest) -> HttpResponse:
    actor, sent = _manager(request)
    form = SpreadForm(sent, initial={"division": request.GET.get("division")})
    if form.is_valid():
        with refusal_shown(form):
            division = form.cleaned_data["division"]
            count = actions.spread_plan(actor, division, review=False)
            messages.success(request, f"Распределено по месяцам карт: {count}.")
            return redirect(
                reverse("planning:dashboard", query={"division": division.pk} if division else None)
            )
    intro = (
        "Карты каждого отделения распределяются по месяцам как можно равномернее. "
        "Сроки не меняются, и ни одна карта не ставится позже своего срока."
    )
    return _page(request, form, title="Распределение работы по месяцам", intro=intro, submit="Распределить")


def order(request: HttpRequest) -> HttpResponse:
    actor, sent = _manager(request)
    form = WideOrderForm(sent)
    if form.is_valid():
        with refusal_shown(form, "due"):
            stations = form.stations()
            actions.give_order(actor, stations, form.cleaned_data["text"], form.cleaned_data["due"])
            messages.success(
                request, f"Указание дано {plural(len(stations), 'станции', 'станциям', 'станциям')}."
            )
            return redirect(reverse("planning:dashboard", query={"reason": Code.ORDER}))
    intro = "Указание выполнено, когда утверждена редакция, отправленная на согласование после него."
    return _page(request, form, title="Указание о переработке карт", intro=intro, submit="Дать указание")


def periods(request: HttpRequest) -> HttpResponse:
    actor, sent = _manager(request)
    form = PeriodsForm(sent, instance=Periods.current())
    if form.is_valid():
        with refusal_shown(form):
            actions.save_periods(actor, form.instance)
            messages.success(request, "Сроки сохранены.")
            return redirect("planning:dashboard")
    intro = "Сроки действуют для всей дороги. После сохранения план пересчитывается."
    return _page(request, form, title="Сроки плана и напоминаний", intro=intro)
