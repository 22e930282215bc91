import json
from argparse import ArgumentParser
from collections.abc import Callable
from decimal import Decimal
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from stations.errors import Refused
from stations.exchange.spreadsheets import write_xlsx
from techmap.calculators.management import base
from techmap.calculators.reading import read_json
from techmap.document.errors import RenderError
from techmap.document.tree import Block, Document, Drawing
from techmap.timetable import corrections, forecasting, printing, terminal
from techmap.timetable.building import build
from techmap.timetable.drawing import draw
from techmap.timetable.filling import fill
from techmap.timetable.forecasting import printing as forecast_printing
from techmap.timetable.forecasting.reporting import in_view
from techmap.timetable.indicators import Json
from techmap.timetable.model import Graph
from techmap.timetable.reading import TimetableError, read
from techmap.timetable.rules import conflicts


class Result(NamedTuple):
    """A graph or a forecast, and the ways to show it."""

    graph: Graph
    report: Callable[[], Json]
    tables: Callable[[], tuple[Block, ...]]
    drawing: Callable[[], Drawing]
    document: Callable[[], Document]
    rows: Callable[[], list[list[object]]]


class Command(base.Command):
    help = "Build a line's train graph or forecast from a JSON file, and print it. Needs no database."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", metavar="FILE", help="the line and its trains; - for standard input")
        super().add_arguments(parser)
        parser.add_argument(
            "--fill", type=int, metavar="METRES", help="fill the day with freight pairs of this length"
        )
        parser.add_argument("--svg", type=Path, metavar="FILE", help="write the drawing")
        parser.add_argument("--pdf", type=Path, metavar="FILE", help="write the tables and the drawing on A4")
        parser.add_argument("--xlsx", type=Path, metavar="FILE", help="write the timetable")

    def handle(self, *, file: str | None, as_json: bool, **options: Any) -> None:
        try:
            data = _parsed(self.read(file))
            result = (_forecast if forecasting.is_forecast(data) else _graph)(data, options["fill"])
            for kind, write in {"svg": _svg, "pdf": _pdf, "xlsx": _xlsx}.items():
                if options[kind]:
                    self.write_output(write(result), options[kind])
        except (TimetableError, RenderError) as error:
            raise Refused(str(error)) from error
        if as_json:
            self.show(result.report(), (), as_json)
        else:
            self.show(None, terminal.lines(result.graph, result.tables()), as_json)


def _parsed(data: bytes) -> object:
    """The calculators' reader keeps numbers as decimals, and a timetable takes plain ones."""

    def plain(number: Decimal) -> int | float:
        return int(value) if (value := float(number)).is_integer() else value

    return json.loads(json.dumps(read_json(data), default=plain))


def _graph(data: object, fill_m: int | None) -> Result:
    graph = build(read(data)) if fill_m is None else fill(read(data), length_m=fill_m)
    return Result(
        graph,
        partial(terminal.as_json, graph),
        partial(printing.tables, graph),
        lambda: draw(graph, conflicts=conflicts(graph)),
        partial(printing.document, graph),
        partial(printing.timetable_rows, graph),
    )


def _forecast(data: object, fill_m: int | None) -> Result:
    if fill_m is not None:
        raise Refused("Параметр --fill заполняет суточный график и к прогнозу не применяется.")
    request = forecasting.read(data)
    forecast = corrections.replay(forecasting.make(request), request.corrections)
    return Result(
        forecast.graph,
        partial(forecasting.report, forecast),
        partial(forecast_printing.tables, forecast),
        partial(forecasting.draw, forecast),
        partial(forecast_printing.document, forecast),
        partial(printing.timetable_rows, in_view(forecast)),
    )


def _svg(result: Result) -> bytes:
    return result.drawing().svg.encode()


def _pdf(result: Result) -> bytes:
    from techmap.document.pdf import write_pdf  # slow to import, and seldom needed

    return write_pdf(result.document()).data


def _xlsx(result: Result) -> bytes:
    return write_xlsx(result.rows())
