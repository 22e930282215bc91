"""What the commands that work on one JSON file share."""

import json
import sys
from argparse import ArgumentParser
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from stations.errors import Refused
from stations.management import base
from techmap.calculators.reading import MAX_BYTES


class Command(base.Command):
    needs_migrated_database = False

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--json", action="store_true", dest="as_json", help="print JSON alone")

    def show(self, value: Any, lines: Iterable[str], as_json: bool) -> None:
        # A legacy code page has no Greek letters or primes; that must not stop the output.
        encoding = getattr(self.stdout, "encoding", None) or "utf-8"
        if as_json:
            self.stdout.write(json.dumps(value, ensure_ascii=encoding.lower() != "utf-8", indent=2))
        else:
            self.stdout.write("\n".join(lines).encode(encoding, "replace").decode(encoding))

    def read(self, file: str | None) -> bytes:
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
