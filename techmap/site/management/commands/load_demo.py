from argparse import ArgumentParser
from typing import Any

from django.db import transaction
from django.utils import timezone

from stations.errors import Refused
from stations.management import base
from techmap.planning.refresh import sweep
from techmap.site import demo


class Command(base.Command):
    help = "Load the demo: real lines with made-up facts, editions and a plan, and a user for each role."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--network", type=int, default=0, metavar="N", help="also add N synthetic stations with full maps"
        )

    def handle(self, *args: Any, network: int, **options: Any) -> None:
        with transaction.atomic():  # a failure must not leave users whose passwords nobody saw
            passwords, left_out = demo.load_railway(), []
            if network:
                demo.load_paper_editions(demo.load_network(network, progress=True))
            is_new, has_grown = demo.is_untouched(), False
            try:
                has_grown = demo.load_kinds()
            except Refused as refusal:
                left_out.append(f"станции других видов. {refusal}")
            if is_new:
                left_out += demo.load_history()
            if is_new or has_grown or network:
                sweep(timezone.localdate(), progress=True)
        self.stdout.write("Демонстрационные данные загружены.")
        for part in left_out:
            self.stdout.write(f"Пропущено – {part}")
        if network:
            self.stdout.write(f"Добавлено синтетических станций: {network}.")
        if passwords:
            self.stdout.write("Пользователи и пароли (показываются один раз):")
        for username, password in passwords.items():
            self.stdout.write(f"  {username:<11} {password}")
