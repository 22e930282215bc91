"""Everything that an outline can put after a subsection's text, by the name that its ``show`` gives."""

from datetime import date
from functools import partial

from stations.schema.facts import TABLES
from stations.schema.table import TableSchema
from stations.text import show_date
from techmap.composer.calculations.charts import INTERVAL_PREFIX
from techmap.composer.catalogue import CALCULATIONS
from techmap.composer.composing import charts, facts, graph, working
from techmap.composer.composing.insert_context import InsertContext, InsertKind
from techmap.composer.outline.structure import NormativeDocument, Outline
from techmap.document.tree import Block, ItemList, paragraph

ABBREVIATIONS = "abbreviations"
TRAIN_GRAPH = "train-graph"


def _documents(context: InsertContext) -> list[Block]:
    items = tuple((paragraph(_cited(each)),) for each in context.snapshot.outline.content.documents)
    return [ItemList(items, ordered=True)] if items else []


def _cited(document: NormativeDocument) -> str:
    day = document.day and f"от {show_date(date.fromisoformat(document.day))}"
    details = " ".join(
        filter(None, (document.act, day, document.number and f"№ {document.number.lstrip('№ ')}"))
    )
    title = document.title.rstrip(".")
    return f"{title} ({details})." if document.act else f"{title} {details}".strip() + "."


def _fact_table(table: TableSchema) -> InsertKind:
    make = partial(facts.fact_table, key=table.key)
    return InsertKind(f"table:{table.key}", f"Таблица: {table.title}", make, (table.key,))


KINDS = {
    kind.show: kind
    for kind in (
        *map(_fact_table, TABLES.values()),
        InsertKind("freight-volumes", "Объемы погрузки и выгрузки", facts.freight_volumes, ("clients",)),
        InsertKind("subordination", "Схема подчинения", facts.subordination, ("staff",)),
        InsertKind("special-duties", "Особые обязанности работников", facts.special_duties, ("staff",)),
        InsertKind(
            "scheme", "Схема станции", facts.scheme, ("tracks", "platforms", "freight-points", "sidings")
        ),
        *(kind for calculation in CALCULATIONS for kind in calculation.inserts),
        InsertKind("departures", "Значения, установленные для станции", working.departures),
        InsertKind("working", "Ход всех расчетов", working.all_working),
        InsertKind("documents", "Перечень нормативных документов", _documents),
        InsertKind(TRAIN_GRAPH, "График движения поездов на участке", graph.train_graphs),
        # The map fills this one last, when the rest of the text is known.
        InsertKind(ABBREVIATIONS, "Сокращения, которые есть в тексте", lambda context: []),
    )
}


def offered(outline: Outline) -> dict[str, str]:
    """Every ``show`` with its name for people: fact tables, then charts, then the rest."""
    titles = {show: kind.title for show, kind in KINDS.items()}
    tables = {show: title for show, title in titles.items() if show.startswith("table:")}
    drawn = (chart for chart in outline.charts.values() if not chart.key.startswith(INTERVAL_PREFIX))
    return tables | {f"chart:{chart.key}": f"График: {chart.title}" for chart in drawn} | titles


def make(context: InsertContext) -> list[Block]:
    kind, _, key = context.insert.show.partition(":")
    return charts.chart(context, key) if kind == "chart" else list(KINDS[context.insert.show].make(context))
