"""One shape for every error: a page for people, ``{"code", "message"}`` for scripts."""

from typing import Any

from django.core.exceptions import RequestDataTooBig
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.utils.deprecation import MiddlewareMixin

from stations.errors import Refused
from techmap.accounts.middleware import wants_json


def answer(request: HttpRequest, status: int, code: str, message: str, **details: Any) -> HttpResponse:
    if wants_json(request):
        return JsonResponse({"code": code, "message": message, **details}, status=status)
    if status == 500 or not hasattr(request, "user"):  # the frame needs the database and a session
        return HttpResponse(render_to_string("site/error.html", {"message": message}), status=status)
    return render(request, "site/error.html", {"message": message}, status=status)


class RefusalMiddleware(MiddlewareMixin):
    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if isinstance(error, Refused):
            return answer(request, error.status, error.code, str(error), **error.details())
        return None


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    if isinstance(exception, RequestDataTooBig):
        return answer(request, 413, "too_large", "Запрос больше допустимых 10 МБ.")
    message = "Запрос не принят. Если сайт открыт по новому адресу, добавьте его в TECHMAP_ALLOWED_HOSTS."
    return answer(request, 400, "bad_request", message)


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    return answer(request, 404, "not_found", "По этому адресу ничего нет.")


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    return answer(request, 403, "csrf_failed", "Страница устарела. Обновите ее и повторите действие.")


def server_error(request: HttpRequest) -> HttpResponse:
    message = "На сервере произошла ошибка. Повторите позже; если не поможет, сообщите администратору."
    return answer(request, 500, "server_error", message)
