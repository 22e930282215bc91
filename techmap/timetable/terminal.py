"""A graph for the command line: as JSON, or as the printed tables in plain text."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import asdict

from techmap.document.tree import Block, Cell, Paragraph, Table, plain_text
from techmap.timetable.indicators import Json, indicators
from techmap.timetable.model import Graph
from techmap.timetable.rules import conflicts


def as_json(graph: Graph) -> Json:
    """Trains keep the file's order."""
    numbers = (train.number for train in graph.problem.trains if train.number in graph.paths)
    return {
        "trains": [{"number": number, "times": graph.paths[number]} for number in numbers],
        "unplaced": list(map(asdict, graph.unplaced)),
        "conflicts": list(map(asdict, conflicts(graph))),
        "indicators": indicators(graph),
    }


def lines(graph: Graph, blocks: Iterable[Block]) -> Iterator[str]:
    """The blocks, and then the graph's conflicts."""
    for block in blocks:
        if isinstance(block, Table):
            yield from _table(block)
        elif isinstance(block, Paragraph):
            yield plain_text(block.content)
        yield ""
    if found := conflicts(graph):
        yield "Конфликты"
        yield from (f"  {conflict.text}" for conflict in found)


def _table(table: Table) -> Iterator[str]:
    rows = [list(map(_text, row.cells)) for row in (*table.header, *table.rows)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    if table.caption:
        yield table.caption.title
    for row in rows:
        yield "  " + "  ".join(map(str.ljust, row, widths)).rstrip()


def _text(cell: Cell) -> str:
    return " ".join(plain_text(block.content) for block in cell.blocks if isinstance(block, Paragraph))
