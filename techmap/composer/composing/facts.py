"""Inserts that print the register: fact tables, the staff, and the station's scheme."""

import re
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from stations.schema.columns import Column
from stations.schema.facts import TABLES
from stations.schema.table import Row, TableSchema
from stations.text import fold, uncapitalised
from techmap.calc import format_number
from techmap.composer.composing.cells import centred, figure, row
from techmap.composer.composing.insert_context import WIDE_COLUMNS, InsertContext
from techmap.composer.norms import WAGON_M
from techmap.composer.snapshot import Known, Snapshot
from techmap.document.drawings import scheme as drawing
from techmap.document.drawings.subordination import subordination as subordination_drawing
from techmap.document.traversal import text_of
from techmap.document.tree import Block, Cell, Figure, Gap, ItemList, cell, paragraph

CAPACITY = Column("capacity_wagons", "Вместимость", "whole", "усл. ваг.")
#: These only stand in for a neighbour's own intervals. The working prints them where they are used.
_NOT_PRINTED = ("neighbour_crossing_min", "neighbour_arrival_min")
#: A wide table of no more records than this prints them side by side, a column for each.
SIDE_BY_SIDE = 4


def printable_columns(table: TableSchema) -> list[Column]:
    columns = [column for column in table.columns if column.name not in _NOT_PRINTED]
    return [*columns[:5], CAPACITY, *columns[5:]] if table.key == "tracks" else columns


def _fact_text(snapshot: Snapshot, key: str, name: str, record: Row | None = None) -> str | Gap:
    """Long numbers are grouped, as in the working: «40 000»."""
    text = snapshot.text(key, name, record)
    if isinstance(text, str) and TABLES[key].column(name).is_number:
        return format_number(Fraction(text.replace(",", ".")), len(text.partition(",")[2]))
    return text


def fact_cell(snapshot: Snapshot, key: str, record: Row, name: str, *, first: bool = False) -> Cell:
    """The ``first`` cell heads its row, and so starts with a capital."""
    table = TABLES[key]
    if name == CAPACITY.name:
        return _capacity(snapshot, record)
    column = table.column(name)
    text = _fact_text(snapshot, key, name, record)
    if isinstance(text, Gap):
        return centred(replace(text, brief=True)) if snapshot.facts.is_gap(key, name, record) else cell()
    if first and column.kind == "choice":
        text = text[:1].upper() + text[1:]
    if key == "block-sections" and name == "neighbour":
        return cell(f"{snapshot.name} – {text}")
    is_short = column.kind in ("flag", "date", "time") or (column.kind == "text" and column.max_length <= 40)
    return cell(text, align="center" if column.is_number or is_short or name == "tracks" else "left")


def _capacity(snapshot: Snapshot, track: Row) -> Cell:
    length = track["useful_length_m"]
    return centred("" if length is None else str(length // WAGON_M))


def fact_table(context: InsertContext, key: str) -> list[Block]:
    snapshot, table = context.snapshot, TABLES[key]
    columns = {column.name: column for column in printable_columns(table)}
    headings = {name: column.heading for name, column in columns.items()}
    if key == "block-sections":
        headings["neighbour"] = "Перегон"
    if chosen := [item for item in context.insert.columns if item.name in columns]:
        headings = {item.name: item.heading or headings[item.name] for item in chosen}
    if table.single:
        return [_record(context, table, headings)]
    records = snapshot.rows(key)
    if not records:
        return context.nothing(key)
    # An optional column is left out while it is empty in every row.
    names = [
        name
        for name in headings
        if name == CAPACITY.name
        or not table.is_optional(table.column(name))
        or any(r[name] not in (None, "") for r in snapshot.data.facts[key])
    ]
    lines = [[fact_cell(snapshot, key, r, name, first=name == names[0]) for name in names] for r in records]
    if len(names) >= WIDE_COLUMNS and len(records) <= SIDE_BY_SIDE:
        titles, *across = zip(*lines, strict=True)
        rows = [
            row(name, headings[name], *(replace(each, align="center") for each in cells))
            for name, cells in zip(names[1:], across, strict=True)
        ]
        return [context.table(table.title, ["Показатель", *(text_of(each.blocks) for each in titles)], rows)]
    rows = [row(record["id"], *cells) for record, cells in zip(records, lines, strict=True)]
    return [context.table(table.title, [headings[name] for name in names], rows)]


def _record(context: InsertContext, table: TableSchema, headings: dict[str, str]) -> Block:
    snapshot, rows = context.snapshot, []
    if table.key == "general":
        division = snapshot.station.division or snapshot.division_gap()
        rows = [
            row("esr", "Код ЕСР", snapshot.esr),
            row("division", "Отделение", division),
            row("lines", "Участок", "; ".join(snapshot.station.lines)),
        ]
    for name, heading in headings.items():
        text = _fact_text(snapshot, table.key, name)
        if not isinstance(text, Gap):
            rows.append(row(name, heading, text))
        elif snapshot.facts.is_gap(table.key, name, snapshot.record(table.key)):
            rows.append(row(name, heading, replace(text, brief=True)))
    return context.table(table.title, ["Показатель", "Значение"], rows)


def freight_volumes(context: InsertContext) -> list[Block]:
    snapshot = context.snapshot
    if not snapshot.rows("clients"):
        return context.nothing("clients")
    rows = []
    for name, title in (("loaded", "Погрузка"), ("unloaded", "Выгрузка")):
        daily = snapshot.total("clients", name)
        yearly = figure(Known(daily.value * Fraction(365), ""), 0) if isinstance(daily, Known) else cell()
        rows.append(row(name, title, figure(daily, 3), yearly))
    return [context.table("Объемы грузовой работы", ["Показатель", "Вагонов в сутки", "Вагонов в год"], rows)]


def subordination(context: InsertContext) -> list[Block]:
    staff = context.snapshot.rows("staff")
    names = {fold(post["name"]): post["name"] for post in staff}
    posts = [(post["name"], names.get(fold(post["reports_to"])) or post["reports_to"]) for post in staff]
    if not any(superior for _, superior in posts):
        return []
    return [Figure(subordination_drawing(posts), context.caption("Схема подчинения", "figure"))]


def special_duties(context: InsertContext) -> Iterator[Block]:
    for post in context.snapshot.rows("staff"):
        if duties := [duty for piece in post["duties"].split(";") if (duty := piece.strip(" ."))]:
            ends = [";"] * (len(duties) - 1) + ["."]
            yield paragraph(f"{post['name']}, кроме того:", style="lead")
            yield ItemList(
                tuple((paragraph(uncapitalised(d) + end),) for d, end in zip(duties, ends, strict=True))
            )


def scheme(context: InsertContext) -> list[Block]:
    if not context.snapshot.rows("tracks"):
        return context.nothing("tracks")
    caption = context.caption(f"Схема станции {context.snapshot.name}", "figure")
    return [Figure(station_drawing(context.snapshot), caption, landscape=True)]


def station_drawing(snapshot: Snapshot) -> drawing.Drawing:
    def label(*parts: object) -> str:
        return ", ".join(str(part) for part in parts if part)

    def metres(length: int | None) -> str:
        return f"{length} м" if length else ""

    tracks = [
        drawing.Track(
            track["number"],
            label(f"путь {track['number']}", metres(track["useful_length_m"])),
            main=track["purpose"] == "main",
            through=track["purpose"] not in ("lead", "safety")
            and not re.search("(?i)упор", track["to_switch"]),
            from_switch=track["from_switch"],
            to_switch=track["to_switch"],
        )
        for track in snapshot.rows("tracks")
    ]
    # Odd trains run from left to right. A side of unknown direction takes whichever end comes next.
    neighbours = [
        drawing.Neighbour(
            side["neighbour"]["name"], side["direction"] == "even" if side["direction"] else n % 2 == 0
        )
        for n, side in enumerate(snapshot.rows("block-sections"))
    ]
    platforms = [
        drawing.Adjoining(label(f"платформа {item['number']}", metres(item["length_m"])), item["tracks"])
        for item in snapshot.rows("platforms")
    ]
    fronts = [drawing.Adjoining(item["name"], item["track"]) for item in snapshot.rows("freight-points")]
    sidings = [drawing.Adjoining(item["owner"], item["junction"]) for item in snapshot.rows("sidings")]
    return drawing.station_scheme(tracks, neighbours, platforms, fronts, sidings)
