from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from stations.errors import NotFound
from stations.management import base
from stations.management.lookup import station_by_code
from techmap.maps import printing
from techmap.maps.models import Draft


class Command(base.Command):
    help = "Write a station's draft, or one of its editions, to a file."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("esr", help="the station's ЕСР code")
        parser.add_argument("--format", choices=printing.FORMATS, required=True)
        parser.add_argument("-o", "--output", type=Path, required=True)
        which = parser.add_mutually_exclusive_group()
        which.add_argument("--edition", type=int, metavar="N", help="the stored file of this edition")
        which.add_argument("--part", default="", help="one part of the draft, by its number or key")

    def handle(
        self, *, esr: str, format: str, output: Path, edition: int | None, part: str, **options: Any
    ) -> None:
        station = station_by_code(esr)
        if edition is not None:
            data = printing.edition_file(printing.find_edition(station, edition), format)
        elif Draft.objects.filter(station=station).exists():
            data = printing.draft_file(station, format, part)
        else:
            raise NotFound(
                f"Проект карты станции {station} не начат. Выполните: techmap create_map {station.esr}"
            )
        self.write_output(data, Path(output))
