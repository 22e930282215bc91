"""Refusals that pages, the API and commands all show to the user as they are."""

from dataclasses import dataclass
from typing import Any

__all__ = ["CellError", "Conflict", "Forbidden", "InvalidRows", "NotFound", "Refused", "Stale"]


class Refused(Exception):
    """A request that cannot be met. ``code`` is stable; the message is Russian and names the cause."""

    code = "refused"
    status = 400

    def details(self) -> dict[str, Any]:
        return {}


class Forbidden(Refused):
    code = "forbidden"
    status = 403


class NotFound(Refused):
    code = "not_found"
    status = 404


class Conflict(Refused):
    """The action does not fit the present state, often because someone else acted first."""

    code = "conflict"
    status = 409


class Stale(Refused):
    """A save based on an older version. ``current`` lets the user compare and choose."""

    code = "stale"
    status = 412

    def __init__(self, message: str, current: dict[str, Any] | None = None) -> None:
        super().__init__(message)
        self.current = current

    def details(self) -> dict[str, Any]:
        return {"current": self.current} if self.current else {}


@dataclass(frozen=True)
class CellError:
    row: int  # counted from 0
    column: str
    message: str


class InvalidRows(Refused):
    code = "invalid"

    def __init__(self, errors: list[CellError]) -> None:
        super().__init__("Изменения не сохранены: исправьте отмеченные значения.")
        self.errors = errors

    def details(self) -> dict[str, Any]:
        return {"errors": [vars(error) for error in self.errors]}
