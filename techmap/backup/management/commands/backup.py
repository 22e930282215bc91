from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError

from stations.management import base
from techmap.backup.saving import back_up

INCOMPLETE = 3


class Command(base.Command):
    help = (
        "Write the data and the stored files to one archive, while the site is in use. "
        f"Exits with {INCOMPLETE} if the archive is written but a stored file was missing or damaged."
    )
    needs_migrated_database = False  # a new release can back up the database that it is about to migrate

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE", help="a new file, or an earlier backup")

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        path, manifest = back_up(Path(file))
        self.stdout.write(f"Резервная копия записана: {path}. {manifest.summary}")
        if manifest.lost:
            lines = ["Копия неполная: данные сохранены, но в нее не вошли эти файлы.", *manifest.lost]
            lines.append("Верните их из прежней копии и повторите команду.")
            raise CommandError("\n".join(lines), returncode=INCOMPLETE)
