"""Trains against the tracks that they are sent to."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from stations.schema.table import Row
from stations.text import show_number
from techmap.composer.calculations.worksheet import Worksheet
from techmap.composer.checks.finding import Finding, between, cell_of
from techmap.composer.checks.layout import has_no_wire
from techmap.composer.checks.reading import listed, section_name, shown
from techmap.composer.norms import WAGON_M
from techmap.composer.places import Place
from techmap.composer.snapshot import Snapshot, exact

#: A track, and the cells that send trains to it.
Use = tuple[Row, list[Place]]


@dataclass(frozen=True)
class _Train:
    """What a design train asks of a track. What no track offers is left out: other checks tell of that."""

    name: str  # in the dative
    length_m: Fraction | None  # with the allowance for stopping
    needs_wire: bool

    def troubles_on(self, track: Row) -> dict[str, str]:
        """By the track's column that is at fault."""
        found = {}
        if self.length_m and track["useful_length_m"] and track["useful_length_m"] < self.length_m:
            found["useful_length_m"] = (
                f"полезная длина {track['useful_length_m']} м, а нужно {show_number(float(self.length_m))} м"
            )
        if self.needs_wire and track["catenary"] is False:
            found["catenary"] = "нет контактной сети, а тяга электрическая"
        return found


def findings(sheet: Worksheet) -> Iterator[Finding]:
    snapshot, trains = sheet.snapshot, _design_trains(sheet)
    yield from _not_for_trains(snapshot)
    yield from _left_in_safety_dead_ends(snapshot)
    yield from _unfit_tracks(snapshot, trains)
    yield from _tracks_for_long_trains(snapshot, trains)
    yield from _unwired_for_passengers(snapshot)


def _design_trains(sheet: Worksheet) -> list[_Train]:
    """Each section's own, and the common one unless every section has its own."""
    snapshot = sheet.snapshot
    longest = max((track["useful_length_m"] or 0 for track in snapshot.train_tracks()), default=0)

    def train(name: str, row: Row, sections: list[Row]) -> _Train:
        length = None
        if row.get("wagons") and row.get("locomotive_m"):
            length = row["wagons"] * WAGON_M + exact(row["locomotive_m"]) + sheet.norm("allowance_m").value
        tractions = {row["traction"]} if row.get("traction") else {each["traction"] for each in sections}
        needs_wire = tractions == {"electric"} and not has_no_wire(snapshot)
        return _Train(name, length if length and length <= longest else None, needs_wire)

    own = {row["neighbour"]["esr"]: row for row in snapshot.rows("section-trains")}
    sections = snapshot.rows("block-sections")
    trains = [
        train(f"расчетному поезду перегона {section_name(snapshot, section)}", row, [section])
        for section in sections
        if (row := own.get(section["neighbour"]["esr"]))
    ]
    others = [section for section in sections if section["neighbour"]["esr"] not in own]
    if others or not sections:
        name = "общему расчетному поезду" if trains else "расчетному поезду"
        trains.insert(0, train(name, snapshot.record("design-train"), others))
    return trains


def _uses(snapshot: Snapshot, *senders: tuple[str, str, list[Row]]) -> list[Use]:
    """Each sender is a table, its column of tracks, and the rows that count."""
    tracks, cells = {}, defaultdict(list)
    for table, column, rows in senders:
        for row in rows:
            for track in snapshot.referred(table, column, row):
                tracks[track["id"]] = track
                cells[track["id"]].append(cell_of(table, row, column))
    return [(track, cells[key]) for key, track in tracks.items()]


def _routes(snapshot: Snapshot, *categories: str) -> tuple[str, str, list[Row]]:
    return "routes", "tracks", [row for row in snapshot.rows("routes") if row["category"] in categories]


def _changing_locomotive(snapshot: Snapshot) -> tuple[str, str, list[Row]]:
    """A train may be formed or broken up on any track."""
    rows = [row for row in snapshot.rows("serviced-trains") if row["work"] == "locomotive_change"]
    return "serviced-trains", "tracks", rows


def _passenger_trains(snapshot: Snapshot) -> tuple[str, str, list[Row]]:
    return "passenger-trains", "track", snapshot.rows("passenger-trains")


def _not_for_trains(snapshot: Snapshot) -> Iterator[Finding]:
    routes = "routes", "tracks", snapshot.rows("routes")
    special = [row for row in snapshot.rows("special-tracks") if row["trains"] in ("oversize", "long")]
    senders = (
        _passenger_trains(snapshot),
        _changing_locomotive(snapshot),
        ("special-tracks", "tracks", special),
    )
    for track, cells in _uses(snapshot, routes, *senders):
        if track["purpose"] and track not in snapshot.train_tracks():
            yield between(
                "not_a_train_track",
                f"Поезда принимаются на путь {track['number']}, а он не главный и не приемо-отправочный: "
                f"его назначение – {shown('tracks', 'purpose', track)}.",
                *cells,
                cell_of("tracks", track, "purpose"),
            )


def _left_in_safety_dead_ends(snapshot: Snapshot) -> Iterator[Finding]:
    special = [row for row in snapshot.rows("special-tracks") if row["trains"] not in ("oversize", "long")]
    senders = (
        ("special-tracks", "tracks", special),
        ("dangerous-goods", "tracks", snapshot.rows("dangerous-goods")),
    )
    for track, cells in _uses(snapshot, *senders):
        if track["purpose"] == "safety":
            text = f"Для стоянки вагонов указан путь {track['number']}, а это предохранительный тупик."
            yield between("wagons_in_dead_end", text, *cells, cell_of("tracks", track, "purpose"))


def _unfit_tracks(snapshot: Snapshot, trains: list[_Train]) -> Iterator[Finding]:
    """A route does not say which section's trains it is for, so a track must suit them all."""
    for track, cells in _uses(snapshot, _routes(snapshot, "freight", "express")):
        troubles = [train.troubles_on(track) for train in trains]
        if any(troubles) and track in snapshot.train_tracks():
            reasons = (
                f"{train.name} ({'; '.join(found.values())})"
                for train, found in zip(trains, troubles, strict=True)
                if found
            )
            yield between(
                "unfit_track" if any("catenary" in found for found in troubles) else "short_track",
                f"Грузовые поезда принимаются на путь {track['number']}, который не подходит "
                f"{listed(reasons)}.",
                *cells,
                *(cell_of("tracks", track, column) for found in troubles for column in found),
            )


def _tracks_for_long_trains(snapshot: Snapshot, trains: list[_Train]) -> Iterator[Finding]:
    rows = [row for row in snapshot.rows("special-tracks") if row["trains"] == "long"]
    for track, cells in _uses(snapshot, ("special-tracks", "tracks", rows)):
        shortfalls = [train.troubles_on(track).get("useful_length_m", "") for train in trains]
        if all(shortfalls) and track in snapshot.train_tracks():
            yield between(
                "short_special_track",
                f"Путь {track['number']} указан для длинносоставных поездов, а не вмещает и расчетного: "
                f"{min(shortfalls)}.",
                *cells,
                cell_of("tracks", track, "useful_length_m"),
            )


def _unwired_for_passengers(snapshot: Snapshot) -> Iterator[Finding]:
    """The register does not hold these trains' traction, so only a wholly electric station can tell."""
    if {row["traction"] for row in snapshot.rows("block-sections")} != {"electric"} or has_no_wire(snapshot):
        return
    for track, cells in _uses(
        snapshot, _routes(snapshot, "passenger", "regional"), _passenger_trains(snapshot)
    ):
        if track["catenary"] is False and track in snapshot.train_tracks():
            yield between(
                "unwired_track",
                f"Поезда для перевозки пассажиров принимаются на путь {track['number']} без контактной сети, "
                "а тяга на всех перегонах электрическая.",
                *cells,
                cell_of("tracks", track, "catenary"),
            )
