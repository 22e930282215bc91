"""The outline's lists as editable tables. Each knows its rows, and how to put them back into the content."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial
from typing import get_type_hints

from msgspec import convert, structs

from stations.errors import CellError, NotFound, Refused
from stations.schema.choices import WORK_ROLES
from stations.schema.columns import Column
from stations.schema.table import Check, Row, numbered
from stations.tables.base import Table
from stations.tables.catalogue import FACT_TABLES
from stations.text import capitalised, quoted
from techmap.composer.composing.facts import printable_columns
from techmap.composer.composing.inserts import offered
from techmap.composer.outline.structure import Content, Insert, Outline, ShownColumn
from techmap.composer.outline.vocabulary import CONDITIONS, check_condition, check_wording
from techmap.composer.outline.wording import WordingError
from techmap.maps import outline_versions
from techmap.maps.tables import operations_table
from techmap.standard import working_copy

MAX_TITLE = 300
MAX_LINE = 1000


@dataclass(frozen=True)
class Listing:
    table: Table
    rows: list[Row]
    put: Callable[[list[Row]], Content]  # gives the outline with these rows, which come without their ids
    suggestions: dict[str, list[str]] = field(default_factory=dict)
    typical: list[Row] = field(default_factory=list)


def _worded(column: str, check: Callable[[str], None]) -> Check:
    def mistakes(rows: list[Row]) -> Iterator[CellError]:
        for index, row in enumerate(rows):
            try:
                check(row[column])
            except WordingError as error:
                # A cell has one line, and «строка» would be taken for the table's row.
                message = str(error).removeprefix("Строка 1: ")
                yield CellError(index, column, message[:1].upper() + message[1:])

    return mistakes


def _someone_approves(rows: list[Row]) -> list[CellError]:
    """A map that met nobody's condition would have no one to approve it."""
    approvers = [index for index, row in enumerate(rows) if row["role"] == "approves"]
    if not approvers:
        raise Refused("Изменения не сохранены: укажите, кто утверждает карту.")
    if all(rows[index]["when"] for index in approvers):
        return [CellError(approvers[-1], "when", "Хотя бы один утверждающий должен быть без условия.")]
    return []


_ROLES = {"approves": "утверждает", "agrees": "согласовывает", "author": "разрабатывает"}
# fmt: off
LISTS = {table.key: table for table in (
    Table("signatories", "Кто подписывает карту", None,
          (Column("post", "Должность", required=True, max_length=MAX_TITLE),
           Column("role", "Действие", "choice", required=True, choices=_ROLES),
           Column("when", "При условии", hint="Пусто – в каждой карте", max_length=MAX_LINE)),
          hint="Должности печатаются на титульном листе и в листе согласования. Вместо {станция} будет "
               "название станции, вместо {отделения} – например, «Могилевского отделения».",
          checks=(_worded("post", check_wording), _worded("when", check_condition), _someone_approves)),
    Table("documents", "Нормативные документы", None,
          (Column("title", "Документ", required=True, max_length=MAX_LINE),
           Column("act", "Чем утвержден", hint="Например, приказ начальника дороги", max_length=MAX_TITLE),
           Column("day", "Дата", "date"),
           Column("number", "Номер", hint="Без знака №", max_length=40)),
          hint="Перечень печатается в каждой карте в этом порядке.", unique=True,
          unique_with=("day", "number")),
    Table("abbreviations", "Сокращения", None,
          (Column("short", "Сокращение", required=True, max_length=40),
           Column("meaning", "Значение", required=True, max_length=MAX_TITLE)),
          hint="В карте печатаются только те сокращения, которые встречаются в ее тексте.", unique=True),
    Table("outsiders", "Исполнители вне штата станции", None,
          (Column("name", "Исполнитель", required=True),),
          hint="Их можно указывать в графиках, даже если в штате станции таких должностей нет.", unique=True),
)}
PARTS = Table("parts", "Названия разделов", None,
              (Column("number", "Раздел", required=True, frozen=True, max_length=2),
               Column("title", "Название", required=True, max_length=MAX_TITLE)),
              hint="Состав и порядок разделов постоянны.", of_row="раздела {}", fixed_rows=True)
# fmt: on


def of_list(outline: Outline, name: str) -> Listing:
    if name not in LISTS:
        raise NotFound(f"В типовой карте нет списка {quoted(name)}.")

    def put(rows: list[Row]) -> Content:
        return structs.replace(outline.content, **{name: convert(rows, get_type_hints(Content)[name])})

    return Listing(LISTS[name], outline.rows(name), put, {"when": list(CONDITIONS)})


def of_parts(outline: Outline) -> Listing:
    current = [{"number": g.number, "title": g.part.title} for g in working_copy.groups(outline) if g.number]

    def put(rows: list[Row]) -> Content:
        if [row["number"] for row in rows] != [row["number"] for row in current]:
            raise Refused("Разделы нельзя добавлять, удалять и переставлять.")
        keys = (part.key for part in outline.parts if part.kind == "part")
        titles = {key: row["title"] for key, row in zip(keys, rows, strict=True)}
        return outline.content.with_parts(
            lambda part: structs.replace(part, title=titles.get(part.key, part.title))
        )

    return Listing(PARTS, numbered(current), put)


def of_chart(outline: Outline, key: str) -> Listing:
    if (chart := outline.charts.get(key)) is None:
        raise NotFound(f"Графика {quoted(key)} нет.")

    def put(rows: list[Row]) -> Content:
        if not rows:
            raise Refused("Изменения не сохранены: в графике должна быть хотя бы одна операция.")
        operations = [{**row, "before_arrival": bool(row["before_arrival"])} for row in rows]
        return outline.content.with_chart(structs.replace(chart, operations=operations))

    performers = {row["performer"] for each in outline.charts.values() for row in each.operations}
    performers |= {each.name for each in outline.content.outsiders}
    roles = list(map(capitalised, WORK_ROLES.values()))
    suggestions = {"performer": [*roles, *sorted(performers.difference(roles))], "when": list(CONDITIONS)}
    return Listing(operations_table(key, chart.title, []), numbered(chart.operations), put, suggestions)


def of_inserts(outline: Outline, key: str) -> Listing:
    found = working_copy.find(outline, key)
    columns = (
        Column("show", "Что печатать", "choice", required=True, choices=offered(outline)),
        Column("title", "Название", hint="Пусто – обычное название", max_length=MAX_TITLE),
        Column("intro", "Вводная фраза", hint="{номер} – номер таблицы или рисунка", max_length=MAX_LINE),
        Column("when", "При условии", hint="Пусто – всегда", max_length=MAX_LINE),
    )
    table = Table(
        "inserts",
        f"Таблицы и графики подраздела «{found.subsection.title}»",
        None,
        columns,
        hint="Они составляются из данных станции и печатаются после текста в этом порядке.",
        unique=True,
        checks=(_worded("intro", partial(check_wording, numbered=True)), _worded("when", check_condition)),
    )
    inserts = found.subsection.inserts

    def put(rows: list[Row]) -> Content:
        # A table that is removed and put back gets its published columns again.
        published = working_copy.placed(outline_versions.current()).get(key, found).subsection.inserts
        chosen = {insert.show: insert.columns for insert in (*published, *inserts)}
        revised = tuple(Insert(**row, columns=chosen.get(row["show"], ())) for row in rows)
        return outline.content.with_subsection(key, inserts=revised)

    rows = numbered({column.name: getattr(insert, column.name) for column in columns} for insert in inserts)
    return Listing(table, rows, put, {"when": list(CONDITIONS)})


def of_columns(outline: Outline, key: str, fact_table: str) -> Listing:
    """An insert that prints every column under its usual heading stores none, and so gains future ones."""
    subsection, show = working_copy.find(outline, key).subsection, f"table:{fact_table}"
    insert = next((each for each in subsection.inserts if each.show == show), None)
    if insert is None:
        raise NotFound(f"В подразделе {quoted(subsection.title)} нет таблицы {quoted(fact_table)}.")
    source = FACT_TABLES[fact_table]
    choices = {column.name: column.heading for column in printable_columns(source)}
    every = [{"name": name, "heading": ""} for name in choices]
    table = Table(
        "columns",
        f"Графы таблицы «{insert.title or source.title}»",
        None,
        (
            Column("name", "Данные", "choice", required=True, choices=choices),
            Column("heading", "Заголовок в карте", hint="Пусто – обычный заголовок"),
        ),
        hint="Каждая строка здесь – графа таблицы в карте. Удаление графы не затрагивает данные станций.",
        unique=True,
    )

    def put(rows: list[Row]) -> Content:
        if all(source.is_optional(source.column(row["name"])) for row in rows):
            raise Refused("Изменения не сохранены: оставьте хотя бы одну графу, которая заполняется всегда.")
        columns = () if rows == every else tuple(ShownColumn(**row) for row in rows)
        revised = (
            structs.replace(each, columns=columns) if each is insert else each for each in subsection.inserts
        )
        return outline.content.with_subsection(key, inserts=tuple(revised))

    rows = [structs.asdict(column) for column in insert.columns if column.name in choices] or every
    return Listing(table, numbered(rows), put, typical=table.state(numbered(every))["rows"])
