"""Telling people what the stored plan has yet to take in."""

from django.db.models import QuerySet

from stations.errors import Conflict
from stations.models import Station
from stations.text import plural
from techmap.jobs.backlog import Arrears, State
from techmap.planning.marks import BACKLOG

#: How long a file, a list for a script or spreading waits for the background reviews.
WAIT_SECONDS = 5

STATION_NOTES = {
    State.CURRENT: "",
    State.WAITING: "План этой станции пересчитывается: последние изменения в нем еще не учтены.",
    State.SET_ASIDE: (
        "План этой станции не удалось пересчитать из-за ошибки, поэтому последние изменения в нем не учтены. "
        "Сообщите администратору."
    ),
}


class NotReviewed(Conflict):
    """The answer depends on a station's item, which could not be brought up to date."""

    def __init__(self, state: State) -> None:
        super().__init__(STATION_NOTES[state])
        self.code = f"plan_{state}"


def after_waiting(stations: QuerySet[Station], *, edits_only: bool = False) -> Arrears:
    BACKLOG.wait_for(stations, WAIT_SECONDS, edits_only=edits_only)
    return BACKLOG.arrears(stations)


def in_words(arrears: Arrears) -> str:
    """For a page or a file that lists the plan; empty if nothing is missing."""
    sentences = []
    if waiting := arrears.waiting:
        count = plural(waiting.count, "станции", "станциям", "станциям")
        sentences.append(f"План пересчитывается: еще не учтены изменения по {count} ({waiting}).")
    if failed := arrears.set_aside:
        count = plural(failed.count, "станции", "станциям", "станциям")
        sentences.append(f"Из-за ошибки не учтены изменения по {count} ({failed}); сообщите администратору.")
    return " ".join(sentences)
