"""One shape for every error: a page for people, ``{"code", "message"}`` for scripts."""

import sys
from typing import Any

from django.core.exceptions import RequestDataTooBig
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.utils.deprecation import MiddlewareMixin

from stations.errors import Refused
from techmap.accounts.middleware import wants_json
from techmap.site.outages import Outage, outage_behind

RETRY_SECONDS = 30


def answer(request: HttpRequest, status: int, code: str, message: str, **details: Any) -> HttpResponse:
    if wants_json(request):
        return JsonResponse({"code": code, "message": message, **details}, status=status)
    # The frame needs the database and a session.
    if code in ("server_error", "database_unavailable", "disk_full") or not hasattr(request, "user"):
        return HttpResponse(render_to_string("site/error.html", {"message": message}), status=status)
    return render(request, "site/error.html", {"message": message}, status=status)


def _come_back_later(request: HttpRequest, outage: Outage) -> HttpResponse:
    response = answer(request, outage.status, outage.code, outage.message)
    response["Retry-After"] = RETRY_SECONDS
    return response


class RefusalMiddleware(MiddlewareMixin):
    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if isinstance(error, Refused):
            return answer(request, error.status, error.code, str(error), **error.details())
        return None


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    if outage := outage_behind(exception):  # Django calls a session that it cannot save a bad request
        return _come_back_later(request, outage)
    if isinstance(exception, RequestDataTooBig):
        return answer(request, 413, "too_large", "Запрос больше допустимых 10 МБ.")
    message = (
        "Запрос не принят. Если сайт открыт по новому адресу, "
        "укажите его в TECHMAP_SITE_URL или TECHMAP_ALLOWED_HOSTS."
    )
    return answer(request, 400, "bad_request", message)


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    return answer(request, 404, "not_found", "По этому адресу ничего нет.")


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    return answer(request, 403, "csrf_failed", "Страница устарела. Обновите ее и повторите действие.")


def server_error(request: HttpRequest) -> HttpResponse:
    """Outages are told here and not in a middleware, since the sign-in check meets them before any view."""
    if outage := outage_behind(sys.exception()):
        return _come_back_later(request, outage)
    message = "На сервере произошла ошибка. Повторите позже; если не поможет, сообщите администратору."
    return answer(request, 500, "server_error", message)
