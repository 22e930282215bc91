"""Who is asking. DRF's views are exempt from the sign-in middleware, so these stand in for it."""

from django.http import HttpRequest
from drf_spectacular.authentication import SessionScheme
from drf_spectacular.extensions import OpenApiAuthenticationExtension
from rest_framework import authentication, exceptions
from rest_framework.request import Request

from stations.errors import Forbidden
from techmap.accounts.models import User
from techmap.api.models import Token


class CsrfFailed(Forbidden):
    code = "csrf_failed"


class TokenAuthentication(authentication.BaseAuthentication):
    def authenticate(self, request: Request) -> tuple[User, Token] | None:
        scheme, _, secret = request.headers.get("Authorization", "").partition(" ")
        if scheme.lower() != "token":
            return None
        token = Token.objects.select_related("user").filter(digest=Token.digest_of(secret.strip())).first()
        if token is None or token.fault:
            cause = token.fault if token else "такого токена нет"
            raise exceptions.AuthenticationFailed(f"Токен не принят: {cause}.")
        return token.user, token

    def authenticate_header(self, request: HttpRequest) -> str:
        return "Token"


class SessionAuthentication(authentication.SessionAuthentication):
    def enforce_csrf(self, request: Request) -> None:
        try:
            super().enforce_csrf(request)
        except exceptions.PermissionDenied:
            raise CsrfFailed("Запросу без токена API нужен верный заголовок X-CSRFToken.") from None


class _TokenScheme(OpenApiAuthenticationExtension):
    target_class = TokenAuthentication
    name = "token"

    def get_security_definition(self, auto_schema: object) -> dict[str, str]:
        return {"type": "apiKey", "in": "header", "name": "Authorization", "description": "`Token <secret>`"}


class _SessionScheme(SessionScheme):
    target_class = "techmap.api.authentication.SessionAuthentication"
    name = "session"
