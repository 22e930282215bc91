"""Shunting, the dwell of local wagons, freight fronts and snow."""

from dataclasses import replace
from fractions import Fraction
from typing import Any

from stations.schema.table import Row
from stations.text import uncapitalised
from techmap.calc import CalculationError, half_trip_coefficients
from techmap.calc.numerals import round_half_up
from techmap.composer.calculations.worksheet import Worked, Worksheet, once
from techmap.composer.snapshot import Known, Snapshot, Value
from techmap.document.tree import Gap


@once
def half_trips(sheet: Worksheet) -> list[Worked]:
    return [_half_trip(sheet, row) for row in sheet.snapshot.rows("half-trips")]


def _half_trip(sheet: Worksheet, row: Row) -> Worked:
    length = sheet.snapshot.number("half-trips", "length_m", row)
    a: Value = length
    b: Value = length
    if isinstance(length, Known):
        try:
            origin = f"учебная таблица, для полурейса длиной {length.value} м"
            a, b = (
                Known(round_half_up(x, 3), origin, length.href) for x in half_trip_coefficients(length.value)
            )
        except CalculationError:
            a = b = Gap(
                f"нормативы для полурейса длиной {length.value} м: разделите его на части", length.href
            )
    return sheet.run(
        f"half-trip-{row['id']}",
        f"Полурейс: {uncapitalised(row['name'])}",
        "shunting.half_trip",
        "exact_min",
        row=row,
        wagons=sheet.snapshot.number("half-trips", "wagons", row),
        a_min=a,
        b_min=b,
    )


@once
def dwell_times(sheet: Worksheet) -> list[Worked]:
    """Of each element, and last of the whole stay."""
    rows = sheet.snapshot.rows("dwell")
    return [_dwell(sheet, row) for row in (*rows, None)] if rows else []


def _dwell(sheet: Worksheet, element: Row | None) -> Worked:
    snapshot = sheet.snapshot
    if element:
        key, title = f"dwell-{element['id']}", f"Простой местного вагона: {uncapitalised(element['name'])}"
        hours = snapshot.number("dwell", "wagon_hours", element)
    else:
        key, title, hours = "dwell", "Простой местного вагона", snapshot.total("dwell", "wagon_hours")
    return sheet.run(
        key,
        title,
        "wagons.dwell",
        "dwell_h",
        row=element,
        wagon_hours=hours,
        wagons=snapshot.number("general", "local_wagons_per_day"),
        loaded=snapshot.total("clients", "loaded"),
        unloaded=snapshot.total("clients", "unloaded"),
    )


@once
def fronts(sheet: Worksheet) -> list[Worked]:
    return [_front(sheet, row) for row in sheet.snapshot.rows("handling")]


def _front(sheet: Worksheet, row: Row) -> Worked:
    snapshot, cargo = sheet.snapshot, uncapitalised(row["cargo"] or "")
    return sheet.run(
        f"front-{row['id']}",
        f"Перерабатывающая способность фронта: {', '.join(filter(None, (row['point'], cargo)))}",
        "front.throughput",
        "wagons_per_day",
        row=row,
        front_wagons=front_wagons(snapshot, row["point"]),
        working_h=snapshot.number("handling", "working_h", row),
        handling_h=snapshot.number("handling", "handling_h", row),
        placing_h=_placing_h(snapshot, row["point"]),
    )


def front_wagons(snapshot: Snapshot, point: str) -> Value:
    for table in ("freight-points", "sidings"):
        if row := snapshot.named(table, point):
            return snapshot.number(table, "front_wagons", row)
    return Gap(f"место общего пользования или владелец пути «{point}»", snapshot.href("freight-points"))


def _placing_h(snapshot: Snapshot, point: str) -> Value:
    row = snapshot.named("placements", point)
    if row is None:
        return Gap(f"время подачи и уборки («{point}»)", snapshot.href("placements"))
    minutes = snapshot.number("placements", "minutes", row)
    if isinstance(minutes, Gap):
        return minutes
    return replace(minutes, value=minutes.value / 60, origin=f"{minutes.origin}, {minutes.value} мин")


@once
def clearings(sheet: Worksheet) -> list[Worked]:
    return [_clearing(sheet, row) for row in sheet.snapshot.rows("clearing")]


def _clearing(sheet: Worksheet, area: Row) -> Worked:
    """The time is calculated only where a machine carries the snow away, for the first machine listed."""
    snapshot = sheet.snapshot
    machine: dict[str, Any] = {}
    if by_machine := area["method"] == "machine":
        found = next((row for row in snapshot.rows("snow-resources") if row["capacity_m3"] is not None), None)
        unknown = Gap("вместимость и рабочий цикл снегоуборочной машины", snapshot.href("snow-resources"))
        machine = {
            "compaction": sheet.norm("snow_compaction"),
            "fill": sheet.norm("snow_fill"),
            "machine_m3": snapshot.number("snow-resources", "capacity_m3", found) if found else unknown,
            "cycle_min": snapshot.number("snow-resources", "cycle_min", found) if found else unknown,
        }
    return sheet.run(
        f"snow-{area['id']}",
        f"Уборка снега: {uncapitalised(area['place'])}",
        "snow.clearing",
        "time_min" if by_machine else "volume_m3",
        row=area,
        names_headline=True,
        length_m=snapshot.number("clearing", "length_m", area),
        width_m=snapshot.number("clearing", "width_m", area),
        depth_m=sheet.norm("snow_depth_m"),
        **machine,
    )


def as_minutes(hours: Value) -> Value:
    return hours if isinstance(hours, Gap) else replace(hours, value=hours.value * Fraction(60))
