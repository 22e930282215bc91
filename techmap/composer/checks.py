"""Checks of sense across a map. They warn; they never stop a save or a submission."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, time
from itertools import pairwise
from math import inf

from stations.text import fold, show_date
from techmap.calc import format_number
from techmap.composer import catalogue
from techmap.composer.calculations.capacity import section_capacities
from techmap.composer.calculations.charts import INTERVAL_PREFIX, Timed, station_chart
from techmap.composer.calculations.trains import track_lengths
from techmap.composer.calculations.worksheet import Worksheet
from techmap.composer.composing.inserts import TRAIN_GRAPH
from techmap.composer.composing.map import Map
from techmap.composer.places import Place
from techmap.composer.snapshot import Known, Snapshot


@dataclass(frozen=True)
class Finding:
    code: str
    text: str
    href: str  # leads to the cause
    insert: str  # the finding is shown in the subsection that prints this insert


def findings(composed: Map, today: date) -> list[Finding]:
    sheet, snapshot = composed.sheet, composed.snapshot
    return [
        *_sections_against_lines(snapshot),
        *_graphs_against_sections(snapshot),
        *_train_too_long(sheet),
        *_over_capacity(sheet),
        *_short_platforms(snapshot),
        *_short_stops(sheet),
        *(finding for chart in composed.charts for finding in strangers(snapshot, chart)),
        *_expired_contracts(snapshot, today),
        *_overtaken_adoptions(sheet),
    ]


def _sections_against_lines(snapshot: Snapshot) -> Iterator[Finding]:
    troubles = {
        "missing": "входит в участок, но удален из данных станции и в карте не учтен. "
        "Вернуть его может служба перевозок.",
        "set_aside": "больше не входит ни в один участок и в карте не учтен. Его данные сохранены.",
        "off_line": "учтен в карте, но больше не входит ни в один участок. "
        "Служба перевозок может удалить его или включить в участок.",
    }
    for each in snapshot.data.mismatches:
        yield Finding(
            f"section_{each.kind}",
            f"Перегон {snapshot.name} – {each.neighbour} {troubles[each.kind]}",
            snapshot.href("block-sections"),
            "table:block-sections",
        )


def _graphs_against_sections(snapshot: Snapshot) -> Iterator[Finding]:
    neighbours = {row["neighbour"]["esr"] for row in snapshot.rows("block-sections")}
    for graph in snapshot.data.graphs:
        drawn = {code for pair in pairwise(graph.stations) if snapshot.esr in pair for code in pair}
        if not drawn or not drawn <= neighbours | {snapshot.esr}:
            trouble = "у станции в нем другие соседи" if drawn else "станции в нем нет"
            yield Finding(
                "graph_outdated",
                f"В карте печатается график движения участка {graph.name}, но {trouble}. "
                "Новый график публикует служба перевозок.",
                snapshot.href("block-sections"),
                TRAIN_GRAPH,
            )


def _train_too_long(sheet: Worksheet) -> Iterator[Finding]:
    margins = [(worked.value, worked.row) for worked in track_lengths(sheet)]
    short = [
        (-margin.value, track) for margin, track in margins if isinstance(margin, Known) and margin.value < 0
    ]
    if short and len(short) == len(margins):
        excess, track = min(short, key=lambda pair: pair[0])
        yield Finding(
            "train_too_long",
            f"Расчетный поезд длиннее всех приемо-отправочных путей: даже на пути {track['number']} "
            f"не хватает {format_number(excess)} м.",
            sheet.snapshot.href("design-train", sheet.snapshot.record("design-train"), "wagons"),
            "track-lengths",
        )


def _over_capacity(sheet: Worksheet) -> Iterator[Finding]:
    for section in section_capacities(sheet):
        required, available = section.required.value, section.available.value
        if isinstance(required, Known) and isinstance(available, Known) and required.value > available.value:
            yield Finding(
                "over_capacity",
                f"На перегоне {section.side.name} потребная пропускная способность больше наличной: "
                f"{required.value} против {available.value} (пар поездов в сутки).",
                section.required.href,
                "required-capacity",
            )


def _short_platforms(snapshot: Snapshot) -> Iterator[Finding]:
    for train in snapshot.rows("passenger-trains"):
        if train["stop_min"] == 0 or train["length_m"] is None:
            continue
        named = {fold(name) for name in (train["platform"], *train["platform"].split(","))}
        for platform in snapshot.rows("platforms"):
            if fold(platform["number"]) not in named or (platform["length_m"] or inf) >= train["length_m"]:
                continue
            which = train["numbers"] or snapshot.text("passenger-trains", "lines", train)
            yield Finding(
                "short_platform",
                f"Платформа {platform['number']} ({platform['length_m']} м) короче состава "
                f"({train['length_m']} м) поездов: {which}.",
                snapshot.href("platforms", platform, "length_m"),
                "table:passenger-trains",
            )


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
                sheet.snapshot.href("pickup-trains", train, "departure"),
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
                snapshot.address(Place("chart", chart.key, row["id"], "performer")),
                "interval-charts" if chart.key.startswith(INTERVAL_PREFIX) else f"chart:{chart.key}",
            )


def _expired_contracts(snapshot: Snapshot, today: date) -> Iterator[Finding]:
    for siding in snapshot.rows("sidings"):
        if siding["contract_until"] and (until := date.fromisoformat(siding["contract_until"])) < today:
            yield Finding(
                "contract_expired",
                f"Срок договора с владельцем пути ({siding['owner']}) истек {show_date(until)}.",
                snapshot.href("sidings", siding, "contract_until"),
                "table:sidings",
            )


def _overtaken_adoptions(sheet: Worksheet) -> Iterator[Finding]:
    for worked in catalogue.adoptable(sheet).values():
        if worked.adopted and worked.calculation and not worked.adopts:
            yield Finding(
                "adoption_lapsed",
                f"{worked.title}: принятое значение уже не больше расчетного, поэтому действует расчетное.",
                sheet.snapshot.address(Place("adopted")),
                "departures",
            )
