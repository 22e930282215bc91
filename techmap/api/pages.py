"""The API's pages for people: its reference, and tokens."""

import json
from functools import cache

from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import login_not_required, login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe
from drf_spectacular.generators import SchemaGenerator

from stations.access import actor_of
from stations.views.http import page_of
from techmap.accounts.models import User
from techmap.api import actions


@cache
def _schema() -> str:
    return json.dumps(SchemaGenerator().get_schema(public=True), ensure_ascii=False, default=str)


@login_not_required  # it is made from the code alone, and holds no data
@require_safe
def schema(request: HttpRequest) -> HttpResponse:
    return HttpResponse(_schema(), "application/json")


@login_not_required
@require_safe
def docs(request: HttpRequest) -> HttpResponse:
    return render(request, "api/docs.html")


class TokenForm(forms.Form):
    name = forms.CharField(
        label="Название", max_length=actions.MAX_NAME, help_text="Какая программа будет им пользоваться."
    )
    days = forms.IntegerField(
        label="Срок действия, дней",
        required=False,
        initial=365,
        min_value=1,
        max_value=actions.MAX_DAYS,
        help_text="Если не указан, токен действует до отзыва.",
    )


@login_not_required  # under /api/ the middleware answers 401, and a person needs the way to sign in
@login_required
@never_cache
def tokens(request: HttpRequest) -> HttpResponse:
    """Only a session gets here, so a token cannot outlive itself by making another."""
    actor, secret = actor_of(request), ""
    form = TokenForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        secret = actions.create_token(actor, User.objects.get(pk=actor.signatory()), **form.cleaned_data)
        form = TokenForm()
    context = {"form": form, "secret": secret, "page": page_of(request, actions.revocable(actor))}
    return render(request, "api/tokens.html", context, status=400 if form.errors else 200)


@require_POST
def revoke(request: HttpRequest, pk: int) -> HttpResponse:
    actions.revoke_token(actor_of(request), pk)
    messages.success(request, "Токен отозван.")
    return redirect("api:tokens")
