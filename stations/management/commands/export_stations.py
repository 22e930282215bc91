import json
import sys
from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from stations.errors import Refused
from stations.exchange.register import COLUMNS, register_rows
from stations.exchange.spreadsheets import WRITERS
from stations.exchange.tables import export_cells
from stations.management import base
from stations.models import Station


class Command(base.Command):
    help = "Write the register of stations in a form that import_stations reads back."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--format", choices=["json", *WRITERS], required=True)
        parser.add_argument("-o", "--output", type=Path, help="the file to write; standard output by default")

    def handle(self, *, format: str, output: Path | None, **options: Any) -> None:
        if format == "xlsx" and output is None and sys.stdout.isatty():
            raise Refused("Для формата xlsx укажите файл: -o stations.xlsx")
        rows = register_rows(Station.objects.all())
        if format == "json":
            data = (json.dumps(rows, ensure_ascii=False, indent=2) + "\n").encode()
        else:
            data = WRITERS[format](export_cells(COLUMNS, rows))
        self.write_output(data, output)
