from argparse import ArgumentParser
from typing import Any

from django.db import transaction

from stations.management import base
from techmap.site.demo import load_network, load_railway


class Command(base.Command):
    help = "Load the demo: two real lines with made-up facts, and a user for each role."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--network", type=int, default=0, metavar="N", help="also add N synthetic stations with full maps"
        )

    def handle(self, *args: Any, network: int, **options: Any) -> None:
        with transaction.atomic():  # a refused network must not leave users whose passwords nobody saw
            passwords = load_railway()
            if network:
                load_network(network, progress=True)
        self.stdout.write("Демонстрационные данные загружены.")
        if network:
            self.stdout.write(f"Добавлено синтетических станций: {network}.")
        if passwords:
            self.stdout.write("Пользователи и пароли (показываются один раз):")
        for username, password in passwords.items():
            self.stdout.write(f"  {username:<10}{password}")
