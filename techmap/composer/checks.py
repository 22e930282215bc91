"""Checks of sense across a map. They warn; they never stop a save or a submission."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, time
from math import inf

from stations.text import fold, show_date
from techmap.calc import format_number
from techmap.composer.calculations import Results
from techmap.composer.calculations.charts import Timed
from techmap.composer.composing import Map
from techmap.composer.snapshot import Known, Snapshot, address


@dataclass(frozen=True)
class Finding:
    code: str
    text: str
    href: str  # leads to the cause
    insert: str  # the subsection that shows this is where the finding belongs


def findings(composed: Map, today: date) -> list[Finding]:
    results, snapshot = composed.results, composed.snapshot
    return [
        *_train_too_long(results),
        *_over_capacity(results),
        *_short_platforms(snapshot),
        *_short_stops(results),
        *(finding for chart in composed.charts for finding in strangers(snapshot, chart)),
        *_expired_contracts(snapshot, today),
        *_overtaken_adoptions(results),
    ]


def _train_too_long(results: Results) -> Iterator[Finding]:
    margins = [(worked.value, track) for track, worked in results.tracks]
    short = [
        (-margin.value, track) for margin, track in margins if isinstance(margin, Known) and margin.value < 0
    ]
    if short and len(short) == len(margins):
        excess, track = min(short, key=lambda pair: pair[0])
        yield Finding(
            "train_too_long",
            f"Расчетный поезд длиннее всех приемо-отправочных путей: даже на пути {track['number']} "
            f"не хватает {format_number(excess)} м.",
            results.snapshot.href("design-train", results.snapshot.record("design-train"), "wagons"),
            "track-lengths",
        )


def _over_capacity(results: Results) -> Iterator[Finding]:
    for section in results.sections:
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


def _short_stops(results: Results) -> Iterator[Finding]:
    for train in results.snapshot.rows("pickup-trains"):
        if not (train["arrival"] and train["departure"] and train["work"]):
            continue
        arrival, departure = (time.fromisoformat(train[name]) for name in ("arrival", "departure"))
        stop = ((departure.hour - arrival.hour) * 60 + departure.minute - arrival.minute) % 1440
        placed = results.chart(f"pickup-{train['work']}").schedule
        if placed and stop < placed.total_min:
            yield Finding(
                "short_stop",
                f"Стоянка поезда № {train['number']} ({stop} мин) короче графика его обработки "
                f"({format_number(placed.total_min)} мин).",
                results.snapshot.href("pickup-trains", train, "departure"),
                "table:pickup-trains",
            )


def performers(snapshot: Snapshot) -> list[str]:
    """The station's staff, and those from outside who work with them, such as the driver."""
    return [row["name"] for row in snapshot.rows("staff") + snapshot.outline.rows("outsiders")]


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
                f"{address('maps:chart', snapshot.esr, chart.key)}#performer:{row['id']}",
                "interval-charts" if chart.key.startswith("interval-") else f"chart:{chart.key}",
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


def _overtaken_adoptions(results: Results) -> Iterator[Finding]:
    for worked in results.adoptable().values():
        if worked.adopted and worked.calculation and not worked.adopts:
            yield Finding(
                "adoption_lapsed",
                f"{worked.title}: принятое значение уже не больше расчетного, поэтому действует расчетное.",
                address("maps:adopted", results.snapshot.esr),
                "departures",
            )
