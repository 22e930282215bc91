"""A technological chart as a Word table.

Each division of the scale is a column, and a bar is a shaded paragraph whose indents place it in the cell.
That is exact, stays with its row when the text is edited, and needs no drawing objects.
"""

from __future__ import annotations

from techmap.document.docx.markup import KEEP_NEXT, TAB, para, run, tab_stops, twips
from techmap.document.docx.tables import (
    ALLOW_HYPHENS,
    MERGE_ON,
    MERGE_START,
    MIDDLE,
    cell_xml,
    row_xml,
    table_xml,
)
from techmap.document.layout.gantt import GRID_COLOUR, HEADINGS, SCALE_COLUMN, SCALE_HEADING, Gantt, Line

_NO_PADDING = '<w:tcMar><w:left w:w="0" w:type="dxa"/><w:right w:w="0" w:type="dxa"/></w:tcMar>'
_CENTRED_COLUMNS = (0, 2)
_LABEL_INSET_MM = 0.5
_THINNEST_TWIPS = 15


def chart_xml(gantt: Gantt, *, one_page: bool) -> str:
    """``one_page`` keeps all the rows together; otherwise only the total is kept from standing alone."""
    text_widths = [twips(mm) for index, mm in enumerate(gantt.columns.widths_mm) if index != SCALE_COLUMN]
    divisions = [twips(gantt.scale_mm / gantt.divisions)] * gantt.divisions
    rows = _header(gantt, text_widths, divisions)
    for line in (*gantt.lines, gantt.total):
        keep = bool(gantt.legend) if line is gantt.total else one_page or line is gantt.lines[-1]
        rows.append(_row(gantt, line, text_widths, divisions[0], KEEP_NEXT if keep else ""))
    return table_xml([*text_widths[:SCALE_COLUMN], *divisions, *text_widths[SCALE_COLUMN:]], rows)


def _header(gantt: Gantt, text_widths: list[int], divisions: list[int]) -> list[str]:
    style = f"TableHead{gantt.columns.font_pt}"
    upper = [
        cell_xml([width], para(style, run(heading)), MERGE_START + MIDDLE)
        for width, heading in zip(text_widths, HEADINGS, strict=True)
    ]
    upper.insert(SCALE_COLUMN, cell_xml(divisions, para(style, run(SCALE_HEADING)), MIDDLE))

    step_mm = gantt.scale_mm / gantt.divisions
    stops = tab_stops(
        ("left", _LABEL_INSET_MM),
        *(("center", step_mm * index) for index in range(1, gantt.divisions)),
        ("right", gantt.scale_mm - _LABEL_INSET_MM),
    )
    labels = para("ChartScale", "".join(TAB + run(label) for label in gantt.labels), stops)
    lower = [cell_xml([width], para(style), MERGE_ON) for width in text_widths]
    lower.insert(SCALE_COLUMN, cell_xml(divisions, labels, _NO_PADDING + MIDDLE))
    return [row_xml(upper, header=True), row_xml(lower, header=True)]


def _row(gantt: Gantt, line: Line, text_widths: list[int], division: int, keep: str) -> str:
    style = f"TableText{gantt.columns.font_pt}"
    properties = keep + (ALLOW_HYPHENS if gantt.columns.tight else "")
    cells = []
    for index, (width, text) in enumerate(zip(text_widths, line.texts, strict=True)):
        content = run(text, "<w:b/>" if line is gantt.total else "")
        align = '<w:jc w:val="center"/>' if index in _CENTRED_COLUMNS else ""
        cells.append(cell_xml([width], para(style, content, properties + align), MIDDLE))
    cells[SCALE_COLUMN:SCALE_COLUMN] = [
        _division(gantt, line, index, division, keep) for index in range(gantt.divisions)
    ]
    return row_xml(cells)


def _division(gantt: Gantt, line: Line, index: int, width: int, keep: str) -> str:
    left = round(max(line.start * gantt.divisions - index, 0) * width)
    right = round(max(index + 1 - line.end * gantt.divisions, 0) * width)
    bar = ""
    if width - left - right >= _THINNEST_TWIPS:
        bar = f'<w:shd w:val="clear" w:color="auto" w:fill="{line.colour}"/>'
        bar += f'<w:ind w:left="{left}" w:right="{right}"/>'
    borders = "".join(
        f'<w:{side} w:val="single" w:sz="4" w:space="0" w:color="{GRID_COLOUR}"/>'
        for side, tick in (("left", index), ("right", index + 1))
        if tick not in (0, gantt.zero, gantt.divisions)
    )
    properties = f"<w:tcBorders>{borders}</w:tcBorders>{_NO_PADDING}{MIDDLE}"
    return cell_xml([width], para("ChartBar", "", keep + bar), properties)
