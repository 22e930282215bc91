"""The operations that the tariff guide opens a station for, against the work that it does."""

from collections.abc import Iterator

from techmap.composer import operation_signs
from techmap.composer.checks.finding import Finding, between, cell_of
from techmap.composer.checks.reading import has_none
from techmap.composer.snapshot import Snapshot

_FOR_PASSENGERS = {"П", "Б", "О"}
#: Wagonloads and small consignments at public places. The signs for containers say nothing certain here.
_AT_PUBLIC_PLACES = {"1", "2", "4"}
_ON_SIDINGS = {"3", "6"}


def _against_work(snapshot: Snapshot) -> Iterator[Finding]:
    general = snapshot.record("general")
    if not (signs := set(operation_signs.signs_in(general.get("operations", "")))):
        return
    paragraphs = set(operation_signs.for_goods(general["operations"]))
    on_sidings = {sign for sign in paragraphs if sign in _ON_SIDINGS or sign.endswith("Н")}
    boards = any(train["stop_min"] and train["platform"] for train in snapshot.rows("passenger-trains"))
    troubles = {
        "нет работы на местах общего пользования, а такие места указаны": (
            snapshot.rows("freight-points") and not paragraphs - on_sidings
        ),
        "есть работа на местах общего пользования, а таких мест нет": (
            has_none(snapshot, "freight-points") and paragraphs & _AT_PUBLIC_PLACES
        ),
        "нет работы на путях необщего пользования (знак 3), а такие пути указаны": (
            snapshot.rows("sidings") and not on_sidings
        ),
        "есть работа на путях необщего пользования, а таких путей нет": (
            has_none(snapshot, "sidings") and on_sidings
        ),
        "нет пассажирских (знаки П, Б, О), а поезда останавливаются у платформ": (
            boards and not signs & _FOR_PASSENGERS
        ),
        "есть пассажирские, а платформ нет": has_none(snapshot, "platforms") and signs & _FOR_PASSENGERS,
    }
    if found := [words for words, is_so in troubles.items() if is_so]:
        text = f"Среди открытых операций «{general['operations']}» {'; '.join(found)}."
        yield between("operation_signs", text, cell_of("general", general, "operations"))


CHECKS = (_against_work,)
