"""Made-up facts from ``profiles.yaml``, and putting them on stations and block sections."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date
from functools import cache
from math import ceil
from pathlib import Path
from typing import Any

import yaml
from django.utils import timezone

from stations.models import BlockSection, SectionEnd, Station
from stations.schema.table import Row
from stations.tables.assistance import typical_rows
from stations.tables.catalogue import FACT_TABLES
from stations.tables.cells import parse_cell
from techmap.maps.models import Draft


@cache
def read(name: str) -> dict[str, Any]:
    text = Path(__file__).with_name(f"{name}.yaml").read_text("utf-8")
    return yaml.load(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader))


@cache
def _rows(profile: str, year: int) -> dict[str, list[Row]]:
    """Cells pass the checks that typed ones do. A date is written as a number of years ahead."""
    found = {}
    for key, rows in read("profiles")["stations"][profile]["tables"].items():
        table = FACT_TABLES[key]
        typed = [row.values() for row in typical_rows(table)] if rows == "typical" else rows
        found[key] = [
            {
                column.name: date(year + cell, 12, 31) if column.kind == "date" else parse_cell(column, cell)
                for column, cell in zip(table.columns, cells, strict=False)
            }
            for cells in typed
        ]
    return found


def describe(station: Station, profile: str) -> None:
    """Set the general facts that the station lacks, without saving. An empty table is declared absent."""
    facts = read("profiles")["stations"][profile]
    for name, value in facts["general"].items():
        if getattr(station, name) in (None, ""):
            setattr(station, name, parse_cell(FACT_TABLES["general"].column(name), value))
    station.absent = sorted(key for key, rows in facts["tables"].items() if not rows)
    station.is_demo = True


def furnish(stations: Iterable[tuple[Station, str]]) -> None:
    """Fill saved stations' tables from their profiles, and start a draft where the facts are complete."""
    records, year = defaultdict[Any, list[Any]](list), timezone.localdate().year
    for station, profile in stations:
        for key, rows in _rows(profile, year).items():
            model = FACT_TABLES[key].model
            records[model] += (model(station_id=station.pk, position=n, **row) for n, row in enumerate(rows))
        if read("profiles")["stations"][profile].get("complete"):
            records[Draft].append(Draft(station=station))
    for model, batch in records.items():
        model.objects.bulk_create(batch)


def equip(section: BlockSection, kind: str, near: SectionEnd, far: SectionEnd) -> None:
    """Describe a section of known length and its two ends, without saving. Odd trains leave ``far``."""
    facts = read("profiles")["sections"][kind]
    for record, part in ((section, "section"), (near, "near"), (far, "far")):
        for name, value in facts[part].items():
            setattr(record, name, value)
    section.odd_from_id = far.station_id
    km = float(section.length_km or 0)
    section.run_odd_min, section.run_even_min = (ceil(60 * km / speed) for speed in facts["speeds_kmh"])
