"""A station's sides and their design trains, as the calculations see them."""

from __future__ import annotations

from dataclasses import dataclass, replace
from fractions import Fraction
from math import floor

from stations.schema.network import APPROACHES
from stations.schema.table import Row, completed
from techmap.calc import format_number
from techmap.composer.norms import WAGON_M
from techmap.composer.places import Place
from techmap.composer.points import Point
from techmap.composer.snapshot import Known, Snapshot, Value
from techmap.document.tree import Gap

OPPOSITE = {"odd": "even", "even": "odd"}
DIRECTIONS = {"odd": "нечетное", "even": "четное"}


@dataclass(frozen=True)
class DesignTrain:
    """The station's common one, or the ``own`` row of one section."""

    snapshot: Snapshot
    own: Row | None = None

    @property
    def row(self) -> Row:
        return self.own or self.snapshot.record("design-train")

    @property
    def suffix(self) -> str:
        """Of its results' keys."""
        return f"-{self.own['neighbour']['esr']}" if self.own else ""

    @property
    def whose(self) -> str:
        """To follow «расчетный поезд» in any case."""
        return f" перегона {self.snapshot.name} – {self.own['neighbour']['name']}" if self.own else ""

    def place(self, column: str) -> Place:
        """The cell that holds the value, or in which it is to be typed."""
        table, row = self._holder(column)
        return Place("facts", table, row.get("id"), column)

    def number(self, column: str) -> Value:
        table, row = self._holder(column)
        value = self.snapshot.number(table, column, row)
        if isinstance(value, Known) and row is self.own:
            return replace(value, origin=f"данные станции: расчетный поезд{self.whose}")
        return value

    @property
    def size(self) -> tuple[object, ...]:
        """Equal for trains of one length."""
        return self.row.get("wagons"), self.row.get("locomotive_m")

    @property
    def length(self) -> Value:
        wagons, locomotive = self.number("wagons"), self.number("locomotive_m")
        if isinstance(wagons, Gap):
            return wagons
        if isinstance(locomotive, Gap):
            return locomotive
        parts = f"{wagons.value} усл. ваг. по {WAGON_M} м и локомотив {format_number(locomotive.value, 3)} м"
        origin = f"расчетный поезд{self.whose}: {parts}"
        return Known(wagons.value * WAGON_M + locomotive.value, origin, wagons.href)

    def _holder(self, column: str) -> tuple[str, Row]:
        if self.own and column in self.own:
            typed = next(
                row for row in self.snapshot.data.facts["section-trains"] if row["id"] == self.own["id"]
            )
            if typed[column] is not None or self.own[column] is None:
                return "section-trains", self.own
        return "design-train", self.snapshot.record("design-train")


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
    def point(self) -> Point:
        return Point.of(self.section["neighbour"])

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

    @property
    def train(self) -> DesignTrain:
        return DesignTrain(self.snapshot, next(iter(self.rows_for("section-trains")), None))

    @property
    def traffic(self) -> list[Row]:
        """Its own rows, or else those that name no section."""
        return self.rows_for("traffic") or [r for r in self.snapshot.rows("traffic") if not r["neighbour"]]

    def rows_for(self, table: str) -> list[Row]:
        """Those that name this side's neighbour."""
        return [row for row in self.snapshot.rows(table) if (row["neighbour"] or {}).get("esr") == self.esr]

    def direction(self, leaving: bool) -> str | Gap:
        outward = self.snapshot.plain("block-sections", "direction", self.section)
        return outward if leaving or isinstance(outward, Gap) else OPPOSITE[outward]

    def number(self, column: str) -> Value:
        if column in self.section:
            value, where = (
                self.snapshot.number("block-sections", column, self.section),
                f"перегон {self.name}",
            )
        else:
            value = self.snapshot.number("approaches", column, self.approach)
            where = f"подход со стороны {self.point.titled('gent')}"
        return replace(value, origin=f"данные станции: {where}") if isinstance(value, Known) else value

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
        how = f"{format_number(length.value, 3)} км за {format_number(run.value, 3)} мин, с округлением вниз"
        return Known(Fraction(floor(60 * length.value / run.value)), f"{run.origin}, {how}", run.href)

    def neighbours_interval(self, kind: str) -> Value:
        """From the neighbour's own facts; failing those, the value typed at this station."""
        calculated = self.snapshot.data.neighbours.get(self.esr, {}).get(kind)
        if calculated is None:
            return self.number(f"neighbour_{kind}_min")
        return Known(Fraction(str(calculated)), f"расчет по данным {self.point.titled('gent')}")


def sides_of(snapshot: Snapshot) -> list[Side]:
    return [Side(snapshot, row, _approach_to(snapshot, row)) for row in snapshot.rows("block-sections")]


def only_passes(sides: list[Side]) -> bool:
    """One track between two single-track sections: trains cannot cross here, so both work as one."""
    if len(sides) != 2 or not all(side.single is True for side in sides):
        return False
    snapshot = sides[0].snapshot
    return len(snapshot.train_tracks()) == 1 and all(track["purpose"] for track in snapshot.rows("tracks"))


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
