"""The capacity of each adjacent section: available, required and carrying."""

from dataclasses import dataclass, replace
from typing import Any

from techmap.composer.calculations.intervals import all_intervals, spacing
from techmap.composer.calculations.sides import DIRECTIONS, Side, only_passes
from techmap.composer.calculations.trains import no_wire
from techmap.composer.calculations.worksheet import Worked, Worksheet, constant, first_gap, largest, once
from techmap.composer.closure import closure_of
from techmap.composer.norms import NormValue
from techmap.composer.snapshot import Known, Value, exact
from techmap.document.tree import Gap

_RUNS = ("run_odd_min", "run_even_min")
_AVAILABLE = "Наличная пропускная способность"


@dataclass(frozen=True)
class Parallel:
    """What a stretch of line takes in a whole day under a parallel graph."""

    name: str
    period: Worked | None  # on single track
    pairs: Worked

    @property
    def exact_pairs(self) -> Value:
        return self.pairs.result(f"exact_{self.pairs.headline}")

    @property
    def worked(self) -> list[Worked]:
        return [self.period, self.pairs] if self.period else [self.pairs]


@dataclass(frozen=True)
class SectionCapacity:
    side: Side
    open: Parallel  # as if the point never closed
    available: Worked
    required: Worked
    freight: Worked
    carrying: Worked
    joined: Parallel | None = None  # given with the first of the two sections that it is made of

    @property
    def worked(self) -> list[Worked]:
        joined = self.joined.worked if self.joined else []
        by_hours = [] if self.available is self.open.pairs else [self.available]
        return [*self.open.worked, *joined, *by_hours, self.required, self.freight, self.carrying]

    @property
    def shortage(self) -> tuple[int, int] | None:
        """The required and the available pairs, where more are required."""
        required, available = self.required.value, self.available.value
        if isinstance(required, Known) and isinstance(available, Known) and required.value > available.value:
            return int(required.value), int(available.value)
        return None


@once
def section_capacities(sheet: Worksheet) -> list[SectionCapacity]:
    found = [_capacity(sheet, side) for side in sheet.sides]
    return [replace(section, joined=joined_section(sheet)) for section in found[:1]] + found[1:]


def _capacity(sheet: Worksheet, side: Side) -> SectionCapacity:
    closure, whose = closure_of(sheet.snapshot), f"перегона {side.name}"
    if only_passes(sheet.sides):
        whole_day = _as_one(sheet, f"available-{side.esr}", f"period-{side.esr}")
        available = whole_day.pairs
    elif closure is None:
        whole_day = _section(sheet, side, f"available-{side.esr}", f"{_AVAILABLE} {whose}")
        available = whole_day.pairs
    else:
        whole_day = _section(sheet, side, f"open-{side.esr}", f"{_AVAILABLE} {whose} при открытом пункте")
        joined, hours = (
            joined_section(sheet),
            sheet.snapshot.href("general", sheet.snapshot.record("general"), "closed_from"),
        )
        available = sheet.run(
            f"available-{side.esr}",
            f"{_AVAILABLE} {whose} с учетом закрытия пункта",
            "capacity.part_time",
            "pairs",
            open_pairs=whole_day.exact_pairs,
            closed_min=Known(exact(closure.minutes), f"данные станции: пункт закрыт {closure}", hours),
            joined_pairs=joined.exact_pairs if joined else None,
        )
    freight_pairs, others = _traffic(sheet, side)
    unevenness, fill, pairs = sheet.norm("unevenness"), _by_tracks(sheet, side, "fill_{}"), available.value
    required = sheet.run(
        f"required-{side.esr}",
        f"Потребная пропускная способность {whose}",
        "capacity.required",
        "pairs",
        freight_pairs=freight_pairs,
        others=others,
        unevenness=unevenness,
        fill=fill,
        # With no capacity at all there is no utilisation, but the need can still be stated.
        available_pairs=None if isinstance(pairs, Known) and not pairs.value else pairs,
    )
    freight = sheet.run(
        f"freight-{side.esr}",
        f"Число грузовых поездов в пределах пропускной способности {whose}",
        "capacity.freight_paths",
        "pairs",
        available_pairs=pairs,
        others=others,
        fill=fill,
    )
    carrying = sheet.run(
        f"carrying-{side.esr}",
        f"Провозная способность {whose}",
        "capacity.carrying",
        "million_t",
        freight_pairs=freight.value,
        gross_t=no_wire(side) or side.train.number("gross_t"),
        net_share=side.train.number("net_share"),
        unevenness=unevenness,
    )
    return SectionCapacity(side, whole_day, available, required, freight, carrying)


def _by_tracks(sheet: Worksheet, side: Side, norm: str) -> Value:
    if isinstance(side.single, Gap):
        return side.single
    return sheet.norm(norm.format("single" if side.single else "double"))


def _budget(sheet: Worksheet, side: Side) -> dict[str, Value]:
    norms = {"window_min": "window_{}_min", "reliability": "reliability_{}"}
    return {name: _by_tracks(sheet, side, norm) for name, norm in norms.items()}


def _section(sheet: Worksheet, side: Side, key: str, title: str) -> Parallel:
    runs = {name: side.number(name) for name in _RUNS}
    if side.single is not True:
        return Parallel(side.name, None, _double_track(sheet, key, title, [side], runs))
    own = {each.kind: each.worked.value for each in all_intervals(sheet) if each.side is side}
    period = _period(sheet, f"period-{side.esr}", f"перегона {side.name}", runs, own, _neighbours(side))
    packets = {}
    if side.block == "auto":
        packets = {f"headway_{way}_min": spacing(sheet, side, way) for way in DIRECTIONS}
        packets["packet_share"] = sheet.norm("packet_share")
    pairs = _single_track(sheet, key, title, period, _budget(sheet, side) | packets)
    return Parallel(side.name, period, pairs)


@once
def joined_section(sheet: Worksheet) -> Parallel | None:
    """While a point is closed its switches lie for one way, so only two like sections can work as one."""
    if not closure_of(sheet.snapshot) or len(sheet.sides) != 2 or only_passes(sheet.sides):
        return None
    is_mixed = {side.single for side in sheet.sides} == {True, False}
    return None if is_mixed else _as_one(sheet, "joined", "joined-period")


def _as_one(sheet: Worksheet, key: str, period_key: str) -> Parallel:
    near, far = sheet.sides
    name = f"{near.neighbour} – {far.neighbour}"
    title, runs = f"{_AVAILABLE} объединенного перегона {name}", _joined_runs(near, far)
    if near.single is not True:
        return Parallel(name, None, _double_track(sheet, key, title, sheet.sides, runs))
    ends = _neighbours(near), _neighbours(far)
    period = _period(sheet, period_key, f"объединенного перегона {name}", runs, *ends)
    return Parallel(name, period, _single_track(sheet, key, title, period, _budget(sheet, far)))


def _joined_runs(near: Side, far: Side) -> dict[str, Value]:
    def together(column: str) -> Value:
        one, other = near.number(column), far.number(column)
        if isinstance(one, Gap):
            return one
        if isinstance(other, Gap):
            return other
        origin = f"данные станции: сумма по перегонам {near.name} и {far.name}"
        return Known(one.value + other.value, origin, one.href)

    return {column: together(column) for column in _RUNS}


def _neighbours(side: Side) -> dict[str, Value]:
    return {kind: side.neighbours_interval(kind) for kind in ("crossing", "arrival")}


def _period(
    sheet: Worksheet, key: str, whose: str, runs: dict[str, Value], *ends: dict[str, Value]
) -> Worked:
    inputs = runs | {name: sheet.norm(name) for name in ("start_min", "stop_min")}
    for letter, intervals in zip("ab", ends, strict=True):
        inputs |= {f"{kind}_{letter}_min": intervals[kind] for kind in ("crossing", "arrival")}
    return _run(sheet, key, f"Период графика {whose}", "graph.period_by_ends", "period_min", inputs)


def _single_track(sheet: Worksheet, key: str, title: str, period: Worked, inputs: dict[str, Value]) -> Worked:
    return _run(sheet, key, title, "capacity.single_track", "pairs", {"period_min": period.value, **inputs})


def _double_track(
    sheet: Worksheet, key: str, title: str, sides: list[Side], runs: dict[str, Value]
) -> Worked:
    """The slower direction limits the pairs. A third or fourth track is not counted."""
    whole = [side for side in sides if side.block != "auto"]  # these hold one train at a time
    apart = first_gap(*(side.single for side in sides)) or largest(
        *(spacing(sheet, s) for s in whole or sides)
    )
    inputs = {"run_min": largest(*runs.values()), "following_min": apart} if whole else {"headway_min": apart}
    return _run(sheet, key, title, "capacity.double_track", "trains", _budget(sheet, sides[0]) | inputs)


def _run(
    sheet: Worksheet, key: str, title: str, calculator: str, headline: str, inputs: dict[str, Any]
) -> Worked:
    return sheet.run(key, title, calculator, headline, **inputs)


def _traffic(sheet: Worksheet, side: Side) -> tuple[Value, list[dict[str, Value]]]:
    """Pairs of freight trains, and of the others with their removal; the busier direction counts."""
    snapshot = sheet.snapshot
    if not side.traffic:
        unknown = snapshot.empty("traffic")
        if snapshot.rows("traffic"):
            unknown = replace(unknown, label=f"размеры движения на перегоне {side.name}")
        return unknown, [{"count": unknown}]
    freight: Value = constant(0, "данные станции: грузовых поездов нет")
    others: list[dict[str, Value]] = []
    for row in side.traffic:
        count = largest(*(snapshot.number("traffic", direction, row) for direction in DIRECTIONS))
        if row["neighbour"] and isinstance(count, Known):
            count = replace(count, origin=f"{count.origin} на перегоне {side.name}")
        if row["category"] == "freight":
            freight = count
            continue
        name = snapshot.text("traffic", "category", row)
        if isinstance(count, Known):
            count = replace(count, label=f"Размеры движения: {name} поезда")
        removal = replace(_removal(sheet, side, row["category"]), label=f"Коэффициент съема: {name} поезда")
        others.append({"count": count, "removal": removal})
    return freight, others


def _removal(sheet: Worksheet, side: Side, category: str) -> Known:
    """A value set for single track serves double track too, until whoever set it gives one for that."""
    single, double = f"removal_{category}", f"removal_{category}_double"

    def is_set(key: str) -> bool:
        return sheet.railway_norm(key) != NormValue.default(key)

    if side.single is not False:
        return sheet.norm(single)
    is_inherited = single in sheet.overrides or (is_set(single) and not is_set(double))
    if double in sheet.overrides or not is_inherited:
        return sheet.norm(double)
    norm = sheet.norm(single)
    return replace(norm, origin=f"{norm.origin}; для двухпутного перегона отдельно не задана")


def limiting(sections: list[SectionCapacity]) -> list[SectionCapacity]:
    """The sections of least capacity, once that of every section is known."""
    pairs = []
    for section in sections:
        if (calculation := section.available.calculation) is None:
            return []
        pairs.append(calculation.results[f"exact_{section.available.headline}"])
    return [section for section, own in zip(sections, pairs, strict=True) if own == min(pairs)]
