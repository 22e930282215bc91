from typing import Any

from django.core.management.base import CommandParser

from stations.access import SYSTEM
from stations.errors import NotFound
from stations.management import base
from stations.text import quoted, tidy
from techmap.accounts.models import User
from techmap.api.actions import create_token


class Command(base.Command):
    help = "Print a new API token for a user, alone. It cannot be shown again."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("username")
        parser.add_argument("--days", type=int, help="expire after this many days (default: never)")
        parser.add_argument("--name", default="", help="what the token is for")

    def handle(self, *, username: str, days: int | None, name: str, **options: Any) -> None:
        user = User.objects.filter(username=tidy(username)).first()
        if user is None:
            raise NotFound(f"Пользователя {quoted(username)} нет.")
        self.stdout.write(create_token(SYSTEM, user, name, days))
