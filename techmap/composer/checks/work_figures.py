"""Stops, placements and volumes against their charts and calculated norms."""

from collections.abc import Iterator
from datetime import time

from stations.text import fold
from techmap.calc import format_number
from techmap.composer import catalogue
from techmap.composer.calculations.charts import INTERVAL_PREFIX, Timed, station_chart
from techmap.composer.calculations.worksheet import Worksheet
from techmap.composer.checks.finding import Finding, cell_of
from techmap.composer.composing.map import Map
from techmap.composer.places import Place
from techmap.composer.snapshot import Snapshot


def findings(composed: Map) -> Iterator[Finding]:
    yield from _short_stops(composed.sheet)
    for chart in composed.charts:
        yield from strangers(composed.snapshot, chart)
    yield from _overtaken_adoptions(composed.sheet)


def _short_stops(sheet: Worksheet) -> Iterator[Finding]:
    for train in sheet.snapshot.rows("pickup-trains"):
        if not (train["arrival"] and train["departure"] and train["work"]):
            continue
        arrival, departure = (time.fromisoformat(train[name]) for name in ("arrival", "departure"))
        stop = ((departure.hour - arrival.hour) * 60 + departure.minute - arrival.minute) % 1440
        placed = station_chart(sheet, f"pickup-{train['work']}").schedule
        if placed and stop < placed.total_min:
            yield Finding(
                "short_stop",
                f"Стоянка поезда № {train['number']} ({stop} мин) короче графика его обработки "
                f"({format_number(placed.total_min)} мин).",
                cell_of("pickup-trains", train, "departure"),
                "table:pickup-trains",
            )


def performers(snapshot: Snapshot) -> list[str]:
    """The station's staff, and those from outside who work with them, such as the driver."""
    return [row["name"] for row in snapshot.rows("staff")] + [
        each.name for each in snapshot.outline.content.outsiders
    ]


def strangers(snapshot: Snapshot, chart: Timed) -> Iterator[Finding]:
    if not snapshot.rows("staff"):
        return
    known = set(map(fold, performers(snapshot)))
    first_rows = {row["performer"]: row for row in reversed(chart.rows)}
    for performer, row in first_rows.items():
        if fold(performer) not in known and any(fold(one) not in known for one in performer.split(",")):
            yield Finding(
                "unknown_performer",
                f"В графике «{chart.title}» указан исполнитель «{performer}», которого нет в штате станции.",
                Place("chart", chart.key, row["id"], "performer"),
                "interval-charts" if chart.key.startswith(INTERVAL_PREFIX) else f"chart:{chart.key}",
            )


def _overtaken_adoptions(sheet: Worksheet) -> Iterator[Finding]:
    for worked in catalogue.adoptable(sheet).values():
        if worked.adopted and worked.calculation and not worked.adopts:
            yield Finding(
                "adoption_lapsed",
                f"{worked.title}: принятое значение уже не больше расчетного, поэтому действует расчетное.",
                Place("adopted"),
                "departures",
            )
