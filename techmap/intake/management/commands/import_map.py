from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from stations.access import SYSTEM
from stations.exchange.uploads import read_path
from stations.management import base
from stations.management.lookup import station_by_code
from techmap.intake.actions import Report, import_map
from techmap.intake.word.plan import make_plan

_ACTIONS = {"replaced": "текст заменен", "added": "текст дополнен"}


class Command(base.Command):
    help = "Read a Word map into a station's draft, starting one if need be. The rest goes to the tray."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("esr", help="the station's ЕСР code")
        parser.add_argument("file", type=Path, help="a .docx file")
        parser.add_argument("--facts", action="store_true", help="also store recognised tables as facts")
        parser.add_argument("--json", action="store_true", help="print what went where as JSON")

    def handle(self, *, esr: str, file: Path, facts: bool, json: bool, **options: Any) -> None:
        station = station_by_code(esr)
        plan = make_plan(SYSTEM, station, read_path(file))
        report = import_map(
            SYSTEM, station, plan, file.name, facts=plan.sound_offers if facts else plan.known_offers
        )
        if json:
            self.print_json(asdict(report))
        else:
            self.stdout.write("\n".join(_lines(report)))


def _lines(report: Report) -> Iterator[str]:
    for section in report.sections:
        if action := _ACTIONS.get(section["action"]):
            kept = "; прежний остался в журнале" if section["replaced_own_text"] else ""
            yield f"{section['title']}: {action}{kept}."
    yield from (f"В лоток: «{item['title']}». {item['reason']}" for item in report.tray if item["new"])
    yield from (f"Пропущено: «{each['heading']}». {each['reason']}".strip() for each in report.skipped)
    for offer in report.facts:
        state = offer["problem"] or f"изменений: {len(offer['changes'])}."
        advice = "" if offer["imported"] or offer["problem"] else " Загрузить в данные станции: --facts."
        yield f"Распознана таблица «{offer['title']}»; {state}{advice}"
    yield from (f"Не перенесено: {what}." for what in report.not_kept)
    yield from report.notes
    yield report.summary
