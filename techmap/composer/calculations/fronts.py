"""Freight fronts: what each can handle in a day, against what its clients need."""

from dataclasses import dataclass, replace
from fractions import Fraction
from math import floor

from stations.schema.implied import is_same_cargo, is_same_front
from stations.schema.table import Row
from techmap.calc import format_number
from techmap.composer.calculations.charts import norm_name, norms_of, placing_min
from techmap.composer.calculations.shunting import front_of
from techmap.composer.calculations.worksheet import Worked, Worksheet, once, smallest
from techmap.composer.snapshot import Known, Snapshot, Value, exact
from techmap.document.tree import Gap

#: The clients' column that holds each operation's wagons.
VOLUMES = {"loading": "loaded", "unloading": "unloaded"}


@dataclass(frozen=True)
class Demand:
    """The wagons that one client loads, or unloads, in a day."""

    client: Row
    operation: str
    norm: Worked | None  # the throughput by the norm that serves them

    @property
    def column(self) -> str:
        return VOLUMES[self.operation]

    @property
    def wagons(self) -> Fraction:
        return exact(self.client[self.column])


@dataclass(frozen=True)
class Load:
    """One front with all the cargoes and clients that share it."""

    point: str
    demands: list[Demand]
    needed_h: Fraction
    working_h: Fraction

    @property
    def is_over(self) -> bool:
        return self.needed_h > self.working_h

    def shortage(self, *, in_whole_wagons: bool) -> str:
        """The front's name and why it falls short, for a sentence."""
        norms = list({each.norm.key: each.norm for each in self.demands if each.norm}.values())
        if len(norms) == 1 and isinstance(most := norms[0].value, Known):
            need = format_number(sum(each.wagons for each in self.demands))
            handled = format_number(floor(most.value) if in_whole_wagons else most.value)
            return f"{self.point} (потребность {need} ваг./сут при переработке {handled} ваг./сут)"
        needed, working = format_number(self.needed_h, 1), format_number(self.working_h)
        return f"{self.point} (на все грузы нужно {needed} ч в сутки, фронт работает {working} ч)"


@once
def throughputs(sheet: Worksheet) -> list[Worked]:
    return [_throughput(sheet, row) for row in sheet.snapshot.rows("handling")]


def _throughput(sheet: Worksheet, row: Row) -> Worked:
    snapshot = sheet.snapshot
    return sheet.run(
        f"front-{row['id']}",
        f"Перерабатывающая способность фронта: {norm_name(row)}",
        "front.throughput",
        "wagons_per_day",
        row=row,
        front_wagons=wagons_at_once(snapshot, row["point"]),
        working_h=snapshot.number("handling", "working_h", row),
        handling_h=snapshot.number("handling", "handling_h", row),
        placing_h=_in_hours(placing_min(sheet, row["point"])),
    )


def front_wagons(snapshot: Snapshot, point: str) -> Value:
    table, front = front_of(snapshot, point)
    if not front:
        return Gap(f"место общего пользования или владелец пути «{point}»", snapshot.href("freight-points"))
    return snapshot.number(table, "front_wagons", front)


def wagons_at_once(snapshot: Snapshot, point: str) -> Value:
    """As many as the front holds, unless fewer are placed."""
    placed = (
        snapshot.number("placements", "wagons", row)
        for row in snapshot.rows("placements")
        if row["wagons"] and is_same_front(row["point"], point, snapshot.facts.stored)
    )
    return smallest(front_wagons(snapshot, point), *placed)


def _in_hours(minutes: Value) -> Value:
    if isinstance(minutes, Gap):
        return minutes
    return replace(minutes, value=minutes.value / 60, origin=f"{minutes.origin}, {minutes.value} мин")


@once
def demands(sheet: Worksheet) -> list[Demand]:
    return [
        Demand(client, operation, _serving(sheet, client, operation))
        for client in sheet.snapshot.rows("clients")
        for operation, column in VOLUMES.items()
        if client[column]
    ]


def _serving(sheet: Worksheet, client: Row, operation: str) -> Worked | None:
    """Of several norms that fit, the best. A front's only norm serves its only client, whatever the cargo."""
    snapshot, facts = sheet.snapshot, sheet.snapshot.facts.stored
    norms = norms_of(snapshot, operation)
    here = [
        worked
        for worked in throughputs(sheet)
        if worked.row in norms and is_same_front(worked.row["point"], client["place"], facts)
    ]
    fitting = [worked for worked in here if is_same_cargo(worked.row["cargo"], client["cargo"])]
    sharing = sum(is_same_front(each["place"], client["place"], facts) for each in snapshot.rows("clients"))
    if not fitting and len(here) == sharing == 1:
        return here[0]
    return max(fitting, key=lambda w: value.value if isinstance(value := w.value, Known) else 0, default=None)


def need(sheet: Worksheet, norm: Worked) -> Fraction:
    return sum((each.wagons for each in demands(sheet) if each.norm is norm), Fraction(0))


@once
def loads(sheet: Worksheet) -> list[Load]:
    """Of the fronts that have work by a norm that is calculated."""
    facts = sheet.snapshot.facts.stored
    by_front: dict[str, list[Worked]] = {}
    for norm in throughputs(sheet):
        if norm.calculation and need(sheet, norm):
            point = norm.row["point"]
            first_spelling = next((each for each in by_front if is_same_front(each, point, facts)), point)
            by_front.setdefault(first_spelling, []).append(norm)
    return [_front_load(sheet, point, norms) for point, norms in by_front.items()]


def _front_load(sheet: Worksheet, point: str, norms: list[Worked]) -> Load:
    """Each cargo must fit into its own hours, and all together into the longest of them."""
    alone = (_load(sheet, point, [norm]) for norm in norms)
    return next((load for load in alone if load.is_over), _load(sheet, point, norms))


def _load(sheet: Worksheet, point: str, norms: list[Worked]) -> Load:
    needed = Fraction(0)
    for norm in norms:
        if isinstance(most := norm.value, Known):
            needed += need(sheet, norm) / most.value * exact(norm.row["working_h"])
    served = [each for each in demands(sheet) if any(each.norm is norm for norm in norms)]
    return Load(point, served, needed, max(exact(norm.row["working_h"]) for norm in norms))
