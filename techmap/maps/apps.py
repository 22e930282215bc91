from typing import Any

from django.apps import AppConfig
from django.db import connection
from django.db.models.signals import post_migrate


def create_defaults(**kwargs: Any) -> None:
    from techmap.maps import norms, outline_versions
    from techmap.maps.models import Norm

    if Norm._meta.db_table in connection.introspection.table_names():
        outline_versions.install_default()
        norms.install_missing()


class MapsConfig(AppConfig):
    name = "techmap.maps"

    def ready(self) -> None:
        from techmap.maps import receivers  # noqa: F401

        post_migrate.connect(create_defaults, sender=self)
