"""The hours for which a point is closed, as calculations, checks and wording all read them."""

from dataclasses import dataclass

from techmap.composer.snapshot import Snapshot
from techmap.timetable.model import DAY_MIN


@dataclass(frozen=True)
class Closure:
    since: str
    until: str

    @property
    def minutes(self) -> int:
        return (minute_of(self.until) - minute_of(self.since)) % DAY_MIN

    def covers(self, minute: int) -> bool:
        return (minute - minute_of(self.since)) % DAY_MIN < self.minutes

    def __str__(self) -> str:
        return f"с {self.since} до {self.until}"


def closure_of(snapshot: Snapshot) -> Closure | None:
    general = snapshot.record("general")
    since, until = general.get("closed_from"), general.get("closed_until")
    return Closure(since, until) if since and until and since != until else None


def minute_of(clock: str) -> int:
    hours, minutes = clock.split(":")
    return 60 * int(hours) + int(minutes)
