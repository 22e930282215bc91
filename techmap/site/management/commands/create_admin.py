from typing import Any

from django.core.management.base import CommandParser

from stations.management import base
from techmap.accounts.actions import create_administrator


class Command(base.Command):
    help = "Add an administrator, and print their generated password once."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("username", nargs="?", default="admin")
        parser.add_argument("--email", default="", help="where a link to reset the password can be sent")

    def handle(self, *, username: str, email: str, **options: Any) -> None:
        password = create_administrator(username, email)
        self.stdout.write(f"Пользователь и пароль (показывается один раз):\n  {username:9} {password}")
