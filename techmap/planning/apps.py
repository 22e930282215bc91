from typing import Any

from django.apps import AppConfig
from django.db.models.signals import post_migrate


def review_after_upgrade(using: str, **kwargs: Any) -> None:
    from techmap.maps.upgrading import install_defaults, is_fully_migrated
    from techmap.planning.baselines import keep_after_upgrade
    from techmap.planning.reprints import mark_after_upgrade

    if is_fully_migrated(using):
        install_defaults()
        keep_after_upgrade()
        mark_after_upgrade()


class PlanningConfig(AppConfig):
    name = "techmap.planning"

    def ready(self) -> None:
        from techmap.planning import receivers  # noqa: F401

        post_migrate.connect(review_after_upgrade, sender=self)
