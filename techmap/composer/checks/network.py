"""A station's sections against its lines and their graphs."""

from collections.abc import Iterator
from itertools import pairwise

from techmap.composer.checks.finding import Finding, cell_of
from techmap.composer.composing.inserts import TRAIN_GRAPH
from techmap.composer.composing.map import Map
from techmap.composer.snapshot import Snapshot


def findings(composed: Map) -> Iterator[Finding]:
    yield from _sections_against_lines(composed.snapshot)
    yield from _graphs_against_sections(composed.snapshot)


def _sections_against_lines(snapshot: Snapshot) -> Iterator[Finding]:
    troubles = {
        "missing": "входит в участок, но удален из данных станции и в карте не учтен. "
        "Вернуть его может служба перевозок.",
        "set_aside": "больше не входит ни в один участок и в карте не учтен. Его данные сохранены.",
        "off_line": "учтен в карте, но больше не входит ни в один участок. "
        "Служба перевозок может удалить его или включить в участок.",
    }
    for each in snapshot.data.mismatches:
        yield Finding(
            f"section_{each.kind}",
            f"Перегон {snapshot.name} – {each.neighbour} {troubles[each.kind]}",
            cell_of("block-sections"),
            "table:block-sections",
        )


def _graphs_against_sections(snapshot: Snapshot) -> Iterator[Finding]:
    neighbours = {row["neighbour"]["esr"] for row in snapshot.rows("block-sections")}
    for graph in snapshot.data.graphs:
        drawn = {code for pair in pairwise(graph.stations) if snapshot.esr in pair for code in pair}
        if not drawn or not drawn <= neighbours | {snapshot.esr}:
            trouble = "у станции в нем другие соседи" if drawn else "станции в нем нет"
            yield Finding(
                "graph_outdated",
                f"В карте печатается график движения участка {graph.name}, но {trouble}. "
                "Новый график публикует служба перевозок.",
                cell_of("block-sections"),
                TRAIN_GRAPH,
            )
