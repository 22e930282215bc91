"""The outline that this release brings, read from the files beside this module."""

from functools import cache
from pathlib import Path
from typing import Any

import yaml

from stations.schema.table import Row
from techmap.composer.outline.structure import OUTLINE, Outline

_FOLDER = Path(__file__).with_name("default")
_OPERATION = ("code", "name", "minutes", "source", "performer", "after", "before_arrival", "when")


@cache
def default_outline() -> Outline:
    charts = _read(_FOLDER / "charts.yaml") + _read(_FOLDER / "interval-charts.yaml")
    for chart in charts:
        chart["operations"] = [_operation(*cells) for cells in chart["operations"]]
    parts = [_read(path) for path in sorted(_FOLDER.glob("[0-9]*.yaml"))]
    return Outline.load(
        {"format": OUTLINE.number, **_read(_FOLDER / "lists.yaml"), "parts": parts, "charts": charts}
    )


def _read(path: Path) -> Any:
    return yaml.load(path.read_text("utf-8"), getattr(yaml, "CSafeLoader", yaml.SafeLoader))


def _operation(
    code: str,
    name: str,
    duration: float | str,
    performer: str,
    after: str,
    early: bool = False,
    when: str = "",
) -> Row:
    minutes, source = (None, duration) if isinstance(duration, str) else (duration, "")
    return dict(zip(_OPERATION, (code, name, minutes, source, performer, after, early, when), strict=True))
