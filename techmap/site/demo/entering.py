"""Entering a piece of line and its stations, by the actions that the pages call."""

from collections.abc import Mapping
from itertools import pairwise
from typing import Any, NamedTuple

from stations.access import SYSTEM
from stations.actions import (
    declare_absent,
    save_divisions,
    save_facts,
    save_line,
    save_line_stops,
    save_station,
)
from stations.consequences import Unconfirmed
from stations.errors import Refused
from stations.models import Division, Line, Station
from stations.schema.table import Row
from stations.tables.base import Table
from stations.tables.catalogue import FACT_TABLES
from stations.tables.network import APPROACHES, DIVISIONS, GENERAL, LINE_STOPS, SECTIONS
from techmap.maps.actions import drafts
from techmap.site.demo import profiles


class Stop(NamedTuple):
    esr: str
    name: str
    km: int
    profile: str = ""  # none for a station that another piece describes


def stops_of(piece: Mapping[str, Any]) -> list[Stop]:
    return [Stop(*cells) for cells in piece["stops"]]


def lay_line(piece: Mapping[str, Any]) -> None:
    """The stations, their line, and the block sections between them."""
    stops, division = stops_of(piece), _division(piece["division"])
    stations = [_register(stop, division) for stop in stops]
    line = Line.objects.filter(code=piece["code"]).first()
    _add_stops(line or save_line(SYSTEM, Line(code=piece["code"], name=piece["name"])), stops)

    kinds = piece["sections"] if isinstance(piece["sections"], list) else [piece["sections"]] * len(stops[1:])
    for (start, end), (first, second), kind in zip(pairwise(stops), pairwise(stations), kinds, strict=True):
        section = profiles.section(kind, end.km - start.km)
        _save_side(first, SECTIONS, second, section.cells)
        _save_side(first, APPROACHES, second, section.near)
        _save_side(second, APPROACHES, first, section.far)


def _division(name: str) -> Division:
    if not Division.objects.filter(name=name).exists():
        save_divisions(SYSTEM, [*_kept(DIVISIONS.rows(None)), {"name": name}])
    return Division.objects.get(name=name)


def _register(stop: Stop, division: Division) -> Station:
    station = Station.objects.filter(esr=stop.esr).first() or Station(esr=stop.esr, name=stop.name)
    if station.division_id is None:
        station.division = division
        return save_station(SYSTEM, station)
    return station


def _add_stops(line: Line, stops: list[Stop]) -> None:
    """Each by its kilometre among those that the line has: an imported line is longer than the piece."""
    rows = LINE_STOPS.rows(line)
    present = {row["station"]["esr"] for row in rows}
    if not (missing := [stop for stop in stops if stop.esr not in present]):
        return
    for stop in missing:
        place = next((n for n, row in enumerate(rows) if (row["km"] or 0) > stop.km), len(rows))
        rows.insert(place, {"station": stop.esr, "km": stop.km})
    try:
        save_line_stops(SYSTEM, line, rows, confirmed="")
    except Unconfirmed as question:
        harm = " ".join(each.text for each in question.consequences if each.serious)
        raise Refused(f"Демонстрационные станции не добавлены на участок {line}. {harm}") from None


def _kept(rows: list[Row]) -> list[Row]:
    return [{"id": row["id"]} for row in rows]


def _save_side(station: Station, table: Table, neighbour: Station, cells: Row) -> None:
    rows = {row["neighbour"]["esr"]: {"id": row["id"]} for row in table.rows(station)}
    rows[neighbour.esr] = rows.get(neighbour.esr, {"neighbour": neighbour.esr}) | cells
    save_facts(SYSTEM, station, table, list(rows.values()))


def fill_stations(piece: Mapping[str, Any]) -> None:
    stops = stops_of(piece)
    beside = [None, *stops, None]
    for before, stop, after in zip(beside, stops, beside[2:], strict=False):
        if stop.profile:
            sides = {
                side: each.esr for side, each in zip(profiles.SIDES, (before, after), strict=True) if each
            }
            _fill(Station.objects.get(esr=stop.esr), profiles.profile(stop.profile, sides))


def _fill(station: Station, profile: profiles.Profile) -> None:
    """What the tariff guide has said of the station stays."""
    (known,) = GENERAL.rows(station)
    general = {name: cell for name, cell in profile.general.items() if known[name] in (None, "")}
    save_facts(SYSTEM, station, GENERAL, [general])
    for key, rows in profile.tables.items():
        if rows:
            save_facts(SYSTEM, station, FACT_TABLES[key], rows)
        else:
            declare_absent(SYSTEM, station, FACT_TABLES[key], True)
    if profile.is_complete:
        drafts.start_draft(SYSTEM, station)


def add_text(station: Station, key: str, html: str) -> None:
    """After the subsection's standard wording, as in the editor."""
    standard = drafts.section_state(drafts.open_entry(station, key))["html"]
    drafts.save_section(SYSTEM, station, key, standard + html)
