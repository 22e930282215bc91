"""Cells and headings that a map prints otherwise than the register's editor shows them."""

from collections.abc import Callable

from stations.schema.choices import WAYS_ACROSS
from stations.schema.table import Row
from stations.text import capitalised, fold, plural, uncapitalised
from techmap.composer import operation_signs
from techmap.composer.snapshot import Snapshot

#: These say what another cell means, or are printed within it or in the working.
NOT_PRINTED = {
    "general": ("closed_from", "closed_until", "overtaking"),
    "approaches": ("neighbour_crossing_min", "neighbour_arrival_min"),
    "devices": ("kind",),
    "platforms": ("way_across",),
    "shunters": ("round_the_clock", "starts", "ends"),
    "traffic": ("neighbour",),
    "staff": ("role",),
    "snow-resources": ("people",),
}
_HEADINGS = {
    ("general", "simultaneous"): "Одновременные прием и отправление",
    ("block-sections", "direction"): "Направление поездов, отправляемых на перегон",
    ("performers", "role"): "Работа",
    ("clearing", "place"): "Участок очистки",
    ("snow-resources", "count"): "Количество, численность",
}
_ROLE_WORK = {
    "chief": "руководство работой",
    "traffic": "руководство движением поездов",
    "reserve_control": "дежурство при резервном управлении",
    "shunting_director": "распоряжение маневрами",
    "shunting_leader": "руководство маневрами",
    "securing": "закрепление подвижного состава",
    "switches": "перевод стрелок ручного управления",
    "train_documents": "оформление поездных документов",
    "goods": "прием и передача вагонов и грузов",
    "goods_documents": "оформление перевозочных документов",
    "announcing": "оповещение пассажиров",
}
#: Gives a cell's text, or nothing to leave the cell as the editor shows it.
Wording = Callable[[Snapshot, Row], str]


def heading(snapshot: Snapshot, table: str, column: str) -> str:
    if column == "neighbour":
        return "В маршрутах перегона" if table == "hand-switches" else "Перегон"
    if (table, column) == ("general", "kind") and snapshot.point.kind != "station":
        return "Вид раздельного пункта"
    if column == "switch_control" and snapshot.record(table).get(column) == "none":
        return "Стрелки"
    if column == "exit_m" and not all(row["exit_signals"] for row in snapshot.rows(table)):
        return "Выходное расстояние, м"
    return _HEADINGS.get((table, column), "")


def text(snapshot: Snapshot, table: str, column: str, row: Row) -> str:
    if column == "neighbour" and row.get(column):
        return f"{snapshot.name} – {row[column]['name']}"
    wording = _CELLS.get((table, column))
    return wording(snapshot, row) if wording and row else ""


def _allowed(column: str, yes: str, no: str) -> Wording:
    return lambda snapshot, row: {True: yes, False: no}.get(row[column], "")


def _simultaneous(snapshot: Snapshot, row: Row) -> str:
    rules = ("opposing_reception", "reception_with_departure")
    said = {approach[rule] for approach in snapshot.rows("approaches") for rule in rules} or {
        row["simultaneous"]
    }
    if None in said:
        return ""
    return (
        "разрешены не со всех подходов" if len(said) > 1 else "разрешены" if True in said else "не разрешены"
    )


def _way_across(snapshot: Snapshot, row: Row) -> str:
    """The choice counts. The text stays beside it where it says something more."""
    typed = next(each for each in snapshot.data.facts["platforms"] if each["id"] == row["id"])["way_across"]
    if not typed or fold(WAYS_ACROSS[typed]) in fold(row["crossing"]):
        return ""
    return capitalised("; ".join(filter(None, (WAYS_ACROSS[typed], uncapitalised(row["crossing"])))))


def _shunter_hours(snapshot: Snapshot, row: Row) -> str:
    if row["hours"]:
        return ""
    if row["round_the_clock"]:
        return "Круглосуточно"
    return f"{row['starts']}–{row['ends']}" if row["starts"] and row["ends"] else ""


def _gang(snapshot: Snapshot, row: Row) -> str:
    """The count alone would make a gang look like one person."""
    if row["count"] is None or not (row["people"] or "бригад" in fold(row["name"])):
        return ""
    gangs = plural(row["count"], "бригада", "бригады", "бригад") if "бригад" in fold(row["name"]) else ""
    return ", ".join(filter(None, (gangs, row["people"] and f"{row['people']} чел.")))


_CELLS: dict[tuple[str, str], Wording] = {
    ("general", "simultaneous"): _simultaneous,
    ("general", "switch_control"): lambda _, row: "нет" if row["switch_control"] == "none" else "",
    ("general", "operations"): lambda _, row: operation_signs.spelt(
        operation_signs.signs_in(row["operations"])
    ),
    ("approaches", "opposing_reception"): _allowed("opposing_reception", "разрешен", "запрещен"),
    ("approaches", "reception_with_departure"): _allowed(
        "reception_with_departure", "разрешены", "запрещены"
    ),
    ("approaches", "exit_signals"): _allowed("exit_signals", "есть", "нет"),
    ("platforms", "crossing"): _way_across,
    ("shunters", "hours"): _shunter_hours,
    ("performers", "role"): lambda _, row: _ROLE_WORK[row["role"]],
    ("snow-resources", "count"): _gang,
}
