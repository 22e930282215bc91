"""A station's sides and its design train, as the calculations see them."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from math import floor

from stations.schema.network import APPROACHES
from stations.schema.table import Row, completed
from techmap.calc import format_number
from techmap.composer.norms import WAGON_M
from techmap.composer.snapshot import Known, Snapshot, Value
from techmap.document.tree import Gap

OPPOSITE = {"odd": "even", "even": "odd"}
DIRECTIONS = {"odd": "нечетное", "even": "четное"}


@dataclass(frozen=True)
class Side:
    snapshot: Snapshot
    section: Row
    approach: Row

    @property
    def esr(self) -> str:
        return self.section["neighbour"]["esr"]

    @property
    def neighbour(self) -> str:
        return self.section["neighbour"]["name"]

    @property
    def name(self) -> str:
        return f"{self.snapshot.name} – {self.neighbour}"

    @property
    def single(self) -> bool | Gap:
        tracks = self.snapshot.plain("block-sections", "main_tracks", self.section)
        return tracks if isinstance(tracks, Gap) else tracks == 1

    @property
    def block(self) -> str | Gap:
        return self.snapshot.plain("block-sections", "block_system", self.section)

    def direction(self, leaving: bool) -> str | Gap:
        outward = self.snapshot.plain("block-sections", "direction", self.section)
        return outward if leaving or isinstance(outward, Gap) else OPPOSITE[outward]

    def number(self, column: str) -> Value:
        if column in self.section:
            return self.snapshot.number("block-sections", column, self.section)
        return self.snapshot.number("approaches", column, self.approach)

    def blocks(self, most: int) -> list[Value]:
        """The first blocks beyond the station: two, and the third where trains are spaced by three."""
        count = 3 if self.approach["block_3_m"] is not None else 2
        return [self.number(f"block_{n}_m") for n in range(1, min(count, most) + 1)]

    def running_speed(self, direction: str) -> Value:
        length, run = self.number("length_km"), self.number(f"run_{direction}_min")
        if isinstance(length, Gap):
            return length
        if isinstance(run, Gap):
            return run
        origin = (
            f"{format_number(length.value, 3)} км за {format_number(run.value, 3)} мин, с округлением вниз"
        )
        return Known(Fraction(floor(60 * length.value / run.value)), f"данные станции: {origin}", run.href)

    def neighbours_interval(self, kind: str) -> Value:
        """From the neighbour's own facts; failing those, the value typed at this station."""
        calculated = self.snapshot.data.neighbours.get(self.esr, {}).get(kind)
        if calculated is None:
            return self.number(f"neighbour_{kind}_min")
        return Known(Fraction(str(calculated)), f"расчет по данным станции {self.neighbour}")


def sides_of(snapshot: Snapshot) -> list[Side]:
    return [Side(snapshot, row, _approach_to(snapshot, row)) for row in snapshot.rows("block-sections")]


def _approach_to(snapshot: Snapshot, section: Row) -> Row:
    """The register keeps both rows in one record, but the plan mixes an edition's tables with today's.

    There a section that was deleted and entered again has a new id, and one may have no approach at all.
    All the values of such an approach are gaps.
    """
    approaches = snapshot.rows("approaches")
    same_record = (row for row in approaches if row["id"] == section["id"])
    same_neighbour = (row for row in approaches if row["neighbour"]["esr"] == section["neighbour"]["esr"])
    return next(same_record, None) or next(same_neighbour, None) or _unknown_approach(section)


def _unknown_approach(section: Row) -> Row:
    return completed([{"id": section["id"], "neighbour": section["neighbour"]}], APPROACHES.columns)[0]


def train_length(snapshot: Snapshot) -> Value:
    wagons, locomotive = (snapshot.number("design-train", name) for name in ("wagons", "locomotive_m"))
    if isinstance(wagons, Gap):
        return wagons
    if isinstance(locomotive, Gap):
        return locomotive
    origin = f"{wagons.value} усл. ваг. по {WAGON_M} м и локомотив {format_number(locomotive.value, 3)} м"
    return Known(wagons.value * WAGON_M + locomotive.value, f"расчетный поезд: {origin}", wagons.href)
