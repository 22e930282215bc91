"""The demo's made-up facts, as rows that a user would type."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from math import ceil
from pathlib import Path
from typing import Any

import yaml
from django.utils import timezone

from stations.schema.table import Row
from stations.tables.assistance import typical_rows
from stations.tables.catalogue import FACT_TABLES

_FILES = ("profiles", "kinds")
#: What a row's ``neighbour`` may hold in place of a code, so that one profile fits any line.
SIDES = ("previous", "next")


@cache
def read(name: str) -> dict[str, Any]:
    text = Path(__file__).with_name(f"{name}.yaml").read_text("utf-8")
    return yaml.load(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader))


def _entry(part: str, name: str) -> dict[str, Any]:
    return next(read(file)[part][name] for file in _FILES if name in read(file)[part])


@dataclass(frozen=True)
class Profile:
    general: Row
    tables: dict[str, list[Row]]  # one with no rows is declared absent
    is_complete: bool


def profile(name: str, sides: Mapping[str, str]) -> Profile:
    """``sides`` has the codes of the previous and the next stop, where there are such."""
    source = _entry("stations", name)
    tables = {key: _rows(key, rows, sides) for key, rows in source["tables"].items()}
    return Profile(source["general"], tables, source.get("complete", False))


def _rows(key: str, source: Any, sides: Mapping[str, str]) -> list[Row]:
    if source == "typical":
        return typical_rows(FACT_TABLES[key])
    rows = [dict(row) if isinstance(row, dict) else _named(key, row) for row in source]
    for row in rows:
        if row.get("neighbour") in SIDES:
            row["neighbour"] = sides.get(row["neighbour"])
        if "contract_until" in row:
            row["contract_until"] = f"31.12.{timezone.localdate().year + row['contract_until']}"
    return rows


def _named(key: str, cells: list[Any]) -> Row:
    return dict(zip(read("profiles")["columns"][key][: len(cells)], cells, strict=True))


@dataclass(frozen=True)
class Section:
    cells: Row  # as the stop at its start sees it
    near: Row  # the approach at its start
    far: Row


def section(kind: str, km: float) -> Section:
    source = _entry("sections", kind)
    odd, even = (ceil(60 * km / speed) for speed in source["speeds_kmh"])
    cells = {"direction": "even", "run_odd_min": odd, "run_even_min": even} | source["section"]
    return Section(cells, source["near"], source["far"])
