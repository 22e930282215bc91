import json
from argparse import ArgumentParser
from decimal import Decimal
from pathlib import Path
from typing import Any

from stations.errors import Refused
from stations.exchange.spreadsheets import write_xlsx
from techmap.calculators.management.commands import calc
from techmap.calculators.reading import read_json
from techmap.document.errors import RenderError
from techmap.timetable import sheets, terminal
from techmap.timetable.building import build
from techmap.timetable.drawing import draw
from techmap.timetable.filling import fill
from techmap.timetable.model import Graph
from techmap.timetable.reading import TimetableError, read
from techmap.timetable.rules import conflicts


class Command(calc.Command):
    help = "Build a line's train graph from a JSON file, and print its timetable. Needs no database."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", metavar="FILE", help="the line and its trains; - for standard input")
        parser.add_argument("--json", action="store_true", dest="as_json", help="print JSON alone")
        parser.add_argument(
            "--fill", type=int, metavar="METRES", help="fill the day with freight pairs of this length"
        )
        parser.add_argument("--svg", type=Path, metavar="FILE", help="write the drawing")
        parser.add_argument("--pdf", type=Path, metavar="FILE", help="write the tables and the drawing on A4")
        parser.add_argument("--xlsx", type=Path, metavar="FILE", help="write the timetable")

    def handle(self, *, file: str | None, as_json: bool, **options: Any) -> None:
        try:
            problem = read(_parsed(calc._read(file)))
            graph = build(problem) if options["fill"] is None else fill(problem, length_m=options["fill"])
            for kind, write in {"svg": _svg, "pdf": _pdf, "xlsx": _xlsx}.items():
                if options[kind]:
                    self.write_output(write(graph), options[kind])
        except (TimetableError, RenderError) as error:
            raise Refused(str(error)) from error
        self._show(terminal.as_json(graph) if as_json else None, terminal.lines(graph), as_json)


def _parsed(data: bytes) -> object:
    """The calculators' reader keeps numbers as decimals, and a timetable takes plain ones."""

    def plain(number: Decimal) -> int | float:
        return int(value) if (value := float(number)).is_integer() else value

    return json.loads(json.dumps(read_json(data), default=plain))


def _svg(graph: Graph) -> bytes:
    return draw(graph, conflicts=conflicts(graph)).svg.encode()


def _pdf(graph: Graph) -> bytes:
    from techmap.document.pdf import write_pdf  # slow to import, and seldom needed

    return write_pdf(sheets.document(graph)).data


def _xlsx(graph: Graph) -> bytes:
    return write_xlsx(sheets.timetable_rows(graph))
