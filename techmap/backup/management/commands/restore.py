from argparse import ArgumentParser
from io import StringIO
from pathlib import Path
from typing import Any

from django.apps import apps

from stations.management import base
from techmap.backup import stored
from techmap.backup.restoring import restore


class Command(base.Command):
    help = "Restore a backup of this or any earlier release into an empty data folder or database."
    needs_migrated_database = False

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE", help="an archive made by `techmap backup`")

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        manifest = restore(Path(file), upgrade_report := StringIO())
        self.stdout.write(f"Восстановлена копия от {manifest.created_at}. {manifest.summary}")
        self.stdout.write(upgrade_report.getvalue(), ending="")
        if manifest.lost:
            self.stderr.write("Копия была неполной. Верните недостающие файлы из более ранней копии.")
            for use in stored.uses(apps):
                if problem := stored.problem_with(use.sha256):
                    self.stderr.write(use.describe(problem))
