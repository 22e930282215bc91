"""Trains against the calculated lengths, masses, intervals and capacities."""

from collections.abc import Iterator

from techmap.calc import format_number
from techmap.composer.calculations.capacity import section_capacities
from techmap.composer.calculations.trains import track_lengths
from techmap.composer.calculations.worksheet import Worksheet
from techmap.composer.checks.finding import Finding, cell_of
from techmap.composer.composing.map import Map
from techmap.composer.places import Place
from techmap.composer.snapshot import Known


def findings(composed: Map) -> Iterator[Finding]:
    yield from _train_too_long(composed.sheet)
    yield from _over_capacity(composed.sheet)


def _train_too_long(sheet: Worksheet) -> Iterator[Finding]:
    margins = [(worked.value, worked.row) for worked in track_lengths(sheet)]
    short = [
        (-margin.value, track) for margin, track in margins if isinstance(margin, Known) and margin.value < 0
    ]
    if short and len(short) == len(margins):
        excess, track = min(short, key=lambda pair: pair[0])
        yield Finding(
            "train_too_long",
            f"Расчетный поезд длиннее всех приемо-отправочных путей: даже на пути {track['number']} "
            f"не хватает {format_number(excess)} м.",
            cell_of("design-train", sheet.snapshot.record("design-train"), "wagons"),
            "track-lengths",
        )


def _over_capacity(sheet: Worksheet) -> Iterator[Finding]:
    for section in section_capacities(sheet):
        required, available = section.required.value, section.available.value
        if isinstance(required, Known) and isinstance(available, Known) and required.value > available.value:
            yield Finding(
                "over_capacity",
                f"На перегоне {section.side.name} потребная пропускная способность больше наличной: "
                f"{required.value} против {available.value} (пар поездов в сутки).",
                Place("calculation", section.required.key),
                "required-capacity",
            )
