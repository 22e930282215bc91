"""What a calculator says of itself: its name, its purpose and its inputs."""

from __future__ import annotations

from copy import deepcopy
from dataclasses import dataclass, field
from typing import Any

from .inputs import Input


@dataclass(frozen=True, slots=True, eq=False)
class Declaration:
    name: str
    title: str
    group: str
    description: str
    inputs: tuple[Input, ...] = field(repr=False)

    @property
    def example(self) -> dict[str, Any]:
        """Valid inputs, as a fresh copy that the caller may change."""
        return {item.key: deepcopy(item.example) for item in self.inputs if item.example is not None}
