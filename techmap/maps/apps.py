from typing import Any

from django.apps import AppConfig
from django.db.models.signals import post_migrate


def create_defaults(using: str, **kwargs: Any) -> None:
    from techmap.maps.upgrading import install_defaults, is_fully_migrated

    if is_fully_migrated(using):
        install_defaults()


class MapsConfig(AppConfig):
    name = "techmap.maps"

    def ready(self) -> None:
        from techmap.maps import consequences, receivers  # noqa: F401

        post_migrate.connect(create_defaults, sender=self)
