"""The design train's mass and length, and the time reserves of fixed-schedule trains."""

from dataclasses import dataclass
from functools import partial
from typing import Any

from stations.schema.table import Row
from stations.text import fold
from techmap.composer.calculations.sides import Side
from techmap.composer.calculations.worksheet import Worked, Worksheet, constant, once
from techmap.composer.norms import WAGON_M
from techmap.composer.places import Place
from techmap.composer.snapshot import Known, Snapshot, exact

RESERVES = ("running_reserve_min", "stops_reserve_min", "service_reserve_min", "waiting_reserve_min")


@dataclass(frozen=True)
class TrainMass:
    resistance: Worked
    by_section: list[tuple[Side, Worked]]
    starting: Worked

    @property
    def worked(self) -> list[Worked]:
        return [self.resistance, *(worked for _, worked in self.by_section), self.starting]


@once
def train_mass(sheet: Worksheet) -> TrainMass:
    train = partial(sheet.snapshot.number, "design-train")
    resistance = sheet.run(
        "resistance",
        "Основное удельное сопротивление движению",
        "train.resistance",
        "wagons",
        names_headline=True,
        speed_kmh=train("speed_kmh"),
        axle_load_t=train("axle_load_t"),
    )

    def on(side: Side) -> Worked:
        return sheet.run(
            f"mass-{side.esr}",
            f"Масса состава на перегоне {side.name}",
            "train.mass",
            "norm_t",
            force_kgf=train("force_kgf"),
            locomotive_t=train("locomotive_t"),
            locomotive_resistance=resistance.result("locomotive"),
            wagon_resistance=resistance.result("wagons"),
            grade_permille=side.number("grade_permille"),
        )

    starting = sheet.run(
        "starting",
        "Масса состава по троганию с места на станции",
        "train.starting",
        "mass_t",
        force_kgf=train("starting_force_kgf"),
        locomotive_t=train("locomotive_t"),
        axle_load_t=train("axle_load_t"),
        grade_permille=train("station_grade_permille"),
    )
    return TrainMass(resistance, [(side, on(side)) for side in sheet.sides], starting)


@once
def track_lengths(sheet: Worksheet) -> list[Worked]:
    return [_track_length(sheet, track) for track in sheet.snapshot.train_tracks()]


def _track_length(sheet: Worksheet, track: Row) -> Worked:
    snapshot = sheet.snapshot
    return sheet.run(
        f"track-{track['id']}",
        f"Длина поезда и вместимость пути {track['number']}",
        "train.length",
        "margin_m",
        row=track,
        names_headline=True,
        wagons=snapshot.number("design-train", "wagons"),
        wagon_m=constant(WAGON_M, "длина условного вагона"),
        locomotive_m=snapshot.number("design-train", "locomotive_m"),
        useful_m=snapshot.number("tracks", "useful_length_m", track),
        allowance_m=sheet.norm("allowance_m"),
    )


def graph_reserves(snapshot: Snapshot, train: Row) -> dict[str, Known]:
    """Its reserves on the line, if a published graph has the train; at a junction, the first such graph."""
    for graph in snapshot.data.graphs:
        for number, reserves in graph.reserves.items():
            if fold(number) == fold(train["number"]):
                origin, href = (
                    f"график движения участка {graph.name}",
                    snapshot.address(Place("line", str(graph.line))),
                )
                return {name: Known(exact(minutes), origin, href) for name, minutes in reserves.items()}
    return {}


@once
def reserves(sheet: Worksheet) -> list[Worked]:
    return [_reserve(sheet, train) for train in sheet.snapshot.rows("fixed-trains")]


def _reserve(sheet: Worksheet, train: Row) -> Worked:
    given = ("delay_min", *(name for name in RESERVES if train[name] is not None))
    inputs: dict[str, Any] = {name: sheet.snapshot.number("fixed-trains", name, train) for name in given}
    inputs |= graph_reserves(sheet.snapshot, train)
    return sheet.run(
        f"reserve-{train['id']}",
        f"Резервы времени поезда № {train['number']}",
        "reserve.delay",
        "residual_min",
        row=train,
        names_headline=True,
        **inputs,
    )
