"""Every fact table of a station, with the records that store it."""

from stations.errors import NotFound
from stations.schema import facts
from stations.schema.table import TableSchema
from stations.tables.base import Table
from stations.tables.network import APPROACHES, GENERAL, SECTIONS, WithNeighbours
from stations.text import quoted

__all__ = ["FACT_TABLES", "fact_table"]

_SHARED = {table.key: table for table in (GENERAL, SECTIONS, APPROACHES)}


def _stored(schema: TableSchema) -> Table:
    names_sections = any(column.name == "neighbour" for column in schema.columns)
    return _SHARED.get(schema.key) or (WithNeighbours if names_sections else Table).of(schema)


FACT_TABLES: dict[str, Table] = {key: _stored(schema) for key, schema in facts.TABLES.items()}
GROUPS = {title: tuple(FACT_TABLES[each.key] for each in tables) for title, tables in facts.GROUPS.items()}


def fact_table(key: str) -> Table:
    if key not in FACT_TABLES:
        raise NotFound(f"Таблицы {quoted(key)} нет.")
    return FACT_TABLES[key]
