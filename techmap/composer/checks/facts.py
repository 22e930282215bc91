"""Facts against other facts."""

from collections.abc import Iterator
from datetime import date
from math import inf

from stations.text import fold, show_date
from techmap.composer.checks.finding import Finding, cell_of
from techmap.composer.composing.map import Map
from techmap.composer.snapshot import Snapshot


def findings(composed: Map, today: date) -> Iterator[Finding]:
    yield from _short_platforms(composed.snapshot)
    yield from _expired_contracts(composed.snapshot, today)


def _short_platforms(snapshot: Snapshot) -> Iterator[Finding]:
    for train in snapshot.rows("passenger-trains"):
        if train["stop_min"] == 0 or train["length_m"] is None:
            continue
        named = {fold(name) for name in (train["platform"], *train["platform"].split(","))}
        for platform in snapshot.rows("platforms"):
            if fold(platform["number"]) not in named or (platform["length_m"] or inf) >= train["length_m"]:
                continue
            which = train["numbers"] or snapshot.text("passenger-trains", "lines", train)
            yield Finding(
                "short_platform",
                f"Платформа {platform['number']} ({platform['length_m']} м) короче состава "
                f"({train['length_m']} м) поездов: {which}.",
                cell_of("platforms", platform, "length_m"),
                "table:passenger-trains",
            )


def _expired_contracts(snapshot: Snapshot, today: date) -> Iterator[Finding]:
    for siding in snapshot.rows("sidings"):
        if siding["contract_until"] and (until := date.fromisoformat(siding["contract_until"])) < today:
            yield Finding(
                "contract_expired",
                f"Срок договора с владельцем пути ({siding['owner']}) истек {show_date(until)}.",
                cell_of("sidings", siding, "contract_until"),
                "table:sidings",
            )
