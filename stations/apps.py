from typing import Any

from django.apps import AppConfig
from django.db import connection
from django.db.models.signals import post_migrate

DIVISIONS = ("Минское", "Барановичское", "Брестское", "Гомельское", "Могилевское", "Витебское")


def create_divisions(**kwargs: Any) -> None:
    from stations.models import Division

    if Division._meta.db_table in connection.introspection.table_names() and not Division.objects.exists():
        Division.objects.bulk_create(Division(name=name, position=n) for n, name in enumerate(DIVISIONS))


class StationsConfig(AppConfig):
    name = "stations"

    def ready(self) -> None:
        post_migrate.connect(create_divisions, sender=self)
