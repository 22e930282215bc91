"""Every fact table of a station, with the records that store it."""

from stations.errors import NotFound
from stations.schema import facts
from stations.tables.base import Table
from stations.tables.network import APPROACHES, GENERAL, SECTIONS
from stations.text import quoted

__all__ = ["FACT_TABLES", "fact_table"]

_SHARED = {table.key: table for table in (GENERAL, SECTIONS, APPROACHES)}

FACT_TABLES: dict[str, Table] = {
    key: _SHARED.get(key) or Table.of(table) for key, table in facts.TABLES.items()
}
GROUPS = {title: tuple(FACT_TABLES[each.key] for each in tables) for title, tables in facts.GROUPS.items()}


def fact_table(key: str) -> Table:
    if key not in FACT_TABLES:
        raise NotFound(f"Таблицы {quoted(key)} нет.")
    return FACT_TABLES[key]
