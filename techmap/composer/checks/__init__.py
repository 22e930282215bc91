"""Checks of sense across a map. They warn; they never stop a save."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import date
from difflib import get_close_matches

from techmap.composer.checks import facts, network, train_figures, work_figures
from techmap.composer.checks.finding import Finding, Lapsed
from techmap.composer.composing.map import Map

#: A finding that is only an effect of another about the same row, by code, with the codes of its causes.
_EFFECTS = {
    "short_track": {"no_crossing_tracks"},
    "short_stop": {"work_without_stop"},
    "unknown_operation": {"unknown_front"},
    "work_without_norm": {"wrong_operation"},
}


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
    found = _without_effects(found)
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


def _without_effects(found: Mapping[str, Finding]) -> dict[str, Finding]:
    """An effect's cells pass to its cause."""

    def rows(finding: Finding) -> set[tuple[str, int]]:
        return {(place.key, place.row) for place in (finding.place, *finding.also) if place.row}

    def under_its_cause(finding: Finding) -> Finding:
        codes = _EFFECTS.get(finding.code, ())
        cause = next(
            (each for each in found.values() if each.code in codes and rows(each) & rows(finding)), None
        )
        return replace(cause, also=(*cause.also, finding.place, *finding.also)) if cause else finding

    return _merged(map(under_its_cause, found.values()))


def _lapsed(found: Mapping[str, Finding], explanations: Mapping[str, str]) -> dict[str, Lapsed]:
    """An explanation that fits no finding goes to the unexplained one of its code that reads most alike."""
    lapsed = {}
    for statement in sorted(explanations.keys() - found.keys()):
        code = statement.partition(": ")[0]
        heirs = [each for each in found if found[each].code == code and each not in explanations]
        for heir in get_close_matches(statement, heirs, n=1):
            lapsed[heir] = Lapsed(statement, explanations[statement])
    return lapsed
