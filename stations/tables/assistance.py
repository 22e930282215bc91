"""What the table editor offers so that less is typed: names from other tables, and typical rows."""

from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import yaml

from stations.schema.columns import POSTS, Column
from stations.schema.facts import TABLES
from stations.schema.posts import role_by_name
from stations.schema.station_facts import StationFacts
from stations.schema.table import Row
from stations.tables.base import Table
from stations.tables.network import WithNeighbours
from stations.text import bare_name

USUAL_POSTS = (
    "Начальник станции",
    "Заместитель начальника станции",
    "Маневровый диспетчер",
    "Дежурный по станции",
    "Оператор при дежурном по станции",
    "Дежурный стрелочного поста",
    "Сигналист",
    "Составитель поездов",
    "Оператор станционного технологического центра",
    "Приемосдатчик груза и багажа",
    "Кассир товарный",
    "Кассир билетный",
    "Станционный рабочий",
)
#: What a typical row may need of a station.
_NEEDS: dict[str, Callable[[StationFacts], bool]] = {
    "goods": lambda facts: facts.has_goods,
    "passengers": lambda facts: "passenger-trains" not in facts.absent,
    "staff": lambda facts: facts.has_staff,
    "power_switches": lambda facts: facts.record("general").get("switch_control") not in ("manual", "none"),
}
#: The role in «Исполнители» by which someone else may do a post's work.
_STAND_INS = {"chief": "chief", "goods_clerk": "goods"}


def offered(table: Table, column: Column, facts: StationFacts) -> dict[str, Any]:
    """How a cell is chosen: from ``choices`` alone, from ``suggestions``, or by a ``picker``."""
    if isinstance(table, WithNeighbours) and column.kind == "station":
        return {"choices": [column.editable(row["neighbour"]) for row in facts.rows("block-sections")]}
    if (table.key, column.name) == ("staff", "name"):
        return {"suggestions": list(USUAL_POSTS)}
    names = [
        row[cell]
        for key, cell in (source.split(".") for source in table.suggestions.get(column.name, ()))
        for row in facts.rows(key)
    ]
    if not column.refers:
        return {"suggestions": names} if names else {}
    is_place = column.refers.form == "phrase" and "tracks" in column.refers.tables
    for key in column.refers.tables:
        word = "путь " if is_place and key == "tracks" else ""
        names += [word + TABLES[key].row_name(row) for row in facts.rows(key)]
    names = list(dict.fromkeys(names))
    if is_place or column.refers.form == "list":
        return {"picker": {"names": names, "isList": not is_place}} if names else {}
    return {"suggestions": names}


@cache
def _typical() -> dict[str, list[dict[str, Any]]]:
    return yaml.safe_load(Path(__file__).with_name("typical.yaml").read_text("utf-8"))


def typical_rows(table: Table, facts: StationFacts | None = None) -> list[Row]:
    """Given a station's facts: with its own posts, and without the rows whose post or work it lacks."""
    names = [column.name for column in table.columns]
    rows = []
    for entry in _typical().get(table.key, []):
        row = dict(zip(names, entry["row"], strict=True))
        if facts is not None:
            row |= {c.name: _own_post(row[c.name], facts) for c in table.columns if c.refers == POSTS}
            if None in row.values() or ("needs" in entry and not _NEEDS[entry["needs"]](facts)):
                continue
        rows.append(row)
    return rows


def _own_post(usual: str, facts: StationFacts) -> str | None:
    """Someone who is not of a station's staff, such as the dispatcher, stays as written."""
    role = role_by_name(usual)
    if role in ("", "other"):
        return usual
    holders = [row["holder"] for row in facts.rows("performers") if row["role"] == _STAND_INS.get(role)]
    holders += [post["name"] for post in facts.rows("staff") if post["role"] == role]
    if role == "chief" and (base := facts.record("general").get("base_station")):
        holders.append(f"Начальник опорной станции {bare_name(base['name'])}")
    return next(filter(None, holders), None)
