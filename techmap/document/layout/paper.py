"""The print form's measurements. The stylesheets and Word styles repeat those that they need."""

from __future__ import annotations

from dataclasses import dataclass

MM_PER_PT = 25.4 / 72

BODY_PT = 14
NOTE_PT = 12
LINE_SPACING = 1.15  # single spacing of Times New Roman and Liberation Serif

MARGIN_LEFT_MM = 30
MARGIN_RIGHT_MM = 10
MARGIN_TOP_MM = 20
MARGIN_BOTTOM_MM = 20
INDENT_MM = 12.5
CELL_PADDING_MM = 1.5


@dataclass(frozen=True, slots=True)
class Paper:
    width_mm: int
    height_mm: int

    @property
    def landscape(self) -> bool:
        return self.width_mm > self.height_mm

    @property
    def text_width_mm(self) -> float:
        return self.width_mm - MARGIN_LEFT_MM - MARGIN_RIGHT_MM

    @property
    def text_height_mm(self) -> float:
        return self.height_mm - MARGIN_TOP_MM - MARGIN_BOTTOM_MM


PORTRAIT = Paper(210, 297)
LANDSCAPE = Paper(297, 210)


@dataclass(frozen=True, slots=True)
class Room:
    """The space that a block may fill: the text area of a page, or a table cell."""

    width_mm: float
    height_mm: float
    font_pt: int = BODY_PT
    in_cell: bool = False

    @classmethod
    def on(cls, paper: Paper) -> Room:
        return cls(paper.text_width_mm, paper.text_height_mm)


def line_mm(font_pt: float) -> float:
    return font_pt * LINE_SPACING * MM_PER_PT
