"""The frame of a Word table: its grid, rows and cells."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from techmap.document.docx.markup import twips
from techmap.document.layout.paper import CELL_PADDING_MM

MERGE_START = '<w:vMerge w:val="restart"/>'
MERGE_ON = "<w:vMerge/>"
MIDDLE = '<w:vAlign w:val="center"/>'
ALLOW_HYPHENS = '<w:suppressAutoHyphens w:val="0"/>'


def table_xml(widths: Sequence[int], rows: Iterable[str]) -> str:
    """Widths are in twips, and fixed, so that Word need not measure the text."""
    grid = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
    padding = "".join(
        f'<w:{side} w:w="{twips(CELL_PADDING_MM)}" w:type="dxa"/>' for side in ("left", "right")
    )
    return (
        f'<w:tbl><w:tblPr><w:tblStyle w:val="TableGrid"/><w:tblW w:w="{sum(widths)}" w:type="dxa"/>'
        f'<w:tblLayout w:type="fixed"/><w:tblCellMar>{padding}</w:tblCellMar></w:tblPr>'
        f"<w:tblGrid>{grid}</w:tblGrid>{''.join(rows)}</w:tbl>"
    )


def row_xml(cells: Iterable[str], *, header: bool = False, whole: bool = True, least_mm: float = 0) -> str:
    properties = "<w:cantSplit/>" if whole else ""
    properties += f'<w:trHeight w:val="{twips(least_mm)}" w:hRule="atLeast"/>' if least_mm else ""
    properties += "<w:tblHeader/>" if header else ""
    return f"<w:tr>{properties and f'<w:trPr>{properties}</w:trPr>'}{''.join(cells)}</w:tr>"


def cell_xml(widths: Sequence[int], content: str, properties: str = "") -> str:
    """A cell over the columns of these ``widths``."""
    span = f'<w:gridSpan w:val="{len(widths)}"/>' if len(widths) > 1 else ""
    return (
        f'<w:tc><w:tcPr><w:tcW w:w="{sum(widths)}" w:type="dxa"/>{span}{properties}</w:tcPr>{content}</w:tc>'
    )
