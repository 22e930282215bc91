"""Write rows as CSV or XLSX in which users' text stays text."""

import csv
import io
import re
from collections.abc import Sequence
from datetime import date

from openpyxl import Workbook
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.styles import Alignment, Font
from openpyxl.utils import get_column_letter

from stations.text import show_number

Cells = Sequence[Sequence[object]]


def write_csv(rows: Cells) -> bytes:
    """Semicolons, decimal commas and a byte-order mark: what a Russian Excel opens without asking."""
    output = io.StringIO()
    csv.writer(output, delimiter=";").writerows([_csv_text(value) for value in row] for row in rows)
    return output.getvalue().encode("utf-8-sig")


def _csv_text(value: object) -> str:
    if isinstance(value, int | float):
        return show_number(value)
    text = "" if value is None else str(value)
    return f"'{text}" if re.match(r"'*[=+@-]", text) else text


def write_xlsx(rows: Cells) -> bytes:
    """The first row is the header."""
    book = Workbook()
    sheet = book.worksheets[0]
    sheet.title = "Данные"
    wrapped, bold = Alignment(wrap_text=True, vertical="top"), Font(bold=True)
    for number, row in enumerate(rows, 1):
        for place, value in enumerate(row, 1):
            cell = sheet.cell(number, place)
            cell.alignment = wrapped
            if isinstance(value, int | float | date):
                cell.value = value
                cell.number_format = "DD.MM.YYYY" if isinstance(value, date) else "General"
            elif value:
                cell.value = ILLEGAL_CHARACTERS_RE.sub("", str(value))
                cell.data_type, cell.number_format = "s", "@"
            if number == 1:
                cell.font = bold
    for place, column in enumerate(zip(*rows, strict=False), 1):
        longest = max(len(str(value or "")) for value in column)
        sheet.column_dimensions[get_column_letter(place)].width = min(max(longest + 2, 12), 60)
    sheet.freeze_panes = "A2"
    output = io.BytesIO()
    book.save(output)
    return output.getvalue()


WRITERS = {"csv": write_csv, "xlsx": write_xlsx}
