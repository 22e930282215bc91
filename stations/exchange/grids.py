"""A file as numbered rows of cells, however it was saved."""

import codecs
import csv
import io
import json
import re
import warnings
from collections.abc import Callable, Iterator
from itertools import islice
from typing import Any

import openpyxl

from stations.errors import Refused
from stations.exchange.uploads import OLD_OFFICE_SIGNATURE, check_archive

MAX_FILE_ROWS = 100_000
SHEET_ROWS = 1_048_576  # Excel's own limit; a sheet may be formatted, though empty, all the way down
MAX_COLUMNS = 200
HEAD_ROWS = 60

Line = tuple[int, list[Any]]  # the row's number as the user's program shows it, and its cells
Grid = Callable[[], Iterator[Line]]

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_STRANGE = re.compile("[^\x00-\x7fА-яЁёІіЎў«»№–—’“”…°‰\xa0]")


def read_grid(data: bytes, score: Callable[[list[Any]], int]) -> list[Line]:
    """Of a file's readings (its sheets, or its possible separators), the one with the best header row."""

    def merit(grid: Grid) -> int:
        try:
            return max((score(cells) for _, cells in islice(grid(), HEAD_ROWS)), default=0)
        except Refused:
            return 0

    lines: list[Line] = []
    for number, cells in max(_readings(data), key=merit)():
        if any(map(text_of, cells)):
            lines.append((number, cells))
        if len(lines) > MAX_FILE_ROWS or number > SHEET_ROWS:
            raise Refused(f"В файле больше {MAX_FILE_ROWS} строк.")
    return lines


def text_of(cell: object) -> str:
    return "" if cell is None else str(cell).strip()


def decode(data: bytes) -> str:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if encoding is None and data[:2000].count(0) > len(data[:2000]) // 20:
        encoding = "utf-16-le" if data[1:2000:2].count(0) > data[0:2000:2].count(0) else "utf-16-be"
    try:
        return data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        damaged_utf8 = len(re.findall(rb"[\xd0\xd1][\x80-\xbf]", data[:20000])) > 20
        if encoding or damaged_utf8:
            line = data[: error.start].count(b"\n") + 1
            raise Refused(f"Строка {line}: текст поврежден или в файле смешаны кодировки.") from None
    page = max(
        ("cp1251", "cp866", "koi8-r"), key=lambda page: _likeness(data[:20000].decode(page, "replace"))
    )
    text = data.decode(page, "replace")
    if len(_STRANGE.findall(text[:20000])) > len(re.findall("[А-я]", text[:20000])) / 10 + 2:
        raise Refused("Кодировка файла не распознана. Сохраните его как XLSX или как CSV в UTF-8.")
    return text


def _likeness(text: str) -> int:
    """A wrong code page turns Russian letters into strange signs, or swaps their case."""
    inverted, proper = re.findall("[а-я][А-Я]{2}", text), re.findall("[А-Я][а-я]{2}", text)
    return len(proper) - len(inverted) - len(_STRANGE.findall(text))


def _readings(data: bytes) -> list[Grid]:
    if data.startswith(OLD_OFFICE_SIGNATURE):
        raise Refused(
            "Это файл старого формата или файл с паролем. Сохраните его как XLSX или CSV без пароля."
        )
    if data.startswith(b"PK"):
        return _sheets(data)
    text = decode(data)
    if re.match(r'\s*(\[\s*[{\]]|\{\s*")', text):
        return [lambda: _json_lines(text)]
    return [_delimited(text, delimiter) for delimiter in ";,\t|"]


def _delimited(text: str, delimiter: str) -> Grid:
    def lines() -> Iterator[Line]:
        reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
        number = 1
        try:
            for cells in reader:
                if any(
                    cell.count("\n") > 20 or (delimiter in cell and cell.endswith("\n")) for cell in cells
                ):
                    raise csv.Error
                # Undo the apostrophe that keeps spreadsheets from running a text as a formula.
                yield number, [re.sub(r"^'(?='*[=+@-])", "", cell) for cell in cells[:MAX_COLUMNS]]
                number += 1
        except csv.Error:
            raise Refused(f"Строка {number}: не закрыта кавычка, или это не таблица CSV.") from None

    return lines


def _sheets(data: bytes) -> list[Grid]:
    check_archive(data)
    unreadable = Refused("Файл не удается прочитать как книгу XLSX. Откройте и сохраните его заново.")

    def grid(sheet: Any) -> Grid:
        def lines() -> Iterator[Line]:
            sheet.reset_dimensions()
            try:
                for number, cells in enumerate(sheet.iter_rows(values_only=True), 1):
                    yield number, list(cells[:MAX_COLUMNS])
            except Exception as error:  # openpyxl raises whatever its parsers do
                raise unreadable from error

        return lines

    try:
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    except Exception as error:
        raise unreadable from error
    if not book.worksheets:
        raise unreadable
    return [grid(sheet) for sheet in book.worksheets]


def _json_lines(text: str) -> Iterator[Line]:
    try:
        objects = json.loads(text)
        keys = list({key: None for item in objects for key in item.keys()})[:MAX_COLUMNS]  # noqa: SIM118
    except json.JSONDecodeError as error:
        raise Refused(f"Строка {error.lineno}, знак {error.colno}: нарушена запись JSON.") from error
    except (ValueError, AttributeError, RecursionError) as error:
        raise Refused("Файл JSON должен содержать список объектов.") from error
    yield 0, keys
    for number, item in enumerate(objects, 1):
        yield number, [item.get(key) for key in keys]
