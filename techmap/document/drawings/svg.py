"""The one builder of SVG. Styles are attributes, which both the site's content policy and PDF allow.

An edition's digest holds a hash of each drawing, so a change to this output counts as a change of the maps.
"""

from __future__ import annotations

import json
from collections.abc import Iterable
from html import escape

from techmap.document.layout.typography import clean

Point = tuple[float, float]

NAMESPACE = "http://www.w3.org/2000/svg"
FONT = "Liberation Serif, Times New Roman, serif"


def element(tag: str, *children: str, **attributes: object) -> str:
    """``children`` are markup, and attributes are escaped.

    ``stroke_width`` becomes ``stroke-width`` and ``class_`` becomes ``class``. A float is cut to two decimal
    places at most, a list becomes JSON, and ``None`` is left out.
    """
    written = "".join(
        f' {name.removesuffix("_").replace("_", "-")}="{_value(value)}"'
        for name, value in attributes.items()
        if value is not None
    )
    return f"<{tag}{written}>{''.join(children)}</{tag}>" if children else f"<{tag}{written}/>"


def _value(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.2f}".rstrip("0").rstrip(".")
    if isinstance(value, list | tuple):
        value = json.dumps(value, ensure_ascii=False, separators=(",", ":"))
    return escape(clean(str(value)))


def text(x: float | str, y: float | str, words: str, **attributes: object) -> str:
    return element("text", escape(clean(words)), x=x, y=y, **attributes)


def title(words: str) -> str:
    return element("title", escape(clean(words)))


def path(lines: Iterable[Iterable[Point]], stroke: str, width: float, **attributes: object) -> str:
    """Any number of broken lines as one element."""
    steps = "".join("M" + "L".join(f"{x:.2f} {y:.2f}" for x, y in line) for line in lines)
    return (
        element("path", d=steps, fill="none", stroke=stroke, stroke_width=width, **attributes)
        if steps
        else ""
    )
