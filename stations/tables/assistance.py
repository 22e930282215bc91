"""What the table editor offers so that less is typed: names from other tables, and typical rows."""

from functools import cache
from pathlib import Path

import yaml

from stations.models import Station
from stations.schema.table import Row
from stations.tables.base import Table
from stations.tables.catalogue import FACT_TABLES

USUAL_POSTS = (
    "Начальник станции",
    "Заместитель начальника станции",
    "Дежурный по станции",
    "Оператор при дежурном по станции",
    "Дежурный стрелочного поста",
    "Сигналист",
    "Составитель поездов",
    "Приемосдатчик груза и багажа",
    "Кассир товарный",
    "Кассир билетный",
    "Станционный рабочий",
)


def suggestions(table: Table, station: Station) -> dict[str, list[str]]:
    found = {"name": list(USUAL_POSTS)} if table.key == "staff" else {}
    for name, sources in table.suggestions.items():
        for key, cell in (source.split(".") for source in sources):
            found.setdefault(name, []).extend(row[cell] for row in FACT_TABLES[key].rows(station))
    for column in table.columns:
        for key in column.refers.tables if column.refers else ():
            source = FACT_TABLES[key]
            found.setdefault(column.name, []).extend(map(source.row_name, source.rows(station)))
    return found


@cache
def _typical() -> dict[str, list[list[str]]]:
    return yaml.safe_load(Path(__file__).with_name("typical.yaml").read_text("utf-8"))


def typical_rows(table: Table) -> list[Row]:
    names = [column.name for column in table.columns]
    return [dict(zip(names, cells, strict=True)) for cells in _typical().get(table.key, [])]
