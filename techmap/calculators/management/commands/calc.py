from argparse import ArgumentParser
from typing import Any

from stations.errors import Refused
from techmap.calc import CALCULATORS, CalculationError
from techmap.calculators import catalogue, terminal
from techmap.calculators.management import base
from techmap.calculators.reading import read_json


class Command(base.Command):
    help = "List the calculators, describe one, or run it on a JSON object of inputs. Needs no database."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("name", nargs="?", metavar="NAME", help="a calculator, such as interval.arrival")
        parser.add_argument("file", nargs="?", metavar="FILE", help="the inputs; - for standard input")
        super().add_arguments(parser)

    def handle(self, *, name: str | None, file: str | None, as_json: bool, **options: Any) -> None:
        if name is None:
            summaries = [catalogue.summary(each) for each in CALCULATORS.values()]
            self.show(summaries, terminal.catalogue_lines(), as_json)
            return
        calculator = catalogue.find(name)
        data = self.read(file)
        if file is None and not data.strip():
            self.show(catalogue.declaration(calculator), terminal.reference_lines(calculator), as_json)
            return
        try:
            calculation = calculator.calculate(read_json(data))
        except CalculationError as error:
            raise Refused(str(error)) from error
        self.show(calculation.as_json(), terminal.calculation_lines(calculation), as_json)
