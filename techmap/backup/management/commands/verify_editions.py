from argparse import ArgumentParser
from dataclasses import asdict
from typing import Any

from django.apps import apps
from tqdm import tqdm

from stations.errors import Refused
from stations.management import base
from techmap.backup import stored


class Command(base.Command):
    help = "Check every edition's files and every picture against their hashes. Exits with 1 if any is bad."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--json", action="store_true", help="print the result as JSON")

    def handle(self, *args: Any, json: bool, **options: Any) -> None:
        uses = list(stored.uses(apps))
        editions = len({(use.station, use.edition) for use in uses if use.edition is not None})
        pictures = sum(use.edition is None for use in uses)
        bad = [
            (use, problem)
            for use in tqdm(uses, "Файлы", disable=None, leave=False)
            if (problem := stored.problem_with(use.sha256))
        ]
        if json:
            problems = [asdict(use) | {"problem": problem} for use, problem in bad]
            self.print_json({"editions": editions, "pictures": pictures, "problems": problems})
        else:
            for use, problem in bad:
                self.stdout.write(use.describe(problem))
            verdict = "" if bad else " Все файлы целы."
            self.stdout.write(f"Проверено редакций: {editions}, рисунков: {pictures}.{verdict}")
        if bad:
            raise Refused(f"Неисправных файлов: {len(bad)}. Верните их из резервной копии.")
