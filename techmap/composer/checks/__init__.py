"""Checks of sense across a map. They warn; they never stop a save."""

from dataclasses import replace
from datetime import date

from techmap.composer.checks import facts, network, train_figures, work_figures
from techmap.composer.checks.finding import Finding
from techmap.composer.composing.map import Map


def findings(composed: Map, today: date) -> list[Finding]:
    found = (
        *network.findings(composed),
        *train_figures.findings(composed),
        *facts.findings(composed, today),
        *work_figures.findings(composed),
    )
    return [replace(each, href=composed.snapshot.address(each.place)) for each in found]
