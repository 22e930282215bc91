"""The ``techmap`` command."""

import os
import sys


def main() -> None:
    if sys.argv[1:2] == ["calc"]:
        os.environ["DJANGO_SETTINGS_MODULE"] = "techmap.calculators.settings"
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "techmap.settings")
    from django.core.management import execute_from_command_line

    execute_from_command_line(sys.argv)
