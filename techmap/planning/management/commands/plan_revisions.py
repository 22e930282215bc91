from datetime import date
from typing import Any

from django.core.management.base import CommandParser
from django.utils import timezone

from stations.errors import Refused
from stations.management import base
from stations.text import quoted, show_date
from techmap.planning import refresh
from techmap.planning.listing import as_json, with_review
from techmap.planning.marks import BACKLOG
from techmap.planning.models import Item

YEARS = range(1900, 2200)


class Command(base.Command):
    help = "Run the daily sweep, and print the revision plan's open items. Exits with 1 if a station failed."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--today", metavar="YYYY-MM-DD", help="sweep as on this day")
        parser.add_argument("--json", action="store_true", help="print the items as JSON")

    def handle(self, *, today: str | None, json: bool, **options: Any) -> None:
        day = timezone.localdate() if today is None else _day(today)
        refresh.sweep(day, progress=True)
        failed = list(BACKLOG.failed.select_related("station").order_by("station__sort_key"))
        items = list(with_review(Item.objects.open()))
        if json:
            self.print_json([as_json(item) for item in items])
        else:
            self._print(items, day)
            if failed:
                self.stdout.write(f"План неполный. Не пересчитано станций: {len(failed)}.")
        if failed:
            lines = (f"  {each.station.esr} {each.station}: {each.error}" for each in failed)
            raise Refused("\n".join(["Не удалось пересчитать план этих станций:", *lines]))

    def _print(self, items: list[Item], day: date) -> None:
        for item in items:
            late = ", просрочено" if item.due < day else ""
            self.stdout.write(f"{item.station.esr} {item.station}: до {show_date(item.due)}{late}")
            for reason in item.reasons.all():
                self.stdout.write(f"  – {reason.text}")
        self.stdout.write(f"Станций в плане: {len(items)}.")


def _day(typed: str) -> date:
    try:
        day = date.fromisoformat(typed)
    except ValueError:
        raise Refused(f"В --today нужна дата вида 2026-12-21, а указано {quoted(typed)}.") from None
    if day.year not in YEARS:
        raise Refused(f"Год в --today должен быть от {YEARS[0]} до {YEARS[-1]}.")
    return day
