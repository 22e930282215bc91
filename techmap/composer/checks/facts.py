"""Facts against other facts: a module for each subject.

A check is silent while a fact that it needs is missing. That is a gap, and the map already shows it.
"""

from collections.abc import Iterator
from datetime import date

from techmap.composer.checks import (
    cells,
    control,
    goods,
    hazards,
    layout,
    names,
    passengers,
    routes,
    signs,
    staff,
    traffic,
)
from techmap.composer.checks.finding import Finding
from techmap.composer.composing.map import Map


def findings(composed: Map, today: date) -> Iterator[Finding]:
    snapshot = composed.snapshot
    for subject in (names, layout, control, cells, staff, traffic, passengers, goods, hazards, signs):
        for check in subject.CHECKS:
            yield from check(snapshot)
    yield from routes.findings(composed.sheet)
    yield from goods.expired_contracts(snapshot, today)
