"""The capacity of each adjacent section: available, required and carrying."""

from dataclasses import dataclass
from typing import Any

from techmap.composer.calculations.intervals import Interval, all_intervals
from techmap.composer.calculations.sides import Side
from techmap.composer.calculations.worksheet import Worked, Worksheet, constant, largest, once
from techmap.composer.snapshot import Known, Value
from techmap.document.tree import Gap


@dataclass(frozen=True)
class SectionCapacity:
    side: Side
    period: Worked | None  # on single track
    available: Worked
    required: Worked
    freight: Worked
    carrying: Worked

    @property
    def worked(self) -> list[Worked]:
        return list(filter(None, (self.period, self.available, self.required, self.freight, self.carrying)))


@once
def section_capacities(sheet: Worksheet) -> list[SectionCapacity]:
    intervals = all_intervals(sheet)
    return [_capacity(sheet, side, [each for each in intervals if each.side is side]) for side in sheet.sides]


def _capacity(sheet: Worksheet, side: Side, intervals: list[Interval]) -> SectionCapacity:
    def run(name: str, title: str, calculator: str, headline: str, **inputs: Any) -> Worked:
        return sheet.run(
            f"{name}-{side.esr}", f"{title} перегона {side.name}", calculator, headline, **inputs
        )

    def norms(*kinds: str) -> list[Value]:
        return [interval.worked.value for interval in intervals if interval.kind in kinds]

    def by_tracks(norm: str) -> Value:
        if isinstance(side.single, Gap):
            return side.single
        return sheet.norm(norm.format("single" if side.single else "double"))

    runs = {name: side.number(name) for name in ("run_odd_min", "run_even_min")}
    budget = {"window_min": by_tracks("window_{}_min"), "reliability": by_tracks("reliability_{}")}
    title, period = "Наличная пропускная способность", None
    if side.single is True:
        crossing, arrival = norms("crossing", "arrival")
        period = run(
            "period",
            "Период графика",
            "graph.period_by_ends",
            "period_min",
            **runs,
            crossing_a_min=crossing,
            arrival_a_min=arrival,
            crossing_b_min=side.neighbours_interval("crossing"),
            arrival_b_min=side.neighbours_interval("arrival"),
            start_min=sheet.norm("start_min"),
            stop_min=sheet.norm("stop_min"),
        )
        packets: dict[str, Value] = {}
        if side.block == "auto":
            odd, even = norms("headway")
            packets = {
                "packet_share": sheet.norm("packet_share"),
                "headway_odd_min": odd,
                "headway_even_min": even,
            }
        available = run(
            "available", title, "capacity.single_track", "pairs", period_min=period.value, **budget, **packets
        )
    else:
        # The slower direction limits the pairs. A third or fourth track is not counted.
        if side.block in ("semi", "token", "telephone"):
            following = norms("following_nonstop") or norms("following")
            spacing = {"run_min": largest(*runs.values()), "following_min": following[0]}
        else:
            spacing = {
                "headway_min": side.block if isinstance(side.block, Gap) else largest(*norms("headway"))
            }
        available = run("available", title, "capacity.double_track", "trains", **budget, **spacing)

    freight_pairs, others = _traffic(sheet)
    unevenness = sheet.norm("unevenness")
    required = run(
        "required",
        "Потребная пропускная способность",
        "capacity.required",
        "pairs",
        freight_pairs=freight_pairs,
        others=others,
        unevenness=unevenness,
        fill=by_tracks("fill_{}"),
        # With no capacity at all there is no utilisation, but the need can still be stated.
        available_pairs=None if isinstance(pairs := available.value, Known) and not pairs.value else pairs,
    )
    freight = run(
        "freight",
        "Число грузовых поездов в пределах пропускной способности",
        "capacity.freight_paths",
        "pairs",
        available_pairs=available.value,
        others=others,
    )
    carrying = run(
        "carrying",
        "Провозная способность",
        "capacity.carrying",
        "million_t",
        freight_pairs=freight.value,
        gross_t=sheet.snapshot.number("design-train", "gross_t"),
        net_share=sheet.snapshot.number("design-train", "net_share"),
        unevenness=unevenness,
    )
    return SectionCapacity(side, period, available, required, freight, carrying)


def _traffic(sheet: Worksheet) -> tuple[Value, list[dict[str, Value]]]:
    """Pairs of freight trains, and of the others with their removal; the busier direction counts."""
    snapshot = sheet.snapshot
    if not snapshot.rows("traffic"):
        unknown = snapshot.empty("traffic")
        return unknown, [{"count": unknown}]
    freight: Value = constant(0, "данные станции: грузовых поездов нет")
    others: list[dict[str, Value]] = []
    for row in snapshot.rows("traffic"):
        count = largest(*(snapshot.number("traffic", direction, row) for direction in ("odd", "even")))
        if row["category"] == "freight":
            freight = count
        else:
            name = snapshot.text("traffic", "category", row)
            if isinstance(count, Known):
                count = Known(count.value, count.origin, count.href, f"Размеры движения: {name} поезда")
            norm = sheet.norm(f"removal_{row['category']}")
            removal = Known(norm.value, norm.origin, norm.href, f"Коэффициент съема: {name} поезда")
            others.append({"count": count, "removal": removal})
    return freight, others


def limiting(sections: list[SectionCapacity]) -> SectionCapacity | None:
    """The section of least capacity, once that of every section is known."""
    pairs = []
    for section in sections:
        if (calculation := section.available.calculation) is None:
            return None
        pairs.append(calculation.results[f"exact_{section.available.headline}"])
    return sections[pairs.index(min(pairs))] if pairs else None
