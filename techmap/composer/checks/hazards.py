"""Cargoes against the table of dangerous goods, and that table against the extract from the ТРА."""

import re
from collections.abc import Iterator

from stations.schema.table import Row
from stations.text import fold
from techmap.composer.checks.finding import Finding, between, cell_of
from techmap.composer.checks.reading import cargoes_meet, fronts_of_client, listed
from techmap.composer.free_text import hazard_classes
from techmap.composer.snapshot import Snapshot

GOODS = "dangerous-goods"
#: Only what is dangerous beyond doubt. The list does not replace the rules of carriage.
_PLAINLY_DANGEROUS = re.compile(
    r"бензин|дизельн\w+ топлив|топлив\w+ дизельн|дизтоплив|керосин|\bнефть|нефтепродукт|сжиженн|\bпропан\b"
    r"|\bаммиак|\bхлор\b|метанол|взрывчат|аммиачн\w+ селитр|селитр\w+ аммиачн"
    r"|(серн|солян|азотн)\w+ кислот|кислот\w* (серн|солян|азотн)|\bопасн\w+ груз"
)


def _cargo_cells(snapshot: Snapshot) -> Iterator[tuple[str, Row, list[Row]]]:
    """Each row that names a cargo, with its table and its fronts."""
    for client in snapshot.rows("clients"):
        yield "clients", client, fronts_of_client(snapshot, client)
    for table in ("freight-points", "sidings"):
        yield from ((table, front, [front]) for front in snapshot.rows(table))
    for norm in snapshot.rows("handling"):
        yield "handling", norm, snapshot.referred("handling", "point", norm)


def _unlisted(snapshot: Snapshot) -> Iterator[Finding]:
    goods = snapshot.rows(GOODS)
    for table, row, fronts in _cargo_cells(snapshot):
        cargo, cell = row["cargo"], cell_of(table, row, "cargo")
        classes = hazard_classes(cargo)
        if not (classes or _PLAINLY_DANGEROUS.search(fold(cargo))):
            continue
        same = [each for each in goods if cargoes_meet(each["cargo"], cargo)]
        there = [each for each in goods if any(f in fronts for f in snapshot.referred(GOODS, "point", each))]
        entered = {each["hazard_class"] for each in same or there}
        if not entered and not classes & {each["hazard_class"] for each in goods}:
            yield Finding(
                "dangerous_unlisted",
                f"Груз «{cargo}» – опасный, а в таблице «Опасные грузы» его нет: карта не говорит, "
                "как с ним работать.",
                cell_of(GOODS),
                "table:clients",
                (cell,),
            )
        elif entered and "" not in entered and classes - entered:
            yield between(
                "hazard_class",
                f"Для груза «{cargo}» в таблице «Опасные грузы» указан класс {listed(entered)}.",
                *(cell_of(GOODS, each, "hazard_class") for each in same or there),
                cell,
            )


def _forbidden_tracks(snapshot: Snapshot) -> Iterator[Finding]:
    def extract(kind: str) -> list[Row]:
        return [row for row in snapshot.rows("special-tracks") if row["trains"] == kind]

    for cargo in snapshot.rows(GOODS):
        rows = (cargo["hazard_class"] == "1" and extract("explosives")) or extract("dangerous")
        allowed = [track for row in rows for track in snapshot.referred("special-tracks", "tracks", row)]
        others = [track for track in snapshot.referred(GOODS, "tracks", cargo) if track not in allowed]
        if allowed and others:
            yield between(
                "dangerous_track",
                f"Вагоны с грузом «{cargo['cargo']}» стоят на "
                f"{listed('пути ' + track['number'] for track in others)}, а по выписке из ТРА для них "
                f"выделены пути: {listed(track['number'] for track in allowed)}.",
                cell_of(GOODS, cargo, "tracks"),
                *(cell_of("special-tracks", row, "tracks") for row in rows),
            )


CHECKS = (_unlisted, _forbidden_tracks)
