"""Inserts that print the register: fact tables, the staff, and the station's scheme."""

import re
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from stations.schema.columns import Column
from stations.schema.facts import TABLES
from stations.schema.table import Row, TableSchema
from stations.text import capitalised, fold, uncapitalised
from techmap.calc import format_number
from techmap.composer.calculations.trains import track_lengths
from techmap.composer.composing import fact_words
from techmap.composer.composing.cells import centred, figure, further, row
from techmap.composer.composing.insert_context import WIDE_COLUMNS, InsertContext
from techmap.composer.norms import WAGON_M
from techmap.composer.outline.conditions import ON_STAFF, posts_called
from techmap.composer.outline.reading import listed, section_names
from techmap.composer.roles import posts_with
from techmap.composer.snapshot import Known, Snapshot
from techmap.document.drawings import scheme as drawing
from techmap.document.drawings.subordination import subordination as subordination_drawing
from techmap.document.traversal import text_of
from techmap.document.tree import Block, Cell, Figure, Gap, ItemList, cell, paragraph

CAPACITY = Column("capacity_wagons", "Вместимость", "whole", "усл. ваг.")
#: A wide table of no more records than this prints them side by side, a column for each.
SIDE_BY_SIDE = 4
#: These print what they imply, even where nothing is typed in them.
_ALWAYS_MEANT = {
    "approaches": ("opposing_reception", "reception_with_departure"),
    "section-trains": tuple(column.name for column in TABLES["section-trains"].columns),
    "passenger-trains": ("work",),
}


def printable_columns(table: TableSchema) -> list[Column]:
    columns = [each for each in table.columns if each.name not in fact_words.NOT_PRINTED.get(table.key, ())]
    return [*columns[:5], CAPACITY, *columns[5:]] if table.key == "tracks" else columns


def _fact_text(snapshot: Snapshot, key: str, name: str, record: Row) -> str | Gap:
    """Long numbers are grouped, as in the working: «40 000»."""
    if worded := fact_words.text(snapshot, key, name, record):
        return worded
    text = snapshot.text(key, name, record)
    if isinstance(text, str) and TABLES[key].column(name).is_number:
        return format_number(Fraction(text.replace(",", ".")), len(text.partition(",")[2]))
    return text


def fact_cell(snapshot: Snapshot, key: str, record: Row, name: str, *, first: bool = False) -> Cell:
    """The ``first`` cell heads its row, and so starts with a capital."""
    column, text = TABLES[key].column(name), _fact_text(snapshot, key, name, record)
    if isinstance(text, Gap):
        return centred(replace(text, brief=True)) if snapshot.facts.is_gap(key, name, record) else cell()
    if first and column.kind == "choice":
        text = capitalised(text)
    is_short = column.kind in ("flag", "date", "time") or (column.kind == "text" and column.max_length <= 40)
    return cell(text, align="center" if column.is_number or is_short or name == "tracks" else "left")


def _capacity(context: InsertContext, track: Row) -> Cell:
    """A track that receives trains must also hold the locomotive and the allowance."""
    for worked in track_lengths(context.sheet):
        if worked.row["id"] == track["id"]:
            return further(worked, "max_wagons")
    length = track["useful_length_m"]
    return centred("" if length is None else str(length // WAGON_M))


def _is_printed(snapshot: Snapshot, table: TableSchema, name: str) -> bool:
    """A column is left out if it does not apply, or is optional and empty in every row."""
    if name == CAPACITY.name:
        return True
    if not snapshot.facts.column_applies(table.key, name):
        return False
    rows = (
        snapshot.rows(table.key)
        if name in _ALWAYS_MEANT.get(table.key, ())
        else snapshot.data.facts[table.key]
    )
    return not table.is_optional(table.column(name)) or any(each[name] not in (None, "") for each in rows)


def fact_table(context: InsertContext, key: str) -> list[Block]:
    snapshot, table = context.snapshot, TABLES[key]
    headings = {
        column.name: fact_words.heading(snapshot, key, column.name) or column.heading
        for column in printable_columns(table)
    }
    if chosen := [item for item in context.insert.columns if item.name in headings]:
        headings = {item.name: item.heading or headings[item.name] for item in chosen}
    headings = {name: heading for name, heading in headings.items() if _is_printed(snapshot, table, name)}
    if table.single:
        return [_record(context, table, headings)]
    records, names = snapshot.rows(key), list(headings)
    if not (records and names):
        return context.nothing(key)

    def printed(record: Row, name: str) -> Cell:
        if name == CAPACITY.name:
            return _capacity(context, record)
        return fact_cell(snapshot, key, record, name, first=name == names[0])

    if key == "traffic" and any(record["neighbour"] for record in records):
        rows = []
        for sections, own in _by_sections(snapshot, records).items():
            rows.append(row(sections, cell(sections, align="center", colspan=len(names))))
            rows += [row(record["id"], *(printed(record, name) for name in names)) for record in own]
        return [context.table(table.title, list(headings.values()), rows)]
    lines = [[printed(record, name) for name in names] for record in records]
    if len(names) >= WIDE_COLUMNS and len(records) <= SIDE_BY_SIDE:
        titles, *across = zip(*lines, strict=True)
        rows = [
            row(name, headings[name], *(replace(each, align="center") for each in cells))
            for name, cells in zip(names[1:], across, strict=True)
        ]
        return [context.table(table.title, ["Показатель", *(text_of(each.blocks) for each in titles)], rows)]
    rows = [row(record["id"], *cells) for record, cells in zip(records, lines, strict=True)]
    return [context.table(table.title, list(headings.values()), rows)]


def _by_sections(snapshot: Snapshot, traffic: list[Row]) -> dict[str, list[Row]]:
    """Under the names of the sections that the rows serve. Rows that serve none are left out."""
    sections, own = snapshot.rows("block-sections"), [each["neighbour"] for each in traffic]
    groups: dict[str, list[Row]] = {}
    for each in traffic:
        served = [each] if each["neighbour"] else [side for side in sections if side["neighbour"] not in own]
        if served:
            groups.setdefault(listed(section_names(snapshot, served), "Перегон", "Перегоны"), []).append(each)
    return groups


def _record(context: InsertContext, table: TableSchema, headings: dict[str, str]) -> Block:
    snapshot, rows = context.snapshot, []
    record = snapshot.record(table.key)
    if table.key == "general":
        division = snapshot.station.division or snapshot.division_gap()
        rows = [
            row("esr", "Код ЕСР", snapshot.esr),
            row("division", "Отделение", division),
            row("lines", "Участок", "; ".join(snapshot.station.lines)),
        ]
    for name, heading in headings.items():
        text = _fact_text(snapshot, table.key, name, record)
        if not isinstance(text, Gap):
            rows.append(row(name, heading, text))
        elif snapshot.facts.is_gap(table.key, name, record):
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
    with_standard = _posts_with_standard_duties(context.snapshot)
    for post in context.snapshot.rows("staff"):
        if duties := [duty for piece in post["duties"].split(";") if (duty := piece.strip(" ."))]:
            ends = [";"] * (len(duties) - 1) + ["."]
            yield paragraph(f"{post['name']}{', кроме того' if post in with_standard else ''}:", style="lead")
            yield ItemList(
                tuple((paragraph(uncapitalised(d) + end),) for d, end in zip(duties, ends, strict=True))
            )


def _posts_with_standard_duties(snapshot: Snapshot) -> list[Row]:
    """The chief, and those that the wording before this insert asks about."""
    asked = [
        name
        for subsection in snapshot.outline.subsections()
        if any(insert.show == "special-duties" for insert in subsection.inserts)
        for name in ON_STAFF.findall(subsection.text)
    ]
    return [
        *posts_with(snapshot, "chief"),
        *(post for name in asked for post in posts_called(snapshot, name)),
    ]


def scheme(context: InsertContext) -> list[Block]:
    if not context.snapshot.rows("tracks"):
        return context.nothing("tracks")
    caption = context.caption(f"Схема {context.snapshot.point.titled('gent')}", "figure")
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
