from typing import Any

from django.apps import AppConfig
from django.db import connection
from django.db.models.signals import post_migrate


def create_defaults(**kwargs: Any) -> None:
    from techmap.maps import norms
    from techmap.maps.models import Norm
    from techmap.maps.outline import versions

    if Norm._meta.db_table in connection.introspection.table_names():
        versions.install_default()
        norms.install_missing()


class MapsConfig(AppConfig):
    name = "techmap.maps"

    def ready(self) -> None:
        from techmap.maps import receivers  # noqa: F401

        post_migrate.connect(create_defaults, sender=self)
