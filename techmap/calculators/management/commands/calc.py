import json
import sys
from argparse import ArgumentParser
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from stations.errors import Refused
from stations.management import base
from techmap.calc import CALCULATORS, CalculationError
from techmap.calculators import catalogue, terminal
from techmap.calculators.reading import MAX_BYTES, read_json


class Command(base.Command):
    help = "List the calculators, describe one, or run it on a JSON object of inputs. Needs no database."
    needs_migrated_database = False

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("name", nargs="?", metavar="NAME", help="a calculator, such as interval.arrival")
        parser.add_argument("file", nargs="?", metavar="FILE", help="the inputs; - for standard input")
        parser.add_argument("--json", action="store_true", dest="as_json", help="print JSON alone")

    def handle(self, *, name: str | None, file: str | None, as_json: bool, **options: Any) -> None:
        if name is None:
            summaries = [catalogue.summary(each) for each in CALCULATORS.values()]
            self._show(summaries, terminal.catalogue_lines(), as_json)
            return
        calculator = catalogue.find(name)
        data = _read(file)
        if file is None and not data.strip():
            self._show(catalogue.declaration(calculator), terminal.reference_lines(calculator), as_json)
            return
        try:
            calculation = calculator.calculate(read_json(data))
        except CalculationError as error:
            raise Refused(str(error)) from error
        self._show(calculation.as_json(), terminal.calculation_lines(calculation), as_json)

    def _show(self, value: Any, lines: Iterable[str], as_json: bool) -> None:
        # A legacy code page has no Greek letters or primes; that must not stop the output.
        encoding = getattr(self.stdout, "encoding", None) or "utf-8"
        if as_json:
            self.stdout.write(json.dumps(value, ensure_ascii=encoding.lower() != "utf-8", indent=2))
        else:
            self.stdout.write("\n".join(lines).encode(encoding, "replace").decode(encoding))


def _read(file: str | None) -> bytes:
    """One byte over the limit at most, so that an endless source is refused too."""
    try:
        if file is not None and file != "-":
            with Path(file).open("rb") as source:
                return source.read(MAX_BYTES + 1)
        if sys.stdin is None or (file is None and sys.stdin.isatty()):
            return b""
        return sys.stdin.buffer.read(MAX_BYTES + 1)
    except FileNotFoundError:
        raise Refused(f"Файл {file} не найден.") from None
    except IsADirectoryError:
        raise Refused(f"{file} – это папка, а нужен файл JSON.") from None
    except OSError as error:
        raise Refused(f"Не удалось прочитать {file or 'стандартный ввод'}: {error.strerror}.") from error
