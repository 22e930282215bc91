"""Every error is ``{"code", "message"}``, with ``errors`` when particular fields are at fault."""

from collections.abc import Iterable, Iterator
from typing import Any

from django.http import Http404
from rest_framework import exceptions
from rest_framework.response import Response

from stations.errors import Refused

_PLAIN = {
    "not_authenticated": "Нужно войти в систему или передать заголовок «Authorization: Token …».",
    "not_found": "По этому адресу ничего нет.",
    "method_not_allowed": "Этот метод здесь не поддерживается. Допустимые указаны в заголовке Allow.",
    "unsupported_media_type": "Нужен Content-Type application/json, для файла – multipart/form-data.",
    "not_acceptable": "Ответ в формате из заголовка Accept невозможен.",
    "parse_error": "Тело запроса не удается прочитать.",
}


class Invalid(Refused):
    """``problems`` pairs a field's path, such as ``rows[2].number``, with a message."""

    code = "invalid"

    def __init__(self, problems: Iterable[tuple[str, str]]) -> None:
        self.problems = list(problems)
        field, message = self.problems[0]
        super().__init__(f"Поле «{field}»: {message}" if field else message)

    def details(self) -> dict[str, Any]:
        return {"errors": [{"field": field, "message": message} for field, message in self.problems]}


class Unreadable(Refused):
    code = "parse_error"


class TooLarge(Refused):
    code = "too_large"
    status = 413


class VersionRequired(Refused):
    code = "precondition_required"
    status = 428


def by_path(detail: Any, path: str = "") -> Iterator[tuple[str, str]]:
    """The nested errors of a serializer or a form, flat."""
    if isinstance(detail, str):
        yield path, str(detail)
    elif isinstance(detail, dict):
        for key, inner in detail.items():
            step = f"[{key}]" if isinstance(key, int) else f".{key}"
            yield from by_path(inner, path if key == "__all__" else (path + step).removeprefix("."))
    else:
        for inner in detail:
            yield from by_path(inner, path)


def handle(error: Exception, context: dict[str, Any]) -> Response | None:
    if isinstance(error, Http404):
        error = exceptions.NotFound()
    if isinstance(error, exceptions.ValidationError):
        error = Invalid(by_path(error.detail))
    if isinstance(error, Refused):
        return Response({"code": error.code, "message": str(error), **error.details()}, error.status)
    if not isinstance(error, exceptions.APIException):
        return None
    body = {"code": error.default_code, "message": _PLAIN.get(error.default_code, str(error.detail))}
    headers = {"WWW-Authenticate": "Token"} if error.status_code == 401 else None
    return Response(body, error.status_code, headers=headers)
