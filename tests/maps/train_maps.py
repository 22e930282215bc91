"""What a map prints and finds about trains."""

from techmap.composer.checks import train_figures
from techmap.composer.composing.map import Map
from techmap.composer.composing.plain_text import digest


def generated(snapshot, key):
    return Map(snapshot).entry(key).generated


def printed(snapshot, key):
    """A subsection's lines and table rows, with plain spaces."""
    (section,) = (each for each in digest(Map(snapshot)).sections if each.key == key)
    rows = (" | ".join(cells) for table in section.tables for _, cells in table.rows)
    return "\n".join((*section.lines, *rows)).replace("\xa0", " ")


def found(snapshot):
    """Each finding's code, with the table, row and column that it leads to."""
    return [(each.code, *each.place[1:]) for each in train_figures.findings(Map(snapshot))]
