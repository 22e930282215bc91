"""Checks of sense across a map. They warn; they never stop a save."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import date
from difflib import get_close_matches

from techmap.composer.checks import facts, network, train_figures, work_figures
from techmap.composer.checks.finding import Finding, Lapsed
from techmap.composer.composing.map import Map


def findings(composed: Map, today: date) -> list[Finding]:
    """Each contradiction once, with its address and the station's explanation."""
    snapshot = composed.snapshot
    found = _merged(
        (
            *network.findings(composed),
            *train_figures.findings(composed),
            *facts.findings(composed, today),
            *work_figures.findings(composed),
        )
    )
    lapsed = _lapsed(found, snapshot.data.explanations)
    return [
        replace(
            finding,
            href=snapshot.address(finding.place),
            explanation=snapshot.data.explanations.get(statement, ""),
            lapsed=lapsed.get(statement),
        )
        for statement, finding in found.items()
    ]


def _merged(found: Iterable[Finding]) -> dict[str, Finding]:
    """By statement. Rows that say the same wrong thing are one finding with all their cells."""
    merged: dict[str, Finding] = {}
    for finding in found:
        first = merged.get(finding.statement, finding)
        others = dict.fromkeys((*first.also, finding.place, *finding.also))
        merged[finding.statement] = replace(first, also=tuple(each for each in others if each != first.place))
    return merged


def _lapsed(found: Mapping[str, Finding], explanations: Mapping[str, str]) -> dict[str, Lapsed]:
    """An explanation that fits no finding goes to the unexplained one of its code that reads most alike."""
    lapsed = {}
    for statement in sorted(explanations.keys() - found.keys()):
        code = statement.partition(": ")[0]
        heirs = [each for each in found if found[each].code == code and each not in explanations]
        for heir in get_close_matches(statement, heirs, n=1):
            lapsed[heir] = Lapsed(statement, explanations[statement])
    return lapsed
