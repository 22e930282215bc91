"""The ``techmap`` command."""

import os
import sys


def main() -> None:
    if sys.argv[1:2] in (["calc"], ["timetable"]):
        os.environ["DJANGO_SETTINGS_MODULE"] = "techmap.calculators.settings"
    elif sys.argv[1:2] == ["runserver"]:  # Django's development server speaks no HTTPS
        os.environ.setdefault("TECHMAP_SITE_URL", "http://127.0.0.1:8000")
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "techmap.settings")
    from django.core.management import execute_from_command_line

    execute_from_command_line(sys.argv)
