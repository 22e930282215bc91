"""The one way in for stored JSON: older formats are upgraded, later ones refused, and the result is typed.

A new field with a default needs no new format. Anything else that changes the shape needs an upgrade step.
"""

from __future__ import annotations

from collections.abc import Callable
from copy import deepcopy
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import msgspec

from stations.errors import Refused

Json = dict[str, Any]
T = TypeVar("T")


class LaterFormat(Refused):
    """Written by a later release than this one."""


class DamagedData(Refused):
    code = "damaged_data"
    status = 503


@dataclass(frozen=True)
class Format(Generic[T]):
    subject: str  # names the data to a user, in the accusative: «Не удается прочитать типовую карту»
    shape: type[T]
    #: The first takes format 1 to 2, the second 2 to 3, and so on. Each gets a copy that it may alter.
    upgrades: tuple[Callable[[Json], Json], ...] = ()

    @property
    def number(self) -> int:
        return len(self.upgrades) + 1

    def load(self, stored: object) -> T:
        try:
            return msgspec.convert(self.upgraded(stored), self.shape, str_keys=True)
        except msgspec.ValidationError as error:
            raise self._damaged(str(error)) from error

    def dump(self, value: T) -> Json:
        """Equal to what the database gives back: lists for tuples, and text for keys."""
        return {"format": self.number, **msgspec.json.decode(msgspec.json.encode(value))}

    def upgraded(self, stored: object) -> Json:
        if not isinstance(stored, dict) or type(number := stored.get("format")) is not int or number < 1:
            raise self._damaged("No format number")
        if number > self.number:
            raise LaterFormat(
                f"Не удается прочитать {self.subject}: запись сделана более новой версией программы. "
                "Обновите программу."
            )
        for upgrade in self.upgrades[number - 1 :]:
            stored = upgrade(deepcopy(stored))
        return {**stored, "format": self.number}

    def _damaged(self, cause: str) -> DamagedData:
        error = DamagedData(
            f"Не удается прочитать {self.subject}: запись повреждена. Сообщите администратору."
        )
        error.add_note(cause)  # for the server's log
        return error
