"""Word's automatic numbers for headings and lists, steered so that they show the tree's numbers."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from html import escape

from techmap.document.docx.markup import numbered, twips, xml_part
from techmap.document.layout.paper import INDENT_MM
from techmap.document.layout.typography import DASH, clean

PART_LIST = 1
APPENDIX_LIST = 2
DASH_LIST = 3
_CELL_DASH_LIST = 4

HEADING_LEVELS = 3
LIST_LEVELS = 9
LIST_STEP_MM = 7.5

# Word's own series. The print form also skips З, О, Ч and Ы; the count is restarted at each such gap.
_LETTERS = "АБВГДЕЖЗИКЛМНОПРСТУФХЦЧШЩЫЭЮЯ"


@dataclass(frozen=True, slots=True)
class _Level:
    text: str
    format: str = "decimal"
    start: int = 1
    style: str = ""
    left_mm: float = 0
    first_line_mm: float = INDENT_MM

    def xml(self, index: int) -> str:
        style = f'<w:pStyle w:val="{self.style}"/>' if self.style else ""
        return (
            f'<w:lvl w:ilvl="{index}"><w:start w:val="{self.start}"/><w:numFmt w:val="{self.format}"/>{style}'
            f'<w:suff w:val="space"/><w:lvlText w:val="{escape(self.text)}"/><w:lvlJc w:val="left"/>'
            "<w:pPr>"
            f'<w:ind w:left="{twips(self.left_mm)}" w:firstLine="{twips(self.first_line_mm)}"/>'
            "</w:pPr></w:lvl>"
        )

    def value(self, number: str) -> int | None:
        """The counter at which this level shows ``number``."""
        if self.format == "russianUpper":
            return _LETTERS.index(number) + 1 if len(number) == 1 and number in _LETTERS else None
        return int(number) if number.isascii() and number.isdigit() and number[0] != "0" else None


@dataclass(slots=True)
class _Series:
    """The headings of parts or of appendices, and the number that Word gave the last of them."""

    home_id: int
    current_id: int
    last: list[str] = field(default_factory=list)


def _heading_levels(top: _Level, style: str) -> list[_Level]:
    return [
        replace(top, style=f"{style}1"),
        _Level("%1.%2", style=f"{style}2"),
        _Level("%1.%2.%3", style=f"{style}3"),
    ]


def _list_levels(ordered: bool, in_cell: bool) -> list[_Level]:
    return [
        _Level(
            f"%{index + 1})" if ordered else DASH,
            "decimal" if ordered else "bullet",
            left_mm=LIST_STEP_MM * index,
            first_line_mm=0 if in_cell else INDENT_MM,
        )
        for index in range(LIST_LEVELS)
    ]


class Numbering:
    """Every list has a definition of its own: Word and LibreOffice disagree on how overrides restart."""

    def __init__(self) -> None:
        dashes = _list_levels(ordered=False, in_cell=False)
        dashes[0] = replace(dashes[0], style="ListBullet")
        self._lists = {
            PART_LIST: _heading_levels(_Level("%1"), "Heading"),
            APPENDIX_LIST: _heading_levels(
                _Level("Приложение %1", "russianUpper", first_line_mm=0), "Appendix"
            ),
            DASH_LIST: dashes,
            _CELL_DASH_LIST: _list_levels(ordered=False, in_cell=True),
        }
        self._series = {False: _Series(PART_LIST, PART_LIST), True: _Series(APPENDIX_LIST, APPENDIX_LIST)}

    def new_list(self, *, ordered: bool, in_cell: bool) -> int:
        if ordered:
            return self._add(_list_levels(ordered, in_cell))
        return _CELL_DASH_LIST if in_cell else DASH_LIST

    def heading(self, number: str, level: int, *, appendix: bool) -> str:
        """Properties that make a heading of this level (from 0) show ``number``, if its style does not."""
        if not number:
            return numbered(0, 0)
        series = self._series[appendix]
        levels = self._lists[series.home_id]
        steps = clean(number).split(".")
        value = levels[level].value(steps[-1]) if len(steps) == level + 1 else None
        previous = levels[level].value(series.last[level]) if len(series.last) > level else 0

        if value is None or (level and (steps[:-1] != series.last[:level] or value - 1 != previous)):
            # Out of sequence: a list for this heading alone, which spells its number out.
            text = levels[0].text.replace("%1", clean(number)) if level == 0 else clean(number)
            return numbered(self._add([replace(levels[level], text=text, style="")] * (level + 1)), level)
        if level == 0 and not series.last:
            levels[0] = replace(levels[0], start=value)
        elif level == 0 and value - 1 != previous:
            unlinked = [replace(item, style="") for item in levels]
            series.current_id = self._add([replace(unlinked[0], start=value), *unlinked[1:]])
        series.last = steps
        return "" if series.current_id == series.home_id else numbered(series.current_id, level)

    def part(self) -> bytes:
        definitions = "".join(
            f'<w:abstractNum w:abstractNumId="{list_id}"><w:nsid w:val="{0x7E000000 + list_id:08X}"/>'
            '<w:multiLevelType w:val="multilevel"/>'
            f"{''.join(level.xml(index) for index, level in enumerate(levels))}</w:abstractNum>"
            for list_id, levels in self._lists.items()
        )
        instances = "".join(
            f'<w:num w:numId="{list_id}"><w:abstractNumId w:val="{list_id}"/></w:num>'
            for list_id in self._lists
        )
        return xml_part("numbering", definitions + instances)

    def _add(self, levels: list[_Level]) -> int:
        list_id = len(self._lists) + 1
        self._lists[list_id] = levels
        return list_id
