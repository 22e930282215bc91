from dataclasses import asdict
from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from stations.access import SYSTEM
from stations.exchange.register import import_register
from stations.exchange.uploads import read_path
from stations.management import base


class Command(base.Command):
    help = (
        "Create or update stations and lines by ЕСР code from the tariff guide or a list (CSV, XLSX, JSON)."
    )

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path)
        parser.add_argument("--dry-run", action="store_true", help="report the changes without storing them")
        parser.add_argument("--json", action="store_true", help="print the report as JSON")

    def handle(self, *, file: Path, dry_run: bool, json: bool, **options: Any) -> None:
        report = import_register(SYSTEM, read_path(Path(file)), dry_run=dry_run, progress=True)
        if json:
            self.print_json({**asdict(report), "dry_run": dry_run})
        else:
            # A new line's sections are many and harmless, and the summary counts them.
            ending = [each.text for each in report.consequences if dry_run or each.code != "section.added"]
            if dry_run:
                ending = [*report.changes, *ending, "Пробный запуск: ничего не сохранено."]
            self.stdout.write("\n".join(report.summary() + report.remarks + ending))
