"""Everything that an outline can put after a subsection's text, by the name that its ``show`` gives."""

from collections.abc import Callable, Iterable

from stations.tables.catalogue import FACT_TABLES
from techmap.composer.composing import charts, facts, graph, results, working
from techmap.composer.composing.insert_context import Desk
from techmap.composer.outline.structure import Outline
from techmap.document.tree import Block, ItemList, paragraph

ABBREVIATIONS = "abbreviations"
TRAIN_GRAPH = "train-graph"


def _documents(desk: Desk) -> list[Block]:
    titles = [row["title"].rstrip(".") for row in desk.snapshot.outline.rows("documents")]
    return [ItemList(tuple((paragraph(f"{title}."),) for title in titles), ordered=True)] if titles else []


_INSERTS: dict[str, tuple[str, Callable[[Desk], Iterable[Block]]]] = {
    "freight-volumes": ("Объемы погрузки и выгрузки", facts.freight_volumes),
    "subordination": ("Схема подчинения", facts.subordination),
    "special-duties": ("Особые обязанности работников", facts.special_duties),
    "scheme": ("Схема станции", facts.scheme),
    "intervals": ("Расчет: интервалы", results.intervals),
    "interval-charts": ("Графики и схемы интервалов", charts.interval_charts),
    "periods": ("Расчет: период графика", results.periods),
    "capacity": ("Расчет: наличная пропускная способность", results.capacity),
    "required-capacity": ("Расчет: потребная и провозная способность", results.required_capacity),
    "train-norms": ("Расчет: масса состава", results.train_norms),
    "track-lengths": ("Расчет: длина состава", results.track_lengths),
    "reserves": ("Расчет: резервы времени", results.reserves),
    "half-trips": ("Расчет: полурейсы", results.half_trips),
    "dwell": ("Расчет: простой местного вагона", results.dwell),
    "snow": ("Расчет: уборка снега", results.snow),
    "fronts": ("Расчет: грузовые фронты", results.fronts),
    "departures": ("Значения, установленные для станции", results.departures),
    "working": ("Ход всех расчетов", working.all_working),
    "documents": ("Перечень нормативных документов", _documents),
    TRAIN_GRAPH: ("График движения поездов на участке", graph.train_graphs),
    # Filled last, when the rest of the text is known.
    ABBREVIATIONS: ("Сокращения, которые есть в тексте", lambda desk: []),
}

#: The fact tables that an insert's content follows from, for the editor's links to them.
SOURCES = {
    "freight-volumes": ("clients",),
    "subordination": ("staff",),
    "special-duties": ("staff",),
    "scheme": ("tracks", "platforms", "freight-points", "sidings"),
    "intervals": ("block-sections", "approaches", "design-train"),
    "capacity": ("block-sections",),
    "required-capacity": ("traffic",),
    "train-norms": ("design-train",),
    "track-lengths": ("tracks",),
    "reserves": ("fixed-trains",),
    "half-trips": ("half-trips",),
    "dwell": ("dwell", "clients", "general"),
    "snow": ("clearing", "snow-resources"),
    "fronts": ("handling", "placements"),
    **{f"table:{key}": (key,) for key in FACT_TABLES},
}


def offered(outline: Outline) -> dict[str, str]:
    """Every ``show`` with its name for people."""
    return {
        **{f"table:{key}": f"Таблица: {table.title}" for key, table in FACT_TABLES.items()},
        **{
            f"chart:{k}": f"График: {c['title']}"
            for k, c in outline.charts.items()
            if not k.startswith("interval-")
        },
        **{show: title for show, (title, _) in _INSERTS.items()},
    }


def make(desk: Desk) -> list[Block]:
    kind, _, name = desk.insert.show.partition(":")
    if kind == "table":
        return facts.fact_table(desk, name)
    if kind == "chart":
        return charts.chart(desk, name)
    return list(_INSERTS[kind][1](desk))
