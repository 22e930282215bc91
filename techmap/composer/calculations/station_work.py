"""The dwell of local wagons, and snow."""

from typing import Any

from stations.schema.table import Row
from stations.text import uncapitalised
from techmap.composer.calculations.worksheet import Worked, Worksheet, once
from techmap.document.tree import Gap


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
