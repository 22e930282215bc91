"""A forgotten password, replaced through a link sent by e-mail."""

import logging
from contextlib import suppress
from threading import Thread
from typing import Any

from django.conf import settings
from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import PasswordResetForm
from django.contrib.auth.tokens import default_token_generator
from django.contrib.auth.views import INTERNAL_RESET_SESSION_TOKEN, PasswordResetConfirmView
from django.core.cache import cache
from django.core.mail import send_mail
from django.db import connection
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.http import urlsafe_base64_encode

from techmap.accounts import actions
from techmap.accounts.forms import NewPasswordForm
from techmap.accounts.models import User

logger = logging.getLogger(__name__)

REQUESTS_PER_ADDRESS = 10
PAUSE_SECONDS = 15 * 60


@login_not_required
def forgotten_password(request: HttpRequest) -> HttpResponse:
    form, status = PasswordResetForm(request.POST if request.method == "POST" else None), 200
    if settings.EMAIL_HOST and form.is_valid():
        if _has_requests_left(request.META.get("REMOTE_ADDR", "")):
            # Apart from the request, so that neither the answer nor its delay tells whose address this is.
            Thread(target=_send_links, args=(form.cleaned_data["email"],), name="password reset").start()
            messages.success(
                request,
                "Если этот адрес указан в учетной записи, на него придет письмо со ссылкой. "
                "Если письма нет, обратитесь к администратору.",
            )
            return redirect("accounts:sign-in")
        form.add_error(None, "Слишком много запросов. Повторите через 15 минут.")
        status = 429
    context = {"form": form, "has_mail": bool(settings.EMAIL_HOST)}
    return render(request, "accounts/forgotten_password.html", context, status=status)


def _has_requests_left(client: str) -> bool:
    key = f"password-reset:{client}"
    made = cache.get(key, 0)
    if made >= REQUESTS_PER_ADDRESS:
        return False
    with suppress(OSError):
        cache.set(key, made + 1, PAUSE_SECONDS)
    return True


def _send_links(email: str) -> None:
    try:
        for user in User.objects.filter(email__iexact=email, is_active=True):
            if actions.claim_reset_letter(user):
                send_mail("Техкарта: восстановление пароля", _letter(user), None, [user.email])
    except OSError as error:
        logger.warning("The mail server did not take a password reset letter: %s", error)
    finally:
        connection.close()


def _letter(user: User) -> str:
    proof = [urlsafe_base64_encode(str(user.pk).encode()), default_token_generator.make_token(user)]
    link = settings.SITE_URL + reverse("accounts:reset-password", args=proof)
    return render_to_string("accounts/reset_letter.txt", {"account": user, "link": link})


class ResetPassword(PasswordResetConfirmView):
    form_class = NewPasswordForm
    template_name = "accounts/reset_password.html"

    def get_user(self, uidb64: str) -> Any:
        user = super().get_user(uidb64)
        return user if user and user.is_active else None

    def form_valid(self, form: Any) -> HttpResponse:
        actions.reset_password(form.user, form.cleaned_data["new_password1"])
        del self.request.session[INTERNAL_RESET_SESSION_TOKEN]
        messages.success(self.request, "Пароль изменен. Войдите с новым паролем.")
        return redirect("accounts:sign-in")
