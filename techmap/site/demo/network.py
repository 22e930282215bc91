"""A synthetic network of any size, for benchmarks.

Unlike the demo proper it is stored in bulk, since the actions would take half an hour over 4,000 stations.
Its cells still pass the checks that typed ones do.
"""

from collections import defaultdict
from dataclasses import replace
from decimal import Decimal
from itertools import cycle, islice, pairwise
from typing import Any

from django.db import transaction
from tqdm import tqdm

from stations.errors import Refused
from stations.esr import check_digit
from stations.models import BlockSection, Division, Line, LineStop, SectionEnd, Station
from stations.schema.table import Row
from stations.tables.catalogue import FACT_TABLES
from stations.tables.cells import parse_cell
from techmap.maps.models import Draft
from techmap.site.demo import profiles

LINE_LENGTH = 20
_LINE_PREFIX = "СИН-"
#: The first five digits of the codes to give out, far from the Belarusian Railway's own.
_STEMS = range(50000, 100000)


@transaction.atomic
def load_network(count: int, *, progress: bool = False) -> list[Station]:
    """Add stations with complete facts and drafts, chained into lines that take the divisions in turn."""
    used = set(Station.objects.values_list("esr", flat=True))
    free = [esr for stem in map(str, _STEMS) if (esr := stem + check_digit(stem)) not in used]
    if not 2 <= count <= len(free):
        raise Refused(f"Число синтетических станций должно быть от 2 до {len(free)}, а указано {count}.")
    divisions = list(Division.objects.all())
    if not divisions:
        raise Refused("В реестре нет ни одного отделения.")
    taken = set(Line.objects.values_list("code", flat=True))
    numbers = (number for number in range(1, len(taken) + count) if f"{_LINE_PREFIX}{number}" not in taken)
    starts = range(0, count - 1, LINE_LENGTH)  # a last station on its own joins the line before it
    kinds = [
        kind | {"stations": [_prepared(name) for name in kind["stations"]]}
        for kind in profiles.read("railway")["synthetic"]
    ]
    added = []
    with tqdm(total=count, unit="ст.", disable=None if progress else True, leave=False) as bar:
        for (start, stop), number in zip(pairwise([*starts, count]), numbers, strict=False):
            division, kind = divisions[(number - 1) % len(divisions)], kinds[(number - 1) % len(kinds)]
            added += _add_line(number, free[start:stop], division, kind)
            bar.update(stop - start)
    return added


def _add_line(number: int, codes: list[str], division: Division, kind: dict[str, Any]) -> list[Station]:
    line = Line.objects.create(code=f"{_LINE_PREFIX}{number}", name=f"Синтетический участок {number}")
    chain = list(islice(cycle(kind["stations"]), len(codes)))
    stations = [
        Station(
            esr=esr, name=f"Синтетическая {number}-{place}", division=division, is_demo=True, **each.general
        )
        for place, (esr, each) in enumerate(zip(codes, chain, strict=True), 1)
    ]
    for station in stations:
        station.make_keys()
    Station.objects.bulk_create(stations)
    _furnish(stations, chain)

    distance = Decimal(0)
    stops, sections, ends = [LineStop(line=line, station=stations[0], km=distance)], [], []
    for (first, second), km in zip(pairwise(stations), cycle(kind["lengths_km"])):
        distance += km
        stops.append(LineStop(line=line, station=second, km=distance, position=len(stops)))
        source = profiles.section(kind["sections"], km)
        cells = _parsed("block-sections", source.cells)
        odd_from = first if cells.pop("direction") == "odd" else second
        section = BlockSection(length_km=km, tariff_km=km, odd_from=odd_from, **cells)
        sections.append(section)
        ends += [
            SectionEnd(
                section=section, station=first, neighbour=second, **_parsed("approaches", source.near)
            ),
            SectionEnd(section=section, station=second, neighbour=first, **_parsed("approaches", source.far)),
        ]
    LineStop.objects.bulk_create(stops)
    BlockSection.objects.bulk_create(sections)
    SectionEnd.objects.bulk_create(ends)
    return stations


def _parsed(key: str, row: Row) -> Row:
    """A side stays a word, to be replaced for each station."""
    return {
        name: cell if cell in profiles.SIDES else parse_cell(FACT_TABLES[key].column(name), cell)
        for name, cell in row.items()
    }


def _prepared(name: str) -> profiles.Profile:
    """The profile with the values that the models hold."""
    typed = profiles.profile(name, {side: side for side in profiles.SIDES})
    tables = {key: [_parsed(key, row) for row in rows] for key, rows in typed.tables.items()}
    absent = sorted(key for key, rows in tables.items() if not rows)
    return replace(typed, general=_parsed("general", typed.general) | {"absent": absent}, tables=tables)


def _furnish(stations: list[Station], chain: list[profiles.Profile]) -> None:
    records, beside = defaultdict[Any, list[Any]](list), [None, *stations, None]
    for before, station, after, profile in zip(beside, stations, beside[2:], chain, strict=False):
        sides = dict(zip(profiles.SIDES, (before, after), strict=True))
        for key, rows in profile.tables.items():
            model = FACT_TABLES[key].model
            for position, row in enumerate(rows):
                cells = row | {"neighbour": sides[row["neighbour"]]} if row.get("neighbour") else row
                records[model].append(model(station_id=station.pk, position=position, **cells))
        records[Draft].append(Draft(station=station))
    for model, batch in records.items():
        model.objects.bulk_create(batch)
