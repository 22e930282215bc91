from collections.abc import Callable
from typing import Any

from django.contrib.auth.middleware import LoginRequiredMiddleware
from django.http import HttpRequest, JsonResponse


def wants_json(request: HttpRequest) -> bool:
    return "application/json" in (
        request.content_type,
        request.headers.get("Accept"),
    ) or request.path.startswith("/api/")


class SignInRequiredMiddleware(LoginRequiredMiddleware):
    """Every page needs a sign-in. A script is told so with 401, since a redirect would look like a save."""

    def handle_no_permission(self, request: HttpRequest, view_func: Callable[..., Any]) -> Any:
        if wants_json(request):
            return JsonResponse(
                {"code": "not_authenticated", "message": "Нужно войти в систему."}, status=401
            )
        return super().handle_no_permission(request, view_func)
