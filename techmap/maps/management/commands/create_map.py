from typing import Any

from django.core.management.base import CommandParser

from stations.access import SYSTEM
from stations.management import base
from stations.management.lookup import station_by_code
from techmap.maps.actions.drafts import start_draft
from techmap.maps.models import Draft


class Command(base.Command):
    help = "Start a station's draft from the outline. A draft that exists is left as it is."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("esr", help="the station's ЕСР code")

    def handle(self, *, esr: str, **options: Any) -> None:
        station = station_by_code(esr)
        state = "уже начат" if Draft.objects.filter(station=station).exists() else "создан"
        start_draft(SYSTEM, station)
        self.stdout.write(f"Проект карты станции {station} {state}.")
