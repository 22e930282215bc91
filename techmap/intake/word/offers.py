"""Tables of a Word map that are recognised as the station's facts."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from stations.access import Actor
from stations.actions import save_facts
from stations.errors import Refused
from stations.exchange.grids import Line
from stations.exchange.headers import Header
from stations.exchange.tables import import_lines
from stations.models import Station
from stations.tables.base import Table as FactTable
from stations.tables.catalogue import FACT_TABLES
from stations.text import fold, quoted, tidy
from techmap.document.layout.typography import DASH
from techmap.document.traversal import text_of
from techmap.document.tree import Table

_HEAD_ROWS = 3
_NO_VALUE = re.compile(rf"{DASH}|\[нет данных.*\]")
_SECTIONS = re.compile(r"Перегон(?P<several>ы)? (?P<name>.+ – .+)")
_HEADERS = {key: Header(table.columns) for key, table in FACT_TABLES.items() if not table.single}


@dataclass
class Offer:
    source: Table
    table: FactTable
    lines: list[Line]
    remarks: list[str]  # what of the source the facts will not hold
    changes: list[str] = field(default_factory=list)
    problem: str = ""

    def store(self, actor: Actor, station: Station, *, dry_run: bool) -> None:
        remarks: list[str] = []
        self.changes = import_lines(
            self.table,
            self.lines,
            self.table.rows(station),
            lambda rows: save_facts(actor, station, self.table, rows),
            dry_run=dry_run,
            remark=remarks.append,
            renames=False,  # an old map's table is no edit of today's
        )
        self.remarks = list(dict.fromkeys(self.remarks + remarks))

    def try_out(self, actor: Actor, station: Station) -> None:
        try:
            self.store(actor, station, dry_run=True)
        except Refused as refusal:
            self.problem = str(refusal).removeprefix("Ничего не загружено.\n")


def recognise(source: Table, expected: set[str]) -> Offer | None:
    """``expected`` are the keys of the fact tables that the table's subsection prints."""
    lines = _lines(source)
    ranked = []
    for key, header in _HEADERS.items():
        needed = {column.name for column in header.columns if column.must_be_given}
        for _, cells in lines[:_HEAD_ROWS]:
            places = header.places(cells)
            is_enough = len(places) >= (2 if key in expected else 3) or (
                len(places) == 2 and key == "tracks" and "useful_length_m" in places
            )
            if is_enough and needed <= places.keys() and len(lines) > 1:
                ranked.append((len(places) + (key in expected), key, places))
    if not ranked:
        return None
    _, key, places = max(ranked, key=lambda each: each[0])
    if key == "traffic" and "neighbour" not in places:
        lines = _by_sections(lines)
    return Offer(source, FACT_TABLES[key], lines, _shorten_choices(FACT_TABLES[key], places, lines))


def _lines(table: Table) -> list[Line]:
    """A cell merged downwards is repeated in each of its rows."""
    lines: list[Line] = []
    reaching: dict[int, tuple[str, int]] = {}  # by column: the text, and the last row that it covers
    for number, row in enumerate((*table.header, *table.rows), 1):
        cells = {column: text for column, (text, last) in reaching.items() if last >= number}
        column = 0
        for cell in row.cells:
            while column in cells:
                column += 1
            text = tidy(text_of(cell.blocks, " "))
            for offset in range(cell.colspan):
                cells[column + offset] = "" if offset or _NO_VALUE.fullmatch(text) else text
                reaching[column + offset] = cells[column + offset], number + cell.rowspan - 1
        if any(cells.values()):
            lines.append((number, [cells.get(place, "") for place in range(max(cells) + 1)]))
    return lines


def _by_sections(lines: list[Line]) -> list[Line]:
    """Traffic printed under «Перегон А – Б» gets a column for it; that under «Перегоны …» is common."""
    (number, header), *body = lines
    found: list[Line] = [(number, [*header, FACT_TABLES["traffic"].column("neighbour").heading])]
    section = ""
    for number, cells in body:
        if not any(cells[1:]) and (heading := _SECTIONS.fullmatch(cells[0])):
            section = "" if heading["several"] else heading["name"]
        else:
            found.append((number, [*cells, *[""] * (len(header) - len(cells)), section]))
    return found if len(found) < len(lines) else lines


def _shorten_choices(table: FactTable, places: dict[str, list[int]], lines: list[Line]) -> list[str]:
    """«Главный, для пропуска четных поездов» is taken as «главный»."""
    remarks = []
    for name, (place, *_) in places.items():
        labels = {fold(label).replace(" ", ""): label for label in table.column(name).choices.values()}
        for number, cells in lines if labels else ():
            typed = fold(cells[place]).replace(" ", "") if place < len(cells) else ""
            start = max((each for each in labels if typed.startswith(each)), key=len, default=typed)
            if start != typed:
                remarks.append(f"Строка {number}: {quoted(cells[place])} загружается как «{labels[start]}».")
                cells[place] = labels[start]
    return remarks
