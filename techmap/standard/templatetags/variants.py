from dataclasses import replace

from django import template

from techmap.composer.comparison import Line, Mark, SectionChange

register = template.Library()


@register.filter
def without(change: SectionChange, mark: Mark) -> SectionChange:
    """One side of a comparison: the words with this mark go, and so do the lines and rows left empty."""

    def kept(lines: list[Line]) -> list[Line]:
        return [[piece for piece in line if piece[0] != mark] for line in lines]

    tables = [
        replace(table, header=kept(table.header), rows=list(filter(any, map(kept, table.rows))))
        for table in change.tables
    ]
    return replace(change, lines=list(filter(None, kept(change.lines))), tables=[t for t in tables if t.rows])
