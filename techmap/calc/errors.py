"""Refusals, addressed to the person who entered the values."""

from __future__ import annotations

from collections.abc import Mapping, Sequence


class CalculationError(ValueError):
    """Inputs that cannot be calculated with.

    ``problems`` maps an input's path (``"speed_kmh"``, ``"others[1].removal"``, or ``""`` when no
    single input is at fault) to a message. ``labels`` maps the same paths to the inputs' names.
    """

    def __init__(self, problems: Mapping[str, str]) -> None:
        self.problems = dict(problems)
        self.labels: dict[str, str] = {}
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(self._describe(path, message) for path, message in self.problems.items())

    def _describe(self, path: str, message: str) -> str:
        if label := self.labels.get(path):
            return f"{path} «{label}»: {message}"
        return f"{path}: {message}" if path else message


class CycleError(CalculationError):
    """Operations that wait for one another; each of ``ids`` precedes the next, and the last the first."""

    def __init__(self, ids: Sequence[str], other_problems: Mapping[str, str] | None = None) -> None:
        self.ids = tuple(ids)
        loop = " → ".join(f"«{name}»" for name in (*self.ids, self.ids[0]))
        super().__init__({"operations": f"Операции образуют цикл: {loop}.", **(other_problems or {})})
        self.args = (self.ids, other_problems)
