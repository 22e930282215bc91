"""The design trains' mass and length, and the time reserves of fixed-schedule trains."""

from dataclasses import dataclass
from typing import Any

from stations.schema.table import Row
from techmap.composer.calculations.sides import DIRECTIONS, DesignTrain, Side
from techmap.composer.calculations.worksheet import Worked, Worksheet, constant, once
from techmap.composer.graph_calls import GraphCall, call_of
from techmap.composer.norms import WAGON_M
from techmap.composer.places import Place
from techmap.composer.snapshot import Known, Value, exact
from techmap.document.tree import Gap

LINE_RESERVES = ("running_reserve_min", "stops_reserve_min")
STATION_RESERVES = ("service_reserve_min", "waiting_reserve_min")


@dataclass(frozen=True)
class SectionMass:
    side: Side
    #: By direction, the lesser norm first; under an empty key where both directions have one grade.
    norms: dict[str, Worked]

    @property
    def least(self) -> Worked:
        return next(iter(self.norms.values()))


@dataclass(frozen=True)
class TrainMass:
    resistances: list[Worked]
    by_section: list[SectionMass]
    starting: list[tuple[DesignTrain, Worked]]

    @property
    def worked(self) -> list[Worked]:
        norms = (worked for section in self.by_section for worked in section.norms.values())
        return [*self.resistances, *norms, *(worked for _, worked in self.starting)]


def design_trains(sheet: Worksheet) -> list[DesignTrain]:
    """The common one, then those of single sections."""
    return [DesignTrain(sheet.snapshot), *(side.train for side in sheet.sides if side.train.own)]


@once
def train_mass(sheet: Worksheet) -> TrainMass:
    trains = design_trains(sheet)
    resistances = {train.suffix: _resistance(sheet, train) for train in trains}
    return TrainMass(
        list(resistances.values()),
        [_section_mass(sheet, side, resistances[side.train.suffix]) for side in sheet.sides],
        [(train, _starting(sheet, train)) for train in trains],
    )


def _for(train: DesignTrain) -> str:
    return f" для поезда{train.whose}" if train.own else ""


def _resistance(sheet: Worksheet, train: DesignTrain) -> Worked:
    return sheet.run(
        f"resistance{train.suffix}",
        f"Основное удельное сопротивление движению{_for(train)}",
        "train.resistance",
        "wagons",
        names_headline=True,
        speed_kmh=train.number("speed_kmh"),
        axle_load_t=train.number("axle_load_t"),
    )


def _section_mass(sheet: Worksheet, side: Side, resistance: Worked) -> SectionMass:
    def on(grade: Value, key: str, direction: str = "") -> Worked:
        which = f", {DIRECTIONS[direction]} направление" if direction else ""
        return sheet.run(
            f"{key}-{side.esr}",
            f"Масса состава на перегоне {side.name}{which}",
            "train.mass",
            "norm_t",
            force_kgf=no_wire(side) or side.train.number("force_kgf"),
            locomotive_t=side.train.number("locomotive_t"),
            locomotive_resistance=resistance.result("locomotive"),
            wagon_resistance=resistance.result("wagons"),
            grade_permille=grade,
        )

    columns = {direction: f"grade_{direction}_permille" for direction in DIRECTIONS}
    grades = {direction: side.number(column) for direction, column in columns.items()}
    odd, even = (side.section[column] for column in columns.values())
    if None in (odd, even) or odd == even == side.section["grade_permille"]:
        return SectionMass(side, {"": on(side.number("grade_permille"), "mass")})
    if odd == even:
        return SectionMass(side, {"": on(grades["odd"], "mass")})
    steeper, easier = sorted(DIRECTIONS, key=lambda direction: -side.section[columns[direction]])
    least = on(grades[steeper], "mass", steeper)
    return SectionMass(side, {steeper: least, easier: on(grades[easier], f"mass-{easier}", easier)})


def no_wire(side: Side) -> Gap | None:
    """An electric locomotive has no mass norm on a diesel section."""
    train = side.train
    if train.row.get("traction") != "electric" or side.section["traction"] != "diesel":
        return None
    label = f"расчетный поезд с тепловозом для перегона {side.name}"
    return Gap(label, side.snapshot.href("section-trains", train.own, "series" if train.own else ""))


def _starting(sheet: Worksheet, train: DesignTrain) -> Worked:
    return sheet.run(
        f"starting{train.suffix}",
        f"Масса состава по троганию с места{_for(train)}",
        "train.starting",
        "mass_t",
        force_kgf=train.number("starting_force_kgf"),
        locomotive_t=train.number("locomotive_t"),
        axle_load_t=train.number("axle_load_t"),
        grade_permille=train.number("station_grade_permille"),
    )


@once
def track_fits(sheet: Worksheet) -> list[tuple[DesignTrain, list[Worked]]]:
    """The common train on each track, then each section's train that has another length."""
    common, *own = design_trains(sheet)
    tracks, unlike = sheet.snapshot.train_tracks(), (train for train in own if train.size != common.size)
    return [(train, [_track_length(sheet, train, track) for track in tracks]) for train in (common, *unlike)]


def track_lengths(sheet: Worksheet) -> list[Worked]:
    return [worked for _, tracks in track_fits(sheet) for worked in tracks]


def holding(tracks: list[Worked]) -> list[Worked] | None:
    """The tracks on which the train fits; ``None`` until that is known of every one."""
    margins = [(worked, margin) for worked in tracks if isinstance(margin := worked.value, Known)]
    if not tracks or len(margins) < len(tracks):
        return None
    return [worked for worked, margin in margins if margin.value >= 0]


def _track_length(sheet: Worksheet, train: DesignTrain, track: Row) -> Worked:
    return sheet.run(
        f"track-{track['id']}{train.suffix}",
        f"Длина поезда и вместимость пути {track['number']}{_for(train)}",
        "train.length",
        "margin_m",
        row=track,
        names_headline=True,
        wagons=train.number("wagons"),
        wagon_m=constant(WAGON_M, "длина условного вагона"),
        locomotive_m=train.number("locomotive_m"),
        useful_m=sheet.snapshot.number("tracks", "useful_length_m", track),
        allowance_m=sheet.norm("allowance_m"),
    )


def excess(train: DesignTrain, limit: Worked) -> tuple[int, int] | None:
    """The train's mass and the limit in whole tonnes, where the train is heavier."""
    mass, most = train.number("gross_t"), limit.value
    if isinstance(mass, Known) and isinstance(most, Known) and mass.value > most.value:
        return int(mass.value), int(most.value)
    return None


@once
def reserves(sheet: Worksheet) -> list[Worked]:
    return [_reserve(sheet, train) for train in sheet.snapshot.rows("fixed-trains")]


def _reserve(sheet: Worksheet, train: Row) -> Worked:
    given = ("delay_min", *(name for name in (*LINE_RESERVES, *STATION_RESERVES) if train[name] is not None))
    inputs: dict[str, Any] = {name: sheet.snapshot.number("fixed-trains", name, train) for name in given}
    if call := call_of(sheet.snapshot, train["number"]):
        origin = f"график движения участка {call.line_name}"
        href = sheet.snapshot.address(Place("line", str(call.line)))
        inputs |= {
            name: Known(exact(value), origin, href) for name, value in _from_graph(call, train).items()
        }
    return sheet.run(
        f"reserve-{train['id']}",
        f"Резервы времени поезда № {train['number']}",
        "reserve.delay",
        "residual_min",
        row=train,
        names_headline=True,
        **inputs,
    )


def _from_graph(call: GraphCall, train: Row) -> dict[str, int]:
    """The stop here belongs to the station's reserve alone, and bounds it."""
    found = dict(call.line_reserves)
    if call.stop_min is not None:
        found["stop_min"] = call.stop_min
        if train["waiting_reserve_min"] is None:
            found["waiting_reserve_min"] = max(call.spare_min - (train["service_reserve_min"] or 0), 0)
    return found
