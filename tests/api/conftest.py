import pytest
from rest_framework.test import APIClient

from stations.access import SYSTEM
from techmap.accounts.models import User
from techmap.api.actions import create_token


class Script(APIClient):
    """A token's client. Addresses are relative to the API's root, and bodies are JSON."""

    default_format = "json"

    def generic(self, method, path, *args, **kwargs):
        return super().generic(method, path if path.startswith("/") else f"/api/v1/{path}", *args, **kwargs)


@pytest.fixture
def api(demo):
    """``api("station")``: a client with a new token of that user, and no session."""

    def connect(username):
        client = Script(enforce_csrf_checks=True)
        secret = create_token(SYSTEM, User.objects.get(username=username))
        client.credentials(HTTP_AUTHORIZATION=f"Token {secret}")
        return client

    return connect
