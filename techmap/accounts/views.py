"""The administrator's pages, and changing one's own password."""

from django.contrib import messages
from django.contrib.auth.views import PasswordChangeView
from django.contrib.messages.views import SuccessMessageMixin
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse_lazy
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from stations.access import Right, actor_of
from stations.models import Grant
from stations.text import fold
from stations.views.http import page_of
from techmap.accounts import actions
from techmap.accounts.forms import ChangePasswordForm, GrantForm, UserForm
from techmap.accounts.models import User


class ChangePassword(SuccessMessageMixin, PasswordChangeView):
    form_class = ChangePasswordForm
    template_name = "site/form.html"
    title = "Смена пароля"
    success_url = reverse_lazy("home")
    success_message = "Пароль изменен."


def users(request: HttpRequest) -> HttpResponse:
    actor_of(request).require(Right.ADMINISTER)
    words = fold(request.GET.get("q", "")).split()
    everyone = User.objects.prefetch_related("grants__station", "grants__division", "grants__line")
    found = [user for user in everyone if all(word in _searched_text(user) for word in words)]
    return render(request, "accounts/users.html", {"page": page_of(request, found)})


def _searched_text(user: User) -> str:
    return fold(" ".join([user.username, user.full_name, user.post, *map(str, user.grants.all())]))


@never_cache
def new_user(request: HttpRequest) -> HttpResponse:
    actor = actor_of(request)
    actor.require(Right.ADMINISTER)
    form = UserForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        password = actions.create_user(actor, form.instance)
        return render(
            request, "accounts/password_issued.html", {"account": form.instance, "password": password}
        )
    return render(request, "site/form.html", {"form": form, "title": "Новый пользователь"})


def user(request: HttpRequest, pk: int) -> HttpResponse:
    actor = actor_of(request)
    actor.require(Right.ADMINISTER)
    account = get_object_or_404(User, pk=pk)
    granting = "role" in request.POST
    form = UserForm(request.POST if request.POST and not granting else None, instance=User.objects.get(pk=pk))
    grant_form = GrantForm(request.POST if granting else None, instance=Grant(user=account))
    if form.is_valid():
        actions.save_user(actor, form.instance)
    elif grant_form.is_valid():
        actions.grant_role(actor, grant_form.instance)
    else:
        return render(
            request, "accounts/user.html", {"account": account, "form": form, "grant_form": grant_form}
        )
    messages.success(request, "Сохранено.")
    return redirect("accounts:user", pk)


@require_POST
@never_cache
def issue_password(request: HttpRequest, pk: int) -> HttpResponse:
    actor = actor_of(request)
    actor.require(Right.ADMINISTER)
    account = get_object_or_404(User, pk=pk)
    password = actions.issue_password(actor, account)
    return render(request, "accounts/password_issued.html", {"account": account, "password": password})


@require_POST
def revoke_role(request: HttpRequest, pk: int) -> HttpResponse:
    actor = actor_of(request)
    actor.require(Right.ADMINISTER)
    grant = get_object_or_404(Grant, pk=pk)
    actions.revoke_role(actor, grant)
    return redirect("accounts:user", grant.user_id)
