"""The calculators, fed from a snapshot's facts and norms."""

from functools import cached_property

from stations.schema.table import Row
from techmap.composer.calculations import capacity, charts, intervals, station_work, trains
from techmap.composer.calculations.sides import sides_of
from techmap.composer.calculations.worksheet import Worked, Worksheet, largest
from techmap.composer.snapshot import Snapshot, Value


class Results:
    """Every calculation of one map, each made when it is first asked for."""

    def __init__(self, snapshot: Snapshot) -> None:
        self.snapshot = snapshot
        self.sheet = Worksheet(snapshot)
        self.sides = sides_of(snapshot)

    @cached_property
    def intervals(self) -> list[intervals.Interval]:
        return [interval for side in self.sides for interval in intervals.side_intervals(self.sheet, side)]

    @cached_property
    def sections(self) -> list[capacity.SectionCapacity]:
        return [
            capacity.section_capacity(
                self.sheet, side, [each for each in self.intervals if each.side is side]
            )
            for side in self.sides
        ]

    @cached_property
    def mass(self) -> trains.TrainMass:
        return trains.train_mass(self.sheet)

    @cached_property
    def tracks(self) -> list[tuple[Row, Worked]]:
        return [(row, trains.track_length(self.sheet, row)) for row in self.snapshot.train_tracks()]

    @cached_property
    def reserves(self) -> list[tuple[Row, Worked]]:
        return [(row, trains.reserve(self.sheet, row)) for row in self.snapshot.rows("fixed-trains")]

    @cached_property
    def half_trips(self) -> list[tuple[Row, Worked]]:
        return [(row, station_work.half_trip(self.sheet, row)) for row in self.snapshot.rows("half-trips")]

    @cached_property
    def dwell(self) -> list[tuple[Row | None, Worked]]:
        """By element, and last the whole."""
        rows = self.snapshot.rows("dwell")
        return [(row, station_work.dwell(self.sheet, row)) for row in (*rows, None)] if rows else []

    @cached_property
    def fronts(self) -> list[tuple[Row, Worked]]:
        return [(row, station_work.front(self.sheet, row)) for row in self.snapshot.rows("handling")]

    @cached_property
    def snow(self) -> list[station_work.Clearing]:
        return [station_work.clearing(self.sheet, row) for row in self.snapshot.rows("clearing")]

    def chart(self, key: str) -> charts.Timed:
        return charts.time_chart(self.sheet, key, self._durations)

    @cached_property
    def _durations(self) -> dict[str, Value]:
        snapshot = self.snapshot

        def longest(table: str, values: list[Value]) -> Value:
            return largest(*values) if values else snapshot.empty(table)

        def column(table: str, name: str) -> Value:
            return longest(table, [snapshot.number(table, name, row) for row in snapshot.rows(table)])

        half_trips = {worked.key: worked.value for _, worked in self.half_trips}
        by_side = [charts.norm_durations(self.sheet, side) for side in self.sides]
        by_side = by_side or [charts.norm_durations(self.sheet, None)]
        return {
            **{name: largest(*(norms[name] for norms in by_side)) for name in charts.NORM_SOURCES},
            **half_trips,
            "half_trip": longest("half-trips", list(half_trips.values())),
            "placing": column("placements", "minutes"),
            "handling": station_work.as_minutes(column("handling", "handling_h")),
        }

    def groups(self) -> dict[tuple[str, str], list[Worked]]:
        """All of them under the appendix's keys and headings, in the order of the map."""
        groups = {
            ("intervals", "Станционные и межпоездные интервалы"): [
                interval.worked for interval in self.intervals
            ],
            ("capacity", "Пропускная и провозная способность"): [
                each for section in self.sections for each in section.worked
            ],
            ("train", "Масса и длина поезда"): [*self.mass.worked, *(worked for _, worked in self.tracks)],
            ("reserves", "Резервы времени"): [worked for _, worked in self.reserves],
            ("half-trips", "Маневровые полурейсы"): [worked for _, worked in self.half_trips],
            ("dwell", "Простой местного вагона"): [worked for _, worked in self.dwell],
            ("snow", "Уборка снега"): [clearing.worked for clearing in self.snow],
            ("fronts", "Грузовые фронты"): [worked for _, worked in self.fronts],
        }
        return {heading: worked for heading, worked in groups.items() if worked}

    def by_key(self) -> dict[str, Worked]:
        return {worked.key: worked for group in self.groups().values() for worked in group}

    def adoptable(self) -> dict[str, Worked]:
        """The norms of time, for which a larger value errs on the safe side."""
        found = [
            *(interval.worked for interval in self.intervals),
            *(worked for _, worked in self.half_trips),
        ]
        return {worked.key: worked for worked in found}
