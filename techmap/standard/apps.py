import sys
from typing import Any

from django.apps import AppConfig
from django.db.models.signals import post_migrate


def take_release_defaults(using: str, **kwargs: Any) -> None:
    from techmap.maps.upgrading import is_fully_migrated
    from techmap.standard.upgrade import upgrade

    if is_fully_migrated(using):
        for line in upgrade():  # at any verbosity, since `serve` and `restore` migrate quietly
            (kwargs.get("stdout") or sys.stdout).write(f"{line}\n")


class StandardConfig(AppConfig):
    name = "techmap.standard"

    def ready(self) -> None:
        post_migrate.connect(take_release_defaults, sender=self)
