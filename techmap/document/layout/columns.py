"""Column widths and the font size of a table, chosen from what its cells hold."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from math import sqrt

from techmap.document.layout.paper import CELL_PADDING_MM

MEASURED_PT = 12
SMALL_PT = 10

_PADDING_MM = 2 * CELL_PADDING_MM + 0.4  # with the rule, and a little for rounding
_LONGEST_WORD_MM = 48  # a longer word is broken rather than given half the page
_READABLE_MM = 30  # running text in a narrower column reads better in the small font


@dataclass(slots=True)
class Demand:
    """What one column asks for, in millimetres of text at ``MEASURED_PT``."""

    word_mm: float = 2
    line_mm: float = 2
    header_mm: float = 0
    total_mm: float = 0

    def add(self, word_mm: float, line_mm: float, *, header: bool = False) -> None:
        self.word_mm = max(self.word_mm, min(word_mm, _LONGEST_WORD_MM))
        self.total_mm += line_mm
        if header:
            self.header_mm = max(self.header_mm, line_mm)
        else:
            self.line_mm = max(self.line_mm, line_mm)


@dataclass(frozen=True, slots=True)
class Columns:
    """``tight`` columns are narrower than their longest words, which are then hyphenated."""

    widths_mm: tuple[float, ...]
    font_pt: int
    tight: bool = False


def fit_columns(demands: Sequence[Demand], width_mm: float, *, small: bool = False) -> Columns:
    """Give every column its longest word, then share the rest by the amount of text."""
    readable = sum(max(d.word_mm, min(d.line_mm, _READABLE_MM)) + _PADDING_MM for d in demands)
    font_pt = SMALL_PT if small or readable > width_mm else MEASURED_PT

    def padded(widths: Iterable[float]) -> list[float]:
        return [width * font_pt / MEASURED_PT + _PADDING_MM for width in widths]

    words = padded(d.word_mm for d in demands)
    if sum(words) > width_mm:
        return Columns(_fill(lambda cap: [min(word, cap) for word in words], width_mm), font_pt, tight=True)

    # A header may take two lines before it costs the body any room.
    lines = padded(max(d.word_mm, d.line_mm, d.header_mm * 0.6) for d in demands)
    # Widths in proportion to the root of the text's amount make the table lowest.
    weights = [sqrt(d.total_mm + 1) for d in demands]

    def shares(factor: float) -> list[float]:
        return [
            min(max(factor * weight, word), line)
            for weight, word, line in zip(weights, words, lines, strict=True)
        ]

    return Columns(_fill(shares, width_mm), font_pt)


def _fill(widths_at: Callable[[float], list[float]], width_mm: float) -> tuple[float, ...]:
    """Bisect for the argument at which the widths fill the table; stretch them if they never do."""
    low, high = 0.0, width_mm
    for _ in range(18):
        middle = (low + high) / 2
        if sum(widths_at(middle)) > width_mm:
            high = middle
        else:
            low = middle
    widths = widths_at(high)
    stretch = width_mm / sum(widths)
    return tuple(width * stretch for width in widths)
